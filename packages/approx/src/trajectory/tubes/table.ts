// Tracks from rows of a table. A row is a claim about its exact span, so its times are rounded inward.

import { encloseEnds, type RangeEnds, type Value, type ValueOrRange } from "@tightbound/expr-compiler";
import { convexHull, ENTIRE, type Interval, intersection, isCommonInterval } from "@tightbound/interval";
import { refuse, refuseDescribed, requireList, requireObject } from "@tightbound/interval/internal";
import { flatten, intervalOf, type Layout, layoutOf, type Nested, requireShape } from "../layout.ts";
import { gridOf, indexAt } from "../times.ts";
import { constantTrack, narrow, type Track } from "./track.ts";

/** The signal lies in `value` throughout `time`, ends included. */
export interface TubeRow<V = Nested<Value>> {
  readonly time: ValueOrRange;
  readonly value: V;
}

/** The signal lies in `box` at all times from `from` to `to`. */
interface Claim {
  readonly from: number;
  readonly to: number;
  readonly box: readonly Interval[];
}

function readEnds(what: string, time: ValueOrRange): RangeEnds {
  const span = intervalOf(time);
  if (!isCommonInterval(span)) refuseDescribed(what, "a bounded interval", String(span));
  const ends = encloseEnds(time);
  if (ends.lower.hi <= ends.upper.lo) return ends;
  return refuse(
    what,
    "a span that holds a double; give an instant such as 0.1 as a number, not as text",
    time,
  );
}

/** For each of these ends that is no double: the doubles around it, and what all the rows with that end allow. */
function claimsAround(ends: readonly RangeEnds["lower"][], rows: readonly Claim[]): Map<string, Claim> {
  const claims = new Map<string, Claim>();
  for (const [r, { lo, hi }] of ends.entries()) {
    if (lo === hi) continue;
    const key = `${lo} ${hi}`;
    const known = claims.get(key)?.box;
    const box = rows[r].box.map((side, i) => intersection(side, known?.[i] ?? ENTIRE));
    claims.set(key, { from: lo, to: hi, box });
  }
  return claims;
}

/** Where rows meet between two doubles, the signal lies in the row before or in the row after. */
function seamsOf(ends: readonly RangeEnds[], rows: readonly Claim[]): Claim[] {
  const [starting, ending] = (["lower", "upper"] as const).map((side) =>
    claimsAround(
      ends.map((both) => both[side]),
      rows,
    ),
  );
  return [...ending].flatMap(([key, before]) => {
    const after = starting.get(key);
    return after ? [{ ...before, box: before.box.map((side, i) => convexHull(side, after.box[i])) }] : [];
  });
}

export function tracksOfRows(rows: readonly TubeRow[]): {
  layout: Layout;
  times: Float64Array;
  tracks: Track[];
} {
  requireList("rows", rows);
  const ends = rows.map((row, r) => {
    requireObject(`rows[${r}]`, row);
    return readEnds(`rows[${r}].time`, row.time);
  });
  const corners = new Set(ends.flatMap(({ lower, upper }) => [lower.hi, upper.lo]));
  const times = gridOf(Float64Array.from(corners).sort(), 2);
  const layout = layoutOf(flatten("rows[0].value", rows[0].value).shape);
  const claims = ends.map(({ lower, upper }, r): Claim => {
    const { shape, entries } = flatten<Value>(`rows[${r}].value`, rows[r].value);
    requireShape(`rows[${r}].value`, shape, layout.shape);
    return { from: lower.hi, to: upper.lo, box: entries.map(intervalOf) };
  });
  const tracks = layout.names.map(() => constantTrack(times, ENTIRE));
  for (const { from, to, box } of claims.concat(seamsOf(ends, claims))) {
    for (const [i, { lo, hi }] of box.entries()) {
      for (let k = indexAt(times, from); times[k] <= to; k++) {
        narrow(tracks[i].gates, k, lo, hi);
        if (times[k] < to) narrow(tracks[i].slices, k, lo, hi);
      }
    }
  }
  return { layout, times, tracks };
}

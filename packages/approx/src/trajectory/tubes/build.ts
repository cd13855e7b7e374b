// Tracks from formulas, samples and lists of bounds.

import type { Formula, IntervalColumn, IntervalInput, Source } from "@tightbound/expr-compiler";
import { convexHull, EMPTY, ENTIRE, isEmpty } from "@tightbound/interval";
import { refuse, requireList, requireObject } from "@tightbound/interval/internal";
import { flatten } from "../layout.ts";
import { encloseAt } from "../polyline.ts";
import { domainOf, mergeTimes } from "../times.ts";
import { constantTrack, read, resliceTrack, type Track, write } from "./track.ts";

/** Lower and upper bounds. Two NaN are the empty set. */
export interface BoundLists {
  readonly lo: ArrayLike<number>;
  readonly hi: ArrayLike<number>;
}

/** The formula's range on each slice and gate, given those of its variables other than t. */
export function encloseFormula(
  formula: Formula<Source>,
  times: Float64Array,
  slices: ReadonlyMap<string, IntervalInput>,
  gates: ReadonlyMap<string, IntervalInput>,
): Track[] {
  const enclose = (inputs: ReadonlyMap<string, IntervalInput>, t: IntervalColumn): IntervalColumn[] => {
    const columns = formula.encloseMany(new Map([...inputs, ["t", t]]), { rows: t.lo.length, tight: true });
    return flatten<IntervalColumn>("formula", columns).entries;
  };
  const atGates = enclose(gates, { lo: times, hi: times });
  const between = enclose(slices, { lo: times.subarray(0, -1), hi: times.subarray(1) });
  return between.map((column, i) => ({ slices: column, gates: atGates[i] }));
}

/** The straight lines between samples, on a grid in their domain. Nothing is known around a missing sample. */
export function trackOfPolyline(times: Float64Array, values: Float64Array, grid: Float64Array): Track {
  const corners = mergeTimes([grid, times], domainOf(grid));
  const track = constantTrack(corners, ENTIRE);
  let before = ENTIRE;
  for (const [k, t] of corners.entries()) {
    const known = encloseAt(times, values, t);
    const value = isEmpty(known) ? ENTIRE : known;
    write(track.gates, k, value);
    if (k > 0) write(track.slices, k - 1, convexHull(before, value));
    before = value;
  }
  return resliceTrack(corners, track, grid);
}

function checkedColumn(what: string, given: BoundLists, length: number, isBackward: boolean): IntervalColumn {
  requireObject(what, given);
  for (const side of ["lo", "hi"] as const) {
    requireList(`${what}.${side}`, given[side]);
    if (given[side].length !== length) refuse(`${what}.${side}`, `${length} bounds`, given[side].length);
  }
  for (let k = 0; k < length; k++) {
    const lo = given.lo[k];
    const hi = given.hi[k];
    const isInterval =
      typeof lo === "number" && typeof hi === "number" && lo <= hi && lo < Infinity && hi > -Infinity;
    if (!isInterval && !(Number.isNaN(lo) && Number.isNaN(hi)))
      refuse(`${what} at index ${k}`, "an interval", [lo, hi]);
  }
  const [lo, hi] = [Float64Array.from(given.lo), Float64Array.from(given.hi)];
  return isBackward ? { lo: lo.reverse(), hi: hi.reverse() } : { lo, hi };
}

/** Without gates, each is the hull of its slices, so that the signal may jump there. */
export function trackOfBounds(
  times: Float64Array,
  index: number,
  between: BoundLists,
  at?: BoundLists,
): Track {
  const isBackward = times[1] < times[0];
  const slices = checkedColumn(`slices[${index}]`, between, times.length - 1, isBackward);
  if (at !== undefined)
    return { slices, gates: checkedColumn(`gates[${index}]`, at, times.length, isBackward) };
  const { gates } = constantTrack(times, EMPTY);
  const last = times.length - 2;
  for (let k = 0; k < times.length; k++)
    write(gates, k, convexHull(read(slices, Math.max(k - 1, 0)), read(slices, Math.min(k, last))));
  return { slices, gates };
}

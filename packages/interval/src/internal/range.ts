import { endsOfPair, type Interval, type IntervalLike, interval, toInterval } from "../core/interval.ts";
import { parseInterval } from "../text/parse.ts";

/** A range as users give it. The ends of a pair are exact numbers, or text or intervals, whose outer bounds are taken. */
export type RangeLike =
  IntervalLike | string | readonly [lo: IntervalLike | string, hi: IntervalLike | string];

/**
 * Encloses a range. A higher package passes a `readText` that also knows formulas, such as `[0, 2*pi]`.
 *
 * @throws {InvalidIntervalError} for reversed or NaN ends and for what is no range, and whatever `readText` throws.
 */
export function readRange(range: RangeLike, readText: (text: string) => Interval = parseInterval): Interval {
  if (typeof range === "string") return readText(range);
  if (!Array.isArray(range)) return toInterval(range as IntervalLike);
  const [lo, hi] = endsOfPair<IntervalLike | string>(range);
  return interval(
    typeof lo === "number" ? lo : readRange(lo, readText).lo,
    typeof hi === "number" ? hi : readRange(hi, readText).hi,
  );
}

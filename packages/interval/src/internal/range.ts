import { endsOfPair, type Interval, type IntervalLike, interval, toInterval } from "../core/interval.ts";
import { exactDecimal } from "../float/decimal-digits.ts";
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
  const enclosure = interval(
    typeof lo === "number" ? lo : readRange(lo, readText).lo,
    typeof hi === "number" ? hi : readRange(hi, readText).hi,
  );
  if (typeof lo === "string" || typeof hi === "string") refuseReversed(lo, hi);
  return enclosure;
}

/** Ends that are reversed by less than an ulp have an enclosure, in which a search would prove points to exist. */
function refuseReversed(...ends: unknown[]): void {
  const texts = ends.map((end) => (typeof end === "number" ? exactDecimal(end) : String(end).trim()));
  if (texts.every((text) => /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text)))
    parseInterval(`[${texts.join(", ")}]`);
}

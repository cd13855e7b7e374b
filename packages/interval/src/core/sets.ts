import { requireRatio } from "../arguments/checks.ts";
import { describeValue, InvalidArgumentError } from "../errors.ts";
import { nextDown, nextUp } from "../float/bits.ts";
import { addUp, subDown } from "../float/directed.ts";
import {
  asOperand,
  bounds,
  EMPTY,
  ENTIRE,
  type Interval,
  type IntervalLike,
  numsToInterval,
} from "./interval.ts";
import { mid } from "./measures.ts";

/** The members that x and y share. */
export function intersection(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return numsToInterval(Math.max(a, c), Math.min(b, d));
}

/** The least interval that contains x and y. */
export function convexHull(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return numsToInterval(Math.min(a, c), Math.max(b, d));
}

/** The closure of x without y, as at most two disjoint intervals in ascending order. */
export function difference(x: IntervalLike, y: IntervalLike): Interval[] {
  const whole = asOperand(x);
  const removed = intersection(whole, y);
  if (whole.lo > whole.hi) return [];
  // Taking one point from a wider interval leaves its closure unchanged.
  if (removed.lo > removed.hi || (removed.lo === removed.hi && whole.lo < whole.hi)) return [whole];
  const pieces: Interval[] = [];
  if (whole.lo < removed.lo) pieces.push(bounds(whole.lo, removed.lo));
  if (removed.hi < whole.hi) pieces.push(bounds(removed.hi, whole.hi));
  return pieces;
}

/** The closure of the reals outside x, as at most two intervals in ascending order. */
export function complement(x: IntervalLike): Interval[] {
  return difference(ENTIRE, x);
}

/** x + [−radius, radius]. */
export function inflate(x: IntervalLike, radius: number): Interval {
  if (!(typeof radius === "number" && radius >= 0)) {
    throw new InvalidArgumentError(`inflate: the radius must be zero or more, got ${describeValue(radius)}`);
  }
  const { lo, hi } = asOperand(x);
  return lo > hi ? EMPTY : bounds(subDown(lo, radius), addUp(hi, radius));
}

/** Whether a double lies strictly between the bounds, so that `bisect` gives two smaller intervals. */
export function isBisectable(x: IntervalLike): boolean {
  const { lo, hi } = asOperand(x);
  return nextUp(lo) < hi;
}

/**
 * Two smaller intervals that share one point and make up x; the first has about `ratio` of its width.
 * An unbounded interval is cut at `mid(x)`.
 *
 * @throws {InvalidArgumentError} unless `isBisectable(x)` and 0 < ratio < 1.
 */
export function bisect(x: IntervalLike, ratio = 0.5): [Interval, Interval] {
  const whole = asOperand(x);
  requireRatio(ratio);
  if (!isBisectable(whole)) throw new InvalidArgumentError(`bisect: no double lies strictly inside ${whole}`);
  const { lo, hi } = whole;
  const wanted =
    ratio === 0.5 || lo === -Infinity || hi === Infinity ? mid(whole) : lo * (1 - ratio) + hi * ratio;
  const cut = Math.min(Math.max(wanted, nextUp(lo)), nextDown(hi));
  return [bounds(lo, cut), bounds(cut, hi)];
}

// What every reverse operation shares: the preimage is a few intervals, and the answer is the hull of their parts in x.
//
// Some steps read more than containment from a forward function at a point. Being tightest, it returns a
// single point when the value is a double, and otherwise the value is strictly between its bounds.

import { isMapCall } from "../arguments/map-call.ts";
import { neg } from "../core/arithmetic.ts";
import { asOperand, bounds, EMPTY, ENTIRE, type Interval, type IntervalLike } from "../core/interval.ts";
import { disjoint, isCommonInterval, isEmpty } from "../core/relations.ts";
import { convexHull, intersection } from "../core/sets.ts";

/** The members of x that are zero or more. */
export function nonNegative(x: IntervalLike): Interval {
  return intersection(x, bounds(0, Infinity));
}

/** The members of x that are zero or less. */
export function nonPositive(x: IntervalLike): Interval {
  return intersection(x, bounds(-Infinity, 0));
}

/** x and −x. */
export function bothSigns(x: Interval): Interval[] {
  return [neg(x), x];
}

/** −1 if the number that `value` tightly encloses is below `lo`, 1 if it is above `hi`, and otherwise 0. */
export function side(value: Interval, lo: number, hi: number = lo): number {
  if (isEmpty(value)) return 0;
  if (value.lo < lo && value.hi <= lo) return -1;
  return value.hi > hi && value.lo >= hi ? 1 : 0;
}

/**
 * The hull of the parts of `pieces` in x. A piece is closed and rounded outward, so it may touch x at a
 * double that is no solution; `misses` is asked about such a point, and says true only if it is sure.
 */
export function hullWithin(
  x: IntervalLike,
  pieces: readonly Interval[],
  misses: (point: number) => boolean,
): Interval {
  const domain = asOperand(x);
  let hull = EMPTY;
  for (const piece of pieces) {
    const part = intersection(piece, domain);
    if (part.lo !== part.hi || !misses(part.lo)) hull = convexHull(hull, part);
  }
  return hull;
}

/** `hullWithin` for the preimage of c under a tightest function of one argument. */
export function preimage(
  forward: (point: number) => Interval,
  c: IntervalLike,
  x: IntervalLike,
  pieces: readonly Interval[],
): Interval {
  const { lo, hi } = asOperand(c);
  return hullWithin(x, pieces, (point) => {
    const value = forward(point);
    return isEmpty(value) || side(value, lo, hi) !== 0;
  });
}

/** The same when a second argument ranges over `other`, in which the function is monotonic. */
export function partialPreimage(
  forward: (point: number, other: IntervalLike) => Interval,
  other: IntervalLike,
  c: IntervalLike,
  x: IntervalLike,
  pieces: readonly Interval[],
): Interval {
  const range = asOperand(other);
  const target = asOperand(c);
  return hullWithin(x, pieces, (point) => {
    const sideAt = (end: number): number => side(forward(point, end), target.lo, target.hi);
    if (disjoint(forward(point, range), target)) return true;
    return isCommonInterval(range) && sideAt(range.lo) * sideAt(range.hi) > 0;
  });
}

/** The reverse operation of a function of one argument, whose x is the whole line if left out. */
export function unaryReverse(
  solve: (c: IntervalLike, x: IntervalLike) => Interval,
): (c: IntervalLike, x?: IntervalLike) => Interval {
  return (c: IntervalLike, x: IntervalLike = ENTIRE, mapped?: unknown): Interval =>
    solve(c, isMapCall(mapped) ? ENTIRE : x);
}

// Functions whose bounds need no rounding: absolute value, extrema, signs and integer parts.

import { asOperand, bounds, EMPTY, type Interval, type IntervalLike } from "./interval.ts";
import { convexHull } from "./sets.ts";

/** |x|. */
export function abs(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return lo > hi ? EMPTY : bounds(Math.max(lo, -hi, 0), Math.max(-lo, hi));
}

/** The lesser of a member of x and a member of y. */
export function min(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return a > b || c > d ? EMPTY : bounds(Math.min(a, c), Math.min(b, d));
}

/** The greater of a member of x and a member of y. */
export function max(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return a > b || c > d ? EMPTY : bounds(Math.max(a, c), Math.max(b, d));
}

function atBounds(nonDecreasing: (x: number) => number, x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return lo > hi ? EMPTY : bounds(nonDecreasing(lo), nonDecreasing(hi));
}

/** −1, 0 or 1. */
export function sign(x: IntervalLike): Interval {
  return atBounds(Math.sign, x);
}

/** Rounds to integers toward −∞. */
export function floor(x: IntervalLike): Interval {
  return atBounds(Math.floor, x);
}

/** Rounds to integers toward +∞. */
export function ceil(x: IntervalLike): Interval {
  return atBounds(Math.ceil, x);
}

/** Rounds to integers toward zero. */
export function trunc(x: IntervalLike): Interval {
  return atBounds(Math.trunc, x);
}

/** Rounds to the nearest integers, halves away from zero. */
export function roundTiesToAway(x: IntervalLike): Interval {
  return atBounds((bound) => Math.sign(bound) * Math.round(Math.abs(bound)), x);
}

/** Rounds to the nearest integers, halves to the even one. */
export function roundTiesToEven(x: IntervalLike): Interval {
  return atBounds(
    (bound) => (Math.abs(bound % 1) === 0.5 ? 2 * Math.round(bound / 2) : Math.round(bound)),
    x,
  );
}

/** The hull of the integers in x; empty if it holds none. */
export function integer(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return Math.ceil(lo) <= hi ? bounds(Math.ceil(lo), Math.floor(hi)) : EMPTY;
}

/** `whenNotPositive` where x ≤ 0 and `whenPositive` where x > 0. A branch that x does not reach is ignored. */
export function chi(x: IntervalLike, whenNotPositive: IntervalLike, whenPositive: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return convexHull(lo <= 0 ? whenNotPositive : EMPTY, hi > 0 ? whenPositive : EMPTY);
}

// Models of what is not smooth: a choice between two functions, and the greater of two.

import { type Interval, intersection, mulUp, numsToInterval, sub, subUp } from "@tightbound/interval";
import { type Model, type ModelArithmetic, magnitudeOf } from "./arithmetic.ts";
import { rangeOf } from "./range.ts";

export function boundsOf({ lo, hi }: Model): Interval {
  return numsToInterval(lo, hi);
}

/**
 * a, b or anything between, even where only one has a value. `out` is neither.
 *
 * The sum and the difference are bounded from the polynomials and radii alone, so at every t each of the two lies
 * within half the difference's bound of half the sum.
 */
export function hull(arithmetic: ModelArithmetic, out: Model, a: Model, b: Model): void {
  arithmetic.add(out, a, b, -1);
  const gap = magnitudeOf(out);
  arithmetic.add(out, a, b);
  arithmetic.addInterval(out, -gap, gap);
  arithmetic.scale(out, out, 0.5);
}

/** Bounds on a − b, which are made sharp if they leave its sign open. */
export function differenceOf(arithmetic: ModelArithmetic, a: Model, b: Model): Interval {
  const plain = sub(boundsOf(a), boundsOf(b));
  if (plain.lo > 0 || plain.hi < 0) return plain;
  const difference = arithmetic.take();
  arithmetic.add(difference, a, b, -1);
  const isOpen = difference.degree > 1 && difference.lo <= 0 && difference.hi >= 0;
  const bounds = isOpen ? rangeOf(arithmetic, difference).bounds : boundsOf(difference);
  arithmetic.release(difference);
  return intersection(plain, bounds);
}

/**
 * max(a, b) for the sign 1, and min(a, b) for −1. `out` is neither.
 *
 * With d = sign·(a − b) in [lo, hi], it is b + sign·max(d, 0). For any λ in [0, 1], max(d, 0) − λ·d is convex and not
 * negative, and so at most its greater value at the ends. The chord's slope makes those equal.
 */
export function extreme(arithmetic: ModelArithmetic, out: Model, a: Model, b: Model, sign: 1 | -1): void {
  const { lo, hi } = sign > 0 ? differenceOf(arithmetic, a, b) : differenceOf(arithmetic, b, a);
  if (lo >= 0 || hi <= 0) {
    arithmetic.copy(out, lo >= 0 ? a : b);
    return;
  }
  const slope = hi - lo < Infinity ? hi / (hi - lo) : 0.5;
  const excess = Math.max(mulUp(slope, -lo), mulUp(subUp(1, slope), hi));
  const { lo: least, hi: most } = sub(1, slope);
  const other = arithmetic.take();
  arithmetic.scale(out, a, slope);
  arithmetic.scale(other, b, least, most);
  arithmetic.add(out, out, other);
  arithmetic.addInterval(out, Math.min(0, sign * excess), Math.max(0, sign * excess));
  arithmetic.release(other);
}

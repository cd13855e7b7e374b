// The tightest enclosures of the circular functions, in radians. Each is monotonic between the multiples
// of π/2, so its range follows from its values at the ends and from which multiples lie in between.

import { asOperand, bounds, EMPTY, ENTIRE, type Interval, type IntervalLike } from "../core/interval.ts";
import { decreasing, increasing } from "./monotonic.ts";
import { cosAt, cotAt, cscAt, quadrantOf, secAt, sinAt, tanAt } from "./point/circular.ts";
import type { Pair } from "./point/pair.ts";

// The multiples of π/2 modulo 2π, as a set of bits: the directions of the four half axes.
const EAST = 1;
const NORTH = 2;
const WEST = 4;
const SOUTH = 8;
const FULL_TURN = 15;

/**
 * The half axes that an angle crosses strictly between lo and hi.
 *
 * The number of crossings is within 1 of the width in right angles, and the quadrants of the ends
 * give it modulo 4. Zero is the only double on an axis.
 */
function axesCrossed(lo: number, hi: number): number {
  if (lo === hi) return 0;
  const rightAngles = (hi - lo) * (2 / Math.PI);
  if (rightAngles > 4.5) return FULL_TURN;
  const first = quadrantOf(lo);
  const count = ((hi === 0 ? 3 : quadrantOf(hi)) - first) & 3;
  if (rightAngles > count + 2) return FULL_TURN;
  const crossed = ((1 << count) - 1) << (first + 1);
  return (crossed | (crossed >> 4)) & FULL_TURN;
}

/** The hull of the values at both ends, and of 1 and −1 where the function reaches them in between. */
function hull(
  at: (x: number) => Pair,
  lo: number,
  hi: number,
  hasOne: number,
  hasMinusOne: number,
): Interval {
  if (hasOne && hasMinusOne) return bounds(-1, 1);
  const { lo: a, hi: b } = at(lo);
  if (lo === hi) return bounds(a, b);
  const { lo: c, hi: d } = at(hi === 0 ? -0 : hi);
  const turn = hasOne ? 1 : hasMinusOne ? -1 : a;
  return bounds(Math.min(a, c, turn), Math.max(b, d, turn));
}

/** The sine. */
export function sin(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi) return EMPTY;
  const axes = axesCrossed(lo, hi);
  return hull(sinAt, lo, hi, axes & NORTH, axes & SOUTH);
}

/** The cosine. */
export function cos(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi) return EMPTY;
  const axes = axesCrossed(lo, hi);
  return hull(cosAt, lo, hi, axes & EAST, axes & WEST);
}

/** The tangent: the whole line when x holds a pole. */
export function tan(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi) return EMPTY;
  return axesCrossed(lo, hi) & (NORTH | SOUTH) ? ENTIRE : increasing(tanAt, lo, hi);
}

/** The cotangent over the members of x where it is defined: the whole line when a pole is inside x. */
export function cot(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi || (lo === 0 && hi === 0)) return EMPTY;
  return axesCrossed(lo, hi) & (EAST | WEST) ? ENTIRE : decreasing(cotAt, lo, hi === 0 ? -0 : hi);
}

/** 1/cos x: the whole line when x holds a pole. */
export function sec(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi) return EMPTY;
  const axes = axesCrossed(lo, hi);
  return axes & (NORTH | SOUTH) ? ENTIRE : hull(secAt, lo, hi, axes & EAST, axes & WEST);
}

/** 1/sin x over the members of x where it is defined: the whole line when a pole is inside x. */
export function csc(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi || (lo === 0 && hi === 0)) return EMPTY;
  const axes = axesCrossed(lo, hi);
  return axes & (EAST | WEST) ? ENTIRE : hull(cscAt, lo, hi, axes & NORTH, axes & SOUTH);
}

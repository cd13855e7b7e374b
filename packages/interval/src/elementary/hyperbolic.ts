// The tightest enclosures of the hyperbolic functions and their inverses.

import { asOperand, EMPTY, ENTIRE, type Interval, type IntervalLike } from "../core/interval.ts";
import { decreasing, decreasingAroundPole, greatestSize, increasing, leastSize } from "./monotonic.ts";
import { coshAt, cothAt, cschAt, sechAt, sinhAt, tanhAt } from "./point/hyperbolic.ts";
import { acoshAt, acothAt, asinhAt, atanhAt } from "./point/inverse-hyperbolic.ts";

/** The hyperbolic sine. */
export function sinh(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(sinhAt, lo, hi);
}

/** The hyperbolic cosine. */
export function cosh(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(coshAt, leastSize(lo, hi), greatestSize(lo, hi));
}

/** The hyperbolic tangent. */
export function tanh(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(tanhAt, lo, hi);
}

/** 1/tanh x over the members of x other than zero. */
export function coth(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return decreasingAroundPole(cothAt, lo, hi);
}

/** 1/cosh x. */
export function sech(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return decreasing(sechAt, leastSize(lo, hi), greatestSize(lo, hi));
}

/** 1/sinh x over the members of x other than zero. */
export function csch(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return decreasingAroundPole(cschAt, lo, hi);
}

/** The inverse of sinh. */
export function asinh(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(asinhAt, lo, hi);
}

/** The inverse of cosh over the members of x from 1 up. */
export function acosh(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(acoshAt, Math.max(lo, 1), hi);
}

/** The inverse of tanh over the members of x strictly between −1 and 1. */
export function atanh(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return hi <= -1 || lo >= 1 ? EMPTY : increasing(atanhAt, Math.max(lo, -1), Math.min(hi, 1));
}

/** The inverse of coth over the members of x outside [−1, 1]. */
export function acoth(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (hi > 1) return lo < -1 ? ENTIRE : decreasing(acothAt, Math.max(lo, 1), hi);
  return lo < -1 ? decreasing(acothAt, lo, Math.min(hi, -1)) : EMPTY;
}

// Numbers that describe an interval. As IEEE 1788 prescribes, all but `inf` and `sup` are NaN for the empty set.

import { subUp } from "../float/directed.ts";
import { asOperand, type IntervalLike } from "./interval.ts";

/** The lower bound: +∞ for the empty set and, as the standard asks, −0 for zero. */
export function inf(x: IntervalLike): number {
  const { lo } = asOperand(x);
  return lo === 0 ? -0 : lo;
}

/** The upper bound: −∞ for the empty set. */
export function sup(x: IntervalLike): number {
  return asOperand(x).hi;
}

/** The double nearest the midpoint, always a member: 0 for the whole line, ± the largest double for a half-line. */
export function mid(x: IntervalLike): number {
  const { lo, hi } = asOperand(x);
  // The sum is exact whenever halving it is not, so there is only one rounding.
  const middle = (lo + hi) / 2;
  if (Number.isFinite(middle) || lo > hi) return middle + 0;
  if (lo === -Infinity) return hi === Infinity ? 0 : -Number.MAX_VALUE;
  return hi === Infinity ? Number.MAX_VALUE : lo / 2 + hi / 2;
}

/** The least radius such that `mid(x)` ± radius contains x. */
export function rad(x: IntervalLike): number {
  return midRad(x).rad;
}

/** `mid` and `rad` together. */
export function midRad(x: IntervalLike): { mid: number; rad: number } {
  const { lo, hi } = asOperand(x);
  const middle = mid(x);
  return { mid: middle, rad: Math.max(subUp(middle, lo), subUp(hi, middle)) };
}

/** The width, rounded up. */
export function wid(x: IntervalLike): number {
  const { lo, hi } = asOperand(x);
  return lo > hi ? NaN : subUp(hi, lo);
}

/** The greatest absolute value. */
export function mag(x: IntervalLike): number {
  const { lo, hi } = asOperand(x);
  return lo > hi ? NaN : Math.max(-lo, hi);
}

/** The least absolute value. */
export function mig(x: IntervalLike): number {
  const { lo, hi } = asOperand(x);
  return lo > hi ? NaN : Math.max(lo, -hi, 0);
}

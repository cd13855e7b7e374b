// Exponentials, logarithms and hyperbolic functions of intervals: the kernel at both bounds at once, widened.

import { ERF_ERROR, erfc, normcdf } from "../math/error-function";
import { EXP_ERROR, exp } from "../math/exponential";
import { LOG_ERROR } from "../math/logarithm";
import { choose, isPositive, some, splat, swap } from "../vector";
import { bounds, holdsZero, upper, widen, within } from "./pair";

/** The range of an increasing function, from its `values` at (lo, hi). */
// @inline
export function rising(values: v128, error: f64): v128 {
  return widen(bounds(values), error);
}

// @inline
export function falling(values: v128, error: f64): v128 {
  return rising(swap(values), error);
}

/** The same, for a function that falls on each side of a gap around zero. */
// @inline
export function fallingBesideZero(x: v128, values: v128, error: f64): v128 {
  return holdsZero(x) ? splat(NaN) : falling(values, error);
}

/** e⁻⁷⁴⁶ is below the least positive double, and e⁷¹⁰ above the greatest. */
export function expInterval(x: v128): v128 {
  const ends = bounds(x);
  const range = rising(exp(ends), EXP_ERROR);
  const underflows = f64x2.lt(ends, splat(-746));
  const overflows = f64x2.gt(ends, splat(710));
  if (!some(v128.or(underflows, overflows))) return range;
  return choose(
    underflows,
    f64x2(0, f64.MIN_VALUE),
    choose(overflows, f64x2(-f64.MAX_VALUE, Infinity), range),
  );
}

/** A logarithm of x in any base, from its `values` at (lo, hi). It is unbounded if x reaches 0 or ∞. */
export function logInterval(x: v128, values: v128): v128 {
  if (!(upper(x) > 0)) return splat(NaN);
  const isUnbounded = v128.or(v128.not(isPositive(bounds(x))), f64x2.eq(x, splat(Infinity)));
  return choose(isUnbounded, splat(Infinity), rising(values, LOG_ERROR));
}

/** erfc 28 is below the least positive double. */
export function erfcInterval(x: v128): v128 {
  const range = within(falling(erfc(bounds(x)), ERF_ERROR), 0, 2);
  return choose(swap(f64x2.gt(bounds(x), splat(28))), f64x2(0, f64.MIN_VALUE), range);
}

/** So is normcdf(−39). */
export function normcdfInterval(x: v128): v128 {
  const range = within(rising(normcdf(bounds(x)), ERF_ERROR), 0, 1);
  return choose(f64x2.lt(bounds(x), splat(-39)), f64x2(0, f64.MIN_VALUE), range);
}

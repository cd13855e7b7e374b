// Numbers that describe an interval. All but `inf` and `sup` are NaN for the empty set.

import { dyadic, negate, roundedSum, sizeOf, ZERO } from "../bigfloat/rounded.ts";
import { addDyadic, type Dyadic } from "../float/dyadic.ts";
import { sub } from "./arithmetic.ts";
import { fit, greater, largest, lesser, requirePrecision, roundToUnits } from "./bound.ts";
import { asOperand, EMPTY, type PreciseLike } from "./interval.ts";
import { type PreciseNumber, publish } from "./number.ts";
import { abs } from "./piecewise.ts";

/** The lower bound: +∞ for the empty set. */
export function inf(x: PreciseLike): PreciseNumber {
  return asOperand(x).lo;
}

/** The upper bound: −∞ for the empty set. */
export function sup(x: PreciseLike): PreciseNumber {
  return asOperand(x).hi;
}

/** (a + b)/2 to nearest. The middle of a tightest enclosure with two more bits rounds as the exact value does. */
function nearestMean(a: Dyadic, b: Dyadic, precision: number): Dyadic {
  const fourfold = addDyadic(roundedSum(a, b, precision + 2, "down"), roundedSum(a, b, precision + 2, "up"));
  if (fourfold.mantissa === 0n) return ZERO;
  const unit = sizeOf(fourfold) - precision;
  return dyadic(roundToUnits(fourfold, unit, "nearest"), unit - 2);
}

/**
 * The number of this precision nearest the midpoint: 0 for the whole line, ± the largest for a half-line.
 * It is always a member: if x holds no number that short, it is a bound of x.
 */
export function mid(x: PreciseLike, precision: number): PreciseNumber {
  requirePrecision(precision);
  const { lo, hi } = asOperand(x);
  if (lo === Infinity) return NaN;
  let middle: Dyadic;
  if (typeof lo === "number") middle = typeof hi === "number" ? ZERO : negate(largest(precision));
  else middle = typeof hi === "number" ? largest(precision) : nearestMean(lo, hi, precision);
  return publish(lesser(greater(fit(middle, precision, "down"), lo), hi));
}

/** `mid` and `rad` together. */
export function midRad(x: PreciseLike, precision: number): { mid: PreciseNumber; rad: PreciseNumber } {
  const middle = mid(x, precision);
  return { mid: middle, rad: typeof middle === "number" ? NaN : mag(sub(x, middle, precision)) };
}

/** The least radius of this precision such that `mid(x, precision)` ± radius contains x. */
export function rad(x: PreciseLike, precision: number): PreciseNumber {
  return midRad(x, precision).rad;
}

/** The width, rounded up. */
export function wid(x: PreciseLike, precision: number): PreciseNumber {
  return mag(sub(x, x, precision));
}

/** The greatest absolute value. */
export function mag(x: PreciseLike): PreciseNumber {
  const size = abs(x);
  return size === EMPTY ? NaN : size.hi;
}

/** The least absolute value. */
export function mig(x: PreciseLike): PreciseNumber {
  const size = abs(x);
  return size === EMPTY ? NaN : size.lo;
}

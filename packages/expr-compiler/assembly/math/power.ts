import {
  add,
  choose,
  div,
  flipSign,
  isInteger,
  isModerate,
  isNegative,
  isPositive,
  isZero,
  leadingHalf,
  magnitude,
  mul,
  onlyIf,
  splat,
  sub,
  unless,
} from "../vector";
import { shiftedExp } from "./exponential";
import { logTail, shortLogHead } from "./logarithm";

/**
 * The exponent y·log x is an exact product of two short numbers plus a rest below 690·2⁻²⁴, whose roundings cost
 * 0.001u. For |y| ≤ 2¹² the logarithm's error of 2⁻¹⁴u adds 0.25u, and `shiftedExp` 0.02u. As that is under 0.5u,
 * the last rounding, of 1u, returns a power that is a double exactly.
 */
export const POWER_ERROR: f64 = 1.3;

/** The second result of `exponentHead`, to be read at once. */
export let exponentTail: v128 = f64x2(0, 0);

/** (high + low)·log x = head + `exponentTail` for x > 0, where `high` has 26 bits and |low| is at most 2⁻²⁵ of it. */
// @inline
function exponentHead(x: v128, high: v128, low: v128): v128 {
  const head = shortLogHead(x);
  exponentTail = add(mul(low, head), mul(add(high, low), logTail));
  return unless(f64x2.gt(magnitude(high), splat(4095)), mul(high, head));
}

/** The first half of x^y for x > 0. `powerFrom` is the second. */
// @inline
export function exponentOfPower(x: v128, y: v128): v128 {
  const high = leadingHalf(y);
  return exponentHead(x, high, sub(y, high));
}

// @inline
export function powerFrom(head: v128, tail: v128): v128 {
  return shiftedExp(head, tail, splat(0));
}

// @inline
function isOdd(n: v128): v128 {
  return v128.andnot(isInteger(n), isInteger(mul(n, splat(0.5))));
}

/** |x|^y for x ≠ 0. */
// @inline
export function powerOfSize(x: v128, y: v128): v128 {
  const head = exponentOfPower(magnitude(x), y);
  return powerFrom(head, exponentTail);
}

export function pow(x: v128, y: v128): v128 {
  // The sign (−1)ᵏ of a long sum has exponents beyond the limit of `exponentHead`. Here 0·y is NaN unless y is finite.
  const size = powerOfSize(x, choose(f64x2.eq(x, splat(-1)), mul(y, splat(0)), y));
  const signed = unless(v128.andnot(isNegative(x), isInteger(y)), flipSign(size, v128.and(x, isOdd(y))));
  const ofZero = onlyIf(f64x2.ge(y, splat(0)), v128.and(isZero(y), splat(1)));
  return choose(isZero(x), ofZero, signed);
}

/** The n-th root for an integer n from 1 to 2²⁶. Then 1 − high·n is exact, and high + low is 1/n within 2⁻²⁵u. */
export function root(x: v128, n: v128): v128 {
  const high = leadingHalf(div(splat(1), n));
  const head = exponentHead(magnitude(x), high, div(sub(splat(1), mul(high, n)), n));
  const size = powerFrom(head, exponentTail);
  const signed = unless(v128.andnot(isNegative(x), isOdd(n)), flipSign(size, x));
  const isInRange = v128.and(isPositive(n), f64x2.le(n, splat(67108864)));
  return onlyIf(v128.and(isInRange, isInteger(n)), v128.andnot(signed, isZero(x)));
}

/** The root halves the 2u of the sum of squares and adds 1u. A square that underflows is lost in a moderate sum. */
export const HYPOT_ERROR: f64 = 2.01;

export function hypot(x: v128, y: v128): v128 {
  const squares = add(mul(x, x), mul(y, y));
  return choose(v128.and(isZero(x), isZero(y)), splat(0), onlyIf(isModerate(squares), f64x2.sqrt(squares)));
}

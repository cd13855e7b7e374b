// Upward rounding of each lane, without rounding modes. The `…Above` forms are cheap and may step past an exact
// result. The `…Up` forms give the least double at or above it, and NaN near underflow and overflow.

import {
  add,
  choose,
  div,
  greater,
  isModerate,
  isPositive,
  isZero,
  magnitude,
  mul,
  onlyIf,
  productError,
  splat,
  sub,
} from "../vector";

/**
 * 0.75·2⁻⁵². |x| times this is between 0.75 and 1.5 ulps of x. Adding it to a finite x steps one double up, or two
 * from a negative power of two, provided |x| ≥ 2⁻¹⁰²¹: even rounded to a subnormal, the step exceeds half an ulp.
 */
const STEP: f64 = 1.6653345369377348e-16;

/** An upper bound on whatever rounds to x, provided that it exceeds x: not so for 0, ±∞, NaN and the tiniest x. */
// @inline
export function stepUp(x: v128): v128 {
  return add(x, mul(magnitude(x), splat(STEP)));
}

/** `stepUp` of a size, or of its negative. */
// @inline
export function stepUpFromSize(size: v128, isNegated: bool): v128 {
  return isNegated ? sub(mul(size, splat(STEP)), size) : add(size, mul(size, splat(STEP)));
}

/** Sums below 2⁻¹⁰²¹ are exact, so they need no step. One that overflows to −∞ is below the least double. */
// @inline
export function addAbove(a: v128, b: v128): v128 {
  return stepUp(greater(add(a, b), splat(-f64.MAX_VALUE)));
}

/** The next double above a nonzero x in the lanes of the mask: its bits move by one, toward the sign. */
// @inline
function nextUpWhere(mask: v128, x: v128): v128 {
  return i64x2.add(x, v128.and(mask, v128.or(f64x2.lt(x, splat(0)), i64x2.splat(1))));
}

/** Taking the larger operand from the sum is exact, so one comparison sees any shortfall, overflow to −∞ included. */
// @inline
export function addUp(a: v128, b: v128): v128 {
  const sum = add(a, b);
  return nextUpWhere(v128.or(f64x2.lt(sub(sum, a), b), f64x2.lt(sub(sum, b), a)), sum);
}

/** x, rounded up if the exact result exceeds it. `excess` has the sign of their difference, or is NaN. */
// @inline
function settle(x: v128, excess: v128, isReliable: v128): v128 {
  return onlyIf(v128.and(isReliable, f64x2.eq(excess, excess)), nextUpWhere(isPositive(excess), x));
}

// @inline
function isInfinite(x: v128): v128 {
  return f64x2.eq(magnitude(x), splat(Infinity));
}

// @inline
export function moderateMulUp(a: v128, b: v128): v128 {
  const product = mul(a, b);
  return settle(product, productError(a, b, product), isModerate(product));
}

/** With 0·∞ = 0, since infinity is no member of an interval. The operands must not be NaN. */
export function mulUp(a: v128, b: v128): v128 {
  const product = choose(v128.or(isInfinite(a), isInfinite(b)), mul(a, b), moderateMulUp(a, b));
  return v128.andnot(product, v128.or(isZero(a), isZero(b)));
}

/** For b ≥ +0. The rounded quotient·b is within a factor 2 of a, so its difference from a is exact. */
// @inline
export function divUp(a: v128, b: v128): v128 {
  const quotient = div(a, b);
  const product = mul(quotient, b);
  const excess = sub(sub(a, product), productError(quotient, b, product));
  const isExact = v128.or(v128.or(isZero(a), isZero(b)), v128.or(isInfinite(a), isInfinite(b)));
  return choose(
    isExact,
    quotient,
    settle(quotient, excess, v128.and(isModerate(product), isModerate(quotient))),
  );
}

/** √x, negated before rounding where `signs` is −0. The remainder's sign is exact as in `divUp`. */
// @inline
export function signedSqrtUp(x: v128, signs: v128): v128 {
  const root = f64x2.sqrt(x);
  const square = mul(root, root);
  const excess = v128.xor(sub(sub(x, square), productError(root, root, square)), signs);
  const signed = v128.xor(root, signs);
  return choose(v128.or(isZero(x), isInfinite(x)), signed, settle(signed, excess, isModerate(x)));
}

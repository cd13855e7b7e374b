// A priori bounds on rounding errors: several times cheaper than rounding each step outward, and a little wider.
//
// Throughout, u = 2⁻⁵³, η = 2⁻¹⁰⁷⁴ and γₖ = k·u / (1 − k·u). Rounding to nearest errs by at most u times the size of
// the exact result, and of the rounded one. A product or quotient that underflows errs by at most η/2 instead, and a
// sum or difference that underflows is exact. An overflow gives ∞ or NaN, never a finite number that is no bound.

import { NEIGHBOUR_STEP } from "./bits.ts";

/** u, the greatest relative error of one rounding. */
export const UNIT_ROUNDOFF = 1.1102230246251565e-16;

/** 2u, the gap from 1 to the next double. */
export const MACHINE_EPSILON = 2.220446049250313e-16;

/** 2⁻¹⁰²². */
export const LEAST_NORMAL = 2.2250738585072014e-308;

/** η. */
export const LEAST_SUBNORMAL = 5e-324;

/** A size that is negligible and still normal, with room to spare: a floor for widths, scales and divisors. */
export const NEAR_UNDERFLOW = 1e-300;

/**
 * More than 2⁶⁰·η, and so more than underflow can lose in any number of operations that can be run, unless what
 * underflowed is magnified afterwards. It is a normal number, since products of subnormals are slow.
 */
export const UNDERFLOW_MARGIN = 1e-305;

/** The most roundings for which the bounds here hold: 2³². */
export const MOST_ROUNDINGS = 4294967296;

/**
 * At least γₖ, the relative error of k ≤ 2³² roundings, even after another 2³² roundings in the use made of it.
 *
 * Both 1/(1 − k·u) and (1 − u)^−(2³² + 1) are below 1 + 4.8·10⁻⁷, so their product is below 1.000001.
 */
export function gamma(k: number): number {
  return k * 1.110224134848181e-16;
}

/**
 * At least the error of k roundings in terms whose sizes add up to `size`, with `UNDERFLOW_MARGIN` for underflow.
 * The margin is written out: a bundler makes a variable of each constant, which an engine does not fold.
 */
export function errorAbove(size: number, k: number): number {
  return gamma(k) * size + 1e-305;
}

/**
 * At or above the next double, and so above whatever one operation rounded to x. It is the next double itself
 * unless |x| is from 2⁻¹⁰²² to 2⁻¹⁰²⁰ (Rump, Zimmermann, Boldo and Melquiond, 2009). −∞ gives NaN, and 0 a subnormal.
 */
export function stepUp(x: number): number {
  return x + (Math.abs(x) * NEIGHBOUR_STEP + LEAST_SUBNORMAL);
}

/** The mirror image of `stepUp`. */
export function stepDown(x: number): number {
  return x - (Math.abs(x) * NEIGHBOUR_STEP + LEAST_SUBNORMAL);
}

/**
 * At or above whatever one operation rounded to x. Unlike `stepUp`, it makes no subnormal of 0. −∞ gives NaN.
 *
 * 2u·|x| is at least the gap from a normal x to either neighbour, and `floor` covers a subnormal product or
 * quotient. After a sum or difference it may be 0, so that an exact zero stays one.
 */
export function widenUp(x: number, floor: number = UNDERFLOW_MARGIN): number {
  return x + (MACHINE_EPSILON * Math.abs(x) + floor);
}

/** The mirror image of `widenUp`. */
export function widenDown(x: number, floor: number = UNDERFLOW_MARGIN): number {
  return x - (MACHINE_EPSILON * Math.abs(x) + floor);
}

/**
 * At or above whatever a chain of up to six roundings turned into x, where nothing rounded was added to a number of
 * the other sign, and nothing that underflowed was magnified. An x of −∞ must come from an overflow in the last step.
 *
 * The exact value is within γ₆·|x| + 6η of x. The step is 8u·|x|, and rounding takes back little more than u·|x|.
 */
export function widenChainUp(x: number): number {
  return x === -Infinity ? -Number.MAX_VALUE : x + (Math.abs(x) * 8.881784197001252e-16 + UNDERFLOW_MARGIN);
}

/**
 * At least the exact value of an expression in non-negative doubles that was computed as x, where no operand passed
 * through more than k = `roundings` roundings, up to 2³², and nothing that underflowed was magnified.
 *
 * Apart from underflow, which the margin covers, x is at least (1 − u)ᵏ times the exact value. There are three more
 * roundings here, and (1 − u)^−(k + 3) ≤ 1 + γₖ₊₃.
 */
export function sumAbove(x: number, roundings: number = MOST_ROUNDINGS): number {
  return x * (1 + gamma(roundings + 3)) + UNDERFLOW_MARGIN;
}

/**
 * At least the exact value of x, when x came from up to eight roundings, each of a sum of non-negative terms, of a
 * difference of two doubles, or of a product that does not underflow. It has no margin, so 0 stays 0.
 *
 * Each of those, and the one here, loses a factor 1 + u at most, and (1 + u)⁹ < 1 + 16u. A subnormal x came from
 * sums that were exact.
 */
export function shortSumAbove(x: number): number {
  return x * 1.0000000000000018;
}

/** At least a·b, for non-negative a and b, and 0 if either is. An underflow loses at most η/2. */
export function productAbove(a: number, b: number): number {
  const product = shortSumAbove(a * b);
  return product > NEAR_UNDERFLOW || a === 0 || b === 0 ? product : product + LEAST_SUBNORMAL;
}

/**
 * A radius about `centre` that covers [lo, hi], and is 0 for a point at the centre.
 *
 * The larger difference is rounded once, and is exact if it is subnormal. The factor 1 + 8u covers that rounding and its own.
 */
export function radiusAbout(centre: number, lo: number, hi: number): number {
  return Math.max(hi - centre, centre - lo) * 1.0000000000000009;
}

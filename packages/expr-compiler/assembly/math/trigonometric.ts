import {
  add,
  choose,
  div,
  flipSign,
  greater,
  INTEGER_SHIFT,
  isNegative,
  isZero,
  lesser,
  magnitude,
  mul,
  splat,
  sub,
  unless,
} from "../vector";
import { HALF_PI_HIGH, HALF_PI_LOW, HALF_PI_MIDDLE, TWO_OVER_PI } from "./generated/constants";
import { cosSeries, sinOrCosSeries, sinSeries } from "./generated/polynomials";

// x = k·π/2 + r + tail, where |r| < 0.7854, |tail| ≤ ulp(r)/2, and the error is below 0.003u·|r|.
//
// For |x| ≤ 2²⁰, k has 20 bits and the first two parts of π/2 at most 33, so both products are exact, as is the
// first difference. Fast2Sum recovers the error of the second; if its operands are in the wrong order, both are
// multiples of 2⁻⁶⁵ below 2⁻¹³ and there is none. The third product is below 2⁻⁶⁶|k| and off by 3u with its sum,
// and |r| ≥ 2⁻⁵⁶|k| is checked. Once these functions are inlined, the compiler shares their common parts.

/** k + `INTEGER_SHIFT`. */
// @inline
function shiftedTurns(x: v128): v128 {
  return add(mul(x, splat(TWO_OVER_PI)), splat(INTEGER_SHIFT));
}

// @inline
function nearestTurns(x: v128): v128 {
  return sub(shiftedTurns(x), splat(INTEGER_SHIFT));
}

// @inline
function roughRemainder(x: v128, k: v128): v128 {
  return sub(sub(x, mul(k, splat(HALF_PI_HIGH))), mul(k, splat(HALF_PI_MIDDLE)));
}

// @inline
function correction(x: v128, k: v128, rough: v128): v128 {
  const lost = sub(sub(sub(x, mul(k, splat(HALF_PI_HIGH))), rough), mul(k, splat(HALF_PI_MIDDLE)));
  return sub(lost, mul(k, splat(HALF_PI_LOW)));
}

// @inline
function isIrreducible(x: v128): v128 {
  const k = nearestTurns(x);
  const rough = roughRemainder(x, k);
  const cancels = f64x2.lt(mul(magnitude(rough), splat(72057594037927936)), magnitude(k));
  return v128.or(cancels, f64x2.gt(magnitude(x), splat(1048576)));
}

/**
 * r + (r³·series + tail·(1 − r²/2)). The bracket is at most 0.111 of the sine. It is off by 4u from three
 * products and its sum, and by 0.4u/0.161 + 0.04u from the series and its argument: 0.73u, and 0.02u for the tail.
 */
// @inline
function reducedSin(r: v128, tail: v128): v128 {
  const square = mul(r, r);
  const slope = sub(splat(1), mul(square, splat(0.5)));
  return add(r, add(mul(mul(r, square), sinSeries(square)), mul(tail, slope)));
}

/**
 * 1 − r²/2 + r⁴·series − r·tail, with the rounding error of the first difference put back. Absolute errors: 0.25u
 * from r²/2; 0.016·(4u + 0.1u/0.04) from the series term; 0.04u from r for sin r; 0.04u from the small sums.
 * That is 0.44u, or 0.63u of a cosine above 0.707.
 */
// @inline
function reducedCos(r: v128, tail: v128): v128 {
  const square = mul(r, r);
  const half = mul(square, splat(0.5));
  const head = sub(splat(1), half);
  const lost = sub(sub(sub(splat(1), head), half), mul(r, tail));
  return add(head, add(lost, mul(mul(square, square), cosSeries(square))));
}

/** The greater of the two bounds above, and one rounding. */
export const SIN_ERROR: f64 = 1.8;

/** `reducedCos` in the lanes of the mask and `reducedSin` in the others, with the same roundings and only one series. */
// @inline
function reducedSinOrCos(r: v128, tail: v128, isCosine: v128): v128 {
  const square = mul(r, r);
  const half = mul(square, splat(0.5));
  const head = sub(splat(1), half);
  const lost = choose(isCosine, sub(sub(sub(splat(1), head), half), mul(r, tail)), mul(tail, head));
  const series = sinOrCosSeries(square, i64x2.bitmask(isCosine));
  return add(choose(isCosine, head, r), add(lost, mul(mul(choose(isCosine, square, r), square), series)));
}

/** The sine of x + turns·π/2 for integer lanes `turns`, or its tangent, where x is not irreducible. */
// @inline
function turned(x: v128, turns: v128, isTangent: bool): v128 {
  const k = nearestTurns(x);
  const rough = roughRemainder(x, k);
  const low = correction(x, k, rough);
  const r = add(rough, low);
  const tail = add(sub(rough, r), low);
  const allTurns = i64x2.add(shiftedTurns(x), turns);
  const isOdd = i64x2.eq(v128.and(allTurns, i64x2.splat(1)), i64x2.splat(1));
  if (!isTangent) return flipSign(reducedSinOrCos(r, tail, isOdd), i64x2.shl(allTurns, 62));
  const sine = reducedSin(r, tail);
  const cosine = reducedCos(r, tail);
  const divisor = choose(isOdd, f64x2.neg(sine), cosine);
  return unless(isZero(divisor), div(choose(isOdd, cosine, sine), divisor));
}

// @inline
export function turnedSin(x: v128, turns: v128): v128 {
  return unless(isIrreducible(x), turned(x, turns, false));
}

/** `turnedSin` at an end of an interval that `isClearOfTurns`. */
// @inline
export function turnedSinOfEnd(x: v128, turns: v128): v128 {
  return turned(x, turns, false);
}

/** Whether both ends lie within 2²⁰, and over 2⁻³⁵ from each multiple of π/2. Then neither is irreducible or has a tiny sine. */
// @inline
export function isClearOfTurns(lo: v128, hi: v128): v128 {
  const nearer = lesser(
    magnitude(roughRemainder(lo, nearestTurns(lo))),
    magnitude(roughRemainder(hi, nearestTurns(hi))),
  );
  const further = greater(magnitude(hi), magnitude(lo));
  return v128.and(f64x2.gt(nearer, splat(1 / 34359738368)), f64x2.le(further, splat(1048576)));
}

/** A sine, a cosine and their quotient. */
export const TAN_ERROR: f64 = 4.5;

export function turnedTan(x: v128, turns: v128): v128 {
  return unless(isIrreducible(x), turned(x, turns, true));
}

/** ⌊x / (π/2)⌋ exactly, where `turnedSin` is not NaN: the correction is then too small to change the remainder's sign. */
// @inline
export function quadrant(x: v128): v128 {
  const k = nearestTurns(x);
  return sub(k, v128.and(isNegative(roughRemainder(x, k)), splat(1)));
}

// erf, erfc and normcdf, from erfc and its slope at the multiples of 1/128 up to 8.

import {
  add,
  first,
  firsts,
  flipSign,
  INTEGER_SHIFT,
  isNegative,
  isPositive,
  leadingHalf,
  lesser,
  magnitude,
  mul,
  second,
  seconds,
  splat,
  sub,
  TINY,
  unless,
} from "../vector";
import { shiftedExp } from "./exponential";
import {
  LAST_ERFC_HIGH,
  LAST_ERFC_LOW,
  LOG_ERF_SLOPE_HIGH,
  LOG_ERF_SLOPE_LOW,
  ROOT_HALF_HIGH,
  ROOT_HALF_LOW,
} from "./generated/constants";
import { bell0Series, bell2Series, bell4Series } from "./generated/polynomials";

const LAST_NODE = 1024;

/**
 * A node r holds E = erfc r and S = 2e^(−r²)/√π, each as two doubles, where the first part of S has 26 bits. The
 * table is filled on first use, in the room after the kernels' own data.
 */
// @inline
function nodeAt(index: i32): usize {
  return ((__heap_base + 31) & ~31) + (usize(index) << 5);
}

/** Where the table ends. */
export function endOfErfTable(): usize {
  return nodeAt(LAST_NODE + 1);
}

/**
 * The q with erfc(r + d) = E − S·d·(1 + q), for |d| ≤ 1.001/256. With w = −2rd and v = d², 1 + q is the integral of
 * e^(wt − vt²) over (0, 1), which is expanded in v. As |w| < 0.063, |q| < 0.033. What is left out is under 0.04u at
 * the largest w, and shrinks with it.
 */
// @inline
function curvature(r: v128, d: v128): v128 {
  const w = mul(mul(r, splat(-2)), d);
  const v = mul(d, d);
  const even = sub(bell2Series(w), mul(v, sub(bell4Series(w), mul(v, splat(1 / 42.0)))));
  return sub(mul(w, bell0Series(w)), mul(v, even));
}

/** Adds to a sum of two doubles the fall of erfc over half a cell, from a node to its side `d`, times a sign. */
function addHalfCell(sum: v128, index: i32, d: f64, sign: f64): v128 {
  const high = load<f64>(nodeAt(index), 16) * (sign / 256);
  const low = load<f64>(nodeAt(index), 24) * (sign / 256);
  const head = first(sum) + high;
  const rest = low + (high + low) * first(curvature(splat(index / 128.0), splat(d)));
  const tail = first(sum) - head + high + second(sum) + rest;
  return f64x2(head + tail, head - (head + tail) + tail);
}

/**
 * S is within 0.02u. E adds up the half cells from 0 as far as ½, and those from 8 for the rest, so all have one sign.
 * There w is exact, and each errs by 0.06u and 7u·|q|. So E is within 0.3u of itself and of 1 − E, and up to ½ within
 * 0.05u of 1 − E. No half cell exceeds the sum that it joins, so the errors of those additions are exact.
 */
function fillTable(): void {
  for (let index = 0; index <= LAST_NODE; index++) {
    const exponent = splat(LOG_ERF_SLOPE_HIGH - (index * index) / 16384.0);
    const high = leadingHalf(shiftedExp(exponent, splat(LOG_ERF_SLOPE_LOW), splat(0)));
    v128.store(nodeAt(index), firsts(high, shiftedExp(exponent, splat(LOG_ERF_SLOPE_LOW), high)), 16);
  }
  let sum = f64x2(LAST_ERFC_HIGH, LAST_ERFC_LOW);
  for (let index = LAST_NODE; index > 64; index--) {
    v128.store(nodeAt(index), sum);
    sum = addHalfCell(addHalfCell(sum, index, -1 / 256.0, 1), index - 1, 1 / 256.0, 1);
  }
  sum = f64x2(1, 0);
  for (let index = 0; index < 64; index++) {
    sum = addHalfCell(addHalfCell(sum, index, 1 / 256.0, -1), index + 1, -1 / 256.0, -1);
    v128.store(nodeAt(index + 1), sum);
  }
  store<f64>(nodeAt(0), 1);
}

/** The first entry is written last. */
// @inline
export function prepareErfTable(): void {
  if (load<f64>(nodeAt(0)) !== 1) fillTable();
}

/**
 * The table's error is at most 0.32u of the result. The step S·d is at most as large as the result, and only next to
 * 0, where E and the step err by 0.05u each; at 8 it is 0.07 of the result and errs by 0.5u. So before the last sum is
 * rounded, the error is under 0.4u, and the truth lies between the neighbours of the result. With this error, `widen`
 * takes just the one step to them.
 */
export const ERF_ERROR: f64 = 0;

/**
 * offset − erfc(y + tail) in the lanes where `signs` is negative, and erfc(y + tail) where it is positive and the
 * offset is 0. Here 0 ≤ y ≤ 8.01, and |tail| < 10⁻⁶. The offset is 1 or 2.
 *
 * y − r is exact, and so is the product of its leading half with that of S. That product is no larger than
 * offset ± E unless this is 0, so the errors of both leading sums are found exactly.
 */
// @inline
function fromTable(y: v128, tail: v128, offset: v128, signs: v128): v128 {
  const shifted = add(lesser(splat(8), y), splat(INTEGER_SHIFT / 128));
  const r = sub(shifted, splat(INTEGER_SHIFT / 128));
  const left = nodeAt(i32x4.extract_lane(shifted, 0));
  const right = nodeAt(i32x4.extract_lane(shifted, 2));
  const value = flipSign(firsts(v128.load(left), v128.load(right)), signs);
  const valueLow = flipSign(seconds(v128.load(left), v128.load(right)), signs);
  const slope = firsts(v128.load(left, 16), v128.load(right, 16));
  const slopeLow = seconds(v128.load(left, 16), v128.load(right, 16));

  const d = add(sub(y, r), tail);
  const dHigh = leadingHalf(sub(y, r));
  const linearLow = add(mul(slope, add(sub(sub(y, r), dHigh), tail)), mul(slopeLow, d));
  const fall = flipSign(mul(slope, dHigh), signs);
  const fallLow = flipSign(add(linearLow, mul(mul(add(slope, slopeLow), d), curvature(r, d))), signs);
  const base = add(offset, value);
  const head = sub(base, fall);
  const errors = add(add(sub(offset, base), value), sub(sub(base, head), fall));
  return add(head, sub(add(errors, valueLow), fallLow));
}

/** Beyond 8 it moves by less than 10⁻²⁸. The table must be prepared. */
// @inline
export function tabledErf(x: v128): v128 {
  const size = magnitude(x);
  const value = flipSign(fromTable(lesser(size, splat(8)), splat(0), splat(1), splat(-1)), x);
  return unless(v128.and(isPositive(size), f64x2.lt(size, splat(TINY))), value);
}

/** erfc of y + tail, with the sign of `signs`. It is NaN above 8, and below −8 it moves by less than 10⁻²⁸. */
function signedErfc(y: v128, tail: v128, signs: v128): v128 {
  prepareErfTable();
  const isFar = f64x2.gt(y, splat(8));
  const isBelow = isNegative(flipSign(splat(1), signs));
  const value = fromTable(lesser(y, splat(8)), v128.andnot(tail, isFar), v128.and(isBelow, splat(2)), signs);
  return unless(v128.andnot(isFar, isBelow), value);
}

export function erfc(x: v128): v128 {
  return signedErfc(magnitude(x), splat(0), x);
}

export function erf(x: v128): v128 {
  prepareErfTable();
  return tabledErf(x);
}

/** erfc(−x/√2)/2. The first product is exact, and the quotient is found to 2⁻⁷⁶ of itself. */
export function normcdf(x: v128): v128 {
  const size = lesser(magnitude(x), splat(12));
  const high = leadingHalf(size);
  const tail = add(mul(sub(size, high), splat(ROOT_HALF_HIGH)), mul(size, splat(ROOT_HALF_LOW)));
  return mul(signedErfc(mul(high, splat(ROOT_HALF_HIGH)), tail, f64x2.neg(x)), splat(0.5));
}

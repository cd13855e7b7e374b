// One interval is one vector, (−lo, hi), so that both lanes round upward and a row never meets its neighbours.
// No lane is −∞, and the empty set is two NaNs. A rule may also return NaN, in either lane, for a rare case.

import {
  add,
  all,
  first,
  greater,
  isMissing,
  isModerate,
  isZero,
  lesser,
  magnitude,
  mul,
  onlyIf,
  second,
  some,
  splat,
  swap,
} from "../vector";

const U: f64 = 1.1102230246251565e-16;

// @inline
export function pair(lo: f64, hi: f64): v128 {
  return f64x2(-lo, hi);
}

// @inline
export function lower(x: v128): f64 {
  return -first(x);
}

// @inline
export function upper(x: v128): f64 {
  return second(x);
}

/** Turns (−lo, hi) into (lo, hi), and back. */
// @inline
export function bounds(x: v128): v128 {
  return v128.xor(x, f64x2(-0.0, 0));
}

/** Or left to the scalar rule, if x is a fresh result. */
// @inline
export function isEmpty(x: v128): bool {
  return some(isMissing(x));
}

// @inline
export function isThin(x: v128): bool {
  return lower(x) === upper(x);
}

// @inline
export function holdsZero(x: v128): bool {
  return all(f64x2.ge(x, splat(0)));
}

// @inline
export function holdsInteger(x: v128): bool {
  return ceil(lower(x)) <= upper(x);
}

/** The union's hull. It is NaN if either operand is. */
// @inline
export function hull(x: v128, y: v128): v128 {
  return f64x2.max(x, y);
}

/** x cut down to [lo, hi], which is known to hold the exact result. */
// @inline
export function within(x: v128, lo: f64, hi: f64): v128 {
  return lesser(x, pair(lo, hi));
}

/** |x|. */
// @inline
export function sizes(x: v128): v128 {
  const swapped = swap(x);
  return v128.shuffle<f64>(lesser(lesser(x, swapped), splat(0)), greater(x, swapped), 0, 3);
}

/**
 * Upper bounds on two numbers, from values with a relative error of at most `error`·u that are 0 only if exact.
 * The margin has 1u to spare for the rounding of the sum, and 0.02u for second-order terms. Signs are kept.
 */
// @inline
export function widen(values: v128, error: f64): v128 {
  return onlyIf(v128.or(isModerate(values), isZero(values)), widenModerate(values, error));
}

/** The same, where the values are known to be moderate. */
// @inline
export function widenModerate(values: v128, error: f64): v128 {
  return add(values, mul(magnitude(values), splat((error + 1.02) * U)));
}

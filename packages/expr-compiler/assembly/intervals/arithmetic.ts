// Interval arithmetic. A `tight` rule gives what the scalar library gives; a quick one may be two ulps wider.

import {
  all,
  choose,
  firsts,
  greater,
  isNegative,
  isPositive,
  isZero,
  lesser,
  magnitude,
  mul,
  seconds,
  splat,
  swap,
} from "../vector";
import { bounds, holdsZero, hull, isEmpty, lower, sizes, upper } from "./pair";
import { divUp, moderateMulUp, mulUp, signedSqrtUp, stepUp } from "./rounding";

/**
 * The greatest of the four corner products and of their negatives, rounded to nearest.
 *
 * A corner 0·∞ stands for 0. Its NaN either shows in the result or is ignored, and ignoring it loses nothing:
 * the corner beside it is 0 too, unless a factor is the whole line, and then the others reach both infinities.
 */
// @inline
export function nearestProduct(x: v128, y: v128): v128 {
  const fromLower = mul(firsts(x, x), swap(y));
  const fromUpper = mul(seconds(x, x), y);
  return greater(greater(fromLower, fromUpper), f64x2.neg(swap(lesser(fromLower, fromUpper))));
}

// @inline
export function nearestSquare(x: v128): v128 {
  const size = sizes(x);
  return mul(size, magnitude(size));
}

/** t·y for a number t in both lanes. */
// @inline
function scaleTightly(t: v128, y: v128): v128 {
  return mulUp(magnitude(t), choose(isNegative(t), swap(y), y));
}

function mulAnyIntervals(x: v128, y: v128): v128 {
  if (isEmpty(x) || isEmpty(y)) return splat(NaN);
  // The product is linear in x, so its extremes lie at x's bounds. An infinite one may yield −∞, which the hull drops.
  return hull(scaleTightly(splat(lower(x)), y), scaleTightly(splat(upper(x)), y));
}

/** Factors of one sign each need only the product of their sizes. */
// @inline
function mulTightly(x: v128, y: v128): v128 {
  const size = moderateMulUp(sizes(x), magnitude(sizes(y)));
  if (holdsZero(x) || holdsZero(y) || isEmpty(size)) return mulAnyIntervals(x, y);
  return choose(v128.xor(isNegative(seconds(x, x)), isNegative(seconds(y, y))), swap(size), size);
}

/** Without such a factor, a product is 0 only if it is exactly 0. */
// @inline
export function isSmall(x: v128): v128 {
  return v128.andnot(f64x2.lt(magnitude(x), splat(1e-150)), isZero(x));
}

// @inline
export function mulIntervals(x: v128, y: v128, tight: bool): v128 {
  if (!tight) {
    const nearest = nearestProduct(x, y);
    const quick = stepUp(nearest);
    const mayUnderflow = v128.or(isSmall(x), isSmall(y));
    const isExactZero = v128.andnot(isZero(nearest), v128.or(mayUnderflow, swap(mayUnderflow)));
    if (all(v128.or(f64x2.gt(quick, nearest), isExactZero))) return quick;
  }
  return mulTightly(x, y);
}

/** The product of two intervals that hold no negative number. */
// @inline
export function mulSizes(x: v128, y: v128, tight: bool): v128 {
  const nearest = mul(x, magnitude(y));
  const quick = stepUp(nearest);
  const isExactZero = v128.and(isZero(nearest), v128.or(isZero(x), isZero(y)));
  if (!tight && all(v128.or(f64x2.gt(quick, nearest), isExactZero))) return quick;
  return isEmpty(nearest) ? nearest : mulUp(x, magnitude(y));
}

// @inline
export function sqrInterval(x: v128, tight: bool): v128 {
  const size = sizes(x);
  return mulSizes(size, size, tight);
}

/** Always tight. Once the divisor is made positive, a positive lane is divided by its lower bound. */
// @inline
export function divIntervals(x: v128, y: v128): v128 {
  const isFlipped = isPositive(firsts(y, y));
  const dividend = choose(isFlipped, swap(x), x);
  const divisor = magnitude(choose(isFlipped, swap(y), y));
  const quotient = divUp(
    dividend,
    choose(isPositive(dividend), firsts(divisor, divisor), seconds(divisor, divisor)),
  );
  if (!holdsZero(y)) return quotient;
  if (isEmpty(x) || all(isZero(y))) return splat(NaN);
  if (all(isZero(x))) return x;
  return all(isPositive(y)) ? splat(Infinity) : quotient;
}

/** Always tight. */
export function sqrtInterval(x: v128): v128 {
  return signedSqrtUp(greater(bounds(x), f64x2(0, -Infinity)), f64x2(-0.0, 0));
}

import { HYPOT_ERROR, hypot, POWER_ERROR, pow, powerOfSize, root } from "../math/power";
import {
  all,
  choose,
  firsts,
  isNegative,
  isPositive,
  isZero,
  lesser,
  magnitude,
  mul,
  seconds,
  splat,
  swap,
  unless,
} from "../vector";
import { mulSizes } from "./arithmetic";
import { falling, rising } from "./elementary";
import { bounds, holdsZero, hull, isEmpty, isThin, lower, pair, sizes, upper, widen } from "./pair";

/** xⁿ by repeated squaring, for n ≥ 1 and x ≥ 0. With `tight`, a power that is a double comes out exactly. */
function powerByProducts(x: v128, n: i32, tight: bool): v128 {
  let power = x;
  for (let bit = 30 - clz(n); bit >= 0; bit--) {
    power = mulSizes(power, power, tight);
    if (isEmpty(power)) return splat(NaN);
    if ((n >> bit) & 1) power = mulSizes(power, x, tight);
    if (isEmpty(power)) return splat(NaN);
  }
  return power;
}

/** xⁿ for x ≥ 0 and n ≥ 1. Only a power of two has a power beyond the 33rd that is a double. */
function powerOfSizes(x: v128, n: f64, tight: bool): v128 {
  if (n <= 4) return powerByProducts(x, i32(n), tight);
  const range = rising(pow(magnitude(x), splat(n)), POWER_ERROR);
  return tight && n <= 33 ? lesser(range, powerByProducts(x, i32(n), true)) : range;
}

/** x³, or x⁴ for x ≥ 0, lane by lane. The products are off by 3u at most. One that underflows gives NaN. */
// @inline
export function quickSmallPower(x: v128, isFourth: bool): v128 {
  const cube = mul(mul(x, x), x);
  const power = isFourth ? mul(cube, magnitude(x)) : cube;
  return unless(v128.andnot(isZero(power), isZero(x)), widen(power, 3));
}

/** xⁿ for an integer n. */
export function pownInterval(x: v128, n: f64, tight: bool): v128 {
  if (!tight && (n === 3 || n === 4)) return quickSmallPower(n === 4 ? sizes(x) : x, n === 4);
  if (isEmpty(x)) return splat(NaN);
  if (n === 0) return holdsZero(x) ? splat(NaN) : pair(1, 1);
  const isEven = floor(n / 2) === n / 2;
  if (lower(x) === -1 && upper(x) === -1) return isEven ? pair(1, 1) : x;
  if (n < 0) {
    return holdsZero(x) ? splat(NaN) : falling(pow(bounds(isEven ? sizes(x) : x), splat(n)), POWER_ERROR);
  }
  if (isEven) return powerOfSizes(sizes(x), n, tight);
  if (holdsZero(x)) {
    return seconds(powerOfSizes(pair(0, -lower(x)), n, tight), powerOfSizes(pair(0, upper(x)), n, tight));
  }
  const power = powerOfSizes(sizes(x), n, tight);
  return choose(isNegative(seconds(x, x)), swap(power), power);
}

/** Of the exponents (lo, hi), those that give the least power of the first base and the greatest of the second. */
// @inline
function cornerExponents(bases: v128, exponents: v128): v128 {
  return choose(f64x2.gt(bases, splat(1)), exponents, swap(exponents));
}

function extremePowers(bases: v128, y: v128): v128 {
  return rising(pow(bases, cornerExponents(bases, bounds(y))), POWER_ERROR);
}

function powBeyondCommonCase(x: v128, y: v128, tight: bool): v128 {
  if (isThin(y) && floor(upper(y)) === upper(y)) return pownInterval(x, upper(y), tight);
  if (lower(x) === 0 && lower(y) > 0) return extremePowers(magnitude(x), y);
  return lower(x) > 0
    ? hull(extremePowers(magnitude(x), y), extremePowers(swap(magnitude(x)), y))
    : splat(NaN);
}

/**
 * The power is monotonic in each operand, so its extremes are at corners. The common case is a positive base
 * and an exponent of one sign, which tells the corner's base, and that is not one integer.
 */
// @inline
export function powIntervals(x: v128, y: v128, tight: bool): v128 {
  const exponents = bounds(y);
  const isOneInteger = all(f64x2.eq(f64x2.floor(exponents), swap(exponents)));
  if (!all(isPositive(bounds(x))) || holdsZero(y) || isOneInteger) return powBeyondCommonCase(x, y, tight);
  const bases = choose(isPositive(firsts(y, y)), swap(bounds(x)), bounds(x));
  return rising(powerOfSize(bases, cornerExponents(bases, exponents)), POWER_ERROR);
}

export function rootIntervals(x: v128, n: v128): v128 {
  return isThin(n) ? rising(root(bounds(x), seconds(n, n)), POWER_ERROR) : splat(NaN);
}

/** The lower bound is at least that of either side. */
export function hypotIntervals(x: v128, y: v128): v128 {
  const range = rising(hypot(sizes(x), sizes(y)), HYPOT_ERROR);
  return lesser(range, firsts(lesser(sizes(x), sizes(y)), splat(Infinity)));
}

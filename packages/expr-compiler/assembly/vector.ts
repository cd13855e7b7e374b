// Short names for operations on two doubles at once. A mask has all bits of a lane set or none.
// Error bounds throughout are in units of u = 2⁻⁵³, the largest relative error of one rounding.

/** Between these sizes, error terms and relative margins neither underflow nor overflow. */
export const TINY: f64 = 1e-270;
export const HUGE: f64 = 1e300;

/** 1.5·2⁵². Adding it rounds a small number to an integer, and leaves that integer in the low bits. */
export const INTEGER_SHIFT: f64 = 6755399441055744;

// @inline
export function splat(x: f64): v128 {
  return f64x2.splat(x);
}

// @inline
export function first(x: v128): f64 {
  return f64x2.extract_lane(x, 0);
}

// @inline
export function second(x: v128): f64 {
  return f64x2.extract_lane(x, 1);
}

// @inline
export function swap(x: v128): v128 {
  return v128.shuffle<f64>(x, x, 1, 0);
}

// @inline
export function firsts(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

// @inline
export function seconds(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

// @inline
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

// @inline
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** V8 loads the mask of `f64x2.abs` at every use, but keeps this one in a register. */
// @inline
export function magnitude(x: v128): v128 {
  return v128.and(x, i64x2.splat(i64.MAX_VALUE));
}

/** Likewise for `f64x2.neg`. */
// @inline
export function negated(x: v128): v128 {
  return v128.xor(x, i64x2.splat(i64.MIN_VALUE));
}

/** A NaN in a is kept, and one in b is ignored. */
// @inline
export function greater(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

/** A NaN in a is kept, and one in b is ignored. */
// @inline
export function lesser(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

// @inline
export function isZero(x: v128): v128 {
  return f64x2.eq(x, splat(0));
}

// @inline
export function isNegative(x: v128): v128 {
  return f64x2.lt(x, splat(0));
}

// @inline
export function isPositive(x: v128): v128 {
  return f64x2.lt(splat(0), x);
}

/** The lanes that are NaN. */
// @inline
export function isMissing(x: v128): v128 {
  return f64x2.ne(x, x);
}

// @inline
export function isInteger(x: v128): v128 {
  return f64x2.eq(f64x2.floor(x), x);
}

// @inline
export function isModerate(x: v128): v128 {
  return v128.and(f64x2.gt(magnitude(x), splat(TINY)), f64x2.lt(magnitude(x), splat(HUGE)));
}

// @inline
export function all(mask: v128): bool {
  return i64x2.bitmask(mask) === 3;
}

// @inline
export function some(mask: v128): bool {
  return i64x2.bitmask(mask) !== 0;
}

// @inline
export function choose(mask: v128, whenSet: v128, whenClear: v128): v128 {
  return v128.bitselect(whenSet, whenClear, mask);
}

/** x, with NaN in the lanes of the mask. */
// @inline
export function unless(mask: v128, x: v128): v128 {
  return v128.or(x, mask);
}

/** x, with NaN outside the lanes of the mask. */
// @inline
export function onlyIf(mask: v128, x: v128): v128 {
  return v128.or(x, v128.not(mask));
}

/** x, negated where `signs` has its sign bit set. */
// @inline
export function flipSign(x: v128, signs: v128): v128 {
  return v128.xor(x, v128.and(signs, splat(-0.0)));
}

/** The first 26 bits of x. The product of two such numbers is exact. */
// @inline
export function leadingHalf(x: v128): v128 {
  return v128.and(x, i64x2.splat(-1 << 27));
}

/** a·b − product exactly, for a moderate rounded product (Dekker). It is NaN if a factor is too large to split. */
// @inline
export function productError(a: v128, b: v128, product: v128): v128 {
  const aScaled = mul(a, splat(134217729));
  const bScaled = mul(b, splat(134217729));
  const aHigh = sub(aScaled, sub(aScaled, a));
  const bHigh = sub(bScaled, sub(bScaled, b));
  const aLow = sub(a, aHigh);
  const bLow = sub(b, bHigh);
  const leading = add(sub(mul(aHigh, bHigh), product), mul(aHigh, bLow));
  return add(add(leading, mul(aLow, bHigh)), mul(aLow, bLow));
}

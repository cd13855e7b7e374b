// The quick product of an interval with a constant c that has one sign and lies between 10⁻¹⁰⁰ and 10¹⁰⁰ in size.
//
// The rounding is folded into the constant. Let k be the double above the greatest |c|, and l the one below the least.
// Then k ≥ |c|/(1 − u) and l ≤ |c|·(1 − u), which outweighs the rounding of a product that does not underflow: the
// greater of the rounded k·x and l·x is at least |c|·x. As k and l are within 2u of |c|, it is at most two doubles
// above the tightest bound. If c is one whole number, underflow does no harm either. |c|·x is then itself a double, and
// rounding does not cross a double.

import { firsts, greater, magnitude, mul, seconds } from "../vector";
import { holdsInteger, isThin, sizes } from "./pair";

// @inline
export function greaterFactor(c: v128): v128 {
  return i64x2.add(seconds(sizes(c), sizes(c)), i64x2.splat(1));
}

// @inline
export function lesserFactor(c: v128): v128 {
  return i64x2.sub(magnitude(firsts(sizes(c), sizes(c))), i64x2.splat(1));
}

// @inline
export function isWhole(c: v128): bool {
  return isThin(c) && holdsInteger(c);
}

/** An upper bound on |c|·x in each lane, unless the product underflows or overflows. */
// @inline
export function multipleAbove(x: v128, k: v128, l: v128): v128 {
  return greater(mul(x, k), mul(x, l));
}

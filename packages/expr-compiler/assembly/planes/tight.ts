// The tightest products and quotients of intervals that are clear of 0, from their sizes.

import {
  add,
  div,
  greater,
  isPositive,
  leadingHalf,
  lesser,
  mul,
  negated,
  onlyIf,
  splat,
  sub,
} from "../vector";
import { put } from "./layout";

/** Between 1 over this and this, no product, quotient or error term underflows or overflows. */
const LARGE: f64 = 1e130;

/**
 * The sign of p·q − near: a mask of the lanes where it is positive or, with `isBelow`, negative.
 * `near` is a double within 2u of the product.
 *
 * Scale p and q into [1, 2). p is cut to a head of 26 bits and a rest of 27, below 2⁻²⁵. q is rounded to a head of
 * 26 bits and a rest of 26, at most 2⁻²⁶. So the four partial products are exact, and the first is within a factor 2 of
 * `near`, so their difference is exact too. The next two sums are multiples of 2⁻⁷⁷. They equal p·q − near less
 * p·qRest, and less pRest·qRest, so both are below 2⁻²⁴ and have at most 53 bits. The comparison is then exact.
 */
// @inline
function differs(p: v128, q: v128, near: v128, isBelow: bool): v128 {
  const pHead = leadingHalf(p);
  const qHead = leadingHalf(i64x2.add(q, i64x2.splat(1 << 26)));
  const pRest = sub(p, pHead);
  const qRest = sub(q, qHead);
  const lacking = sub(sub(sub(near, mul(pHead, qHead)), mul(pRest, qHead)), mul(pHead, qRest));
  return isBelow ? f64x2.lt(mul(pRest, qRest), lacking) : f64x2.lt(lacking, mul(pRest, qRest));
}

// A mask is −1 as an integer, and the bits of positive doubles count upward.

// @inline
function roundedProduct(x: v128, y: v128, isDown: bool): v128 {
  const product = mul(x, y);
  const steps = differs(x, y, product, isDown);
  return isDown ? i64x2.add(product, steps) : i64x2.sub(product, steps);
}

// @inline
function roundedQuotient(x: v128, y: v128, isDown: bool): v128 {
  const quotient = div(x, y);
  const steps = differs(quotient, y, x, !isDown);
  return isDown ? i64x2.add(quotient, steps) : i64x2.sub(quotient, steps);
}

/** x·y or x/y for the couples x = (a, b) and y = (c, d), as a rule of rules.ts. */
// @inline
export function putTightly(to: usize, a: v128, b: v128, c: v128, d: v128, isQuotient: bool): v128 {
  const xNear = negated(lesser(b, a));
  const yNear = negated(lesser(d, c));
  const xFar = greater(a, b);
  const yFar = greater(c, d);
  const hold = v128.and(
    f64x2.gt(lesser(xNear, yNear), splat(1 / LARGE)),
    f64x2.lt(add(add(xNear, yNear), add(xFar, yFar)), splat(LARGE)),
  );
  const down = negated(isQuotient ? roundedQuotient(xNear, yFar, true) : roundedProduct(xNear, yNear, true));
  const up = isQuotient ? roundedQuotient(xFar, yNear, false) : roundedProduct(xFar, yFar, false);
  // Factors of opposite signs exchange the two vectors.
  const exchange = v128.and(v128.xor(isPositive(a), isPositive(c)), v128.xor(down, up));
  return put(to, v128.xor(down, exchange), onlyIf(hold, v128.xor(up, exchange)));
}

// The tightest enclosures of powers, roots and the hypotenuse.

import { requireInteger } from "../arguments/checks.ts";
import { asOperand, bounds, EMPTY, type Interval, type IntervalLike } from "../core/interval.ts";
import { InvalidArgumentError } from "../errors.ts";
import { decreasing, decreasingAroundPole, greatestSize, increasing, leastSize } from "./monotonic.ts";
import { hypotAt, powAt, pownAt, rootnAt } from "./point/powers.ts";

/**
 * xⁿ for an integer n and a base of either sign. x⁰ is 1, even at zero; for n < 0, zero is left out.
 *
 * @throws {InvalidArgumentError} unless n is a safe integer.
 */
export function pown(x: IntervalLike, n: number): Interval {
  const { lo, hi } = asOperand(x);
  requireInteger("the exponent of pown", n, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  if (n & 1) return n > 0 ? increasing(pownAt, lo, hi, n) : decreasingAroundPole(pownAt, lo, hi, n);
  const near = leastSize(lo, hi);
  const far = greatestSize(lo, hi);
  return n >= 0 ? increasing(pownAt, near, far, n) : decreasingAroundPole(pownAt, near, far, n);
}

/**
 * The real nth root x^(1/n). For an even n, negative members of x are left out; for n < 0, zero is.
 *
 * @throws {InvalidArgumentError} unless n is a safe integer other than 0.
 */
export function rootn(x: IntervalLike, n: number): Interval {
  const { lo, hi } = asOperand(x);
  requireInteger("the degree of rootn", n, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  if (n === 0) throw new InvalidArgumentError("the degree of rootn must be an integer other than 0, got 0");
  const from = n & 1 ? lo : Math.max(lo, 0);
  return n > 0 ? increasing(rootnAt, from, hi, n) : decreasingAroundPole(rootnAt, from, hi, n);
}

/** The real cube root. */
export function cbrt(x: IntervalLike): Interval {
  return rootn(x, 3);
}

/** xʸ over the pairs with x > 0, or with x = 0 and y > 0. For a negative base, use `pown` or `rootn`. */
export function pow(x: IntervalLike, y: IntervalLike): Interval {
  const { lo, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (b < 0 || c > d) return EMPTY;
  if (b === 0) return d > 0 ? bounds(0, 0) : EMPTY;
  const a = Math.max(lo, 0);
  if (c === d) return c >= 0 ? increasing(powAt, a, b, c) : decreasing(powAt, a, b, c);
  // xʸ grows with the product y·ln x, so the corners are those of a multiplication.
  if (a >= 1) return bounds(powAt(c >= 0 ? a : b, c).lo, powAt(d >= 0 ? b : a, d).hi);
  if (b <= 1) return bounds(powAt(d >= 0 ? a : b, d).lo, powAt(c >= 0 ? b : a, c).hi);
  if (c >= 0) return bounds(powAt(a, d).lo, powAt(b, d).hi);
  if (d <= 0) return bounds(powAt(b, c).lo, powAt(a, c).hi);
  return bounds(Math.min(powAt(a, d).lo, powAt(b, c).lo), Math.max(powAt(a, c).hi, powAt(b, d).hi));
}

/** √(x² + y²), with no overflow or underflow on the way. */
export function hypot(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (a > b || c > d) return EMPTY;
  return bounds(
    hypotAt(leastSize(a, b), leastSize(c, d)).lo,
    hypotAt(greatestSize(a, b), greatestSize(c, d)).hi,
  );
}

// The tightest enclosures of + − × ÷, squares and square roots.

import { NEIGHBOUR_STEP } from "../float/bits.ts";
import {
  addDown,
  addUp,
  divDown,
  divUp,
  fmaUp,
  mulDown,
  mulUp,
  sqrtDown,
  sqrtUp,
} from "../float/directed.ts";
import { productError } from "../float/error-free.ts";
import { asOperand, bounds, EMPTY, ENTIRE, type Interval, type IntervalLike } from "./interval.ts";

/** +x. */
export function pos(x: IntervalLike): Interval {
  return asOperand(x);
}

/** −x. */
export function neg(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return bounds(-hi, -lo);
}

/** x + y. */
export function add(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return a > b || c > d ? EMPTY : bounds(addDown(a, c), addUp(b, d));
}

/** x − y. */
export function sub(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return a > b || c > d ? EMPTY : bounds(addDown(a, -d), addUp(b, -c));
}

/** x·y. Zero times an unbounded interval is zero, since infinity is no member. */
export function mul(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (!isOrdinary(a, b) || !isOrdinary(c, d)) return cornerProducts(a, b, c, d, 0, 0);
  // The signs pick the corners. They are unpredictable, so pick by multiplying with 0 and 1.
  const xPositive = +(a > 0);
  const yPositive = +(c > 0);
  const xLeast = a * yPositive + b * (1 - yPositive);
  const yLeast = c * xPositive + d * (1 - xPositive);
  const xGreatest = b * yPositive + a * (1 - yPositive);
  const yGreatest = d * xPositive + c * (1 - xPositive);
  const lo = xLeast * yLeast;
  const hi = xGreatest * yGreatest;
  return outward(lo, productError(xLeast, yLeast, lo), hi, productError(xGreatest, yGreatest, hi));
}

/** Not empty, of one sign, and between 1e-100 and 1e100 in size, so that no error term underflows or overflows. */
function isOrdinary(lo: number, hi: number): boolean {
  return (
    lo * hi > 0 &&
    Math.abs(lo) < 1e100 &&
    Math.abs(hi) < 1e100 &&
    Math.abs(lo) > 1e-100 &&
    Math.abs(hi) > 1e-100
  );
}

/** Moves each rounded bound to its neighbour if its error, the exact value minus the bound, points outward. */
function outward(lo: number, loError: number, hi: number, hiError: number): Interval {
  return bounds(
    lo - +(loError < 0) * NEIGHBOUR_STEP * Math.abs(lo),
    hi + +(hiError > 0) * NEIGHBOUR_STEP * Math.abs(hi),
  );
}

/** x·y + z with one rounding for each bound. */
export function fma(x: IntervalLike, y: IntervalLike, z: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  const { lo, hi } = asOperand(z);
  return lo > hi ? EMPTY : cornerProducts(a, b, c, d, lo, hi);
}

/** [a, b]·[c, d] + [lo, hi]. The signs say at which corners the product is least and greatest. */
function cornerProducts(a: number, b: number, c: number, d: number, lo: number, hi: number): Interval {
  if (a > b || c > d) return EMPTY;
  if (a >= 0) return bounds(-cornerUp(c >= 0 ? a : b, -c, -lo), cornerUp(d >= 0 ? b : a, d, hi));
  if (b <= 0) return bounds(-cornerUp(d >= 0 ? a : b, -d, -lo), cornerUp(c >= 0 ? b : a, c, hi));
  if (c >= 0) return bounds(-cornerUp(a, -d, -lo), cornerUp(b, d, hi));
  if (d <= 0) return bounds(-cornerUp(b, -c, -lo), cornerUp(a, c, hi));
  return bounds(
    -Math.max(cornerUp(a, -d, -lo), cornerUp(b, -c, -lo)),
    Math.max(cornerUp(a, c, hi), cornerUp(b, d, hi)),
  );
}

/** p·q + addend rounded up, with 0·∞ = 0. */
function cornerUp(p: number, q: number, addend: number): number {
  if (p === 0 || q === 0) return addend;
  return addend === 0 ? mulUp(p, q) : fmaUp(p, q, addend);
}

/** x / y over the members of y other than zero. `mulRevToPair` gives the two pieces when y holds zero. */
export function div(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (!isOrdinary(a, b) || !isOrdinary(c, d)) return cornerQuotients(a, b, c, d);
  // As in `mul`, with the divisor made positive. `divUp` says why the remainders are exact.
  const xPositive = +(a > 0);
  const yPositive = +(c > 0);
  const xLeast = a * yPositive - b * (1 - yPositive);
  const yLeast = Math.abs(d * xPositive + c * (1 - xPositive));
  const xGreatest = b * yPositive - a * (1 - yPositive);
  const yGreatest = Math.abs(c * xPositive + d * (1 - xPositive));
  const lo = xLeast / yLeast;
  const hi = xGreatest / yGreatest;
  const loProduct = lo * yLeast;
  const hiProduct = hi * yGreatest;
  return outward(
    lo,
    xLeast - loProduct - productError(lo, yLeast, loProduct),
    hi,
    xGreatest - hiProduct - productError(hi, yGreatest, hiProduct),
  );
}

function cornerQuotients(a: number, b: number, c: number, d: number): Interval {
  if (a > b || c > d || (c === 0 && d === 0)) return EMPTY;
  if (a === 0 && b === 0) return bounds(0, 0);
  if (c < 0) return d > 0 ? ENTIRE : cornerQuotients(-b, -a, 0 - d, -c);
  // The divisor is positive, or starts at +0, which sends the quotient to the right infinity.
  return bounds(divDown(a, a >= 0 ? d : c), divUp(b, b <= 0 ? d : c));
}

/** 1 / x. */
export function recip(x: IntervalLike): Interval {
  return div(1, x);
}

/** x², which is narrower than x·x when x holds zero. */
export function sqr(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (lo > hi) return EMPTY;
  const near = Math.max(lo, -hi, 0);
  const far = Math.max(-lo, hi);
  return bounds(mulDown(near, near), mulUp(far, far));
}

/** √x over the members of x that are not negative. */
export function sqrt(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return hi < 0 ? EMPTY : bounds(sqrtDown(Math.max(lo, 0)), sqrtUp(hi));
}

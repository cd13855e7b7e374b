// The tightest enclosures of + − × ÷, squares and square roots, with bounds of `precision` bits.

import { type Direction, roundedRatio, roundedSqrt, roundedSum, ZERO } from "../bigfloat/rounded.ts";
import { mulDyadic } from "../float/dyadic.ts";
import {
  type Bound,
  boundSign,
  type Extent,
  greater,
  lesser,
  negateBound,
  requirePrecision,
} from "./bound.ts";
import {
  asOperand,
  between,
  EMPTY,
  ENTIRE,
  enclose,
  type PreciseInterval,
  type PreciseLike,
} from "./interval.ts";
import { abs } from "./piecewise.ts";

/** +x, exactly. */
export function pos(x: PreciseLike): PreciseInterval {
  return asOperand(x);
}

/** −x, exactly. */
export function neg(x: PreciseLike): PreciseInterval {
  const { lo, hi } = asOperand(x);
  return between(negateBound(hi), negateBound(lo));
}

/** The sum of two extents that are not empty, so that infinities on one side agree. */
function sumOf(x: Extent, y: Extent, precision: number): PreciseInterval {
  const sum = (a: Bound, b: Bound, direction: Direction): Bound => {
    if (typeof a === "number") return a;
    return typeof b === "number" ? b : roundedSum(a, b, precision, direction);
  };
  return enclose({ lo: sum(x.lo, y.lo, "down"), hi: sum(x.hi, y.hi, "up") }, precision);
}

/** x + y. */
export function add(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  const [left, right] = [asOperand(x), asOperand(y)];
  return left === EMPTY || right === EMPTY ? EMPTY : sumOf(left, right, precision);
}

/** x − y. */
export function sub(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  return add(x, neg(y), precision);
}

/** a·b exactly, with 0·∞ = 0. */
function times(a: Bound, b: Bound): Bound {
  if (typeof a !== "number" && typeof b !== "number") return mulDyadic(a, b);
  const sign = boundSign(a) * boundSign(b);
  return sign === 0 ? ZERO : sign * Infinity;
}

/** The exact product of two extents that are not empty. */
function productOf(x: Extent, { lo, hi }: Extent): Extent {
  const [startsBelow, endsBelow] = [boundSign(x.lo) < 0, boundSign(x.hi) < 0];
  if (boundSign(lo) >= 0)
    return { lo: times(x.lo, startsBelow ? hi : lo), hi: times(x.hi, endsBelow ? lo : hi) };
  if (boundSign(hi) <= 0)
    return { lo: times(x.hi, endsBelow ? hi : lo), hi: times(x.lo, startsBelow ? lo : hi) };
  return { lo: lesser(times(x.lo, hi), times(x.hi, lo)), hi: greater(times(x.lo, lo), times(x.hi, hi)) };
}

/** x·y + z with one rounding for each bound. */
export function fma(x: PreciseLike, y: PreciseLike, z: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  const operands = [x, y, z].map(asOperand);
  return operands.includes(EMPTY)
    ? EMPTY
    : sumOf(productOf(operands[0], operands[1]), operands[2], precision);
}

/** x·y. Zero times an unbounded interval is zero, since infinity is no member. */
export function mul(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  const [left, right] = [asOperand(x), asOperand(y)];
  return left === EMPTY || right === EMPTY ? EMPTY : enclose(productOf(left, right), precision);
}

/** x / y over the members of y other than zero. */
export function div(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  const [dividend, divisor] = [asOperand(x), asOperand(y)];
  const [a, b, c, d] = [dividend.lo, dividend.hi, divisor.lo, divisor.hi].map(boundSign);
  if (dividend === EMPTY || divisor === EMPTY || (c === 0 && d === 0)) return EMPTY;
  if (a === 0 && b === 0) return dividend;
  if (c < 0) return d > 0 ? ENTIRE : div(neg(dividend), neg(divisor), precision);
  // The divisor is positive or starts at zero, and no corner used is 0/0 or ∞/∞.
  const quotient = (p: Bound, q: Bound, direction: Direction): Bound => {
    if (typeof p === "number") return p;
    if (typeof q === "number") return ZERO;
    return q.mantissa === 0n ? boundSign(p) * Infinity : roundedRatio(p, q, precision, direction);
  };
  const lo = quotient(dividend.lo, a >= 0 ? divisor.hi : divisor.lo, "down");
  return enclose({ lo, hi: quotient(dividend.hi, b <= 0 ? divisor.hi : divisor.lo, "up") }, precision);
}

/** 1 / x. */
export function recip(x: PreciseLike, precision: number): PreciseInterval {
  return div(1, x, precision);
}

/** x², which is narrower than x·x when x holds zero. */
export function sqr(x: PreciseLike, precision: number): PreciseInterval {
  const size = abs(x);
  return mul(size, size, precision);
}

/** √x over the members of x that are not negative. */
export function sqrt(x: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  const { lo, hi } = asOperand(x);
  const root = (a: Bound, direction: Direction): Bound =>
    typeof a === "number" ? a : roundedSqrt(a, precision, direction);
  return boundSign(hi) < 0 ? EMPTY : between(root(greater(lo, ZERO), "down"), root(hi, "up"));
}

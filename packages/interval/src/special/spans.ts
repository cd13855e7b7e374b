// Intervals of either kind of bound, so that the range of each function is worked out once for every precision.

import { compare as compareDyadic, inUnits, sizeOf } from "../bigfloat/rounded.ts";
import { type Rounding, roundDyadic, toDyadic } from "../float/dyadic.ts";
import { compareBounds, negateBound } from "../precise/bound.ts";
import type { Exact } from "./balls/ball.ts";

/** An interval of doubles or a precise one. It is empty if lo > hi, and a limit at infinity has both infinite. */
export interface Span {
  readonly lo: Exact;
  readonly hi: Exact;
}

/** The bits in each bound of a result, `DOUBLES` or `NEAREST`. */
export type Precision = number;

/** Arguments and results are doubles. */
export const DOUBLES = 0;

/** The same, but a result is one double near the value, and no bound. An argument may be infinite. */
export const NEAREST = -1;

/** Bounds on a function over the part of a box that lies in its domain. No side of the box is empty. */
export type SpecialRange = (precision: Precision, a: Span, b: Span, c: Span) => Span;

export const NOTHING: Span = { lo: Infinity, hi: -Infinity };

export const EVERYTHING: Span = { lo: -Infinity, hi: Infinity };

export function exactly(x: Exact): Span {
  return { lo: x, hi: x };
}

/** The sign of a − b. */
export function compare(a: Exact, b: Exact): number {
  if (typeof a === "number" && typeof b === "number") return a < b ? -1 : +(a > b);
  const [x, y] = [a, b].map((z) => (typeof z === "number" && Number.isFinite(z) ? toDyadic(z) : z));
  return compareBounds(x, y);
}

export function isNothing({ lo, hi }: Span): boolean {
  return compare(lo, hi) > 0;
}

export function isPoint({ lo, hi }: Span): boolean {
  return compare(lo, hi) === 0;
}

export function toDouble(x: Exact, rounding: Rounding = "nearest"): number {
  return typeof x === "number" ? x : roundDyadic(x, rounding);
}

/** ⌊x⌋, where that is below 2⁵³ in size. Beyond, it is a double at or below x. */
export function floorOf(x: Exact): number {
  return Math.floor(toDouble(x, "down"));
}

export function isInteger(x: Exact): boolean {
  if (typeof x === "number") return Number.isInteger(x);
  if (x.exponent >= 0 || x.mantissa === 0n) return true;
  return sizeOf(x) > 0 && compareDyadic(x, { mantissa: inUnits(x, 0, "down"), exponent: 0 }) === 0;
}

/** 1 or −1 if all members have that sign, and otherwise 0. */
export function signOver({ lo, hi }: Span): number {
  return compare(lo, 0) > 0 ? 1 : compare(hi, 0) < 0 ? -1 : 0;
}

export function negated({ lo, hi }: Span): Span {
  return { lo: negateBound(hi), hi: negateBound(lo) };
}

export function hull(x: Span, y: Span): Span {
  return { lo: compare(x.lo, y.lo) <= 0 ? x.lo : y.lo, hi: compare(x.hi, y.hi) >= 0 ? x.hi : y.hi };
}

/** The part of x from lo to hi. */
export function cut(x: Span, lo: Exact, hi: Exact): Span {
  const part = { lo: compare(x.lo, lo) >= 0 ? x.lo : lo, hi: compare(x.hi, hi) <= 0 ? x.hi : hi };
  return isNothing(part) ? NOTHING : part;
}

/** The range over x of a function that is monotonic there, from its values or limits at the ends. */
export function atEnds(x: Span, at: (end: Exact) => Span): Span {
  const order = compare(x.lo, x.hi);
  return order > 0 ? NOTHING : order === 0 ? at(x.lo) : hull(at(x.lo), at(x.hi));
}

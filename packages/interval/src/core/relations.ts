// IEEE 1788's tests and comparisons. Storing the empty set as [∞, −∞] makes most of its special cases fall out.

import { requireNumber } from "../arguments/checks.ts";
import { asOperand, type IntervalLike } from "./interval.ts";

/** Whether x has no members. */
export function isEmpty(x: IntervalLike): boolean {
  const { lo, hi } = asOperand(x);
  return lo > hi;
}

/** Whether x is the whole real line. */
export function isEntire(x: IntervalLike): boolean {
  const { lo, hi } = asOperand(x);
  return lo === -Infinity && hi === Infinity;
}

/** Whether x has exactly one member. */
export function isSingleton(x: IntervalLike): boolean {
  const { lo, hi } = asOperand(x);
  return lo === hi;
}

/** Whether x is bounded and not empty. */
export function isCommonInterval(x: IntervalLike): boolean {
  const { lo, hi } = asOperand(x);
  return Number.isFinite(lo) && Number.isFinite(hi);
}

/** Whether `member` is a real number in x. */
export function isMember(member: number, x: IntervalLike): boolean {
  requireNumber(member);
  const { lo, hi } = asOperand(x);
  return Number.isFinite(member) && lo <= member && member <= hi;
}

/** Whether x and y are the same set. */
export function equal(x: IntervalLike, y: IntervalLike): boolean {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return a === c && b === d;
}

/** Whether every member of x is in y. */
export function subset(x: IntervalLike, y: IntervalLike): boolean {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return c <= a && b <= d;
}

/** The strict order of bounds: two equal infinities count as ordered, since neither is attained. */
function isBefore(a: number, b: number): boolean {
  return a < b || (a === b && !Number.isFinite(a));
}

/** Whether every member of x is in the interior of y. */
export function interior(x: IntervalLike, y: IntervalLike): boolean {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return isBefore(c, a) && isBefore(b, d);
}

/** Whether x and y share no member. */
export function disjoint(x: IntervalLike, y: IntervalLike): boolean {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return Math.max(a, c) > Math.min(b, d);
}

/** Whether each bound of x is at most the same bound of y. For "every x ≤ every y", see `precedes`. */
export function less(x: IntervalLike, y: IntervalLike): boolean {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return a <= c && b <= d;
}

/** Whether each bound of x is below the same bound of y. */
export function strictLess(x: IntervalLike, y: IntervalLike): boolean {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  return isBefore(a, c) && isBefore(b, d);
}

/** Whether every member of x is at most every member of y. */
export function precedes(x: IntervalLike, y: IntervalLike): boolean {
  return asOperand(x).hi <= asOperand(y).lo;
}

/** Whether every member of x is below every member of y. */
export function strictPrecedes(x: IntervalLike, y: IntervalLike): boolean {
  return isBefore(asOperand(x).hi, asOperand(y).lo);
}

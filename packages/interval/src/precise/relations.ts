// IEEE 1788's tests and comparisons, all exact.

import { overlap as doubleOverlap, type Overlap } from "../core/overlap.ts";
import { type Bound, compareBounds } from "./bound.ts";
import { asOperand, EMPTY, type PreciseLike } from "./interval.ts";
import { type PreciseNumber, toBound } from "./number.ts";

function isAtMost(a: Bound, b: Bound): boolean {
  return compareBounds(a, b) <= 0;
}

/** Two equal infinities count as ordered, since neither is attained. */
function isBefore(a: Bound, b: Bound): boolean {
  return compareBounds(a, b) < 0 || (a === b && typeof a === "number");
}

/** Whether x has no members. */
export function isEmpty(x: PreciseLike): boolean {
  return asOperand(x) === EMPTY;
}

/** Whether x is the whole real line. */
export function isEntire(x: PreciseLike): boolean {
  const { lo, hi } = asOperand(x);
  return lo === -Infinity && hi === Infinity;
}

/** Whether x has exactly one member. */
export function isSingleton(x: PreciseLike): boolean {
  const { lo, hi } = asOperand(x);
  return lo === hi;
}

/** Whether x is bounded and not empty. */
export function isCommonInterval(x: PreciseLike): boolean {
  const { lo, hi } = asOperand(x);
  return typeof lo !== "number" && typeof hi !== "number";
}

/** Whether `member` is a real number in x. */
export function isMember(member: PreciseNumber | bigint, x: PreciseLike): boolean {
  const [value, { lo, hi }] = [toBound(member), asOperand(x)];
  return typeof value !== "number" && isAtMost(lo, value) && isAtMost(value, hi);
}

/** Whether every member of x is in y. */
export function subset(x: PreciseLike, y: PreciseLike): boolean {
  const [inner, outer] = [asOperand(x), asOperand(y)];
  return isAtMost(outer.lo, inner.lo) && isAtMost(inner.hi, outer.hi);
}

/** Whether x and y are the same set. */
export function equal(x: PreciseLike, y: PreciseLike): boolean {
  return subset(x, y) && subset(y, x);
}

/** Whether every member of x is in the interior of y. */
export function interior(x: PreciseLike, y: PreciseLike): boolean {
  const [inner, outer] = [asOperand(x), asOperand(y)];
  return isBefore(outer.lo, inner.lo) && isBefore(inner.hi, outer.hi);
}

/** Whether each bound of x is at most the same bound of y. For "every x ≤ every y", see `precedes`. */
export function less(x: PreciseLike, y: PreciseLike): boolean {
  const [left, right] = [asOperand(x), asOperand(y)];
  return isAtMost(left.lo, right.lo) && isAtMost(left.hi, right.hi);
}

/** Whether each bound of x is below the same bound of y. */
export function strictLess(x: PreciseLike, y: PreciseLike): boolean {
  const [left, right] = [asOperand(x), asOperand(y)];
  return isBefore(left.lo, right.lo) && isBefore(left.hi, right.hi);
}

/** Whether every member of x is at most every member of y. */
export function precedes(x: PreciseLike, y: PreciseLike): boolean {
  return isAtMost(asOperand(x).hi, asOperand(y).lo);
}

/** Whether every member of x is below every member of y. */
export function strictPrecedes(x: PreciseLike, y: PreciseLike): boolean {
  return isBefore(asOperand(x).hi, asOperand(y).lo);
}

/** Whether x and y share no member. */
export function disjoint(x: PreciseLike, y: PreciseLike): boolean {
  return strictPrecedes(x, y) || strictPrecedes(y, x);
}

/** Which of IEEE 1788's sixteen states describes how x lies against y. */
export function overlap(x: PreciseLike, y: PreciseLike): Overlap {
  const [left, right] = [asOperand(x), asOperand(y)];
  const all = [left.lo, left.hi, right.lo, right.hi];
  // Only the order of the bounds matters, so their ranks can stand in for them.
  const [a, b, c, d] = all.map((bound) =>
    typeof bound === "number" ? bound : all.filter((other) => compareBounds(other, bound) < 0).length,
  );
  return doubleOverlap({ lo: a, hi: b }, { lo: c, hi: d });
}

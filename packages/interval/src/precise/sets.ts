// Set operations, all exact.

import { greater, lesser } from "./bound.ts";
import { asOperand, between, EMPTY, ENTIRE, type PreciseInterval, type PreciseLike } from "./interval.ts";
import { isSingleton } from "./relations.ts";

/** The members that x and y share. */
export function intersection(x: PreciseLike, y: PreciseLike): PreciseInterval {
  const [left, right] = [asOperand(x), asOperand(y)];
  return between(greater(left.lo, right.lo), lesser(left.hi, right.hi));
}

/** The least interval that contains x and y. */
export function convexHull(x: PreciseLike, y: PreciseLike): PreciseInterval {
  const [left, right] = [asOperand(x), asOperand(y)];
  return between(lesser(left.lo, right.lo), greater(left.hi, right.hi));
}

/** The closure of x without y, as at most two disjoint intervals in ascending order. */
export function difference(x: PreciseLike, y: PreciseLike): PreciseInterval[] {
  const whole = asOperand(x);
  const removed = intersection(whole, y);
  if (whole === EMPTY) return [];
  if (removed === EMPTY || (isSingleton(removed) && !isSingleton(whole))) return [whole];
  const sides = [between(whole.lo, removed.lo), between(removed.hi, whole.hi)];
  return sides.filter((side) => side !== EMPTY && !isSingleton(side));
}

/** The closure of the reals outside x, as at most two intervals in ascending order. */
export function complement(x: PreciseLike): PreciseInterval[] {
  return difference(ENTIRE, x);
}

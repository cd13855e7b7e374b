// Functions that are exact at any precision: absolute value, extrema, signs and integer parts.

import { absolute, dyadic, inUnits, signOf, ZERO } from "../bigfloat/rounded.ts";
import type { Dyadic } from "../float/dyadic.ts";
import { type Bound, boundSign, greater, lesser, negateBound, roundToUnits } from "./bound.ts";
import { asOperand, between, EMPTY, type PreciseInterval, type PreciseLike } from "./interval.ts";
import { convexHull } from "./sets.ts";

/** |x|. */
export function abs(x: PreciseLike): PreciseInterval {
  const { lo, hi } = asOperand(x);
  return between(greater(greater(lo, negateBound(hi)), ZERO), greater(negateBound(lo), hi));
}

/** An empty operand leaves one bound at the wrong infinity, which makes the result empty. */
function boundByBound(
  choose: (a: Bound, b: Bound) => Bound,
  x: PreciseLike,
  y: PreciseLike,
): PreciseInterval {
  const [left, right] = [asOperand(x), asOperand(y)];
  return between(choose(left.lo, right.lo), choose(left.hi, right.hi));
}

/** The lesser of a member of x and a member of y. */
export function min(x: PreciseLike, y: PreciseLike): PreciseInterval {
  return boundByBound(lesser, x, y);
}

/** The greater of a member of x and a member of y. */
export function max(x: PreciseLike, y: PreciseLike): PreciseInterval {
  return boundByBound(greater, x, y);
}

/** −1, 0 or 1. */
export function sign(x: PreciseLike): PreciseInterval {
  const { lo, hi } = asOperand(x);
  return between(dyadic(BigInt(boundSign(lo))), dyadic(BigInt(boundSign(hi))));
}

/** Rounds both bounds. One that is an integer already, however huge, is never written out. */
function toIntegers(x: PreciseLike, rule: (fraction: Dyadic) => bigint): PreciseInterval {
  const { lo, hi } = asOperand(x);
  const rounded = (a: Bound): Bound => (typeof a === "number" || a.exponent >= 0 ? a : dyadic(rule(a)));
  return between(rounded(lo), rounded(hi));
}

/** Rounds to integers toward −∞. */
export function floor(x: PreciseLike): PreciseInterval {
  return toIntegers(x, (a) => inUnits(a, 0, "down"));
}

/** Rounds to integers toward +∞. */
export function ceil(x: PreciseLike): PreciseInterval {
  return toIntegers(x, (a) => inUnits(a, 0, "up"));
}

/** Rounds to integers toward zero. */
export function trunc(x: PreciseLike): PreciseInterval {
  return toIntegers(x, (a) => inUnits(a, 0, signOf(a) < 0 ? "up" : "down"));
}

/** Rounds to the nearest integers, halves away from zero. */
export function roundTiesToAway(x: PreciseLike): PreciseInterval {
  return toIntegers(x, (a) => BigInt(signOf(a)) * ((inUnits(absolute(a), -1, "down") + 1n) >> 1n));
}

/** Rounds to the nearest integers, halves to the even one. */
export function roundTiesToEven(x: PreciseLike): PreciseInterval {
  return toIntegers(x, (a) => roundToUnits(a, 0, "nearest"));
}

/** The hull of the integers in x; empty if it holds none. */
export function integer(x: PreciseLike): PreciseInterval {
  return between(ceil(x).lo, floor(x).hi);
}

/** `whenNotPositive` where x ≤ 0 and `whenPositive` where x > 0. A branch that x does not reach is ignored. */
export function chi(
  x: PreciseLike,
  whenNotPositive: PreciseLike,
  whenPositive: PreciseLike,
): PreciseInterval {
  const { lo, hi } = asOperand(x);
  return convexHull(boundSign(lo) <= 0 ? whenNotPositive : EMPTY, boundSign(hi) > 0 ? whenPositive : EMPTY);
}

// Undoing an addition or a subtraction of intervals.

import { negate, roundedSum, signOf, sizeOf } from "../bigfloat/rounded.ts";
import { addDyadic, type Dyadic } from "../float/dyadic.ts";
import { neg } from "./arithmetic.ts";
import { requirePrecision } from "./bound.ts";
import { asOperand, EMPTY, ENTIRE, enclose, type PreciseInterval, type PreciseLike } from "./interval.ts";

/**
 * The exact sign of a sum of up to four terms. The largest decides if it is over four times the next, so only
 * terms of like size are ever added, and the cost ignores the exponents.
 */
function signOfSum(terms: readonly Dyadic[]): number {
  const [first, second, ...rest] = terms
    .filter((term) => signOf(term) !== 0)
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  if (first === undefined) return 0;
  if (second === undefined || sizeOf(first) > sizeOf(second) + 2) return signOf(first);
  return signOfSum([addDyadic(first, second), ...rest]);
}

/**
 * The tightest z such that y + z contains x. It is the whole line when no interval added to y makes x:
 * when x is narrower than y, or either is unbounded.
 */
export function cancelMinus(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  requirePrecision(precision);
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (a === Infinity) return c === -Infinity || d === Infinity ? ENTIRE : EMPTY;
  if (typeof a === "number" || typeof b === "number" || typeof c === "number" || typeof d === "number")
    return ENTIRE;
  if (signOfSum([b, negate(a), negate(d), c]) < 0) return ENTIRE;
  const lo = roundedSum(a, negate(c), precision, "down");
  return enclose({ lo, hi: roundedSum(b, negate(d), precision, "up") }, precision);
}

/** The tightest z such that z − y contains x: `cancelMinus(x, −y, precision)`. */
export function cancelPlus(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  return cancelMinus(x, neg(y), precision);
}

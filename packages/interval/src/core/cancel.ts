// Undoing an addition or a subtraction of intervals.

import { subDown, subUp } from "../float/directed.ts";
import { addDyadic, toDyadic } from "../float/dyadic.ts";
import { neg } from "./arithmetic.ts";
import { asOperand, bounds, EMPTY, ENTIRE, type Interval, type IntervalLike } from "./interval.ts";

/** Whether b − a < d − c exactly. Rounding is monotonic, so only a tie needs BigInt. */
function isNarrower(a: number, b: number, c: number, d: number): boolean {
  if (b - a !== d - c) return b - a < d - c;
  return [b, -a, -d, c].map(toDyadic).reduce(addDyadic).mantissa < 0n;
}

/**
 * The tightest z such that y + z contains x. It is the whole line when no interval added to y makes x:
 * when x is narrower than y, or either is unbounded.
 */
export function cancelMinus(x: IntervalLike, y: IntervalLike): Interval {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (a === -Infinity || b === Infinity || c === -Infinity || d === Infinity) return ENTIRE;
  if (a > b) return EMPTY;
  return c > d || isNarrower(a, b, c, d) ? ENTIRE : bounds(subDown(a, c), subUp(b, d));
}

/** The tightest z such that z − y contains x: `cancelMinus(x, −y)`. */
export function cancelPlus(x: IntervalLike, y: IntervalLike): Interval {
  return cancelMinus(x, neg(y));
}

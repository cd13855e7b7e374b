// A formula at a point: the precision rises until the result is narrow.

import { dyadic, negate, roundedSum, sizeOf } from "../bigfloat/rounded.ts";
import { bounds, EMPTY, type Interval } from "../core/interval.ts";
import { nextUp } from "../float/bits.ts";
import { fit, largest, MAX_EXPONENT } from "../precise/bound.ts";
import { type Ball, type Balls, EXHAUSTED, type Exact, type Formula, UNSETTLED } from "./balls/ball.ts";
import { doubleDoubles } from "./balls/double-double.ts";
import { type LongBall, LongBalls, MOST_BITS } from "./balls/long.ts";
import {
  compare,
  DOUBLES,
  EVERYTHING,
  exactly,
  NEAREST,
  type Precision,
  type Span,
  type SpecialRange,
} from "./spans.ts";

/** Enough to survive the cancellation between the largest doubles and the smallest. */
const MOST_SPARE_BITS = 4096;

/** For a positive value that is above every finite bound. */
export function overflow(precision: Precision): Span {
  if (precision === NEAREST) return exactly(Infinity);
  return { lo: precision === DOUBLES ? Number.MAX_VALUE : largest(precision), hi: Infinity };
}

/** Whether the bounds are at most two steps apart. One that is infinite or 0 may be next to a finite one. */
function isNarrow({ lo, hi }: Span, precision: Precision): boolean {
  if (precision <= DOUBLES) return (hi as number) <= nextUp(nextUp(lo as number));
  if (typeof lo === "number") return typeof hi !== "number" && compare(hi, negate(largest(precision))) === 0;
  if (typeof hi === "number") return compare(lo, largest(precision)) === 0;
  // Around a power of two the larger step counts, or a value next to one would be refined to the limit.
  const [least, most] = [Math.min(sizeOf(lo), sizeOf(hi)), Math.max(sizeOf(lo), sizeOf(hi))];
  const allowed = Math.max(Math.min(most, least + 1) - precision, -MAX_EXPONENT) + 1;
  return compare(roundedSum(hi, negate(lo), 8, "up"), dyadic(1n, allowed)) <= 0;
}

function boundsOf(value: Ball, precision: Precision): Span {
  if (precision <= DOUBLES) return { lo: value.below(), hi: value.above() };
  const { lo, hi } = value as LongBall;
  return { lo: fit(lo, precision, "down"), hi: fit(hi, precision, "up") };
}

/**
 * Bounds on a formula at finite arguments, at most two steps apart. If that takes more than twice the precision and
 * 4,096 bits, more than `MOST_BITS`, or more operations than a run may use, they are wider and still true.
 */
export function evaluate(
  precision: Precision,
  formula: Formula,
  a: Exact,
  b: Exact = a,
  c: Exact = a,
  isEnough: (bounds: Span, precision: Precision) => boolean = isNarrow,
): Span {
  let best = precision === NEAREST ? exactly(NaN) : EVERYTHING;
  const limit = Math.min(2 * Math.max(precision, 0) + MOST_SPARE_BITS, MOST_BITS);
  // No bits stand for double-doubles.
  let bits = precision > DOUBLES ? Math.min(precision + (precision >> 6) + 48, limit) : 0;
  for (; ; bits = Math.min(Math.max(2 * bits, 128), limit)) {
    try {
      const m: Balls = bits === 0 ? doubleDoubles() : new LongBalls(bits);
      const x = m.of(a);
      const value = formula(m, x, b === a ? x : m.of(b), c === a ? x : m.of(c));
      best = boundsOf(value, precision);
      const isDone = isEnough(best, precision);
      if (precision === NEAREST) best = exactly(isDone ? value.guess() : NaN);
      if (isDone) return best;
    } catch (reason) {
      if (reason !== UNSETTLED && reason !== EXHAUSTED) throw reason;
      if (reason === EXHAUSTED && bits > 0) return best;
    }
    if (bits === limit) return best;
  }
}

/**
 * The same, but with `isRough` it makes do with what double-doubles give. That suits the end of an interval, where a
 * function changes by more from one double to the next, and it spares a search BigInts next to every zero.
 */
export function evaluateAt(precision: Precision, formula: Formula, a: Exact, isRough: boolean): Span {
  return evaluate(precision, formula, a, a, a, isRough && precision === DOUBLES ? () => true : isNarrow);
}

/** Whether a result has no member. A pole alone gives only an infinite limit. */
export function hasNoValue({ lo, hi }: Span): boolean {
  return lo === Infinity || hi === -Infinity;
}

/** The range over intervals of doubles, none of which is empty. */
export function rangeInDoubles(range: SpecialRange, a: Interval, b: Interval = a, c: Interval = a): Interval {
  const found = range(DOUBLES, a, b, c);
  return hasNoValue(found) ? EMPTY : bounds(found.lo as number, found.hi as number);
}

/** The value in floating point, within an ulp, or NaN if there is none. */
export function nearestValue(range: SpecialRange, a: number, b: number = a, c: number = a): number {
  if (Number.isNaN(a) || Number.isNaN(b) || Number.isNaN(c)) return NaN;
  const { lo, hi } = range(NEAREST, exactly(a), exactly(b), exactly(c));
  return lo === hi ? (lo as number) : NaN;
}

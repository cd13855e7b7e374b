// The extrema of functions that oscillate.

import { roundedSum } from "../bigfloat/rounded.ts";
import { addDown } from "../float/directed.ts";
import { toDyadic } from "../float/dyadic.ts";
import { type Ball, type Balls, type Exact, UNSETTLED } from "./balls/ball.ts";
import { evaluate } from "./evaluate.ts";
import {
  compare,
  cut,
  DOUBLES,
  hull,
  NOTHING,
  type Precision,
  type Span,
  signOver,
  toDouble,
} from "./spans.ts";

export interface Wave {
  /** A positive multiple of the derivative. */
  readonly slope: (m: Balls, x: Ball) => Ball;
  /** A bound on the next maximum after x if `side` is 1, or on the next minimum if it is −1. It is sharp near them. */
  readonly peak: (m: Balls, x: Ball, side: number) => Ball;
}

const MOST_SECANT_STEPS = 40;

/** The sign of a formula at x, or 0 if it is not proved. */
export function provedSign(precision: Precision, formula: (m: Balls, x: Ball) => Ball, x: Exact): number {
  const sign = (m: Balls, at: Ball): Ball => {
    const value = formula(m, at);
    if (!value.isPositive() && !value.neg().isPositive()) throw UNSETTLED;
    return m.of(value.isPositive() ? 1 : -1);
  };
  return signOver(evaluate(precision, sign, x));
}

/** A point from `left` up to the one turn before `right`. The secant method finds one close to it, and a sign proves it. */
function beforeTurn(m: Balls, { slope }: Wave, left: Ball, right: Ball, side: number): Ball {
  const tolerance = 7 - (m.bits >> 1);
  // The fast paths take doubles only.
  const plain = (x: Ball): Ball => (tolerance > x.size() - 50 ? m.of(x.guess()) : x.mid());
  let [a, b, slopeAtA] = [left, right, slope(m, left)];
  for (let step = 0; step < MOST_SECANT_STEPS && b.sub(a).size() > tolerance; step++) {
    const slopeAtB = slope(m, b);
    let next = b.sub(slopeAtB.mul(b.sub(a)).div(slopeAtB.sub(slopeAtA)));
    if (!next.sub(left).isPositive()) next = b.add(left).scale(-1);
    else if (!right.sub(next).isPositive()) next = b.add(right).scale(-1);
    [a, b, slopeAtA] = [b, plain(next), slopeAtB];
  }
  const x = plain(b.sub(m.of(1).scale(tolerance)));
  return x.sub(left).isPositive() && right.sub(x).isPositive() && slope(m, x).mul(side).isPositive()
    ? x
    : left;
}

/** A bound on the one turn in a cell, at whose lower end the slope has the sign `side`. */
export function peakIn(precision: Precision, wave: Wave, { lo, hi }: Span, side: number): Span {
  return evaluate(precision, (m, a, b) => wave.peak(m, beforeTurn(m, wave, a, b, side), side), lo, hi);
}

/** At most x + step. */
function advanced(precision: Precision, x: Exact, step: number): Exact {
  if (precision === DOUBLES) return addDown(x as number, step);
  return roundedSum(typeof x === "number" ? toDyadic(x) : x, toDyadic(step), precision + 64, "down");
}

/**
 * Bounds on the turns in x of a damped wave: one whose maxima fall, whose minima rise, and whose `peak` at a point
 * bounds all later values. So the first two turns are enough. A step of `stride` may hold one turn at most.
 */
export function firstTurns(
  precision: Precision,
  wave: Wave,
  x: Span,
  stride: (from: number) => number,
): Span {
  let range = NOTHING;
  let left = x.lo;
  if (compare(left, x.hi) >= 0) return range;
  let before = provedSign(precision, wave.slope, left);
  for (let found = 0; found < 2 && compare(left, x.hi) < 0; ) {
    const cell = cut(x, left, advanced(precision, left, stride(toDouble(left))));
    const after = before !== 0 && compare(left, cell.hi) < 0 ? provedSign(precision, wave.slope, cell.hi) : 0;
    if (after === 0) {
      const bound = (side: number): Span => evaluate(precision, (m, at) => wave.peak(m, at, side), left);
      return hull(range, hull(bound(-1), bound(1)));
    }
    if (after !== before) {
      range = hull(range, peakIn(precision, wave, cell, before));
      found++;
    }
    [left, before] = [cell.hi, after];
  }
  return range;
}

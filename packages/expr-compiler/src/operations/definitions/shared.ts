// Parts of rules that several families use.

import type { Interval } from "@tightbound/interval";
import { holdsZero } from "../arithmetic.ts";
import type { Domain } from "../definition.ts";
import { Op } from "../opcodes.ts";
import type { SeriesTerms } from "../series.ts";
import type { Rule, Terms } from "../terms.ts";

export const NONZERO_DIVISOR: Domain = {
  condition: "y != 0",
  complaint: "divide by zero",
  culprit: 1,
  hasPoint: (_, b) => b !== 0,
  hasBox: (m, _, b) => !holdsZero(m, b),
};

export const POLE_AT_ZERO: Domain = {
  condition: "x != 0",
  complaint: "hit a pole",
  hasPoint: (a) => a !== 0,
  hasBox: (m, a) => !holdsZero(m, a),
};

/** An x ≥ 0 that is never 0 alone, so that a slope which takes its logarithm or divides by it is not empty. */
export function offZero(t: Terms, x: number): number {
  return t.clamp(Op.Max, x, t.infinitesimal());
}

/** The same for an x ≤ 1 and 1 − x. */
export function offOne(t: Terms, x: number): number {
  return t.clamp(Op.Min, x, t.sub(t.of(1), t.infinitesimal()));
}

/** 1/x for x ≥ 0, as the slope of a function that is continuous where x = 0. */
export function steepRecip(t: Terms, x: number): number {
  return t.recip(offZero(t, x));
}

/** A rule that proves nothing. */
type Unproved = Rule & { readonly isUnproved: true };

function unproved(rule: Rule): Unproved {
  return Object.assign(rule, { isUnproved: true } as const);
}

/**
 * For an operand that the domain confines to integers. Any other needs `estimatedDerivative`, since searches take
 * the enclosure to hold every slope wherever the function is continuous.
 */
export const noDerivative: Unproved = /* @__PURE__ */ unproved((t) => t.recip(t.infinitesimal()));

/** For a positive operand whose derivative has no usable form. A central difference still lets a fit find its way. */
export function estimatedDerivative(op: number, position: number): Unproved {
  return unproved((t, { a, b, c }) => {
    const operands: [number, number, number] = [a, b, c];
    const step = t.mul(operands[position], t.of(1 / 131072));
    const at = (moved: number): number => t.op(op, ...(operands.with(position, moved) as typeof operands));
    const rise = t.sub(at(t.add(operands[position], step)), at(t.sub(operands[position], step)));
    return t.add(t.div(rise, t.add(step, step)), t.anySlope());
  });
}

/** Narrows its last argument, given the other operand and the result. */
type Side = (other: Interval, z: Interval, own: Interval) => Interval;

/** Narrows a, and then b by what is left of a. */
export function inTurn(first: Side, second: Side, z: Interval, a: Interval, b: Interval): Interval[] {
  const narrowed = first(b, z, a);
  return [narrowed, second(narrowed, z, b)];
}

/** The row of 1 + x² or 1 − x², for `Op.Add` or `Op.Sub`. */
export function oneWithSquare(s: SeriesTerms, sign: number, x: number): number {
  return s.op(sign, s.of(1), s.op(Op.Sqr, x));
}

export function sumOfSquares(s: SeriesTerms, x: number, y: number): number {
  return s.op(Op.Add, s.op(Op.Sqr, x), s.op(Op.Sqr, y));
}

// The four basic operations, extrema and magnitudes.

import { holdsZero, isNonnegative } from "./arithmetic.ts";
import { Op } from "./opcodes.ts";
import type { Domain, Operation } from "./operation.ts";
import type { Rule, Terms } from "./terms.ts";

export const NONZERO_DIVISOR: Domain = {
  complaint: "divide by zero",
  culprit: 1,
  hasPoint: (_, b) => b !== 0,
  hasBox: (m, _, b) => !holdsZero(m, b),
};

/** 1/x for x ≥ 0, as the slope of a function that is continuous where x = 0. */
export function steepRecip(t: Terms, x: number): number {
  return t.recip(t.clamp(Op.Max, x, t.infinitesimal()));
}

/** side/length. At the tip of the cone it is all of [−1, 1]. */
function directionCosine(t: Terms, side: number, length: number): number {
  const ratio = t.div(side, t.clamp(Op.Max, length, t.of(Number.MIN_VALUE)));
  const cosine = t.clamp(Op.Min, t.clamp(Op.Max, ratio, t.of(-1)), t.of(1));
  return t.select(t.op(Op.LessEqual, length, t.infinitesimal()), t.op(Op.Hull, t.of(-1), t.of(1)), cosine);
}

const anyShare: Rule = (t) => t.op(Op.Hull, t.of(0), t.of(1));

export const add: Operation = {
  arity: 2,
  commutative: true,
  float: (a, b) => a + b,
  inline: (a, b) => `${a} + ${b}`,
  range: (m, a, b) => m.add(a, b),
  partials: [(t) => t.of(1), (t) => t.of(1)],
};

export const sub: Operation = {
  arity: 2,
  float: (a, b) => a - b,
  inline: (a, b) => `${a} - ${b}`,
  range: (m, a, b) => m.sub(a, b),
  partials: [(t) => t.of(1), (t) => t.of(-1)],
};

export const mul: Operation = {
  arity: 2,
  commutative: true,
  float: (a, b) => a * b,
  inline: (a, b) => `${a} * ${b}`,
  range: (m, a, b) => m.mul(a, b),
  partials: [(_t, _a, b) => b, (_t, a) => a],
};

export const div: Operation = {
  arity: 2,
  float: (a, b) => a / b,
  inline: (a, b) => `${a} / ${b}`,
  range: (m, a, b) => m.div(a, b),
  domain: NONZERO_DIVISOR,
  partials: [(t, _a, b) => t.recip(b), (t, _a, b, value) => t.neg(t.div(value, b))],
};

export const neg: Operation = {
  arity: 1,
  float: (a) => -a,
  inline: (a) => `-${a}`,
  range: (m, a) => m.neg(a),
  partials: [(t) => t.of(-1)],
};

export const abs: Operation = {
  arity: 1,
  float: Math.abs,
  range: (m, a) => m.abs(a),
  partials: [(t, a) => t.sub(t.mul(t.of(2), t.step(a, t.of(0))), t.of(1))],
};

export const sqr: Operation = {
  arity: 1,
  float: (a) => a * a,
  inline: (a) => `${a} * ${a}`,
  range: (m, a) => m.sqr(a),
  partials: [(t, a) => t.mul(t.of(2), a)],
};

export const sqrt: Operation = {
  arity: 1,
  float: Math.sqrt,
  range: (m, a) => m.sqrt(a),
  domain: {
    complaint: "take the square root of a negative number",
    hasPoint: (a) => a >= 0,
    hasBox: isNonnegative,
  },
  partials: [(t, _a, _b, value) => t.mul(t.of(0.5), steepRecip(t, value))],
};

export const hypot: Operation = {
  arity: 2,
  float: Math.hypot,
  range: (m, a, b) => m.hypot(a, b),
  partials: [
    (t, a, _b, value) => directionCosine(t, a, value),
    (t, _a, b, value) => directionCosine(t, b, value),
  ],
};

export const min: Operation = {
  arity: 2,
  commutative: true,
  float: Math.min,
  range: (m, a, b) => m.min(a, b),
  partials: [(t, a, b) => t.step(b, a), (t, a, b) => t.step(a, b)],
};

export const max: Operation = {
  arity: 2,
  commutative: true,
  float: Math.max,
  range: (m, a, b) => m.max(a, b),
  partials: [(t, a, b) => t.step(a, b), (t, a, b) => t.step(b, a)],
};

export const hull: Operation = {
  arity: 2,
  float: (a, b) => a / 2 + b / 2,
  range: (m, a, b) => m.convexHull(a, b),
  // The unknown keeps its share of the way from a to b.
  partials: [anyShare, anyShare],
};

// Exponentials, logarithms and hyperbolic functions.

import { steepRecip } from "./algebraic.ts";
import { holdsZero, isPositive } from "./arithmetic.ts";
import { Op } from "./opcodes.ts";
import type { Domain, Operation } from "./operation.ts";
import type { Terms } from "./terms.ts";

const POSITIVE: Domain = {
  complaint: "take the logarithm of a number that is not positive",
  hasPoint: (a) => a > 0,
  hasBox: isPositive,
};

function logarithmSlope(t: Terms, x: number, base: number): number {
  return t.div(t.recip(t.op(Op.Log, t.of(base))), x);
}

function areaTangentSlope(t: Terms, x: number): number {
  return t.recip(t.sub(t.of(1), t.sqr(x)));
}

export const exp: Operation = {
  arity: 1,
  float: Math.exp,
  range: (m, a) => m.exp(a),
  partials: [(_t, _a, _b, value) => value],
};

export const expm1: Operation = {
  arity: 1,
  float: Math.expm1,
  range: (m, a) => m.expm1(a),
  partials: [(t, a) => t.op(Op.Exp, a)],
};

export const log: Operation = {
  arity: 1,
  float: Math.log,
  range: (m, a) => m.log(a),
  domain: POSITIVE,
  partials: [(t, a) => t.recip(a)],
};

export const log2: Operation = {
  arity: 1,
  float: Math.log2,
  range: (m, a) => m.log2(a),
  domain: POSITIVE,
  partials: [(t, a) => logarithmSlope(t, a, 2)],
};

export const log10: Operation = {
  arity: 1,
  float: Math.log10,
  range: (m, a) => m.log10(a),
  domain: POSITIVE,
  partials: [(t, a) => logarithmSlope(t, a, 10)],
};

export const log1p: Operation = {
  arity: 1,
  float: Math.log1p,
  range: (m, a) => m.logp1(a),
  domain: {
    complaint: "take the logarithm of a number that is not positive",
    hasPoint: (a) => a > -1,
    hasBox: (m, a) => m.strictPrecedes(m.of(-1), a),
  },
  partials: [(t, a) => t.recip(t.add(a, t.of(1)))],
};

export const sigmoid: Operation = {
  arity: 1,
  // Below −700, e⁻ᵃ is about to overflow, and the value is eᵃ to far more digits than a double has.
  float: (a) => (a < -700 ? Math.exp(a) : 1 / (1 + Math.exp(-a))),
  // The operand occurs once, so only rounding widens this.
  range: (m, a) => m.div(m.one, m.add(m.one, m.exp(m.neg(a)))),
  // Unlike value·(1 − value), this neither cancels in the tail nor names its operand twice.
  partials: [(t, a) => t.sqr(t.div(t.of(0.5), t.op(Op.Cosh, t.mul(t.of(0.5), a))))],
};

export const sinh: Operation = {
  arity: 1,
  float: Math.sinh,
  range: (m, a) => m.sinh(a),
  partials: [(t, a) => t.op(Op.Cosh, a)],
};

export const cosh: Operation = {
  arity: 1,
  float: Math.cosh,
  range: (m, a) => m.cosh(a),
  partials: [(t, a) => t.op(Op.Sinh, a)],
};

export const tanh: Operation = {
  arity: 1,
  float: Math.tanh,
  range: (m, a) => m.tanh(a),
  partials: [(t, a) => t.sqr(t.recip(t.op(Op.Cosh, a)))],
};

export const coth: Operation = {
  arity: 1,
  float: (a) => 1 / Math.tanh(a),
  range: (m, a) => m.coth(a),
  domain: { complaint: "hit a pole", hasPoint: (a) => a !== 0, hasBox: (m, a) => !holdsZero(m, a) },
  partials: [(t, a) => t.neg(t.sqr(t.recip(t.op(Op.Sinh, a))))],
};

export const asinh: Operation = {
  arity: 1,
  float: Math.asinh,
  range: (m, a) => m.asinh(a),
  partials: [(t, a) => t.recip(t.op(Op.Hypot, a, t.of(1)))],
};

export const acosh: Operation = {
  arity: 1,
  float: Math.acosh,
  range: (m, a) => m.acosh(a),
  domain: {
    complaint: "get an argument below 1",
    hasPoint: (a) => a >= 1,
    hasBox: (m, a) => m.precedes(m.one, a),
  },
  partials: [
    (t, a) => steepRecip(t, t.mul(t.op(Op.Sqrt, t.sub(a, t.of(1))), t.op(Op.Sqrt, t.add(a, t.of(1))))),
  ],
};

export const atanh: Operation = {
  arity: 1,
  float: Math.atanh,
  range: (m, a) => m.atanh(a),
  domain: {
    complaint: "get an argument outside (-1, 1)",
    hasPoint: (a) => Math.abs(a) < 1,
    hasBox: (m, a) => m.strictPrecedes(m.abs(a), m.one),
  },
  partials: [areaTangentSlope],
};

export const acoth: Operation = {
  arity: 1,
  // Unlike atanh(1/a), this stays accurate next to ±1.
  float: (a) => (Math.sign(a) * Math.log1p(2 / (Math.abs(a) - 1))) / 2,
  range: (m, a) => m.acoth(a),
  domain: {
    complaint: "get an argument in [-1, 1]",
    hasPoint: (a) => Math.abs(a) > 1,
    hasBox: (m, a) => m.strictPrecedes(m.one, m.abs(a)),
  },
  partials: [areaTangentSlope],
};

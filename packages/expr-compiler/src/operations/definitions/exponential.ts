// Exponentials and logarithms.

import * as doubles from "@tightbound/interval";
import { isPositive } from "../arithmetic.ts";
import type { Domain, Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence, type SeriesTerms } from "../series.ts";
import type { Terms } from "../terms.ts";

const POSITIVE: Domain = {
  condition: "x > 0",
  complaint: "take the logarithm of a number that is not positive",
  hasPoint: (a) => a > 0,
  hasBox: isPositive,
};

function logarithmSlope(t: Terms, x: number, base: number): number {
  return t.div(t.recip(t.op(Op.Log, t.of(base))), x);
}

function logarithmSeries(s: SeriesTerms, x: number, base: number): number {
  return s.own(Recurrence.Over, x, s.op(Op.Mul, x, s.op(Op.Log, s.of(base))));
}

export const exponential = {
  Exp: {
    names: "exp",
    parameters: ["x"],
    meaning: "e^x",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.exp,
    code: "@exp(A)",
    interval: (a) => doubles.exp(a),
    precise: (p, bits, a) => p.exp(a, bits),
    partials: [(_, { value }) => value],
    reverse: (rev, z, a) => [rev.expRev(z, a)],
    taylor: (s, a) => s.ownByFeedback(a, (u) => u),
  },

  Expm1: {
    names: "expm1",
    parameters: ["x"],
    meaning: "exp(x) − 1",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.expm1,
    code: "@expm1(A)",
    interval: (a) => doubles.expm1(a),
    precise: (p, bits, a) => p.expm1(a, bits),
    partials: [(t, { a }) => t.op(Op.Exp, a)],
    reverse: (rev, z, a) => [rev.expm1Rev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Times, a, s.op(Op.Exp, a)),
  },

  Log: {
    names: "log ln",
    parameters: ["x"],
    meaning: "natural logarithm",
    samples: [[0.375], [2.5]],
    domain: POSITIVE,
    jumps: "none",
    float: Math.log,
    code: "@log(A)",
    interval: (a) => doubles.log(a),
    precise: (p, bits, a) => p.log(a, bits),
    partials: [(t, { a }) => t.recip(a)],
    reverse: (rev, z, a) => [rev.logRev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, a, a),
  },

  Log2: {
    names: "log2",
    parameters: ["x"],
    meaning: "logarithm to base 2",
    samples: [[0.375], [2.5]],
    domain: POSITIVE,
    jumps: "none",
    float: Math.log2,
    code: "@log2(A)",
    interval: (a) => doubles.log2(a),
    precise: (p, bits, a) => p.log2(a, bits),
    partials: [(t, { a }) => logarithmSlope(t, a, 2)],
    reverse: (rev, z, a) => [rev.log2Rev(z, a)],
    taylor: (s, a) => logarithmSeries(s, a, 2),
  },

  Log10: {
    names: "log10 lg",
    parameters: ["x"],
    meaning: "logarithm to base 10",
    samples: [[0.375], [2.5]],
    domain: POSITIVE,
    jumps: "none",
    float: Math.log10,
    code: "@log10(A)",
    interval: (a) => doubles.log10(a),
    precise: (p, bits, a) => p.log10(a, bits),
    partials: [(t, { a }) => logarithmSlope(t, a, 10)],
    reverse: (rev, z, a) => [rev.log10Rev(z, a)],
    taylor: (s, a) => logarithmSeries(s, a, 10),
  },

  Log1p: {
    names: "log1p",
    parameters: ["x"],
    meaning: "ln(1 + x)",
    samples: [[-0.375], [2.5]],
    domain: {
      condition: "x > -1",
      complaint: "take the logarithm of a number that is not positive",
      hasPoint: (a) => a > -1,
      hasBox: (m, a) => m.strictPrecedes(m.of(-1), a),
    },
    jumps: "none",
    float: Math.log1p,
    code: "@log1p(A)",
    interval: (a) => doubles.logp1(a),
    precise: (p, bits, a) => p.logp1(a, bits),
    partials: [(t, { a }) => t.recip(t.add(a, t.of(1)))],
    reverse: (rev, z, a) => [rev.logp1Rev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, a, s.op(Op.Add, s.of(1), a)),
  },

  Sigmoid: {
    names: "sigmoid sig",
    parameters: ["x"],
    meaning: "1 / (1 + exp(−x))",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    // Below −700, e⁻ᵃ is about to overflow, and the value is eᵃ to far more digits than a double has.
    float: (a) => (a < -700 ? Math.exp(a) : 1 / (1 + Math.exp(-a))),
    code: "1.0 / (1.0 + @exp(-A))",
    // The operand occurs once, so only rounding widens this.
    range: (m, a) => m.div(m.one, m.add(m.one, m.exp(m.neg(a)))),
    // Unlike value·(1 − value), this neither cancels in the tail nor names its operand twice.
    partials: [(t, { a }) => t.sqr(t.div(t.of(0.5), t.op(Op.Cosh, t.mul(t.of(0.5), a))))],
    reverse: (_, z, a) => [doubles.intersection(a, doubles.log(doubles.div(z, doubles.sub(1, z))))],
    taylor: (s, a) => s.ownByFeedback(a, (u) => s.op(Op.Mul, u, s.op(Op.Sub, s.of(1), u))),
  },
} satisfies Family;

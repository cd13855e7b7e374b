// The hyperbolic functions and their inverses.

import * as doubles from "@tightbound/interval";
import type { Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence, type SeriesTerms, type TaylorRule } from "../series.ts";
import type { Rule } from "../terms.ts";
import { oneWithSquare, POLE_AT_ZERO, steepRecip } from "./shared.ts";

const tangentSeries: TaylorRule = (s, a) => s.ownByFeedback(a, (u) => oneWithSquare(s, Op.Sub, u));

const areaTangentSlope: Rule = (t, { a }) => t.recip(t.sub(t.of(1), t.sqr(a)));

const areaTangentSeries: TaylorRule = (s, a) => s.own(Recurrence.Over, a, oneWithSquare(s, Op.Sub, a));

/** sech′ = −sech·tanh, and csch′ = −csch·coth. */
function reciprocalSeries(s: SeriesTerms, a: number, tangent: number): number {
  return s.ownByFeedback(a, (u) => s.op(Op.Neg, s.op(Op.Mul, u, s.op(tangent, a))));
}

export const hyperbolic = {
  Sinh: {
    names: "sinh",
    parameters: ["x"],
    meaning: "hyperbolic sine",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.sinh,
    code: "@sinh(A)",
    interval: (a) => doubles.sinh(a),
    precise: (p, bits, a) => p.sinh(a, bits),
    partials: [(t, { a }) => t.op(Op.Cosh, a)],
    reverse: (rev, z, a) => [rev.sinhRev(z, a)],
    taylor: (s, a) => s.pair(Op.Sinh, Op.Cosh, 1, a)[0],
  },

  Cosh: {
    names: "cosh",
    parameters: ["x"],
    meaning: "hyperbolic cosine",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.cosh,
    code: "@cosh(A)",
    interval: (a) => doubles.cosh(a),
    precise: (p, bits, a) => p.cosh(a, bits),
    partials: [(t, { a }) => t.op(Op.Sinh, a)],
    reverse: (rev, z, a) => [rev.coshRev(z, a)],
    taylor: (s, a) => s.pair(Op.Sinh, Op.Cosh, 1, a)[1],
  },

  Tanh: {
    names: "tanh",
    parameters: ["x"],
    meaning: "hyperbolic tangent",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.tanh,
    code: "@tanh(A)",
    interval: (a) => doubles.tanh(a),
    precise: (p, bits, a) => p.tanh(a, bits),
    partials: [(t, { a }) => t.sqr(t.recip(t.op(Op.Cosh, a)))],
    reverse: (rev, z, a) => [rev.tanhRev(z, a)],
    taylor: tangentSeries,
  },

  Coth: {
    names: "coth",
    parameters: ["x"],
    meaning: "hyperbolic cotangent",
    samples: [[0.375], [-1.5]],
    domain: POLE_AT_ZERO,
    jumps: "none",
    float: (a) => 1 / Math.tanh(a),
    code: "1.0 / @tanh(A)",
    interval: (a) => doubles.coth(a),
    precise: (p, bits, a) => p.coth(a, bits),
    partials: [(t, { a }) => t.neg(t.sqr(t.recip(t.op(Op.Sinh, a))))],
    reverse: (rev, z, a) => [rev.cothRev(z, a)],
    taylor: tangentSeries,
  },

  Sech: {
    names: "sech",
    parameters: ["x"],
    meaning: "1 / cosh(x)",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    // The subnormal values lie beyond where cosh overflows.
    float: (a) => (Math.abs(a) > 700 ? 2 * Math.exp(-Math.abs(a)) : 1 / Math.cosh(a)),
    code: "1.0 / @cosh(A)",
    interval: (a) => doubles.sech(a),
    precise: (p, bits, a) => p.sech(a, bits),
    reverse: (rev, z, a) => [rev.sechRev(z, a)],
    partials: [(t, { a, value }) => t.neg(t.mul(value, t.op(Op.Tanh, a)))],
    taylor: (s, a) => reciprocalSeries(s, a, Op.Tanh),
  },

  Csch: {
    names: "csch",
    parameters: ["x"],
    meaning: "1 / sinh(x)",
    samples: [[0.375], [-1.5]],
    domain: POLE_AT_ZERO,
    jumps: "none",
    float: (a) => (Math.abs(a) > 700 ? 2 * Math.sign(a) * Math.exp(-Math.abs(a)) : 1 / Math.sinh(a)),
    code: "1.0 / @sinh(A)",
    interval: (a) => doubles.csch(a),
    precise: (p, bits, a) => p.csch(a, bits),
    reverse: (rev, z, a) => [rev.cschRev(z, a)],
    partials: [(t, { a, value }) => t.neg(t.mul(value, t.op(Op.Coth, a)))],
    taylor: (s, a) => reciprocalSeries(s, a, Op.Coth),
  },

  Asinh: {
    names: "asinh arsinh arcsinh",
    parameters: ["x"],
    meaning: "inverse hyperbolic sine",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.asinh,
    code: "@asinh(A)",
    interval: (a) => doubles.asinh(a),
    precise: (p, bits, a) => p.asinh(a, bits),
    partials: [(t, { a }) => t.recip(t.op(Op.Hypot, a, t.of(1)))],
    reverse: (rev, z, a) => [rev.asinhRev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, a, s.op(Op.Hypot, a, s.of(1))),
  },

  Acosh: {
    names: "acosh arcosh arccosh",
    parameters: ["x"],
    meaning: "inverse hyperbolic cosine",
    samples: [[1.5], [7]],
    domain: {
      condition: "x >= 1",
      complaint: "get an argument below 1",
      hasPoint: (a) => a >= 1,
      hasBox: (m, a) => m.precedes(m.one, a),
    },
    jumps: "none",
    float: Math.acosh,
    code: "@acosh(A)",
    interval: (a) => doubles.acosh(a),
    precise: (p, bits, a) => p.acosh(a, bits),
    partials: [
      (t, { a }) => steepRecip(t, t.mul(t.op(Op.Sqrt, t.sub(a, t.of(1))), t.op(Op.Sqrt, t.add(a, t.of(1))))),
    ],
    reverse: (rev, z, a) => [rev.acoshRev(z, a)],
    taylor: (s, a) => s.own(Recurrence.Over, a, s.op(Op.Sqrt, s.op(Op.Sub, s.op(Op.Sqr, a), s.of(1)))),
  },

  Atanh: {
    names: "atanh artanh arctanh",
    parameters: ["x"],
    meaning: "inverse hyperbolic tangent",
    samples: [[0.375], [-0.75]],
    domain: {
      condition: "abs(x) < 1",
      complaint: "get an argument outside (-1, 1)",
      hasPoint: (a) => Math.abs(a) < 1,
      hasBox: (m, a) => m.strictPrecedes(m.abs(a), m.one),
    },
    jumps: "none",
    float: Math.atanh,
    code: "@atanh(A)",
    interval: (a) => doubles.atanh(a),
    precise: (p, bits, a) => p.atanh(a, bits),
    partials: [areaTangentSlope],
    reverse: (rev, z, a) => [rev.atanhRev(z, a)],
    taylor: areaTangentSeries,
  },

  Acoth: {
    names: "acoth arcoth arccoth",
    parameters: ["x"],
    meaning: "inverse hyperbolic cotangent",
    samples: [[1.5], [-7]],
    domain: {
      condition: "abs(x) > 1",
      complaint: "get an argument in [-1, 1]",
      hasPoint: (a) => Math.abs(a) > 1,
      hasBox: (m, a) => m.strictPrecedes(m.one, m.abs(a)),
    },
    jumps: "none",
    // Unlike atanh(1/a), this stays accurate next to ±1.
    float: (a) => (Math.sign(a) * Math.log1p(2 / (Math.abs(a) - 1))) / 2,
    code: "(A < 0.0 ? -0.5 : 0.5) * @log1p(2.0 / (@abs(A) - 1.0))",
    interval: (a) => doubles.acoth(a),
    precise: (p, bits, a) => p.acoth(a, bits),
    partials: [areaTangentSlope],
    reverse: (rev, z, a) => [rev.acothRev(z, a)],
    taylor: areaTangentSeries,
  },
} satisfies Family;

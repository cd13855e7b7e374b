// The four basic operations, extrema and magnitudes.

import * as doubles from "@tightbound/interval";
import { LEAST_SUBNORMAL } from "@tightbound/interval/internal";
import { isNonnegative } from "../arithmetic.ts";
import type { Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import type { Rule, Terms } from "../terms.ts";
import { inTurn, NONZERO_DIVISOR, steepRecip, sumOfSquares } from "./shared.ts";

/** side/length. At the tip of the cone it is all of [−1, 1]. */
function directionCosine(t: Terms, side: number, length: number): number {
  const ratio = t.div(side, t.clamp(Op.Max, length, t.of(LEAST_SUBNORMAL)));
  const cosine = t.clamp(Op.Min, t.clamp(Op.Max, ratio, t.of(-1)), t.of(1));
  return t.select(t.op(Op.LessEqual, length, t.infinitesimal()), t.op(Op.Hull, t.of(-1), t.of(1)), cosine);
}

const anyShare: Rule = (t) => t.op(Op.Hull, t.of(0), t.of(1));

export const algebraic = {
  Add: {
    symbol: "+",
    parameters: ["x", "y"],
    meaning: "sum",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    isCommutative: true,
    domain: "all",
    jumps: "none",
    float: (a, b) => a + b,
    code: "A + B",
    inline: (a, b) => `${a} + ${b}`,
    range: (m, a, b) => m.add(a, b),
    partials: [(t) => t.of(1), (t) => t.of(1)],
    reverse: (rev, z, a, b) => inTurn(rev.addRev, rev.addRev, z, a, b),
    taylor: (s) => s.own(Recurrence.Add),
  },

  Sub: {
    symbol: "-",
    parameters: ["x", "y"],
    meaning: "difference",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    domain: "all",
    jumps: "none",
    float: (a, b) => a - b,
    code: "A - B",
    inline: (a, b) => `${a} - ${b}`,
    range: (m, a, b) => m.sub(a, b),
    partials: [(t) => t.of(1), (t) => t.of(-1)],
    reverse: (rev, z, a, b) => inTurn(rev.subRev1, rev.subRev2, z, a, b),
    taylor: (s) => s.own(Recurrence.Sub),
  },

  Mul: {
    symbol: "*",
    parameters: ["x", "y"],
    meaning: "product",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    isCommutative: true,
    domain: "all",
    jumps: "none",
    float: (a, b) => a * b,
    code: "A * B",
    inline: (a, b) => `${a} * ${b}`,
    range: (m, a, b) => m.mul(a, b),
    partials: [(_, { b }) => b, (_, { a }) => a],
    reverse: (rev, z, a, b) => inTurn(rev.mulRev, rev.mulRev, z, a, b),
    taylor: (s) => s.own(Recurrence.Mul),
  },

  Div: {
    symbol: "/",
    parameters: ["x", "y"],
    meaning: "quotient",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    domain: NONZERO_DIVISOR,
    jumps: "none",
    float: (a, b) => a / b,
    code: "A / B",
    inline: (a, b) => `${a} / ${b}`,
    range: (m, a, b) => m.div(a, b),
    partials: [(t, { b }) => t.recip(b), (t, { b, value }) => t.neg(t.div(value, b))],
    reverse: (rev, z, a, b) => inTurn(rev.divRev1, rev.divRev2, z, a, b),
    taylor: (s) => s.own(Recurrence.Div),
  },

  Neg: {
    symbol: "-",
    parameters: ["x"],
    meaning: "opposite",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: (a) => -a,
    code: "-A",
    inline: (a) => `-${a}`,
    range: (m, a) => m.neg(a),
    partials: [(t) => t.of(-1)],
    reverse: (_, z, a) => [doubles.intersection(a, doubles.neg(z))],
    taylor: (s) => s.own(Recurrence.Neg),
  },

  Abs: {
    names: "abs fabs absolute",
    parameters: ["x"],
    meaning: "absolute value",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: Math.abs,
    code: "@abs(A)",
    range: (m, a) => m.abs(a),
    partials: [(t, { a }) => t.sub(t.mul(t.of(2), t.step(a, t.of(0))), t.of(1))],
    reverse: (rev, z, a) => [rev.absRev(z, a)],
    // Which of the two rows it follows is decided on each box, as for `Min` and `Max`.
    taylor: (s, a) => s.own(Recurrence.Hull, a, s.op(Op.Neg, a)),
  },

  Sqr: {
    names: "sqr square",
    parameters: ["x"],
    meaning: "x²",
    samples: [[0.375], [-1.5]],
    domain: "all",
    jumps: "none",
    float: (a) => a * a,
    code: "A * A",
    inline: (a) => `${a} * ${a}`,
    interval: (a) => doubles.sqr(a),
    precise: (p, bits, a) => p.sqr(a, bits),
    partials: [(t, { a }) => t.mul(t.of(2), a)],
    reverse: (rev, z, a) => [rev.sqrRev(z, a)],
    taylor: (s) => s.own(Recurrence.Sqr),
  },

  Sqrt: {
    names: "sqrt",
    parameters: ["x"],
    meaning: "square root",
    samples: [[0.375], [2.5]],
    domain: {
      condition: "x >= 0",
      complaint: "take the square root of a negative number",
      hasPoint: (a) => a >= 0,
      hasBox: isNonnegative,
    },
    jumps: "none",
    float: Math.sqrt,
    code: "@sqrt(A)",
    interval: (a) => doubles.sqrt(a),
    precise: (p, bits, a) => p.sqrt(a, bits),
    partials: [(t, { value }) => t.mul(t.of(0.5), steepRecip(t, value))],
    reverse: (rev, z, a) => [rev.sqrtRev(z, a)],
    taylor: (s) => s.own(Recurrence.Sqrt),
  },

  Hypot: {
    names: "hypot",
    parameters: ["x", "y"],
    meaning: "√(x² + y²)",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    isVariadic: true,
    domain: "all",
    jumps: "none",
    float: Math.hypot,
    code: "@hypot(A, B)",
    interval: (a, b) => doubles.hypot(a, b),
    precise: (p, bits, a, b) => p.hypot(a, b, bits),
    partials: [
      (t, { a, value }) => directionCosine(t, a, value),
      (t, { b, value }) => directionCosine(t, b, value),
    ],
    reverse: (rev, z, a, b) => inTurn(rev.hypotRev, rev.hypotRev, z, a, b),
    taylor: (s, a, b) => s.own(Recurrence.Sqrt, sumOfSquares(s, a, b)),
  },

  Min: {
    names: "min minimum",
    parameters: ["x", "y"],
    meaning: "the least of two or more",
    samples: [
      [0.375, 1.5],
      [2, -1],
    ],
    isVariadic: true,
    isCommutative: true,
    domain: "all",
    jumps: "none",
    float: Math.min,
    // The last alternative hands on a NaN, which C's fmin would drop.
    code: "A < B ? A : B <= A ? B : A + B",
    interval: (a, b) => doubles.min(a, b),
    precise: (p, _bits, a, b) => p.min(a, b),
    partials: [(t, { a, b }) => t.step(b, a), (t, { a, b }) => t.step(a, b)],
    reverse: (rev, z, a, b) => inTurn(rev.minRev, rev.minRev, z, a, b),
    taylor: (s) => s.own(Recurrence.Hull),
  },

  Max: {
    names: "max maximum",
    parameters: ["x", "y"],
    meaning: "the greatest of two or more",
    samples: [
      [0.375, 1.5],
      [2, -1],
    ],
    isVariadic: true,
    isCommutative: true,
    domain: "all",
    jumps: "none",
    float: Math.max,
    code: "A > B ? A : B >= A ? B : A + B",
    interval: (a, b) => doubles.max(a, b),
    precise: (p, _bits, a, b) => p.max(a, b),
    partials: [(t, { a, b }) => t.step(a, b), (t, { a, b }) => t.step(b, a)],
    reverse: (rev, z, a, b) => inTurn(rev.maxRev, rev.maxRev, z, a, b),
    taylor: (s) => s.own(Recurrence.Hull),
  },

  /** Users write `[a, b]`, with constant bounds. The name lets a derivative be written as text. */
  Hull: {
    names: "_hull",
    parameters: ["x", "y"],
    meaning: "an unknown number between x and y",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    domain: "all",
    jumps: "none",
    float: (a, b) => a / 2 + b / 2,
    code: "A / 2.0 + B / 2.0",
    range: (m, a, b) => m.convexHull(a, b),
    // The unknown keeps its share of the way from a to b.
    partials: [anyShare, anyShare],
    reverse: () => [],
    taylor: (s) => s.own(Recurrence.Hull),
  },
} satisfies Family;

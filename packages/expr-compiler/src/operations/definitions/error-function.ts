// The error function, the normal distribution and their inverses.

import {
  erfcRange,
  erfinvRange,
  erfRange,
  normcdfRange,
  norminvRange,
  normpdfRange,
} from "@tightbound/interval/internal";
import type { Domain, Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import { type Builder, special } from "./special.ts";

/** erf′(x) = 2/√π·e^(−x²), times a sign. */
function slopeOfErf(t: Builder, x: number, sign: number): number {
  const factor = t.op(Op.Div, t.of(2), t.op(Op.Sqrt, t.pi()));
  const bell = t.op(Op.Exp, t.op(Op.Neg, t.op(Op.Sqr, x)));
  return t.op(Op.Mul, sign < 0 ? t.op(Op.Neg, factor) : factor, bell);
}

const slopeOfNormpdf = (t: Builder, x: number, value: number): number => t.op(Op.Mul, t.op(Op.Neg, x), value);

/** erfinv′ = e^(value²)/erf′(0). A divisor that underflows would put the derivative in doubt. */
const slopeOfErfinv = (t: Builder, value: number): number =>
  t.op(Op.Div, t.op(Op.Exp, t.op(Op.Sqr, value)), slopeOfErf(t, t.of(0), 1));

const slopeOfNorminv = (t: Builder, value: number): number =>
  t.op(
    Op.Mul,
    t.op(Op.Exp, t.op(Op.Mul, t.of(0.5), t.op(Op.Sqr, value))),
    t.op(Op.Sqrt, t.op(Op.Mul, t.of(2), t.pi())),
  );

function strictlyBetween(name: string, least: number, complaint: string): Domain {
  return {
    condition: `${least} < ${name} < 1`,
    complaint,
    hasPoint: (a) => a > least && a < 1,
    hasBox: (m, a) => m.strictPrecedes(m.of(least), a) && m.strictPrecedes(a, m.one),
  };
}

export const errorFunction = {
  Erf: {
    ...special(erfRange),
    names: "erf",
    parameters: ["x"],
    meaning: "error function",
    samples: [[0.375], [-1.5]],
    domain: "all",
    partials: [(t, { a }) => slopeOfErf(t, a, 1)],
    taylor: (s, a) => s.own(Recurrence.Times, a, slopeOfErf(s, a, 1)),
  },

  Erfc: {
    ...special(erfcRange),
    names: "erfc",
    parameters: ["x"],
    meaning: "1 − erf(x)",
    samples: [[2.375], [-1.5]],
    domain: "all",
    partials: [(t, { a }) => slopeOfErf(t, a, -1)],
    taylor: (s, a) => s.own(Recurrence.Times, a, slopeOfErf(s, a, -1)),
  },

  Erfinv: {
    ...special(erfinvRange),
    names: "erfinv",
    parameters: ["x"],
    meaning: "inverse error function",
    samples: [[0.375], [-0.75]],
    domain: strictlyBetween("x", -1, "take erfinv of a number outside (−1, 1)"),
    partials: [(t, { value }) => slopeOfErfinv(t, value)],
    taylor: (s, a) => s.ownByFeedback(a, (u) => slopeOfErfinv(s, u)),
  },

  Normcdf: {
    ...special(normcdfRange),
    names: "normcdf",
    parameters: ["x"],
    meaning: "standard normal distribution function",
    samples: [[0.375], [-1.5]],
    domain: "all",
    partials: [(t, { a }) => t.op(Op.Normpdf, a)],
    taylor: (s, a) => s.own(Recurrence.Times, a, s.op(Op.Normpdf, a)),
  },

  Normpdf: {
    ...special(normpdfRange),
    names: "normpdf",
    parameters: ["x"],
    meaning: "standard normal density",
    samples: [[0.375], [-1.5]],
    domain: "all",
    partials: [(t, { a, value }) => slopeOfNormpdf(t, a, value)],
    taylor: (s, a) => s.ownByFeedback(a, (u) => slopeOfNormpdf(s, a, u)),
  },

  Norminv: {
    ...special(norminvRange),
    names: "norminv",
    parameters: ["p"],
    meaning: "standard normal quantile",
    samples: [[0.375], [0.875]],
    domain: strictlyBetween("p", 0, "take norminv of a number outside (0, 1)"),
    partials: [(t, { value }) => slopeOfNorminv(t, value)],
    taylor: (s, a) => s.ownByFeedback(a, (u) => slopeOfNorminv(s, u)),
  },
} satisfies Family;

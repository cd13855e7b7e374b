// The exponential, sine and cosine integrals.

import { cosintRange, expiRange, sinintRange } from "@tightbound/interval/internal";
import { isPositive } from "../arithmetic.ts";
import type { Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import { POLE_AT_ZERO } from "./shared.ts";
import { special } from "./special.ts";

export const integrals = {
  Expi: {
    ...special(expiRange),
    names: "expi",
    parameters: ["x"],
    meaning: "exponential integral Ei",
    samples: [[2.375], [-1.5]],
    domain: POLE_AT_ZERO,
    partials: [(t, { a }) => t.div(t.op(Op.Exp, a), a)],
    taylor: (s, a) => s.own(Recurrence.Times, a, s.op(Op.Div, s.op(Op.Exp, a), a)),
  },

  Sinint: {
    ...special(sinintRange),
    names: "sinint",
    parameters: ["x"],
    meaning: "sine integral Si",
    samples: [[0], [-1.5]],
    domain: "all",
    partials: [(t, { a }) => t.op(Op.Sinc, a)],
    taylor: (s, a) => s.own(Recurrence.Times, a, s.op(Op.Sinc, a)),
  },

  Cosint: {
    ...special(cosintRange),
    names: "cosint",
    parameters: ["x"],
    meaning: "cosine integral Ci",
    samples: [[0.375], [4.5]],
    domain: {
      condition: "x > 0",
      complaint: "take the cosine integral of a number that is not positive",
      hasPoint: (a) => a > 0,
      hasBox: isPositive,
    },
    partials: [(t, { a }) => t.div(t.op(Op.Cos, a), a)],
    taylor: (s, a) => s.own(Recurrence.Times, a, s.op(Op.Div, s.op(Op.Cos, a), a)),
  },
} satisfies Family;

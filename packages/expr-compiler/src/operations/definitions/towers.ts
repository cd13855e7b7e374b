// The functions whose derivatives have no closed form that holds everywhere. Each has a second operation, of an order
// n and the argument, for its derivative n.

import {
  dellipeRange,
  dellipkRange,
  dsincRange,
  dzetaRange,
  ellipeRange,
  ellipkRange,
  type SpecialRange,
  sincRange,
  zetaRange,
} from "@tightbound/interval/internal";
import { isInteger, isNonnegative } from "../arithmetic.ts";
import type { Definition, Domain } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";
import { noDerivative, offOne } from "./shared.ts";
import { byDerivatives, special } from "./special.ts";

interface Tower {
  readonly name: string;
  readonly parameter: string;
  readonly meaning: string;
  readonly samples: readonly [number, number, number];
  /** Where the function is analytic. */
  readonly domain: Domain | "all";
  readonly range: SpecialRange;
  /** The opcode and the range of the derivatives. */
  readonly op: number;
  readonly derivatives: SpecialRange;
}

type Unary = Extract<Definition, { readonly parameters: readonly [string] }>;

function base({ name, parameter, meaning, samples, domain, range, op, derivatives }: Tower): Unary {
  return {
    names: name,
    parameters: [parameter],
    meaning,
    samples: [[samples[0]], [samples[1]], [samples[2]]],
    domain,
    ...special(range),
    partials: [(t, { a }) => t.op(op, t.of(1), a)],
    taylor: (s, a) => s.compose(a, byDerivatives(derivatives)),
  };
}

function derivative({ name, parameter, samples, domain, op, derivatives }: Tower): Definition {
  const own = domain === "all" ? undefined : domain;
  return {
    names: `d${name}`,
    parameters: ["n", parameter],
    meaning: `derivative n of ${name}`,
    samples: [
      [1, samples[0]],
      [2, samples[1]],
      [3, samples[2]],
    ],
    integers: ["n"],
    domain: {
      condition: `n >= 0 and n = floor(n)${own ? ` and ${own.condition}` : ""}`,
      complaint: `take a derivative of ${name} that does not exist`,
      hasPoint: (n, x) => n >= 0 && Number.isInteger(n) && (own?.hasPoint(x, x, x) ?? true),
      hasBox: (m, n, x, _, range) =>
        isNonnegative(m, n) && isInteger(m, n) && (own?.hasBox(m, x, x, x, range) ?? true),
    },
    ...special(derivatives, [1]),
    partials: [noDerivative, (t, { a, b }) => t.op(op, t.add(a, t.of(1)), b)],
    taylor: (s, n, x) => s.compose(x, byDerivatives(derivatives), n),
  };
}

const BELOW_ONE: Domain = {
  condition: "m < 1",
  complaint: "take an elliptic integral K at a parameter of 1 or more",
  hasPoint: (p) => p < 1,
  hasBox: (m, p) => m.strictPrecedes(p, m.one),
};

type Name = "Sinc" | "Zeta" | "EllipK" | "EllipE";

export function towers(): Record<Name | `${Name}Derivative`, Definition> {
  const sinc: Tower = {
    name: "sinc",
    parameter: "x",
    meaning: "sin(x) / x, and 1 at 0",
    samples: [0, -4.5, 0.375],
    domain: "all",
    range: sincRange,
    op: Op.SincDerivative,
    derivatives: dsincRange,
  };
  const zeta: Tower = {
    name: "zeta",
    parameter: "x",
    meaning: "Riemann's zeta function",
    samples: [2.5, 0, -3.5],
    domain: {
      condition: "x != 1",
      complaint: "hit a pole",
      hasPoint: (x) => x !== 1,
      hasBox: (m, x) => m.disjoint(x, m.one),
    },
    range: zetaRange,
    op: Op.ZetaDerivative,
    derivatives: dzetaRange,
  };
  const elliptic = { parameter: "m", samples: [0, 0.75, -1.5], domain: BELOW_ONE } as const;
  const first: Tower = {
    ...elliptic,
    name: "ellipk",
    meaning: "complete elliptic integral of the first kind, with m = k^2",
    range: ellipkRange,
    op: Op.EllipKDerivative,
    derivatives: dellipkRange,
  };
  const second: Tower = {
    ...elliptic,
    name: "ellipe",
    meaning: "complete elliptic integral of the second kind, with m = k^2",
    range: ellipeRange,
    op: Op.EllipEDerivative,
    derivatives: dellipeRange,
  };
  return {
    Sinc: {
      ...base(sinc),
      float: (x) => (x === 0 ? 1 : Math.abs(x) === Infinity ? 0 : Math.sin(x) / x),
      code: "(A === 0 ? 1.0 : @sin(A) / A)",
    },
    SincDerivative: derivative(sinc),
    Zeta: base(zeta),
    ZetaDerivative: derivative(zeta),
    EllipK: base(first),
    EllipKDerivative: derivative(first),
    EllipE: {
      ...base(second),
      domain: {
        condition: "m <= 1",
        complaint: "take an elliptic integral E at a parameter above 1",
        hasPoint: (p) => p <= 1,
        hasBox: (m, p) => m.precedes(p, m.one),
      },
      partials: [(t, { a }) => t.op(second.op, t.of(1), offOne(t, a))],
      taylor: (s, a) => s.own(Recurrence.Times, a, s.op(second.op, s.of(1), a)),
    },
    EllipEDerivative: derivative(second),
  };
}

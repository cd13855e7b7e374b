// Comparisons give 1 or 0, and [0, 1] if the operands allow both.

import { EMPTY, type Interval, intersection, interval, isMember } from "@tightbound/interval";
import type { Arithmetic } from "../arithmetic.ts";
import type { Family, Jumps } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence } from "../series.ts";

const WHERE_EQUAL: Jumps = {
  condition: "x = y",
  touch: (m, a, b) => !m.disjoint(a, b),
  isOff: (t, { a, b }) => t.op(Op.NotEqual, a, b),
};

function verdict<I>(m: Arithmetic<I>, always: boolean, never: boolean): I {
  return always ? m.one : never ? m.zero : m.of(0, 1);
}

function areOnePoint<I>(m: Arithmetic<I>, a: I, b: I): boolean {
  return m.precedes(a, b) && m.precedes(b, a);
}

type Restriction = (a: Interval, b: Interval) => Interval[];

const atMost: Restriction = (a, b) => [
  intersection(a, interval(-Infinity, b.hi)),
  intersection(b, interval(a.lo, Infinity)),
];
const atLeast: Restriction = (a, b) => atMost(b, a).reverse();
const same: Restriction = (a, b) => [intersection(a, b), intersection(a, b)];
const unrestricted: Restriction = (a, b) => [a, b];

/** Intervals are closed, so a strict relation restricts as its closure does. */
function restrict(
  whenTrue: Restriction,
  whenFalse: Restriction,
  z: Interval,
  a: Interval,
  b: Interval,
): Interval[] {
  if (isMember(1, z)) return isMember(0, z) ? [a, b] : whenTrue(a, b);
  return isMember(0, z) ? whenFalse(a, b) : [EMPTY, EMPTY];
}

export const comparisons = {
  Less: {
    symbol: "<",
    parameters: ["x", "y"],
    meaning: "strict order",
    samples: [
      [0.375, 1.5],
      [2, -1],
    ],
    isBoolean: true,
    domain: "all",
    jumps: WHERE_EQUAL,
    float: (a, b) => (a < b ? 1 : 0),
    code: "A < B ? 1.0 : 0.0",
    range: (m, a, b) => verdict(m, m.strictPrecedes(a, b), m.precedes(b, a)),
    partials: "zero",
    reverse: (_, z, a, b) => restrict(atMost, atLeast, z, a, b),
    taylor: (s) => s.own(Recurrence.Zero),
  },

  LessEqual: {
    symbol: "<=",
    parameters: ["x", "y"],
    meaning: "order or equality",
    samples: [
      [0.375, 1.5],
      [2, -1],
    ],
    isBoolean: true,
    domain: "all",
    jumps: WHERE_EQUAL,
    float: (a, b) => (a <= b ? 1 : 0),
    code: "A <= B ? 1.0 : 0.0",
    range: (m, a, b) => verdict(m, m.precedes(a, b), m.strictPrecedes(b, a)),
    partials: "zero",
    reverse: (_, z, a, b) => restrict(atMost, atLeast, z, a, b),
    taylor: (s) => s.own(Recurrence.Zero),
  },

  Equal: {
    symbol: "=",
    parameters: ["x", "y"],
    meaning: "equality",
    samples: [
      [0.375, 1.5],
      [2, -1],
    ],
    isBoolean: true,
    isCommutative: true,
    domain: "all",
    jumps: WHERE_EQUAL,
    float: (a, b) => (a === b ? 1 : 0),
    code: "A === B ? 1.0 : 0.0",
    range: (m, a, b) => verdict(m, areOnePoint(m, a, b), m.disjoint(a, b)),
    partials: "zero",
    reverse: (_, z, a, b) => restrict(same, unrestricted, z, a, b),
    taylor: (s) => s.own(Recurrence.Zero),
  },

  NotEqual: {
    symbol: "!=",
    parameters: ["x", "y"],
    meaning: "inequality",
    samples: [
      [0.375, 1.5],
      [2, -1],
    ],
    isBoolean: true,
    isCommutative: true,
    domain: "all",
    jumps: WHERE_EQUAL,
    float: (a, b) => (a !== b ? 1 : 0),
    code: "A === B ? 0.0 : 1.0",
    range: (m, a, b) => verdict(m, m.disjoint(a, b), areOnePoint(m, a, b)),
    partials: "zero",
    reverse: (_, z, a, b) => restrict(unrestricted, same, z, a, b),
    taylor: (s) => s.own(Recurrence.Zero),
  },
} satisfies Family;

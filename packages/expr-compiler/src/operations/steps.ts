// Functions that are constant between their jumps: signs, integer parts and comparisons.

import { type Arithmetic, holdsInteger, holdsNonzeroInteger, holdsZero } from "./arithmetic.ts";
import { Op } from "./opcodes.ts";
import type { Operation } from "./operation.ts";
import type { Terms } from "./terms.ts";

function differ(t: Terms, a: number, b: number): number {
  return t.op(Op.NotEqual, a, b);
}

export function isFractional(t: Terms, x: number): number {
  return differ(t, t.op(Op.Floor, x), t.op(Op.Ceil, x));
}

export function isZeroOrFractional(t: Terms, x: number): number {
  return isFractional(t, t.op(Op.Max, t.op(Op.Abs, x), t.of(0.5)));
}

export const sign: Operation = {
  arity: 1,
  float: Math.sign,
  range: (m, a) => m.sign(a),
  jumps: holdsZero,
  partials: [],
  isOffJumps: (t, a) => differ(t, a, t.of(0)),
};

export const floor: Operation = {
  arity: 1,
  float: Math.floor,
  range: (m, a) => m.floor(a),
  jumps: holdsInteger,
  partials: [],
  isOffJumps: isFractional,
};

export const ceil: Operation = {
  arity: 1,
  float: Math.ceil,
  range: (m, a) => m.ceil(a),
  jumps: holdsInteger,
  partials: [],
  isOffJumps: isFractional,
};

export const trunc: Operation = {
  arity: 1,
  float: Math.trunc,
  range: (m, a) => m.trunc(a),
  jumps: holdsNonzeroInteger,
  partials: [],
  isOffJumps: isZeroOrFractional,
};

export const round: Operation = {
  arity: 1,
  float: (a) => (a < 0 ? -Math.round(-a) : Math.round(a)),
  range: (m, a) => m.roundTiesToAway(a),
  jumps: (m, a) => holdsInteger(m, m.add(a, m.of(0.5))),
  partials: [],
  isOffJumps: (t, a) => isFractional(t, t.add(a, t.of(0.5))),
};

function verdict<I>(m: Arithmetic<I>, always: boolean, never: boolean): I {
  return always ? m.one : never ? m.zero : m.of(0, 1);
}

function meet<I>(m: Arithmetic<I>, a: I, b: I): boolean {
  return !m.disjoint(a, b);
}

function areOnePoint<I>(m: Arithmetic<I>, a: I, b: I): boolean {
  return m.precedes(a, b) && m.precedes(b, a);
}

export const less: Operation = {
  arity: 2,
  boolean: true,
  float: (a, b) => (a < b ? 1 : 0),
  range: (m, a, b) => verdict(m, m.strictPrecedes(a, b), m.precedes(b, a)),
  jumps: meet,
  partials: [],
  isOffJumps: differ,
};

export const lessEqual: Operation = {
  arity: 2,
  boolean: true,
  float: (a, b) => (a <= b ? 1 : 0),
  range: (m, a, b) => verdict(m, m.precedes(a, b), m.strictPrecedes(b, a)),
  jumps: meet,
  partials: [],
  isOffJumps: differ,
};

export const equal: Operation = {
  arity: 2,
  boolean: true,
  commutative: true,
  float: (a, b) => (a === b ? 1 : 0),
  range: (m, a, b) => verdict(m, areOnePoint(m, a, b), m.disjoint(a, b)),
  jumps: meet,
  partials: [],
  isOffJumps: differ,
};

export const notEqual: Operation = {
  arity: 2,
  boolean: true,
  commutative: true,
  float: (a, b) => (a !== b ? 1 : 0),
  range: (m, a, b) => verdict(m, m.disjoint(a, b), areOnePoint(m, a, b)),
  jumps: meet,
  partials: [],
  isOffJumps: differ,
};

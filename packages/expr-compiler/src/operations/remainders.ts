// The remainder with the sign of the dividend, and the one with the sign of the divisor.

import { NONZERO_DIVISOR } from "./algebraic.ts";
import { type Arithmetic, holdsInteger, holdsNonzeroInteger } from "./arithmetic.ts";
import { Op } from "./opcodes.ts";
import type { Operation } from "./operation.ts";
import { isFractional, isZeroOrFractional } from "./steps.ts";

/** a % b if both are single doubles, and otherwise NaN. It has no rounding, however large the quotient. */
function exactRemainder<I>(m: Arithmetic<I>, a: I, b: I): number {
  const dividend = m.toDoubles(a);
  const divisor = m.toDoubles(b);
  return dividend.lo === dividend.hi && divisor.lo === divisor.hi ? dividend.lo % divisor.lo : NaN;
}

function remRange<I>(m: Arithmetic<I>, a: I, b: I): I {
  const exact = exactRemainder(m, a, b);
  if (!Number.isNaN(exact)) return m.of(exact);
  const limits = m.intersection(m.convexHull(m.zero, a), m.convexHull(b, m.neg(b)));
  return m.intersection(limits, m.sub(a, m.mul(b, m.trunc(m.div(a, b)))));
}

function modRange<I>(m: Arithmetic<I>, a: I, b: I): I {
  const exact = exactRemainder(m, a, b);
  if (!Number.isNaN(exact)) {
    return exact !== 0 && exact < 0 !== m.precedes(b, m.zero) ? m.add(m.of(exact), b) : m.of(exact);
  }
  return m.intersection(m.convexHull(m.zero, b), m.sub(a, m.mul(b, m.floor(m.div(a, b)))));
}

/** False when the division is known to leave something over, although the rounded quotient may hide that. */
function mayDivideEvenly<I>(m: Arithmetic<I>, a: I, b: I): boolean {
  return !(Math.abs(exactRemainder(m, a, b)) > 0);
}

export const rem: Operation = {
  arity: 2,
  float: (a, b) => a % b,
  range: remRange,
  domain: NONZERO_DIVISOR,
  jumps: (m, a, b) => mayDivideEvenly(m, a, b) && holdsNonzeroInteger(m, m.div(a, b)),
  partials: [(t) => t.of(1), (t, a, b) => t.neg(t.op(Op.Trunc, t.div(a, b)))],
  isOffJumps: (t, a, b) => isZeroOrFractional(t, t.div(a, b)),
};

export const mod: Operation = {
  arity: 2,
  float: (a, b) => {
    const remainder = a % b;
    return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
  },
  range: modRange,
  domain: NONZERO_DIVISOR,
  jumps: (m, a, b) => mayDivideEvenly(m, a, b) && holdsInteger(m, m.div(a, b)),
  partials: [(t) => t.of(1), (t, a, b) => t.neg(t.op(Op.Floor, t.div(a, b)))],
  isOffJumps: (t, a, b) => isFractional(t, t.div(a, b)),
};

// The remainder with the sign of the dividend, and the one with the sign of the divisor.

import { add, div, floor, type Interval, intersection, mul, sub, trunc } from "@tightbound/interval";
import { type Arithmetic, holdsInteger, holdsNonzeroInteger } from "../arithmetic.ts";
import type { Family, ReverseLibrary } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence, type SeriesTerms } from "../series.ts";
import { NONZERO_DIVISOR } from "./shared.ts";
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

/** a = z + b·q, where q holds the quotient made an integer. */
function reverseRemainder(
  rev: ReverseLibrary,
  z: Interval,
  a: Interval,
  b: Interval,
  q: Interval,
): Interval[] {
  const dividend = intersection(a, add(z, mul(b, q)));
  return [dividend, rev.mulRev(q, sub(dividend, z), b)];
}

function remainderSeries(s: SeriesTerms, a: number, b: number, toInteger: number): number {
  return s.own(Recurrence.Sub, a, s.op(Op.Mul, b, s.op(toInteger, s.op(Op.Div, a, b))));
}

export const remainders = {
  /** a − b·trunc(a/b), without rounding. */
  Rem: {
    names: "rem fmod",
    parameters: ["x", "y"],
    meaning: "remainder with the sign of x",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    domain: NONZERO_DIVISOR,
    jumps: {
      condition: "x != 0 and rem(x, y) = 0",
      touch: (m, a, b) => mayDivideEvenly(m, a, b) && holdsNonzeroInteger(m, m.div(a, b)),
      isOff: (t, { a, b }) => isZeroOrFractional(t, t.div(a, b)),
    },
    float: (a, b) => a % b,
    code: ["A % B", "fmod(A, B)"],
    range: remRange,
    partials: [(t) => t.of(1), (t, { a, b }) => t.neg(t.op(Op.Trunc, t.div(a, b)))],
    reverse: (rev, z, a, b) => reverseRemainder(rev, z, a, b, trunc(div(a, b))),
    taylor: (s, a, b) => remainderSeries(s, a, b, Op.Trunc),
  },

  /** a − b·floor(a/b). */
  Mod: {
    names: "mod",
    parameters: ["x", "y"],
    meaning: "remainder with the sign of y",
    samples: [
      [0.375, 1.5],
      [-2.75, 0.625],
    ],
    domain: NONZERO_DIVISOR,
    jumps: {
      condition: "rem(x, y) = 0",
      touch: (m, a, b) => mayDivideEvenly(m, a, b) && holdsInteger(m, m.div(a, b)),
      isOff: (t, { a, b }) => isFractional(t, t.div(a, b)),
    },
    float: (a, b) => {
      const remainder = a % b;
      return remainder !== 0 && remainder < 0 !== b < 0 ? remainder + b : remainder;
    },
    code: [
      "(B < 0.0 ? A % B > 0.0 : A % B < 0.0) ? A % B + B : A % B",
      "(B < 0.0 ? fmod(A, B) > 0.0 : fmod(A, B) < 0.0) ? fmod(A, B) + B : fmod(A, B)",
    ],
    range: modRange,
    partials: [(t) => t.of(1), (t, { a, b }) => t.neg(t.op(Op.Floor, t.div(a, b)))],
    reverse: (rev, z, a, b) => reverseRemainder(rev, z, a, b, floor(div(a, b))),
    taylor: (s, a, b) => remainderSeries(s, a, b, Op.Floor),
  },
} satisfies Family;

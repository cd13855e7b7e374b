// Powers and roots.

import { holdsZero, isInteger, isNonnegative, isPositive } from "../arithmetic.ts";
import type { Family } from "../definition.ts";
import { Op } from "../opcodes.ts";
import { Recurrence, type SeriesTerms } from "../series.ts";
import type { Terms } from "../terms.ts";
import { evens, powRange, reversePow, reverseRoot, rootRange } from "./power-ranges.ts";
import { offZero } from "./shared.ts";

function floatRoot(radicand: number, degree: number): number {
  if (degree === 3) return Math.cbrt(radicand);
  if (radicand < 0) return Math.abs(degree % 2) === 1 ? -floatRoot(-radicand, degree) : NaN;
  const guess = radicand ** (1 / degree);
  // Rounding 1/degree costs up to hundreds of ulps, which one Newton step wins back.
  // The power is taken in two halves, which can neither overflow nor underflow.
  const half = guess ** (degree / 2);
  const excess = ((half / radicand) * half - 1) / degree;
  const isReliable = Math.abs(degree) >= 1 && Math.abs(excess) < 1e-12;
  return isReliable ? guess - guess * excess : guess;
}

function replaceZero(t: Terms, x: number, replacement: number): number {
  return t.add(x, t.mul(t.op(Op.Equal, x, t.of(0)), replacement));
}

/**
 * power·log(base). A base of 0 gives the power 0 for every exponent nearby, and so the slope 0. A negative one
 * gives no derivative, but the exponent may rest on an integer while the base has slopes.
 */
function timesLogarithm(t: Terms, power: number, base: number): number {
  return t.mul(power, t.op(Op.Log, offZero(t, replaceZero(t, base, t.of(1)))));
}

/** By squaring where the exponent allows it, since `Power` divides by the base. */
function integerPowerSeries(s: SeriesTerms, base: number, exponent: number): number {
  const n = s.exactValue(exponent) as number;
  if (n <= 0) return s.own(n === 0 ? Recurrence.Zero : Recurrence.Power);
  if (n <= 2) return n === 1 ? base : s.op(Op.Sqr, base);
  if (n % 2 === 1) return s.own(Recurrence.Mul, s.op(Op.Pown, base, s.of(n - 1)), base);
  const half = s.op(Op.Pown, base, s.of(n / 2));
  return s.own(Recurrence.Sqr, half, half);
}

function powerSeries(s: SeriesTerms, base: number, exponent: number): number {
  if (s.isFixed(exponent)) return s.own(Recurrence.Power, base, exponent);
  return s.ownByFeedback(s.op(Op.Mul, exponent, s.op(Op.Log, base)), (u) => u);
}

export const powers = {
  /** What `Pow` becomes if n is a constant, and an integer with |n| < 2³¹. x⁰ = 1. */
  Pown: {
    symbol: "^",
    parameters: ["x", "n"],
    meaning: "x to a whole power",
    samples: [
      [-1.5, 5],
      [0.375, -3],
    ],
    integers: ["n"],
    domain: {
      condition: "x != 0 or n >= 0",
      complaint: "raise zero to a negative power",
      hasPoint: (a, n) => a !== 0 || n >= 0,
      hasBox: (m, a, n) => isNonnegative(m, n) || !holdsZero(m, a),
    },
    jumps: "none",
    float: (a, n) => (n === 3 ? a * a * a : n === 4 ? a * a * (a * a) : a ** n),
    code: "@pow(A, B)",
    range: (m, a, n) => m.pown(a, m.toDoubles(n).lo),
    partials: [(t, { a, b: n }) => t.mul(n, t.op(Op.Pow, a, t.sub(n, t.of(1)))), (t) => t.of(0)],
    reverse: (rev, z, a, n) => [rev.pownRev(z, n.lo, a)],
    taylor: integerPowerSeries,
  },

  Pow: {
    names: "pow power",
    symbol: "^",
    parameters: ["x", "y"],
    meaning: "x^y, with 0^0 = 1",
    samples: [
      [0.375, 1.5],
      [2.75, -0.625],
    ],
    domain: {
      condition: "x > 0 or (x = 0 and y >= 0) or (x < 0 and y = floor(y))",
      complaint: "take a power that has no real value",
      hasPoint: (a, b) => a > 0 || (a === 0 ? b >= 0 : b === Math.floor(b)),
      hasBox: (m, a, b) =>
        isPositive(m, a) ||
        ((isNonnegative(m, a) || isInteger(m, b)) && (isNonnegative(m, b) || !holdsZero(m, a))),
    },
    jumps: {
      condition: "x = 0 and y = 0",
      touch: (m, a, b) => holdsZero(m, a) && holdsZero(m, b),
      isOff: (t, { a, b }) => t.op(Op.NotEqual, t.op(Op.Max, t.op(Op.Abs, a), t.op(Op.Abs, b)), t.of(0)),
    },
    float: Math.pow,
    code: "@pow(A, B)",
    range: powRange,
    partials: [
      (t, { a, b }) =>
        t.mul(
          b,
          t.op(Op.Pow, t.isAtLeast(b, 1) ? a : replaceZero(t, a, t.infinitesimal()), t.sub(b, t.of(1))),
        ),
      (t, { a, value }) => timesLogarithm(t, value, a),
    ],
    reverse: reversePow,
    taylor: powerSeries,
  },

  Root: {
    names: "root nthroot",
    parameters: ["x", "n"],
    meaning: "nth root",
    samples: [
      [0.375, 1.5],
      [2.75, -3],
    ],
    domain: {
      condition: "n != 0 and (x > 0 or (x = 0 and n > 0) or (x < 0 and mod(n, 2) = 1))",
      complaint: "take a root that has no real value",
      hasPoint: (a, b) => b !== 0 && (a > 0 || (a === 0 ? b > 0 : Math.abs(b % 2) === 1)),
      hasBox: (m, a, b) =>
        (isNonnegative(m, a) || (isInteger(m, b) && m.isEmpty(evens(m, b)))) &&
        (isPositive(m, b) || !(holdsZero(m, a) || holdsZero(m, b))),
    },
    jumps: "none",
    float: floatRoot,
    code: [
      "A < 0.0 && @abs(B) % 2.0 === 1.0 ? -@pow(-A, 1.0 / B) : @pow(A, 1.0 / B)",
      "A < 0.0 && fmod(fabs(B), 2.0) == 1.0 ? -pow(-A, 1.0 / B) : pow(A, 1.0 / B)",
    ],
    range: rootRange,
    partials: [
      (t, { b: n, value }) =>
        t.div(t.op(Op.Pow, replaceZero(t, value, t.infinitesimal()), t.sub(t.of(1), n)), n),
      (t, { a, b: n, value }) => t.neg(t.div(timesLogarithm(t, value, a), t.sqr(n))),
    ],
    reverse: reverseRoot,
    taylor: (s, a, n) => powerSeries(s, a, s.op(Op.Div, s.of(1), n)),
  },
} satisfies Family;

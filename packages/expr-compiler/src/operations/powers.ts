// Powers and roots. IEEE 1788's `pow` knows no negative base, so those are split by the exponent's parity.

import { type Arithmetic, holdsZero, isInteger, isNonnegative, isPositive } from "./arithmetic.ts";
import { Op } from "./opcodes.ts";
import type { Operation } from "./operation.ts";
import type { Terms } from "./terms.ts";

/** The largest exponent or degree that `pown` and `rootn` are given. */
export const MAX_INTEGER_EXPONENT = 0x7fffffff;

/** Bounds on the even integers in x. */
export function evens<I>(m: Arithmetic<I>, x: I): I {
  return m.mul(m.of(2), m.integer(m.mul(m.integer(x), m.of(0.5))));
}

/** Bounds on the odd integers in x. */
export function odds<I>(m: Arithmetic<I>, x: I): I {
  const integers = m.integer(x);
  // Halving an integer is exact, whereas subtracting 1 from a huge one is not.
  if (m.isSingleton(integers)) return m.isEmpty(evens(m, integers)) ? integers : m.empty;
  return m.add(evens(m, m.sub(integers, m.one)), m.one);
}

function powRange<I>(m: Arithmetic<I>, base: I, exponent: I): I {
  let range = m.pow(base, exponent);
  if (isPositive(m, base)) return range;
  if (holdsZero(m, base) && holdsZero(m, exponent)) range = m.convexHull(range, m.one);
  if (isNonnegative(m, base)) return range;
  // `pow` keeps only the part of −base that is not negative.
  const mirrored = m.neg(base);
  range = m.convexHull(range, m.pow(mirrored, evens(m, exponent)));
  return m.convexHull(range, m.neg(m.pow(mirrored, odds(m, exponent))));
}

function rootRange<I>(m: Arithmetic<I>, radicand: I, degree: I): I {
  const { lo, hi } = m.toDoubles(degree);
  if (lo === hi && Number.isInteger(lo) && Math.abs(lo) <= MAX_INTEGER_EXPONENT) {
    return lo === 0 ? m.empty : m.rootn(radicand, lo);
  }
  const range = m.pow(radicand, m.div(m.one, degree));
  if (isNonnegative(m, radicand)) return range;
  return m.convexHull(range, m.neg(m.pow(m.neg(radicand), m.div(m.one, odds(m, degree)))));
}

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
  return t.mul(power, t.op(Op.Log, t.clamp(Op.Max, replaceZero(t, base, t.of(1)), t.infinitesimal())));
}

export const pown: Operation = {
  arity: 2,
  float: (a, n) => (n === 3 ? a * a * a : n === 4 ? a * a * (a * a) : a ** n),
  range: (m, a, n) => m.pown(a, m.toDoubles(n).lo),
  domain: {
    complaint: "raise zero to a negative power",
    hasPoint: (a, n) => a !== 0 || n >= 0,
    hasBox: (m, a, n) => isNonnegative(m, n) || !holdsZero(m, a),
  },
  partials: [(t, a, n) => t.mul(n, t.op(Op.Pow, a, t.sub(n, t.of(1))))],
};

export const pow: Operation = {
  arity: 2,
  float: Math.pow,
  range: powRange,
  domain: {
    complaint: "take a power that has no real value",
    hasPoint: (a, b) => a > 0 || (a === 0 ? b >= 0 : b === Math.floor(b)),
    hasBox: (m, a, b) =>
      isPositive(m, a) ||
      ((isNonnegative(m, a) || isInteger(m, b)) && (isNonnegative(m, b) || !holdsZero(m, a))),
  },
  jumps: (m, a, b) => holdsZero(m, a) && holdsZero(m, b),
  partials: [
    (t, a, b) =>
      t.mul(b, t.op(Op.Pow, t.isAtLeast(b, 1) ? a : replaceZero(t, a, t.infinitesimal()), t.sub(b, t.of(1)))),
    (t, a, _b, value) => timesLogarithm(t, value, a),
  ],
  isOffJumps: (t, a, b) => t.op(Op.NotEqual, t.op(Op.Max, t.op(Op.Abs, a), t.op(Op.Abs, b)), t.of(0)),
};

export const root: Operation = {
  arity: 2,
  float: floatRoot,
  range: rootRange,
  domain: {
    complaint: "take a root that has no real value",
    hasPoint: (a, b) => b !== 0 && (a > 0 || (a === 0 ? b > 0 : Math.abs(b % 2) === 1)),
    hasBox: (m, a, b) =>
      (isNonnegative(m, a) || (isInteger(m, b) && m.isEmpty(evens(m, b)))) &&
      (isPositive(m, b) || !(holdsZero(m, a) || holdsZero(m, b))),
  },
  partials: [
    (t, _a, n, value) => t.div(t.op(Op.Pow, replaceZero(t, value, t.infinitesimal()), t.sub(t.of(1), n)), n),
    (t, a, n, value) => t.neg(t.div(timesLogarithm(t, value, a), t.sqr(n))),
  ],
};

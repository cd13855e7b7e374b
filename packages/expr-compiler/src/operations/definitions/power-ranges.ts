// Powers and roots over intervals, forwards and backwards. IEEE 1788's `pow` knows no negative base, so those are
// split by the exponent's parity.

import {
  convexHull,
  EMPTY,
  type Interval,
  intersection,
  interval,
  isMember,
  isSingleton,
  neg,
} from "@tightbound/interval";
import { type Arithmetic, holdsZero, isNonnegative, isPositive } from "../arithmetic.ts";
import type { ReverseLibrary, ReverseRule } from "../definition.ts";
import { doubleArithmetic } from "../doubles.ts";

/** The largest exponent or degree that `pown` and `rootn` are given. */
export const MAX_INTEGER_EXPONENT = 0x7fffffff;

/** Bounds on the even integers in x. */
export function evens<I>(m: Arithmetic<I>, x: I): I {
  return m.mul(m.of(2), m.integer(m.mul(m.integer(x), m.of(0.5))));
}

/** Bounds on the odd integers in x. */
function odds<I>(m: Arithmetic<I>, x: I): I {
  const integers = m.integer(x);
  // Halving an integer is exact, whereas subtracting 1 from a huge one is not.
  if (m.isSingleton(integers)) return m.isEmpty(evens(m, integers)) ? integers : m.empty;
  return m.add(evens(m, m.sub(integers, m.one)), m.one);
}

export function powRange<I>(m: Arithmetic<I>, base: I, exponent: I): I {
  let range = m.pow(base, exponent);
  if (isPositive(m, base)) return range;
  if (holdsZero(m, base) && holdsZero(m, exponent)) range = m.convexHull(range, m.one);
  if (isNonnegative(m, base)) return range;
  // `pow` keeps only the part of −base that is not negative.
  const mirrored = m.neg(base);
  range = m.convexHull(range, m.pow(mirrored, evens(m, exponent)));
  return m.convexHull(range, m.neg(m.pow(mirrored, odds(m, exponent))));
}

export function rootRange<I>(m: Arithmetic<I>, radicand: I, degree: I): I {
  const { lo, hi } = m.toDoubles(degree);
  if (lo === hi && Number.isInteger(lo) && Math.abs(lo) <= MAX_INTEGER_EXPONENT) {
    return lo === 0 ? m.empty : m.rootn(radicand, lo);
  }
  const range = m.pow(radicand, m.div(m.one, degree));
  if (isNonnegative(m, radicand)) return range;
  return m.convexHull(range, m.neg(m.pow(m.neg(radicand), m.div(m.one, odds(m, degree)))));
}

/** 0⁰ = 1, which IEEE 1788 leaves undefined. */
function zeroToZero(base: Interval, exponent: Interval, z: Interval): Interval {
  return isMember(0, base) && isMember(0, exponent) && isMember(1, z) ? interval(0) : EMPTY;
}

/** A negative base −t gives tᵇ for an even b and −tᵇ for an odd one. */
function baseOfPower(rev: ReverseLibrary, exponent: Interval, z: Interval, base: Interval): Interval {
  const m = doubleArithmetic();
  const others = convexHull(rev.powRev1(exponent, z, base), zeroToZero(base, exponent, z));
  if (base.lo >= 0) return others;
  const ofEven = rev.powRev1(evens(m, exponent), z, neg(base));
  const ofOdd = rev.powRev1(odds(m, exponent), neg(z), neg(base));
  return convexHull(others, neg(convexHull(ofEven, ofOdd)));
}

function exponentOfPower(rev: ReverseLibrary, base: Interval, z: Interval, exponent: Interval): Interval {
  const m = doubleArithmetic();
  const others = convexHull(rev.powRev2(base, z, exponent), zeroToZero(base, exponent, z));
  if (base.lo >= 0) return others;
  const even = evens(m, rev.powRev2(neg(base), z, exponent));
  const odd = odds(m, rev.powRev2(neg(base), neg(z), exponent));
  return intersection(exponent, convexHull(others, convexHull(even, odd)));
}

export const reversePow: ReverseRule = (rev, z, a, b) => {
  const base = baseOfPower(rev, b, z, a);
  return [base, exponentOfPower(rev, base, z, b)];
};

/** Wherever the b-th root of a is z, zᵇ is defined and is a. */
export const reverseRoot: ReverseRule = (rev, z, a, b) => {
  if (isSingleton(b) && Number.isInteger(b.lo) && Math.abs(b.lo) <= MAX_INTEGER_EXPONENT) {
    return [b.lo === 0 ? EMPTY : rev.rootnRev(z, b.lo, a), b];
  }
  const radicand = intersection(a, powRange(doubleArithmetic(), z, b));
  return [radicand, exponentOfPower(rev, z, radicand, b)];
};

// The oracle's numbers: exact fractions while they last, and otherwise two fractions around the truth.

import { stepped } from "../doubles.ts";
import * as Q from "../rational.ts";
import * as fixed from "./series.ts";

/** A number from `lo` to `hi`. It is exact if they are one object. */
export interface Real {
  readonly lo: Q.Rational;
  readonly hi: Q.Rational;
}

export interface Bounds {
  readonly lo: number;
  readonly hi: number;
}

/** Why there is no number. The operations throw it, and the oracle returns it. */
export type NoValue = "undefined" | "unsure";

export function giveUp(reason: NoValue): never {
  throw reason;
}

/** The bits that an inexact bound keeps. */
const PRECISION = 340;
const LONGEST_EXACT = 1n << 4096n;
const LONGEST_INEXACT = 1n << 512n;
/** The oracle gives up on numbers beyond about 2^±this, which is far outside the doubles. */
const MAX_EXPONENT = 8000;

export const isExact = (a: Real): boolean => a.lo === a.hi;
export const floorOf = ({ num, den }: Q.Rational): bigint => num / den - (num % den < 0n ? 1n : 0n);
const exponentOf = ({ num, den }: Q.Rational): number => fixed.bitLength(num) - fixed.bitLength(den);
const isShorter = ({ num, den }: Q.Rational, limit: bigint): boolean =>
  den < limit && num < limit && -num < limit;
const least = (a: Q.Rational, b: Q.Rational): Q.Rational => (Q.compare(a, b) <= 0 ? a : b);
const greatest = (a: Q.Rational, b: Q.Rational): Q.Rational => (Q.compare(a, b) >= 0 ? a : b);

/** q·2ⁿ. */
function scaled({ num, den }: Q.Rational, n: number): Q.Rational {
  return n >= 0 ? { num: num << BigInt(n), den } : { num, den: den << BigInt(-n) };
}

/** A short fraction at or below q, or with `upward` at or above it. */
function shortened(q: Q.Rational, upward: boolean): Q.Rational {
  if (isShorter(q, LONGEST_INEXACT)) return q;
  if (q.num === 0n) return Q.ratio(0n);
  const exponent = exponentOf(q);
  if (Math.abs(exponent) > MAX_EXPONENT) giveUp("unsure");
  const units = floorOf(scaled(q, PRECISION - exponent)) + (upward ? 1n : 0n);
  return scaled(Q.ratio(units), exponent - PRECISION);
}

export function between(lo: Q.Rational, hi: Q.Rational): Real {
  if (Q.compare(lo, hi) === 0 && isShorter(lo, LONGEST_EXACT)) return { lo, hi: lo };
  return { lo: shortened(lo, false), hi: shortened(hi, true) };
}

export function real(value: number | Q.Rational | Real): Real {
  if (typeof value === "object" && "lo" in value) return value;
  const q = typeof value === "number" ? Q.fromDouble(value) : value;
  return isShorter(q, LONGEST_EXACT) ? { lo: q, hi: q } : between(q, q);
}

/** Applies a function that never falls. */
export function rising(a: Real, f: (q: Q.Rational) => Real): Real {
  return isExact(a) ? f(a.lo) : between(f(a.lo).lo, f(a.hi).hi);
}

export const neg = (a: Real): Real => (isExact(a) ? real(Q.neg(a.lo)) : { lo: Q.neg(a.hi), hi: Q.neg(a.lo) });
export const min = (a: Real, b: Real): Real => between(least(a.lo, b.lo), least(a.hi, b.hi));
export const max = (a: Real, b: Real): Real => neg(min(neg(a), neg(b)));
export const abs = (a: Real): Real => max(max(a, neg(a)), real(0));
export const sub = (a: Real, b: Real): Real => add(a, neg(b));

export function add(a: Real, b: Real): Real {
  return isExact(a) && isExact(b) ? real(Q.add(a.lo, b.lo)) : between(Q.add(a.lo, b.lo), Q.add(a.hi, b.hi));
}

export function mul(a: Real, b: Real): Real {
  if (isExact(a) && isExact(b)) return real(Q.mul(a.lo, b.lo));
  const corners = [Q.mul(a.lo, b.lo), Q.mul(a.lo, b.hi), Q.mul(a.hi, b.lo), Q.mul(a.hi, b.hi)];
  return between(corners.reduce(least), corners.reduce(greatest));
}

/** −1, 0 or 1, or undefined if the bounds do not tell. */
export function signOf({ lo, hi }: Real): number | undefined {
  return lo.num > 0n ? 1 : hi.num < 0n ? -1 : lo.num === hi.num ? 0 : undefined;
}

export const sign = (a: Real): number => signOf(a) ?? giveUp("unsure");

export function div(a: Real, b: Real): Real {
  if (sign(b) === 0) giveUp("undefined");
  return mul(a, between(Q.ratio(b.hi.den, b.hi.num), Q.ratio(b.lo.den, b.lo.num)));
}

export function floor(a: Real): bigint {
  const whole = floorOf(a.lo);
  return whole === floorOf(a.hi) ? whole : giveUp("unsure");
}

export function sqrt(a: Real): Real {
  if (a.lo.num < 0n) giveUp(a.hi.num < 0n ? "undefined" : "unsure");
  return rising(a, ({ num, den }) => {
    const square = (num * den) << (2n * fixed.SCALE);
    const [root, unit] = [fixed.integerRoot(square), den << fixed.SCALE];
    return between(Q.ratio(root, unit), Q.ratio(root * root === square ? root : root + 1n, unit));
  });
}

const toFixed = ({ num, den }: Q.Rational): bigint => (num << fixed.SCALE) / den;

/** A result of the series, times 2ⁿ. The error of a constant grows with each of the `turns` of it that were used. */
function fromFixed(units: bigint, turns = 0n, n = 0): Real {
  const error = fixed.ERROR * (1n + (turns < 0n ? -turns : turns));
  return between(scaled(Q.ratio(units - error, fixed.ONE), n), scaled(Q.ratio(units + error, fixed.ONE), n));
}

export const PI: Real = fromFixed(fixed.PI);

export const exp = (a: Real): Real =>
  rising(a, (q) => {
    if (q.num === 0n) return real(1);
    const x = toFixed(q);
    const turns = x / fixed.LN2;
    if (Math.abs(Number(turns)) > MAX_EXPONENT) giveUp("unsure");
    return fromFixed(fixed.exp(x - turns * fixed.LN2), turns, Number(turns));
  });

export function log(a: Real): Real {
  if (a.lo.num <= 0n) giveUp(a.hi.num <= 0n ? "undefined" : "unsure");
  return rising(a, (q) => {
    if (q.num === q.den) return real(0);
    const n = exponentOf(q);
    return fromFixed(fixed.log(toFixed(scaled(q, -n))) + BigInt(n) * fixed.LN2, BigInt(n));
  });
}

export const atan = (a: Real): Real =>
  rising(a, (q) => (q.num === 0n ? real(0) : fromFixed(fixed.atan(toFixed(q)))));

/** The slope is at most 1 in size, so the value at one end bounds all others. */
export function sin(a: Real): Real {
  if (signOf(a) === 0) return a;
  const x = toFixed(a.lo);
  const turns = x / (2n * fixed.PI);
  const width = Q.sub(a.hi, a.lo);
  return add(fromFixed(fixed.sin(x - 2n * turns * fixed.PI), turns), between(Q.neg(width), width));
}

/** The greatest double at or below q, or −∞. */
function doubleBelow(q: Q.Rational): number {
  if (q.num === 0n) return 0;
  const exponent = exponentOf(q);
  const half = Math.trunc(exponent / 2);
  let x = (Number(floorOf(scaled(q, 64 - exponent))) / 2 ** 64) * 2 ** half * 2 ** (exponent - half);
  while (Q.compare(q, x) < 0) x = stepped(x, -1);
  while (Q.compare(q, stepped(x, 1)) >= 0) x = stepped(x, 1);
  return x;
}

/** The narrowest pair of doubles that is sure to hold the number. */
export function doublesAround(a: Real): Bounds {
  return { lo: doubleBelow(a.lo), hi: 0 - doubleBelow(Q.neg(a.hi)) };
}

/** Whether the number is sure to lie outside the bounds. Empty bounds, NaN too, miss everything. */
export function misses({ lo, hi }: Bounds, a: Real): boolean {
  return !(lo <= hi) || Q.compare(a.hi, lo) < 0 || Q.compare(a.lo, hi) > 0;
}

/** Whether the number is sure to lie within the bounds. */
export const isWithin = (bounds: Bounds, a: Real): boolean =>
  Q.encloses(bounds, a.lo) && Q.encloses(bounds, a.hi);

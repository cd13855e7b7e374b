// Bessel functions, the integrals, sinc, Lambert's W and zeta for the oracle: each from one convergent series or
// from its equation. Far from the origin, where those are slow, it is unsure.

import * as Q from "../rational.ts";
import * as R from "./reals.ts";
import { ONE, SCALE } from "./series.ts";

const fraction = (num: number | bigint, den: number | bigint = 1): R.Real =>
  R.real(Q.ratio(BigInt(num), BigInt(den)));
const product = (...factors: R.Real[]): R.Real => factors.reduce(R.mul, fraction(1));
const power = (a: R.Real, n: number): R.Real => product(...Array<R.Real>(n).fill(a));
const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
const widened = (a: R.Real, bits: number): R.Real =>
  R.add(a, R.between(Q.ratio(-1n, 1n << BigInt(bits)), Q.ratio(1n, 1n << BigInt(bits))));
const size = (n: bigint): bigint => (n < 0n ? -n : n);
const alternating = (n: number, a: R.Real): R.Real => (n % 2 === 0 ? a : R.neg(a));

const EULER = widened(
  R.real(
    Q.fromDecimal("0.577215664901532860606512090082402431042159335939923598805767234884867726777664671"),
  ),
  260,
);

function within(a: R.Real, lo: number, hi: number): R.Real {
  return Q.compare(a.lo, lo) >= 0 && Q.compare(a.hi, hi) <= 0 ? a : R.giveUp("unsure");
}

function integerIn(a: R.Real, least = -Infinity, most = Infinity): number {
  const n = R.floor(a);
  if (R.sign(R.sub(a, fraction(n))) !== 0 || n < least || n > most) R.giveUp("undefined");
  return size(n) <= 30n ? Number(n) : R.giveUp("unsure");
}

const positive = (a: R.Real): R.Real => (R.sign(a) > 0 ? a : R.giveUp("undefined"));

/**
 * Σ wₖcₖtᵏ with c₀ = 1, in balls of fixed point. `step` gives cₖ/cₖ₋₁, and `weight` gives wₖ in units, to within
 * 2²⁰ of them. Once a term is under 2⁻²⁰⁰, each of our series shrinks by a twentieth a term, with weights under 2¹⁰.
 */
function series(
  t: R.Real,
  step: (k: number) => [number, number],
  weight = (_: number): bigint => ONE,
): R.Real {
  const [lo, hi] = [t.lo, t.hi].map(({ num, den }) => (num << SCALE) / den);
  const spread = hi - lo + 2n;
  let [term, doubt, sum, error] = [ONE, 0n, 0n, ONE >> 180n];
  for (let k = 1; size(term) + doubt > ONE >> 200n; k++) {
    if (k > 3000) R.giveUp("unsure");
    const w = weight(k - 1);
    sum += (term * w) >> SCALE;
    error += ((doubt * size(w) + ((size(term) + doubt) << 20n)) >> SCALE) + 2n;
    const [num, den] = step(k).map(BigInt);
    doubt = (((doubt * (size(lo) + spread) + size(term) * spread) * size(num)) >> SCALE) / den + 3n;
    term = ((term * lo * num) >> SCALE) / den;
  }
  return R.between(Q.ratio(sum - error, ONE), Q.ratio(sum + error, ONE));
}

/** (x/2)ⁿ Σ wₖ(sign·x²/4)ᵏ/(k!(n + k)!). */
function cylinder(n: number, x: R.Real, sign: number, weight?: (k: number) => bigint): R.Real {
  const half = R.mul(within(x, -40, 40), fraction(1, 2));
  const sum = series(power(R.abs(half), 2), (k) => [sign, k * (n + k)], weight);
  return product(power(half, n), fraction(1, factorial(n)), sum);
}

/** J for the sign −1, and I for 1. */
function firstKind(order: R.Real, x: R.Real, sign: number): R.Real {
  const n = integerIn(order);
  return alternating(sign < 0 && n < 0 ? n : 0, cylinder(Math.abs(n), x, sign));
}

/** DLMF 10.8.1 for Y, and 10.31.1 for K. */
function secondKind(order: R.Real, x: R.Real, sign: number): R.Real {
  const signed = integerIn(order);
  const n = Math.abs(signed);
  const half = R.mul(positive(x), fraction(1, 2));
  const harmonic = [0n];
  const weight = (k: number): bigint => {
    for (let j = harmonic.length; j <= n + k; j++) harmonic.push(harmonic[j - 1] + ONE / BigInt(j));
    return (harmonic[k] + harmonic[n + k]) / 2n;
  };
  const regular = R.sub(cylinder(n, x, sign, weight), R.mul(R.add(R.log(half), EULER), cylinder(n, x, sign)));
  let finite = fraction(0);
  for (let k = n - 1; k >= 0; k--)
    finite = R.add(
      product(finite, half, half, fraction(-sign)),
      fraction(factorial(n - k - 1), 2n * factorial(k)),
    );
  const value = R.add(R.div(finite, power(half, n)), alternating(sign > 0 ? n : 0, regular));
  return sign > 0 ? value : alternating(Math.min(signed, 0), R.div(R.mul(value, fraction(-2)), R.PI));
}

/** Σ (−1)ᵏxʲ/(j!(j + shift)) over j = first + 2k. */
function waveSeries(x: R.Real, first: number, shift: number): R.Real {
  const sum = series(
    power(R.abs(within(x, -60, 60)), 2),
    (k) => [-1, (first + 2 * k) * (first + 2 * k - 1)],
    (k) => ONE / BigInt(first + 2 * k + shift),
  );
  return product(power(x, first), fraction(1, factorial(first)), sum);
}

function expi(x: R.Real): R.Real {
  const logarithm = R.log(positive(R.abs(x)));
  const sum = series(within(x, -40, 100), (k) => [k, (k + 1) ** 2]);
  return R.add(R.add(EULER, logarithm), R.mul(x, sum));
}

/** Derivative n of (π/2)·F(a/2, ½; 1; m), which is K for a = 1 and E for a = −1. Below 0 by Pfaff's transformation. */
function elliptic(n: number, m: R.Real, a: number): R.Real {
  const rest = R.sub(fraction(1), m);
  if (a < 0 && n === 0 && R.sign(rest) === 0) return fraction(1);
  positive(rest);
  let factor = R.mul(R.PI, fraction(1, 2));
  for (let k = 0; k < n; k++) factor = R.mul(factor, fraction((2 * k + a) * (2 * k + 1), 4 * (k + 1)));
  const gauss = (t: R.Real, b: number): R.Real =>
    series(within(t, -0.9, 0.9), (k) => [(2 * (n + k - 1) + b) * (2 * (n + k) - 1), 4 * k * (n + k)]);
  if (Q.compare(m.lo, -0.5) > 0) return R.mul(factor, gauss(m, a));
  const moved = gauss(R.div(R.neg(m), rest), 2 - a - 2 * n);
  return R.div(R.mul(factor, moved), R.mul(power(rest, n), R.sqrt(rest)));
}

/** Bisection and Newton's method for w·eʷ = x, and then a change of sign. */
function lambertw(x: R.Real, branch: R.Real = fraction(0)): R.Real {
  const isLower = integerIn(branch, -1, 0) < 0;
  positive(R.add(x, R.exp(fraction(-1))));
  if (isLower) positive(R.neg(x));
  const excess = (w: R.Real, q: Q.Rational): R.Real => R.sub(R.mul(w, R.exp(w)), R.real(q));
  const at = (q: Q.Rational): R.Real => {
    if (q.num === 0n) return fraction(0);
    const target = R.doublesAround(R.real(q)).lo;
    let [near, far] = [-1, isLower ? -700 : 700];
    for (let k = 0; k < 60; k++) {
      const middle = (near + far) / 2;
      if (middle * Math.exp(middle) < target) near = middle;
      else far = middle;
    }
    let w = R.real(far);
    for (let k = 0; k < 3; k++)
      w = R.real(R.sub(w, R.div(excess(w, q), R.mul(R.exp(w), R.add(w, fraction(1))))).lo);
    const root = widened(w, 120);
    const isOnBranch = R.sign(R.add(root, fraction(1))) < 0 === isLower;
    const changesSign = R.sign(excess(R.real(root.lo), q)) * R.sign(excess(R.real(root.hi), q)) < 0;
    return isOnBranch && changesSign ? root : R.giveUp("unsure");
  };
  return isLower ? R.neg(R.rising(x, (q) => R.neg(at(q)))) : R.rising(x, at);
}

const ETA_TERMS = 140;

/**
 * Derivative n of ζ(s) = η(s)/(1 − 2¹⁻ˢ), by Euler's transformation of η (Sondow 1994). Term j of that is 2⁻ʲ⁻¹/Γ(s)
 * times ∫ tˢ⁻¹e⁻ᵗ(1 − e⁻ᵗ)ʲ dt. Within 1 of our s the last ones are under 2³⁵⁻ʲ, so Cauchy's bound is 2⁻¹⁰⁰.
 */
function zeta(n: number, s: R.Real): R.Real {
  const shifted = R.sub(fraction(1), s);
  positive(R.abs(shifted));
  within(s, -10, 60);
  const coefficients = (base: number, start: R.Real): R.Real[] => {
    const list = [start];
    for (let j = 1; j <= n; j++) list.push(product(list[j - 1], R.log(fraction(base)), fraction(-1, j)));
    return list;
  };
  const powers = [fraction(0), fraction(1)];
  let eta = coefficients(1, fraction(0));
  let [binomial, tail] = [1n, 1n << BigInt(ETA_TERMS)];
  for (let k = 1; k <= ETA_TERMS; k++) {
    const factor = powers.findIndex((_, d) => d > 1 && k % d === 0);
    if (k > 1)
      powers[k] =
        factor > 0 ? R.mul(powers[factor], powers[k / factor]) : R.exp(R.neg(R.mul(s, R.log(fraction(k)))));
    tail -= binomial;
    binomial = (binomial * BigInt(ETA_TERMS - k + 1)) / BigInt(k);
    const term = alternating(k - 1, R.mul(powers[k], fraction(tail, 1n << BigInt(ETA_TERMS))));
    eta = coefficients(k, term).map((c, j) => R.add(c, eta[j]));
  }
  const two = coefficients(2, R.mul(powers[2], fraction(2)));
  const found: R.Real[] = [];
  for (let j = 0; j <= n; j++) {
    const sum = found.reduce((total, c, i) => R.add(total, R.mul(c, two[j - i])), widened(eta[j], 100));
    found.push(R.div(sum, R.sub(fraction(1), two[0])));
  }
  return R.mul(found[n], fraction(factorial(n)));
}

const sinc = (n: number, x: R.Real): R.Real => alternating(Math.ceil(n / 2), waveSeries(x, n % 2, n + 1));

export const BY_POWER_SERIES: Readonly<Record<string, (...operands: R.Real[]) => R.Real>> = {
  besselj: (n, x) => firstKind(n, x, -1),
  besseli: (n, x) => firstKind(n, x, 1),
  bessely: (n, x) => secondKind(n, x, -1),
  besselk: (n, x) => secondKind(n, x, 1),
  expi,
  sinint: (x) => waveSeries(x, 1, 0),
  cosint: (x) => R.sub(R.add(EULER, R.log(x)), waveSeries(x, 2, 0)),
  ellipk: (m) => elliptic(0, m, 1),
  ellipe: (m) => elliptic(0, m, -1),
  dellipk: (n, m) => elliptic(integerIn(n, 0), m, 1),
  dellipe: (n, m) => elliptic(integerIn(n, 0), m, -1),
  sinc: (x) => (R.signOf(x) ? R.div(R.sin(x), x) : sinc(0, x)),
  dsinc: (n, x) => sinc(integerIn(n, 0), x),
  lambertw,
  zeta: (s) => zeta(0, s),
  dzeta: (n, s) => zeta(integerIn(n, 0), s),
};

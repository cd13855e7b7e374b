// Riemann's zeta function and its derivatives on the real line, as Taylor series at a point.

import { dyadic } from "../bigfloat/rounded.ts";
import type { Ball, Balls, Exact } from "./balls/ball.ts";
import { bernoulli } from "./balls/bernoulli.ts";
import { sinPi } from "./balls/series.ts";
import { evaluateAt, overflow } from "./evaluate.ts";
import { logGamma, polygammaOf } from "./gamma-values.ts";
import { alternated, aroundChord, overOrders } from "./pieces.ts";
import {
  atEnds,
  compare,
  cut,
  DOUBLES,
  EVERYTHING,
  exactly,
  floorOf,
  hull,
  isInteger,
  NOTHING,
  type Precision,
  type Span,
  toDouble,
} from "./spans.ts";
import { peakIn, provedSign, type Wave } from "./turns.ts";

/** From here to the pole, every derivative is monotonic. */
const MONOTONIC_FROM = -0.25;

/** Below this, ζ overflows wherever it is not 0. */
const overflowsBelow = (precision: Precision): number => (precision > DOUBLES ? -1e9 : -300);

const HIGHEST_DERIVATIVE = 64;

/** Taylor coefficients up to an order, each from the one before. */
function unfold(first: Ball, order: number, next: (before: Ball, j: number) => Ball): Ball[] {
  const list = [first];
  for (let j = 1; j <= order; j++) list.push(next(list[j - 1], j));
  return list;
}

function product(a: Ball[], b: Ball[]): Ball[] {
  return a.map((_, j) =>
    a
      .slice(0, j + 1)
      .map((term, i) => term.mul(b[j - i]))
      .reduce((sum, term) => sum.add(term)),
  );
}

/**
 * The coefficients at an s above −1, by the Euler–Maclaurin formula:
 *
 *     ζ(z) = Σ n⁻ᶻ over n < N, plus N⁻ᶻ·(N/(z − 1) + ½ + Σ B₂ₖ·(z)₂ₖ₋₁·N¹⁻²ᵏ/(2k)!).
 *
 * After term k ≥ 2 the remainder is under 4·(|s| + 1)₂ₖ·N²⁻ˢ/(2πN)²ᵏ for complex z within 1 of s (Johansson 2015,
 * theorem 1). By Cauchy's estimate, so is each of its coefficients.
 */
function eulerMaclaurin(m: Balls, s: Ball, order: number): Ball[] {
  const bits = m.bits + order * Math.log2(2 * order + 2);
  const count = Math.ceil(bits / 7) + 2;
  const [zero, one] = [m.of(0), m.of(1)];
  const logarithms = [zero, zero];
  const powers = [zero, one];
  let [sum, last] = [unfold(zero, order, () => zero), unfold(one, order, () => zero)];
  for (let n = 2; n <= count; n++) {
    let factor = 2;
    while (n % factor !== 0) factor++;
    logarithms[n] = factor < n ? logarithms[factor].add(logarithms[n / factor]) : m.of(n).log();
    powers[n] = factor < n ? powers[factor].mul(powers[n / factor]) : logarithms[n].mul(s).neg().exp();
    sum = sum.map((term, j) => term.add(last[j]));
    last = unfold(powers[n], order, (before, j) => before.mul(logarithms[n]).div(-j));
  }
  const distance = one.sub(s);
  let tail = unfold(m.of(-count).div(distance), order, (before) => before.div(distance));
  tail[0] = tail[0].add(0.5);
  let rising = unfold(one.div(2 * count), order, () => zero);
  const raise = (by: Ball): void => {
    rising = rising.map((term, j, all) => (j === 0 ? term.mul(by) : term.mul(by).add(all[j - 1])));
  };
  raise(s);
  const size = s.magnitude();
  const negligible = -bits - (order === 0 ? 0 : s.guess());
  let remainder = powers[count].mul(4 * count * count);
  for (let k = 1; ; k++) {
    const number = bernoulli(m, k);
    tail = tail.map((term, j) => term.add(rising[j].mul(number)));
    remainder = remainder
      .mul(size.add(2 * k - 1))
      .mul(size.add(2 * k))
      .div(39 * count * count);
    if (k > 1 && (k > 3 * count || remainder.size() < negligible)) break;
    raise(s.add(2 * k - 1));
    raise(s.add(2 * k));
    rising = rising.map((term) => term.div((2 * k + 1) * (2 * k + 2) * count * count));
  }
  return product(last, tail).map((term, j) => term.add(sum[j]).widen(remainder));
}

/** 2Γ(u)/(2π)ᵘ. */
function gammaFactor(m: Balls, u: Ball): Ball {
  return logGamma(m, u).sub(m.pi().scale(1).log().mul(u)).exp().scale(1);
}

/** The coefficients of the two factors of ζ(s) = sin(πs/2)·A(s), where A(s) = 2Γ(u)·ζ(u)/(2π)ᵘ with u = 1 − s. */
function reflection(m: Balls, s: Ball, order: number): [sine: Ball[], amplitude: Ball[]] {
  const u = s.neg().add(1);
  const halfPi = m.pi().scale(-1);
  const sine = [sinPi(m, s.scale(-1))];
  const factor = [gammaFactor(m, u)];
  // The coefficients of the factor's logarithmic derivative.
  const rates: Ball[] = [];
  for (let j = 1, weight = m.of(-1); j <= order; weight = weight.div(-j++)) {
    sine.push(
      j === 1
        ? sinPi(m, u.scale(-1)).mul(halfPi)
        : sine[j - 2]
            .mul(halfPi)
            .mul(halfPi)
            .div(j - j * j),
    );
    const rate = polygammaOf(m, j - 1, u).mul(weight);
    rates.push(j === 1 ? rate.add(m.pi().scale(1).log()) : rate);
    factor.push(rates.reduce((sum, term, i) => sum.add(term.mul(factor[j - 1 - i])), m.of(0)).div(j));
  }
  const mirrored = eulerMaclaurin(m, u, order).map((term, j) => (j % 2 === 0 ? term : term.neg()));
  return [sine, product(factor, mirrored)];
}

function derivativeOf(m: Balls, n: number, s: Ball): Ball {
  // Near 0 the pole of ζ(1 − s) cancels in the reflection formula, which costs higher derivatives their digits.
  let value = (
    s.guess() < (n > 2 ? -0.99 : MONOTONIC_FROM) ? product(...reflection(m, s, n)) : eulerMaclaurin(m, s, n)
  )[n];
  for (let j = 2; j <= n; j++) value = value.mul(j);
  return value;
}

/** `pole` is the limit at 1, from the side in question. */
function valueAt(precision: Precision, n: number, s: Exact, pole = -Infinity): Span {
  if (s === Infinity) return exactly(+(n === 0));
  if (compare(s, 1) === 0) return exactly(pole);
  if (n === 0 && compare(s, 0) <= 0) {
    const isEven = typeof s === "number" ? s % 2 === 0 : isInteger(dyadic(s.mantissa, s.exponent - 1));
    if (isEven) return exactly(compare(s, 0) < 0 ? 0 : -0.5);
  }
  // The higher derivatives serve Taylor coefficients, which need not be as narrow.
  if (compare(s, overflowsBelow(precision)) >= 0)
    return evaluateAt(precision, (m, at) => derivativeOf(m, n, at), s, n > 2);
  const sign = n > 0 || s === -Infinity ? 0 : provedSign(precision, (m, at) => sinPi(m, at.scale(-1)), s);
  return sign === 0 ? EVERYTHING : alternated(+(sign < 0), overflow(precision));
}

/**
 * Between two zeros below −2, (log |ζ|)″ ≤ −π²/4 + ψ′(3) + (log ζ)″(3) < −3/2. So there is one turn, and from any
 * point log |ζ| rises by at most (ζ′/ζ)²/3.
 */
const WAVE: Wave = {
  slope(m, s) {
    const [sine, amplitude] = reflection(m, s, 1);
    return product(sine, amplitude)[1].div(amplitude[0]);
  },
  peak(m, s) {
    const [value, slope] = product(...reflection(m, s, 1));
    const rate = slope.div(value);
    return value.mul(rate.mul(rate).div(3).exp());
  },
};

/** The turn in a part of the cell between two integers, if there is one. `whole` is that of the cell, if it is known. */
function turnIn(precision: Precision, part: Span, whole?: Span): Span {
  const [before, after] = [part.lo, part.hi].map((end) => provedSign(precision, WAVE.slope, end));
  if (before * after > 0) return NOTHING;
  return whole ?? (before === -after && before !== 0 ? peakIn(precision, WAVE, part, before) : EVERYTHING);
}

/** The turn of the cell from −k, in doubles. */
const knownTurns: Span[] = [];

/** A is log-convex, and so are the sizes of the turns. So only the first two whole arches and the last two count. */
function turnsIn(precision: Precision, s: Span): Span {
  if (compare(s.lo, s.hi) >= 0) return NOTHING;
  const [from, to] = [floorOf(s.lo), Math.ceil(toDouble(s.hi, "up"))];
  if (from < overflowsBelow(precision)) {
    const zero = 2 * Math.floor(from / 2);
    return compare(s.lo, zero) > 0 && compare(s.hi, zero + 2) < 0 ? NOTHING : EVERYTHING;
  }
  let range = NOTHING;
  for (let k = from; k < to; k = k === from + 5 ? Math.max(k + 1, to - 6) : k + 1) {
    const part = cut(s, k, k + 1);
    if (precision === DOUBLES) knownTurns[-k] ??= turnIn(DOUBLES, { lo: k, hi: k + 1 });
    const whole = precision === DOUBLES ? knownTurns[-k] : undefined;
    const isKnown = whole === NOTHING || (part.lo === k && part.hi === k + 1);
    range = hull(range, whole !== undefined && isKnown ? whole : turnIn(precision, part, whole));
  }
  return range;
}

/**
 * A bound on |ζ⁽ⁿ⁾| from lo to hi ≤ −¼, by Cauchy's estimate on circles of radius 1. On them, |ζ(z)| < 5 where
 * Re z ≥ −1, by the Euler–Maclaurin formula. Elsewhere it is under cosh(π/2)·ζ(2)·2Γ(u)/(2π)ᵘ with u = 1 − Re z,
 * which is log-convex and under ¼ at u = 2.
 */
function derivativeBound(m: Balls, n: number, lo: Ball, hi: Ball): Ball {
  let bound = gammaFactor(m, lo.neg().add(2))
    .mul(4.25)
    .add(hi.above() > -2 ? 5 : 0.25);
  for (let j = 2; j <= n; j++) bound = bound.mul(j);
  return bound;
}

/**
 * Above 1, each derivative is monotonic by the Dirichlet series. From −¼ to 1 each is negative, and so monotonic too:
 * that of the pole outweighs the rest, by Berndt's bound |γₙ| ≤ 4(n − 1)!/πⁿ on the Stieltjes constants and the values
 * of the first two. ζ itself falls all the way from −2.
 */
function derivativeRange(precision: Precision, n: number, s: Span): Span {
  if (n > HIGHEST_DERIVATIVE) return EVERYTHING;
  const at = (end: Exact): Span => valueAt(precision, n, end);
  let range = NOTHING;
  if (compare(s.hi, 1) > 0) {
    const sizes = atEnds(cut(s, 1, Infinity), (end) =>
      alternated(n, valueAt(precision, n, end, n % 2 === 0 ? Infinity : -Infinity)),
    );
    range = alternated(n, cut(sizes, +(n === 0), Infinity));
  }
  if (compare(s.lo, 1) >= 0) return range;
  if (n === 0)
    return hull(hull(atEnds(cut(s, -Infinity, 1), at), range), turnsIn(precision, cut(s, -Infinity, -2)));
  const left = aroundChord(precision, cut(s, -Infinity, MONOTONIC_FROM), at, (m, lo, hi) =>
    derivativeBound(m, n + 2, lo, hi),
  );
  return hull(hull(left, atEnds(cut(s, MONOTONIC_FROM, 1), at)), range);
}

export const zetaRange = (precision: Precision, s: Span): Span => derivativeRange(precision, 0, s);

export const dzetaRange = (precision: Precision, orders: Span, s: Span): Span =>
  overOrders(cut(orders, 0, Infinity), (n) => derivativeRange(precision, n, s), EVERYTHING, 2);

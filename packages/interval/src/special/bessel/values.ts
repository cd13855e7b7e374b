// The Bessel functions of an integer order n ≥ 0 at an x > 0.

import { type Ball, type Balls, EXHAUSTED, type Quick } from "../balls/ball.ts";
import { hypergeometric, power, series } from "../balls/series.ts";
import { DEGREE, type Expansion, tabled } from "../balls/table.ts";
import { EULER, gammaOf, logGamma } from "../gamma-values.ts";
import { debye, hankel } from "./expansions.ts";
import { I, K, type Kind, Y } from "./kind.ts";

/** Up to here, the orders next to n are doubles too. */
export const HIGHEST_ORDER = 2 ** 52;

/** A longer recurrence would use up the operations of a run. */
const MOST_STEPS = 24_000;

/** The search for a turn takes some twenty values in one run, so double-doubles climb from 0 no further than this. */
const LONGEST_CLIMB = 6000;

const LAST_TABLED_ORDER = 8;

const isDoubleDouble = (m: Balls): boolean => m.bits === 76;

/** From here on, the least term of Hankel's expansion, about e⁻²ˣ, is negligible. */
const farFrom = (m: Balls): number => 0.35 * m.bits;

/** J or I as (x/2)ⁿ·Σ (sign·x²/4)ᵏ/(k!(n + k)!). */
function powerSeries(m: Balls, sign: number, n: number, x: Ball): Ball {
  const sum = hypergeometric(m, [], [1, n + 1], x.mul(x).mul(sign / 4));
  const [half, successor] = [x.scale(-1), m.of(n + 1)];
  if (n > 170) return sum.mul(half.log().mul(n).sub(logGamma(m, successor)).exp());
  return n === 0 ? sum : sum.mul(power(half, n)).div(gammaOf(m, successor));
}

/**
 * Y or K of the orders 0 and 1. With cₖ = (sign·x²/4)ᵏ/k!² and L = log(x/2) + γ, K₀ and −(π/2)·Y₀ are Σ cₖ(Hₖ − L),
 * and order 1 is minus the derivative. Each of the four sums has terms under k²|cₖ|, which halve once 2k² ≥ x².
 */
function logarithmicSeries(m: Balls, sign: number, x: Ball): Ball[] {
  const t = x.mul(x).mul(sign / 4);
  const least = x.above();
  const zero = m.of(0);
  let [term, harmonic, sums] = [m.of(1), zero, [m.of(1), zero, zero, zero]];
  for (let k = 1; ; k++) {
    const bound = term.mul(t);
    term = bound.div(k * k);
    if (k >= least && bound.size() < -m.bits) {
      sums = sums.map((sum) => sum.widen(bound.scale(1)));
      break;
    }
    harmonic = harmonic.add(m.of(1).div(k));
    const weighted = term.mul(harmonic);
    sums = [sums[0].add(term), sums[1].add(weighted), sums[2].add(term.mul(k)), sums[3].add(weighted.mul(k))];
  }
  const logarithm = x.scale(-1).log().add(m.constant(EULER));
  const pair = [
    sums[1].sub(sums[0].mul(logarithm)),
    sums[2].mul(logarithm).sub(sums[3]).scale(1).add(sums[0]).div(x),
  ];
  return sign > 0 ? pair : pair.map((value) => value.mul(-2).div(m.pi()));
}

/**
 * K₀ and K₁ to 66 bits for x > 3, where their series cancels too much for double-doubles.
 *
 * eˣKₙ(x) = ∫ exp(−u²)·(1 + n·u²/x)/√(2x + u²) du over the real line. Along any line with |Im u| ≤ 2.2 the integral of
 * the magnitude is under M = 4.6·e^4.84, so the trapezoidal rule with step ¼ errs by under 2M/(e^(8π·2.2) − 1) < 2⁻⁶⁹
 * (Trefethen and Weideman 2014, theorem 5.1). The nodes from |u| = 7 on add under 2⁻⁶⁹.
 */
function byTrapezoids(m: Balls, x: Ball): Ball[] {
  let factor = m.of(-1 / 16).exp();
  const ratio = factor.mul(factor);
  const double = x.scale(1);
  let [weight, plain, moment] = [m.of(1), m.of(0.5).div(double.sqrt()), m.of(0)];
  for (let j = 1; j < 28; j++) {
    [weight, factor] = [weight.mul(factor), factor.mul(ratio)];
    const term = weight.div(double.add((j * j) / 16).sqrt());
    [plain, moment] = [plain.add(term), moment.add(term.mul((j * j) / 16))];
  }
  const [error, decay] = [m.of(1).scale(-68), x.neg().exp()];
  return [plain, plain.add(moment.div(x))].map((sum) => sum.scale(-1).widen(error).mul(decay));
}

/** The order from which a recurrence climbs to n: 0, or one that is far enough below x for Debye's expansion. */
function startingOrder(m: Balls, sign: number, n: number, size: number): number {
  const squared = m.bits * m.bits;
  if (n <= (isDoubleDouble(m) ? LONGEST_CLIMB : 300 + squared / 16)) return 0;
  const start = sign > 0 ? n : Math.min(n, Math.floor(size - Math.cbrt(2 * squared * size)) - 1);
  return start > 100 ? start : 0;
}

function startingPair(m: Balls, kind: Kind, start: number, x: Ball): Ball[] {
  const size = x.guess();
  if (start > 0) return [start, start + 1].map((n) => debye(m, kind, n, x));
  if (size > farFrom(m)) return [0, 1].map((n) => hankel(m, kind, n, x, size));
  return kind === K && isDoubleDouble(m) && size > 3
    ? byTrapezoids(m, x)
    : logarithmicSeries(m, kind.sign, x);
}

/**
 * The orders n, n + 1, … of Y or K, or of J at a far x above n, by Cₖ₊₁ = (2k/x)·Cₖ + sign·Cₖ₋₁.
 *
 * Balls would grow without need where J and Y oscillate, so there the recurrence runs on their centres. An error at
 * order k reaches order j times (πx/2)·|JₖYⱼ − JⱼYₖ|, and Jₖ² + Yₖ² ≤ 2/(π√(x² − k²)) for k < x (Watson, 13.74).
 * From x on, it runs on the differences, with coefficients that are all positive.
 */
function* ordersFrom(m: Balls, kind: Kind, n: number, x: Ball): Generator<Ball, never> {
  let k = startingOrder(m, kind.sign, n, x.guess());
  if (n - k > MOST_STEPS) throw EXHAUSTED;
  let [value, next] = startingPair(m, kind, k, x);
  const rate = m.of(2).div(x);
  const top = Math.min(n + 1, Math.floor(x.below()) - 1);
  if (kind.sign < 0 && top > k + 1) {
    let error = m.of(0);
    const centre = (ball: Ball): Ball => {
      const point = ball.mid();
      error = error.widen(ball.sub(point));
      return point;
    };
    for ([value, next] = [centre(value), centre(next)]; k + 1 < top; k++)
      [value, next] = [next, centre(next.mul(rate.mul(k + 1)).sub(value))];
    error = error.mul(x).div(x.sub(top).mul(x.add(top)).sqrt());
    [value, next] = [value.widen(error), next.widen(error)];
  }
  for (let difference = next.sub(value); ; k++) {
    if (k >= n) yield value;
    const factor = rate.mul(k + 1);
    if (kind.sign < 0) difference = difference.add(next.mul(factor.sub(2)));
    [value, next] = [next, kind.sign < 0 ? next.add(difference) : next.mul(factor).add(value)];
  }
}

/**
 * I, or J for n ≥ x, from the second kind. By the Wronskians, Iₙ/Kₙ = (1/x)·Σ ±1/(KₖKₖ₊₁) with alternating signs, and
 * Jₙ/Yₙ = −(2/πx)·Σ 1/(YₖYₖ₊₁), both over k ≥ n. From k on, the first sum is at most its first term. The second is at
 * most 1/(Yₖ(Yₖ₊₁ − Yₖ)), since 0 < Jₖ₊₁ < Jₖ.
 */
function byWronskian(m: Balls, sign: number, n: number, x: Ball): Ball {
  const orders = ordersFrom(m, sign > 0 ? K : Y, n, x);
  let [low, high] = [orders.next().value, orders.next().value];
  const factor = low.div(sign > 0 ? x : x.mul(m.pi()).mul(-0.5));
  const next = (_: Ball, k: number): Ball => {
    [low, high] = [high, orders.next().value];
    return m.of(k % 2 === 0 ? 1 : -sign).div(low.mul(high));
  };
  const rest = (term: Ball): Ball | undefined =>
    sign > 0 ? term : low.sub(high).isPositive() ? term.mul(high).div(high.sub(low)) : undefined;
  return factor.mul(series(m, m.of(1).div(low.mul(high)), next, rest));
}

function untabled(m: Balls, kind: Kind, n: number, x: Ball): Ball {
  const size = Math.min(x.guess(), Number.MAX_VALUE);
  const isFar = size > farFrom(m);
  if (isFar && n <= 2 * Math.sqrt(size)) return hankel(m, kind, n, x, size);
  if (n > HIGHEST_ORDER) throw EXHAUSTED;
  // The series of J loses about 1.44x bits, or 0.72x²/n.
  if (kind.isFirst && (!isFar || size * size < (m.bits * n) / 2)) return powerSeries(m, kind.sign, n, x);
  if (kind === I || (kind.isFirst && n >= size)) return byWronskian(m, kind.sign, n, x);
  return ordersFrom(m, kind, n, x).next().value;
}

/** The derivative of order n, from its value and that of the next order. */
export function slopeFrom(kind: Kind, n: number, x: Ball, value: Ball, next: Ball): Ball {
  return value
    .mul(n)
    .div(x)
    .add(kind === I ? next : next.neg());
}

/**
 * The Taylor series at c, from the differential equation. Within ½ of c ≥ 1, let ρ = c − ½ and ω = 1 + n/ρ. Then the
 * larger of |y| and |y′|/ω grows at a rate of at most ω + 1/ρ, which bounds the variation. Below 1, only J and I
 * have tables, and they are at most e^|z|.
 */
function expand(m: Balls, kind: Kind, n: number, c: Ball): Expansion {
  const value = untabled(m, kind, n, c);
  const a = [value, slopeFrom(kind, n, c, value, untabled(m, kind, n + 1, c))];
  const [zero, square] = [m.of(0), c.mul(c)];
  for (let k = 0; k + 2 <= DEGREE; k++) {
    const shifted = a[k]
      .mul(square)
      .add((a[k - 1] ?? zero).mul(c).scale(1))
      .add(a[k - 2] ?? zero);
    const rest = a[k].mul(n * n - k * k).sub(a[k + 1].mul(c).mul((k + 1) * (2 * k + 1)));
    a.push(
      shifted
        .mul(kind.sign)
        .add(rest)
        .div(square.mul((k + 1) * (k + 2))),
    );
  }
  if (c.guess() < 1) return { coefficients: a, variation: m.of(8) };
  const rate = m
    .of(n + 1)
    .div(c.sub(0.5))
    .add(1);
  return { coefficients: a, variation: a[0].magnitude().add(a[1].magnitude()).mul(rate.scale(-1).exp()) };
}

const tables: Quick[] = [];

export function besselOf(m: Balls, kind: Kind, n: number, x: Ball): Ball {
  if (n > LAST_TABLED_ORDER) return untabled(m, kind, n, x);
  const index = 4 * n + kind.sign + 1 + +kind.isFirst;
  tables[index] ??= tabled((balls, centre) => expand(balls, kind, n, centre), kind.isFirst ? 1 / 16 : 1);
  return x.via(tables[index]) ?? untabled(m, kind, n, x);
}

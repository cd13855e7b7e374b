// The regularised incomplete gamma and beta functions.
//
// Each is a tail of a density w. The tail away from the mean is computed, and the other is its complement. A series
// of positive terms serves for small parameters, and a continued fraction for the rest. Near the mean of a density with
// large parameters both are slow, so there w is integrated outward to where the fraction is fast.

import type { Ball, Balls, Exact } from "./balls/ball.ts";
import { fromMoments, hypergeometric, series } from "./balls/series.ts";
import { evaluate } from "./evaluate.ts";
import { logGamma } from "./gamma-values.ts";
import {
  compare,
  cut,
  exactly,
  hull,
  isNothing,
  isPoint,
  NOTHING,
  type Precision,
  type Span,
} from "./spans.ts";

/** With such a parameter, a step to `farEnough` is at most a fifth of the way to the end of the support. */
const isLarge = (m: Balls, a: Ball): boolean => a.guess() > 6 * m.bits;

/** From this many deviations on, a continued fraction takes about as many terms as there are bits. */
const farEnough = (m: Balls): number => Math.sqrt(m.bits) / 2;

const isNearMean = (m: Balls, gap: Ball, deviation: Ball): boolean =>
  Math.abs(gap.div(deviation).guess()) < 0.9 * farEnough(m);

/**
 * ∫₀¹ w for w(0) = 1 and (1 + p₁t + p₂t²)·w′ = (q₀ + q₁t)·w, where |p₁| + |p₂| is well below ¾.
 *
 * Its Taylor coefficients have (k + 1)·cₖ₊₁ = (q₀ − k·p₁)·cₖ + (q₁ − (k − 1)·p₂)·cₖ₋₁. Once
 * (|q₀| + |q₁|)/(k + 1) + |p₁| + |p₂| ≤ ¾, each is at most ¾ of the larger of the two before it. Those from cₖ on then
 * add up to at most 7·max(|cₖ|, |cₖ₋₁|).
 */
function meanOverStep(m: Balls, q0: Ball, q1: Ball, p1: Ball, p2: Ball): Ball {
  const sizes = (x: Ball, y: Ball): Ball => x.magnitude().add(y.magnitude());
  let [before, last] = [m.of(0), m.of(1)];
  const next = (_: Ball, k: number): Ball => {
    const sum = last.mul(q0.sub(p1.mul(k - 1))).add(before.mul(q1.sub(p2.mul(k - 2))));
    [before, last] = [last, sum.div(k)];
    return last.div(k + 1);
  };
  const rest = (_: Ball, k: number): Ball | undefined => {
    const ratio = sizes(q0, q1)
      .div(k + 1)
      .add(sizes(p1, p2));
    return ratio.above() <= 0.75
      ? sizes(before, last)
          .mul(7)
          .div(k + 1)
      : undefined;
  };
  return series(m, last, next, rest);
}

/**
 * Q(a, x) if `isUpper`, which needs x > a − 1, and otherwise P(a, x).
 *
 * Each is xᵃe⁻ˣ/Γ(a) times an integral. For Q it is ∫(1 + t)ᵃ⁻¹e^(−xt) over t > 0, with moments in t/(1 + t), and for
 * P it is ∫(1 − t)ᵃ⁻¹e^(xt) over (0, 1), with moments in t. Integration by parts gives their recurrences.
 */
function gammaTail(m: Balls, a: Ball, x: Ball, isUpper: boolean): Ball {
  const factor = x.log().mul(a).sub(x).sub(logGamma(m, a)).exp();
  const gap = x.sub(a);
  if (!isLarge(m, a)) {
    if (!isUpper) return factor.div(a).mul(hypergeometric(m, [], [a.add(1)], x));
  } else if (isNearMean(m, gap, a.sqrt())) {
    const step = a
      .sqrt()
      .mul(isUpper ? farEnough(m) : -farEnough(m))
      .sub(gap)
      .mid();
    const h = step.div(x);
    const mean = meanOverStep(m, h.mul(gap.add(1)).neg(), h.mul(step).neg(), h, m.of(0));
    return gammaTail(m, a, x.add(step), isUpper).add(factor.mul(mean).mul(isUpper ? h : h.neg()));
  }
  return factor.mul(
    isUpper ? fromMoments(m, gap.add(1), 2, a.sub(1), -1) : fromMoments(m, gap.neg(), 1, x, 0),
  );
}

/** For a small x the fraction is slow, and the complement of the series loses few bits. */
function incompleteGamma(m: Balls, a: Ball, x: Ball, wantsUpper: boolean): Ball {
  const isUpper = x.sub(a).guess() > 0 && x.guess() > m.bits / 16;
  const tail = gammaTail(m, a, x, isUpper);
  return isUpper === wantsUpper ? tail : tail.neg().add(1);
}

/**
 * Iₓ(a, b), where y = 1 − x. It is xᵃyᵇ/B(a, b) times ∫(1 − t)ᵃ⁻¹(1 − xt)^−(a + b) over (0, 1), with moments in t.
 * That integral is also Σ xᵏ(a + b)ₖ/(a)ₖ₊₁.
 */
function betaTail(m: Balls, a: Ball, b: Ball, x: Ball, y: Ball): Ball {
  const logOf = (z: Ball, rest: Ball): Ball => (z.guess() < 0.5 ? z.log() : rest.neg().logp1());
  const total = a.add(b);
  const logBeta = logGamma(m, a).add(logGamma(m, b)).sub(logGamma(m, total));
  const factor = logOf(x, y).mul(a).add(logOf(y, x).mul(b)).sub(logBeta).exp();
  if (!isLarge(m, a) && x.guess() <= 0.5) return factor.div(a).mul(hypergeometric(m, [total], [a.add(1)], x));
  // The distance from the mean and the deviation, both times a + b.
  const gap = a.mul(y).sub(b.mul(x));
  const deviation = a.mul(b).div(total).sqrt();
  if (!isLarge(m, a) || !isLarge(m, b) || !isNearMean(m, gap, deviation))
    return factor.mul(fromMoments(m, gap.add(x), x.add(1), x.mul(b.sub(1)), x.neg()));
  const step = gap
    .sub(deviation.mul(farEnough(m)))
    .div(total)
    .mid();
  const [g, h] = [step.div(x), step.div(y).neg()];
  const q0 = g.mul(a.sub(1)).add(h.mul(b.sub(1)));
  const mean = meanOverStep(m, q0, g.mul(h).mul(total.sub(2)), g.add(h), g.mul(h));
  return betaTail(m, a, b, x.add(step), y.sub(step)).sub(factor.mul(mean).mul(g).div(y));
}

/** The upper tail is taken beyond (a + 1)/(a + b + 2), and so near 1 that the fraction for the lower one is slow. */
function ibetaOf(m: Balls, a: Ball, b: Ball, x: Ball): Ball {
  const y = x.neg().add(1);
  const isNearEnd = (parameter: Ball, rest: Ball): boolean =>
    rest.guess() <= 0.5 && parameter.mul(rest).guess() < m.bits / 16;
  const isBeyond =
    x
      .mul(b.add(1))
      .sub(y.mul(a.add(1)))
      .guess() > 0;
  const isUpper = isBeyond ? !isNearEnd(b, x) : isNearEnd(a, y);
  return isUpper ? betaTail(m, b, a, y, x).neg().add(1) : betaTail(m, a, b, x, y);
}

const isZero = (x: Exact): boolean => compare(x, 0) === 0;

/**
 * The range of a probability that is monotonic in each argument, from two opposite corners of the box. It is taken
 * over positive parameters, and x from 0 to `last`.
 */
function overCorners(
  box: readonly Span[],
  last: number,
  at: (corner: (side: Span, rises: boolean) => Exact, ...inside: Span[]) => Span,
): Span {
  const inside = box.map((side, k) => cut(side, 0, k === box.length - 1 ? last : Infinity));
  if (inside.some((side, k) => isNothing(side) || (k < box.length - 1 && isZero(side.hi)))) return NOTHING;
  const first = at((side, rises) => (rises ? side.lo : side.hi), ...inside);
  if (inside.every(isPoint)) return cut(first, 0, 1);
  return cut(
    hull(
      first,
      at((side, rises) => (rises ? side.hi : side.lo), ...inside),
    ),
    0,
    1,
  );
}

/** P rises with x and falls with a. */
function gammaTailRange(precision: Precision, shape: Span, argument: Span, isUpper: boolean): Span {
  return overCorners([shape, argument], Infinity, (corner, shapes, xs) => {
    const [a, x] = [corner(shapes, false), corner(xs, true)];
    if (isZero(x) || a === Infinity) return exactly(+isUpper);
    if (isZero(a) || x === Infinity) return exactly(+!isUpper);
    return evaluate(precision, (m, first, second) => incompleteGamma(m, first, second, isUpper), a, x);
  });
}

export const gammapRange = (precision: Precision, a: Span, x: Span): Span =>
  gammaTailRange(precision, a, x, false);

export const gammaqRange = (precision: Precision, a: Span, x: Span): Span =>
  gammaTailRange(precision, a, x, true);

/** It rises with x and b, and falls with a. */
export function ibetaRange(precision: Precision, first: Span, second: Span, argument: Span): Span {
  return overCorners([first, second, argument], 1, (corner, firsts, seconds, xs) => {
    const [a, b, x] = [corner(firsts, false), corner(seconds, true), corner(xs, true)];
    if (isZero(x) || compare(x, 1) === 0) return exactly(+!isZero(x));
    if (a === Infinity || isZero(b)) return exactly(0);
    return isZero(a) || b === Infinity ? exactly(1) : evaluate(precision, ibetaOf, a, b, x);
  });
}

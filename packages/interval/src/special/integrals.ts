// The exponential, sine and cosine integrals.

import type { Ball, Balls, Exact } from "./balls/ball.ts";
import { fromMoments, hypergeometric } from "./balls/series.ts";
import { DEGREE, type Expansion, tabled } from "./balls/table.ts";
import { evaluate, evaluateAt, overflow } from "./evaluate.ts";
import { EULER } from "./gamma-values.ts";
import { bySymmetry } from "./pieces.ts";
import { atEnds, compare, cut, exactly, hull, isPoint, type Precision, type Span } from "./spans.ts";
import { firstTurns, type Wave } from "./turns.ts";

/** It must be even. */
const AVERAGINGS = 8;

/** Beyond this, eˣ/x is above every finite bound. */
const OVERFLOWS_FROM = 1e9;

/**
 * Ei x. Below 0 it is −Γ(0, −x), by that function's continued fraction. Far above 0 it is (eˣ/x)·Σ k!/xᵏ, where the
 * terms before term k leave at most 1 + χ(k + 1) ≤ k + 3 times it (DLMF 6.12.2).
 */
function exponentialIntegral(m: Balls, x: Ball): Ball {
  const size = x.guess();
  if (size < -m.bits / 16) return fromMoments(m, x.neg().add(1), 2, m.of(-1), -1).mul(x.exp()).neg();
  if (size < 0.7 * m.bits) {
    const logarithm = (x.isPositive() ? x : x.neg()).log().add(m.constant(EULER));
    return logarithm.add(x.mul(hypergeometric(m, [1], [2, 2], x)));
  }
  for (let k = 1, term = m.of(1), sum = term; ; k++) {
    term = term.mul(k).div(x);
    if (k > size || term.size() < -m.bits)
      return sum
        .widen(term.mul(k + 3))
        .mul(x.exp())
        .div(x);
    sum = sum.add(term);
  }
}

/**
 * ∫₀^∞ e⁻ˣᵗ·tᵖ/(1 + t²) dt for p = 0 or 1, from its series Σ (−1)ᵏ(2k + p)!/x^(2k + p + 1).
 *
 * Each term taken multiplies the integrand of the remainder by −t², so the mean of two successive partial sums has it
 * times (1 − t²)/2. After an even number of such means, successive sums still lie on both sides of the value, and
 * much nearer, since the integrand has its weight near t = 1.
 */
function auxiliary(m: Balls, p: number, x: Ball): Ball {
  const square = x.mul(x).neg();
  let term = m.of(1).div(p === 0 ? x : square.neg());
  const negligible = term.size() - m.bits;
  let sums = [term];
  for (let k = p + 2, last = x.guess() + AVERAGINGS + 2; k < last; k += 2) {
    term = term.mul(k * (k - 1)).div(square);
    if (term.size() < negligible) return sums[sums.length - 1].widen(term);
    sums.push(sums[sums.length - 1].add(term));
  }
  for (sums = sums.slice(-AVERAGINGS - 2); sums.length > 2; )
    sums = sums.slice(1).map((sum, k) => sum.add(sums[k]).scale(-1));
  return sums[0].widen(sums[1].sub(sums[0]));
}

/** Si x or Ci x for x > 0, by the power series, or far out by the auxiliary functions (DLMF 6.2.19 and 6.2.20). */
function circularIntegral(m: Balls, x: Ball, isSine: boolean): Ball {
  if (x.guess() < 0.7 * (m.bits - 30)) {
    const t = x.mul(x).mul(-0.25);
    if (isSine) return x.mul(hypergeometric(m, [0.5], [1, 1.5, 1.5], t));
    return x
      .log()
      .add(m.constant(EULER))
      .add(t.mul(hypergeometric(m, [1], [2, 2, 1.5], t)));
  }
  const [f, g, cos, sin] = [auxiliary(m, 0, x), auxiliary(m, 1, x), x.cos(), x.sin()];
  return isSine ? m.pi().scale(-1).sub(f.mul(cos)).sub(g.mul(sin)) : f.mul(sin).sub(g.mul(cos));
}

/**
 * The Taylor series at |c| ≥ 1 of an integral of g(x)/x, given g(c), g′(c) and g″ = sign·g. Within ½ of c,
 * |g| ≤ 1.13·(|g(c)| + |g′(c)|) and |x| ≥ |c|/2.
 */
function expand(c: Ball, value: Ball, g: Ball[], sign: number): Expansion {
  const coefficients = [value, g[0].div(c)];
  for (let k = 1; k < DEGREE; k++) {
    g.push(g[k - 1].mul(sign).div(k * (k + 1)));
    coefficients.push(g[k].sub(coefficients[k].mul(k)).div(c.mul(k + 1)));
  }
  return { coefficients, variation: g[0].magnitude().add(g[1].magnitude()).mul(1.25).div(c).magnitude() };
}

const quickExpi = /* @__PURE__ */ tabled((m, c) =>
  expand(c, exponentialIntegral(m, c), [c.exp(), c.exp()], 1),
);
const quickSinint = /* @__PURE__ */ tabled((m, c) =>
  expand(c, circularIntegral(m, c, true), [c.sin(), c.cos()], -1),
);
const quickCosint = /* @__PURE__ */ tabled((m, c) =>
  expand(c, circularIntegral(m, c, false), [c.cos(), c.sin().neg()], -1),
);

const expiOf = (m: Balls, x: Ball): Ball => x.via(quickExpi) ?? exponentialIntegral(m, x);
const sinintOf = (m: Balls, x: Ball): Ball => x.via(quickSinint) ?? circularIntegral(m, x, true);
const cosintOf = (m: Balls, x: Ball): Ball => x.via(quickCosint) ?? circularIntegral(m, x, false);

/** Ei falls from 0 to −∞ on the negative side, and rises on the positive side. */
export function expiRange(precision: Precision, x: Span): Span {
  const at = (end: Exact): Span => {
    if (end === -Infinity || compare(end, 0) === 0) return exactly(end === -Infinity ? 0 : -Infinity);
    return compare(end, OVERFLOWS_FROM) > 0 ? overflow(precision) : evaluate(precision, expiOf, end);
  };
  return hull(atEnds(cut(x, 0, Infinity), at), cut(atEnds(cut(x, -Infinity, 0), at), -Infinity, 0));
}

// By Bonnet's mean value theorem, ∫ g(t)/t dt from x to any later point is 1/x times an integral of g from x.
const SINE_WAVE: Wave = {
  slope: (_, x) => x.sin(),
  peak: (m, x, side) => sinintOf(m, x).add(x.cos().add(side).div(x)),
};

const COSINE_WAVE: Wave = {
  slope: (_, x) => x.cos(),
  peak: (m, x, side) => cosintOf(m, x).sub(x.sin().sub(side).div(x)),
};

/** The turns are π apart, and the first is above 1. */
function withTurns(precision: Precision, wave: Wave, x: Span, at: (end: Exact) => Span): Span {
  return hull(
    atEnds(x, at),
    firstTurns(precision, wave, cut(x, 1, Infinity), () => 2),
  );
}

export function sinintRange(precision: Precision, x: Span): Span {
  const at = (end: Exact): Span =>
    end === Infinity ? evaluate(precision, (m) => m.pi().scale(-1), 0) : evaluate(precision, sinintOf, end);
  return cut(
    bySymmetry(1, x, (side) => withTurns(precision, SINE_WAVE, side, at)),
    -2,
    2,
  );
}

export function cosintRange(precision: Precision, x: Span): Span {
  const at = (end: Exact): Span => {
    if (end === Infinity || compare(end, 0) === 0) return exactly(end === Infinity ? 0 : -Infinity);
    return evaluateAt(precision, cosintOf, end, !isPoint(x));
  };
  return withTurns(precision, COSINE_WAVE, cut(x, 0, Infinity), at);
}

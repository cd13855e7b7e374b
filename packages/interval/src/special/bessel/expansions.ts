// The asymptotic expansions of the Bessel functions, with Olver's bounds on their remainders.

import type { Ball, Balls } from "../balls/ball.ts";
import { hypergeometric } from "../balls/series.ts";
import type { Kind } from "./kind.ts";

/** Term k, and a bound on the remainder that the terms before it leave. Terms are asked for in turn. */
type Terms = (k: number) => readonly [term: Ball, remainder: Ball];

/**
 * Both expansions have one form in the terms t₀ = 1, t₁, …, with a phase θ and a radius r:
 *
 *     K = √(π/2r)·e^−θ·Σ tₖ,   I = e^θ·Σ (−1)ᵏtₖ/√(2πr),   J + iY = √(2/πr)·e^(i(θ − nπ/2 − π/4))·Σ iᵏtₖ.
 */
function sumExpansion(
  m: Balls,
  kind: Kind,
  n: number,
  r: Ball,
  phase: Ball,
  last: number,
  terms: Terms,
): Ball {
  const sums = [m.of(1), m.of(0)];
  let [term, remainder] = terms(1);
  for (let k = 1; k < last && remainder.size() > -m.bits; [term, remainder] = terms(++k))
    sums[k % 2] = kind.sign < 0 && k % 4 > 1 ? sums[k % 2].sub(term) : sums[k % 2].add(term);
  const [even, odd] = sums;
  const area = r.mul(m.pi());
  if (kind.sign > 0) {
    const value = kind.isFirst
      ? even.sub(odd).widen(remainder).mul(phase.exp())
      : even.add(odd).widen(remainder).mul(phase.neg().exp()).mul(m.pi());
    return value.div(area.scale(1).sqrt());
  }
  const [cos, sin] = [phase.cos(), phase.sin()];
  // √2 times the cosine and the sine of θ − π/4, which are then turned back by quarters.
  let [a, b] = [cos.add(sin), sin.sub(cos)];
  for (let quarters = (n % 4) + +!kind.isFirst; quarters > 0; quarters--) [a, b] = [b, a.neg()];
  return even.mul(a).sub(odd.mul(b)).widen(remainder.mul(1.5)).div(area.sqrt());
}

/**
 * Hankel's expansion, for n² up to about 4x, where `size` is x as a finite double.
 *
 * All four functions are parts of K at a phase up to π. There the terms before tₖ leave at most
 * 2χ(k)·|tₖ|·exp(π|n² − ¼|/2x), by DLMF 10.40.11 and 10.40.12, and χ(k) ≤ k + 1.
 */
export function hankel(m: Balls, kind: Kind, n: number, x: Ball, size: number): Ball {
  const doublings = 1 + Math.ceil(2.3 * ((n / size) * n + 1 / size));
  const mu = m.of(n).mul(n).scale(2);
  const factor = m.of(0.125).div(x);
  let term = m.of(1);
  return sumExpansion(m, kind, n, x, x, 2 * size, (k) => {
    term = term
      .mul(mu.sub((2 * k - 1) * (2 * k - 1)))
      .mul(factor)
      .div(k);
    return [term, term.mul(k + 1).scale(doublings)];
  });
}

/** r − n·log((n + r)/x) with r = √(n² + sign·x²): about the logarithm of I, and for x ≤ n of J. */
export function growth(m: Balls, sign: number, n: number, x: Ball): Ball {
  const r = (sign > 0 ? m.of(n).mul(n).add(x.mul(x)) : m.of(n).sub(x).mul(x.add(n))).sqrt();
  return r.sub(r.add(n).div(x).log().mul(n));
}

/** The angle of the point (x, y) for x > 0: a guess, and the arc tangent of what it leaves. */
function angleOf(m: Balls, x: Ball, y: number): Ball {
  const guess = m.of(Math.atan2(y, x.guess()));
  const [cos, sin] = [guess.cos(), guess.sin()];
  const t = cos
    .mul(y)
    .sub(sin.mul(x))
    .div(cos.mul(x).add(sin.mul(y)));
  return guess.add(t.mul(hypergeometric(m, [0.5], [1.5], t.mul(t).neg())));
}

/**
 * Debye's expansion for a large n, of K anywhere and of J and Y well above n (DLMF 10.41.4 and 10.19.6).
 *
 * With r² = x² + sign·n² and p² = sign·n²/r², term k is a polynomial Uₖ(p)/nᵏ, which is kept as the values of its
 * monomials. The terms before it leave at most 2Vₖ·exp(2V₁), where Vₖ is its variation from 0 to p (Olver,
 * Asymptotics and Special Functions, chapter 10, sections 7 and 8). The sizes of the monomials add up to at least that.
 */
export function debye(m: Balls, kind: Kind, n: number, x: Ball): Ball {
  const square = kind.sign > 0 ? x.mul(x).add(m.of(n).mul(n)) : x.sub(n).mul(x.add(n));
  const r = square.sqrt();
  const pSquared = m
    .of(kind.sign * n)
    .mul(n)
    .div(square);
  const phase = kind.sign > 0 ? growth(m, 1, n, x) : r.add(angleOf(m, r, n).mul(n));
  const zero = m.of(0);
  let monomials = [m.of(1)];
  let factor: Ball | undefined;
  return sumExpansion(m, kind, n, r, phase, m.bits, (k) => {
    monomials = [...monomials, zero].map((same, j, all) => {
      const degree = k + 2 * j;
      const lower = (all[j - 1] ?? zero).mul(pSquared).mul(2 * degree - 5);
      return lower
        .sub(same.mul(2 * degree - 1))
        .mul(2 * degree - 1)
        .div(r.mul(8 * degree));
    });
    const variation = monomials.reduce((sum, monomial) => sum.add(monomial.magnitude()), zero);
    factor ??= variation.scale(1).exp().scale(1);
    return [monomials.reduce((sum, monomial) => sum.add(monomial)), variation.mul(factor)];
  });
}

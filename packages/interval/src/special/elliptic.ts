// The complete elliptic integrals K and E of the parameter p = k², and their derivatives. By their integrals, each is
// monotonic on its whole domain, which ends at 1.

import type { Ball, Balls, Exact } from "./balls/ball.ts";
import { hypergeometric } from "./balls/series.ts";
import { evaluate } from "./evaluate.ts";
import { overOrders } from "./pieces.ts";
import { atEnds, compare, cut, EVERYTHING, exactly, type Precision, type Span } from "./spans.ts";

const HIGHEST_DERIVATIVE = 400;

/**
 * K = π/2M and E = K·(1 − Σ 2ⁿ⁻¹cₙ²), where M is the arithmetic-geometric mean of 1 and √(1 − p), c₀² = p and
 * cₙ₊₁ = (aₙ − bₙ)/2. M is within aₙ − bₙ ≤ cₙ²/aₙ of aₙ. Each c is at most half the one before, so the later terms
 * add up to at most the last one taken.
 */
function byMeans(m: Balls, p: Ball): Ball[] {
  let [a, b, rest] = [m.of(1), p.neg().add(1).sqrt(), p.mul(-0.5).add(1)];
  for (let n = 1; ; n++) {
    const gap = a.sub(b);
    const term = gap.mul(gap).scale(n - 3);
    [a, b, rest] = [a.add(b).scale(-1), a.mul(b).sqrt(), rest.sub(term)];
    if (term.size() > 2 * a.size() - m.bits) continue;
    const first = m
      .pi()
      .div(a.widen(term.div(a)))
      .scale(-1);
    return [first, first.mul(rest.widen(term))];
  }
}

/**
 * Derivative n of K. Near 0 it comes from K = (π/2)·F(½, ½; 1; p), and elsewhere from the differential equation,
 * whose derivative j is p(1 − p)·K⁽ʲ⁺²⁾ + (j + 1)(1 − 2p)·K⁽ʲ⁺¹⁾ = (j + ½)²·K⁽ʲ⁾.
 */
function firstKind(m: Balls, n: number, p: Ball): Ball {
  if (n > 0 && Math.abs(p.guess()) < 0.25) {
    let value = hypergeometric(m, [n + 0.5, n + 0.5], [n + 1, 1], p)
      .mul(m.pi())
      .scale(-1);
    for (let j = 0; j < n; j++) value = value.mul((j + 0.5) * (j + 0.5)).div(j + 1);
    return value;
  }
  const [first, second] = byMeans(m, p);
  if (n === 0) return first;
  const complement = p.neg().add(1);
  const [both, tilt] = [p.mul(complement), complement.sub(p)];
  let [low, high] = [first, second.sub(first.mul(complement)).div(both).scale(-1)];
  for (let j = 0; j + 1 < n; j++)
    [low, high] = [
      high,
      low
        .mul((j + 0.5) * (j + 0.5))
        .sub(high.mul(tilt).mul(j + 1))
        .div(both),
    ];
  return high;
}

/** E′ = (1 − p)·K′ − K/2, and so on, with no division by p. */
function secondKind(m: Balls, n: number, p: Ball): Ball {
  if (n === 0) return byMeans(m, p)[1];
  return firstKind(m, n, p)
    .mul(p.neg().add(1))
    .sub(firstKind(m, n - 1, p).mul(n - 0.5));
}

function rangeOf(precision: Precision, isFirst: boolean, n: number, p: Span): Span {
  const [atMinusInfinity, atOne] = isFirst ? [0, Infinity] : n === 0 ? [Infinity, 1] : [0, -Infinity];
  const at = (end: Exact): Span => {
    if (end === -Infinity || compare(end, 1) === 0)
      return exactly(end === -Infinity ? atMinusInfinity : atOne);
    if (n > HIGHEST_DERIVATIVE) return EVERYTHING;
    return evaluate(precision, (m, x) => (isFirst ? firstKind : secondKind)(m, n, x), end);
  };
  return cut(
    atEnds(cut(p, -Infinity, 1), at),
    Math.min(atMinusInfinity, atOne),
    Math.max(atMinusInfinity, atOne),
  );
}

export const ellipkRange = (precision: Precision, p: Span): Span => rangeOf(precision, true, 0, p);

export const ellipeRange = (precision: Precision, p: Span): Span => rangeOf(precision, false, 0, p);

export const dellipkRange = (precision: Precision, orders: Span, p: Span): Span =>
  overOrders(cut(orders, 0, Infinity), (n) => rangeOf(precision, true, n, p));

export const dellipeRange = (precision: Precision, orders: Span, p: Span): Span =>
  overOrders(cut(orders, 0, Infinity), (n) => rangeOf(precision, false, n, p));

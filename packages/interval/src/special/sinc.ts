// sin x / x and its derivatives, which are ∫₀¹ tⁿ·cos(xt + nπ/2) dt.

import { negateBound } from "../precise/bound.ts";
import type { Ball, Balls, Exact } from "./balls/ball.ts";
import { hypergeometric } from "./balls/series.ts";
import { evaluate } from "./evaluate.ts";
import { aroundChord, bySymmetry, overOrders } from "./pieces.ts";
import { atEnds, compare, cut, exactly, hull, type Precision, type Span } from "./spans.ts";
import { firstTurns, type Wave } from "./turns.ts";

const UNIT: Span = { lo: -1, hi: 1 };

const HIGHEST_DERIVATIVE = 2000;

/** Derivative n: near 0 by its series, and beyond by x·fₙ + n·fₙ₋₁ = sin(x + nπ/2), which is stable there. */
function derivativeOf(m: Balls, n: number, x: Ball): Ball {
  if (n > 0 && x.guess() < Math.max(1, n / 2)) {
    const odd = n % 2;
    const a = (n + odd + 1) / 2;
    const sum = hypergeometric(m, [a], [a + 1, 1, odd + 0.5], x.mul(x).mul(-0.25));
    return (odd ? sum.mul(x) : sum).div((n + odd) % 4 === 0 ? 2 * a : -2 * a);
  }
  const waves = n === 0 ? [x.sin()] : [x.sin(), x.cos()];
  let value = waves[0].div(x);
  for (let k = 1; k <= n; k++)
    value = waves[k % 2]
      .mul(k % 4 < 2 ? 1 : -1)
      .sub(value.mul(k))
      .div(x);
  return value;
}

function valueAt(precision: Precision, n: number, x: Exact): Span {
  if (x === Infinity) return exactly(0);
  if (n === 0 && compare(x, 0) === 0) return exactly(1);
  return evaluate(precision, (m, at) => derivativeOf(m, n, at), x);
}

/** y² + y′² falls, as y″ + 2y′/x + y = 0. The turns solve tan x = x, and are over π apart. */
const WAVE: Wave = {
  slope: (m, x) => derivativeOf(m, 1, x),
  peak(m, x, side) {
    const [value, slope] = [derivativeOf(m, 0, x), derivativeOf(m, 1, x)];
    return value.mul(value).add(slope.mul(slope)).sqrt().mul(side);
  },
};

export function sincRange(precision: Precision, x: Span): Span {
  const over = (side: Span): Span =>
    hull(
      atEnds(side, (end) => valueAt(precision, 0, end)),
      firstTurns(precision, WAVE, cut(side, 4, Infinity), () => 2),
    );
  return cut(bySymmetry(0, x, over), -1, 1);
}

/** From x on, derivative n is at most 1/(n + 1) and 2/x in size: the second by Bonnet's mean value theorem. */
function sizeFrom(m: Balls, n: number, x: Ball): Ball {
  return x.guess() > 2 * n + 2 ? m.of(2).div(x) : m.of(1).div(n + 1);
}

function derivativeOver(precision: Precision, n: number, x: Span): Span {
  const at = (end: Exact): Span => valueAt(precision, n, end);
  if (compare(x.lo, x.hi) === 0) return at(x.lo);
  const { hi: size } = evaluate(precision, (m, lo) => sizeFrom(m, n, lo), x.lo);
  return cut(
    aroundChord(precision, x, at, (m, lo) => sizeFrom(m, n + 2, lo)),
    negateBound(size),
    size,
  );
}

export function dsincRange(precision: Precision, orders: Span, x: Span): Span {
  const each = (n: number): Span => {
    if (n === 0) return sincRange(precision, x);
    return n > HIGHEST_DERIVATIVE ? UNIT : bySymmetry(n, x, (side) => derivativeOver(precision, n, side));
  };
  return overOrders(cut(orders, 0, Infinity), each, UNIT);
}

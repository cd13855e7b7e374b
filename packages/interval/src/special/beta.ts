// Quotients of gamma functions: the beta function and binomial coefficients.

import type { Ball, Balls, Exact, Formula } from "./balls/ball.ts";
import { offsetFromInteger, wholeValue } from "./balls/series.ts";
import { evaluate } from "./evaluate.ts";
import { isPole, lgammaRange, signOfGamma } from "./gamma.ts";
import { finalExp, signedLogGamma } from "./gamma-values.ts";
import {
  atEnds,
  compare,
  cut,
  EVERYTHING,
  exactly,
  floorOf,
  hull,
  isInteger,
  isNothing,
  isPoint,
  NOTHING,
  negated,
  type Precision,
  type Span,
} from "./spans.ts";

const isAtPole = (x: Ball): boolean => !x.isPositive() && offsetFromInteger(x)[0].size() === -Infinity;

/** ΠΓ(above)/ΠΓ(below), which is 0 at a pole below. */
function quotient(m: Balls, above: readonly Ball[], below: readonly Ball[]): Ball {
  if (below.some(isAtPole)) return m.of(0);
  let [sum, product] = [m.of(0), 1];
  for (const [k, x] of [...above, ...below].entries()) {
    const [logarithm, sign] = signedLogGamma(m, x);
    sum = k < above.length ? sum.add(logarithm) : sum.sub(logarithm);
    product *= sign;
  }
  return finalExp(m, sum).mul(product);
}

const betaOf: Formula = (m, a, b) => quotient(m, [a, b], [a.add(b)]);

/** A product if k or n − k is a small natural number. At a negative integer n, k is natural. */
function binomialOf(m: Balls, n: Ball, k: Ball): Ball {
  const [wholeN, wholeK] = [wholeValue(n), wholeValue(k)];
  if (n.guess() < 0 && isAtPole(n)) {
    const [offset, sign] = offsetFromInteger(k);
    return binomialOf(m, k.sub(n).sub(1), k).mul(offset.mul(m.pi()).cos()).mul(sign);
  }
  const count = Math.min(wholeK ?? Infinity, wholeValue(n.sub(k)) ?? Infinity);
  if (count < 0 || count > m.bits) return quotient(m, [n.add(1)], [k.add(1), n.sub(k).add(1)]);
  let product = m.of(1);
  for (let j = 0; j < count; j++) product = product.mul(n.sub(j)).div(j + 1);
  // For an integer n the result is an integer.
  const nearest = Math.round(product.guess());
  const isKnown =
    wholeN !== undefined && Number.isFinite(nearest) && product.sub(nearest).magnitude().above() < 1;
  return isKnown ? m.of(nearest) : product;
}

const isInfinite = (x: Exact): x is number => x === Infinity || x === -Infinity;

function sumOf(precision: Precision, x: Span, y: Span): Span {
  const at = (a: Exact, b: Exact): Span =>
    isInfinite(a) || isInfinite(b)
      ? exactly(isInfinite(a) ? a : b)
      : evaluate(precision, (_, first, second) => first.add(second), a, b);
  return { lo: at(x.lo, y.lo).lo, hi: at(x.hi, y.hi).hi };
}

/** Bounds on a `quotient` from those on each factor. They serve where nothing is known of its shape. */
function quotientRange(precision: Precision, above: readonly Span[], below: readonly Span[]): Span {
  if (below.some((x) => isPoint(x) && isPole(x.lo))) return exactly(0);
  let [sum, sign] = [exactly(0), 1];
  for (const [k, x] of [...above, ...below].entries()) {
    const logarithm = lgammaRange(precision, x);
    if (isNothing(logarithm)) return NOTHING;
    sum = sumOf(precision, sum, k < above.length ? logarithm : negated(logarithm));
    sign *= signOfGamma(x);
  }
  const sizes = atEnds(sum, (end) =>
    isInfinite(end) ? exactly(Math.max(end, 0)) : evaluate(precision, finalExp, end),
  );
  return sign > 0 ? sizes : sign < 0 ? negated(sizes) : hull(sizes, negated(sizes));
}

/** For positive arguments it falls with each. */
export function betaRange(precision: Precision, a: Span, b: Span): Span {
  if ([a, b].some((x) => isPoint(x) && (x.lo === -Infinity || isPole(x.lo)))) return NOTHING;
  const at = (x: Exact, y: Exact): Span => {
    if (isPole(x) || isPole(y)) return exactly(Infinity);
    return x === Infinity || y === Infinity ? exactly(0) : evaluate(precision, betaOf, x, y);
  };
  const isPositive = compare(a.lo, 0) >= 0 && compare(b.lo, 0) >= 0;
  const isOnePoint = isPoint(a) && isPoint(b);
  if (isPositive) return cut(isOnePoint ? at(a.lo, b.lo) : hull(at(a.hi, b.hi), at(a.lo, b.lo)), 0, Infinity);
  return isOnePoint ? at(a.lo, b.lo) : quotientRange(precision, [a, b], [sumOf(precision, a, b)]);
}

/**
 * For −1 ≤ k ≤ n + 1 and n > −1, log C(n, k) is concave in k, with its peak at n/2. Its slope in n is
 * ψ(n + 1) − ψ(n − k + 1), which has the sign of k. So the extremes lie where n is at an end.
 */
function overHill(precision: Precision, n: Span, k: Span): Span {
  const along = (end: Exact): Span => {
    if (end === Infinity) return atEnds(k, (side) => exactly([0, 1, Infinity][compare(side, 0) + 1]));
    const sides = atEnds(k, (side) => evaluate(precision, binomialOf, end, side));
    if (isPoint(k)) return sides;
    const half = evaluate(precision, (_, x) => x.scale(-1), end);
    if (isNothing(cut(k, half.lo, half.hi))) return sides;
    return hull(
      sides,
      evaluate(precision, (m, x) => binomialOf(m, x, x.scale(-1)), end),
    );
  };
  return cut(atEnds(n, along), 0, Infinity);
}

export function binomialRange(precision: Precision, n: Span, k: Span): Span {
  const isNatural = isPoint(k) && isInteger(k.lo) && compare(k.lo, 0) >= 0;
  if (isPoint(n) && isPoint(k)) {
    if (isInfinite(n.lo) || isInfinite(k.lo)) return n.lo === Infinity ? overHill(precision, n, k) : NOTHING;
    const isDefined = isNatural || compare(n.lo, 0) >= 0 || !isInteger(n.lo);
    return isDefined ? evaluate(precision, binomialOf, n.lo, k.lo) : NOTHING;
  }
  const sum = (x: Span, y: Span | number): Span =>
    sumOf(precision, x, typeof y === "number" ? exactly(y) : y);
  const halves = (x: Span, at: Exact, over: (half: Span) => Span): Span =>
    hull(over(cut(x, -Infinity, at)), over(cut(x, at, Infinity)));
  const isInside = (at: Exact, x: Span): boolean => compare(x.lo, at) < 0 && compare(at, x.hi) < 0;
  const withN = (part: Span): Span => binomialRange(precision, part, k);
  const withK = (part: Span): Span => binomialRange(precision, n, part);

  if (isNatural && compare(n.lo, -0.5) < 0) {
    if (isInside(-0.5, n)) return halves(n, -0.5, withN);
    // C(n, k) = (−1)ᵏ·C(k − 1 − n, k).
    const mirrored = withN(cut(sum(sum(k, -1), negated(n)), -0.5, Infinity));
    const half =
      typeof k.lo === "number" ? k.lo / 2 : { mantissa: k.lo.mantissa, exponent: k.lo.exponent - 1 };
    return isInteger(half) ? mirrored : negated(mirrored);
  }
  // At a negative integer n, it has values only for some k, and is unbounded next to them.
  const lastPole = Math.min(floorOf(n.hi), -1);
  if (compare(n.lo, lastPole) <= 0 || !Number.isSafeInteger(lastPole)) return EVERYTHING;
  const rest = sum(sum(n, negated(k)), 1);
  if (compare(n.lo, -1) > 0) {
    if (compare(k.lo, -1) >= 0 && compare(rest.lo, 0) >= 0) return overHill(precision, n, k);
    if (isInside(-1, k)) return halves(k, -1, withK);
    if (isInside(k.hi, n)) return halves(n, k.hi, withN);
    if (isInside(n.lo, k)) return halves(k, n.lo, withK);
  }
  return quotientRange(precision, [sum(n, 1)], [sum(k, 1), rest]);
}

// The ranges of Γ, log |Γ| and the polygamma functions.
//
// The poles cut the line into pieces: piece p is (p, p + 1) for an integer p < 0, and piece 0 is (0, ∞). Call log |Γ|
// the polygamma function of order −1. On each piece, those of even order rise, and those of odd order are convex.

import { type Ball, type Balls, type Exact, type Formula, UNSETTLED } from "./balls/ball.ts";
import { constantOf } from "./balls/long.ts";
import { evaluate, overflow } from "./evaluate.ts";
import { gammaOf, polygammaOf, signedLogGamma } from "./gamma-values.ts";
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
  isPoint,
  NOTHING,
  negated,
  type Precision,
  type Span,
  signOver,
} from "./spans.ts";

/** Pieces further left are not told apart. No double lies inside one. */
const FIRST_PIECE = -4503599627370496;

/** Higher orders are only known to be real. */
const HIGHEST_ORDER = 10_000;

/** The most orders whose ranges are joined. */
const MOST_ORDERS = 32;

const lgammaOf: Formula = (m, x) => signedLogGamma(m, x)[0];

function formulaOf(order: number): Formula {
  return order < 0 ? lgammaOf : (m, x) => polygammaOf(m, order, x);
}

export function isPole(x: Exact): boolean {
  return compare(x, 0) <= 0 && isInteger(x);
}

/** The piece that holds x, if there is one. Its poles may be the ends of x. */
function pieceOf({ lo, hi }: Span): number | undefined {
  const piece = Math.min(floorOf(lo), 0);
  return piece === 0 || (piece >= FIRST_PIECE && compare(hi, piece + 1) <= 0) ? piece : undefined;
}

/** The sign of Γ over x, or 0 if there is a pole inside. */
export function signOfGamma(x: Span): number {
  const piece = pieceOf(x);
  return piece === undefined ? 0 : piece % 2 === 0 ? 1 : -1;
}

/**
 * The least value of a function of odd order on a piece where it has one.
 *
 * If f″ ≥ c between y and the minimum, that is at least f(y) − f′(y)²/(2c). On (1, 2) and the negative pieces,
 * ψ′ > ½. For an order n ≥ 1, the nearest pole alone gives f″ ≥ (n + 2)!·2ⁿ⁺³.
 */
function leastValue(m: Balls, order: number, piece: number): Ball {
  const start = piece === 0 ? 1 : piece;
  const curvature = order < 0 ? m.of(0.5) : gammaOf(m, m.of(order + 3)).scale(order + 3);
  let y = m.of(start).add(order < 0 && piece < 0 ? Math.atan2(Math.PI, Math.log(-piece)) / Math.PI : 0.5);
  for (let step = 0; step < 30 && y.sub(start).isPositive() && y.sub(start).above() < 1; step++) {
    const value = formulaOf(order)(m, y, y, y);
    const slope = polygammaOf(m, order + 1, y);
    const drop = slope.mul(slope).div(curvature);
    if (drop.size() <= value.size() - m.bits) return value.widen(drop);
    y = y.sub(slope.div(polygammaOf(m, order + 2, y))).mid();
  }
  throw UNSETTLED;
}

const LEAST_LOG_GAMMA = /* @__PURE__ */ constantOf((m) => leastValue(m, -1, 0));

function leastOf(m: Balls, order: number, piece: number): Ball {
  return piece === 0 ? m.constant(LEAST_LOG_GAMMA) : leastValue(m, order, piece);
}

/** Whether a function of odd order may have its minimum in x. On piece 0, only log Γ has one, near 1.4616. */
function mayTurn(precision: Precision, order: number, x: Span, piece: number): boolean {
  if (isPoint(x)) return false;
  if (piece === 0 && (order > 0 || compare(x.hi, 1.4616) < 0 || compare(x.lo, 1.4617) > 0)) return false;
  if (piece === 0 && compare(x.lo, 1.4616) < 0 && compare(x.hi, 1.4617) > 0) return true;
  return signOver(overPiece(precision, order + 1, x, piece)) === 0;
}

function overPiece(precision: Precision, order: number, x: Span, piece: number): Span {
  const isEven = order % 2 === 0;
  const ends = atEnds(x, (end) => {
    if (end === Infinity) return exactly(order > 0 ? 0 : Infinity);
    if (!isPole(end)) return evaluate(precision, formulaOf(order), end);
    return exactly(isEven && compare(end, piece) === 0 ? -Infinity : Infinity);
  });
  if (isEven || !mayTurn(precision, order, x, piece)) return ends;
  return hull(
    ends,
    evaluate(precision, (m) => leastOf(m, order, piece), 0),
  );
}

/**
 * From one negative piece to the next on its left, log |Γ| falls at every point, and the other odd orders rise. So the
 * least value over several pieces lies in one of the first two or the last two.
 */
function ofOrder(precision: Precision, order: number, x: Span): Span {
  if (isPoint(x) && (x.lo === -Infinity || isPole(x.lo))) return NOTHING;
  if (isPoint(x)) return overPiece(precision, order, x, 0);
  const piece = pieceOf(x);
  if (piece !== undefined) return overPiece(precision, order, x, piece);
  const [first, last] = [floorOf(x.lo), Math.min(floorOf(x.hi), 0)];
  if (order % 2 === 0) return EVERYTHING;
  if (first < FIRST_PIECE) return order < 0 ? EVERYTHING : { lo: 0, hi: Infinity };
  let range = exactly(Infinity);
  for (const p of new Set([first, first + 1, last - 1, last]))
    if (p >= first && p <= last)
      range = hull(range, overPiece(precision, order, cut(x, p, p === 0 ? Infinity : p + 1), p));
  return range;
}

export function gammaRange(precision: Precision, x: Span): Span {
  const at = (end: Exact): Span =>
    compare(end, precision > DOUBLES ? 1e10 : 172) > 0
      ? overflow(precision)
      : evaluate(precision, gammaOf, end);
  if (isPoint(x) && (x.lo === -Infinity || isPole(x.lo))) return NOTHING;
  const piece = pieceOf(x);
  if (piece === undefined) return isPoint(x) ? at(x.lo) : EVERYTHING;
  const sign = signOfGamma(x);
  let range = atEnds(x, (end) => (isPole(end) ? exactly(sign * Infinity) : at(end)));
  if (mayTurn(precision, -1, x, piece))
    range = hull(
      range,
      evaluate(precision, (m) => leastOf(m, -1, piece).exp().mul(sign), 0),
    );
  return sign > 0 ? cut(range, 0, Infinity) : cut(range, -Infinity, 0);
}

export const lgammaRange = (precision: Precision, x: Span): Span => ofOrder(precision, -1, x);

export const digammaRange = (precision: Precision, x: Span): Span => ofOrder(precision, 0, x);

export function polygammaRange(precision: Precision, n: Span, x: Span): Span {
  const [first, last] = [Math.max(0, -floorOf(negated(n).hi)), floorOf(n.hi)];
  if (last > HIGHEST_ORDER || last - first >= MOST_ORDERS) return EVERYTHING;
  let range = NOTHING;
  for (let order = first; order <= last; order++) range = hull(range, ofOrder(precision, order, x));
  return range;
}

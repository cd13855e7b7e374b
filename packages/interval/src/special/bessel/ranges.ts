// The ranges of the Bessel functions of integer order.

import type { Exact } from "../balls/ball.ts";
import { evaluate, evaluateAt, overflow } from "../evaluate.ts";
import { alternated, bySymmetry, overOrders } from "../pieces.ts";
import {
  atEnds,
  compare,
  cut,
  DOUBLES,
  exactly,
  hull,
  isNothing,
  NOTHING,
  negated,
  type Precision,
  type Span,
} from "../spans.ts";
import { firstTurns, type Wave } from "../turns.ts";
import { growth } from "./expansions.ts";
import { I, J, K, type Kind, Y } from "./kind.ts";
import { besselOf, HIGHEST_ORDER, slopeFrom } from "./values.ts";

/**
 * The value where it overflows or underflows, at any order.
 *
 * With E the `growth`, Jₙ ≤ e^E for x ≤ n (Kapteyn), Iₙ ≤ e^E, and Kₙ ≤ e^−E·√(π/2x), the last two from their
 * integrals. The Wronskians then give −Yₙ ≥ e^−E/πn and IₙKₙ ≥ 1/(2x + 2n + 1). `limit` covers those factors.
 */
function outOfRange(precision: Precision, kind: Kind, n: number, x: Exact): Span | undefined {
  if (kind.sign < 0 ? n < 200 || compare(x, n) >= 0 : n < 200 && compare(x, 2000) < 0) return undefined;
  const limit = precision > DOUBLES ? 2e9 : 2000;
  const exponent = evaluate(precision, (m, at) => growth(m, kind.sign, n, at), x);
  const isHigh = compare(exponent.lo, limit) > 0;
  if (!isHigh && compare(exponent.hi, -limit) >= 0) return undefined;
  if (isHigh === kind.isFirst) return kind === Y ? negated(overflow(precision)) : overflow(precision);
  const tiny = evaluate(precision, (_, power) => power.exp(), -1e13);
  return cut(tiny, 0, 1);
}

function valueAt(precision: Precision, kind: Kind, n: number, x: Exact, isRough: boolean): Span {
  if (x === Infinity) return exactly(kind === I ? Infinity : 0);
  if (compare(x, 0) === 0) return exactly(kind.isFirst ? +(n === 0) : kind.sign * Infinity);
  return (
    outOfRange(precision, kind, n, x) ??
    evaluateAt(precision, (m, at) => besselOf(m, kind, n, at), x, isRough)
  );
}

/** For x > n, Sonin's function y² + y′²·x²/(x² − n²) falls, and it is y² at each turn. */
function waveOf(kind: Kind, n: number): Wave {
  const slope: Wave["slope"] = (m, x) => {
    const value = besselOf(m, kind, n, x);
    // Order 1 is near its zeros here, where its table gives way. It is x/2 times the sum of the orders 0 and 2.
    if (n === 0 && x.guess() < 64)
      return value
        .add(besselOf(m, kind, 2, x))
        .mul(x)
        .mul(-0.5);
    return slopeFrom(kind, n, x, value, besselOf(m, kind, n + 1, x));
  };
  return {
    slope,
    peak(m, x, side) {
      const [value, scaled] = [besselOf(m, kind, n, x), slope(m, x).mul(x)];
      return value
        .mul(value)
        .add(scaled.mul(scaled).div(x.sub(n).mul(x.add(n))))
        .sqrt()
        .mul(side);
    },
  };
}

/**
 * In t = log x the equation is y″ + (x² − n²)·y = 0. So by Sturm's comparison, a step h from x ≥ ½ holds one turn at
 * most if (h/x)·√((x + h)² − n²) < π, as h = 1 always does.
 */
function strideOf(n: number, x: number): number {
  let h = 2;
  while ((h / x) * Math.sqrt((x + h - n) * (x + h + n)) < 2.9) h *= 2;
  return h / 2;
}

/** What holds of every order n ≥ 0 for x ≥ 0. */
function boundsOf({ sign, isFirst }: Kind): Span {
  return sign > 0 ? { lo: 0, hi: Infinity } : { lo: isFirst ? -1 : -Infinity, hi: 1 };
}

/** I and K are monotonic for x ≥ 0, and J and Y are so up to n + ½. */
function overSide(precision: Precision, kind: Kind, n: number, x: Span): Span {
  const oscillates = kind.sign < 0 && compare(x.lo, x.hi) < 0 && compare(x.hi, n) > 0;
  let range = atEnds(x, (end) => valueAt(precision, kind, n, end, oscillates && n < 1000));
  if (oscillates) {
    const turns =
      n < HIGHEST_ORDER
        ? firstTurns(precision, waveOf(kind, n), cut(x, n + 0.5, Infinity), (from) => strideOf(n, from))
        : boundsOf(J);
    range = hull(range, turns);
  }
  const { lo, hi } = boundsOf(kind);
  return cut(range, lo, hi);
}

function besselRange(precision: Precision, kind: Kind, orders: Span, x: Span): Span {
  const domain = kind.isFirst ? x : cut(x, 0, Infinity);
  if (isNothing(domain)) return NOTHING;
  const each = (order: number): Span => {
    const range = bySymmetry(order, domain, (side) => overSide(precision, kind, Math.abs(order), side));
    return kind.sign < 0 && order < 0 ? alternated(order, range) : range;
  };
  return overOrders(orders, each, kind === J || kind === K ? boundsOf(kind) : undefined);
}

export const besseljRange = (precision: Precision, n: Span, x: Span): Span => besselRange(precision, J, n, x);

export const besselyRange = (precision: Precision, n: Span, x: Span): Span => besselRange(precision, Y, n, x);

export const besseliRange = (precision: Precision, n: Span, x: Span): Span => besselRange(precision, I, n, x);

export const besselkRange = (precision: Precision, n: Span, x: Span): Span => besselRange(precision, K, n, x);

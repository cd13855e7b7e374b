// Reverse atan2. In each quadrant the angles in c are a range of slopes |y / x|, which turns one coordinate
// into the other.

import { div, mul, neg } from "../core/arithmetic.ts";
import { HALF_PI } from "../core/half-pi.ts";
import { asOperand, bounds, EMPTY, ENTIRE, type Interval, type IntervalLike } from "../core/interval.ts";
import { abs } from "../core/piecewise.ts";
import { disjoint, isMember, subset } from "../core/relations.ts";
import { convexHull, intersection } from "../core/sets.ts";
import { PI } from "../elementary/kernels/constants.ts";
import { atan2, tan } from "../index.ts";
import { hullWithin, nonNegative } from "./pieces.ts";

/** The slopes of the angles of c in the first and in the second quadrant. No double is π/2 or π, so `subset` tells whether c holds them. */
function upperSlopes(c: Interval): [Interval, Interval] {
  const vertical = subset(HALF_PI, c) ? bounds(Number.MAX_VALUE, Infinity) : EMPTY;
  const right = tan(intersection(c, bounds(0, HALF_PI.lo)));
  const left = abs(tan(intersection(c, bounds(HALF_PI.hi, PI.lo))));
  return [convexHull(right, vertical), convexHull(convexHull(left, vertical), subset(PI, c) ? 0 : EMPTY)];
}

/** The closure of the positive members of x. */
function positive(x: Interval): Interval {
  return x.hi > 0 ? nonNegative(x) : EMPTY;
}

/** The y ≥ 0 at which some (x, y) has an angle in c. */
function upperHeights(x: Interval, c: Interval): Interval[] {
  const [right, left] = upperSlopes(c);
  const axis = isMember(0, x) && subset(HALF_PI, c) ? bounds(0, Infinity) : EMPTY;
  return [mul(positive(x), right), mul(positive(neg(x)), left), axis];
}

/** The x at which some (x, y) with y > 0 has an angle in c. */
function upperAbscissas(y: Interval, c: Interval): Interval[] {
  const [right, left] = upperSlopes(c);
  return [div(positive(y), right), neg(div(positive(y), left))];
}

/** The hull of the members t of x such that atan2(t, b) meets c: the first argument, the ordinate. */
export function atan2Rev1(b: IntervalLike, c: IntervalLike, x: IntervalLike = ENTIRE): Interval {
  const abscissas = asOperand(b);
  const pieces = [...upperHeights(abscissas, asOperand(c)), ...upperHeights(abscissas, neg(c)).map(neg)];
  return hullWithin(x, pieces, (t) => disjoint(atan2(t, abscissas), c));
}

/** The hull of the members t of x such that atan2(a, t) meets c: the second argument, the abscissa. */
export function atan2Rev2(a: IntervalLike, c: IntervalLike, x: IntervalLike = ENTIRE): Interval {
  const pieces = [...upperAbscissas(asOperand(a), asOperand(c)), ...upperAbscissas(neg(a), neg(c))];
  if (isMember(0, a) && isMember(0, c)) pieces.push(bounds(0, Infinity));
  if (isMember(0, a) && subset(PI, c)) pieces.push(bounds(-Infinity, 0));
  return hullWithin(x, pieces, (t) => disjoint(atan2(a, t), c));
}

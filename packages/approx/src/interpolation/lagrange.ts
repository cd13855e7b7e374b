// One polynomial through all the points.

import { LimitError } from "@tightbound/interval";
import { type Points, piecewiseOn } from "../data/points.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";
import { roundCentre } from "../model/powers.ts";

/** Powers about the centre lose up to (1 + √2)ⁿ to cancellation, which at this degree is every digit. */
export const MAX_DEGREE = 40;

/** The interpolating polynomial in powers of x − origin: divided differences, then Newton's form multiplied out. */
export function interpolatingPowers(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  origin: number,
): Float64Array {
  const c = Float64Array.from(y);
  const degree = c.length - 1;
  for (let order = 1; order <= degree; order++) {
    for (let at = degree; at >= order; at--) c[at] = (c[at] - c[at - 1]) / (x[at] - x[at - order]);
  }
  for (let node = degree - 1; node >= 0; node--) {
    for (let at = node; at < degree; at++) c[at] -= (x[node] - origin) * c[at + 1];
  }
  return c;
}

export function lagrangePolynomial(points: Points): PiecewisePolynomial {
  const { x, y } = points;
  if (x.length > MAX_DEGREE + 1) {
    throw new LimitError(
      `one polynomial can pass through at most ${MAX_DEGREE + 1} points, got ${x.length}; ` +
        'the method "spline" passes through any number',
    );
  }
  const breaks = [x[0], x[x.length - 1]];
  const origin = roundCentre(breaks[0], breaks[1]);
  return piecewiseOn(points, { breaks, origins: [origin], coefficients: interpolatingPowers(x, y, origin) });
}

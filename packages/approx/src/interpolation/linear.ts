import { type Points, piecewiseOn } from "../data/points.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";

/** Straight lines from each point to the next. */
export function polyline(points: Points): PiecewisePolynomial {
  const { x, y } = points;
  const coefficients = new Float64Array(2 * (x.length - 1));
  for (let at = 0; at < x.length - 1; at++) {
    coefficients[2 * at] = y[at];
    coefficients[2 * at + 1] = (y[at + 1] - y[at]) / (x[at + 1] - x[at]);
  }
  return piecewiseOn(points, { coefficients });
}

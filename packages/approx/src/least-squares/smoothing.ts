// The smoothing spline of some points, with its stiffness given or chosen by generalised cross-validation.

import { largestMagnitude, type Points, piecewiseOn, requirePoints } from "../data/points.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";
import { Smoother } from "./smoother.ts";

export interface SmoothingSpline {
  readonly model: PiecewisePolynomial;
  readonly lambda: number;
  /** The trace of the smoothing matrix: 2 for a straight line, and n for interpolation. */
  readonly parameters: number;
}

/** Near a minimum in [lo, hi]: the best of a scan in steps of 1, then a golden-section search around it. */
function minimise(cost: (at: number) => number, lo: number, hi: number): number {
  let [best, least] = [hi, Infinity];
  for (let at = hi; at >= lo; at--) {
    const value = cost(at);
    if (value < least) [best, least] = [at, value];
  }
  let [left, right] = [Math.max(best - 1, lo), Math.min(best + 1, hi)];
  while (right - left > 0.005) {
    const probe = best + 0.382 * ((right - best > best - left ? right : left) - best);
    const value = cost(probe);
    const rejected = value < least ? best : probe;
    if (value < least) [best, least] = [probe, value];
    if (rejected < best) left = rejected;
    else right = rejected;
  }
  return best;
}

/** The spline with these values and second derivatives, the latter for x scaled to run from 0 to 1. */
function splineThrough(points: Points, values: Float64Array, curvatures: Float64Array): PiecewisePolynomial {
  const { x } = points;
  const span = x[x.length - 1] - x[0];
  const coefficients = new Float64Array(4 * (x.length - 1));
  for (let at = 0; at < x.length - 1; at++) {
    const width = x[at + 1] - x[at];
    const left = at === 0 ? 0 : curvatures[at] / span / span;
    const right = curvatures[at + 1] / span / span;
    coefficients[4 * at] = values[at];
    coefficients[4 * at + 1] = (values[at + 1] - values[at]) / width - (width * (2 * left + right)) / 6;
    coefficients[4 * at + 2] = left / 2;
    coefficients[4 * at + 3] = (right - left) / (6 * width);
  }
  return piecewiseOn(points, { coefficients });
}

export function smoothingSpline(points: Points, lambda?: number): SmoothingSpline {
  const { x, y, count } = points;
  const n = x.length;
  requirePoints(n, lambda === undefined ? 4 : 3, "a smoothing spline");
  const span = x[n - 1] - x[0];
  const offsets = y.map((value) => value - y[0]);
  const unit = largestMagnitude(offsets) || 1;
  const weights = points.weights ?? new Float64Array(n).fill(1);
  const meanWeight = weights.reduce((total, weight) => total + weight / n, 0);
  const smoother = new Smoother(
    x.map((value) => (value - x[0]) / span),
    offsets.map((offset) => offset / unit),
    weights.map((weight) => weight / meanWeight),
  );
  const scatter = points.scatter / meanWeight / unit / unit;
  function crossValidation(logLambda: number): number {
    const { squares, freedom } = smoother.run(10 ** logLambda);
    return (squares + scatter + 1e-28) / (freedom + count - n) ** 2;
  }
  // The spline averages over a width of about (λ/n)^¼: here from a tenth of the mean gap to ten times the range.
  const lambdaUnit = meanWeight * span * span * span;
  const scaled =
    lambda === undefined
      ? 10 ** minimise(crossValidation, -3 * Math.log10(n) - 4, Math.log10(n) + 4)
      : Math.min(Math.max(lambda / lambdaUnit, 1e-100), 1e100);
  const { freedom } = smoother.run(scaled);
  const values = y.map((value, at) => value - unit * smoother.residuals[at]);
  const curvatures = smoother.curvatures.map((curvature) => unit * curvature);
  const model = splineThrough(points, values, curvatures);
  return { model, lambda: lambda ?? scaled * lambdaUnit, parameters: n - freedom };
}

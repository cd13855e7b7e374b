// Each method that needs only the merged points: its model, and words for what it chose.

import type { Points } from "../data/points.ts";
import { cubicSpline, monotoneCubic } from "../interpolation/cubics.ts";
import { lagrangePolynomial } from "../interpolation/lagrange.ts";
import { polyline } from "../interpolation/linear.ts";
import { chooseDegree, leastSquaresPolynomial } from "../least-squares/polynomial.ts";
import { leastSquaresSeries } from "../least-squares/series.ts";
import { chooseShape } from "../least-squares/series-search.ts";
import { smoothingSpline } from "../least-squares/smoothing.ts";
import type { Curve } from "../model/model.ts";
import type { PiecewisePolynomial } from "../model/piecewise.ts";
import type { FitMethod, FitOptions, InterpolationMethod } from "./options.ts";

export type PointsMethod = Exclude<FitMethod, "pieces" | "auto">;

export interface Built {
  readonly model: Curve;
  readonly description: string;
  readonly notes: readonly string[];
  readonly lambda?: number;
}

export function rounded(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function interpolant(
  points: Points,
  method: InterpolationMethod,
  options: FitOptions,
): PiecewisePolynomial {
  if (method === "spline") return cubicSpline(points, options.ends ?? "not-a-knot");
  return { linear: polyline, pchip: monotoneCubic, lagrange: lagrangePolynomial }[method](points);
}

function buildInterpolant(points: Points, method: InterpolationMethod, options: FitOptions): Built {
  const model = interpolant(points, method, options);
  const { ends = "not-a-knot" } = options;
  const pieces = plural(model.pieces, "piece");
  const description = {
    linear: `straight lines through the points, ${pieces}`,
    spline: `${typeof ends === "string" ? ends : "clamped"} cubic spline, ${pieces}`,
    pchip: `monotone cubic, ${pieces}`,
    lagrange: `polynomial of degree ${model.degree} through the points`,
  }[method];
  const maySwing = method === "lagrange" && model.degree > 8;
  const notes = maySwing
    ? ["A polynomial of this degree may swing far between the points; a spline does not."]
    : [];
  return { model, description, notes };
}

function buildPolynomial(points: Points, { degree }: FitOptions): Built {
  const model = leastSquaresPolynomial(points, degree ?? chooseDegree(points));
  const notes = degree === undefined ? ["The degree was chosen by leave-one-out cross-validation."] : [];
  return { model, description: `least-squares polynomial of degree ${model.degree}`, notes };
}

function buildSeries(points: Points, { period, harmonics, degree }: FitOptions): Built {
  const shape = chooseShape(points, { period, harmonics, degree });
  const chosen = [harmonics === undefined && "number of harmonics", degree === undefined && "trend's degree"];
  const notes = [
    ...(period === undefined ? ["The period was found from the spectrum and refined by least squares."] : []),
    ...(chosen.some(Boolean)
      ? [`The Bayesian information criterion chose the ${chosen.filter(Boolean).join(" and the ")}.`]
      : []),
  ];
  const description =
    `trigonometric series of period ${rounded(shape.period, 7)}, ` +
    `with ${plural(shape.harmonics, "harmonic")} and a trend of degree ${shape.degree}`;
  return { model: leastSquaresSeries(points, shape), description, notes };
}

function buildSmoothingSpline(points: Points, options: FitOptions): Built {
  const { model, lambda, parameters } = smoothingSpline(points, options.lambda);
  const description = `smoothing spline with lambda ${rounded(lambda)}, as flexible as ${rounded(parameters)} parameters`;
  const notes = options.lambda === undefined ? ["Lambda was chosen by generalised cross-validation."] : [];
  return { model, description, notes, lambda };
}

export function build(points: Points, method: PointsMethod, options: FitOptions = {}): Built {
  if (method === "polynomial") return buildPolynomial(points, options);
  if (method === "trig") return buildSeries(points, options);
  return method === "smooth"
    ? buildSmoothingSpline(points, options)
    : buildInterpolant(points, method, options);
}

// A fit's formula, residuals and statistics, from the values of its parameters.

import { plainText } from "@tightbound/expr-compiler/internal";
import type { Interval } from "@tightbound/interval";
import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import { largestMagnitude } from "../data/points.ts";
import { finish } from "../stepwise.ts";
import { columnNorms, Objective, scaledModes } from "./linearise.ts";
import { RANK_TOLERANCE } from "./marquardt.ts";
import type { Problem } from "./problem.ts";
import type { ModelEstimate, ModelStatistics } from "./types.ts";

/** What a proof found. The rest is worked out in doubles. */
export interface Findings {
  readonly linear: boolean;
  readonly point: readonly number[];
  readonly enclosures?: readonly Interval[];
  readonly sumOfSquares?: number;
  /** The square roots of the diagonal of (JᵀJ)⁻¹. */
  readonly sensitivities?: readonly number[];
  readonly baseline?: ModelStatistics["baseline"];
}

/** NaN for a parameter that the data do not determine. */
export function sensitivitiesAt(problem: Problem, point: readonly number[]): number[] {
  const here = finish(new Objective(problem).at(point));
  if (here === undefined) return point.map(() => NaN);
  const scales = columnNorms(here.r).map((size) => size || 1);
  const modes = scaledModes(here.r, scales);
  return scales.map((scale, j) => {
    const shares = modes.map(({ value, right }) => {
      if (value > 10 * RANK_TOLERANCE * modes[0].value) return right[j] / value;
      return Math.abs(right[j]) > 1e-6 ? NaN : 0;
    });
    return Math.hypot(...shares) / scale;
  });
}

/** The root of the sum of squares, even where the squares are outside the doubles. */
function lengthOf(entries: Float64Array): number {
  const unit = largestMagnitude(entries) || 1;
  return unit * Math.sqrt(entries.reduce((sum, entry) => sum + (entry / unit) ** 2, 0));
}

/** The root of the weighted variation. */
function spreadAbout(baseline: ModelStatistics["baseline"], y: Float64Array, scales: Float64Array): number {
  const total = lengthOf(scales);
  const mean = scales.reduce((sum, scale, row) => sum + (scale / total) ** 2 * (y[row] - y[0]), 0) + y[0];
  return lengthOf(scales.map((scale, row) => scale * (y[row] - (baseline === "zero" ? 0 : mean))));
}

/** With `hasUncertainties` the scales are taken at their word, and the scatter does not enter the standard errors. */
export function estimate(problem: Problem, findings: Findings, hasUncertainties: boolean): ModelEstimate {
  const { model, parameters, variables, columns, rows } = problem;
  const {
    linear,
    point,
    enclosures,
    baseline = "mean",
    sensitivities = sensitivitiesAt(problem, point),
  } = findings;
  const values = [...point, ...columns.map(({ nearest }) => nearest)];
  const y = columns[problem.predictorCount].nearest;
  const fitted = model.evaluateMany(new Map(variables.map((name, k) => [name, values[k]])), { rows });
  const residuals = fitted.map((value, row) => y[row] - value);
  const scales = problem.scale.evaluateMany(values, { rows });
  const known = findings.sumOfSquares ?? NaN;
  const rough = lengthOf(residuals.map((residual, row) => scales[row] * residual));
  const sumOfSquares = known >= 0 ? known : rough * rough;
  const hasUnderflowed = sumOfSquares < NEAR_UNDERFLOW && rough * rough < NEAR_UNDERFLOW;
  const length = hasUnderflowed || sumOfSquares === Infinity ? rough : Math.sqrt(sumOfSquares);
  const degreesOfFreedom = rows - parameters.length;
  const residualDeviation = degreesOfFreedom > 0 ? length / Math.sqrt(degreesOfFreedom) : NaN;
  const spread = spreadAbout(baseline, y, scales);
  const noise = hasUncertainties ? 1 : residualDeviation;
  return {
    linear,
    parameters: Object.fromEntries(
      parameters.map((name, j) => [
        name,
        { value: point[j], enclosure: enclosures?.[j], standardError: noise * sensitivities[j] },
      ]),
    ),
    formula: parameters.map((name, j) => `${name} := ${point[j]}; `).join("") + plainText(model).trim(),
    residuals,
    maxResidual: residuals.reduce((most, residual) => Math.max(most, Math.abs(residual)), 0),
    statistics: {
      rows,
      degreesOfFreedom,
      sumOfSquares,
      residualDeviation,
      rSquared: spread > 0 ? 1 - (length / spread) ** 2 : NaN,
      baseline,
    },
  };
}

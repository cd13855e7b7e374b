import type { Interval } from "@tightbound/interval";
import type { SearchOptions, StopReason } from "@tightbound/paving";
import type { Warned } from "../stepwise.ts";

/** One cell for each row. A number is exactly that double, and text is exactly that decimal or interval. */
export type ExactColumn = ArrayLike<number | string>;

/** The measurements that a model is fitted to. */
export interface ModelData {
  /** The columns by name. Every other variable of the model is a parameter. */
  readonly predictors: Readonly<Record<string, ExactColumn>>;
  readonly y: ExactColumn;
  /** Positive factors of the squared residuals. Only their ratios matter. */
  readonly weights?: ExactColumn;
  /** In place of weights: each y's standard deviation. Standard errors then rest on these, not on the scatter. */
  readonly uncertainties?: ExactColumn;
}

/** What `fitModel` is working on. */
export interface ModelFitProgress {
  readonly stage: "searching" | "proving";
}

/** Options of `fitModel`. A step evaluates the model on one block of rows. */
export interface ModelFitOptions extends SearchOptions<ModelFitProgress> {
  /** Where a nonlinear fit starts. A parameter that is left out is guessed from the data. */
  readonly start?: Readonly<Record<string, number>>;
  /** Of those guesses. Default: 1. */
  readonly seed?: number;
}

/** One parameter's value, with its numerical and its statistical error. */
export interface FittedParameter {
  /** Where cells are intervals, it is the value for their centres. */
  readonly value: number;
  /** Holds the parameter of the exact minimum for these data. It says nothing of their noise. Only if verified. */
  readonly enclosure: Interval | undefined;
  /** An estimate of how far noise moves the parameter. NaN where the data give none. */
  readonly standardError: number;
}

/** Estimates in floating point, which prove nothing. Sums are weighted. */
export interface ModelStatistics {
  readonly rows: number;
  readonly degreesOfFreedom: number;
  readonly sumOfSquares: number;
  /** √(sumOfSquares / degreesOfFreedom). */
  readonly residualDeviation: number;
  /** The share of the variation of y about `baseline` that the model accounts for. */
  readonly rSquared: number;
  /** "zero" for a linear model that has no constant term. */
  readonly baseline: "mean" | "zero";
}

/** Why a fit is not proved. */
export interface FitFailure {
  readonly verified: false;
  readonly reason: "undefined" | "rank-deficient" | "no-convergence" | "not-smooth" | "unproved" | StopReason;
  readonly message: string;
  /** The row at fault, counted from 0, if there is one. */
  readonly row?: number;
}

/** What every fit of a model has, proved or not. */
export interface ModelEstimate {
  /** If so, a verified minimum is the only one. Otherwise it is a strict local minimum. */
  readonly linear: boolean;
  readonly parameters: Readonly<Record<string, FittedParameter>>;
  /** The model with the parameters' values, as text for `compile`. */
  readonly formula: string;
  /** y less the formula's value in floating point, unweighted. */
  readonly residuals: Float64Array;
  readonly maxResidual: number;
  readonly statistics: ModelStatistics;
}

/** An unverified fit has the best values that were found. */
export type ModelFit = Warned<FitOutcome>;

export type FitOutcome = ModelEstimate & ({ readonly verified: true } | FitFailure);

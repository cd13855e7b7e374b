export type { Dated } from "./data/dates.ts";
export type { Column, Data, EnclosedColumn, Packed } from "./data/samples.ts";

export { DataError } from "./errors.ts";
export { type ExportFormat, type ExportOptions, exportModel } from "./export/export.ts";
export type { MethodScore } from "./fit/auto.ts";
export { type Fit, fit, fitGrid, type GridData, interpolate } from "./fit/fit.ts";
export type {
  FitMethod,
  FitOptions,
  GridOptions,
  InterpolateOptions,
  InterpolationMethod,
} from "./fit/options.ts";
export type { SplineEnds } from "./interpolation/cubics.ts";
export { approximate, approximateAsync } from "./minimax/approximate.ts";
export type {
  Approximation,
  ApproximationFailure,
  ApproximationOptions,
  ApproximationProgress,
  ProvedPolynomial,
} from "./minimax/types.ts";
export { BilinearGrid, type BilinearParts } from "./model/bilinear.ts";
export { type Curve, type Model, modelFromJSON } from "./model/model.ts";
export { type PiecewiseParts, PiecewisePolynomial } from "./model/piecewise.ts";
export { type DateLike, dateValue, type TimeScale, type TimeScales } from "./model/time-scale.ts";
export { type TrigonometricParts, TrigonometricSeries } from "./model/trigonometric.ts";
export {
  type ParameterPaving,
  type ParameterPavingOptions,
  paveParameters,
  paveParametersAsync,
} from "./regression/bounded-error.ts";
export { fitModel, fitModelAsync } from "./regression/fit-model.ts";
export type {
  ExactColumn,
  FitFailure,
  FittedParameter,
  ModelData,
  ModelEstimate,
  ModelFit,
  ModelFitOptions,
  ModelFitProgress,
  ModelStatistics,
} from "./regression/types.ts";

export { type Box, type BoxLike, toNamedBox, toVectorBox } from "./boxes/box.ts";
export type { Tolerance } from "./boxes/ranges.ts";
export type { PavingComponent } from "./pavings/components.ts";
export type { PavingJSON } from "./pavings/json.ts";
export type { BoxKind } from "./pavings/labelled-tree.ts";
export type { BoxCounts } from "./pavings/measure.ts";
export { Paving } from "./pavings/paving.ts";
export { splitBox } from "./pavings/split-box.ts";
export { polynomialRoots, polynomialRootsAsync } from "./roots/roots.ts";
export type {
  PolynomialInput,
  Root,
  RootDigits,
  RootPart,
  RootsOptions,
  RootsProgress,
  RootsResult,
} from "./roots/types.ts";
export {
  /** @deprecated A building block of the searches here and in `@tightbound/approx`. */
  type Overdue,
  /** @deprecated A building block of the searches here and in `@tightbound/approx`. */
  runSearch,
  /** @deprecated A building block of the searches here and in `@tightbound/approx`. */
  runSearchAsync,
  /** @deprecated A building block of the searches here and in `@tightbound/approx`. */
  type Search,
  type SearchOptions,
  type SearchProgress,
  type StopReason,
} from "./searches/driver.ts";
export { type PaveOptions, type PaveResult, pave, paveAsync } from "./searches/inversion/pave.ts";
export type { PavedSet } from "./searches/inversion/problem.ts";
export type { PaveProgress } from "./searches/inversion/search.ts";
export {
  encloseRange,
  encloseRangeAsync,
  maximize,
  maximizeAsync,
  minimize,
  minimizeAsync,
} from "./searches/optimiser/optimise.ts";
export type {
  Maximum,
  Minimum,
  Optimum,
  OptimumOptions,
  OptimumProgress,
  OptimumStopReason,
  Range,
} from "./searches/optimiser/types.ts";
export type { DecimalBounds, DigitsShortfall } from "./searches/solver/digits/refiner.ts";
export { solveMany, solveManyAsync } from "./searches/solver/rows/solve-many.ts";
export type {
  ParameterColumn,
  RowSolutions,
  SolveManyOptions,
  SolveManyProgress,
  SolveManyResult,
} from "./searches/solver/rows/types.ts";
export { solve, solveAsync } from "./searches/solver/solve.ts";
export type {
  Solution,
  SolveOptions,
  SolveProgress,
  SolveResult,
  UnprovedReason,
} from "./searches/solver/types.ts";
export type { ContractorLike, FixpointOptions, ShaveOptions } from "./sets/contractors/algebra.ts";
export type { NewtonOptions } from "./sets/contractors/constraints.ts";
export type { BuiltContractor, Contraction, Contractor } from "./sets/contractors/contractor.ts";
export { contractors } from "./sets/contractors/contractors.ts";
export type { GaussOptions, LinearSystem } from "./sets/contractors/linear.ts";
export type { PolarCoordinates } from "./sets/contractors/polar.ts";
export type { Quantity } from "./sets/flat/mapping.ts";
export type { ProjectionOptions } from "./sets/flat/quantifiers.ts";
export type { SeparatorLike } from "./sets/separators/algebra.ts";
export type { BuiltSeparator, Separation, Separator } from "./sets/separators/separator.ts";
export { separators } from "./sets/separators/separators.ts";

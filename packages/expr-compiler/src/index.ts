export {
  compose,
  concatenate,
  entry,
  type JoinOptions,
  type Replacement,
  substitute,
} from "./composition/compose.ts";
export {
  /** @deprecated A building block of the searches in `@tightbound/paving`. */
  boundLogProducts,
} from "./composition/log-products.ts";
export {
  /** @deprecated A building block of the searches in `@tightbound/paving`. */
  separateSum,
} from "./composition/separate.ts";
export {
  type Condition,
  type Constraints,
  type ConstraintsInput,
  compileConstraints,
  type Relation,
} from "./constraints/constraints.ts";
export { encloseEnds, type RangeEnds } from "./constraints/ends.ts";
export {
  /** @deprecated A building block of the searches in `@tightbound/paving`. */
  homogenize,
} from "./constraints/homogenize.ts";
export { isAffine } from "./derivatives/affine.ts";
export { type CenteredOptions, encloseCentered } from "./derivatives/centred.ts";
export {
  derivative,
  gradient,
  hessian,
  jacobian,
  type SparseJacobian,
  sparseJacobian,
} from "./derivatives/derivatives.ts";
export { DomainError, FormulaSyntaxError, MissingValueError } from "./errors.ts";
export { compile } from "./formula/compile.ts";
export { encloseValue } from "./formula/values.ts";
export { createNarrower } from "./narrowing/narrower.ts";
export type { BoxDoubt, Narrower } from "./narrowing/types.ts";
export {
  type DigitsOptions,
  type DigitsResult,
  type DigitsStopReason,
  encloseToDigits,
} from "./precise/digits.ts";
export {
  enclosePrecise,
  type PreciseOptions,
  type PreciseValue,
  type PreciseValueOrRange,
} from "./precise/enclose.ts";
export { createFractionEvaluator } from "./precise/fractions.ts";
export type { Fraction } from "./precise/rational.ts";
export { type DoubleOptions, type DoubleResult, encloseToDouble } from "./precise/to-double.ts";
export { taylorModel } from "./taylor/models/taylor-model.ts";
export type {
  TaylorModel,
  TaylorModelOptions,
  TaylorOperand,
  TaylorTerm,
  TaylorVariable,
} from "./taylor/models/types.ts";
export { createTaylorSeries } from "./taylor/series.ts";
export type { TaylorOptions, TaylorSeries } from "./taylor/types.ts";
export type {
  BatchInput,
  BatchOptions,
  Bindings,
  Cause,
  CompileOptions,
  EnclosureBatchOptions,
  Formula,
  FormulaInput,
  FormulaWarning,
  InspectedColumn,
  Inspection,
  IntervalColumn,
  IntervalInput,
  PointInput,
  Shaped,
  Source,
  SourceLocation,
  UserFunction,
  Value,
  ValueOrRange,
} from "./types.ts";
export { toSourceCode } from "./writing/source-code.ts";

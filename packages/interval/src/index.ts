export type { Warning } from "./arguments/warnings.ts";
export { add, div, fma, mul, neg, pos, recip, sqr, sqrt, sub } from "./core/arithmetic.ts";
export { cancelMinus, cancelPlus } from "./core/cancel.ts";
export {
  type BoundPair,
  EMPTY,
  ENTIRE,
  type Interval,
  type IntervalColumn,
  type IntervalJSON,
  type IntervalLike,
  interval,
  intervalFromJSON,
  numsToInterval,
  toInterval,
} from "./core/interval.ts";
export { inf, mag, mid, midRad, mig, rad, sup, wid } from "./core/measures.ts";
export { type Overlap, overlap } from "./core/overlap.ts";
export type { PackedColumn } from "./core/packed-column.ts";
export {
  abs,
  ceil,
  chi,
  floor,
  integer,
  max,
  min,
  roundTiesToAway,
  roundTiesToEven,
  sign,
  trunc,
} from "./core/piecewise.ts";
export {
  disjoint,
  equal,
  interior,
  isCommonInterval,
  isEmpty,
  isEntire,
  isMember,
  isSingleton,
  less,
  precedes,
  strictLess,
  strictPrecedes,
  subset,
} from "./core/relations.ts";
export {
  bisect,
  complement,
  convexHull,
  difference,
  inflate,
  intersection,
  isBisectable,
} from "./core/sets.ts";
export { and, not, or, type Truth } from "./core/truth.ts";
export { cos, cot, csc, sec, sin, tan } from "./elementary/circular.ts";
export { exp, exp2, exp10, expm1, log, log2, log10, logp1 } from "./elementary/exponential.ts";
export { acosh, acoth, asinh, atanh, cosh, coth, csch, sech, sinh, tanh } from "./elementary/hyperbolic.ts";
export { acos, acot, asin, atan, atan2 } from "./elementary/inverse-circular.ts";
export { E, PI } from "./elementary/kernels/constants.ts";
export { cbrt, hypot, pow, pown, rootn } from "./elementary/powers.ts";
export {
  InvalidArgumentError,
  InvalidIntervalError,
  InvalidTextError,
  LimitError,
  TightboundError,
} from "./errors.ts";
export { nextDown, nextUp } from "./float/bits.ts";
export {
  addDown,
  addUp,
  divDown,
  divUp,
  mulDown,
  mulUp,
  sqrtDown,
  sqrtUp,
  subDown,
  subUp,
} from "./float/directed.ts";
export type { Rounding } from "./float/dyadic.ts";
export { Accumulator } from "./sums/accumulator.ts";
export { type CompensatedDotOptions, compensatedDot } from "./sums/compensated-dot.ts";
export { IntervalAccumulator } from "./sums/interval-accumulator.ts";
export { dot, type ReductionOptions, sum, sumAbs, sumSquare } from "./sums/reductions.ts";
export { certainDigits, type FormatIntervalOptions, formatInterval } from "./text/format-interval.ts";
export { type FormatNumberOptions, formatNumber, type NotationOptions } from "./text/format-number.ts";
export { type ParseNumberOptions, parseInterval, parseNumber, textToInterval } from "./text/parse.ts";

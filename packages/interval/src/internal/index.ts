// What the Tightbound packages share. Users are promised none of it: it may change in any release.

export {
  finiteList,
  refuse,
  refuseDescribed,
  requireArray,
  requireBetween,
  requireChoice,
  requireFinite,
  requireFunction,
  requireInteger,
  requireList,
  requireObject,
  requirePositive,
  requireRecord,
  requireText,
} from "../arguments/checks.ts";
export { closestName } from "../arguments/closest-name.ts";
export {
  addWarnings,
  knownOptions,
  NO_WARNINGS,
  type OptionTable,
  unknownOptions,
  unusedRanges,
  withWarnings,
} from "../arguments/warnings.ts";
export {
  compare as compareDyadics,
  negate as negateDyadic,
  roundedSum,
  sizeOf as sizeOfDyadic,
} from "../bigfloat/rounded.ts";
export { spend, unlessStopped } from "../core/interruption.ts";
export type { IntervalColumn } from "../core/interval.ts";
export { abridge, atPlace, describeShape, describeValue, located, type Shape } from "../errors.ts";
export { exponentOf, powerOfTwo } from "../float/bits.ts";
export { exactDecimal } from "../float/decimal-digits.ts";
export { bitLength, type Dyadic, roundDyadic, toDyadic } from "../float/dyadic.ts";
export { LEAST_EXACT_PRODUCT, productError, SPLITTER, sumError } from "../float/error-free.ts";
export {
  errorAbove,
  gamma,
  LEAST_NORMAL,
  LEAST_SUBNORMAL,
  MACHINE_EPSILON,
  MOST_ROUNDINGS,
  NEAR_UNDERFLOW,
  productAbove,
  radiusAbout,
  shortSumAbove,
  stepDown,
  stepUp,
  sumAbove,
  UNDERFLOW_MARGIN,
  UNIT_ROUNDOFF,
  widenChainUp,
  widenDown,
  widenUp,
} from "../float/rounding-bounds.ts";
export { INSPECT, printAs } from "../inspect.ts";
export { besseliRange, besseljRange, besselkRange, besselyRange } from "../special/bessel/ranges.ts";
export { betaRange, binomialRange } from "../special/beta.ts";
export { dellipeRange, dellipkRange, ellipeRange, ellipkRange } from "../special/elliptic.ts";
export {
  erfcRange,
  erfinvRange,
  erfRange,
  normcdfRange,
  norminvRange,
  normpdfRange,
} from "../special/error-function.ts";
export { hasNoValue, nearestValue, rangeInDoubles } from "../special/evaluate.ts";
export { digammaRange, gammaRange, lgammaRange, polygammaRange } from "../special/gamma.ts";
export { gammapRange, gammaqRange, ibetaRange } from "../special/incomplete.ts";
export { cosintRange, expiRange, sinintRange } from "../special/integrals.ts";
export { lambertwRange } from "../special/lambert.ts";
export { narrowOperands } from "../special/reverse.ts";
export { dsincRange, sincRange } from "../special/sinc.ts";
export type { SpecialRange } from "../special/spans.ts";
export { dzetaRange, zetaRange } from "../special/zeta.ts";
export { packedCells, packedPlanes } from "./arrow-columns.ts";
export { DAY, type DateCount, dateNumber, fractionText, SECOND, startOf } from "./calendar.ts";
export { clearDecimals, decimalPlaces } from "./clear-decimals.ts";
export { Deadline, type Interruption, requireLimits, type TimeLimits } from "./deadline.ts";
export {
  arrayPlanes,
  exactPlanes,
  integerAt,
  mapPlanes,
  type NumberPlanes,
  scaledPlanes,
  widenHalves,
  wordsOf,
} from "./packed-numbers.ts";
export {
  hashedFraction,
  indexedRandom,
  lehmerRandom,
  nextCongruential,
  type Random,
  seededRandom,
} from "./random.ts";
export { type RangeLike, readRange } from "./range.ts";
export { compileKernels, createMemory, growMemory, instantiateKernels, PAGE_BYTES } from "./webassembly.ts";

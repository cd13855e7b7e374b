export { add, div, fma, mul, neg, pos, recip, sqr, sqrt, sub } from "./arithmetic.ts";
export { MAX_PRECISION } from "./bound.ts";
export { cancelMinus, cancelPlus } from "./cancel.ts";
export { cos, cot, csc, sec, sin, tan } from "./circular.ts";
export { e, ln2, pi } from "./constants.ts";
export { bitsForDigits, certainDigits, roundToDigits } from "./digits.ts";
export { exp, exp2, exp10, expm1, log, log2, log10, logp1 } from "./exponential.ts";
export { formatInterval, formatNumber } from "./format.ts";
export { acosh, acoth, asinh, atanh, cosh, coth, csch, sech, sinh, tanh } from "./hyperbolic.ts";
export {
  EMPTY,
  ENTIRE,
  interval,
  type PreciseBoundPair,
  type PreciseInterval,
  type PreciseIntervalJSON,
  type PreciseLike,
  roundOutward,
  toInterval,
  toPrecise,
} from "./interval.ts";
export { acos, acot, asin, atan, atan2 } from "./inverse-circular.ts";
export { inf, mag, mid, midRad, mig, rad, sup, wid } from "./measures.ts";
export { type BinaryFraction, type PreciseNumber, toNumber } from "./number.ts";
export { intervalFromJSON, parseInterval } from "./parse.ts";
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
} from "./piecewise.ts";
export { cbrt, hypot, pow, pown, rootn } from "./powers.ts";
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
  overlap,
  precedes,
  strictLess,
  strictPrecedes,
  subset,
} from "./relations.ts";
export { bisect, inflate, isBisectable } from "./resize.ts";
export { complement, convexHull, difference, intersection } from "./sets.ts";

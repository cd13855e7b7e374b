// Each operation on one box. A result with a NaN lane is empty, or rare and left to the scalar rule.

import { divIntervals, mulIntervals, sqrInterval, sqrtInterval } from "./intervals/arithmetic";
import {
  erfcInterval,
  expInterval,
  falling,
  fallingBesideZero,
  logInterval,
  normcdfInterval,
  rising,
} from "./intervals/elementary";
import { bounds, hull, sizes, upper, within } from "./intervals/pair";
import { hypotIntervals, powIntervals, pownInterval, rootIntervals } from "./intervals/power";
import { remainderIntervals } from "./intervals/remainder";
import { addAbove, addUp } from "./intervals/rounding";
import {
  equalMasks,
  lessEqualMasks,
  lessMasks,
  maxIntervals,
  minIntervals,
  truthInterval,
} from "./intervals/steps";
import { atan2Intervals, turnedSinInterval, turnedTanInterval } from "./intervals/trigonometric";
import { ERF_ERROR, erf } from "./math/error-function";
import { EXPM1_ERROR, expm1, SIGMOID_ERROR, sigmoid } from "./math/exponential";
import { PI_ABOVE } from "./math/generated/constants";
import {
  ACOSH_ERROR,
  ASINH_ERROR,
  ATANH_ERROR,
  acosh,
  acoth,
  asinh,
  atanh,
  COSH_ERROR,
  cosh,
  coth,
  SINH_ERROR,
  sinh,
  TANH_ERROR,
  tanh,
} from "./math/hyperbolic";
import { ASIN_ERROR, ATAN_ERROR, acos, asin, atan } from "./math/inverse-trigonometric";
import { LOG1P_ERROR, log, log1p, log2, log10 } from "./math/logarithm";
import { round, sign } from "./math/steps";
import { Op } from "./opcodes";
import { splat, swap, unless } from "./vector";

/** With `tight`, arithmetic gives the tightest result. */
// @inline
export function intervalRule(op: Op, x: v128, y: v128, tight: bool): v128 {
  switch (op) {
    case Op.Add:
      return tight ? addUp(x, y) : addAbove(x, y);
    case Op.Sub:
      return tight ? addUp(x, swap(y)) : addAbove(x, swap(y));
    case Op.Mul:
      return mulIntervals(x, y, tight);
    case Op.Div:
      return divIntervals(x, y);
    case Op.Neg:
      return swap(x);
    case Op.Abs:
      return sizes(x);
    case Op.Sqr:
      return sqrInterval(x, tight);
    case Op.Sqrt:
      return sqrtInterval(x);
    case Op.Pown:
      return pownInterval(x, upper(y), tight);
    case Op.Pow:
      return powIntervals(x, y, tight);
    case Op.Root:
      return rootIntervals(x, y);
    case Op.Hypot:
      return hypotIntervals(x, y);
    case Op.Exp:
      return expInterval(x);
    case Op.Expm1:
      return within(rising(expm1(bounds(x)), EXPM1_ERROR), -1, Infinity);
    case Op.Log:
      return logInterval(x, log(bounds(x)));
    case Op.Log2:
      return logInterval(x, log2(bounds(x)));
    case Op.Log10:
      return logInterval(x, log10(bounds(x)));
    case Op.Log1p:
      return rising(log1p(bounds(x)), LOG1P_ERROR);
    case Op.Sigmoid:
      return within(rising(sigmoid(bounds(x)), SIGMOID_ERROR), 0, 1);
    case Op.Sin:
      return turnedSinInterval(x, 0);
    case Op.Cos:
      return turnedSinInterval(x, 1);
    case Op.Tan:
      return turnedTanInterval(x, 0);
    case Op.Cot:
      return swap(turnedTanInterval(x, 1));
    case Op.Asin:
      return within(rising(asin(bounds(x)), ASIN_ERROR), -PI_ABOVE / 2, PI_ABOVE / 2);
    case Op.Acos:
      return within(falling(acos(bounds(x)), ASIN_ERROR), 0, PI_ABOVE);
    case Op.Atan:
      return within(rising(atan(bounds(x)), ATAN_ERROR), -PI_ABOVE / 2, PI_ABOVE / 2);
    case Op.Atan2:
      return atan2Intervals(x, y);
    case Op.Sinh:
      return rising(sinh(bounds(x)), SINH_ERROR);
    case Op.Cosh:
      return within(rising(cosh(sizes(x)), COSH_ERROR), 1, Infinity);
    case Op.Tanh:
      return within(rising(tanh(bounds(x)), TANH_ERROR), -1, 1);
    case Op.Coth:
      return outsideUnit(fallingBesideZero(x, coth(bounds(x)), TANH_ERROR));
    case Op.Asinh:
      return rising(asinh(bounds(x)), ASINH_ERROR);
    case Op.Acosh:
      return rising(acosh(bounds(x)), ACOSH_ERROR);
    case Op.Atanh:
      return rising(atanh(bounds(x)), ATANH_ERROR);
    case Op.Acoth:
      return fallingBesideZero(x, acoth(bounds(x)), ATANH_ERROR);
    case Op.Erf:
      return within(rising(erf(bounds(x)), ERF_ERROR), -1, 1);
    case Op.Erfc:
      return erfcInterval(x);
    case Op.Normcdf:
      return normcdfInterval(x);
    case Op.Min:
      return minIntervals(x, y);
    case Op.Max:
      return maxIntervals(x, y);
    case Op.Sign:
      return sign(x);
    case Op.Floor:
      return bounds(f64x2.floor(bounds(x)));
    case Op.Ceil:
      return bounds(f64x2.ceil(bounds(x)));
    case Op.Trunc:
      return f64x2.trunc(x);
    case Op.Round:
      return round(x);
    case Op.Rem:
    case Op.Mod:
      return remainderIntervals(x, y, op === Op.Mod);
    case Op.Less:
      return truthInterval(lessMasks(x, y), x, y);
    case Op.LessEqual:
      return truthInterval(lessEqualMasks(x, y), x, y);
    case Op.Equal:
      return truthInterval(equalMasks(x, y), x, y);
    case Op.NotEqual:
      return truthInterval(v128.not(swap(equalMasks(x, y))), x, y);
    case Op.Hull:
      return hull(x, y);
    default:
      return splat(NaN);
  }
}

/** `intervalRule` as a call, so that the loops and the module stay small. */
export function anyRule(op: Op, x: v128, y: v128, tight: bool): v128 {
  return intervalRule(op, x, y, tight);
}

// @inline
function outsideUnit(x: v128): v128 {
  return upper(x) > 0 ? within(x, 1, Infinity) : within(x, -Infinity, -1);
}

/** Whether `intervalRule` widens the operation's bounds even with `tight`, as a new kernel is taken to. */
// @inline
export function isWidened(op: Op): bool {
  switch (op) {
    case Op.Add:
    case Op.Sub:
    case Op.Mul:
    case Op.Div:
    case Op.Neg:
    case Op.Abs:
    case Op.Sqr:
    case Op.Sqrt:
    case Op.Min:
    case Op.Max:
    case Op.Sign:
    case Op.Floor:
    case Op.Ceil:
    case Op.Trunc:
    case Op.Round:
    case Op.Rem:
    case Op.Mod:
    case Op.Less:
    case Op.LessEqual:
    case Op.Equal:
    case Op.NotEqual:
    case Op.Hull:
      return false;
    default:
      return true;
  }
}

/**
 * x, with NaN where a bound lies within 32 doubles of a number of 33 bits without being one. The exact bound may be
 * that number, as in log10(1000) or cos(0), and only the scalar rule can tell. One bound in 16,000 is so by chance.
 */
// @inline
export function unlessNearlyExact(x: v128): v128 {
  const lastBits = i64x2.shl(x, 44);
  const isNear = i64x2.le_s(
    i64x2.add(lastBits, i64x2.splat((i64(32) << 44) + i64.MIN_VALUE)),
    i64x2.splat((i64(64) << 44) + i64.MIN_VALUE),
  );
  return unless(v128.andnot(isNear, i64x2.eq(lastBits, i64x2.splat(0))), x);
}

// Each operation at two points. NaN lanes are undefined, or rare and left to the scalar rule.

import { erf, erfc, normcdf } from "./math/error-function";
import { exp, expm1, sigmoid } from "./math/exponential";
import { acosh, acoth, asinh, atanh, cosh, coth, sinh, tanh } from "./math/hyperbolic";
import { acos, asin, atan, atan2 } from "./math/inverse-trigonometric";
import { log, log1p, log2, log10 } from "./math/logarithm";
import { hypot, pow, powerOfSize, root } from "./math/power";
import { remainder, round, sign } from "./math/steps";
import { turnedSin, turnedTan } from "./math/trigonometric";
import { Op } from "./opcodes";
import {
  add,
  all,
  choose,
  div,
  first,
  isMissing,
  isNegative,
  isPositive,
  isZero,
  magnitude,
  mul,
  splat,
  sub,
  unless,
} from "./vector";

// @inline
function truth(mask: v128, a: v128, b: v128): v128 {
  return unless(v128.or(isMissing(a), isMissing(b)), v128.and(mask, splat(1)));
}

/** Below −746 the nearest double is 0, and above 710 the power overflows. */
// @inline
function saturatingExp(x: v128): v128 {
  return v128.andnot(choose(f64x2.gt(x, splat(710)), splat(Infinity), exp(x)), f64x2.lt(x, splat(-746)));
}

/** Products serve up to the fourth power, with an error of (n − 1)u. */
// @inline
function pown(x: v128, n: v128): v128 {
  if (first(n) === 3) return mul(mul(x, x), x);
  if (first(n) === 4) return mul(mul(x, x), mul(x, x));
  return pow(x, n);
}

// @inline
function modulo(a: v128, b: v128): v128 {
  const rest = remainder(a, b);
  return add(rest, v128.and(v128.andnot(v128.xor(isNegative(rest), isNegative(b)), isZero(rest)), b));
}

// @inline
export function pointRule(op: Op, a: v128, b: v128): v128 {
  switch (op) {
    case Op.Add:
      return add(a, b);
    case Op.Sub:
      return sub(a, b);
    case Op.Mul:
      return mul(a, b);
    case Op.Div:
      return unless(isZero(b), div(a, b));
    case Op.Neg:
      return f64x2.neg(a);
    case Op.Abs:
      return magnitude(a);
    case Op.Sqr:
      return mul(a, a);
    case Op.Sqrt:
      return f64x2.sqrt(a);
    case Op.Pown:
      return pown(a, b);
    case Op.Pow:
      return all(isPositive(a)) ? powerOfSize(a, b) : pow(a, b);
    case Op.Root:
      return root(a, b);
    case Op.Hypot:
      return hypot(a, b);
    case Op.Exp:
      return saturatingExp(a);
    case Op.Expm1:
      return expm1(a);
    case Op.Log:
      return log(a);
    case Op.Log2:
      return log2(a);
    case Op.Log10:
      return log10(a);
    case Op.Log1p:
      return log1p(a);
    case Op.Sigmoid:
      return sigmoid(a);
    case Op.Sin:
      return turnedSin(a, i64x2.splat(0));
    case Op.Cos:
      return turnedSin(a, i64x2.splat(1));
    case Op.Tan:
      return turnedTan(a, i64x2.splat(0));
    case Op.Cot:
      return f64x2.neg(turnedTan(a, i64x2.splat(1)));
    case Op.Asin:
      return asin(a);
    case Op.Acos:
      return acos(a);
    case Op.Atan:
      return atan(a);
    case Op.Atan2:
      return atan2(a, b);
    case Op.Sinh:
      return sinh(a);
    case Op.Cosh:
      return cosh(a);
    case Op.Tanh:
      return tanh(a);
    case Op.Coth:
      return coth(a);
    case Op.Asinh:
      return asinh(a);
    case Op.Acosh:
      return acosh(a);
    case Op.Atanh:
      return atanh(a);
    case Op.Acoth:
      return acoth(a);
    case Op.Erf:
      return erf(a);
    // Beyond these, the nearest double is 0.
    case Op.Erfc:
      return v128.andnot(erfc(a), f64x2.gt(a, splat(28)));
    case Op.Normcdf:
      return v128.andnot(normcdf(a), f64x2.lt(a, splat(-39)));
    case Op.Min:
      return f64x2.min(a, b);
    case Op.Max:
      return f64x2.max(a, b);
    case Op.Sign:
      return sign(a);
    case Op.Floor:
      return f64x2.floor(a);
    case Op.Ceil:
      return f64x2.ceil(a);
    case Op.Trunc:
      return f64x2.trunc(a);
    case Op.Round:
      return round(a);
    case Op.Rem:
      return remainder(a, b);
    case Op.Mod:
      return modulo(a, b);
    case Op.Less:
      return truth(f64x2.lt(a, b), a, b);
    case Op.LessEqual:
      return truth(f64x2.le(a, b), a, b);
    case Op.Equal:
      return truth(f64x2.eq(a, b), a, b);
    case Op.NotEqual:
      return truth(f64x2.ne(a, b), a, b);
    case Op.Hull:
      return add(mul(a, splat(0.5)), mul(b, splat(0.5)));
    default:
      return splat(NaN);
  }
}

// @inline
export function selectPoints(condition: v128, whenTrue: v128, whenFalse: v128): v128 {
  return unless(isMissing(condition), choose(isZero(condition), whenFalse, whenTrue));
}

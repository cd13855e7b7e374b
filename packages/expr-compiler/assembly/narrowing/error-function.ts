// The arguments at which erf, erfc or normcdf has a value in a range.

import { bounds, widen } from "../intervals/pair";
import { ERF_ERROR, erf, erfc, normcdf } from "../math/error-function";
import { exp } from "../math/exponential";
import { Op } from "../opcodes";
import { add, choose, div, isPositive, magnitude, mul, some, splat, sub, swap } from "../vector";

/** The function, with erfc mirrored so that all three rise. */
function risingForm(op: Op, t: v128): v128 {
  return op === Op.Erf ? erf(t) : op === Op.Erfc ? erfc(f64x2.neg(t)) : normcdf(t);
}

/**
 * Each lane guesses one bound, by bisection and then Newton's method, and moves it outward by its likely error. The
 * bound counts only if the value there is proved to be at or beyond that end of z. It is NaN if an end of z is as small as
 * the far tail, which the kernels do not cover.
 */
export function argumentOfErf(op: Op, z: v128): v128 {
  const targets = bounds(z);
  const sizes = magnitude(z);
  if (some(v128.and(isPositive(sizes), f64x2.lt(sizes, splat(1e-27))))) return splat(NaN);
  const isNormal = op === Op.Normcdf;
  let t = splat(0);
  for (let step = isNormal ? 5.6 : 4.0; step > 0.01; step /= 2)
    t = add(t, choose(f64x2.lt(risingForm(op, t), targets), splat(step), splat(-step)));
  let slope = t;
  for (let k = 0; k < 5; k++) {
    slope = mul(
      exp(mul(mul(t, t), splat(isNormal ? -0.5 : -1))),
      splat(isNormal ? 0.3989422804014327 : 1.1283791670955126),
    );
    t = sub(t, div(sub(risingForm(op, t), targets), slope));
  }
  const error = add(mul(add(div(sizes, slope), magnitude(t)), splat(6e-16)), splat(1e-60));
  const range = add(bounds(t), error);
  const inward = widen(f64x2.neg(bounds(risingForm(op, bounds(range)))), ERF_ERROR);
  const proved = choose(f64x2.le(inward, f64x2.neg(z)), range, splat(Infinity));
  return op === Op.Erfc ? swap(proved) : proved;
}

import { requireInteger } from "../arguments/checks.ts";
import { EMPTY, type Interval } from "../core/interval.ts";
import * as real from "../index.ts";
import { mul, neg, sqr } from "./arithmetic.ts";
import { recip } from "./division.ts";
import { abs, arg, exp, fromPolar, log } from "./polar.ts";
import {
  type ComplexInterval,
  type ComplexIntervalLike,
  complexInterval,
  toComplexInterval,
} from "./rectangle.ts";
import { convexHull, intersection, isMember } from "./sets.ts";
import { sqrt } from "./square-root.ts";

/** zⁿ for n ≥ 1. Exact for small Gaussian integers, but a wide rectangle grows at each step. */
function bySquaring(z: ComplexInterval, n: number): ComplexInterval {
  if (n === 1) return z;
  const even = sqr(bySquaring(z, Math.floor(n / 2)));
  return n % 2 === 0 ? even : mul(even, z);
}

/** The argument, with one for zero too, where any will do. */
function anyArg(z: ComplexIntervalLike): Interval {
  const angle = arg(z);
  return real.isEmpty(angle) ? real.interval(0) : angle;
}

/**
 * zⁿ for an integer n, over the members other than zero if n is negative; z⁰ is 1. There is no cut.
 * It is what repeated squaring and the polar form have in common.
 */
export function pown(z: ComplexIntervalLike, n: number): ComplexInterval {
  requireInteger("pown: n", n, -Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  const base = toComplexInterval(z);
  if (n === 0) return complexInterval(real.pown(base.re, 0));
  // Left of the imaginary axis, −z has the narrower argument.
  if (base.re.hi <= 0 && base.re.lo < 0) return n % 2 === 0 ? pown(neg(base), n) : neg(pown(neg(base), n));
  const squared = bySquaring(n > 0 ? base : recip(base), Math.abs(n));
  if (n >= -1 && n <= 2) return squared;
  return intersection(squared, fromPolar(real.pown(abs(base), n), real.mul(n, anyArg(base))));
}

/** The principal nth root, for an integer n ≥ 1, with the cut of `log`. Unlike the real `rootn`, the cube root of −8 is 1 + √3·i. */
export function rootn(z: ComplexIntervalLike, n: number): ComplexInterval {
  requireInteger("rootn: n", n, 1, Number.MAX_SAFE_INTEGER);
  if (n <= 2) return n === 1 ? toComplexInterval(z) : sqrt(z);
  return fromPolar(real.rootn(abs(z), n), real.div(anyArg(z), n));
}

/**
 * The principal power e^(w·log z), with the cut of `log`. 0^w is 0 where w has a positive real part, and is
 * otherwise undefined.
 */
export function pow(z: ComplexIntervalLike, w: ComplexIntervalLike): ComplexInterval {
  const { re, im } = toComplexInterval(w);
  const atZero = isMember(0, z) && re.hi > 0 ? 0 : EMPTY;
  const general = convexHull(exp(mul(w, log(z))), atZero);
  const isInteger = real.equal(im, 0) && re.lo === re.hi && Number.isSafeInteger(re.lo);
  return isInteger ? intersection(general, pown(z, re.lo)) : general;
}

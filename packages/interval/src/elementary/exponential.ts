// The tightest enclosures of exponentials and logarithms.

import { asOperand, EMPTY, type Interval, type IntervalLike } from "../core/interval.ts";
import { increasing } from "./monotonic.ts";
import { exp2At, exp10At, expAt, expm1At, log2At, log10At, logAt, logp1At } from "./point/exponential.ts";

/** eˣ. */
export function exp(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(expAt, lo, hi);
}

/** 2ˣ. */
export function exp2(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(exp2At, lo, hi);
}

/** 10ˣ. */
export function exp10(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(exp10At, lo, hi);
}

/** eˣ − 1, which keeps its digits near zero. */
export function expm1(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(expm1At, lo, hi);
}

/** The natural logarithm over the positive members of x. */
export function log(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return hi <= 0 ? EMPTY : increasing(logAt, Math.max(lo, 0), hi);
}

/** The logarithm to base 2 over the positive members of x. */
export function log2(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return hi <= 0 ? EMPTY : increasing(log2At, Math.max(lo, 0), hi);
}

/** The logarithm to base 10 over the positive members of x. */
export function log10(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return hi <= 0 ? EMPTY : increasing(log10At, Math.max(lo, 0), hi);
}

/** ln(1 + x) over the members of x above −1, which keeps its digits near zero. */
export function logp1(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return hi <= -1 ? EMPTY : increasing(logp1At, Math.max(lo, -1), hi);
}

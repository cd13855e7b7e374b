// Exponentials as 2^(n/128)·eʳ with |r| ≤ (ln 2)/256. The result may be out of range, so each kernel
// writes a mantissa near [1, 2] to `out` and returns the power of two that goes with it.

import { powerOfTwo } from "../../float/bits.ts";
import { UNIT_ROUNDOFF as U } from "../../float/rounding-bounds.ts";
import { add, around, type Ball, ball, exact, lookUp, multiply, scale, subtract } from "./ball.ts";
import { EXP_STEP_HEAD, EXP_STEP_TAIL, LN2, ONE } from "./constants.ts";
import { nearestInteger } from "./nearest-integer.ts";
import { expm1Series } from "./series.ts";
import { makeExpTable } from "./tables.ts";

const entry = /* @__PURE__ */ ball();
let table: readonly number[] | undefined;

/** Replaces r by the mantissa of 2^(n/128)·eʳ. */
function reconstruct(r: Ball, n: number): number {
  table ??= makeExpTable();
  lookUp(entry, table, n & 127);
  add(r, entry, multiply(r, entry, expm1Series(r, r)));
  return n >> 7;
}

/**
 * eˣ for |x| ≤ 750, with a relative radius under 2⁻⁷⁴.
 *
 * |n| < 2¹⁸, so n·EXP_STEP_HEAD is exact. So is its distance from x when n ≠ 0, which is under 2⁻⁸ and
 * a multiple of 2⁻⁶¹. `correction` errs by u from its constant and u from its product.
 */
export function expKernel(out: Ball, x: number): number {
  const n = nearestInteger(x * (128 * Math.LOG2E));
  const correction = n * EXP_STEP_TAIL;
  around(out, x - n * EXP_STEP_HEAD, -correction, 2 * U * Math.abs(correction));
  return reconstruct(out, n | 0);
}

/** 2ˣ for |x| ≤ 2000, adding under 2⁻⁷⁴ to the relative radius. It is exact at an integer. */
export function exp2Kernel(out: Ball, x: Ball): number {
  const n = nearestInteger(x.head * 128);
  multiply(out, subtract(out, x, exact(entry, n / 128)), LN2);
  return reconstruct(out, n | 0);
}

/** eˣ − 1 itself, for |x| ≤ 150, with a relative radius under 2⁻⁶⁶. */
export function expm1Kernel(out: Ball, x: number): Ball {
  if (Math.abs(x) <= 1 / 256) return expm1Series(out, exact(out, x));
  const exponent = expKernel(out, x);
  return subtract(out, scale(out, out, powerOfTwo(exponent)), ONE);
}

// Logarithms as ln(2ᵉ·m) = e·ln 2 − ln c + ln(1 + r), with m in [√½, √2], c ≈ 1/m from a table and r = m·c − 1.

import { exponentOf, powerOfTwo } from "../../float/bits.ts";
import { productError } from "../../float/error-free.ts";
import { UNIT_ROUNDOFF as U } from "../../float/rounding-bounds.ts";
import { add, around, type Ball, ball, exact, lookUp, multiply } from "./ball.ts";
import { LN2, LOG2_E, ONE } from "./constants.ts";
import { nearestInteger } from "./nearest-integer.ts";
import { logp1Series } from "./series.ts";
import { makeLogTable } from "./tables.ts";

const term = /* @__PURE__ */ ball();
let table: readonly number[] | undefined;

/**
 * Writes ln m and returns e, for a positive x of any size.
 *
 * With j ≥ 181 the integer nearest to 256m, |r| ≤ 1/362 + 3u. The product of the heads is formed exactly,
 * and is so near 1 that taking 1 away is exact too. When x is a double there is no tail, and r is exact.
 */
function logOfMantissa(out: Ball, x: Ball): number {
  const binade = exponentOf(x.head);
  const unit = powerOfTwo(binade);
  const isHigh = +(x.head / unit > Math.SQRT2);
  const m = (x.head / unit) * (1 - 0.5 * isHigh);
  const j = nearestInteger(256 * m);
  const c = 256 / j;
  const product = m * c;
  const error = productError(m, c, product);
  if (x.tail === 0 && x.radius === 0) around(out, product - 1, error, 0);
  else {
    const factor = (c * (1 - 0.5 * isHigh)) / unit;
    const cross = x.tail * factor;
    around(out, product - 1, error + cross, x.radius * factor + U * (2 * Math.abs(cross) + Math.abs(error)));
  }
  table ??= makeLogTable();
  add(out, lookUp(term, table, j - 181), logp1Series(out, out));
  return binade + isHigh;
}

/** ln x for x > 0. For a double, the relative radius is under 2⁻⁶⁸ and ln 1 is exact. */
export function logKernel(out: Ball, x: Ball): Ball {
  const exponent = logOfMantissa(out, x);
  return add(out, multiply(term, exact(term, exponent), LN2), out);
}

/** log₂ x for x > 0. For a double, the relative radius is under 2⁻⁶⁸, and 0 at a power of two. */
export function log2Kernel(out: Ball, x: Ball): Ball {
  const exponent = logOfMantissa(out, x);
  return add(out, exact(term, exponent), multiply(out, out, LOG2_E));
}

/** ln(1 + x) for x > −1. For a double, the relative radius is under 2⁻⁶⁸. */
export function logp1Kernel(out: Ball, x: Ball): Ball {
  return Math.abs(x.head) <= 1 / 512 ? logp1Series(out, x) : logKernel(out, add(out, ONE, x));
}

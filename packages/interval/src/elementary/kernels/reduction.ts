// Argument reduction for the circular functions: x = k·π/2 + r, for every finite double.

import { exponentOf, powerOfTwo } from "../../float/bits.ts";
import { productError, sumError } from "../../float/error-free.ts";
import { UNIT_ROUNDOFF as U } from "../../float/rounding-bounds.ts";
import { add, around, type Ball, ball, exact, multiply, subtract } from "./ball.ts";
import { HALF_PI, HALF_PI_REST, TWO_OVER_PI_DIGITS } from "./constants.ts";
import { nearestInteger } from "./nearest-integer.ts";

const term = /* @__PURE__ */ ball();

/**
 * Writes r, with |r| < 0.9, and returns k mod 4.
 *
 * Below 10¹⁴, k is within 0.53 of x/(π/2), and π/2 is taken in three doubles (Cody and Waite). When k ≠ 0,
 * both steps of `first` give multiples of 2⁻⁵³ below 1, so they are exact. The second product is formed
 * exactly. The third errs by u from its constant and u from rounding, and `small` and `tail` are rounded.
 * The radius is about 2⁻¹⁰⁶|r| + 2⁻¹⁵⁷|k|, so r keeps its digits next to a multiple of π/2.
 */
export function reduce(out: Ball, x: number): number {
  if (Math.abs(x) >= 1e14) return reduceHuge(out, x);
  const k = nearestInteger(x * (2 / Math.PI));
  const product = k * HALF_PI.head;
  const first = x - product - productError(k, HALF_PI.head, product);
  const second = k * HALF_PI.tail;
  const third = k * HALF_PI_REST;
  const head = first - second;
  const small = productError(k, HALF_PI.tail, second) + third;
  const tail = sumError(first, -second, head) - small;
  around(out, head, tail, U * (2 * Math.abs(third) + Math.abs(small) + Math.abs(tail)));
  return k & 3;
}

/** x less the nearest multiple of 4, exactly. */
function modulo4(x: number): number {
  return x - 4 * Math.round(x / 4);
}

/**
 * x·2/π modulo 4, from the digits of 2/π that matter (Payne and Hanek), with a radius under 2⁻⁹⁵.
 *
 * x = m·2ᵉ for an integer m, and digit i weighs 2^(−24(i+1)). The digits before `start` add multiples
 * of 4. Each of the next eight gives an exact product in two doubles. The first of them has
 * 2ᵉ·weight ≤ 2, so all those after the eighth add less than 2⁵³·2·2^(−24·7) = 2⁻¹¹⁴.
 */
function reduceHuge(out: Ball, x: number): number {
  const exponent = exponentOf(x) - 52;
  const start = Math.max(Math.floor((exponent - 2) / 24), 0);
  const m = x / powerOfTwo(exponent);
  around(out, 0, 0, powerOfTwo(-114));
  for (let i = start; i < start + 8; i++) {
    const digit = TWO_OVER_PI_DIGITS[i] * powerOfTwo(exponent - 24 * (i + 1));
    const product = m * digit;
    add(out, out, around(term, modulo4(product), modulo4(productError(m, digit, product)), 0));
  }
  const k = Math.round(out.head);
  multiply(out, subtract(out, out, exact(term, k)), HALF_PI);
  return k & 3;
}

import { div, outward, whole } from "../../bigfloat/enclosure.ts";
import { dyadic } from "../../bigfloat/rounded.ts";
import type { Ball, Balls, Constant } from "./ball.ts";

/** B₂, B₄, … as far as they have been needed. */
const numbers: Constant[] = [];

/** The last column of the triangle of tangent numbers (Knuth and Buckholtz, as arranged by Brent and Harvey). */
let column: bigint[] = [];

/** Adds the next number: B₂ₖ = (−1)ᵏ⁻¹·2k·Tₖ/(4ᵏ(4ᵏ − 1)), where the tangent number Tₖ ends column k. */
function extend(): void {
  const k = numbers.length + 1;
  const next = [k === 1 ? 1n : column[0] * BigInt(k - 1)];
  for (let row = 1; row < k; row++)
    next.push((column[row] ?? 0n) * BigInt(k - 1 - row) + next[row - 1] * BigInt(k + 1 - row));
  const numerator = dyadic(next[k - 1] * BigInt(k % 2 === 1 ? 2 * k : -2 * k), -2 * k);
  column = next;
  numbers.push((bits) => div(outward(numerator, numerator, bits), whole((1n << BigInt(2 * k)) - 1n), bits));
}

/** The Bernoulli number B₂ₖ, for k ≥ 1. */
export function bernoulli(m: Balls, k: number): Ball {
  while (numbers.length < k) extend();
  return m.constant(numbers[k - 1]);
}

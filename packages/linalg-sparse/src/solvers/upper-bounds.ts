// Upper bounds from sums of non-negative terms that were rounded to nearest. Below, u = 2⁻⁵³, η = 2⁻¹⁰⁷⁴ is the
// least double, and γₖ = k·u / (1 − k·u). Overflow gives ∞ or NaN, which every test made of these bounds fails.

import type { Pattern } from "./columns.ts";

/** More than 2⁷⁰·η: room for the underflow of any number of operations that can be run. */
export const UNDERFLOW = 1e-300;

/**
 * At least the exact value of an expression in non-negative doubles that was computed as x, where no operand passed
 * through more than 2³² roundings and no product or quotient was multiplied again.
 *
 * The relative error is at most γ at 2³², which is below 4.8e-7, and each underflow adds at most η/2.
 */
export function above(x: number): number {
  return x * 1.000001 + UNDERFLOW;
}

/** At least γₖ, for k up to 2³². */
export function gamma(k: number): number {
  return k * 1.1103e-16;
}

/** At least ‖x‖₂. The margin in `above` covers the rounding of the root. */
export function lengthAbove(x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += x[k] * x[k];
  return above(Math.sqrt(above(sum)));
}

/** NaN if any value is. */
export function largest(x: Float64Array): number {
  let top = 0;
  for (let k = 0; k < x.length; k++) top = Math.max(top, x[k]);
  return top;
}

/** At least |A|·|x|. */
export function productAbove(
  { size, starts, indices }: Pattern,
  values: Float64Array,
  x: Float64Array,
): Float64Array {
  const y = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) y[indices[k]] += Math.abs(values[k] * x[j]);
  }
  for (let i = 0; i < size; i++) y[i] = above(y[i]);
  return y;
}

/** At least ‖A‖₁·‖A‖∞, which is at least the square of the 2-norm of any matrix with entries no larger in size. */
export function squaredNormAbove(a: Pattern, values: Float64Array): number {
  let widest = 0;
  for (let j = 0; j < a.size; j++) {
    let sum = 0;
    for (let k = a.starts[j]; k < a.starts[j + 1]; k++) sum += Math.abs(values[k]);
    widest = Math.max(widest, sum);
  }
  return above(above(widest) * largest(productAbove(a, values, new Float64Array(a.size).fill(1))));
}

/** The most entries in one column. */
export function longestColumn({ size, starts }: Pattern): number {
  let longest = 0;
  for (let j = 0; j < size; j++) longest = Math.max(longest, starts[j + 1] - starts[j]);
  return longest;
}

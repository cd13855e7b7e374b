// Upper bounds on the sizes of vectors, matrices and their products. In this folder u = 2⁻⁵³, η = 2⁻¹⁰⁷⁴ and
// γₖ = k·u / (1 − k·u). Overflow gives ∞ or NaN, which every test made of these bounds fails.

import { sumAbove } from "@tightbound/interval/internal";
import type { Pattern } from "../solvers/columns.ts";

/** At least ‖x‖₂. */
export function lengthAbove(x: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += x[k] * x[k];
  return sumAbove(Math.sqrt(sumAbove(sum)));
}

/** NaN if any value is. */
export function largest(x: Float64Array): number {
  let top = 0;
  for (let k = 0; k < x.length; k++) top = Math.max(top, x[k]);
  return top;
}

/** At least |A|·|x|. */
export function sizeProduct(
  { size, starts, indices }: Pattern,
  values: Float64Array,
  x: Float64Array,
): Float64Array {
  const y = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    for (let k = starts[j]; k < starts[j + 1]; k++) y[indices[k]] += Math.abs(values[k] * x[j]);
  }
  for (let i = 0; i < size; i++) y[i] = sumAbove(y[i]);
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
  return sumAbove(sumAbove(widest) * largest(sizeProduct(a, values, new Float64Array(a.size).fill(1))));
}

/** The most entries in one column. */
export function longestColumn({ size, starts }: Pattern): number {
  let longest = 0;
  for (let j = 0; j < size; j++) longest = Math.max(longest, starts[j + 1] - starts[j]);
  return longest;
}

// A nearly orthogonal basis, and how far its transpose is from its inverse. Matrices are n × n, by rows.

import { gamma } from "@tightbound/interval/internal";
import { sumBound } from "./polynomials.ts";

function rotateRows(matrix: Float64Array, n: number, i: number, j: number, cos: number, sin: number): void {
  for (let k = 0; k < n; k++) {
    const upper = matrix[i * n + k];
    const lower = matrix[j * n + k];
    matrix[i * n + k] = cos * upper + sin * lower;
    matrix[j * n + k] = cos * lower - sin * upper;
  }
}

/**
 * Writes Qᵀ of the factorisation Q·R of `matrix`, which becomes R. Nothing rests on its accuracy. Rotations take a
 * singular matrix in their stride, and leave uncoupled states exactly apart.
 */
export function triangularise(matrix: Float64Array, n: number, transposed: Float64Array): void {
  transposed.fill(0);
  for (let i = 0; i < n; i++) transposed[i * n + i] = 1;
  for (let column = 0; column < n; column++) {
    for (let row = column + 1; row < n; row++) {
      if (matrix[row * n + column] === 0) continue;
      const size = Math.max(Math.abs(matrix[column * n + column]), Math.abs(matrix[row * n + column]));
      const a = matrix[column * n + column] / size;
      const b = matrix[row * n + column] / size;
      const length = Math.sqrt(a * a + b * b);
      rotateRows(matrix, n, column, row, a / length, b / length);
      rotateRows(transposed, n, column, row, a / length, b / length);
    }
  }
}

/**
 * A bound on ‖F‖∞, where Q⁻¹ = (I + F)·Qᵀ, or infinity if Q is not proved regular.
 *
 * With δ = ‖I − QᵀQ‖∞ ≤ ½, the Neumann series gives (QᵀQ)⁻¹ = I + F with ‖F‖∞ ≤ δ/(1 − δ) ≤ 2δ.
 */
export function inverseDefect(transposed: Float64Array, n: number): number {
  let defect = 0;
  for (let i = 0; i < n; i++) {
    let rowSum = 0;
    for (let j = 0; j < n; j++) {
      let product = 0;
      let size = 0;
      for (let k = 0; k < n; k++) {
        const term = transposed[i * n + k] * transposed[j * n + k];
        product += term;
        size += Math.abs(term);
      }
      rowSum += Math.abs(product - (i === j ? 1 : 0)) + gamma(n) * size;
    }
    defect = Math.max(defect, sumBound(rowSum));
  }
  return defect <= 0.5 ? 2 * defect : Infinity;
}

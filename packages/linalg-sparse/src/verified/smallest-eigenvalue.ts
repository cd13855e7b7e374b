// A lower bound on the smallest eigenvalue of a real symmetric matrix, by a shifted Cholesky factorisation (Rump, 2006).
//
// Let Ã be A with s subtracted from its diagonal in floating point, and L·Lᵀ = Ã + E for any real L. L·Lᵀ has no
// negative eigenvalue, so λ_min(A) ≥ s − ‖E‖₂ − max|Ã − (A − s·I)|. E is symmetric, so ‖E‖₂ ≤ ‖E‖∞.

import { subDown } from "@tightbound/interval";
import { gamma, sumAbove, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import { AccurateSums } from "../solvers/accurate-sums.ts";
import { type CholeskyFactor, factorCholesky } from "../solvers/cholesky-factor.ts";
import { largestSize } from "../solvers/columns.ts";
import { irregularVector } from "../solvers/condition.ts";
import { diagonalOf } from "../solvers/structure.ts";
import { largest, lengthAbove } from "./sizes.ts";

/**
 * At least ‖E‖∞, from the sizes of the entries of L alone.
 *
 * If row i of L has c entries, then lᵢⱼ comes from at most c − 1 products that are not zero and a division or a
 * root. Whatever the order of the sum, |Eᵢⱼ| ≤ γ(c + 1)·(|L|·|Lᵀ|)ᵢⱼ (Higham, 2002, lemma 8.4 and theorem 10.3).
 * Underflow adds at most η for each product and η·lⱼⱼ for the division. Overflow leaves ∞ or NaN in L, and so here.
 */
export function aPrioriError(factor: CholeskyFactor): number {
  const { values } = factor;
  const { size } = factor.analysis.lower;
  const [columnSums, rowSums, rowCounts] = [0, 1, 2].map((): Float64Array => new Float64Array(size));
  factor.forEachRun((row: number, first: number, position: number, length: number): void => {
    rowCounts[row] += length;
    for (let k = 0; k < length; k++) columnSums[first + k] += Math.abs(values[position + k]);
  });
  for (let j = 0; j < size; j++) columnSums[j] = sumAbove(columnSums[j]);
  factor.forEachRun((row: number, first: number, position: number, length: number): void => {
    let sum = 0;
    for (let k = 0; k < length; k++) sum += Math.abs(values[position + k]) * columnSums[first + k];
    rowSums[row] += sum;
  });
  for (let i = 0; i < size; i++) rowSums[i] = gamma(rowCounts[i] + 1) * sumAbove(rowSums[i]);
  // The root of the margin exceeds 2⁻⁵⁰⁷, and so n·(n + max lⱼⱼ)·η, since n < 2³¹ and the root of a double is below 2⁵¹².
  return sumAbove(largest(rowSums) + Math.sqrt(UNDERFLOW_MARGIN));
}

/** At least ‖E‖∞, from E itself in twice the precision. It is sharper by about the length of a row, and costs many factorisations. */
export function aPosterioriError(factor: CholeskyFactor, shift: number, checkpoint: () => void): number {
  const { lower } = factor.analysis;
  const { size, starts, indices, re } = factor.toColumns();
  const sums = new AccurateSums(size);
  const rowSums = new Float64Array(size);
  // Each column of L waits in the list of its next unused row.
  const unused = starts.slice();
  const [firstWaiting, nextWaiting] = [0, 1].map((): Int32Array => new Int32Array(size).fill(-1));
  const enlist = (column: number): void => {
    nextWaiting[column] = firstWaiting[indices[unused[column]]];
    firstWaiting[indices[unused[column]]] = column;
  };
  for (let j = 0; j < size; j++) {
    if (j % 64 === 0) checkpoint();
    // Column j of L covers that of Ã, and every product that lands in it.
    for (let k = starts[j]; k < starts[j + 1]; k++) sums.set(indices[k], 0);
    sums.set(j, -shift);
    for (let k = lower.starts[j]; k < lower.starts[j + 1]; k++) {
      sums.set(lower.indices[k], lower.indices[k] === j ? lower.re[k] - shift : lower.re[k]);
    }
    enlist(j);
    for (let column = firstWaiting[j]; column >= 0; ) {
      const following = nextWaiting[column];
      sums.subtract(indices, re, unused[column], starts[column + 1], re[unused[column]]);
      if (++unused[column] < starts[column + 1]) enlist(column);
      column = following;
    }
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      const entry = sums.sizeAbove(indices[k]);
      rowSums[j] += entry;
      if (indices[k] !== j) rowSums[indices[k]] += entry;
    }
  }
  return sumAbove(largest(rowSums));
}

const MOST_ITERATIONS = 8;

/** Inverse iteration, whose estimates fall towards the smallest eigenvalue. */
function estimateSmallest(factor: CholeskyFactor): number {
  const x = irregularVector(factor.analysis.lower.size);
  let estimate = Infinity;
  for (let step = 0; step < MOST_ITERATIONS; step++) {
    const length = lengthAbove(x.re);
    for (let k = 0; k < x.re.length; k++) x.re[k] /= length;
    factor.solve(x);
    const last = estimate;
    estimate = 1 / lengthAbove(x.re);
    if (!(estimate < 0.85 * last)) break;
  }
  return estimate;
}

/** The parts of the estimate to try as shifts. A shift above the smallest eigenvalue breaks the factorisation. */
const SHIFTS = [0.7, 0.3, 0.05, 0.002];

/**
 * A positive lower bound on λ_min(A) − margin, or undefined, for the matrix A of which `factor` is the factor.
 * The subtraction aᵢᵢ − s was positive, since its pivot was, so it erred by at most u·aᵢᵢ.
 */
export function smallestEigenvalueBelow(
  factor: CholeskyFactor,
  margin: number,
  checkpoint: () => void,
): number | undefined {
  const estimate = estimateSmallest(factor);
  const loss = sumAbove(margin + gamma(1) * largestSize(diagonalOf(factor.analysis.lower)));
  for (const part of SHIFTS) {
    const shift = part * estimate;
    const room = subDown(shift, loss);
    if (!(room > 0 && room < Infinity)) return undefined;
    const shifted = factorCholesky(factor.analysis, shift, checkpoint);
    if (typeof shifted === "number") continue;
    let error = aPrioriError(shifted);
    if (!(error < 0.9 * room)) error = aPosterioriError(shifted, shift, checkpoint);
    return error < room ? subDown(room, error) : undefined;
  }
  return undefined;
}

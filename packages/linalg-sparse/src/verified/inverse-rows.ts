// Proofs with an approximate inverse R whose rows are computed from the factors, used and forgotten one at a time
// (Ogita, Oishi and Ushiro, 2001). The time is that of n solves, and the memory that of a few vectors.
//
// Let C ≥ |I − R·A| for every member A. If C·v < v for some v > 0, then C has spectral radius below 1 and every
// member is regular. The error e = A⁻¹·r equals R·r + (I − R·A)·e, so |e| ≤ z + C·|e| with z = |R|·|r|. Hence
// |e| ≤ t·v for t = max(z / (v − C·v)), and any bound f on |e| gives another, z + C·f.

import { subDown } from "@tightbound/interval";
import { gamma, sumAbove, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { Factor } from "../solvers/columns.ts";
import { largest, sizeProduct } from "./sizes.ts";
import type { CentredMatrix } from "./system.ts";

const MOST_WEIGHTINGS = 5;
const MOST_IMPROVEMENTS = 4;

/** Is told the share of a sweep that is done, and may throw. */
type Checkpoint = (fraction: number) => void;

function dotOfSizes(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < x.length; k++) sum += Math.abs(x[k]) * y[k];
  return sum;
}

/** A matrix D such that the computed y·mid is within |y|·D + c·η of y·A, for a column of c entries: D = γ(c)·|mid| + distance. */
function productDoubt({ size, starts, re, spread }: CentredMatrix): Float64Array {
  const doubt = new Float64Array(re.length);
  for (let j = 0; j < size; j++) {
    const rounding = gamma(starts[j + 1] - starts[j]);
    for (let k = starts[j]; k < starts[j + 1]; k++)
      doubt[k] = sumAbove(rounding * Math.abs(re[k]) + (spread ? spread.distance[k] : 0));
  }
  return doubt;
}

/** Bounds on |R|·r for each residual and on C·v for each weight, with C = |computed (R·mid) − I| + |R|·D + c·η. */
export function sweep(
  a: CentredMatrix,
  factor: Factor,
  residuals: Float64Array[],
  weights: Float64Array[],
  checkpoint: Checkpoint,
): { images: Float64Array[]; contracted: Float64Array[] } {
  const { size, starts, indices, re } = a;
  const doubt = productDoubt(a);
  const doubts = weights.map((v: Float64Array): Float64Array => sizeProduct(a, doubt, v));
  // The margin exceeds 2⁶⁰·η, and the columns have fewer than 2³³ entries in all.
  const floors = weights.map((v: Float64Array): number => UNDERFLOW_MARGIN * largest(v));
  const zeros = (): Float64Array => new Float64Array(size);
  const [images, contracted, row, defect] = [residuals.map(zeros), weights.map(zeros), zeros(), zeros()];
  for (let i = 0; i < size; i++) {
    if (i % 16 === 0) checkpoint(i / size);
    row.fill(0);
    row[i] = 1;
    factor.solveAdjoint({ re: row });
    for (let j = 0; j < size; j++) {
      let sum = 0;
      for (let k = starts[j], end = starts[j + 1]; k < end; k++) sum += row[indices[k]] * re[k];
      defect[j] = sum;
    }
    defect[i] -= 1;
    for (const [m, r] of residuals.entries()) images[m][i] = sumAbove(dotOfSizes(row, r));
    for (const [m, v] of weights.entries()) {
      contracted[m][i] = sumAbove(dotOfSizes(defect, v) + dotOfSizes(row, doubts[m]) + floors[m]);
    }
  }
  return { images, contracted };
}

function largestRatio(x: Float64Array, y: Float64Array): number {
  return largest(x.map((value: number, i: number): number => (y[i] > 0 ? value / y[i] : Infinity)));
}

/** Replaces each bound f by the lesser of f and z + C·f, while that gains much. Every sweep computes the same R. */
function improve(
  a: CentredMatrix,
  factor: Factor,
  images: Float64Array[],
  errors: Float64Array[],
  checkpoint: Checkpoint,
): void {
  let gain = largest(
    Float64Array.from(errors, (f: Float64Array, m: number): number => largestRatio(f, images[m])),
  );
  for (let step = 0; step < MOST_IMPROVEMENTS && gain > 1.1; step++) {
    const { contracted } = sweep(a, factor, [], errors, checkpoint);
    gain = 1;
    for (const [m, f] of errors.entries()) {
      for (let i = 0; i < a.size; i++) {
        const bound = sumAbove(images[m][i] + contracted[m][i]);
        if (!(bound < f[i])) continue;
        gain = Math.max(gain, f[i] / bound);
        f[i] = bound;
      }
    }
  }
}

/** A bound on |A⁻¹·r| for each bound on |r|, if the proof succeeds. */
export function errorsFromInverse(
  a: CentredMatrix,
  factor: Factor,
  residuals: Float64Array[],
  checkpoint: Checkpoint,
): Float64Array[] | undefined {
  let v: Float64Array = new Float64Array(a.size).fill(1);
  for (let attempt = 0; attempt < MOST_WEIGHTINGS; attempt++) {
    const { images, contracted } = sweep(a, factor, residuals, [v], checkpoint);
    const [cv] = contracted;
    const gaps = v.map((weight: number, i: number): number => subDown(weight, cv[i]));
    if (gaps.every((gap: number): boolean => gap > 0)) {
      const errors = images.map((z: Float64Array): Float64Array => {
        const t = sumAbove(largestRatio(z, gaps));
        return z.map((image: number, i: number): number => sumAbove(image + t * cv[i]));
      });
      if (a.spread) improve(a, factor, images, errors, checkpoint);
      return errors;
    }
    // If C·v ≥ v throughout, no weights will do. Otherwise they move towards the Perron vector of C.
    if (!gaps.some((gap: number): boolean => gap > 0) || !(largest(cv) < Infinity)) return undefined;
    v = cv.map((value: number): number => 1 + 2 * value);
  }
  return undefined;
}

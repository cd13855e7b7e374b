// Proofs for H-matrices: those whose diagonal dominates once the columns are suitably scaled.
//
// Let M have the least sizes of the diagonal entries on its diagonal, and minus the greatest sizes of the others
// elsewhere. If M·v ≥ w > 0 for some v > 0, then every member A is regular and |A⁻¹|·w ≤ M⁻¹·w ≤ v (Ostrowski).
// So |A⁻¹·r| ≤ v·max(|r| / w). Where each row's diagonal opposes its other entries, as in a diffusion or a network,
// M is A up to the signs of rows, and the factors of A give a v that makes this sharp.

import { subDown } from "@tightbound/interval";
import { MACHINE_EPSILON, sumAbove, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { Factor } from "../solvers/columns.ts";
import { diagonalOf, diagonalPositions } from "../solvers/structure.ts";
import { sizeProduct } from "./sizes.ts";
import type { CentredMatrix } from "./system.ts";

const MOST_STEPS = 12;

/** The relative room left for the rounding in v and in the products with it. */
const FIRST_MARGIN = 1e-14;

/** The same sizes and spread, with a positive diagonal and negative entries elsewhere. It has the same M. */
export function comparisonMatrix(a: CentredMatrix): CentredMatrix {
  const re = a.re.map((value: number): number => -Math.abs(value));
  for (const position of diagonalPositions(a)) if (position >= 0) re[position] = -re[position];
  return { ...a, re };
}

function hasOpposedSigns({ size, starts, indices, re }: CentredMatrix, diagonal: Float64Array): boolean {
  for (let j = 0; j < size; j++) {
    if (diagonal[j] === 0) return false;
    for (let k = starts[j]; k < starts[j + 1]; k++) {
      if (indices[k] !== j && Math.sign(re[k]) === Math.sign(diagonal[indices[k]])) return false;
    }
  }
  return true;
}

/**
 * At most M·v, for v ≥ 0. The rounding
 * error is bounded as the sum runs: each product and each addition errs by at most u times its computed size.
 */
export function comparisonProductBelow(
  a: CentredMatrix,
  v: Float64Array,
  spread: Float64Array,
): Float64Array {
  const [sums, slack] = [new Float64Array(a.size), new Float64Array(a.size)];
  for (let j = 0; j < a.size; j++) {
    for (let k = a.starts[j]; k < a.starts[j + 1]; k++) {
      const i = a.indices[k];
      const term = Math.abs(a.re[k]) * v[j];
      sums[i] += i === j ? term : -term;
      slack[i] += term + Math.abs(sums[i]);
    }
  }
  return sums.map((sum: number, i: number): number =>
    subDown(subDown(sum, spread[i]), sumAbove(MACHINE_EPSILON * slack[i])),
  );
}

function boundError(
  a: CentredMatrix,
  factor: Factor,
  diagonal: Float64Array,
  residual: Float64Array,
): Float64Array | undefined {
  let extra: Float64Array = new Float64Array(a.size);
  let best: Float64Array | undefined;
  for (let step = 0, margin = FIRST_MARGIN; step < MOST_STEPS; step++, margin *= 2) {
    const v = residual.map(
      (r: number, i: number): number => Math.sign(diagonal[i]) * (r + extra[i] + 8 * UNDERFLOW_MARGIN),
    );
    factor.solve({ re: v });
    if (!v.every((value: number): boolean => value > 0 && value < Infinity)) break;
    const spread = a.spread ? sizeProduct(a, a.spread.distance, v) : new Float64Array(a.size);
    const w = comparisonProductBelow(a, v, spread);
    let ratio = 0;
    for (let i = 0; i < a.size; i++)
      ratio = Math.max(ratio, w[i] > 0 ? sumAbove(residual[i] / w[i]) : Infinity);
    if (ratio < Infinity) best = v.map((value: number): number => sumAbove(value * ratio));
    if (ratio < 1.01) break;
    // The next v makes up for what the spread and the rounding took from this one.
    extra = sizeProduct(a, a.re, v).map((size: number, i: number): number => spread[i] + margin * size);
  }
  return best;
}

/** A bound on |A⁻¹·r| for each bound on |r|, if the signs fit and the proof succeeds. There must be at least one. */
export function errorsFromSigns(
  a: CentredMatrix,
  factor: Factor,
  residuals: Float64Array[],
  checkpoint: () => void,
): Float64Array[] | undefined {
  const diagonal = diagonalOf(a).re;
  if (!hasOpposedSigns(a, diagonal)) return undefined;
  const errors: Float64Array[] = [];
  for (const residual of residuals) {
    checkpoint();
    const error = boundError(a, factor, diagonal, residual);
    if (!error) return undefined;
    errors.push(error);
  }
  return errors;
}

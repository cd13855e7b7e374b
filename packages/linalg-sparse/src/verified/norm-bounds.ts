// Proofs through a lower bound σ on the smallest singular value of every member. Then ‖A⁻¹·r‖∞ ≤ ‖r‖₂ / σ.

import { sqrtDown, sqrtUp, subDown } from "@tightbound/interval";
import { gamma, sumAbove } from "@tightbound/interval/internal";
import { type CholeskyFactor, factorCholesky } from "../solvers/cholesky-factor.ts";
import type { Columns } from "../solvers/columns.ts";
import { GrowingColumns } from "../solvers/growing-columns.ts";
import { symmetricOrder } from "../solvers/ordering.ts";
import { transposed } from "../solvers/structure.ts";
import { analyse } from "../solvers/supernodes.ts";
import { lengthAbove, longestColumn, squaredNormAbove } from "./sizes.ts";
import { smallestEigenvalueBelow } from "./smallest-eigenvalue.ts";
import type { CentredMatrix } from "./system.ts";

/** At least ‖A − mid‖₂ for every member A. No singular value moves by more than that. */
function spreadNorm(a: CentredMatrix): number {
  return a.spread ? sqrtUp(squaredNormAbove(a, a.spread.distance)) : 0;
}

/** A bound on |A⁻¹·r| for each bound on |r|. */
export function errorsFromNorm(sigma: number, residuals: Float64Array[]): Float64Array[] {
  return residuals.map(
    (r: Float64Array): Float64Array => new Float64Array(r.length).fill(sumAbove(lengthAbove(r) / sigma)),
  );
}

/** σ for a symmetric midpoint with this factor. Every member, symmetric or not, has xᵀ·A·x ≥ σ·xᵀ·x. */
export function definiteBound(
  a: CentredMatrix,
  factor: CholeskyFactor,
  checkpoint: () => void,
): number | undefined {
  return smallestEigenvalueBelow(factor, spreadNorm(a), checkpoint);
}

/** The lower triangle of AᵀA in floating point. */
function gramMatrix(a: Columns, rows: Columns): Columns {
  const gram = new GrowingColumns(a.size, false);
  const sums = { re: new Float64Array(a.size) };
  const reachedBy = new Int32Array(a.size).fill(-1);
  const reached = new Int32Array(a.size);
  for (let j = 0; j < a.size; gram.close(j++)) {
    let count = 0;
    for (let k = a.starts[j]; k < a.starts[j + 1]; k++) {
      const row = a.indices[k];
      for (let m = rows.starts[row + 1] - 1; m >= rows.starts[row] && rows.indices[m] >= j; m--) {
        const i = rows.indices[m];
        if (reachedBy[i] !== j) {
          reachedBy[i] = j;
          reached[count++] = i;
          sums.re[i] = 0;
        }
        sums.re[i] += rows.re[m] * a.re[k];
      }
    }
    for (let k = 0; k < count; k++) gram.push(reached[k], sums, reached[k]);
  }
  return gram.finish();
}

/** How many times the entries of the LU factors AᵀA and its factor may have. A long row makes them dense. */
const MOST_GROWTH = 16;

/**
 * σ for any matrix whose condition number is below about 10⁷, from σ_min(mid)² = λ_min(midᵀ·mid).
 *
 * With at most c entries in a column, the computed product errs by at most γ(c)·|mid|ᵀ·|mid| + c·η in each entry,
 * and so by at most γ(c)·‖mid‖₁·‖mid‖∞ + n·c·η in norm.
 */
export function singularValueBound(
  a: CentredMatrix,
  factorEntries: number,
  checkpoint: () => void,
): number | undefined {
  const rows = transposed(a);
  const allowance = MOST_GROWTH * factorEntries;
  let products = 0;
  for (let i = 0; i < a.size; i++) {
    const length = rows.starts[i + 1] - rows.starts[i];
    products += (length * length) / 2;
  }
  const longest = longestColumn(rows);
  if (longest * longest > 2 * allowance || products > allowance * longestColumn(a)) return undefined;
  const gram = gramMatrix(a, rows);
  const analysis = analyse(gram, symmetricOrder(gram));
  if (analysis.panels.entries > allowance) return undefined;
  const factor = factorCholesky(analysis, 0, checkpoint);
  if (typeof factor === "number") return undefined;
  const rounding = sumAbove(gamma(longestColumn(a)) * squaredNormAbove(a, a.re));
  const eigenvalue = smallestEigenvalueBelow(factor, rounding, checkpoint);
  const sigma = eigenvalue === undefined ? 0 : subDown(sqrtDown(eigenvalue), spreadNorm(a));
  return sigma > 0 ? sigma : undefined;
}

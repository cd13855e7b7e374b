// One ellipsoid around a sum of many.
//
// For weights p with Σp ≤ 1, Cauchy–Schwarz gives Σ‖Gₖᵀd‖ ≤ √(Σ‖Gₖᵀd‖²/pₖ) in every direction d. So the sum of the
// Gₖ·ball lies in L·ball as soon as L·Lᵀ − Q is positive definite, where Q = Σ Gₖ·Gₖᵀ/pₖ. A floating-point Cholesky
// factor proposes L, and that test is then made in interval arithmetic on the very doubles that are returned.

import { div, divUp, type Interval, mul, sqrtUp, sub } from "@tightbound/interval";
import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { cholesky, Matrix } from "@tightbound/linalg-dense";
import { isPositiveDefinite } from "@tightbound/linalg-dense/verified";
import {
  areFinite,
  gram,
  intervalMatrix,
  isZero,
  largest,
  length,
  mapRows,
  middles,
  type Rows,
  totalSize,
} from "./rows.ts";

/**
 * Weights in proportion to size give the least trace. With a floor on them, a rounding error grows 10⁶ times at
 * most, where it would otherwise swamp a short axis, and the floor costs the long axes 10⁻¹² of their length.
 */
const LEAST_WEIGHT = 1e-12;

/** H with H·Hᵀ = Q, but for factors that are rounded up. */
function weighted(parts: readonly Rows[]): Interval[][] {
  const unit = largest(parts.flat(2));
  const sizes = parts.map((part) => Math.max(length(part.flat().map((entry) => entry / unit)), LEAST_WEIGHT));
  const total = totalSize(sizes);
  const factors = sizes.map((size) => sqrtUp(divUp(total, size)));
  return parts[0].map((_, i) => parts.flatMap((part, k) => part[i].map((entry) => mul(entry, factors[k]))));
}

/** A triangular L with L·Lᵀ above H·Hᵀ. No row of H is zero, and each is scaled, so that none overflows. */
function dominatingFactor(h: Rows<Interval>): number[][] | undefined {
  const units = h.map(largest);
  if (!areFinite([units])) return undefined;
  const scaledGram = (rows: Rows<Interval | number>): Interval[][] =>
    gram(mapRows(rows, (entry, i) => div(entry, units[i])));
  const target = scaledGram(h);
  // Only subnormal factors, which are coarse, need a large shift.
  for (let shift = 4 * MACHINE_EPSILON * h.length; shift < 1e6; shift *= 4) {
    const shifted = mapRows(middles(target), (entry, i, j) => (i === j ? entry * (1 + shift) : entry));
    const root = cholesky(Matrix.from(shifted));
    if (!root.positiveDefinite) continue;
    const factor = mapRows(root.lower.toArray(), (entry, i) => entry * units[i]);
    if (!areFinite(factor)) return undefined;
    const excess = mapRows(scaledGram(factor), (entry, i, j) => sub(entry, target[i][j]));
    if (isPositiveDefinite(intervalMatrix(excess)) === true) return factor;
  }
  return undefined;
}

/** Generators of an ellipsoid around the sum of those with these generators, or undefined on overflow. */
export function fitEllipsoid(all: readonly Rows[]): Rows | undefined {
  const dimension = all[0].length;
  const parts = all.filter((part) => !part.flat().every(isZero));
  if (parts.length === 0) return all[0].map(() => [0]);
  if (parts.length === 1 && parts[0][0].length <= dimension) return parts[0];
  const h = weighted(parts);
  // An axis along which nothing extends stays exactly flat.
  const axes = [...h.keys()].filter((axis) => !h[axis].every(isZero));
  const factor = dominatingFactor(axes.map((axis) => h[axis]));
  return factor && h.map((_, axis) => factor[axes.indexOf(axis)] ?? axes.map(() => 0));
}

// Weighted linear least squares in a basis that is well conditioned wherever x lies.

import { LimitError } from "@tightbound/interval";
import { LEAST_SUBNORMAL } from "@tightbound/interval/internal";
import { leastSquares, Matrix, qr, Vector } from "@tightbound/linalg-dense";
import { largestMagnitude, type Points } from "../data/points.ts";
import { roundCentre } from "../model/powers.ts";

const MAX_ENTRIES = 60_000_000;

/** Writes the values at x of some functions into `row`. */
export type Basis = (x: number, row: Float64Array) => void;

/** (x − origin) / radius fills about [−1, 1]. */
export interface Frame {
  readonly origin: number;
  readonly radius: number;
}

export function frameOf({ x }: Points): Frame {
  const [first, last] = [x[0], x[x.length - 1]];
  const origin = roundCentre(first, last);
  return { origin, radius: Math.max(origin - first, last - origin) };
}

/** T₀(t) to T_degree(t), at the start of `row`. */
export function writeChebyshev(t: number, degree: number, row: Float64Array): void {
  row[0] = 1;
  for (let k = 1; k <= degree; k++) row[k] = k === 1 ? t : 2 * t * row[k - 1] - row[k - 2];
}

function weightedDesign({ x, weights }: Points, size: number, basis: Basis): Matrix {
  if (x.length * size > MAX_ENTRIES)
    throw new LimitError(`${x.length} points times ${size} terms is more than the limit of ${MAX_ENTRIES}`);
  const entries = new Float64Array(x.length * size);
  const row = new Float64Array(size);
  for (let at = 0; at < x.length; at++) {
    basis(x[at], row);
    const root = weights ? Math.sqrt(weights[at]) : 1;
    for (let k = 0; k < size; k++) entries[at * size + k] = root * row[k];
  }
  return Matrix.wrap(entries, x.length, size);
}

/** The weighted values in units of the largest y, so that their squares stay in range. */
function weightedValues({ y, weights }: Points): { values: Float64Array; unit: number } {
  const unit = largestMagnitude(y) || 1;
  return { values: y.map((value, at) => (value / unit) * (weights ? Math.sqrt(weights[at]) : 1)), unit };
}

/** The coefficients of the best combination of the basis; where several are best, the shortest. */
export function solveDesign(points: Points, size: number, basis: Basis): Float64Array {
  const { values, unit } = weightedValues(points);
  const { x } = leastSquares(weightedDesign(points, size, basis), Vector.wrap(values));
  return Float64Array.from(x.toArray(), (coefficient) => coefficient * unit);
}

/** How well the first k functions of a basis fit. The sums are weighted, and in units of the largest y squared. */
export interface NestedFit {
  /** Of the residuals of all measurements. */
  readonly squares: number;
  /** Of the errors with which each point is predicted from all the others. */
  readonly predictionSquares: number;
}

/**
 * The fits by the first 1, 2, … functions, from one QR factorisation. The list ends early at a function that the
 * earlier ones already span. No sum is below what rounding alone leaves, so exact fits tie.
 */
export function nestedFits(points: Points, size: number, basis: Basis): NestedFit[] {
  const { q, r } = qr(weightedDesign(points, size, basis));
  const { values: residuals, unit } = weightedValues(points);
  const floor = 1e-26 * residuals.reduce((total, value) => total + value * value, 0) + LEAST_SUBNORMAL;
  const leverages = new Float64Array(residuals.length);
  const fits: NestedFit[] = [];
  for (let k = 0; k < q.columns && Math.abs(r.get(k, k)) > 1e-9 * Math.abs(r.get(0, 0)); k++) {
    const [direction] = q.column(k).clone().planes;
    let [share, squares, predictionSquares] = [0, floor + points.scatter / unit / unit, floor];
    for (let at = 0; at < residuals.length; at++) share += direction[at] * residuals[at];
    for (let at = 0; at < residuals.length; at++) {
      residuals[at] -= share * direction[at];
      leverages[at] += direction[at] * direction[at];
      const error = residuals[at] / Math.max(1 - leverages[at], 1e-12);
      squares += residuals[at] * residuals[at];
      predictionSquares += error * error;
    }
    fits.push({ squares, predictionSquares });
  }
  return fits;
}

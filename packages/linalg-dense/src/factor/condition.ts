import { type Block, indexIn, type Workspace } from "../kernels/workspace.ts";

/** The largest sum of a column's magnitudes. */
export function oneNorm(space: Workspace, a: Block): number {
  let norm = 0;
  for (let j = 0; j < a.columns; j++) {
    let sum = 0;
    for (let at = indexIn(a, 0, j), end = at + a.rows; at < end; at++) sum += space.size(at);
    norm = Math.max(norm, sum);
  }
  return norm;
}

/**
 * Estimates ‖A⁻¹‖₁ from below by gradient ascent (Hager, 1984). `solve` overwrites the column x with
 * A⁻¹·x or A⁻ᴴ·x. The start has no pattern, so that a structured null vector is not orthogonal to it.
 */
export function inverseNorm(space: Workspace, x: Block, solve: (isAdjoint: boolean) => void): number {
  if (x.rows === 0) return 0;
  for (let i = 0; i < x.rows; i++) space.set(x.at + i, Math.sin(i * i + 1), 0);
  space.divide(x.rows, x.at, oneNorm(space, x), 0);
  let estimate = 0;
  for (let round = 0; ; round++) {
    solve(false);
    const norm = oneNorm(space, x);
    if (!(norm < Infinity)) return Infinity;
    if (round === 4 || (round > 1 && norm < 1.1 * estimate)) return Math.max(norm, estimate);
    estimate = Math.max(norm, estimate);
    for (let at = x.at; at < x.at + x.rows; at++) {
      if (space.size(at) === 0) space.set(at, 1, 0);
      else space.divide(1, at, space.size(at), 0);
    }
    solve(true);
    let steepest = x.at;
    for (let at = x.at; at < x.at + x.rows; at++) if (space.size(at) > space.size(steepest)) steepest = at;
    space.clear(x);
    space.set(steepest, 1, 0);
  }
}

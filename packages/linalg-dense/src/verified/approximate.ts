// Floating-point inverses. No proof depends on their accuracy, only its success does.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { factorLU, solveFactored } from "../factor/lu.ts";
import { solveTriangular, UPPER } from "../factor/triangular.ts";
import { type Parts, type Plane, transposed } from "../kernels/plane.ts";
import { type Block, indexIn, Workspace } from "../kernels/workspace.ts";

/**
 * An R with R·a near I. It is solved for row by row, which makes that residual small, and not only a·R − I.
 * A zero pivot becomes a rounding error: the R of a numerically singular matrix is still a good preconditioner.
 */
export function approximateInverse(a: Plane): Plane {
  const shape = [a.rows, a.rows] as const;
  const space = new Workspace(false, [shape, shape]);
  const [lu, inverse] = space.blocks;
  space.load(lu, { re: transposed(a) });
  const swaps = factorLU(space, lu);
  for (let k = 0; k < a.rows; k++) {
    if (space.re(indexIn(lu, k, k)) === 0) space.set(indexIn(lu, k, k), MACHINE_EPSILON / 4, 0);
  }
  space.setDiagonalToOne(inverse);
  solveFactored(space, lu, swaps, inverse);
  return transposed(space.read(inverse).re);
}

/** An approximate inverse of the upper triangle of t, written in the zeroed block `inverse` and returned. */
export function invertUpper(space: Workspace, t: Block, inverse: Block): Parts {
  space.setDiagonalToOne(inverse);
  solveTriangular(space, t, inverse, UPPER);
  return space.read(inverse);
}

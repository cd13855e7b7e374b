// Eigenvalues of a Hermitian matrix: reflections make it real and tridiagonal, and implicit QR does the rest.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { Parts } from "../kernels/plane.ts";
import { timesPowerOfTwo } from "../kernels/powers-of-two.ts";
import { type Block, indexIn, subblock, Workspace } from "../kernels/workspace.ts";
import { panelScratch, Reflectors } from "./householder.ts";
import { reorderColumns, sortedIndices } from "./ordering.ts";
import { rotation, sweepCounter, wilkinsonShift } from "./rotation.ts";
import { normalised } from "./scaling.ts";

/** a ← Hᴴ·a·H on the lower triangle, as a − v·wᴴ − w·vᴴ with w = τ·a·v − ½|τ|²(vᴴ·a·v)·v. */
function reflectBothSides(
  space: Workspace,
  a: Block,
  v: number,
  [re, im]: [number, number],
  w: number,
): void {
  const order = a.rows;
  space.clear({ at: w, rows: order, columns: 1, step: order });
  for (let j = 0; j < order; j++) {
    const [column, below] = [indexIn(a, j, j), order - j - 1];
    space.axpy(below + 1, space.re(v + j), space.im(v + j), column, w + j);
    const sumRe = space.re(w + j) + space.dotRe(below, column + 1, v + j + 1);
    space.set(w + j, sumRe, space.im(w + j) + space.dotIm(below, column + 1, v + j + 1));
  }
  const squaredTau = re * re + im * im;
  const form = space.dotRe(order, v, w);
  space.divide(order, w, re / squaredTau, -im / squaredTau);
  space.axpy(order, (-squaredTau * form) / 2, 0, v, w);
  for (let j = 0; j < order; j++) {
    const column = indexIn(a, j, j);
    space.axpy(order - j, -space.re(w + j), space.im(w + j), v + j, column);
    space.axpy(order - j, -space.re(v + j), space.im(v + j), w + j, column);
    space.set(column, space.re(column), 0);
  }
}

/** Makes the tridiagonal matrix with diagonal d and off-diagonal e diagonal, and turns the columns of z with it. */
function diagonalise(space: Workspace, d: Float64Array, e: Float64Array, z: Block): void {
  const countSweep = sweepCounter(d.length);
  // The matrix has been normalised, so the floor is far below its rounding errors.
  const isNegligible = (i: number): boolean =>
    Math.abs(e[i]) <= (MACHINE_EPSILON / 2) * (Math.abs(d[i]) + Math.abs(d[i + 1])) + 1e-100;
  for (let last = d.length - 1; last > 0; ) {
    let first = last;
    while (first > 0 && !isNegligible(first - 1)) first--;
    if (first > 0) e[first - 1] = 0;
    if (first === last) {
      last--;
      continue;
    }
    countSweep();
    let x = d[first] - wilkinsonShift(d[last - 1], e[last - 1], d[last]);
    let bulge = e[first];
    for (let k = first; k < last; k++) {
      const [c, s, r] = rotation(x, bulge);
      if (k > first) e[k - 1] = r;
      const mixed = s * (d[k + 1] - d[k]) + 2 * c * e[k];
      d[k] += s * mixed;
      d[k + 1] -= s * mixed;
      e[k] = c * mixed - e[k];
      x = e[k];
      if (k + 1 < last) {
        bulge = s * e[k + 1];
        e[k + 1] *= c;
      }
      space.rotateColumns(z, k, k + 1, c, s);
    }
  }
}

/** Ascending eigenvalues from the lower triangle of a. Unless they are wanted, `vectors` has no rows. */
export function hermitianEigen(a: Parts, wantsVectors: boolean): { values: Float64Array; vectors: Parts } {
  const order = a.re.rows;
  const steps = Math.max(order - 1, 0);
  const { scaled, exponent } = normalised(a);
  const space = new Workspace(a.im !== undefined, [
    [order, order],
    [steps, steps],
    [wantsVectors ? order : 0, order],
    [order, 1],
    panelScratch(steps, order),
  ]);
  const [t, vectors, z, column, scratch] = space.blocks;
  space.load(t, scaled);
  const reflectors = new Reflectors(space, vectors);
  const e = new Float64Array(steps);
  for (let k = 0; k < steps; k++) {
    e[k] = reflectors.eliminate(k, indexIn(t, k + 1, k));
    reflectBothSides(space, subblock(t, k + 1, k + 1), reflectors.vector(k), reflectors.tau(k), column.at);
  }
  const d = Float64Array.from({ length: order }, (_, i) => space.re(indexIn(t, i, i)));
  reflectors.expandBordered(z, scratch);
  diagonalise(space, d, e, z);
  const ascending = sortedIndices(order, (i, j) => d[i] - d[j]);
  return {
    values: Float64Array.from(ascending, (i) => timesPowerOfTwo(d[i], -exponent)),
    vectors: reorderColumns(space.read(z), ascending),
  };
}

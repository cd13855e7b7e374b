// Eigenvalues of any square matrix: balancing, Hessenberg form, Schur form, and back substitution for the vectors.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { entryOf, mapParts, type Parts, tabulate } from "../kernels/plane.ts";
import { timesPowerOfTwo } from "../kernels/powers-of-two.ts";
import { multiplyParts } from "../kernels/real-form.ts";
import { type Block, indexIn, type Shape, subblock, Workspace } from "../kernels/workspace.ts";
import { balancingExponents, isolatingOrder, permutedBothWays } from "./balance.ts";
import { reduceToComplexSchur } from "./complex-schur.ts";
import { panelScratch, Reflectors } from "./householder.ts";
import { reorderColumns, sortedIndices } from "./ordering.ts";
import { reduceToRealSchur } from "./real-schur.ts";
import { columnScaling, constantExponents, entrySizes, normalised, opposite, scaleParts } from "./scaling.ts";

/** The Hessenberg form h of a = z·h·zᴴ. For a real matrix it is already quasi-triangular. */
function reduce(a: Parts, zShape: Shape): { h: Parts; z: Parts } {
  const order = a.re.rows;
  const steps = Math.max(order - 1, 0);
  const space = new Workspace(a.im !== undefined, [
    [order, order],
    zShape,
    [steps, steps],
    [order, 1],
    panelScratch(steps, order),
  ]);
  const [h, z, vectors, column, scratch] = space.blocks;
  space.load(h, a);
  const reflectors = new Reflectors(space, vectors);
  for (let k = 0; k < steps; k++) {
    reflectors.eliminate(k, indexIn(h, k + 1, k));
    reflectors.applyLeft(k, subblock(h, k + 1, k + 1));
    reflectors.applyRight(k, subblock(h, 0, k + 1), column);
  }
  reflectors.expandBordered(z, scratch);
  if (!space.isComplex) reduceToRealSchur({ space, h, z });
  return { h: space.read(h), z: space.read(z) };
}

/** Fills x with eigenvectors of the triangular t. Equal eigenvalues are moved apart by a rounding error. */
function triangularVectors(space: Workspace, t: Block, x: Block): void {
  for (let k = 0; k < t.rows; k++) {
    const [value, vector] = [indexIn(t, k, k), indexIn(x, 0, k)];
    const leastGap = MACHINE_EPSILON * space.size(value) + 1e-150;
    space.set(vector + k, 1, 0);
    for (let i = k; i >= 0; i--) {
      if (i < k) {
        const re = space.re(value) - space.re(indexIn(t, i, i));
        const im = space.im(value) - space.im(indexIn(t, i, i));
        space.divide(1, vector + i, Math.abs(re) + Math.abs(im) < leastGap ? leastGap : re, im);
        if (space.size(vector + i) > 1e100) space.divide(k + 1, vector, space.size(vector + i), 0);
      }
      space.axpy(i, space.re(vector + i), space.im(vector + i), indexIn(t, 0, i), vector);
    }
  }
}

/** Gives each column length 1 and makes its largest entry real and positive. Entries must be near 1 at most. */
function standardise(space: Workspace, v: Block): void {
  for (let j = 0, column = v.at; j < v.columns; j++, column += v.step) {
    let largest = column;
    for (let at = column; at < column + v.rows; at++) {
      if (space.dotRe(1, at, at) > space.dotRe(1, largest, largest)) largest = at;
    }
    space.divide(v.rows, column, space.re(largest), space.im(largest));
    space.set(largest, 1, 0);
    space.divide(v.rows, column, Math.sqrt(space.dotRe(v.rows, column, column)), 0);
  }
}

/** A column of eigenvalues, ordered by real and then imaginary part. Unless they are wanted, `vectors` has no rows. */
export interface Eigenpairs {
  readonly values: Parts;
  readonly vectors: Parts;
}

function eigenpairs(a: Parts, wantsVectors: boolean, isBalanced: boolean): Eigenpairs {
  const order = a.re.rows;
  const indices = isolatingOrder(entrySizes(a));
  const permuted = mapParts(a, (part) => permutedBothWays(part, indices));
  const balancing = isBalanced ? balancingExponents(entrySizes(permuted)) : constantExponents(order);
  const { scaled, exponent } = normalised(
    scaleParts(permuted, { rows: opposite(balancing), columns: balancing }),
  );
  const zShape: Shape = [wantsVectors ? order : 0, order];
  const reduced = reduce(scaled, zShape);

  const space = new Workspace(true, [[order, order], zShape, zShape, zShape]);
  const [h, z, x, v] = space.blocks;
  space.load(h, reduced.h);
  space.load(z, reduced.z);
  reduceToComplexSchur({ space, h, z });
  if (wantsVectors) {
    triangularVectors(space, h, x);
    space.multiplyAdd(v, 1, z, x);
    const balanced = space.read(v);
    space.load(v, scaleParts(balanced, columnScaling(entrySizes(balanced), balancing)));
    standardise(space, v);
    // A real eigenvalue of a real matrix has a real vector, and the real part of any of its vectors is one.
    for (let j = 0; j < order && !a.im; j++) {
      if (space.im(indexIn(h, j, j)) !== 0) continue;
      for (let i = 0; i < order; i++) space.set(indexIn(v, i, j), space.re(indexIn(v, i, j)), 0);
      standardise(space, subblock(v, 0, j, order, 1));
    }
  }

  const diagonal = (i: number): number => indexIn(h, i, i);
  const sorted = sortedIndices(
    order,
    (i, j) => space.re(diagonal(i)) - space.re(diagonal(j)) || space.im(diagonal(i)) - space.im(diagonal(j)),
  );
  const original = sortedIndices(order, (i, j) => indices[i] - indices[j]);
  return {
    values: mapParts(space.read(h), (part) =>
      tabulate(order, 1, (i) => timesPowerOfTwo(entryOf(part, sorted[i], sorted[i]), -exponent) + 0),
    ),
    vectors: mapParts(reorderColumns(space.read(v), sorted), (part) =>
      tabulate(part.rows, order, (i, j) => entryOf(part, original[i], j)),
    ),
  };
}

/** Whether a·v = λ·v for every pair, up to the rounding errors of a stable method. */
function hasSmallResiduals(a: Parts, { values, vectors }: Eigenpairs): boolean {
  const order = a.re.rows;
  const { scaled, exponent } = normalised(a);
  const image = multiplyParts(scaled, vectors);
  const at = ({ re, im }: Parts, index: number): number[] => [re.data[index], im?.data[index] ?? 0];
  return image.re.data.every((_, index) => {
    const [p, q] = at(values, index % order).map((part) => timesPowerOfTwo(part, exponent));
    const [[x, y], [re, im]] = [at(vectors, index), at(image, index)];
    return Math.abs(re - p * x + q * y) + Math.abs(im - p * y - q * x) < 100 * order * MACHINE_EPSILON;
  });
}

/** Balancing nearly always helps, but undoing it can magnify the errors in the vectors; then it is left out. */
export function generalEigen(a: Parts, wantsVectors: boolean): Eigenpairs {
  const balanced = eigenpairs(a, wantsVectors, true);
  return !wantsVectors || hasSmallResiduals(a, balanced) ? balanced : eigenpairs(a, true, false);
}

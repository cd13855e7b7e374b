// The singular value decomposition of Golub and Kahan: reflections make the matrix real and bidiagonal,
// and implicit QR does the rest.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import { conjugateTransposed, type Parts } from "../kernels/plane.ts";
import { type Block, indexIn, subblock, Workspace } from "../kernels/workspace.ts";
import { requireSize } from "../storage/strided.ts";
import { panelScratch, Reflectors } from "./householder.ts";
import { reorderColumns, sortedIndices } from "./ordering.ts";
import { rotation, sweepCounter, wilkinsonShift } from "./rotation.ts";
import { normalised } from "./scaling.ts";

/** A·2^exponent = u·diag(values)·vᴴ, with the values descending. They are kept scaled so that they cannot overflow. */
export interface ScaledSvd {
  readonly u: Parts;
  readonly values: Float64Array;
  readonly v: Parts;
  readonly exponent: number;
}

/** The matrix u·B·vᴴ, where B has the diagonal d and e above it. */
interface Bidiagonal {
  readonly space: Workspace;
  readonly d: Float64Array;
  readonly e: Float64Array;
  readonly u: Block;
  readonly v: Block;
}

/** With d[zero] = 0, rotations from the left clear the rest of that row. */
function clearRow({ space, d, e, u }: Bidiagonal, zero: number, last: number): void {
  let bulge = e[zero];
  e[zero] = 0;
  for (let k = zero + 1; k <= last; k++) {
    const [c, s, r] = rotation(d[k], bulge);
    d[k] = r;
    bulge = -s * e[k];
    e[k] *= c;
    space.rotateColumns(u, k, zero, c, s);
  }
}

/** With d[last] = 0, rotations from the right clear the rest of that column. */
function clearColumn({ space, d, e, v }: Bidiagonal, first: number, last: number): void {
  let bulge = e[last - 1];
  e[last - 1] = 0;
  for (let k = last - 1; k >= first; k--) {
    const [c, s, r] = rotation(d[k], bulge);
    d[k] = r;
    if (k > first) {
      bulge = -s * e[k - 1];
      e[k - 1] *= c;
    }
    space.rotateColumns(v, k, last, c, s);
  }
}

/** One shifted QR step on Bᵀ·B, carried out on B. */
function sweep({ space, d, e, u, v }: Bidiagonal, first: number, last: number): void {
  const above = last - 1 > first ? e[last - 2] : 0;
  const [p, q, t] = [d[last - 1], e[last - 1], d[last]];
  let x = d[first] * d[first] - wilkinsonShift(p * p + above * above, p * q, t * t + q * q);
  let bulge = d[first] * e[first];
  for (let k = first; k < last; k++) {
    const [c, s, r] = rotation(x, bulge);
    if (k > first) e[k - 1] = r;
    const upper = c * e[k] - s * d[k];
    const lower = c * d[k + 1];
    const [leftC, leftS, pivot] = rotation(c * d[k] + s * e[k], s * d[k + 1]);
    d[k] = pivot;
    e[k] = leftC * upper + leftS * lower;
    d[k + 1] = leftC * lower - leftS * upper;
    x = e[k];
    bulge = leftS * e[k + 1];
    e[k + 1] *= leftC;
    space.rotateColumns(v, k, k + 1, c, s);
    space.rotateColumns(u, k, k + 1, leftC, leftS);
  }
}

function diagonalise(b: Bidiagonal): void {
  const { d, e } = b;
  const countSweep = sweepCounter(d.length);
  // The matrix has been normalised, so the floor is far below its rounding errors, and its square is normal.
  const floor = 1e-60;
  const isNegligible = (x: number, neighbours: number): boolean =>
    Math.abs(x) <= (MACHINE_EPSILON / 2) * neighbours + floor;
  for (let last = d.length - 1; last > 0; ) {
    let first = last;
    while (first > 0 && !isNegligible(e[first - 1], Math.abs(d[first - 1]) + Math.abs(d[first]))) first--;
    if (first > 0) e[first - 1] = 0;
    if (first === last) {
      last--;
      continue;
    }
    countSweep();
    let zero = last;
    while (zero >= first && !isNegligible(d[zero], Math.abs(e[zero]) + Math.abs(e[zero - 1] ?? 0))) zero--;
    if (zero < first) {
      sweep(b, first, last);
      continue;
    }
    d[zero] = 0;
    if (zero < last) clearRow(b, zero, last);
    else clearColumn(b, first, last);
  }
}

/** "thin" gives as many columns of u and v as there are values, "full" makes both square, "none" gives them no rows. */
export function scaledSvd(a: Parts, wanted: "none" | "thin" | "full"): ScaledSvd {
  const { rows, columns } = a.re;
  if (rows < columns) {
    const adjoint = scaledSvd(conjugateTransposed(a), wanted);
    return { ...adjoint, u: adjoint.v, v: adjoint.u };
  }
  const { scaled, exponent } = normalised(a);
  const steps = Math.max(columns - 1, 0);
  const uColumns = wanted === "full" ? rows : columns;
  requireSize(rows, uColumns);
  const space = new Workspace(a.im !== undefined, [
    [rows, columns],
    [rows, columns],
    [steps, steps],
    [wanted === "none" ? 0 : rows, uColumns],
    [wanted === "none" ? 0 : columns, columns],
    [rows, 1],
    panelScratch(columns, uColumns),
  ]);
  const [b, leftVectors, rightVectors, u, v, column, scratch] = space.blocks;
  space.load(b, scaled);
  const [left, right] = [new Reflectors(space, leftVectors), new Reflectors(space, rightVectors)];
  const [d, e] = [new Float64Array(columns), new Float64Array(columns)];
  for (let k = 0; k < columns; k++) {
    d[k] = left.eliminate(k, indexIn(b, k, k));
    if (k === steps) break;
    left.applyLeft(k, subblock(b, k, k + 1));
    for (let j = k + 1; j < columns; j++) {
      space.set(column.at + j, space.re(indexIn(b, k, j)), -space.im(indexIn(b, k, j)));
    }
    e[k] = right.eliminate(k, column.at + k + 1);
    right.applyRight(k, subblock(b, k + 1, k + 1), column);
  }
  left.expand(u, scratch);
  right.expandBordered(v, scratch);
  diagonalise({ space, d, e, u, v });
  for (let k = 0; k < columns; k++) if (d[k] < 0) space.divide(v.rows, indexIn(v, 0, k), -1, 0);
  const descending = sortedIndices(columns, (i, j) => Math.abs(d[j]) - Math.abs(d[i]));
  return {
    u: reorderColumns(space.read(u), descending),
    values: Float64Array.from(descending, (k) => Math.abs(d[k])),
    v: reorderColumns(space.read(v), descending),
    exponent,
  };
}

/** How many values exceed `tolerance` times the largest. */
export function numericalRank(values: Float64Array, tolerance: number): number {
  return values.filter((value) => value > tolerance * values[0]).length;
}

// The classical interval methods. They work on the system as given, with no preconditioning of their own.

import { EMPTY, equal, type Interval, InvalidArgumentError, isEmpty, mul, sub } from "@tightbound/interval";
import { MACHINE_EPSILON, NEAR_UNDERFLOW, requireInteger } from "@tightbound/interval/internal";
import { mulRev } from "@tightbound/interval/reverse";
import { type DenseLike, type FormIn, toMatrix, toVector, type VectorLike } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import type { Shaped } from "../arrays/results.ts";
import type { Vector } from "../arrays/vector.ts";
import type { RealEntryLike } from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { sortedIndices } from "../factor/ordering.ts";
import { ballOf } from "../kernels/ball.ts";
import { joinedBounds, tabulateBounds } from "../kernels/bounds.ts";
import {
  boundsPartsOf,
  intervalResult,
  pointResult,
  type RightForm,
  requireReal,
  toRightSide,
  toSquare,
} from "../kernels/operands.ts";
import { entryOf, largestMagnitude, subplane, tabulate } from "../kernels/plane.ts";
import type { Item } from "../storage/lists.ts";
import { choosePivot, eliminate, exchange, intervalRows, substituteBack } from "./elimination.ts";
import { type RealMatrix, realBoundsOf } from "./full-pivot-lu.ts";
import { notFinite, possiblySingular, type Verified } from "./result.ts";

/**
 * Interval Gaussian elimination with full pivoting: proves every matrix in a regular and encloses all solutions.
 * It suits small systems and diagonally dominant ones; on others its widths grow exponentially with the order.
 */
export function gaussElimination<F extends RightForm = RightForm, Q extends Item<RealEntryLike> = never>(
  a: RealMatrix,
  b: DenseLike<number | Interval, F, Q>,
): Verified<{ x: Shaped<Interval, FormIn<Q, F>> }> {
  a = toSquare("gaussElimination", a);
  b = toRightSide("gaussElimination", a, b);
  for (const operand of [a, b]) requireReal("gaussElimination", operand);
  const [left, right] = [boundsPartsOf(a), boundsPartsOf(b)];
  const failure = notFinite(left) ?? notFinite(right, "the right-hand side");
  if (failure) return failure;
  const elimination = eliminate(joinedBounds([[left.re, right.re]]), a.columns);
  if (elimination.pivots < a.rows) return possiblySingular(a);
  const columns = Array.from({ length: b.columns }, (_, j) => substituteBack(elimination, a.columns + j));
  return {
    verified: true,
    x: intervalResult({ re: tabulateBounds(a.rows, b.columns, (i, j) => columns[j][i]) }, b.form) as never,
  };
}

/** When `gaussSeidel` stops. */
export interface GaussSeidelOptions {
  /** The most sweeps. It also stops when a sweep changes nothing. Default: 100. */
  maxSteps?: number;
}

/**
 * Narrows the box x, keeping every point of it that solves a·x = b for some members of a and b. An empty
 * result proves that there is none. Diagonal entries may contain zero, and anything may be unbounded.
 */
export function gaussSeidel(
  a: RealMatrix,
  b: VectorLike<number | Interval, "column", RealEntryLike>,
  x: VectorLike<Interval, "column", RealEntryLike>,
  { maxSteps = 100 }: GaussSeidelOptions = {},
): Vector<Interval> {
  a = toSquare("gaussSeidel", a);
  requireInteger("maxSteps", maxSteps, 0, Infinity);
  b = toVector("gaussSeidel", b);
  x = toVector("gaussSeidel", x);
  for (const vector of [b, x]) {
    if (vector.form !== "column" || vector.rows !== a.rows) {
      throw new ShapeError("gaussSeidel", "expected a column with as many rows as the matrix", a, vector);
    }
  }
  const rows = intervalRows(realBoundsOf("gaussSeidel", a));
  const [right, box] = [b, x].map((vector) => intervalRows(realBoundsOf("gaussSeidel", vector)).flat());
  for (let step = 0, isChanged = true; isChanged && step < maxSteps; step++) {
    isChanged = false;
    for (const [i, row] of rows.entries()) {
      const rest = row.reduce((sum, entry, j) => (j === i ? sum : sub(sum, mul(entry, box[j]))), right[i]);
      const narrowed = mulRev(row[i], rest, box[i]);
      isChanged ||= !equal(narrowed, box[i]);
      box[i] = narrowed;
    }
  }
  if (box.some(isEmpty)) box.fill(EMPTY);
  return intervalResult<Interval, "column">({ re: tabulateBounds(box.length, 1, (i) => box[i]) }, "column");
}

/**
 * A real matrix P that brings the midpoint of a, of any shape, to reduced echelon form by Gauss-Jordan
 * elimination with full pivoting; for a regular matrix, to the identity. P is approximate, and that is enough:
 * every solution of a·x = b solves `matmul(P, a)`·x = `matmul(P, b)` when those products are of intervals.
 */
export function gaussJordanPreconditioner(a: RealMatrix): Matrix {
  a = toMatrix("gaussJordanPreconditioner", a);
  const bounds = realBoundsOf("gaussJordanPreconditioner", a);
  const failure = notFinite({ re: bounds });
  if (failure) throw new InvalidArgumentError(`gaussJordanPreconditioner: ${failure.message}`);
  const { rows, columns } = a;
  const { mid } = ballOf(bounds);
  // Rows start with a largest entry of 1, so that one threshold tells pivots from rounding errors.
  const lines = Array.from({ length: rows }, (_, i) => {
    const largest = largestMagnitude(subplane(mid, i, 0, 1, columns));
    const scale = largest > NEAR_UNDERFLOW ? largest : 1;
    return Array.from(
      { length: columns + rows },
      (_, j) => (j < columns ? entryOf(mid, i, j) : +(j - columns === i)) / scale,
    );
  });
  const noise = Math.max(rows, columns) * MACHINE_EPSILON;
  const columnOrder = Array.from({ length: columns }, (_, j) => j);
  let pivots = 0;
  for (; ; pivots++) {
    const place = choosePivot(lines, pivots, columns, Math.abs);
    if (!place || Math.abs(lines[place[0]][place[1]]) < noise) break;
    exchange(lines, pivots, place[0]);
    for (const list of [...lines, columnOrder]) exchange(list, pivots, place[1]);
    const pivotLine = lines[pivots].map((entry, _, line) => entry / line[pivots]);
    for (const line of lines) {
      const factor = line[pivots];
      for (let j = pivots; j < line.length; j++) line[j] -= factor * pivotLine[j];
    }
    lines[pivots] = pivotLine;
  }
  const order = sortedIndices(pivots, (i, j) => columnOrder[i] - columnOrder[j]);
  return pointResult<number, "matrix">(
    { re: tabulate(rows, rows, (i, j) => lines[order[i] ?? i][columns + j]) },
    "matrix",
  );
}

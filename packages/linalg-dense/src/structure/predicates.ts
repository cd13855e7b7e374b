// Exact tests on the stored elements. Intervals are compared as sets: a symmetric interval matrix equals its
// transpose, though not every member does, and zero means [0, 0]. NaN equals nothing; two empty elements are equal.

import { requireChoice } from "@tightbound/interval/internal";
import type { Dense } from "../arrays/dense.ts";
import { type DenseLike, type MatrixLike, toDense, toMatrix } from "../arrays/input.ts";
import { commonKind, isIntervalKind } from "../elements/kinds.ts";
import { applyUnary } from "../elementwise/apply.ts";
import { foldPlane } from "../reductions/folds.ts";
import { widened } from "../storage/copy.ts";
import { forEachRun, type Run } from "../storage/runs.ts";
import { blockOf, diagonalOf, repeated, type Strided, transposed, windowOn } from "../storage/strided.ts";

/** What the diagonal of a triangular matrix must hold. */
export interface TriangularOptions {
  /** "unit": all ones. "zero": all zeros, for a strictly triangular matrix. Default: anything. */
  diagonal?: "any" | "unit" | "zero";
}

/** Whether arrays of one shape and kind agree at every place. */
function agree(a: Strided, b: Strided): boolean {
  const hasEmpties = isIntervalKind(a.kind);
  let isSame = true;
  forEachRun([a, b], (count: number, [first, second]: readonly Run[]): void => {
    for (let p = 0; p < first.planes.length && isSame; p++) {
      const x = first.planes[p];
      const y = second.planes[p];
      let n = count;
      for (let i = first.start, j = second.start; n > 0; n--, i += first.step, j += second.step) {
        if (x[i] !== y[j] && !(hasEmpties && Number.isNaN(x[i]) && Number.isNaN(y[j]))) break;
      }
      isSame = n === 0;
    }
  });
  return isSame;
}

function holdsOnly(a: Strided, value: number): boolean {
  return agree(a, repeated(value, a.rows, a.columns, a.kind));
}

/** The largest double in any plane, without its sign; NaN if there is a NaN. */
export function largestStored(a: Strided): number {
  return Math.max(...a.planes.map((_: unknown, p: number): number => foldPlane("maxAbs", a, p)));
}

/** Whether a and b have the same shape and equal elements, whatever their kinds and layouts. */
export function equal(a: DenseLike, b: DenseLike): boolean {
  a = toDense("equal", a, b);
  b = toDense("equal", b, a);
  if (a.rows !== b.rows || a.columns !== b.columns || a.form !== b.form) return false;
  const kind = commonKind(a.kind, b.kind);
  const fits = (x: Dense): boolean =>
    isIntervalKind(x.kind) === isIntervalKind(kind) || Number.isFinite(largestStored(x));
  return fits(a) && fits(b) && agree(widened(a, kind), widened(b, kind));
}

/** Whether there are as many rows as columns. */
export function isSquare(a: MatrixLike): boolean {
  a = toMatrix("isSquare", a);
  return a.rows === a.columns;
}

/** Whether a equals its transpose. */
export function isSymmetric(a: MatrixLike): boolean {
  a = toMatrix("isSymmetric", a);
  return isSquare(a) && agree(a, transposed(a));
}

/** Whether a equals its conjugate transpose. */
export function isHermitian(a: MatrixLike): boolean {
  a = toMatrix("isHermitian", a);
  if (a.kind === "real" || a.kind === "interval") return isSymmetric(a);
  return isSquare(a) && agree(applyUnary("conj", a, undefined), transposed(a));
}

/** Whether all elements are equal. */
export function isUniform(a: DenseLike): boolean {
  a = toDense("isUniform", a);
  return agree(a, windowOn(a, a.offset, a.rows, a.columns, 0, 0));
}

/** Whether every element is zero. */
export function isZero(a: DenseLike): boolean {
  a = toDense("isZero", a);
  return holdsOnly(a, 0);
}

function isLower(a: Strided, diagonal: TriangularOptions["diagonal"]): boolean {
  const zero = repeated(0, 1, a.columns, a.kind);
  for (let i = 0; i < a.rows - 1; i++) {
    if (!agree(blockOf(a, i, i + 1, 1, a.columns - i - 1), zero)) return false;
  }
  return diagonal === "any" || holdsOnly(diagonalOf(a), diagonal === "unit" ? 1 : 0);
}

function diagonalRule({ diagonal = "any" }: TriangularOptions): TriangularOptions["diagonal"] {
  return requireChoice("the diagonal", diagonal, ["any", "unit", "zero"] as const);
}

/** Whether a is square with only zeros above the diagonal. */
export function isLowerTriangular(a: MatrixLike, options: TriangularOptions = {}): boolean {
  a = toMatrix("isLowerTriangular", a);
  return isSquare(a) && isLower(a, diagonalRule(options));
}

/** Whether a is square with only zeros below the diagonal. */
export function isUpperTriangular(a: MatrixLike, options: TriangularOptions = {}): boolean {
  a = toMatrix("isUpperTriangular", a);
  return isSquare(a) && isLower(transposed(a), diagonalRule(options));
}

/** Whether a is square with only zeros off the diagonal. */
export function isDiagonal(a: MatrixLike): boolean {
  a = toMatrix("isDiagonal", a);
  return isLowerTriangular(a) && isUpperTriangular(a);
}

/** Whether a is an identity matrix. */
export function isIdentity(a: MatrixLike): boolean {
  a = toMatrix("isIdentity", a);
  return isLowerTriangular(a, { diagonal: "unit" }) && isUpperTriangular(a);
}

/** Whether an element or a part of one is NaN. Intervals never are: see `isEmpty`. */
export function hasNaN(a: DenseLike): boolean {
  a = toDense("hasNaN", a);
  return !isIntervalKind(a.kind) && Number.isNaN(largestStored(a));
}

/** How many elements are not exactly zero. NaN and empty elements count. */
export function countNonZeros(a: DenseLike): number {
  a = toDense("countNonZeros", a);
  let total = 0;
  forEachRun([a], (count: number, [{ planes, start, step }]: readonly Run[]): void => {
    for (let n = count, at = start; n > 0; n--, at += step) {
      let p = 0;
      while (p < planes.length && planes[p][at] === 0) p++;
      if (p < planes.length) total++;
    }
  });
  return total;
}

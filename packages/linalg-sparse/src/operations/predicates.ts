// Exact tests on the elements, as for dense arrays. A stored zero and an implicit one are the same element.

import { requireChoice } from "@tightbound/interval/internal";
import type { TriangularOptions } from "@tightbound/linalg-dense";
import * as dense from "@tightbound/linalg-dense";
import { haveSameShape } from "@tightbound/linalg-dense/internal";
import { type AnyMatrixLike, isReadByRows, toAnyMatrix } from "../arrays/results.ts";
import { type AnyArray, type AnyArrayLike, Sparse, toAnyArray } from "../arrays/sparse.ts";
import { union } from "../storage/align.ts";
import { isZeroAt } from "../storage/compressed.ts";
import { gather, positionsIn, valuesOf } from "../storage/values.ts";
import { occurringValues, storedValues } from "./reductions.ts";
import { conj } from "./unary.ts";

function equalsSparse(a: Sparse, b: AnyArray): boolean {
  const byRows = isReadByRows(a);
  const x = a.read(byRows);
  if (b instanceof Sparse) {
    const y = b.read(byRows);
    const { first, second } = union(x, y);
    return dense.equal(gather(x, first), gather(y, second));
  }
  const values = valuesOf(x);
  return (
    dense.equal(values, gather(b, positionsIn(b, x, byRows))) &&
    dense.countNonZeros(values) === dense.countNonZeros(b)
  );
}

/** Whether a and b have the same shape and equal elements, however they are stored. */
export function equal(a: AnyArrayLike, b: AnyArrayLike): boolean {
  a = toAnyArray("equal", a, b);
  b = toAnyArray("equal", b, a);
  if (!haveSameShape(a, b)) return false;
  if (a instanceof Sparse) return equalsSparse(a, b);
  return b instanceof Sparse ? equalsSparse(b, a) : dense.equal(a, b);
}

/** Whether there are as many rows as columns. */
export function isSquare(a: AnyMatrixLike): boolean {
  a = toAnyMatrix("isSquare", a);
  return a.rows === a.columns;
}

/** Whether a equals its transpose. */
export function isSymmetric(a: AnyMatrixLike): boolean {
  a = toAnyMatrix("isSymmetric", a);
  return isSquare(a) && equal(a, a.transpose());
}

/** Whether a equals its conjugate transpose. */
export function isHermitian(a: AnyMatrixLike): boolean {
  a = toAnyMatrix("isHermitian", a);
  return isSquare(a) && equal(conj(a), a.transpose());
}

/** Whether all elements are equal, implicit zeros included. */
export function isUniform(a: AnyArrayLike): boolean {
  return dense.isUniform(occurringValues("isUniform", a));
}

/** Whether every element is zero. */
export function isZero(a: AnyArrayLike): boolean {
  return dense.isZero(storedValues("isZero", a));
}

/** Whether a is square with only zeros above the diagonal. */
export function isLowerTriangular(a: AnyMatrixLike, { diagonal = "any" }: TriangularOptions = {}): boolean {
  a = toAnyMatrix("isLowerTriangular", a);
  if (!(a instanceof Sparse)) return dense.isLowerTriangular(a, { diagonal });
  if (!isSquare(a)) return false;
  requireChoice("the diagonal", diagonal, ["any", "unit", "zero"]);
  const entries = a.read();
  const above = entries.filter(
    (line: number, index: number, k: number): boolean =>
      (a.byRows ? index > line : line > index) && !isZeroAt(entries.planes, k),
  );
  if (above.count > 0) return false;
  if (diagonal === "any") return true;
  const values = valuesOf(a.diagonal().read());
  if (diagonal === "zero") return dense.isZero(values);
  return values.length === a.rows && dense.equal(values, dense.Vector.zeros(values.length).fill(1));
}

/** Whether a is square with only zeros below the diagonal. */
export function isUpperTriangular(a: AnyMatrixLike, options: TriangularOptions = {}): boolean {
  a = toAnyMatrix("isUpperTriangular", a);
  return isSquare(a) && isLowerTriangular(a.transpose(), options);
}

/** Whether a is square with only zeros off the diagonal. */
export function isDiagonal(a: AnyMatrixLike): boolean {
  a = toAnyMatrix("isDiagonal", a);
  return isLowerTriangular(a) && isUpperTriangular(a);
}

/** Whether a is an identity matrix. */
export function isIdentity(a: AnyMatrixLike): boolean {
  a = toAnyMatrix("isIdentity", a);
  return isLowerTriangular(a, { diagonal: "unit" }) && isUpperTriangular(a);
}

/** Whether an element or a part of one is NaN. Intervals never are: see `isEmpty`. */
export function hasNaN(a: AnyArrayLike): boolean {
  return dense.hasNaN(storedValues("hasNaN", a));
}

/** Whether an element is the empty set. */
export function isEmpty(a: AnyArrayLike): boolean {
  return dense.isEmpty(a instanceof Sparse ? valuesOf(a.read()) : a);
}

/** Whether no element is unbounded. */
export function isBounded(a: AnyArrayLike): boolean {
  return dense.isBounded(a instanceof Sparse ? valuesOf(a.read()) : a);
}

/** How many elements are not exactly zero. Unlike `storedCount`, it leaves out stored zeros. */
export function countNonZeros(a: AnyArrayLike): number {
  return dense.countNonZeros(storedValues("countNonZeros", a));
}

// Matrix products of any mix. The result is sparse if both factors are. An implicit zero times anything is zero,
// and `out` may overlap either factor.

import * as dense from "@tightbound/linalg-dense";
import {
  type Dense,
  type ElementKind,
  type Form,
  type Matrix,
  type Planes,
  type Scalar,
  ShapeError,
} from "@tightbound/linalg-dense";
import { commonKind, type FormOf } from "@tightbound/linalg-dense/internal";
import {
  type AnyMatrixLike,
  type AnyVectorLike,
  type AsVector,
  requireDenseOut,
  type SparseIfBoth,
  sparseResult,
  toAnyMatrix,
  toAnyVector,
} from "../arrays/results.ts";
import { type AnyArray, type AnyArrayLike, Sparse, toAnyArray } from "../arrays/sparse.ts";
import { denseZeros, widened } from "../storage/values.ts";
import { multiplyLines } from "./gustavson.ts";
import { multiplyInto } from "./sparse-by-dense.ts";

function sharesMemory(a: Planes, b: Planes): boolean {
  for (const x of a) for (const y of b) if (x.buffer === y.buffer) return true;
  return false;
}

function flip(a: Dense): Dense {
  return (a as Matrix<Scalar>).transpose();
}

function ofKind(a: Dense, kind: ElementKind): Dense {
  return a.kind === kind ? a : (a as Matrix<Scalar>).convert(kind);
}

function sparseProduct(operation: string, a: Sparse, b: Sparse, form: Form, out: unknown): Sparse {
  const kind = commonKind(a.kind, b.kind);
  // The matrix is read as it is stored. By columns, the lines of A·B are those of Bᵀ·Aᵀ by rows.
  const { byRows } = a.form === "matrix" ? a : b;
  const [x, y] = [widened(a.read(byRows), kind), widened(b.read(byRows), kind)];
  return sparseResult(operation, byRows ? multiplyLines(x, y) : multiplyLines(y, x), byRows, form, out);
}

function mixedProduct(operation: string, a: AnyArray, b: AnyArray, form: Form, out: unknown): Dense {
  const kind = commonKind(a.kind, b.kind);
  const shape = { rows: a.rows, columns: b.columns, form };
  requireDenseOut(operation, shape, kind, out);
  const isSparseFirst = a instanceof Sparse;
  const sparse = (isSparseFirst ? a : b) as Sparse;
  const other = ofKind((isSparseFirst ? b : a) as Dense, kind);
  const entries = widened(sparse.read(), kind);
  const isSafe =
    out !== undefined && !sharesMemory(out.planes, other.planes) && !sharesMemory(out.planes, entries.planes);
  const result = isSafe ? out : denseZeros(shape, kind, other.layout === "row-major");
  if (isSparseFirst) multiplyInto(entries, sparse.byRows, other, result);
  else multiplyInto(entries, !sparse.byRows, flip(other), flip(result));
  return out === undefined || isSafe ? result : out.assign(result);
}

/** At least one factor is sparse. */
function product(operation: string, a: AnyArray, b: AnyArray, form: Form, out: unknown): unknown {
  if (a instanceof Sparse && b instanceof Sparse) return sparseProduct(operation, a, b, form, out);
  return mixedProduct(operation, a, b, form, out);
}

function areDense(a: unknown, b: unknown): boolean {
  return !(a instanceof Sparse || b instanceof Sparse);
}

/** A·x, for a column vector x. */
export function matvec<A extends AnyMatrixLike, B extends AnyVectorLike<"column">>(
  a: A,
  x: B,
  out?: NoInfer<SparseIfBoth<A, AsVector<B>, "column">>,
): SparseIfBoth<A, AsVector<B>, "column"> {
  if (areDense(a, x)) return dense.matvec(a as never, x as never, out as never) as never;
  const [matrix, vector] = [toAnyMatrix("matvec", a), toAnyVector("matvec", x)];
  if (vector.form !== "column" || vector.length !== matrix.columns) {
    throw new ShapeError(
      "matvec",
      "expected a column vector with one element for each column of the matrix",
      matrix,
      vector,
    );
  }
  return product("matvec", matrix, vector, "column", out) as never;
}

/** x·A, for a row vector x. */
export function vecmat<A extends AnyVectorLike<"row">, B extends AnyMatrixLike>(
  x: A,
  a: B,
  out?: NoInfer<SparseIfBoth<AsVector<A>, B, "row">>,
): SparseIfBoth<AsVector<A>, B, "row"> {
  if (areDense(x, a)) return dense.vecmat(x as never, a as never, out as never) as never;
  const [vector, matrix] = [toAnyVector("vecmat", x, "row"), toAnyMatrix("vecmat", a)];
  if (vector.form !== "row" || vector.length !== matrix.rows) {
    throw new ShapeError(
      "vecmat",
      "expected a row vector with one element for each row of the matrix",
      vector,
      matrix,
    );
  }
  return product("vecmat", vector, matrix, "row", out) as never;
}

/** A·B, for a matrix or column B. A sparse product has A's layout, and keeps sums that cancel as stored zeros. */
export function matmul<A extends AnyMatrixLike, B extends AnyArrayLike<Scalar, "matrix" | "column">>(
  a: A,
  b: B,
  out?: NoInfer<SparseIfBoth<A, B, FormOf<B>>>,
): SparseIfBoth<A, B, FormOf<B>> {
  if (areDense(a, b)) return dense.matmul(a as never, b as never, out as never) as never;
  const [left, right] = [toAnyMatrix("matmul", a), toAnyArray("matmul", b)];
  if (right.form === "row" || left.columns !== right.rows) {
    throw new ShapeError(
      "matmul",
      "the right factor must be a matrix or a column with a row for each column of the left",
      left,
      right,
    );
  }
  return product("matmul", left, right, right.form, out) as never;
}

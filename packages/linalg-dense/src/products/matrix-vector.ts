import type { Dense } from "../arrays/dense.ts";
import {
  type ElementIn,
  type MatrixLike,
  type Promoted,
  toMatrix,
  toVector,
  type VectorLike,
} from "../arrays/input.ts";
import { resultFor } from "../arrays/results.ts";
import type { Vector } from "../arrays/vector.ts";
import { commonKind, type EntryLike, type Promote, type Scalar } from "../elements/kinds.ts";
import { writeElement } from "../elements/planes.ts";
import { ShapeError } from "../errors.ts";
import { detachedFrom, widened } from "../storage/copy.ts";
import type { Row } from "../storage/lists.ts";
import { type Run, runOf } from "../storage/runs.ts";
import { type Strided, transposed } from "../storage/strided.ts";
import { dotOfRuns } from "./dot-loops.ts";

// Both real loops add each row's products from left to right, so the result does not depend on the layout.

/** y = A·x four rows at a time, which loads each xⱼ once for four products. */
function realByRows(to: Run, matrix: Strided, from: Run): void {
  const { offset, rows, columns, rowStride, columnStride } = matrix;
  const a = matrix.planes[0];
  const x = from.planes[0];
  const y = to.planes[0];
  const dj = from.step;
  for (let row = 0; row < rows; row += 4) {
    // Past the last row, the spare lanes repeat it.
    const second = Math.min(1, rows - 1 - row);
    const third = Math.min(2, rows - 1 - row);
    const fourth = Math.min(3, rows - 1 - row);
    const d1 = second * rowStride;
    const d2 = third * rowStride;
    const d3 = fourth * rowStride;
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (
      let n = columns, i = offset + row * rowStride, j = from.start;
      n > 0;
      n--, i += columnStride, j += dj
    ) {
      const factor = x[j];
      s0 += a[i] * factor;
      s1 += a[i + d1] * factor;
      s2 += a[i + d2] * factor;
      s3 += a[i + d3] * factor;
    }
    const k = to.start + row * to.step;
    y[k] = s0;
    y[k + second * to.step] = s1;
    y[k + third * to.step] = s2;
    y[k + fourth * to.step] = s3;
  }
}

/** y = A·x four columns at a time, which loads and stores each yᵢ once for four products. */
function realByColumns(to: Run, matrix: Strided, from: Run): void {
  const { offset, rows, columns, rowStride: di, columnStride: next } = matrix;
  const a = matrix.planes[0];
  const x = from.planes[0];
  const y = to.planes[0];
  const dk = to.step;
  for (let n = rows, k = to.start; n > 0; n--, k += dk) y[k] = 0;
  let column = 0;
  for (; column + 4 <= columns; column += 4) {
    const j = from.start + column * from.step;
    const x0 = x[j];
    const x1 = x[j + from.step];
    const x2 = x[j + 2 * from.step];
    const x3 = x[j + 3 * from.step];
    for (let n = rows, i = offset + column * next, k = to.start; n > 0; n--, i += di, k += dk) {
      y[k] = y[k] + a[i] * x0 + a[i + next] * x1 + a[i + 2 * next] * x2 + a[i + 3 * next] * x3;
    }
  }
  for (; column < columns; column++) {
    const factor = x[from.start + column * from.step];
    for (let n = rows, i = offset + column * next, k = to.start; n > 0; n--, i += di, k += dk)
      y[k] += a[i] * factor;
  }
}

function multiplyInto(result: Dense, matrix: Strided, vector: Strided, out: Dense | undefined): void {
  const { kind } = result;
  const a = widened(detachedFrom(out, matrix), kind);
  const x = runOf(widened(detachedFrom(out, vector), kind));
  const y = runOf(result);
  if (kind === "real") {
    (a.rowStride < a.columnStride ? realByColumns : realByRows)(y, a, x);
    return;
  }
  for (let i = 0; i < a.rows; i++) {
    const row = { planes: a.planes, start: a.offset + i * a.rowStride, step: a.columnStride };
    writeElement(kind, y.planes, y.start + i * y.step, dotOfRuns(kind, a.columns, row, x));
  }
}

/** A·x, for a column vector x. `out` may overlap either operand. */
export function matvec<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  P extends Row = never,
  Q extends EntryLike = never,
>(
  a: MatrixLike<A, P>,
  x: VectorLike<B, "column", Q>,
  out?: NoInfer<Vector<Promote<ElementIn<P, A> | Promoted<Q, B>>>>,
): Vector<Promote<ElementIn<P, A> | Promoted<Q, B>>> {
  a = toMatrix("matvec", a);
  x = toVector("matvec", x);
  if (x.form !== "column" || x.length !== a.columns) {
    throw new ShapeError(
      "matvec",
      "expected a column vector with one element for each column of the matrix",
      a,
      x,
    );
  }
  const result = resultFor(
    "matvec",
    { rows: a.rows, columns: 1, form: "column" },
    commonKind(a.kind, x.kind),
    out,
  );
  multiplyInto(result, a, x, out);
  return result as never;
}

/** x·A, for a row vector x. `out` may overlap either operand. */
export function vecmat<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  P extends Row = never,
  Q extends EntryLike = never,
>(
  x: VectorLike<A, "row", Q>,
  a: MatrixLike<B, P>,
  out?: NoInfer<Vector<Promote<Promoted<Q, A> | ElementIn<P, B>>, "row">>,
): Vector<Promote<Promoted<Q, A> | ElementIn<P, B>>, "row"> {
  x = toVector("vecmat", x, "row");
  a = toMatrix("vecmat", a);
  if (x.form !== "row" || x.length !== a.rows) {
    throw new ShapeError("vecmat", "expected a row vector with one element for each row of the matrix", x, a);
  }
  const result = resultFor(
    "vecmat",
    { rows: 1, columns: a.columns, form: "row" },
    commonKind(a.kind, x.kind),
    out,
  );
  multiplyInto(result, transposed(a), x, out);
  return result as never;
}

import { refuse } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type FormIn, toDense, toMatrix } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import { resultFor, type Shaped } from "../arrays/results.ts";
import { isComplexKind, type Scalar } from "../elements/kinds.ts";
import { applyUnary } from "../elementwise/apply.ts";
import { ShapeError } from "../errors.ts";
import { copyDisjoint, copyOf, detachedFrom } from "../storage/copy.ts";
import { type Item, isPlain } from "../storage/lists.ts";
import { blockOf, type Strided, transposed } from "../storage/strided.ts";

type Transposed<F extends Form> = { matrix: "matrix"; row: "column"; column: "row" }[F];

const TRANSPOSED_FORM = { matrix: "matrix", row: "column", column: "row" } as const;

/** The side of the squares in which a matrix is transposed, so that each cache line is used up while it is held. */
const TILE = 64;

function copyByTiles(target: Strided, source: Strided): void {
  const tile = target.rows === 1 || target.columns === 1 ? Infinity : TILE;
  for (let i = 0; i < target.rows; i += tile) {
    for (let j = 0; j < target.columns; j += tile) {
      const rows = Math.min(tile, target.rows - i);
      const columns = Math.min(tile, target.columns - j);
      copyDisjoint(blockOf(target, i, j, rows, columns), blockOf(source, i, j, rows, columns));
    }
  }
}

function transposeInto(operation: string, a: DenseLike, out: Dense | undefined): Dense {
  a = toDense(operation, a);
  const shape = { rows: a.columns, columns: a.rows, form: TRANSPOSED_FORM[a.form], layout: a.layout };
  const result = resultFor(operation, shape, a.kind, out);
  copyByTiles(result, transposed(detachedFrom(out, a)));
  return result;
}

function conjugated<A extends Dense>(a: A): A {
  if (isComplexKind(a.kind)) applyUnary("conj", a, a);
  return a;
}

/** The transpose as a copy in a's layout. `a.transpose()` is a view that copies nothing. */
export function transpose<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Shaped<ElementIn<P, T>, Transposed<FormIn<P, F>>>>,
): Shaped<ElementIn<P, T>, Transposed<FormIn<P, F>>> {
  return transposeInto("transpose", a, out) as never;
}

/** The conjugate transpose, as a copy. */
export function conjugateTranspose<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Shaped<ElementIn<P, T>, Transposed<FormIn<P, F>>>>,
): Shaped<ElementIn<P, T>, Transposed<FormIn<P, F>>> {
  return conjugated(transposeInto("conjugateTranspose", a, out)) as never;
}

function swapAcrossDiagonal({ offset, rows, rowStride, columnStride }: Strided, plane: Float64Array): void {
  for (let first = 0; first < rows; first += TILE) {
    for (let i = first + 1; i < rows; i++) {
      for (let j = first, end = Math.min(i, first + TILE); j < end; j++) {
        const below = offset + i * rowStride + j * columnStride;
        const above = offset + j * rowStride + i * columnStride;
        const kept = plane[below];
        plane[below] = plane[above];
        plane[above] = kept;
      }
    }
  }
}

/** Replaces a by its transpose. A matrix that is not square moves to new storage, so it cannot be a view, and its views go stale. */
export function transposeInPlace<T extends Scalar>(a: Matrix<T>): Matrix<T> {
  if (isPlain(a)) refuse("transposeInPlace: the operand", "a Matrix, as a copy would not change it", a);
  a = toMatrix("transposeInPlace", a);
  if (a.rows === a.columns) {
    for (const plane of a.planes) swapAcrossDiagonal(a, plane);
  } else if (a.isView) {
    throw new ShapeError("transposeInPlace", "a view or a wrapped array must be square", a);
  } else {
    a.moveTo(copyOf(transposed(a), a.kind, a.layout), a.layout, a.columns, a.rows);
  }
  return a;
}

/** Replaces a by its conjugate transpose, under the rules of `transposeInPlace`. */
export function conjugateTransposeInPlace<T extends Scalar>(a: Matrix<T>): Matrix<T> {
  return conjugated(transposeInPlace(a));
}

// A permutation is a list `order` of the indices 0 … n − 1: place i of the result takes what was at `order[i]`.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import type { Dense, Orientation } from "../arrays/dense.ts";
import {
  type ElementIn,
  type MatrixLike,
  type Promoted,
  toMatrix,
  toVector,
  type VectorLike,
} from "../arrays/input.ts";
import { Matrix } from "../arrays/matrix.ts";
import { resultFor } from "../arrays/results.ts";
import { Vector } from "../arrays/vector.ts";
import {
  commonKind,
  type ElementKind,
  type EntryLike,
  type Promote,
  type Scalar,
} from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { copyDisjoint, detachedFrom } from "../storage/copy.ts";
import { listOf, type Plain, type Row } from "../storage/lists.ts";
import { type Strided, transposed } from "../storage/strided.ts";

/** The inverse, which exists exactly when `order` is a permutation. */
function checkedInverse(operation: string, order: ArrayLike<number>): Int32Array {
  const { length } = listOf(`${operation}: the order`, order);
  const inverse = new Int32Array(length).fill(-1);
  for (let i = 0; i < length; i++) {
    const index = order[i];
    const isInRange = Number.isInteger(index) && index >= 0 && index < length;
    if (!isInRange || inverse[index] >= 0) {
      const cause = isInRange ? "a second time" : `instead of an index from 0 to ${length - 1}`;
      throw new InvalidArgumentError(
        `${operation}: place ${i} of the order holds ${describeValue(index)} ${cause}`,
      );
    }
    inverse[index] = i;
  }
  return inverse;
}

/** The order that undoes `order`. */
export function invertPermutation(order: ArrayLike<number>): Int32Array {
  return checkedInverse("invertPermutation", order);
}

/** The matrix P for which P·A is `permuteRows(A, order)`. */
export function permutationMatrix(order: ArrayLike<number>): Matrix {
  const { length } = checkedInverse("permutationMatrix", order);
  const matrix = Matrix.zeros(length, length);
  for (let i = 0; i < length; i++) matrix.set(i, order[i], 1);
  return matrix;
}

function gatherRows(target: Strided, source: Strided, order: Int32Array): void {
  const { rows, columns, columnStride: dk } = target;
  const { columnStride: di } = source;
  for (const [p, z] of target.planes.entries()) {
    const x = source.planes[p];
    for (let row = 0; row < rows; row++) {
      let k = target.offset + row * target.rowStride;
      let i = source.offset + order[row] * source.rowStride;
      for (let n = columns; n > 0; n--, k += dk, i += di) z[k] = x[i];
    }
  }
}

function permuted(
  operation: string,
  a: Dense,
  order: ArrayLike<number>,
  byRows: boolean,
  out: Dense | undefined,
): Dense {
  const { length } = checkedInverse(operation, order);
  const wanted = byRows ? a.rows : a.columns;
  if (length !== wanted) throw new ShapeError(operation, `an order of length ${length} does not fit`, a);
  const result = resultFor(operation, a, a.kind, out);
  const source = detachedFrom(out, a);
  const indices = Int32Array.from(order);
  if (byRows) gatherRows(result, source, indices);
  else gatherRows(transposed(result), transposed(source), indices);
  return result;
}

/** The vector whose element i is element `order[i]` of x. `out` may be x. */
export function permute<
  T extends Scalar = Scalar,
  O extends Orientation = "column",
  P extends EntryLike = never,
>(
  x: VectorLike<T, O, P>,
  order: ArrayLike<number>,
  out?: NoInfer<Vector<Promoted<P, T>, O>>,
): Vector<Promoted<P, T>, O> {
  x = toVector("permute", x);
  return permuted("permute", x, order, x.form === "column", out) as never;
}

/** The matrix whose row i is row `order[i]` of a. `out` may be a. */
export function permuteRows<T extends Scalar = Scalar, P extends Row = never>(
  a: MatrixLike<T, P>,
  order: ArrayLike<number>,
  out?: NoInfer<Matrix<ElementIn<P, T>>>,
): Matrix<ElementIn<P, T>> {
  a = toMatrix("permuteRows", a);
  return permuted("permuteRows", a, order, true, out) as never;
}

/** The matrix whose column j is column `order[j]` of a. `out` may be a. */
export function permuteColumns<T extends Scalar = Scalar, P extends Row = never>(
  a: MatrixLike<T, P>,
  order: ArrayLike<number>,
  out?: NoInfer<Matrix<ElementIn<P, T>>>,
): Matrix<ElementIn<P, T>> {
  a = toMatrix("permuteColumns", a);
  return permuted("permuteColumns", a, order, false, out) as never;
}

type EntriesOf<V> = V extends Dense<infer T> ? T : V extends Plain<infer P> ? P : never;

/** Column vectors one below another. For boxes, this is their Cartesian product. */
export function concat<V extends readonly VectorLike<Scalar, "column">[]>(
  ...parts: V
): Vector<Promote<EntriesOf<V[number]>>> {
  const vectors = parts.map((part) => toVector("concat", part));
  let kind: ElementKind = "real";
  let length = 0;
  for (const vector of vectors) {
    if (vector.form !== "column") throw new ShapeError("concat", "expected column vectors", vector);
    kind = commonKind(kind, vector.kind);
    length += vector.length;
  }
  const result = Vector.zeros(length, { kind });
  let start = 0;
  for (const vector of vectors) {
    copyDisjoint(result.subvector(start, vector.length), vector);
    start += vector.length;
  }
  return result as never;
}

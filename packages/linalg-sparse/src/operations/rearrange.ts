// Transposes and permutations. As for dense arrays, place i of a permuted array takes what was at `order[i]`.

import { InvalidArgumentError } from "@tightbound/interval";
import { atPlace } from "@tightbound/interval/internal";
import * as dense from "@tightbound/linalg-dense";
import { invertPermutation, type Matrix, type Scalar, ShapeError, Vector } from "@tightbound/linalg-dense";
import {
  type FormOf,
  isNested,
  isPlain,
  type List,
  type Plain,
  type Row,
} from "@tightbound/linalg-dense/internal";
import { indexable, isArray } from "../arrays/input.ts";
import { SparseMatrix } from "../arrays/matrix.ts";
import {
  type AnyMatrixLike,
  type AnyVector,
  type AnyVectorLike,
  type AsVector,
  type Common,
  isReadByRows,
  type Like,
  sparseResult,
  toAnyMatrix,
  toAnyVector,
} from "../arrays/results.ts";
import { type AnyArray, type AnyArrayLike, entriesOf, Sparse, toAnyArray } from "../arrays/sparse.ts";
import { type Indices, isZeroAt } from "../storage/compressed.ts";
import { compress, coordinatesOf } from "../storage/coordinates.ts";
import { valuesOf } from "../storage/values.ts";
import { conj } from "./unary.ts";

/** The indices 0 … n − 1 in their new order, or the matrix P that `permutationMatrix` makes of them. */
export type Permutation = List<number> | AnyArray<number> | Plain<Row<number>>;

type Transposed<A> = Like<A, Common<A>, { matrix: "matrix"; row: "column"; column: "row" }[FormOf<A>]>;
type Same<A> = Like<A, Common<A>>;

/** The transpose as a copy in a's layout. `a.transpose()` is a view that copies nothing. */
export function transpose<A extends AnyArrayLike>(a: A, out?: NoInfer<Transposed<A>>): Transposed<A> {
  const array = toAnyArray("transpose", a);
  if (!(array instanceof Sparse)) return dense.transpose(array, out as never) as never;
  const form = ({ matrix: "matrix", row: "column", column: "row" } as const)[array.form];
  const byRows = form === "matrix" ? array.byRows : form === "row";
  return sparseResult("transpose", array.copy(!byRows), byRows, form, out) as Transposed<A>;
}

/** The conjugate transpose, as a copy. */
export function conjugateTranspose<A extends AnyArrayLike>(
  a: A,
  out?: NoInfer<Transposed<A>>,
): Transposed<A> {
  return transpose(conj(toAnyArray("conjugateTranspose", a)) as AnyArray, out as never) as Transposed<A>;
}

function orderOfMatrix(p: AnyArray): Indices {
  const entries = entriesOf(p, true);
  const ones = entries.filter(
    (_row: number, _column: number, k: number): boolean => !isZeroAt(entries.planes, k),
  );
  const { count, slots } = ones;
  if (
    p.rows !== p.columns ||
    count !== p.rows ||
    slots !== p.rows ||
    !dense.equal(valuesOf(ones), Vector.zeros(count).fill(1))
  ) {
    throw new InvalidArgumentError(
      "a permutation matrix must be square, with a single 1 in each row and zeros elsewhere",
    );
  }
  return ones.indices.subarray(0, count);
}

function orderOf(permutation: Permutation): ArrayLike<number> {
  if (isPlain(permutation) && isNested(permutation))
    return orderOfMatrix(dense.Matrix.from(permutation as Row[]));
  if (!isArray(permutation)) return indexable("the order", permutation as List<number>);
  return permutation.form === "matrix"
    ? orderOfMatrix(permutation)
    : (permutation as AnyVector<number>).toArray();
}

/** The order and its inverse. */
function checkedOrder(operation: string, permutation: Permutation): [ArrayLike<number>, Int32Array] {
  const order = atPlace(operation, (): ArrayLike<number> => orderOf(permutation));
  try {
    return [order, invertPermutation(order)];
  } catch (error) {
    if (error instanceof Error) error.message = error.message.replace("invertPermutation", operation);
    throw error;
  }
}

/** The sparse matrix P for which P·A is `permuteRows(A, order)`. */
export function permutationMatrix(order: Permutation): SparseMatrix {
  const [, rows] = checkedOrder("permutationMatrix", order);
  const columns = rows.map((_: number, j: number): number => j);
  return SparseMatrix.fromTriplets(rows.length, rows.length, {
    rows,
    columns,
    values: new Float64Array(rows.length).fill(1),
  });
}

function permuted(
  operation: string,
  a: AnyArray,
  permutation: Permutation,
  movesRows: boolean,
  out: unknown,
): AnyArray {
  const [order, inverse] = checkedOrder(operation, permutation);
  if (order.length !== (movesRows ? a.rows : a.columns)) {
    throw new ShapeError(operation, `an order of length ${order.length} does not fit`, a);
  }
  if (!(a instanceof Sparse)) {
    if (a instanceof Vector) return dense.permute(a, order, out as never);
    return (movesRows ? dense.permuteRows : dense.permuteColumns)(a as Matrix<Scalar>, order, out as never);
  }
  const byRows = isReadByRows(a);
  const entries = coordinatesOf(a.read(byRows));
  const side = movesRows === byRows ? "lines" : "indices";
  const moved = entries[side].map((index: number): number => inverse[index]);
  return sparseResult(operation, compress({ ...entries, [side]: moved }), byRows, a.form, out);
}

/** The vector whose element i is element `order[i]` of x. `out` may be x. */
export function permute<A extends AnyVectorLike>(
  x: A,
  order: Permutation,
  out?: NoInfer<Same<AsVector<A>>>,
): Same<AsVector<A>> {
  const vector = toAnyVector("permute", x);
  return permuted("permute", vector, order, vector.form === "column", out) as Same<AsVector<A>>;
}

/** The matrix whose row i is row `order[i]` of a. `out` may be a. */
export function permuteRows<A extends AnyMatrixLike>(
  a: A,
  order: Permutation,
  out?: NoInfer<Same<A>>,
): Same<A> {
  return permuted("permuteRows", toAnyMatrix("permuteRows", a), order, true, out) as Same<A>;
}

/** The matrix whose column j is column `order[j]` of a. `out` may be a. */
export function permuteColumns<A extends AnyMatrixLike>(
  a: A,
  order: Permutation,
  out?: NoInfer<Same<A>>,
): Same<A> {
  return permuted("permuteColumns", toAnyMatrix("permuteColumns", a), order, false, out) as Same<A>;
}

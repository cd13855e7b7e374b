// The types of results, and where they are written.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue, type Shape } from "@tightbound/interval/internal";
import {
  Dense,
  type ElementKind,
  type Entry,
  type EntryLike,
  type Form,
  type Matrix,
  type Orientation,
  type Promote,
  type Scalar,
  type Shaped,
  ShapeError,
  type Vector,
} from "@tightbound/linalg-dense";
import {
  type DenseElementOf,
  type FormOf,
  haveSameShape,
  type Item,
  type Plain,
  type Row,
  toMatrix,
  toVector,
} from "@tightbound/linalg-dense/internal";
import type { Compressed } from "../storage/compressed.ts";
import { flipped } from "../storage/coordinates.ts";
import { SparseMatrix } from "./matrix.ts";
import { type AnyArray, type AnyArrayLike, owning, Sparse } from "./sparse.ts";
import { SparseVector } from "./vector.ts";

/** A sparse or dense matrix. */
export type AnyMatrix<T extends Scalar = Scalar> = SparseMatrix<T> | Matrix<T>;

/** A sparse or dense vector. */
export type AnyVector<T extends Scalar = Scalar, O extends Orientation = Orientation> =
  SparseVector<T, O> | Vector<T, O>;

/** The sparse matrix or vector type with elements T and form F. */
export type SparseShaped<T extends Scalar, F extends Form> = F extends Orientation
  ? SparseVector<T, F>
  : SparseMatrix<T>;

/** A matrix, or a plain array of its rows. */
export type AnyMatrixLike<T extends Scalar = Scalar, P = Row> = AnyMatrix<T> | Plain<P>;

/** A vector, or a plain array of its entries. */
export type AnyVectorLike<O extends Orientation = Orientation> = AnyVector<Scalar, O> | Plain<EntryLike>;

/** The vector that A is read as, where only a vector can be meant. */
export type AsVector<A> = A extends Plain<infer P> ? Vector<Promote<P>> : A;

/** An array, or one entry that stands for itself at every place. */
export type Operand<F extends Form = Form> = AnyArray<Scalar, F> | Entry;

/** The same, or a plain array. */
export type OperandLike<F extends Form = Form> = Operand<F> | Plain<Item>;

/** The elements of an array, or an entry itself. */
export type ElementOf<A> = A extends Sparse<infer T, Form> ? T : DenseElementOf<A>;

/** The element type that holds the elements of every operand in the union A. */
export type Common<A> = Promote<ElementOf<A>>;

/** What may be combined with A element by element: an array of its form or an entry; with an entry, any array. */
export type Partner<A> = A extends AnyArray
  ? OperandLike<FormOf<A>>
  : A extends Plain<Item>
    ? OperandLike
    : AnyArrayLike;

/** An array with elements T and form F that is sparse if A is. */
export type Like<A, T extends Scalar, F extends Form = FormOf<A>> = A extends Sparse
  ? SparseShaped<T, F>
  : Shaped<T, F>;

/** A result that is sparse if both operands are. */
export type SparseIfBoth<
  A,
  B,
  F extends Form = FormOf<A | B>,
  T extends Scalar = Common<A | B>,
> = A extends Sparse ? Like<B, T, F> : Shaped<T, F>;

/** A result that is sparse if either operand is. */
export type SparseIfEither<
  A,
  B,
  F extends Form = FormOf<A | B>,
  T extends Scalar = Common<A | B>,
> = A extends Sparse ? SparseShaped<T, F> : Like<B, T, F>;

/** The operand as a vector. A plain one gets the orientation, and its items that are pairs are ranges. */
export function toAnyVector(operation: string, value: unknown, orientation?: Orientation): AnyVector {
  if (!(value instanceof Sparse)) return toVector(operation, value as Plain<EntryLike>, orientation);
  if (value.form === "matrix") throw new ShapeError(operation, "expected a vector", value);
  return value as AnyVector;
}

/** The operand as a matrix. */
export function toAnyMatrix(operation: string, value: unknown): AnyMatrix {
  if (!(value instanceof Sparse)) return toMatrix(operation, value as Plain<Row>);
  if (value.form !== "matrix") throw new ShapeError(operation, "expected a matrix", value);
  return value as AnyMatrix;
}

function requireFit(operation: string, shape: Shape, kind: ElementKind, out: AnyArray): void {
  if (!haveSameShape(shape, out)) {
    throw new ShapeError(operation, "the result and `out` must have the same shape", shape, out);
  }
  if (out.kind !== kind) {
    throw new InvalidArgumentError(
      `${operation}: the result has ${kind} elements, but \`out\` has ${out.kind} elements`,
    );
  }
}

function wrongStorage(operation: string, wanted: string, out: unknown): InvalidArgumentError {
  return new InvalidArgumentError(
    `${operation}: the result is ${wanted}, so \`out\` must be ${wanted} too, got ${describeValue(out)} that is not`,
  );
}

/** Refuses an `out` that cannot take a dense result. */
export function requireDenseOut(
  operation: string,
  shape: Shape,
  kind: ElementKind,
  out: unknown,
): asserts out is Dense | undefined {
  if (out === undefined) return;
  if (!(out instanceof Dense)) throw wrongStorage(operation, "dense", out);
  requireFit(operation, shape, kind, out);
}

/** The direction in which an array is best read: a vector as one line, a matrix as it is stored. */
export function isReadByRows(a: AnyArray): boolean {
  if (a.form !== "matrix") return a.form === "row";
  return a instanceof Sparse ? a.byRows : a.layout === "row-major";
}

/** New storage as a matrix or vector, or copied to `out`. The work is done by now, so `out` may overlap an operand. */
export function sparseResult(
  operation: string,
  entries: Compressed,
  byRows: boolean,
  form: Form,
  out?: unknown,
): Sparse {
  const asRow = form === "row";
  const result: Sparse =
    form === "matrix"
      ? new SparseMatrix<Scalar>(owning(entries, byRows), form)
      : new SparseVector<Scalar, Orientation>(
          owning(byRows === asRow ? entries : flipped(entries), asRow),
          form,
        );
  if (out === undefined) return result;
  if (!(out instanceof Sparse)) throw wrongStorage(operation, "sparse", out);
  requireFit(operation, result, result.kind, out);
  return out.assign(result);
}

/** A dense copy of a sparse array. Anything else is returned as it is. */
export function densified<A>(a: A): Exclude<A, Sparse> | Dense {
  return a instanceof Sparse ? a.toDense() : (a as Exclude<A, Sparse>);
}

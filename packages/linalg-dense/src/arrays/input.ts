// The one conversion of operands: every public function passes its vectors and matrices through here.
//
// In a signature, T and F are inferred from a vector or matrix, and P from the items of a plain array. P stays `never`
// unless the operand is plain, and the result then has T and F themselves. So a caller that is generic in T gets T
// back, and not a conditional type that the compiler cannot resolve.

import type { Interval } from "@tightbound/interval";
import { atPlace, type RangeLike, readRange } from "@tightbound/interval/internal";
import type { Entry, EntryLike, Pair, Promote, Scalar } from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { type Item, isNested, isPlain, type Plain, type Row } from "../storage/lists.ts";
import { type Dense, type Form, type Orientation, requireDense } from "./dense.ts";
import { Matrix } from "./matrix.ts";
import type { Shaped } from "./results.ts";
import { Vector } from "./vector.ts";

/** A vector or matrix, or a plain array of entries or of rows. */
export type DenseLike<T extends Scalar = Scalar, F extends Form = Form, P = Item> = Dense<T, F> | Plain<P>;

/** A matrix, or a plain array of its rows. */
export type MatrixLike<T extends Scalar = Scalar, P = Row> = Matrix<T> | Plain<P>;

/** A vector, or a plain array of its entries. */
export type VectorLike<T extends Scalar = Scalar, O extends Orientation = Orientation, P = EntryLike> =
  Vector<T, O> | Plain<P>;

type EntryOfRow<R> = R extends Row<infer E> ? E : never;

/** The element type of a plain vector with entries P, or T if there is no P. */
export type Promoted<P, T = never> = [P] extends [never] ? T : Promote<P>;

/** The element type of a plain vector or matrix with items P, or T if there is no P. */
export type ElementIn<P, T = never> = [P] extends [never]
  ? T
  : Promote<[P] extends [Row] ? EntryOfRow<P> : P>;

/** The form of a plain array with items P, or F if there is no P. */
export type FormIn<P, F = never> = [P] extends [never] ? F : [P] extends [Row] ? "matrix" : "column";

/** An array like the operand `DenseLike<T, F, P>`. */
export type Same<T extends Scalar, F extends Form, P> = Shaped<ElementIn<P, T>, FormIn<P, F>>;

/** A vector, a matrix, or one entry that stands for itself at every place. */
export type Operand<F extends Form = Form> = Dense<Scalar, F> | Entry;

/** The same, or a plain array. */
export type OperandLike<F extends Form = Form> = Operand<F> | Plain<Item>;

/** The elements of an array, or an entry itself. */
export type ElementOf<A> = A extends Dense<infer T, Form> ? T : A extends Plain<infer P> ? ElementIn<P> : A;

/** The form of the arrays among A. A plain vector lies as the others do. */
export type FormOf<A, All = A> = A extends { readonly form: infer F extends Form }
  ? F
  : A extends Plain<infer P>
    ? [FormIn<P>, Extract<All, { form: "row" }>] extends ["matrix", unknown] | [unknown, never]
      ? FormIn<P>
      : "row"
    : never;

/** What may be combined with A element by element: an array of its form or an entry; with an entry, any array. */
export type Partner<A> = A extends Dense
  ? OperandLike<FormOf<A>>
  : A extends Plain<Item>
    ? OperandLike
    : DenseLike;

/** The result of combining the operands in the union A element by element. */
export type Combined<A> = Shaped<Promote<ElementOf<A>>, FormOf<A>>;

/** The operand as a matrix. */
export function toMatrix<T extends Scalar>(operation: string, a: MatrixLike<T, unknown>): Matrix<T> {
  if (a instanceof Matrix) return a;
  if (isPlain(a)) return atPlace(operation, () => Matrix.from(a as Plain<Row>) as Matrix<T>);
  requireDense(operation, a);
  throw new ShapeError(operation, "expected a matrix", a);
}

/** The operand as a vector. A plain one gets the orientation, and its items that are pairs are ranges. */
export function toVector<T extends Scalar, O extends Orientation>(
  operation: string,
  x: VectorLike<T, O, unknown>,
  orientation?: Orientation,
): Vector<T, O> {
  if (x instanceof Vector) return x;
  if (isPlain(x))
    return atPlace(operation, () => Vector.from(x as Plain<EntryLike>, { orientation }) as Vector<T, O>);
  requireDense(operation, x);
  throw new ShapeError(operation, "expected a vector", x);
}

/** The operand as a matrix if it is a list of lists, and otherwise as a vector that lies as `partner` does. */
export function toDense<T extends Scalar, F extends Form>(
  operation: string,
  a: DenseLike<T, F, unknown>,
  partner?: unknown,
): Dense<T, F> {
  if (!isPlain(a)) {
    requireDense(operation, a);
    return a as Dense<T, F>;
  }
  const orientation = (partner as Partial<Dense> | undefined)?.form === "row" ? "row" : "column";
  return (isNested(a) ? toMatrix(operation, a) : toVector(operation, a, orientation)) as never;
}

/** `toDense` for an operand that may also be a single entry, or of a type that only the caller knows. */
export function toOperand<A>(operation: string, a: A, partner?: unknown): Exclude<A, Plain<unknown>> | Dense {
  return isPlain(a) ? toDense(operation, a, partner) : (a as Exclude<A, Plain<unknown>>);
}

/** The entry E, with an interval for `[lo, hi]`. */
export type EntryOf<E> = E extends Pair ? Interval : E;

/** An entry that cannot be taken for a vector. */
export function toEntry(entry: EntryLike): Entry {
  return Array.isArray(entry) ? readRange(entry as unknown as RangeLike) : (entry as Entry);
}

/** A view of a vector as a matrix with one column or one row. A matrix is returned as it is. */
export function asMatrix<T extends Scalar = Scalar, P extends Item = never>(
  a: DenseLike<T, Form, P>,
): Matrix<ElementIn<P, T>> {
  a = toDense("asMatrix", a);
  return a instanceof Matrix ? a : new Matrix(a, "matrix", a.memory);
}

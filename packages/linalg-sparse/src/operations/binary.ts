// Element-wise operations on two operands, each sparse, dense or a single entry. The entries are paired here and
// combined by the dense operation of the same name. `out` has the result's type and may overlap an operand.

import { LimitError } from "@tightbound/interval";
import { atPlace, describeValue } from "@tightbound/interval/internal";
import * as dense from "@tightbound/linalg-dense";
import { Dense, type Entry, type EntryLike, type Scalar, Vector } from "@tightbound/linalg-dense";
import {
  commonKind,
  type EntryOf,
  type FormOf,
  kindOfEntry,
  requireSameShape,
  toEntry,
  toOperand,
} from "@tightbound/linalg-dense/internal";
import { isArray } from "../arrays/input.ts";
import {
  type Common,
  densified,
  isReadByRows,
  type Like,
  type Operand,
  type OperandLike,
  type Partner,
  requireDenseOut,
  type SparseIfBoth,
  type SparseIfEither,
  sparseResult,
} from "../arrays/results.ts";
import { type AnyArray, type AnyArrayLike, Sparse, toAnyArray } from "../arrays/sparse.ts";
import { type Alignment, intersection, union } from "../storage/align.ts";
import type { Compressed } from "../storage/compressed.ts";
import { gather, nonZerosOf, positionsIn, scatter, valuesOf } from "../storage/values.ts";

type DenseOperation = (a: Dense | Entry, b: Dense | Entry, out?: Dense) => Dense;

/** A result with A's storage and the elements of both: a quotient is sparse if only the dividend is. */
type Quotient<A, B> = Like<B extends Sparse ? Dense : A, Common<A | B>, FormOf<A | B>>;

/** The most implicit zeros that division by one zero may turn into stored NaNs or empty sets. */
const MOST_FILLED = 0x1000000;

/** Both operands, with dense arrays for plain ones. */
function operands(name: string, a: OperandLike, b: OperandLike): [Operand, Operand] {
  return [toOperand(name, a, b), toOperand(name, b, a)];
}

/** The first array among the operands, once both are checked. */
function checkedShape(name: string, a: Operand, b: Operand): AnyArray {
  for (const operand of [a, b]) if (!isArray(operand)) atPlace(name, (): unknown => kindOfEntry(operand));
  const model = toAnyArray(name, isArray(a) ? a : b);
  if (isArray(b)) requireSameShape(name, model, b);
  return model;
}

function kindOf(operand: Operand): dense.ElementKind {
  return isArray(operand) ? operand.kind : kindOfEntry(operand);
}

function denseResult(name: string, operation: DenseOperation, a: Operand, b: Operand, out: unknown): Dense {
  requireDenseOut(name, checkedShape(name, a, b), commonKind(kindOf(a), kindOf(b)), out);
  return operation(densified(a), densified(b), out);
}

function onPlaces(
  name: string,
  operation: DenseOperation,
  align: (a: Compressed, b: Compressed) => Alignment,
  [a, b]: readonly Sparse[],
  out: unknown,
): Sparse {
  requireSameShape(name, a, b);
  const byRows = isReadByRows(a);
  const x = a.read(byRows);
  const y = b.read(byRows);
  const { places, first, second } = align(x, y);
  return sparseResult(
    name,
    places.withValues(operation(gather(x, first), gather(y, second))),
    byRows,
    a.form,
    out,
  );
}

/** Combines each entry of a with what the other operand has at its place. */
function onEntries(
  name: string,
  operation: DenseOperation,
  a: Sparse,
  other: Dense | Entry,
  out: unknown,
): Sparse {
  const byRows = isReadByRows(a);
  const x = a.read(byRows);
  const y = other instanceof Dense ? gather(other, positionsIn(other, x, byRows)) : other;
  return sparseResult(name, x.withValues(operation(valuesOf(x), y)), byRows, a.form, out);
}

/** For operations that take two zeros to zero. */
function onUnion(name: string, operation: DenseOperation, a: Operand, b: Operand, out: unknown): AnyArray {
  if (a instanceof Sparse && b instanceof Sparse) return onPlaces(name, operation, union, [a, b], out);
  return denseResult(name, operation, a, b, out);
}

/** a ± b. Updating a dense a in place touches only the places where b has entries. */
function summed(name: string, operation: DenseOperation, a: Operand, b: Operand, out: unknown): AnyArray {
  if (!(a === out && a instanceof Dense && b instanceof Sparse)) return onUnion(name, operation, a, b, out);
  requireDenseOut(name, checkedShape(name, a, b), commonKind(a.kind, b.kind), out);
  const entries = b.read();
  const positions = positionsIn(a, entries, b.byRows);
  scatter(a, positions, operation(gather(a, positions), valuesOf(entries)));
  return a;
}

function product(a: Operand, b: Operand, out: unknown): AnyArray {
  const operation = dense.mul as DenseOperation;
  checkedShape("mul", a, b);
  if (a instanceof Sparse) {
    return b instanceof Sparse
      ? onPlaces("mul", operation, intersection, [a, b], out)
      : onEntries("mul", operation, a, b, out);
  }
  return b instanceof Sparse
    ? onEntries("mul", operation, b, a, out)
    : denseResult("mul", operation, a, b, out);
}

function quotient(a: Operand, b: Operand, out: unknown): AnyArray {
  const operation = dense.div as DenseOperation;
  if (!(a instanceof Sparse) || b instanceof Sparse) return denseResult("div", operation, a, b, out);
  checkedShape("div", a, b);
  if (!(b instanceof Dense)) {
    const zero: Vector<Scalar> = Vector.zeros(1, { kind: a.kind });
    if (dense.isZero(operation(zero, b))) return onEntries("div", operation, a, b, out);
    if (a.rows * a.columns - a.storedCount > MOST_FILLED) {
      throw new LimitError(
        `div: zero over this divisor is not zero, and would fill all of ${describeValue(a)}`,
      );
    }
  }
  // Where the divisor is zero, an implicit zero gives NaN or the empty set, which has to be stored.
  const byRows = isReadByRows(a);
  return sparseResult("div", nonZerosOf(operation(a.toDense(), b), byRows), byRows, a.form, out);
}

/** a + b: sparse if both are. `add(y, x, y)` for a dense y costs only the entries of x. */
export function add<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<SparseIfBoth<A, B>>,
): SparseIfBoth<A, B> {
  const [x, y] = operands("add", a, b);
  const [first, second] = (out as unknown) === y ? [y, x] : [x, y];
  checkedShape("add", x, y);
  return summed("add", dense.add as DenseOperation, first, second, out) as SparseIfBoth<A, B>;
}

/** a − b: sparse if both are. `sub(y, x, y)` for a dense y costs only the entries of x. */
export function sub<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<SparseIfBoth<A, B>>,
): SparseIfBoth<A, B> {
  return summed("sub", dense.sub as DenseOperation, ...operands("sub", a, b), out) as SparseIfBoth<A, B>;
}

/** The lesser of a and b at each place: sparse if both are. Complex elements are refused. */
export function minimum<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<SparseIfBoth<A, B>>,
): SparseIfBoth<A, B> {
  return onUnion(
    "minimum",
    dense.minimum as DenseOperation,
    ...operands("minimum", a, b),
    out,
  ) as SparseIfBoth<A, B>;
}

/** The greater of a and b at each place: sparse if both are. Complex elements are refused. */
export function maximum<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<SparseIfBoth<A, B>>,
): SparseIfBoth<A, B> {
  return onUnion(
    "maximum",
    dense.maximum as DenseOperation,
    ...operands("maximum", a, b),
    out,
  ) as SparseIfBoth<A, B>;
}

/** The element-wise product: sparse if either is. An implicit zero times anything, even NaN, is zero. */
export function mul<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<SparseIfEither<A, B>>,
): SparseIfEither<A, B> {
  return product(...operands("mul", a, b), out) as SparseIfEither<A, B>;
}

/** a times one number, interval, range `[lo, hi]` or complex value. */
export function scale<A extends AnyArrayLike, B extends EntryLike>(
  a: A,
  factor: B,
  out?: NoInfer<Like<A, Common<A | EntryOf<B>>>>,
): Like<A, Common<A | EntryOf<B>>> {
  return product(...operands("scale", a, toEntry(factor)), out) as Like<A, Common<A | EntryOf<B>>>;
}

/** The element-wise quotient: sparse if a is and b is not. Zero over zero is NaN or empty, stored or not. */
export function div<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Quotient<A, B>>,
): Quotient<A, B> {
  return quotient(...operands("div", a, b), out) as Quotient<A, B>;
}

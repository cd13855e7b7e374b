import { addDown, addUp, type Interval, numsToInterval } from "@tightbound/interval";
import * as dense from "@tightbound/linalg-dense";
import {
  asMatrix,
  type Dense,
  type Form,
  type NormKind,
  type RealOf,
  type Scalar,
  ShapeError,
} from "@tightbound/linalg-dense";
import {
  type ElementIn,
  type Item,
  isIntervalKind,
  type RealEntryLike,
  type Row,
} from "@tightbound/linalg-dense/internal";
import { type AnyMatrixLike, toAnyMatrix } from "../arrays/results.ts";
import { type AnyArrayLike, Sparse, toAnyArray } from "../arrays/sparse.ts";
import type { Compressed } from "../storage/compressed.ts";
import { valuesOf } from "../storage/values.ts";

/** A dense array with the values that occur among the entries of a; implicit zeros are left out. */
export function storedValues(operation: string, a: AnyArrayLike): Dense {
  a = toAnyArray(operation, a);
  return a instanceof Sparse ? valuesOf(a.read()) : a;
}

/** A dense array with the values that occur among the elements of a: one zero stands for all the implicit ones. */
export function occurringValues(operation: string, a: AnyArrayLike): Dense {
  a = toAnyArray(operation, a);
  if (!(a instanceof Sparse)) return a;
  const values = valuesOf(a.read());
  return values.length < a.rows * a.columns ? dense.concat(values, dense.Vector.zeros(1)) : values;
}

/** The sum of all elements. */
export function sum<T extends Scalar = Scalar, P extends Item = never>(
  a: AnyArrayLike<T, Form, P>,
): ElementIn<P, T> {
  return dense.sum(storedValues("sum", a)) as never;
}

/** The sum of the diagonal of a square matrix. */
export function trace<T extends Scalar = Scalar, P extends Row = never>(
  a: AnyMatrixLike<T, P>,
): ElementIn<P, T> {
  const array = toAnyMatrix("trace", a);
  if (array.rows !== array.columns) throw new ShapeError("trace", "the matrix must be square", array);
  return sum(array.diagonal()) as never;
}

function candidates(operation: string, a: AnyArrayLike): Dense {
  a = toAnyArray(operation, a);
  const values = occurringValues(operation, a);
  // Complex elements are refused first, by the dense function.
  const isOrdered = a.kind === "real" || a.kind === "interval";
  if (isOrdered && a.rows * a.columns === 0)
    throw new ShapeError(operation, "there must be at least one element", a);
  return values;
}

/** The least element, implicit zeros included, or for intervals the range of the least. */
export function min<T extends number | Interval = number | Interval, P extends Item<RealEntryLike> = never>(
  a: AnyArrayLike<T, Form, P>,
): ElementIn<P, T> {
  return dense.min(candidates("min", a) as Dense<T>);
}

/** The greatest element, implicit zeros included, or for intervals the range of the greatest. */
export function max<T extends number | Interval = number | Interval, P extends Item<RealEntryLike> = never>(
  a: AnyArrayLike<T, Form, P>,
): ElementIn<P, T> {
  return dense.max(candidates("max", a) as Dense<T>);
}

function greatestLineSum(
  { slots, starts }: Compressed,
  sizes: Float64Array,
  plus: (x: number, y: number) => number,
): number {
  let greatest = 0;
  for (let slot = 0; slot < slots; slot++) {
    let total = 0;
    for (let k = starts[slot]; k < starts[slot + 1]; k++) total = plus(total, sizes[k]);
    greatest = Math.max(greatest, total);
  }
  return greatest;
}

/** The norm rises with each absolute value, so its two bounds are found separately. An empty element makes both NaN. */
function lineSumNorm(entries: Compressed): number | Interval {
  const { planes } = dense.abs(valuesOf(entries));
  if (!isIntervalKind(entries.kind))
    return greatestLineSum(entries, planes[0], (x: number, y: number): number => x + y);
  return numsToInterval(
    greatestLineSum(entries, planes[0], addDown),
    greatestLineSum(entries, planes[1], addUp),
  );
}

/** A norm, by default the Euclidean one of all elements. For intervals, the result contains the norm of every member. */
export function norm<T extends Scalar = Scalar, P extends Item = never>(
  a: AnyArrayLike<T, Form, P>,
  kind: NormKind = "frobenius",
): RealOf<ElementIn<P, T>> {
  const array = toAnyArray("norm", a);
  if (array instanceof Sparse && array.form === "matrix" && (kind === 1 || kind === Infinity)) {
    return lineSumNorm(array.read(kind === Infinity)) as never;
  }
  const values = storedValues("norm", array);
  return dense.norm(array.form === "matrix" ? asMatrix(values) : values, kind) as never;
}

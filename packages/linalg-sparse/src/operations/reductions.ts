import { addDown, addUp, type Interval, numsToInterval } from "@tightbound/interval";
import * as dense from "@tightbound/linalg-dense";
import {
  asMatrix,
  type Dense,
  type NormKind,
  type RealOf,
  type Scalar,
  ShapeError,
} from "@tightbound/linalg-dense";
import { isIntervalKind } from "@tightbound/linalg-dense/internal";
import { type AnyMatrix, requireMatrix } from "../arrays/results.ts";
import { type AnyArray, requireArray, Sparse } from "../arrays/sparse.ts";
import type { Compressed } from "../storage/compressed.ts";
import { valuesOf } from "../storage/values.ts";

/** A dense array with the values that occur among the entries of a; implicit zeros are left out. */
export function storedValues<T extends Scalar>(operation: string, a: AnyArray<T>): Dense<T> {
  requireArray(operation, a);
  return a instanceof Sparse ? (valuesOf(a.read()) as Dense<T>) : a;
}

/** A dense array with the values that occur among the elements of a: one zero stands for all the implicit ones. */
export function occurringValues<T extends Scalar>(operation: string, a: AnyArray<T>): Dense<T> {
  requireArray(operation, a);
  if (!(a instanceof Sparse)) return a;
  const values = valuesOf(a.read());
  return (
    values.length < a.rows * a.columns ? dense.concat(values, dense.Vector.zeros(1)) : values
  ) as Dense<T>;
}

/** The sum of all elements. */
export function sum<T extends Scalar>(a: AnyArray<T>): T {
  return dense.sum(storedValues("sum", a));
}

/** The sum of the diagonal of a square matrix. */
export function trace<T extends Scalar>(a: AnyMatrix<T>): T {
  requireMatrix("trace", a);
  if (a.rows !== a.columns) throw new ShapeError("trace", "the matrix must be square", a);
  return sum<T>(a.diagonal());
}

function candidates<T extends Scalar>(operation: string, a: AnyArray<T>): Dense<T> {
  const values = occurringValues(operation, a);
  // Complex elements are refused first, by the dense function.
  const isOrdered = a.kind === "real" || a.kind === "interval";
  if (isOrdered && a.rows * a.columns === 0)
    throw new ShapeError(operation, "there must be at least one element", a);
  return values;
}

/** The least element, implicit zeros included, or for intervals the range of the least. */
export function min<T extends number | Interval>(a: AnyArray<T>): T {
  return dense.min(candidates("min", a));
}

/** The greatest element, implicit zeros included, or for intervals the range of the greatest. */
export function max<T extends number | Interval>(a: AnyArray<T>): T {
  return dense.max(candidates("max", a));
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
export function norm<T extends Scalar>(a: AnyArray<T>, kind: NormKind = "frobenius"): RealOf<T> {
  requireArray("norm", a);
  if (a instanceof Sparse && a.form === "matrix" && (kind === 1 || kind === Infinity)) {
    return lineSumNorm(a.read(kind === Infinity)) as RealOf<T>;
  }
  const values = storedValues<T>("norm", a);
  return dense.norm(a.form === "matrix" ? asMatrix(values) : values, kind);
}

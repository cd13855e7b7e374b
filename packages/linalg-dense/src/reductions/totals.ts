import type { Interval } from "@tightbound/interval";
import type { Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type MatrixLike, toDense, toMatrix } from "../arrays/input.ts";
import { isIntervalKind, type RealEntryLike, type Scalar } from "../elements/kinds.ts";
import { readElement } from "../elements/planes.ts";
import { requireOrdered } from "../elementwise/kernels.ts";
import { ShapeError } from "../errors.ts";
import type { Item, Row } from "../storage/lists.ts";
import { diagonalOf, type Strided } from "../storage/strided.ts";
import { type Fold, foldPlane } from "./folds.ts";

/** The element made by folding each plane: the even ones, which hold lower bounds, in one way and the odd ones in another. */
function foldPlanes(a: Strided, even: Fold, odd: Fold): Scalar {
  const planes = a.planes.map(
    (_: unknown, p: number): Float64Array => Float64Array.of(foldPlane(p % 2 === 0 ? even : odd, a, p)),
  );
  return readElement(a.kind, planes, 0);
}

function sumOf(a: Strided): Scalar {
  return isIntervalKind(a.kind) ? foldPlanes(a, "sumDown", "sumUp") : foldPlanes(a, "sum", "sum");
}

/** The sum of all elements. */
export function sum<T extends Scalar = Scalar, P extends Item = never>(
  a: DenseLike<T, Form, P>,
): ElementIn<P, T> {
  a = toDense("sum", a);
  return sumOf(a) as never;
}

/** The sum of the diagonal of a square matrix. */
export function trace<T extends Scalar = Scalar, P extends Row = never>(
  a: MatrixLike<T, P>,
): ElementIn<P, T> {
  a = toMatrix("trace", a);
  if (a.rows !== a.columns) throw new ShapeError("trace", "the matrix must be square", a);
  return sumOf(diagonalOf(a)) as never;
}

function extreme(name: "min" | "max", a: DenseLike): Scalar {
  a = toDense(name, a);
  requireOrdered(name, a.kind);
  if (a.rows * a.columns === 0) throw new ShapeError(name, "there must be at least one element", a);
  return foldPlanes(a, name, name);
}

/** The least element, or for intervals the range of the least. It is NaN or empty if an element is. */
export function min<T extends number | Interval = number | Interval, P extends Item<RealEntryLike> = never>(
  a: DenseLike<T, Form, P>,
): ElementIn<P, T> {
  return extreme("min", a) as never;
}

/** The greatest element, or for intervals the range of the greatest. It is NaN or empty if an element is. */
export function max<T extends number | Interval = number | Interval, P extends Item<RealEntryLike> = never>(
  a: DenseLike<T, Form, P>,
): ElementIn<P, T> {
  return extreme("max", a) as never;
}

// Products of two vectors, each sparse or dense and lying either way. Neither is conjugated.

import type { Rounding } from "@tightbound/interval";
import * as dense from "@tightbound/linalg-dense";
import { Dense, type Orientation, type Scalar, ShapeError, type Vector } from "@tightbound/linalg-dense";
import { commonKind, type FormOf } from "@tightbound/linalg-dense/internal";
import {
  type AnyVector,
  type AnyVectorLike,
  type AsVector,
  type Common,
  densified,
  requireDenseOut,
  type SparseIfEither,
  sparseResult,
  toAnyVector,
} from "../arrays/results.ts";
import { Sparse } from "../arrays/sparse.ts";
import { intersection } from "../storage/align.ts";
import { Compressed } from "../storage/compressed.ts";
import { gather, positionsIn, valuesOf } from "../storage/values.ts";

type DenseVector = Vector<Scalar, Orientation>;

/** Two vectors of one length. */
function toPair(operation: string, first: AnyVectorLike, second: AnyVectorLike): [AnyVector, AnyVector] {
  const [x, y] = [toAnyVector(operation, first), toAnyVector(operation, second)];
  if (x.length !== y.length) throw new ShapeError(operation, "the lengths must be the same", x, y);
  return [x, y];
}

function lineOf(x: Sparse): Compressed {
  return x.read(x.form === "row");
}

/** The elements of x and of y at the indices where neither has an implicit zero. */
function factors(x: AnyVector, y: AnyVector): DenseVector[] {
  if (x instanceof Dense) return y instanceof Dense ? [x, y] : factors(y, x).reverse();
  const a = lineOf(x);
  if (y instanceof Dense) return [valuesOf(a), gather(y, positionsIn(y, a, y.form === "row"))];
  const b = lineOf(y);
  const { first, second } = intersection(a, b);
  return [gather(a, first), gather(b, second)];
}

/** Σ xᵢ·yᵢ. The Hermitian product is `dot(conj(x), y)`. */
export function dot<A extends AnyVectorLike, B extends AnyVectorLike>(x: A, y: B): Common<AsVector<A | B>> {
  const [a, b] = factors(...toPair("dot", x, y));
  return dense.dot(a, b) as never;
}

/** `dot` with one rounding, at the end: the correctly rounded sum of points, or the tightest enclosure. */
export function exactDot<A extends AnyVectorLike, B extends AnyVectorLike>(
  x: A,
  y: B,
  options: { rounding?: Rounding } = {},
): Common<AsVector<A | B>> {
  const [a, b] = factors(...toPair("exactDot", x, y));
  return dense.exactDot(a, b, options) as never;
}

/** The stored elements and their indices. Every element of a dense vector is stored. */
function storedOf(x: AnyVector): { values: DenseVector; indexAt: (k: number) => number } {
  if (x instanceof Dense) return { values: x, indexAt: (k: number): number => k };
  const line = lineOf(x);
  return { values: valuesOf(line), indexAt: (k: number): number => line.indices[k] };
}

/** The matrix of all xᵢ·yⱼ: sparse if either vector is. */
export function outer<A extends AnyVectorLike, B extends AnyVectorLike>(
  x: A,
  y: B,
  out?: NoInfer<SparseIfEither<AsVector<A>, AsVector<B>, "matrix">>,
): SparseIfEither<AsVector<A>, AsVector<B>, "matrix"> {
  if (!(x instanceof Sparse || y instanceof Sparse))
    return dense.outer(x as never, y as never, out as never) as never;
  const [first, second] = [toAnyVector("outer", x), toAnyVector("outer", y)];
  const [down, across] = [storedOf(first), storedOf(second)];
  const places = Compressed.pattern(first.length, second.length, down.values.length * across.values.length);
  const values = dense.outer(down.values, across.values);
  for (let i = 0; i < values.rows; i++) {
    for (let j = 0; j < values.columns; j++) places.push(down.indexAt(i), across.indexAt(j));
  }
  return sparseResult("outer", places.withValues(values), true, "matrix", out) as never;
}

/** The cross product of two vectors of length 3. It is dense, and lies as x does. */
export function cross<A extends AnyVectorLike, B extends AnyVectorLike>(
  x: A,
  y: B,
  out?: NoInfer<dense.Shaped<Common<AsVector<A | B>>, FormOf<AsVector<A>>>>,
): dense.Shaped<Common<AsVector<A | B>>, FormOf<AsVector<A>>> {
  const [a, b] = toPair("cross", x, y);
  if (a.length !== 3) throw new ShapeError("cross", "both vectors must have length 3", a, b);
  requireDenseOut("cross", a, commonKind(a.kind, b.kind), out);
  return dense.cross(densified(a) as DenseVector, densified(b) as DenseVector, out as never) as never;
}

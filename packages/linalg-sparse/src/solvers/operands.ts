// From the public arrays to the solvers' own and back, with the checks on the way.

import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import type { Complex } from "@tightbound/interval/complex";
import type { Shape } from "@tightbound/interval/internal";
import {
  type Dense,
  type ElementKind,
  type Form,
  Matrix,
  type Scalar,
  ShapeError,
  Vector,
} from "@tightbound/linalg-dense";
import { isIntervalKind } from "@tightbound/linalg-dense/internal";
import { matrixOn, SparseMatrix } from "../arrays/matrix.ts";
import { type AnyMatrixLike, toAnyMatrix } from "../arrays/results.ts";
import { type AnyArray, type AnyArrayLike, Sparse, toAnyArray } from "../arrays/sparse.ts";
import { Compressed } from "../storage/compressed.ts";
import { type Columns, type Parts, type Pattern, sizeAt } from "./columns.ts";
import { MAX_FACTOR_ENTRIES } from "./growing-columns.ts";
import { asymmetricPlace, filtered, gathered, transposedPattern } from "./structure.ts";

/** A real or complex element. */
export type Point = number | Complex;

/** One right-hand side, or one in each column. */
export type RightForm = "column" | "matrix";

const MAX_UNKNOWNS = 0x4000000;

/** A computed product such as B·D·Bᵀ is symmetric only up to rounding, so that much is let through. */
export const ROUNDING_ASYMMETRY = 1e-12;

/** The operand as a square sparse matrix. */
export function toSquare(operation: string, given: AnyMatrixLike<Scalar, unknown>): SparseMatrix<Scalar> {
  const a = toAnyMatrix(operation, given);
  if (a.rows !== a.columns) throw new ShapeError(operation, "the matrix must be square", a);
  if (a.rows > MAX_UNKNOWNS) {
    throw new LimitError(`${operation}: a system may have ${MAX_UNKNOWNS} unknowns, got ${a.rows}`);
  }
  return a instanceof SparseMatrix ? a : SparseMatrix.from(a);
}

/** The operand as the right-hand side of a system of this size. */
export function toRightSide(
  operation: string,
  size: number,
  given: AnyArrayLike<Scalar, Form, unknown>,
): AnyArray {
  const b = toAnyArray(operation, given);
  if (b.form === "row" || b.rows !== size) {
    const requirement = "the right-hand side must be a column or a matrix with as many rows as the matrix";
    throw new ShapeError(operation, requirement, { rows: size, columns: size }, b);
  }
  if (b.rows * b.columns > MAX_FACTOR_ENTRIES) {
    throw new LimitError(
      `${operation}: a solution may have ${MAX_FACTOR_ENTRIES} elements, got ${b.rows}×${b.columns}`,
    );
  }
  return b;
}

function requirePoints(operation: string, { kind }: AnyArray): void {
  if (isIntervalKind(kind)) {
    throw new InvalidArgumentError(
      `${operation}: expected real or complex elements, got ${kind} ones; use verifiedSolve, or take midpoints with mid`,
    );
  }
}

/** A copy of a matrix by columns. Factors outlive edits of the matrix, and a callback may edit it during a proof. */
export function planesOf(a: SparseMatrix<Scalar>): { pattern: Pattern; planes: readonly Float64Array[] } {
  const { layout, starts, indices, planes } = a.compressed();
  const pattern = { size: a.rows, starts, indices };
  if (layout === "column-major") {
    return {
      pattern: { size: a.rows, starts: starts.slice(), indices: indices.slice() },
      planes: planes.map((plane: Float64Array): Float64Array => plane.slice()),
    };
  }
  const { sources, ...byColumns } = transposedPattern(pattern);
  return {
    pattern: byColumns,
    planes: planes.map((plane: Float64Array): Float64Array => gathered(plane, sources)),
  };
}

/** A copy of the planes of each column. */
export function columnPlanesOf(b: AnyArray): Float64Array[][] {
  const { rows, columns, planes, offset, rowStride, columnStride } = b instanceof Sparse ? b.toDense() : b;
  return Array.from({ length: columns }, (_: unknown, j: number): Float64Array[] =>
    planes.map((plane: Float64Array): Float64Array => {
      const column = new Float64Array(rows);
      for (let i = 0; i < rows; i++) column[i] = plane[offset + i * rowStride + j * columnStride];
      return column;
    }),
  );
}

/** The first position at which some plane is infinite or NaN, or −1. */
function firstNonFinite(planes: readonly Float64Array[]): number {
  for (const plane of planes) {
    for (let k = 0; k < plane.length; k++) if (!Number.isFinite(plane[k])) return k;
  }
  return -1;
}

/** Names an entry that is infinite, NaN or empty, if there is one. */
export function nonFiniteEntry(
  { starts, indices }: Pattern,
  planes: readonly Float64Array[],
): string | undefined {
  const k = firstNonFinite(planes);
  if (k < 0) return undefined;
  return `element (${indices[k]}, ${starts.findIndex((start: number): boolean => start > k) - 1}) of the matrix`;
}

/** The same for the result of `columnPlanesOf`. */
export function nonFiniteElement(
  columns: Float64Array[][],
  name = "the right-hand side",
): string | undefined {
  for (const [j, planes] of columns.entries()) {
    const i = firstNonFinite(planes);
    if (i >= 0) return `element (${i}, ${j}) of ${name}`;
  }
  return undefined;
}

/** A checked copy of a square matrix of points, without its stored zeros. */
export function pointColumns(operation: string, a: SparseMatrix<Scalar>): Columns {
  requirePoints(operation, a);
  const { pattern, planes } = planesOf(a);
  const place = nonFiniteEntry(pattern, planes);
  if (place) throw new InvalidArgumentError(`${operation}: ${place} is infinite or NaN`);
  // Not a spread: the solvers' loops are fast only if all their matrices have one hidden class.
  const stored = {
    size: a.rows,
    starts: pattern.starts,
    indices: pattern.indices,
    re: planes[0],
    im: planes[1],
  };
  if (!planes[0].includes(0)) return stored;
  return filtered(stored, (_i: number, _j: number, k: number): boolean => sizeAt(stored, k) !== 0);
}

export function requireHermitian(operation: string, a: Columns): void {
  const place = asymmetricPlace(a, ROUNDING_ASYMMETRY);
  if (!place) return;
  const [i, j] = place;
  const [property, mirror] = a.im ? ["Hermitian", "the conjugate of"] : ["symmetric", "equal to"];
  throw new InvalidArgumentError(
    `${operation}: the matrix must be ${property}, but element (${i}, ${j}) is not ${mirror} element (${j}, ${i})`,
  );
}

/** A checked copy of each column. */
export function pointSides(operation: string, b: AnyArray, name?: string): Parts[] {
  requirePoints(operation, b);
  const columns = columnPlanesOf(b);
  const place = nonFiniteElement(columns, name);
  if (place) throw new InvalidArgumentError(`${operation}: ${place} is infinite or NaN`);
  return columns.map(([re, im]: Float64Array[]): Parts => ({ re, im }));
}

export function asComplex({ re, im }: Parts): Parts {
  return { re, im: im ?? new Float64Array(re.length) };
}

export function planeList({ re, im }: Parts): Float64Array[] {
  return im ? [re, im] : [re];
}

/** A dense array of this shape, from the planes of each column. */
export function denseResult({ form, rows }: Shape, kind: ElementKind, columns: Float64Array[][]): Dense {
  if (form === "column") return Vector.wrap({ kind, planes: columns[0] }).clone();
  const result = Matrix.zeros(rows, columns.length, { kind, layout: "column-major" });
  for (const [j, planes] of columns.entries()) result.column(j).assign(Vector.wrap({ kind, planes }));
  return result;
}

/** The public form of columns whose indices rise. */
export function sparseResult<T extends Point>(a: Columns): SparseMatrix<T> {
  const entries = new Compressed(a.im ? "complex" : "real", a.size, a.size, a.starts[a.size]);
  const planes = planeList(a);
  for (let j = 0; j < a.size; j++) {
    for (let k = a.starts[j]; k < a.starts[j + 1]; k++) entries.pushCopy(j, a.indices[k], planes, k);
  }
  return matrixOn(entries, false);
}

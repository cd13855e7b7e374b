// The public floating-point factorisations and `solve`. Their counterpart with a proof is in `/verified`.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import type { Promote, Scalar, Shaped, UnlessSingular } from "@tightbound/linalg-dense";
import type { SparseMatrix } from "../arrays/matrix.ts";
import type { AnyArray } from "../arrays/sparse.ts";
import type { Columns, Parts } from "./columns.ts";
import { estimateCondition } from "./condition.ts";
import {
  type Factored,
  factorGeneral,
  factorHermitian,
  SINGULAR_CONDITION,
  solveFactored,
} from "./factored.ts";
import { GrowingColumns } from "./growing-columns.ts";
import {
  denseResult,
  type Point,
  planeList,
  pointColumns,
  pointSides,
  type RightForm,
  requireHermitian,
  requireRightSide,
  requireSquare,
  sparseResult,
} from "./operands.ts";
import { scaledColumns } from "./scaling.ts";
import { asymmetricPlace, diagonalOf, identityOrder, transposed } from "./structure.ts";

/** Factors that solve any number of systems. Later changes to the matrix do not affect them. */
export interface Factors<T extends Point> {
  /** The number of entries in the factors. */
  readonly storedCount: number;
  /** The solution for a column, or for each column of a matrix. */
  solve<B extends Point, F extends RightForm>(b: AnyArray<B, F>): Shaped<Promote<T | B>, F>;
}

/**
 * Element (i, j) of `lower`·`lower`ᴴ is element (`permutation[i]`, `permutation[j]`) of the matrix, or the
 * factorisation broke down at the diagonal element `index`. `lower` is built when it is first read.
 */
export type Cholesky<T extends Point> =
  | ({
      readonly positiveDefinite: true;
      readonly lower: SparseMatrix<T>;
      readonly permutation: number[];
    } & Factors<T>)
  | { readonly positiveDefinite: false; readonly index: number };

/**
 * Element (i, j) of `lower`·`upper` is element (`permutation[i]`, `columnPermutation[j]`) of the matrix.
 * `lower` has ones on its diagonal. Both are built when they are first read.
 */
export type LU<T extends Point> = UnlessSingular<
  {
    readonly lower: SparseMatrix<T>;
    readonly upper: SparseMatrix<T>;
    readonly permutation: number[];
    readonly columnPermutation: number[];
  } & Factors<T>
>;

/** The order of elimination. */
export interface CholeskyOptions {
  /** "natural" keeps the matrix's order, and a list is used as the permutation. Default: "minimum-degree". */
  ordering?: "minimum-degree" | "natural" | ArrayLike<number>;
}

function givenOrder(size: number, { ordering = "minimum-degree" }: CholeskyOptions): Int32Array | undefined {
  if (ordering === "minimum-degree") return undefined;
  if (ordering === "natural") return identityOrder(size);
  if (typeof ordering === "object" && ordering?.length === size) {
    const order = Int32Array.from(ordering);
    const isWhole = order.every((index: number, k: number): boolean => index === ordering[k]);
    if (
      isWhole &&
      order
        .slice()
        .sort()
        .every((index: number, k: number): boolean => index === k)
    )
      return order;
  }
  throw new InvalidArgumentError(
    `cholesky: the ordering must be "minimum-degree", "natural" or a list of each index from 0 to ${size - 1} once, got ${describeValue(ordering)}`,
  );
}

function solveSides<T extends Scalar, F extends RightForm>(
  factored: Factored,
  b: AnyArray<Point, F>,
  sides: Parts[],
): Shaped<T, F> {
  const columns = sides.map((side: Parts): Float64Array[] => planeList(solveFactored(factored, side)));
  return denseResult(b, factored.scaled.im ? "complex" : b.kind, columns);
}

function solverOf<T extends Point>(factored: Factored): Factors<T>["solve"] {
  return <B extends Point, F extends RightForm>(b: AnyArray<B, F>): Shaped<Promote<T | B>, F> =>
    solveSides<Promote<T | B>, F>(factored, b, pointSides("solve", factored.scaled.size, b));
}

/** The complex factor, from the even columns of its real form. */
function fromRealForm({ size, starts, indices, re }: Columns): Columns {
  const result = new GrowingColumns(size / 2, true);
  const pairs = { re, im: re.subarray(1) };
  for (let j = 0; j < result.size; result.close(j++)) {
    for (let k = starts[2 * j]; k < starts[2 * j + 1]; k += 2) result.push(indices[k] / 2, pairs, k);
    // The diagonal is real, and anything else there is rounding.
    result.im?.fill(0, result.starts[j], result.starts[j] + 1);
  }
  return result.finish();
}

/** A triangle with its diagonal put in, and with rising indices. */
function withDiagonal(triangle: Columns, diagonal: Parts): Columns {
  const result = new GrowingColumns(triangle.size, triangle.im !== undefined);
  for (let j = 0; j < result.size; result.close(j++)) {
    result.push(j, diagonal, j);
    for (let k = triangle.starts[j]; k < triangle.starts[j + 1]; k++)
      result.push(triangle.indices[k], triangle, k);
  }
  return transposed(transposed(result));
}

/** Whether too few entries show the matrix singular, before anything of its size is allocated. */
function hasEmptyColumn(operation: string, a: SparseMatrix<Point>): boolean {
  requireSquare(operation, a);
  return a.storedCount < a.rows;
}

function reordered(exponents: Int32Array, order: Int32Array, sign: 1 | -1): Int32Array {
  return order.map((index: number): number => sign * exponents[index]);
}

/** Factors a symmetric or Hermitian matrix in a fill-reducing order. It is floating point, and proves nothing. */
export function cholesky<T extends Point>(a: SparseMatrix<T>, options: CholeskyOptions = {}): Cholesky<T> {
  if (hasEmptyColumn("cholesky", a)) {
    let index = 0;
    while (a.find(index + a.origin, index + a.origin) !== undefined) index++;
    return { positiveDefinite: false, index };
  }
  const matrix = pointColumns("cholesky", a);
  requireHermitian("cholesky", matrix);
  const factored = factorHermitian(matrix, givenOrder(matrix.size, options));
  if (typeof factored === "number") return { positiveDefinite: false, index: factored };
  const { real, scaling, scaled } = factored;
  const { order: realOrder, panels } = real.analysis;
  const order = scaled.im
    ? identityOrder(scaled.size).map((k: number): number => realOrder[2 * k] / 2)
    : realOrder;
  const unscaling = { rows: reordered(scaling.rows, order, -1), columns: new Int32Array(scaled.size) };
  let lower: SparseMatrix<T> | undefined;
  return {
    positiveDefinite: true,
    permutation: Array.from(order),
    // A block of the real form has four entries, or three on the diagonal.
    storedCount: scaled.im ? (panels.entries + scaled.size) / 4 : panels.entries,
    solve: solverOf(factored),
    get lower(): SparseMatrix<T> {
      lower ??= sparseResult<T>(
        scaledColumns(scaled.im ? fromRealForm(real.toColumns()) : real.toColumns(), unscaling),
      );
      return lower;
    },
  };
}

/** Factors a square matrix, with columns in a fill-reducing order and rows by threshold pivoting. It is floating point. */
export function lu<T extends Point>(a: SparseMatrix<T>): LU<T> {
  if (hasEmptyColumn("lu", a)) return { singular: true, condition: Infinity };
  const { condition, factored } = factorGeneral(pointColumns("lu", a));
  if (!factored) return { singular: true, condition };
  const { factor, scaling } = factored;
  const { rowOrder, columnOrder, pivots } = factor;
  // If R·A·C = L·U in the pivot order, then A = (R⁻¹·L·R)·(R⁻¹·U·C⁻¹).
  const unscaled = (triangle: Columns, diagonal: Parts, columns: Int32Array): SparseMatrix<T> =>
    sparseResult(
      scaledColumns(withDiagonal(triangle, diagonal), {
        rows: reordered(scaling.rows, rowOrder, -1),
        columns,
      }),
    );
  let lower: SparseMatrix<T> | undefined;
  let upper: SparseMatrix<T> | undefined;
  return {
    singular: false,
    condition,
    permutation: Array.from(rowOrder),
    columnPermutation: Array.from(columnOrder),
    storedCount: factor.work + rowOrder.length,
    solve: solverOf(factored),
    get lower(): SparseMatrix<T> {
      const ones = { re: pivots.re.slice().fill(1), im: pivots.im?.slice().fill(0) };
      lower ??= unscaled(factor.lower, ones, reordered(scaling.rows, rowOrder, 1));
      return lower;
    },
    get upper(): SparseMatrix<T> {
      upper ??= unscaled(factor.upper, pivots, reordered(scaling.columns, columnOrder, -1));
      return upper;
    },
  };
}

/** Whether the matrix is exactly Hermitian with a positive diagonal, and so worth a Cholesky factorisation. */
export function mayBePositiveDefinite(a: Columns): boolean {
  return diagonalOf(a).re.every((value: number): boolean => value > 0) && !asymmetricPlace(a, 0);
}

/** Solves a·x = b by Cholesky if that works, and otherwise by LU. b is a column, or a matrix of right-hand sides. */
export function solve<A extends Point, B extends Point, F extends RightForm>(
  a: SparseMatrix<A>,
  b: AnyArray<B, F>,
): UnlessSingular<{ x: Shaped<Promote<A | B>, F>; method: "cholesky" | "lu" }> {
  if (hasEmptyColumn("solve", a)) {
    requireRightSide("solve", a.rows, b);
    return { singular: true, condition: Infinity };
  }
  const matrix = pointColumns("solve", a);
  const sides = pointSides("solve", matrix.size, b);
  const hermitian = mayBePositiveDefinite(matrix) && factorHermitian(matrix);
  if (typeof hermitian === "object") {
    const condition = estimateCondition(hermitian.scaled, hermitian.factor);
    if (condition >= SINGULAR_CONDITION) return { singular: true, condition };
    return {
      singular: false,
      condition,
      x: solveSides<Promote<A | B>, F>(hermitian, b, sides),
      method: "cholesky",
    };
  }
  const { condition, factored } = factorGeneral(matrix);
  if (!factored) return { singular: true, condition };
  return { singular: false, condition, x: solveSides<Promote<A | B>, F>(factored, b, sides), method: "lu" };
}

// The public floating-point factorisations and `solve`. Their counterpart with a proof is in `/verified`.

import { InvalidArgumentError } from "@tightbound/interval";
import { describeValue, type OptionTable, printAs, unknownOptions } from "@tightbound/interval/internal";
import type { Dense, Scalar, UnlessSingular } from "@tightbound/linalg-dense";
import type { Item, PointIn, Product, Row, Warned } from "@tightbound/linalg-dense/internal";
import type { SparseMatrix } from "../arrays/matrix.ts";
import type { AnyMatrixLike } from "../arrays/results.ts";
import type { AnyArray, AnyArrayLike } from "../arrays/sparse.ts";
import type { Columns, Parts } from "./columns.ts";
import { type Factored, factorDefinite, factorGeneral, factorHermitian, solveFactored } from "./factored.ts";
import { GrowingColumns } from "./growing-columns.ts";
import {
  denseResult,
  type Point,
  planeList,
  pointColumns,
  pointSides,
  type RightForm,
  requireHermitian,
  sparseResult,
  toRightSide,
  toSquare,
} from "./operands.ts";
import { scaledColumns } from "./scaling.ts";
import { asymmetricPlace, diagonalOf, identityOrder, transposed } from "./structure.ts";

/** Factors that solve any number of systems. Later changes to the matrix do not affect them. */
export interface Factors<T extends Point> {
  /** The number of entries in the factors. */
  readonly storedCount: number;
  /** The solution for a column, or for each column of a matrix. */
  solve<B extends Point = Point, F extends RightForm = RightForm, Q extends Item<Point> = never>(
    b: AnyArrayLike<B, F, Q>,
  ): Product<T, B, F, never, Q>;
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

const CHOLESKY_OPTIONS: OptionTable<CholeskyOptions> = { ordering: true };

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

function solveSides(factored: Factored, b: AnyArray, sides: Parts[]): Dense {
  const columns = sides.map((side: Parts): Float64Array[] => planeList(solveFactored(factored, side)));
  return denseResult(b, factored.scaled.im ? "complex" : b.kind, columns);
}

function solverOf<T extends Point>(factored: Factored): Factors<T>["solve"] {
  return (given: AnyArrayLike): never => {
    const b = toRightSide("solve", factored.scaled.size, given);
    return solveSides(factored, b, pointSides("solve", b)) as never;
  };
}

/** Makes `console.log` show the factors that are built when they are first read. */
function printable<R extends object>(factors: R): R {
  return printAs(factors, (fields: R): R => ({ ...fields }));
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
function hasEmptyColumn(a: SparseMatrix<Scalar>): boolean {
  return a.storedCount < a.rows;
}

function reordered(exponents: Int32Array, order: Int32Array, sign: 1 | -1): Int32Array {
  return order.map((index: number): number => sign * exponents[index]);
}

/** Factors a symmetric or Hermitian matrix in a fill-reducing order. It is floating point, and proves nothing. */
export function cholesky<T extends Point = Point, P extends Row<Point> = never>(
  a: AnyMatrixLike<T, P>,
  options: CholeskyOptions = {},
): Cholesky<PointIn<T, P>> & Warned {
  const factors = choleskyOf<PointIn<T, P>>(toSquare("cholesky", a), options);
  return printable(Object.assign(factors, { warnings: unknownOptions(options, CHOLESKY_OPTIONS) }));
}

function choleskyOf<T extends Point>(a: SparseMatrix<Scalar>, options: CholeskyOptions): Cholesky<T> {
  if (hasEmptyColumn(a)) {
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
    solve: solverOf<T>(factored),
    get lower(): SparseMatrix<T> {
      lower ??= sparseResult<T>(
        scaledColumns(scaled.im ? fromRealForm(real.toColumns()) : real.toColumns(), unscaling),
      );
      return lower;
    },
  };
}

/** Factors a square matrix, with columns in a fill-reducing order and rows by threshold pivoting. It is floating point. */
export function lu<T extends Point = Point, P extends Row<Point> = never>(
  a: AnyMatrixLike<T, P>,
): LU<PointIn<T, P>> {
  return printable(luOf(toSquare("lu", a)));
}

function luOf<T extends Point>(a: SparseMatrix<Scalar>): LU<T> {
  if (hasEmptyColumn(a)) return { singular: true, condition: Infinity };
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
    solve: solverOf<T>(factored),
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
export function solve<
  A extends Point = Point,
  B extends Point = Point,
  F extends RightForm = RightForm,
  P extends Row<Point> = never,
  Q extends Item<Point> = never,
>(
  a: AnyMatrixLike<A, P>,
  b: AnyArrayLike<B, F, Q>,
): UnlessSingular<{ x: Product<A, B, F, P, Q>; method: "cholesky" | "lu" }> {
  const square = toSquare("solve", a);
  const right = toRightSide("solve", square.rows, b);
  if (hasEmptyColumn(square)) return { singular: true, condition: Infinity };
  const matrix = pointColumns("solve", square);
  const sides = pointSides("solve", right);
  const definite = mayBePositiveDefinite(matrix) ? factorDefinite(matrix) : undefined;
  const { condition, factored } = definite ?? factorGeneral(matrix);
  if (!factored) return { singular: true, condition };
  const x = solveSides(factored, right, sides) as never;
  return { singular: false, condition, x, method: definite ? "cholesky" : "lu" };
}

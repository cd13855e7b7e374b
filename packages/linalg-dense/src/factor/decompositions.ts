// The public factorisations. All are floating point: accurate to rounding errors, but with no proof.

import type { Warning } from "@tightbound/interval";
import type { Complex } from "@tightbound/interval/complex";
import {
  MACHINE_EPSILON,
  type OptionTable,
  printAs,
  refuse,
  type Shape,
  unknownOptions,
} from "@tightbound/interval/internal";
import { type DenseLike, type ElementIn, type MatrixLike, toMatrix } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import type { Vector } from "../arrays/vector.ts";
import { pointBounds } from "../kernels/bounds.ts";
import {
  finitePartsOf,
  type Product,
  pointResult,
  type RightForm,
  requireHermitian,
  toRightSide,
  toSquare,
} from "../kernels/operands.ts";
import {
  conjugateTransposed,
  entryOf,
  largestMagnitude,
  mapParts,
  type Parts,
  subplane,
  tabulate,
} from "../kernels/plane.ts";
import { normalisingExponent, timesPowerOfTwo } from "../kernels/powers-of-two.ts";
import { subblock, Workspace } from "../kernels/workspace.ts";
import type { Item, Row } from "../storage/lists.ts";
import { requireSize } from "../storage/strided.ts";
import { factorCholesky } from "./cholesky.ts";
import { generalEigen } from "./general-eigen.ts";
import { factorQR, panelScratch } from "./householder.ts";
import { solveByCholesky, squareSolver } from "./linear-systems.ts";
import { factorLU, rowOrder } from "./lu.ts";
import { columnScaling, constantExponents, entrySizes, opposite, scaleParts } from "./scaling.ts";
import { numericalRank, scaledSvd } from "./svd.ts";
import { hermitianEigen } from "./symmetric-eigen.ts";

/** A real or complex element. */
export type Point = number | Complex;

/** A matrix of points, or a plain array of its rows. */
export type PointMatrix = MatrixLike<Point, Row<Point>>;

/** The element type of the operand `MatrixLike<T, P>`. */
export type PointIn<T extends Point, P> = [P] extends [never] ? T : Extract<ElementIn<P>, Point>;

/** A result that names the options which were ignored. */
export interface Warned {
  readonly warnings: readonly Warning[];
}

/**
 * A result, unless the matrix is singular to working precision. `condition` estimates the condition number
 * of the matrix once its rows and columns are scaled; about log₁₀ of it in digits may be wrong.
 */
export type UnlessSingular<Result> =
  ({ singular: false; condition: number } & Result) | { singular: true; condition: number };

/** Factors that solve any number of systems. Later changes to the matrix do not affect them. */
export interface Factors<T extends Point> {
  /** The solution for a column, or for each column of a matrix. */
  solve<B extends Point = Point, F extends RightForm = RightForm, Q extends Item<Point> = never>(
    b: DenseLike<B, F, Q>,
  ): Product<T, B, F, never, Q>;
}

/** Row i of `lower`·`upper` is row `permutation[i]` of the matrix. */
export interface Triangles<T extends Point> {
  /** With ones on the diagonal. */
  readonly lower: Matrix<T>;
  readonly upper: Matrix<T>;
  readonly permutation: number[];
}

/** Every matrix has the triangles. One that is not square counts as singular, with an infinite `condition`. */
export type LU<T extends Point> = Triangles<T> & UnlessSingular<Factors<T>>;

/** The matrix is `lower`·`lower`ᴴ, or the factorisation broke down at the pivot `index`. */
export type Cholesky<T extends Point> =
  ({ positiveDefinite: true; lower: Matrix<T> } & Factors<T>) | { positiveDefinite: false; index: number };

/** The matrix is q·r, where q has orthonormal columns and r is upper triangular. */
export interface QR<T extends Point> {
  q: Matrix<T>;
  r: Matrix<T>;
}

/** The matrix is u·diag(values)·vᴴ, where u and v have orthonormal columns and the values descend. */
export interface SVD<T extends Point> {
  u: Matrix<T>;
  values: Vector;
  v: Matrix<T>;
}

/** Column j of `vectors` has length 1 and belongs to element j of `values`. */
export interface Eigen<Value extends Point, T extends Point> {
  values: Vector<Value>;
  vectors: Matrix<T>;
}

/** The size of orthogonal factors. */
export interface FactorOptions {
  /** Make them square. Default: only as many columns as the smaller side of the matrix. */
  full?: boolean;
}

const FACTOR_OPTIONS: OptionTable<FactorOptions> = { full: true };

/** What counts as zero in a rank decision. */
export interface RankOptions {
  /** Relative to the largest singular value. Default: 2⁻⁵² times the larger side of the matrix. */
  tolerance?: number;
}

export function rankTolerance(a: Shape, { tolerance }: RankOptions): number {
  if (tolerance === undefined) return Math.max(a.rows, a.columns) * MACHINE_EPSILON;
  if (typeof tolerance === "number" && tolerance >= 0 && tolerance < 1) return tolerance;
  return refuse("the tolerance", "at least 0 and below 1", tolerance);
}

function matrixParts(operation: string, a: PointMatrix): Parts {
  return finitePartsOf(operation, toMatrix(operation, a));
}

function squareParts(operation: string, a: PointMatrix): Parts {
  return finitePartsOf(operation, toSquare(operation, a));
}

/** A computed product such as B·D·Bᵀ is symmetric only up to rounding, so that much is let through. */
function hermitianParts(operation: string, a: PointMatrix): Parts {
  const parts = squareParts(operation, a);
  requireHermitian(operation, mapParts(parts, pointBounds), 1e-12 * largestMagnitude(entrySizes(parts)));
  return parts;
}

function upperTriangle(a: Parts, rows: number): Parts {
  return mapParts(a, (part) => tabulate(rows, part.columns, (i, j) => (i <= j ? entryOf(part, i, j) : 0)));
}

function realVector(data: Float64Array, exponent: number = 0): Vector {
  return pointResult<number, "column">(
    { re: tabulate(data.length, 1, (i) => timesPowerOfTwo(data[i], exponent)) },
    "column",
  );
}

function matrixOf<T extends Point>(parts: Parts): Matrix<T> {
  return pointResult<T, "matrix">(parts, "matrix");
}

/** The `solve` of a factorisation of this order. */
function checkedSolve<T extends Point>(order: number, solve: (b: Parts) => Parts): Factors<T>["solve"] {
  return (given: DenseLike<Point, RightForm>): never => {
    const b = toRightSide("solve", { rows: order, columns: order }, given);
    return pointResult(solve(finitePartsOf("solve", b, "the right-hand side")), b.form) as never;
  };
}

function trianglesOf<T extends Point>(a: Matrix<Point>): Triangles<T> {
  const parts = matrixParts("lu", a);
  const steps = Math.min(a.rows, a.columns);
  const space = new Workspace(parts.im !== undefined, [[a.rows, a.columns]]);
  const [both] = space.blocks;
  space.load(both, parts);
  const permutation = rowOrder(factorLU(space, both), a.rows);
  const upper = upperTriangle(space.read(subblock(both, 0, 0, steps)), steps);
  for (let j = 1; j < steps; j++) space.clear(subblock(both, 0, j, j, 1));
  space.setDiagonalToOne(both);
  return {
    lower: matrixOf(space.read(subblock(both, 0, 0, a.rows, steps))),
    upper: matrixOf(upper),
    permutation,
  };
}

/**
 * LU with partial pivoting, of any shape. `singular`, `condition` and `solve` agree with the function `solve`, and
 * come from the scaled matrix. The triangles of the matrix as given are computed when one is first read.
 */
export function lu<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
): LU<PointIn<T, P>> {
  a = toMatrix("lu", a);
  const parts = matrixParts("lu", a);
  const kept = a.clone();
  const { solve, condition } =
    a.rows === a.columns ? squareSolver(parts) : { solve: undefined, condition: Infinity };
  let found: Triangles<PointIn<T, P>> | undefined;
  const triangles = (): Triangles<PointIn<T, P>> => {
    found ??= trianglesOf(kept);
    return found;
  };
  const factors: LU<PointIn<T, P>> = {
    ...(solve ? { singular: false, solve: checkedSolve<PointIn<T, P>>(a.rows, solve) } : { singular: true }),
    condition,
    get lower() {
      return triangles().lower;
    },
    get upper() {
      return triangles().upper;
    },
    get permutation() {
      return triangles().permutation;
    },
  };
  return printAs(factors, (fields) => ({ ...fields }));
}

/** The Cholesky factor of a symmetric or Hermitian matrix. For a proof, use `isPositiveDefinite` from `/verified`. */
export function cholesky<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
): Cholesky<PointIn<T, P>> {
  a = toMatrix("cholesky", a);
  const parts = hermitianParts("cholesky", a);
  const half = Array.from({ length: a.rows }, (_, i) => normalisingExponent(entryOf(parts.re, i, i)) >> 1);
  const space = new Workspace(parts.im !== undefined, [[a.rows, a.rows]]);
  const [block] = space.blocks;
  space.load(block, scaleParts(parts, { rows: half, columns: half }));
  const index = factorCholesky(space, block);
  if (index < a.rows) return { positiveDefinite: false, index };
  const upper = upperTriangle(space.read(block), a.rows);
  const back = { rows: opposite(half), columns: constantExponents(a.rows) };
  const lower = matrixOf<PointIn<T, P>>(scaleParts(conjugateTransposed(upper), back));
  const solve = checkedSolve<PointIn<T, P>>(a.rows, (b: Parts): Parts => solveByCholesky(upper, half, b));
  return { positiveDefinite: true, lower, solve };
}

/** Householder QR, of any shape. */
export function qr<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
  options: FactorOptions = {},
): QR<PointIn<T, P>> & Warned {
  a = toMatrix("qr", a);
  const parts = matrixParts("qr", a);
  const { rows, columns } = a;
  const steps = Math.min(rows, columns);
  const inner = options.full ? rows : steps;
  requireSize(rows, inner);
  const scaling = columnScaling(entrySizes(parts));
  const space = new Workspace(parts.im !== undefined, [
    [rows, columns],
    [rows, steps],
    [rows, inner],
    panelScratch(steps, Math.max(inner, columns)),
  ]);
  const [r, vectors, q, scratch] = space.blocks;
  space.load(r, scaleParts(parts, scaling));
  factorQR(space, r, vectors, scratch).expand(q, scratch);
  const back = { rows: scaling.rows, columns: opposite(scaling.columns) };
  return {
    q: matrixOf(space.read(q)),
    r: matrixOf(scaleParts(space.read(subblock(r, 0, 0, inner)), back)),
    warnings: unknownOptions(options, FACTOR_OPTIONS),
  };
}

/** The singular value decomposition, of any shape. */
export function svd<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
  options: FactorOptions = {},
): SVD<PointIn<T, P>> & Warned {
  const { u, values, v, exponent } = scaledSvd(matrixParts("svd", a), options.full ? "full" : "thin");
  return {
    u: matrixOf(u),
    values: realVector(values, -exponent),
    v: matrixOf(v),
    warnings: unknownOptions(options, FACTOR_OPTIONS),
  };
}

/** The singular values alone, descending. */
export function singularValues(a: PointMatrix): Vector {
  const { values, exponent } = scaledSvd(matrixParts("singularValues", a), "none");
  return realVector(values, -exponent);
}

/** The number of singular values above the tolerance. */
export function rank(a: PointMatrix, options: RankOptions = {}): number {
  a = toMatrix("rank", a);
  return numericalRank(scaledSvd(matrixParts("rank", a), "none").values, rankTolerance(a, options));
}

/** An orthonormal basis of the null space, as columns. There are none if the columns of a are independent. */
export function nullSpace<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
  options: RankOptions = {},
): Matrix<PointIn<T, P>> {
  a = toMatrix("nullSpace", a);
  const { values, v } = scaledSvd(matrixParts("nullSpace", a), a.rows < a.columns ? "full" : "thin");
  const used = numericalRank(values, rankTolerance(a, options));
  return matrixOf(mapParts(v, (part) => subplane(part, 0, used, a.columns, a.columns - used)));
}

/** Ascending eigenvalues and orthonormal eigenvectors of a symmetric or Hermitian matrix. */
export function symmetricEigen<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
): Eigen<number, PointIn<T, P>> {
  const { values, vectors } = hermitianEigen(hermitianParts("symmetricEigen", a), true);
  return { values: realVector(values), vectors: matrixOf(vectors) };
}

/** The eigenvalues of a symmetric or Hermitian matrix alone, ascending. */
export function symmetricEigenvalues(a: PointMatrix): Vector {
  return realVector(hermitianEigen(hermitianParts("symmetricEigenvalues", a), false).values);
}

/**
 * The eigenvalues of a square matrix, by real and then imaginary part, and right eigenvectors. Those of a real
 * matrix are real or exact conjugates. A defective matrix gets vectors that are nearly parallel.
 */
export function eigen(a: PointMatrix): Eigen<Complex, Complex> {
  const { values, vectors } = generalEigen(squareParts("eigen", a), true);
  return { values: pointResult<Complex, "column">(values, "column"), vectors: matrixOf(vectors) };
}

/** The eigenvalues of a square matrix alone, by real and then imaginary part. */
export function eigenvalues(a: PointMatrix): Vector<Complex> {
  return pointResult<Complex, "column">(generalEigen(squareParts("eigenvalues", a), false).values, "column");
}

import { intersection, sub } from "@tightbound/interval";
import { type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import type { Dense } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type FormIn, type MatrixLike, toMatrix } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import type { Shaped } from "../arrays/results.ts";
import type { EnclosureOf, PointOf, Promote, Scalar } from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import type { Warned } from "../factor/decompositions.ts";
import { ballOf, ballProduct, magnitude } from "../kernels/ball.ts";
import { type Bounds, intervalAt, joinedBounds, pointBounds, tabulateBounds } from "../kernels/bounds.ts";
import {
  boundsPartsOf,
  finitePartsOf,
  intervalResult,
  type RightForm,
  toRightSide,
  toSquare,
} from "../kernels/operands.ts";
import { identityPlane, isFinitePlane, mapParts } from "../kernels/plane.ts";
import { halves, inRealForm, realForm, stacked, unstacked } from "../kernels/real-form.ts";
import type { Item, Row } from "../storage/lists.ts";
import { proveContraction } from "./contraction.ts";
import { encloseLeastSquares } from "./least-squares.ts";
import { notFinite, possiblySingular, type Verified } from "./result.ts";
import { encloseSquareSolution } from "./square-system.ts";

/** An enclosure `x` of the solutions, shaped like the right-hand side. */
export type VerifiedSolution<T extends Scalar, F extends RightForm> = Verified<{
  x: Shaped<EnclosureOf<Promote<T>>, F>;
}>;

function encloseSolutions<T extends Scalar, F extends RightForm>(a: Dense, b: Dense): VerifiedSolution<T, F> {
  const [matrix, rightSides] = [boundsPartsOf(a), boundsPartsOf(b)];
  const failure = notFinite(matrix) ?? notFinite(rightSides, "the right-hand side");
  if (failure) return failure;
  const { left, right, restore } = inRealForm(matrix, rightSides);
  const x = encloseLeastSquares(left, right);
  return x ? { verified: true, x: intervalResult(restore(x), b.form as F) } : possiblySingular(a);
}

/**
 * Proves that every matrix in a is regular, and encloses the solution of a·x = b for all members of a and b.
 * The elements may be of any kind, and b is a column or a matrix of right-hand sides.
 */
export function verifiedSolve<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends RightForm = RightForm,
  P extends Row = never,
  Q extends Item = never,
>(
  a: MatrixLike<A, P>,
  b: DenseLike<B, F, Q>,
): VerifiedSolution<ElementIn<P, A> | ElementIn<Q, B>, FormIn<Q, F>> {
  a = toSquare("verifiedSolve", a);
  b = toRightSide("verifiedSolve", a, b);
  return encloseSolutions(a, b);
}

/**
 * Proves that every matrix in a has full rank, and encloses the x that minimises ‖a·x − b‖₂ for all members
 * of a and b. With fewer rows than columns, that is the shortest solution.
 */
export function verifiedLeastSquares<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends RightForm = RightForm,
  P extends Row = never,
  Q extends Item = never,
>(
  a: MatrixLike<A, P>,
  b: DenseLike<B, F, Q>,
): VerifiedSolution<ElementIn<P, A> | ElementIn<Q, B>, FormIn<Q, F>> {
  a = toMatrix("verifiedLeastSquares", a);
  b = toRightSide("verifiedLeastSquares", a, b);
  return encloseSolutions(a, b);
}

/** What `verifiedInverse` may start from. */
export interface VerifiedInverseOptions<T extends Scalar> {
  /** An approximate inverse to correct. One that is too poor to help is ignored. */
  approximation?: MatrixLike<PointOf<T>, Row<PointOf<T> | number>>;
}

const INVERSE_OPTIONS: OptionTable<VerifiedInverseOptions<Scalar>> = { approximation: true };

/** Proves that every matrix in a is regular, and encloses all their inverses. */
export function verifiedInverse<T extends Scalar = Scalar, P extends Row = never>(
  a: MatrixLike<T, P>,
  options: VerifiedInverseOptions<ElementIn<P, T>> = {},
): Verified<{ inverse: Matrix<EnclosureOf<ElementIn<P, T>>> }> & Warned {
  a = toSquare("verifiedInverse", a);
  const { approximation } = options as VerifiedInverseOptions<Scalar>;
  const guess = approximation === undefined ? undefined : toSquare("verifiedInverse", approximation);
  return { ...encloseInverse(a, guess), warnings: unknownOptions(options, INVERSE_OPTIONS) };
}

function encloseInverse<T extends Scalar>(
  a: Dense,
  approximation: Dense | undefined,
): Verified<{ inverse: Matrix<T> }> {
  const parts = boundsPartsOf(a);
  const isComplex = parts.im !== undefined;
  if (approximation !== undefined && approximation.rows !== a.rows) {
    throw new ShapeError(
      "verifiedInverse",
      "the matrix and the approximation must have the same shape",
      a,
      approximation,
    );
  }
  const failure = notFinite(parts);
  if (failure) return failure;
  const guess =
    approximation &&
    mapParts(finitePartsOf("verifiedInverse", approximation, "the approximation"), pointBounds);
  const identity = stacked({ re: pointBounds(identityPlane(a.rows)) }, isComplex);
  const x = encloseSquareSolution(realForm(parts), identity, guess && realForm(guess, isComplex).lo);
  return x
    ? { verified: true, inverse: intervalResult<T, "matrix">(unstacked(x, isComplex), "matrix") }
    : possiblySingular(a);
}

/** ρ(A)ᵏ = ρ(Aᵏ) ≤ ρ(|Aᵏ|), so it is enough that the magnitude of one power is a contraction. */
function hasVanishingPowers(a: Bounds): boolean {
  let power = ballOf(a);
  for (let squarings = 0; squarings < 50; squarings++) {
    const size = magnitude(power);
    if (!isFinitePlane(size)) return false;
    if (proveContraction(size)) return true;
    power = ballProduct(power, power);
  }
  return false;
}

/**
 * Proves that A + A² + A³ + … converges for every A in a, and encloses the sums.
 * The sum is (I − A)⁻¹·A, which is accurate for small A, and also (I − A)⁻¹ − I, which names A only once.
 */
export function verifiedGeometricSeries<T extends Scalar = Scalar, P extends Row = never>(
  a: MatrixLike<T, P>,
): Verified<{ sum: Matrix<EnclosureOf<ElementIn<P, T>>> }> {
  a = toSquare("verifiedGeometricSeries", a);
  const parts = boundsPartsOf(a);
  const failure = notFinite(parts);
  if (failure) return failure;
  const isComplex = parts.im !== undefined;
  const real = realForm(parts);
  const order = real.lo.rows;
  const complement = tabulateBounds(order, order, (i, j) => sub(+(i === j), intervalAt(real, i, j)));
  const rightSides = joinedBounds([[stacked(parts), pointBounds(identityPlane(order, a.rows))]]);
  const both = hasVanishingPowers(real) && encloseSquareSolution(complement, rightSides);
  if (!both) {
    return {
      verified: false,
      reason: "possibly-divergent",
      message: "the spectral radius could not be proved to be below 1",
    };
  }
  const [product, inverse] = halves(both);
  const sum = tabulateBounds(order, a.rows, (i, j) =>
    intersection(intervalAt(product, i, j), sub(intervalAt(inverse, i, j), +(i === j))),
  );
  return {
    verified: true,
    sum: intervalResult<EnclosureOf<ElementIn<P, T>>, "matrix">(unstacked(sum, isComplex), "matrix"),
  };
}

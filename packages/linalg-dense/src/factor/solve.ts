// The public floating-point solvers. Their counterparts with proofs are in `/verified`.

import { complex } from "@tightbound/interval/complex";
import { type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import { type DenseLike, type MatrixLike, toMatrix } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import {
  finitePartsOf,
  type Product,
  pointResult,
  type RightForm,
  toRightSide,
  toSquare,
} from "../kernels/operands.ts";
import { identityPlane } from "../kernels/plane.ts";
import { normalisingExponent, timesPowerOfTwo } from "../kernels/powers-of-two.ts";
import { indexIn, Workspace } from "../kernels/workspace.ts";
import type { Item, Row } from "../storage/lists.ts";
import {
  type Point,
  type PointIn,
  type RankOptions,
  rankTolerance,
  type UnlessSingular,
  type Warned,
} from "./decompositions.ts";
import { solveLeastSquares, solveSquare } from "./linear-systems.ts";
import { factorLU, swapSign } from "./lu.ts";
import { entrySizes, scaleParts, thoroughScaling } from "./scaling.ts";

const RANK_OPTIONS: OptionTable<RankOptions> = { tolerance: true };

/** Solves a·x = b by LU with partial pivoting. b is a column, or a matrix of right-hand sides. */
export function solve<
  A extends Point = Point,
  B extends Point = Point,
  F extends RightForm = RightForm,
  P extends Row<Point> = never,
  Q extends Item<Point> = never,
>(a: MatrixLike<A, P>, b: DenseLike<B, F, Q>): UnlessSingular<{ x: Product<A, B, F, P, Q> }> {
  a = toSquare("solve", a);
  b = toRightSide("solve", a, b);
  const { x, condition } = solveSquare(
    finitePartsOf("solve", a),
    finitePartsOf("solve", b, "the right-hand side"),
  );
  return x
    ? { singular: false, x: pointResult(x, b.form) as never, condition }
    : { singular: true, condition };
}

/** The inverse matrix. To apply it to something, `solve` is faster and more accurate. */
export function inverse<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
): UnlessSingular<{ inverse: Matrix<PointIn<T, P>> }> {
  a = toSquare("inverse", a);
  const { x, condition } = solveSquare(finitePartsOf("inverse", a), { re: identityPlane(a.rows) });
  return x
    ? { singular: false, inverse: pointResult<PointIn<T, P>, "matrix">(x, "matrix"), condition }
    : { singular: true, condition };
}

/** The determinant. It overflows or underflows only if its own value is out of range. */
export function determinant<T extends Point = Point, P extends Row<Point> = never>(
  a: MatrixLike<T, P>,
): PointIn<T, P> {
  a = toSquare("determinant", a);
  const parts = finitePartsOf("determinant", a);
  const scaling = thoroughScaling(entrySizes(parts));
  const space = new Workspace(parts.im !== undefined, [[a.rows, a.rows]]);
  const [lu] = space.blocks;
  space.load(lu, scaleParts(parts, scaling));
  let [re, im, exponent] = [swapSign(factorLU(space, lu)), 0, 0];
  for (let k = 0; k < a.rows; k++) {
    const [p, q] = [space.re(indexIn(lu, k, k)), space.im(indexIn(lu, k, k))];
    [re, im] = [re * p - im * q, re * q + im * p];
    const shift = normalisingExponent(Math.max(Math.abs(re), Math.abs(im)));
    [re, im] = [timesPowerOfTwo(re, shift), timesPowerOfTwo(im, shift)];
    exponent -= shift + scaling.rows[k] + scaling.columns[k];
  }
  [re, im] = [timesPowerOfTwo(re, exponent) + 0, timesPowerOfTwo(im, exponent) + 0];
  return (parts.im ? complex(re, im) : re) as never;
}

/**
 * The x that minimises ‖a·x − b‖₂, for a of any shape; where many do, the shortest. It comes from QR if the
 * columns of a, scaled alike, are independent at the tolerance, and otherwise from the SVD.
 */
export function leastSquares<
  A extends Point = Point,
  B extends Point = Point,
  F extends RightForm = RightForm,
  P extends Row<Point> = never,
  Q extends Item<Point> = never,
>(
  a: MatrixLike<A, P>,
  b: DenseLike<B, F, Q>,
  options: RankOptions = {},
): { x: Product<A, B, F, P, Q>; rank: number } & Warned {
  a = toMatrix("leastSquares", a);
  b = toRightSide("leastSquares", a, b);
  const [left, right] = [
    finitePartsOf("leastSquares", a),
    finitePartsOf("leastSquares", b, "the right-hand side"),
  ];
  const { x, rank } = solveLeastSquares(left, right, rankTolerance(a, options));
  return { x: pointResult(x, b.form) as never, rank, warnings: unknownOptions(options, RANK_OPTIONS) };
}

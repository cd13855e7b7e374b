// Eigenvalues and definiteness of symmetric and Hermitian matrices. The real form of a Hermitian matrix is
// symmetric and has each of its eigenvalues twice.

import { type Interval, intersection, type Truth } from "@tightbound/interval";
import type { MatrixLike } from "../arrays/input.ts";
import type { Vector } from "../arrays/vector.ts";
import { factorCholesky } from "../factor/cholesky.ts";
import { type Ball, ballProduct, transposedBall } from "../kernels/ball.ts";
import { type Bounds, intervalAt, isBounded, tabulateBounds } from "../kernels/bounds.ts";
import { boundsPartsOf, intervalResult, requireHermitian, toSquare } from "../kernels/operands.ts";
import { entryOf, transposed } from "../kernels/plane.ts";
import { normalisingExponent } from "../kernels/powers-of-two.ts";
import { realForm } from "../kernels/real-form.ts";
import { Workspace } from "../kernels/workspace.ts";
import { invertUpper } from "./approximate.ts";
import { distanceFromIdentity, proveContraction } from "./contraction.ts";
import { encloseEigenvalues } from "./eigenvalue-bounds.ts";
import { coarse, fineOf, fineProduct, transposedFine } from "./fine.ts";
import { notFinite, type Unverified, type Verified } from "./result.ts";
import { scaleBounds } from "./scaled-bounds.ts";

function symmetricForm(operation: string, a: MatrixLike): Bounds | Unverified {
  a = toSquare(operation, a);
  const parts = boundsPartsOf(a);
  const failure = notFinite(parts);
  if (failure) return failure;
  requireHermitian(operation, parts, 0);
  return realForm(parts);
}

/**
 * Element k of `values` contains the k-th smallest eigenvalue of every symmetric or Hermitian matrix in a.
 *
 * @throws {InvalidArgumentError} unless a equals its conjugate transpose exactly.
 */
export function verifiedSymmetricEigenvalues(a: MatrixLike): Verified<{ values: Vector<Interval> }> {
  a = toSquare("verifiedSymmetricEigenvalues", a);
  const form = symmetricForm("verifiedSymmetricEigenvalues", a);
  if ("verified" in form) return form;
  const all = encloseEigenvalues(form);
  const copies = form.lo.rows / a.rows;
  const values = tabulateBounds(a.rows, 1, (k) =>
    intersection(intervalAt(all, copies * k, 0), intervalAt(all, copies * (k + 1) - 1, 0)),
  );
  return { verified: true, values: intervalResult<Interval, "column">({ re: values }, "column") };
}

/**
 * With S near the inverse of the Cholesky factor, B = Sᵀ·A·S is near I. If |I − B| is a contraction, the
 * eigenvalues of the symmetric B are within less than 1 of 1. So B is positive definite, S is regular, and A is too.
 */
function isCongruentToIdentity(a: Bounds): boolean {
  const fine = fineOf(a);
  const shape = [a.lo.rows, a.lo.rows] as const;
  const space = new Workspace(false, [shape, shape]);
  const [factor, inverse] = space.blocks;
  space.load(factor, { re: fine.head });
  if (factorCholesky(space, factor) < factor.rows) return false;
  const sT = transposed(invertUpper(space, factor, inverse).re);
  const isNearIdentity = (b: Ball): boolean => proveContraction(distanceFromIdentity(b)) !== undefined;
  return (
    isNearIdentity(ballProduct({ mid: sT }, transposedBall(ballProduct({ mid: sT }, coarse(fine))))) ||
    isNearIdentity(coarse(fineProduct(sT, transposedFine(fineProduct(sT, fine)))))
  );
}

/**
 * True if every symmetric or Hermitian matrix in a is proved positive definite, and false if none is.
 *
 * @throws {InvalidArgumentError} unless a equals its conjugate transpose exactly.
 */
export function isPositiveDefinite(a: MatrixLike): Truth {
  const form = symmetricForm("isPositiveDefinite", a);
  if ("verified" in form) return "unknown";
  const diagonal = Array.from({ length: form.hi.rows }, (_, i) => entryOf(form.hi, i, i));
  if (diagonal.some((entry) => entry <= 0)) return false;
  // Scaling rows and columns alike is a congruence, which keeps definiteness.
  const half = diagonal.map((entry) => normalisingExponent(entry) >> 1);
  const scaled = scaleBounds(form, { rows: half, columns: half });
  if (!isBounded(scaled)) return "unknown";
  if (isCongruentToIdentity(scaled)) return true;
  const least = intervalAt(encloseEigenvalues(scaled), 0, 0);
  if (least.hi <= 0) return false;
  return least.lo > 0 || "unknown";
}

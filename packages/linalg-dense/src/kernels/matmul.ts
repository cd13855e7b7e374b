import type { Dense } from "../arrays/dense.ts";
import { type DenseLike, type MatrixLike, toDense, toMatrix } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import { resultFor } from "../arrays/results.ts";
import { commonKind, isIntervalKind, type Scalar } from "../elements/kinds.ts";
import { ShapeError } from "../errors.ts";
import { copyInto, requireConvertible } from "../storage/copy.ts";
import type { Item, Row } from "../storage/lists.ts";
import { requireSize } from "../storage/strided.ts";
import { intervalProductPlan } from "./interval-product.ts";
import { boundsPartsOf, intervalResult, type Product, pointResult, type RightForm } from "./operands.ts";
import { mapParts } from "./plane.ts";
import { mapPlan, type ProductPlan, runPlan } from "./product.ts";
import { complexProductPlan, pointProductPlan } from "./real-form.ts";

/** Checks the operands of a product, and says which real products it takes. */
export function matmulPlan(operation: string, a: Matrix<Scalar>, b: Dense): ProductPlan<Dense> {
  if (b.form === "row" || a.columns !== b.rows) {
    throw new ShapeError(
      operation,
      "the right factor must be a matrix or a column with a row for each column of the left",
      a,
      b,
    );
  }
  requireSize(a.rows, b.columns);
  const kind = commonKind(a.kind, b.kind);
  const [left, right] = [boundsPartsOf(a), boundsPartsOf(b)];
  if (!isIntervalKind(kind)) {
    const plan = complexProductPlan(left, right, pointProductPlan);
    return mapPlan(plan, (product) =>
      pointResult(
        mapParts(product, ({ lo }) => lo),
        b.form,
      ),
    );
  }
  requireConvertible(a, kind);
  requireConvertible(b, kind);
  return mapPlan(complexProductPlan(left, right, intervalProductPlan), (product) =>
    intervalResult(product, b.form),
  );
}

/**
 * The matrix product a·b, for elements of any kinds. `out` may overlap the factors.
 *
 * A product of points is rounded, and its last bits may differ between engines. If either factor has
 * interval elements, the result contains the exact product of every pair of members.
 */
export function matmul<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends RightForm = RightForm,
  P extends Row = never,
  Q extends Item = never,
>(a: MatrixLike<A, P>, b: DenseLike<B, F, Q>, out?: NoInfer<Product<A, B, F, P, Q>>): Product<A, B, F, P, Q> {
  const product = runPlan(matmulPlan("matmul", toMatrix("matmul", a), toDense("matmul", b)));
  if (out === undefined) return product as never;
  copyInto(resultFor("matmul", product, product.kind, out), product);
  return out;
}

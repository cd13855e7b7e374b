import { add, addUp, divUp, interval, sqrtDown, sqrtUp, subDown } from "@tightbound/interval";
import { productAbove, UNIT_ROUNDOFF } from "@tightbound/interval/internal";
import { constantExponents } from "../factor/scaling.ts";
import { hermitianEigen } from "../factor/symmetric-eigen.ts";
import { addBalls, type Ball, ballOf, ballProduct, magnitude, upperProduct } from "../kernels/ball.ts";
import { type Bounds, tabulateBounds } from "../kernels/bounds.ts";
import { entryOf, largestMagnitude, type Plane, tabulate, transposed, zerosLike } from "../kernels/plane.ts";
import { normalisingExponent } from "../kernels/powers-of-two.ts";
import { distanceFromIdentity } from "./contraction.ts";
import { fineProduct } from "./fine.ts";
import { memberSizes, scaleBounds } from "./scaled-bounds.ts";

/**
 * At least ‖M‖₂ for all |M| ≤ c. ‖c‖₂² is the spectral radius of cᵀ·c, which is at most the largest
 * (cᵀ·c·v)ᵢ / vᵢ for any v > 0 (Collatz). Power iteration improves v.
 */
export function spectralNormBound(c: Plane): number {
  const cT = transposed(c);
  let weights = tabulate(c.columns, 1, () => 1);
  let bound = Infinity;
  for (let step = 0; step < 5 && bound > 0; step++) {
    const image = upperProduct(cT, upperProduct(c, weights));
    const ratio = image.data.reduce((most, x, i) => Math.max(most, divUp(x, weights.data[i])), 0);
    if (ratio < bound) bound = ratio;
    const largest = largestMagnitude(image);
    weights = tabulate(c.columns, 1, (i) => image.data[i] / largest + 1e-30);
  }
  return sqrtUp(bound);
}

/** Encloses diag(d)·x. A product is off by at most u times its rounded size, and η. */
export function scaleRows(d: Float64Array, x: Plane): Ball {
  const mid = tabulate(x.rows, x.columns, (i, j) => d[i] * entryOf(x, i, j));
  const rad = tabulate(x.rows, x.columns, (i, j) => {
    const factor = Math.abs(entryOf(x, i, j));
    return factor === 1 ? 0 : productAbove(productAbove(Math.abs(d[i]), factor), UNIT_ROUNDOFF);
  });
  return { mid, rad };
}

/**
 * Encloses the k-th smallest eigenvalue of every symmetric member. The bounds of a must be symmetric.
 *
 * For symmetric A, ascending d and any regular X, the k-th eigenvalue is within ‖A·X − X·diag(d)‖₂ / σ_min(X)
 * of dₖ (Kahan; Cao, Xie and Li, 1996), and σ_min(X)² ≥ 1 − ‖I − Xᵀ·X‖₂. That is applied to the midpoint.
 * Moving to another member shifts each eigenvalue by at most the norm of the change (Weyl).
 */
export function encloseEigenvalues(a: Bounds): Bounds {
  const order = a.lo.rows;
  const exponent = normalisingExponent(largestMagnitude(memberSizes(a)));
  const { mid, rad } = ballOf(
    scaleBounds(a, { rows: constantExponents(order, exponent), columns: constantExponents(order) }),
  );
  const { values, vectors } = hermitianEigen({ re: mid }, true);
  const xT = transposed(vectors.re);
  const image = fineProduct(xT, { head: mid });
  const residual = addBalls(
    addBalls({ mid: image.head }, scaleRows(values, xT), -1),
    image.tail ?? { mid: zerosLike(mid) },
  );
  const skew = spectralNormBound(distanceFromIdentity(ballProduct({ mid: xT }, { mid: vectors.re })));
  const central =
    skew < 1 ? divUp(spectralNormBound(magnitude(residual)), sqrtDown(subDown(1, skew))) : Infinity;
  const radius = addUp(central, rad ? spectralNormBound(rad) : 0);
  const scaled = tabulateBounds(order, 1, (k) => add(values[k], interval(-radius, radius)));
  return scaleBounds(scaled, { rows: constantExponents(order, -exponent), columns: [0] });
}

// Real square systems, by Krawczyk's and Rump's argument. For any R and x̃, the error e = x − x̃ satisfies
// e = R·(b − A·x̃) + (I − R·A)·e. If |I − R·A| is a contraction, A is regular and that bounds e.

import { solutionScaling } from "../factor/linear-systems.ts";
import { candidateScalings, centringScaling, opposite, scalePlane } from "../factor/scaling.ts";
import type { Fine } from "../kernels/accurate-sum.ts";
import { addBalls, type Ball, ballProduct } from "../kernels/ball.ts";
import type { Bounds } from "../kernels/bounds.ts";
import { entryOf, type Plane } from "../kernels/plane.ts";
import { approximateInverse } from "./approximate.ts";
import {
  type Contraction,
  distanceFromIdentity,
  encloseFixedPoint,
  proveContraction,
} from "./contraction.ts";
import { coarse, fineOf, fineProduct } from "./fine.ts";
import { encloseNormwise } from "./normwise.ts";
import { refine } from "./refine.ts";
import { memberSizes, scaleBounds } from "./scaled-bounds.ts";
import { sharpen } from "./sharpen.ts";

/** An R, with a contraction that bounds |I − R·A| for every member A. */
interface Preconditioner {
  readonly contraction: Contraction;
  /** Encloses R·x. */
  apply(x: Fine): Ball;
}

/** Above this rate, the bound from the residual is visibly wider than the best one. */
const WEAK_CONTRACTION = 0.01;
/** The last resort costs an eigenvalue problem, which is too much to add to every large failure. */
const LARGEST_NORMWISE = 200;

/**
 * R = second·first, never multiplied out. Even when A is too ill-conditioned for `first` to invert it, the
 * condition number of first·A is about u times that of A, provided that the product is accurate (Rump, 2009).
 */
function twoStagePreconditioner(a: Fine, first: Plane): Preconditioner | undefined {
  const improved = coarse(fineProduct(first, a));
  const second = { mid: approximateInverse(improved.mid) };
  const contraction = proveContraction(distanceFromIdentity(ballProduct(second, improved)));
  return (
    contraction && {
      contraction,
      apply: (x: Fine): Ball => ballProduct(second, coarse(fineProduct(first, x))),
    }
  );
}

/** Whether the computed R·A is far enough from I for rounding, and not the width of A, to be in the way. */
function isRoundingVisible(product: Plane): boolean {
  const limit = 0.001 / product.data.length;
  return product.data.some((_, at) => {
    const [i, j] = [Math.floor(at / product.rows), at % product.rows];
    return !(Math.abs(entryOf(product, i, j) - +(i === j)) < limit);
  });
}

function findPreconditioner(a: Fine, inverse: Plane): Preconditioner | undefined {
  const product = ballProduct({ mid: inverse }, coarse(a));
  const contraction = proveContraction(distanceFromIdentity(product));
  const plain = contraction && {
    contraction,
    apply: (x: Fine): Ball => ballProduct({ mid: inverse }, coarse(x)),
  };
  if (plain && plain.contraction.rate < WEAK_CONTRACTION) return plain;
  if (a.tail && !isRoundingVisible(product.mid)) return plain;
  return twoStagePreconditioner(a, inverse) ?? plain;
}

function enclose(a: Fine, b: Fine, { contraction, apply }: Preconditioner): Bounds {
  const start = apply(b);
  const x = refine(a, b, start.mid, ({ central, spread }) => {
    const tail = spread ? addBalls(central.tail, spread) : central.tail;
    return encloseFixedPoint(contraction, apply({ head: central.head, tail }));
  });
  return a.tail && contraction.rate > WEAK_CONTRACTION ? sharpen(x, contraction, start) : x;
}

/**
 * Encloses a⁻¹·b for all members of the bounded a and b, or gives undefined if a is not proved regular.
 * `guess`, an approximate inverse, is tried before one is computed.
 */
export function encloseSquareSolution(a: Bounds, b: Bounds, guess?: Plane): Bounds | undefined {
  for (const scaling of candidateScalings(memberSizes(a))) {
    const left = fineOf(scaleBounds(a, scaling));
    const scaledGuess =
      guess && scalePlane(guess, { rows: opposite(scaling.columns), columns: opposite(scaling.rows) });
    const preconditioner =
      (scaledGuess && findPreconditioner(left, scaledGuess)) ??
      findPreconditioner(left, approximateInverse(left.head));
    if (!preconditioner) continue;
    const ofRightSides = centringScaling(memberSizes(b), scaling.rows);
    const x = enclose(left, fineOf(scaleBounds(b, ofRightSides)), preconditioner);
    return scaleBounds(x, solutionScaling(scaling, ofRightSides));
  }
  return a.lo.rows <= LARGEST_NORMWISE ? encloseNormwise(a, b) : undefined;
}

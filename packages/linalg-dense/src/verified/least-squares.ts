// Least squares through the normal equations, preconditioned so that the condition number is not squared.
//
// With S near the inverse of the R in A = Q·R, Y = A·S has nearly orthonormal columns. If |I − Yᵀ·Y| is a
// contraction, A has full rank. The error of x̃ is then S·w, where w = Yᵀ·(b − A·x̃) + (I − Yᵀ·Y)·w.

import { factorQR, panelScratch } from "../factor/householder.ts";
import { solutionScaling } from "../factor/linear-systems.ts";
import {
  centringScaling,
  columnScaling,
  constantExponents,
  equilibration,
  opposite,
} from "../factor/scaling.ts";
import type { Fine } from "../kernels/accurate-sum.ts";
import {
  addBalls,
  type Ball,
  ballOf,
  ballProduct,
  boundsOf,
  transposedBall,
  upperProduct,
  widenBall,
} from "../kernels/ball.ts";
import { type Bounds, isBounded, joinedBounds, mapBounds, pointBounds } from "../kernels/bounds.ts";
import { absolute, identityPlane, type Plane, subplane, transposed, zeroPlane } from "../kernels/plane.ts";
import { multiply } from "../kernels/product.ts";
import { subblock, Workspace } from "../kernels/workspace.ts";
import { invertUpper } from "./approximate.ts";
import { boundFeedback, distanceFromIdentity, proveContraction } from "./contraction.ts";
import { coarse, fineOf, fineProduct, transposedFine } from "./fine.ts";
import { refine } from "./refine.ts";
import { memberSizes, scaleBounds } from "./scaled-bounds.ts";
import { encloseSquareSolution } from "./square-system.ts";

/** The most unknowns for which a wide system is turned into a square one. */
const LARGEST_AUGMENTED = 100;

function orthogonaliser(a: Plane): Plane {
  const { rows, columns } = a;
  const space = new Workspace(false, [
    [rows, columns],
    [rows, columns],
    [columns, columns],
    panelScratch(columns, columns),
  ]);
  const [r, vectors, inverse, scratch] = space.blocks;
  space.load(r, { re: a });
  factorQR(space, r, vectors, scratch);
  return invertUpper(space, subblock(r, 0, 0, columns), inverse).re;
}

function encloseScaled(a: Fine, b: Fine): Bounds | undefined {
  const s = { mid: orthogonaliser(a.head) };
  const [sT, aT] = [transposedBall(s), transposedFine(a)];
  const yT = coarse(fineProduct(sT.mid, aT));
  const contraction = proveContraction(distanceFromIdentity(ballProduct(yT, transposedBall(yT))));
  if (!contraction) return undefined;
  const start = multiply(s.mid, multiply(yT.mid, b.head));
  let pseudoInverse: Ball | undefined;
  return refine(a, b, start, ({ central, spread }) => {
    // Yᵀ·(b − A·x̃) = Sᵀ·headᵀ·central + Sᵀ·tailᵀ·central + Yᵀ·spread. For the error, S goes into the
    // matrices of the last two terms first, since multiplying wide intervals twice would widen them twice.
    let z = coarse(fineProduct(sT.mid, fineProduct(aT.head, central)));
    let error = ballProduct(s, z);
    if (aT.tail) {
      const tilt = ballProduct(aT.tail, coarse(central));
      z = addBalls(z, ballProduct(sT, tilt));
      error = addBalls(error, ballProduct(ballProduct(s, sT), tilt));
    }
    if (spread) {
      pseudoInverse ??= ballProduct(s, yT);
      z = addBalls(z, ballProduct(yT, spread));
      error = addBalls(error, ballProduct(pseudoInverse, spread));
    }
    return widenBall(error, upperProduct(absolute(s.mid), boundFeedback(contraction, z)));
  });
}

/** The shortest solution is the x in [[I, Aᵀ], [A, 0]]·[x; y] = [0; b], which is regular if A has full rank. */
function shortestByAugmenting(a: Bounds, b: Bounds): Bounds | undefined {
  const { rows, columns } = a.lo;
  const count = b.lo.columns;
  const system = joinedBounds([
    [pointBounds(identityPlane(columns)), mapBounds(a, transposed)],
    [a, pointBounds(zeroPlane(rows, rows))],
  ]);
  const both = encloseSquareSolution(system, joinedBounds([[pointBounds(zeroPlane(columns, count))], [b]]));
  return both && mapBounds(both, (bound) => subplane(bound, 0, 0, columns, count));
}

/** With Y = Aᵀ·S it is also Y·(Yᵀ·Y)⁻¹·Sᵀ·b, which needs no large square matrix but resolves small entries less finely. */
function shortestByProjecting(a: Bounds, b: Bounds): Bounds | undefined {
  const fine = fineOf(a);
  const sT = transposed(orthogonaliser(transposed(fine.head)));
  const yT = coarse(fineProduct(sT, fine));
  const y = transposedBall(yT);
  const [gram, right] = [boundsOf(ballProduct(yT, y)), boundsOf(coarse(fineProduct(sT, fineOf(b))))];
  const weights = isBounded(gram) && isBounded(right) ? encloseSquareSolution(gram, right) : undefined;
  return weights && boundsOf(ballProduct(y, ballOf(weights)));
}

/** Scaling the rows of a wide system changes none of its solutions. */
function encloseShortest(a: Bounds, b: Bounds): Bounds | undefined {
  const unscaled = constantExponents(a.lo.columns);
  const { rows } = equilibration(memberSizes(a));
  const ofRightSides = centringScaling(memberSizes(b), rows);
  const enclose = a.lo.columns <= LARGEST_AUGMENTED ? shortestByAugmenting : shortestByProjecting;
  const x = enclose(scaleBounds(a, { rows, columns: unscaled }), scaleBounds(b, ofRightSides));
  return x && scaleBounds(x, { rows: unscaled, columns: opposite(ofRightSides.columns) });
}

/** Encloses the shortest least-squares solutions, or gives undefined if a is not proved to have full rank. */
export function encloseLeastSquares(a: Bounds, b: Bounds): Bounds | undefined {
  if (a.lo.rows === a.lo.columns) return encloseSquareSolution(a, b);
  if (a.lo.rows < a.lo.columns) return encloseShortest(a, b);
  const scaling = columnScaling(memberSizes(a));
  const ofRightSides = centringScaling(memberSizes(b), scaling.rows);
  const x = encloseScaled(fineOf(scaleBounds(a, scaling)), fineOf(scaleBounds(b, ofRightSides)));
  return x && scaleBounds(x, solutionScaling(scaling, ofRightSides));
}

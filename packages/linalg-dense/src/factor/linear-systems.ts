// Square and least-squares systems in floating point, scaled so that no size of the data is special.

import { AccurateSum } from "../kernels/accurate-sum.ts";
import { pointBounds } from "../kernels/bounds.ts";
import {
  absolute,
  conjugateTransposed,
  entryOf,
  mapParts,
  type Parts,
  type Plane,
  tabulate,
  zerosLike,
} from "../kernels/plane.ts";
import { multiply } from "../kernels/product.ts";
import { inRealForm, multiplyParts } from "../kernels/real-form.ts";
import { type Block, subblock, Workspace } from "../kernels/workspace.ts";
import { inverseNorm, oneNorm } from "./condition.ts";
import { factorQR, panelScratch } from "./householder.ts";
import { factorLU, type Swaps, solveFactored } from "./lu.ts";
import {
  candidateScalings,
  centringScaling,
  columnScaling,
  constantExponents,
  entrySizes,
  opposite,
  type Scaling,
  scaleParts,
} from "./scaling.ts";
import { findRegular, type Trial } from "./singularity.ts";
import { numericalRank, scaledSvd } from "./svd.ts";
import { solveTriangular, UPPER, UPPER_ADJOINT } from "./triangular.ts";

/** What takes the solution of a scaled system back to that of the original one. */
export function solutionScaling(ofMatrix: Scaling, ofRightSides: Scaling): Scaling {
  return { rows: ofMatrix.columns, columns: opposite(ofRightSides.columns) };
}

/** The LU factors of a scaled matrix in a workspace, and a block `x` for right-hand sides. */
interface ScaledLU {
  readonly space: Workspace;
  readonly lu: Block;
  readonly x: Block;
  readonly swaps: Swaps;
  readonly scaling: Scaling;
}

function asPlane(data: Float64Array): Plane {
  return { rows: data.length, columns: 1, data };
}

/** a·x, rounded only at the end. */
function accurateProduct(a: Parts, x: Parts): Parts {
  const { left, right, restore } = inRealForm(mapParts(a, pointBounds), mapParts(x, pointBounds));
  const { head } = new AccurateSum(zerosLike(right.lo)).addProduct(left.lo, right.lo).enclose();
  return mapParts(restore(pointBounds(head)), ({ lo }) => lo);
}

/** Factors a under one scaling, with room for `count` sides. */
function tryScaling(a: Parts, isComplex: boolean, count: number, scaling: Scaling): ScaledLU & Trial {
  const order = a.re.rows;
  const space = new Workspace(isComplex, [
    [order, order],
    [order, count],
    [order, 1],
  ]);
  const [lu, x, probe] = space.blocks;
  const scaled = scaleParts(a, scaling);
  space.load(lu, scaled);
  const norm = oneNorm(space, lu);
  const swaps = factorLU(space, lu);
  const estimate =
    norm * inverseNorm(space, probe, (isAdjoint) => solveFactored(space, lu, swaps, probe, isAdjoint));
  return {
    space,
    lu,
    x,
    swaps,
    scaling,
    condition: Math.max(estimate, 1),
    solve(column) {
      space.clear(probe);
      space.load(probe, mapParts(column, asPlane));
      solveFactored(space, lu, swaps, probe);
      return mapParts(space.read(probe), ({ data }) => data);
    },
    multiply: (column) => mapParts(accurateProduct(scaled, mapParts(column, asPlane)), ({ data }) => data),
    // A product with one column is computed outside the kernels' memory, so it leaves the workspace alone.
    multiplySizes: (sizes) => multiply(absolute(entrySizes(scaled)), asPlane(sizes)).data,
  };
}

/** The factors under the first scaling that shows a regular to working precision. */
function factorScaled(a: Parts, isComplex: boolean, count: number): { trial?: ScaledLU; condition: number } {
  const factor = (scaling: Scaling): ScaledLU & Trial => tryScaling(a, isComplex, count, scaling);
  return findRegular(candidateScalings(entrySizes(a)), factor, factor);
}

function solveScaled({ space, lu, x, swaps, scaling }: ScaledLU, b: Parts): Parts {
  const ofRightSides = centringScaling(entrySizes(b), scaling.rows);
  space.load(x, scaleParts(b, ofRightSides));
  solveFactored(space, lu, swaps, x);
  return scaleParts(space.read(x), solutionScaling(scaling, ofRightSides));
}

/** The solution, unless a is singular to working precision, and the estimated condition number of a once scaled. */
export function solveSquare(a: Parts, b: Parts): { x?: Parts; condition: number } {
  const { trial: factors, condition } = factorScaled(a, Boolean(a.im ?? b.im), b.re.columns);
  return { x: factors && solveScaled(factors, b), condition };
}

/** `solveSquare` for sides that come later. The factors are copied out, as the next workspace overwrites them. */
export function squareSolver(a: Parts): { solve?: (b: Parts) => Parts; condition: number } {
  const { trial: factors, condition } = factorScaled(a, a.im !== undefined, 0);
  if (factors === undefined) return { condition };
  const { swaps, scaling } = factors;
  const kept = factors.space.read(factors.lu);
  const solve = (b: Parts): Parts => {
    const { space, factor, x } = loadFactor(kept, b);
    return solveScaled({ space, lu: factor, x, swaps, scaling }, b);
  };
  return { solve, condition };
}

/** A workspace that holds a square factor, and has room for b. */
function loadFactor(parts: Parts, b: Parts): { space: Workspace; factor: Block; x: Block } {
  const { rows: order, columns: count } = b.re;
  const space = new Workspace(Boolean(parts.im ?? b.im), [
    [order, order],
    [order, count],
  ]);
  const [factor, x] = space.blocks;
  space.load(factor, parts);
  return { space, factor, x };
}

/** a⁻¹·b, where `upper`ᴴ·`upper` is a with row and column k both scaled by 2 to the power `exponents[k]`. */
export function solveByCholesky(upper: Parts, exponents: Scaling["rows"], b: Parts): Parts {
  const { space, factor, x } = loadFactor(upper, b);
  const ofRightSides = centringScaling(entrySizes(b), exponents);
  space.load(x, scaleParts(b, ofRightSides));
  solveTriangular(space, factor, x, UPPER_ADJOINT);
  solveTriangular(space, factor, x, UPPER);
  return scaleParts(space.read(x), solutionScaling({ rows: exponents, columns: exponents }, ofRightSides));
}

/** By QR; undefined if the columns of a, which have been scaled, may be dependent. */
function solveFullRank(a: Parts, b: Parts, tolerance: number): Parts | undefined {
  const [{ rows, columns }, count] = [a.re, b.re.columns];
  const space = new Workspace(Boolean(a.im ?? b.im), [
    [rows, columns + count],
    [rows, columns],
    [columns, 1],
    panelScratch(columns, columns + count),
  ]);
  const [both, vectors, probe, scratch] = space.blocks;
  space.load(both, a);
  space.load(subblock(both, 0, columns), b);
  factorQR(space, both, vectors, scratch);
  const [r, x] = [subblock(both, 0, 0, columns, columns), subblock(both, 0, columns, columns)];
  const inverse = inverseNorm(space, probe, (isAdjoint) =>
    solveTriangular(space, r, probe, isAdjoint ? UPPER_ADJOINT : UPPER),
  );
  if (!(oneNorm(space, r) * inverse * tolerance < 1)) return undefined;
  solveTriangular(space, r, x, UPPER);
  return space.read(x);
}

/** The shortest x that minimises ‖a·x − b‖₂, and the rank that a was taken to have. */
export function solveLeastSquares(a: Parts, b: Parts, tolerance: number): { x: Parts; rank: number } {
  const { rows, columns } = a.re;
  const ofRightSides = columnScaling(entrySizes(b));
  const scaledB = scaleParts(b, ofRightSides);
  if (rows >= columns) {
    const scaling = columnScaling(entrySizes(a));
    const x = solveFullRank(scaleParts(a, scaling), scaledB, tolerance);
    if (x) return { x: scaleParts(x, solutionScaling(scaling, ofRightSides)), rank: columns };
  }
  // Scaling the columns would change which solution is the shortest.
  const { u, values, v, exponent } = scaledSvd(a, "thin");
  const rank = numericalRank(values, tolerance);
  const weights = mapParts(multiplyParts(conjugateTransposed(u), scaledB), (part) =>
    tabulate(part.rows, part.columns, (i, j) => (i < rank ? entryOf(part, i, j) / values[i] : 0)),
  );
  const back = { rows: constantExponents(columns, exponent), columns: opposite(ofRightSides.columns) };
  return { x: scaleParts(multiplyParts(v, weights), back), rank };
}

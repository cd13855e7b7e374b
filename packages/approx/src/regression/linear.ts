// The exact solution of a linear least-squares problem, from normal equations that are summed in BigInt.

import {
  concatenate,
  createFractionEvaluator,
  enclosePrecise,
  type Formula,
  gradient,
  substitute,
} from "@tightbound/expr-compiler";
import * as precise from "@tightbound/interval/precise";
import type { Steps } from "../stepwise.ts";
import { enclosureInUnits, fractionInUnits } from "./fixed-point.ts";
import { isSettled, isTight, nearestDouble, type ProvedMinimum } from "./minimum.ts";
import { dot, type PositiveDefinite, provePositiveDefinite, type Triangle } from "./positive-definite.ts";
import { cellsOf, type Problem, rowFailure } from "./problem.ts";
import type { FitFailure } from "./types.ts";

type Precise = precise.PreciseInterval;

/** The first suffices for condition numbers up to about 10¹¹. The last can pin a parameter that is 0. */
const PRECISIONS = [128, 320, 1280];
/** The last precision is for designs of up to this many entries. */
const SMALL_DESIGN = 20_000;
const ROWS_PER_STEP = 64;

export interface LinearSolution extends ProvedMinimum {
  /** Of the inverse of the normal matrix. */
  readonly inverseDiagonal: readonly Precise[];
  readonly spansConstants: boolean;
}

/** For a row: the factor of each parameter, the residual where they are all 0, and the scale. */
function designOf({ parameters, variables, residual, scale }: Problem): Formula<string[]> {
  const all = concatenate([gradient(residual, parameters), residual, scale], { variables });
  const zeros = Object.fromEntries(parameters.map((name) => [name, 0]));
  return substitute(all, zeros, { variables: variables.slice(parameters.length) });
}

interface Survey {
  /** About the binary exponent of each column's largest entry. Only accuracy depends on it. */
  readonly exponents: number[];
  /** A row that lies on a jump, which no precision may decide. */
  readonly onJump: number | undefined;
}

function* survey(problem: Problem, design: Formula<string[]>): Steps<Survey> {
  const sizes: number[] = [];
  let onJump: number | undefined;
  for (const { first, rows, intervals } of problem.blocks) {
    for (const [j, { lo, hi, continuous }] of design.inspectMany(intervals, { rows }).entries()) {
      sizes[j] ??= 0;
      for (let row = 0; row < rows; row++) {
        const size = Math.max(-lo[row], hi[row]);
        if (size > sizes[j] && size < Infinity) sizes[j] = size;
        if (!continuous[row] && hi[row] - lo[row] > 1e-6 * size) onJump ??= first + row;
      }
    }
    yield;
  }
  return { exponents: sizes.map((size) => (size > 0 ? Math.ceil(Math.log2(size)) : 0)), onJump };
}

/**
 * Encloses the products of all columns of the design, or gives a row that has no value.
 *
 * In its column's unit an entry is m + θ, with an integer m and |θ| ≤ w. The sums of products of the m are
 * exact. With ρ = w·√n, Cauchy–Schwarz bounds the rest of entry (j, k) by ρⱼ‖mₖ‖ + ρₖ‖mⱼ‖ + ρⱼρₖ.
 */
function* products(
  problem: Problem,
  design: Formula<string[]>,
  exponents: readonly number[],
  precision: number,
): Steps<Triangle | number> {
  const units = exponents.map((exponent) => exponent - precision);
  const sums = units.map((_, j) => new Array<bigint>(j + 1).fill(0n));
  const widths = units.map(() => 0n);
  const m = units.map(() => 0n);
  const exactly = createFractionEvaluator(design);
  for (let row = 0; row < problem.rows; row++) {
    const cells = cellsOf(problem, row);
    const fractions = exactly(cells);
    const entries = fractions.includes(undefined) ? enclosePrecise(design, cells, { precision }) : [];
    for (let j = 0; j < units.length; j++) {
      const fraction = fractions[j];
      const entry = fraction ? fractionInUnits(fraction, units[j]) : enclosureInUnits(entries[j], units[j]);
      if (entry === undefined) return row;
      const [floor, width] = entry;
      m[j] = floor + (width >> 1n);
      const radius = width - (width >> 1n);
      if (radius > widths[j]) widths[j] = radius;
      for (let k = 0; k <= j; k++) sums[j][k] += m[j] * m[k];
    }
    if (row % ROWS_PER_STEP === 0) yield;
  }
  const bits = exactBits(precision);
  const slacks = widths.map((width) => precise.mul(width, precise.sqrt(problem.rows, 64), 64));
  const norms = sums.map((entries, j) => precise.sqrt(entries[j], 64));
  return sums.map((entries, j) =>
    entries.map((sum, k) => {
      const error = dot([slacks[j], slacks[k], slacks[j]], [norms[k], norms[j], slacks[k]], 64);
      const inUnits = precise.add(sum, precise.convexHull(error, precise.neg(error)), bits);
      return precise.mul(inUnits, { mantissa: 1n, exponent: units[j] + units[k] }, bits);
    }),
  );
}

/** Enough for a sum of products, times a double, to stay exact. */
function exactBits(precision: number): number {
  return 2 * precision + 128;
}

/** `products` has the rows of the normal matrix, then that of the residual at 0, then that of the scale. */
function solutionFrom(gram: Triangle, factor: PositiveDefinite, bits: number): LinearSolution {
  const count = gram.length - 2;
  const [residual, scale] = gram.slice(count).map((row) => row.slice(0, count));
  const first = factor.solve(residual.map((entry) => precise.neg(entry)));
  // A correction from the nearest doubles is exactly 0 if they are the solution and the products are exact.
  const guess = first.map((side) =>
    precise.interval(precise.isMember(0, side) ? 0 : finiteOrZero(nearestDouble(side))),
  );
  const defects = residual.map((entry, j) => {
    const row = guess.map((_, k) => (k < j ? gram[j][k] : gram[k][j]));
    return precise.add(entry, dot(row, guess, bits), bits);
  });
  const box = factor
    .solve(defects)
    .map((step, j) => precise.intersection(first[j], precise.sub(guess[j], step, bits)));
  const squares = precise.add(gram[count][count], dot(residual, box, bits), bits);
  const spanned = precise.div(dot(scale, factor.solve(scale), bits), gram[count + 1][count + 1], bits);
  return {
    verified: true,
    box,
    sumOfSquares: precise.strictPrecedes(0, squares) ? nearestDouble(squares) : isSettled(box) ? 0 : NaN,
    inverseDiagonal: factor.inverseDiagonal(),
    spansConstants: precise.toInterval(spanned).hi >= 1,
  };
}

function finiteOrZero(x: number): number {
  return Number.isFinite(x) ? x : 0;
}

function dependence({ parameters }: Problem, independent: number): FitFailure {
  const name = parameters[independent];
  const others = independent > 6 ? "the parameters before it" : parameters.slice(0, independent).join(", ");
  const finding =
    independent === 0 ? `${name} has no effect` : `${name} has no effect of its own beside ${others}`;
  const message = `on these data ${finding}, as far as high precision can tell, so many fits are equally good`;
  return { verified: false, reason: "rank-deficient", message };
}

/** The model must be affine in its parameters. */
export function* solveLinear(problem: Problem): Steps<LinearSolution | FitFailure> {
  const design = designOf(problem);
  const count = problem.parameters.length;
  const { exponents, onJump } = yield* survey(problem, design);
  const inspect = (row: number): ReturnType<typeof design.inspect> => design.inspect(cellsOf(problem, row));
  let outcome: LinearSolution | FitFailure | undefined;
  for (const precision of PRECISIONS.slice(0, problem.rows * count <= SMALL_DESIGN ? 3 : 2)) {
    if (outcome?.verified && isSettled(outcome.box) && problem.rows * count > SMALL_DESIGN) break;
    const gram = yield* products(problem, design, exponents, precision);
    if (typeof gram === "number")
      return rowFailure("undefined", "the model is not proved to have a value", gram, inspect(gram));
    const factor = yield* provePositiveDefinite(gram.slice(0, count), exactBits(precision));
    if (typeof factor !== "number") outcome = solutionFrom(gram, factor, exactBits(precision));
    else if (onJump === undefined) outcome = dependence(problem, factor);
    else return rowFailure("unproved", "the row lies on a jump of the model", onJump, inspect(onJump));
    if (outcome.verified && outcome.box.every((side) => isTight(precise.toInterval(side)))) break;
  }
  return outcome as LinearSolution | FitFailure;
}

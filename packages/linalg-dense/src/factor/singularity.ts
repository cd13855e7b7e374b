// What "singular to working precision" means, for dense and sparse matrices alike: no scaling of the rows and columns
// that can be found brings the condition number below 2⁵², so that rounding the entries could make the matrix singular.
// The tests here are floating point, and prove nothing.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { Parts } from "../kernels/plane.ts";
import { normalisingExponent } from "../kernels/powers-of-two.ts";
import type { Scaling } from "./scaling.ts";

type Column = Parts<Float64Array>;

/** One factorisation F of a matrix A, which is the given matrix after `scaling`. */
export interface Trial {
  readonly scaling: { readonly rows: ArrayLike<number>; readonly columns: ArrayLike<number> };
  /** About ‖A‖₁·‖F⁻¹‖₁. */
  readonly condition: number;
  /** F⁻¹·x. It may overwrite x. */
  solve(x: Column): Column;
  /** A·x, in at least twice the working precision. */
  multiply(x: Column): Column;
  /** |A|·x. */
  multiplySizes(x: Float64Array): Float64Array;
}

/** Above this, the rounding errors in the factors may be all that keeps a singular matrix from looking singular. */
const DOUBTFUL_CONDITION = 1e13;
const REFINEMENTS = 4;
const MOST_RESCALINGS = 4;
/** A scaling that lowers the condition number by less than this factor is about as good as any. */
const LEAST_GAIN = 16;

/** Whether a condition number leaves some digit of a solution to be trusted. */
export function isWithinPrecision(condition: number): boolean {
  return condition * MACHINE_EPSILON < 1;
}

function sizesOf({ re, im }: Column): Float64Array {
  return re.map((x, i) => Math.abs(x) + Math.abs(im?.[i] ?? 0));
}

function largestOf(x: Column): number {
  return sizesOf(x).reduce((most, size) => Math.max(most, size), 0);
}

/** The sizes times factors from −1 to 1 with no pattern, so that a structured null vector is not orthogonal to it. */
function probe(sizes: Float64Array, seed: number): Column {
  return { re: sizes.map((size, i) => size * Math.sin(i * i + seed)) };
}

function difference(x: Float64Array | undefined, y: Float64Array): Float64Array {
  return y.map((value, i) => (x?.[i] ?? 0) - value);
}

/** Whether iterative refinement shrinks an error. It takes e to e − F⁻¹·A·e, which keeps any null vector of A whole. */
function refinementConverges({ scaling, solve, multiply }: Trial): boolean {
  let error = probe(new Float64Array(scaling.rows.length).fill(1), 1);
  let before = 0;
  for (let step = 0; step < REFINEMENTS; step++) {
    before = largestOf(error);
    const { re, im } = solve(multiply(error));
    error = { re: difference(error.re, re), im: im && difference(error.im, im) };
  }
  return largestOf(error) <= 0.9 * before;
}

/** Whether the factors show that the matrix is not singular to working precision. */
export function showsRegular(trial: Trial): boolean {
  return (
    trial.condition < DOUBTFUL_CONDITION || (isWithinPrecision(trial.condition) && refinementConverges(trial))
  );
}

/**
 * A step towards the best scaling, which multiplies the columns by the Perron vector v of |A⁻¹|·|A| and divides the
 * rows by |A|·v (Bauer, 1963). This is one step of power iteration, with a few solves standing in for |A⁻¹|.
 */
function betterScaling({ scaling, solve, multiplySizes }: Trial): Scaling | undefined {
  const ones = new Float64Array(scaling.rows.length).fill(1);
  const rowSizes = multiplySizes(ones);
  const images = [1, 2, 3].map((seed) => sizesOf(solve(probe(rowSizes, seed))));
  const weights = ones.map((one, i) => images.reduce((sum, image) => sum + image[i], one));
  const weightedRows = multiplySizes(weights);
  if (!weightedRows.every(Number.isFinite)) return undefined;
  return {
    rows: Array.from(weightedRows, (size, i) => scaling.rows[i] + normalisingExponent(size)),
    columns: Array.from(weights, (weight, j) => scaling.columns[j] - normalisingExponent(weight)),
  };
}

/**
 * The first trial that shows the matrix regular, if any, and its condition number or else the least that was seen.
 * The usual `strategies` are tried in turn, and then the best is rescaled for as long as that gains much. No trial is
 * used once the next is made.
 */
export function findRegular<S, T extends Trial>(
  strategies: Iterable<S>,
  tryStrategy: (strategy: S) => T | undefined,
  tryScaling: (scaling: Scaling) => T | undefined,
): { trial?: T; condition: number } {
  let least = Infinity;
  let next: Scaling | undefined;
  const succeeds = (trial: T | undefined): trial is T => {
    if (!trial) return false;
    if (showsRegular(trial)) return true;
    if (trial.condition < least / LEAST_GAIN) next = betterScaling(trial);
    if (trial.condition < least) least = trial.condition;
    return false;
  };
  for (const strategy of strategies) {
    const trial = tryStrategy(strategy);
    if (succeeds(trial)) return { trial, condition: trial.condition };
  }
  for (let count = 0; next && count < MOST_RESCALINGS; count++) {
    const trial = tryScaling(next);
    next = undefined;
    if (succeeds(trial)) return { trial, condition: trial.condition };
  }
  return { condition: least };
}

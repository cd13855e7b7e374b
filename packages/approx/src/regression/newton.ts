// The proof of a strict local minimum of the sum of squares S.
//
// If S is twice differentiable on a box X around c, and c − H(X)⁻¹·∇S(c) lies inside X, then ∇S has a zero there
// (interval Newton). If H(X) is positive definite too, S is strictly convex on X, so that zero is its only minimum.

import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import type { Steps } from "../stepwise.ts";
import { isSettled, nearestDouble, type ProvedMinimum } from "./minimum.ts";
import { centreOf, type PositiveDefinite, provePositiveDefinite } from "./positive-definite.ts";
import { cellsOf, type Problem, rowFailure } from "./problem.ts";
import { type Summands, summandsOf } from "./summands.ts";
import { preciseSums, type Summation, sumsInDoubles } from "./sums.ts";
import type { FitFailure } from "./types.ts";

type Precise = precise.PreciseInterval;

interface Isolated extends ProvedMinimum {
  /** Of the Hessian over a region that holds `box`. */
  readonly factor: PositiveDefinite;
}

const MAX_ROUNDS = 6;
/** It gives a box about 0 an interior, and leaves its products with the data room above underflow. */
const LEAST_MARGIN = 1e10 * NEAR_UNDERFLOW;
const NARROWING_BITS = 192;
/** More than any bound has, so that a rounded midpoint stays within its interval. */
const MIDPOINT_BITS = 512;
/** Up to this many rows times parameters, high precision is quick enough to be used for its own sake. */
const SMALL_PROBLEM = 20_000;
/** In a larger problem, bounds from doubles are kept if they are this narrow, relatively. */
const NARROW_ENOUGH = 1e-9;

const UNPROVED: FitFailure = {
  verified: false,
  reason: "unproved",
  message: "the search ended at a point that is not proved to be a strict minimum; try another start",
};

export class MinimumProver {
  readonly #problem: Problem;
  readonly #summands: Summands;

  constructor(problem: Problem) {
    this.#problem = problem;
    this.#summands = summandsOf(problem);
  }

  /** Proves a minimum near the point, in doubles or else in higher precision, and then narrows its bounds. */
  *prove(point: readonly number[]): Steps<ProvedMinimum | FitFailure> {
    const problem = this.#problem;
    const isSmall = problem.rows * point.length <= SMALL_PROBLEM;
    let outcome = yield* this.#isolate(point, sumsInDoubles(problem), 53);
    for (const bits of isSmall ? [128, 320] : [128]) {
      if (!outcome.verified) outcome = yield* this.#isolate(point, preciseSums(problem, bits), bits);
    }
    return outcome.verified && (isSmall || !isNarrow(outcome)) ? yield* this.#narrow(outcome) : outcome;
  }

  /** A row where the model may have a kink or a jump at the point, if there is one. */
  *roughness(point: readonly number[]): Steps<FitFailure | undefined> {
    const centre = point.map((value) => precise.interval(value));
    const factor = yield* this.#factor(centre, sumsInDoubles(this.#problem), 64);
    return "verified" in factor && factor.reason === "not-smooth" ? factor : undefined;
  }

  *#isolate(point: readonly number[], sum: Summation, bits: number): Steps<Isolated | FitFailure> {
    let centre = point.map((value) => precise.interval(value));
    let failure = UNPROVED;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const guide = yield* this.#factor(centre, sum, bits + 64);
      if ("verified" in guide) return guide;
      const sums = yield* this.#slopesAt(centre, sum);
      if (sums === undefined) break;
      const region = guide.reach(sums.slopes).map((reach, j) => around(centre[j], reach, bits));
      const factor = yield* this.#factor(region, sum, bits + 64);
      const box = newtonImage(centre, "verified" in factor ? guide : factor, sums.slopes, bits);
      if ("verified" in factor) failure = factor;
      else if (box.every((side, j) => precise.interior(side, region[j])))
        return { verified: true, box, sumOfSquares: sums.squares, factor };
      centre = box.map((side) => centreOf(side, bits));
    }
    return failure;
  }

  /** The Hessian over the region serves for every later step, so only the gradient needs high precision. */
  *#narrow({ box: first, factor }: Isolated): Steps<ProvedMinimum> {
    const sum = preciseSums(this.#problem, NARROWING_BITS);
    let box = first;
    let sumOfSquares = NaN;
    // A second step has S at the minimum, even where it is far below the rounding of doubles.
    for (let round = 0; round < MAX_ROUNDS && !(round >= 2 && isSettled(box)); round++) {
      const centre = box.map((side) => centreOf(side, MIDPOINT_BITS));
      const sums = yield* this.#slopesAt(centre, sum);
      if (sums === undefined) break;
      sumOfSquares = sums.squares;
      const before = box;
      box = newtonImage(centre, factor, sums.slopes, NARROWING_BITS).map((side, j) =>
        precise.intersection(side, box[j]),
      );
      if (!box.some((side, j) => hasHalved(side, before[j]))) break;
    }
    return { verified: true, box, sumOfSquares };
  }

  *#slopesAt(
    centre: readonly Precise[],
    sum: Summation,
  ): Steps<{ slopes: Precise[]; squares: number } | undefined> {
    const sums = yield* sum(this.#summands.slopes, centre);
    if (typeof sums === "number" || !sums.every((total) => precise.isCommonInterval(total))) return undefined;
    return { slopes: sums.slice(0, -1), squares: nearestDouble(sums[centre.length]) };
  }

  *#factor(box: readonly Precise[], sum: Summation, bits: number): Steps<PositiveDefinite | FitFailure> {
    const sums = yield* sum(this.#summands.curvatures, box);
    if (typeof sums === "number") {
      const values = [...box.map((side) => precise.toInterval(side)), ...cellsOf(this.#problem, sums)];
      const summary = "the model is not proved twice differentiable in its parameters";
      return rowFailure("not-smooth", summary, sums, this.#summands.curvatures.formula.inspect(values));
    }
    const triangle = box.map((_, j) => sums.slice(j * box.length, j * box.length + j + 1));
    const factor = yield* provePositiveDefinite(triangle, bits);
    return typeof factor === "number" ? UNPROVED : factor;
  }
}

function newtonImage(
  centre: readonly Precise[],
  factor: PositiveDefinite,
  slopes: readonly Precise[],
  bits: number,
): Precise[] {
  return factor.solve(slopes).map((step, j) => precise.sub(centre[j], step, bits + 64));
}

/** The reach and a little more, so that the box has an interior. */
function around(centre: Precise, reach: Precise, bits: number): Precise {
  const margin = precise.add(
    precise.mul(precise.abs(centre), { mantissa: 1n, exponent: -bits }, 53),
    LEAST_MARGIN,
    53,
  );
  const radius = precise.add(precise.abs(reach), margin, 53);
  return precise.add(centre, precise.convexHull(radius, precise.neg(radius)), bits);
}

/** A parameter near 0 is measured against the change in it that would about double S. */
function isNarrow({ box, factor, sumOfSquares }: Isolated): boolean {
  return factor.inverseDiagonal().every((entry, j) => {
    const { lo, hi } = precise.toInterval(box[j]);
    return hi - lo <= NARROW_ENOUGH * Math.max(Math.abs(lo), Math.sqrt(sumOfSquares * nearestDouble(entry)));
  });
}

function hasHalved(side: Precise, before: Precise): boolean {
  return precise.strictPrecedes(precise.wid(side, 53), precise.rad(before, 53));
}

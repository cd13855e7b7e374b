// A lower bound from Taylor's theorem on the Lagrangian L = f + Σ λₖ·gₖ, which is at most f at feasible points.
//
// For any matrix F, each Hessian H in the box is F·Fᵀ + E, and so eᵀ·H·e ≥ eᵀ·E·e ≥ Σ sᵢ·eᵢ² by Gershgorin's
// argument. With F near a Cholesky factor, s is about 0 wherever L is convex, and then the tangent plane at the
// lowest point bounds a whole basin or a flat valley at once.

import { addDown, addUp, divUp, mulDown, mulUp, subUp } from "@tightbound/interval";
import { gamma, radiusAbout, shortSumAbove, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Curvature } from "./curvature.ts";
import { soundMultiplier } from "./lagrangian.ts";
import type { Problem } from "./problem.ts";
import { factorise, QuadraticModel } from "./quadratic.ts";
import { Slopes } from "./slopes.ts";

/** The share of its curvature that an unbounded side keeps out of the factor, since it needs s > 0. */
const RESERVE = 1e-4;

/** At or below the least of slope·e + ½·curvature·e² for e in [0, reach]. */
function lowestOnRay(slope: number, curvature: number, reach: number): number {
  if (reach === 0 || (slope >= 0 && curvature >= 0)) return 0;
  if (curvature > 0 && !(reach < Infinity && addUp(slope, mulUp(curvature, reach)) <= 0))
    return -divUp(mulUp(0.5, mulUp(slope, slope)), curvature);
  if (reach === Infinity) return -Infinity;
  return Math.min(0, mulDown(reach, addDown(slope, mulDown(0.5, mulDown(curvature, reach)))));
}

export class SecondOrderBound {
  /** The axis along which the last expansion fell furthest, and how far. */
  worstAxis: number | undefined;
  worstLoss = 0;
  private readonly problem: Problem;
  private readonly curvature: Curvature;
  private readonly atPoint: Slopes;
  private readonly model: QuadraticModel;
  private readonly point: FlatBox;
  private readonly multipliers: Float64Array;
  private readonly factor: Float64Array;
  /** The s of the file's comment. */
  private readonly diagonal: Float64Array;
  /** Any positive numbers are sound, and the widths lose least. 0 marks a side of no width. */
  private readonly weights: Float64Array;

  constructor(problem: Problem, curvature: Curvature) {
    const n = curvature.entries.length > 0 ? problem.unknownCount : 0;
    this.problem = problem;
    this.curvature = curvature;
    this.atPoint = new Slopes(problem);
    this.model = new QuadraticModel(n);
    this.point = problem.outer.slice();
    this.multipliers = new Float64Array(problem.rowCount);
    this.factor = new Float64Array(n * n);
    this.diagonal = new Float64Array(n);
    this.weights = new Float64Array(n);
  }

  /** A lower bound on the feasible values in the box, given guesses at the best point and its multipliers. */
  over(box: FlatBox, slopes: Slopes, best: FlatBox | undefined, guesses: Float64Array): number {
    const { problem, point, model } = this;
    if (!this.prepare(box, slopes, guesses)) return -Infinity;

    const isConvex = this.diagonal.every(
      (s, axis) => s >= -1e-6 * model.matrix[axis * (problem.unknownCount + 1)],
    );
    for (let axis = 0; axis < problem.unknownCount; axis++)
      this.place(box, axis, isConvex && best ? best[2 * axis] : centreOf(box[2 * axis], box[2 * axis + 1]));
    const first = this.expand(box);
    if (!(model.descend() > 0)) return first;
    for (let axis = 0; axis < problem.unknownCount; axis++)
      this.place(box, axis, point[2 * axis] + model.step[axis]);
    return Math.max(first, this.expand(box));
  }

  /** The same, from the expansion about one point, at which every row that takes part must have slopes. */
  about(box: FlatBox, slopes: Slopes, point: FlatBox, guesses: Float64Array): number {
    if (!this.prepare(box, slopes, guesses)) return -Infinity;
    for (let axis = 0; axis < this.problem.unknownCount; axis++) this.place(box, axis, point[2 * axis]);
    const bound = this.expand(box);
    return this.multipliers.every((weight, row) => weight === 0 || this.atPoint.isValid[row] === 1)
      ? bound
      : -Infinity;
  }

  private prepare(box: FlatBox, slopes: Slopes, guesses: Float64Array): boolean {
    const { problem, multipliers } = this;
    multipliers[0] = 1;
    for (let row = 1; row < multipliers.length; row++)
      multipliers[row] = slopes.isSettled(row) ? 0 : soundMultiplier(problem, row, guesses[row]);
    return this.curvature.update(box, multipliers) && this.boundCurvature(box);
  }

  private place(box: FlatBox, axis: number, x: number): void {
    const finite = Number.isFinite(x) ? x : 0;
    this.point[2 * axis] = this.point[2 * axis + 1] = Math.min(
      Math.max(finite, box[2 * axis]),
      box[2 * axis + 1],
    );
  }

  /** Works out `diagonal`, and the model's matrix. False if the Hessian is unbounded where that matters. */
  private boundCurvature(box: FlatBox): boolean {
    const { factor, diagonal, weights } = this;
    const { entries } = this.curvature;
    const { matrix } = this.model;
    const n = diagonal.length;
    for (let i = 0; i < n; i++) {
      const width = box[2 * i + 1] - box[2 * i];
      weights[i] = width === 0 ? 0 : width === Infinity ? 1 : Math.min(Math.max(width, 1e-100), 1e100);
      for (let j = 0; j <= i; j++) {
        const at = 2 * (i * n + j);
        const entry = i === j ? entries[at] : 0.5 * entries[at] + 0.5 * entries[at + 1];
        matrix[i * n + j] = matrix[j * n + i] = factor[i * n + j] = weights[i] * weights[j] > 0 ? entry : 0;
      }
      if (width === Infinity) factor[i * n + i] *= 1 - RESERVE;
    }
    factorise(factor, n);

    // `size` bounds the terms of an entry of E, each of which passes through at most n + 2 roundings.
    const rounding = gamma(2 * n + 8);
    diagonal.fill(0);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        if (weights[i] * weights[j] === 0) continue;
        let residual = matrix[i * n + j];
        let size = Math.abs(residual);
        for (let k = 0; k <= j; k++) {
          const term = factor[i * n + k] * factor[j * n + k];
          residual -= term;
          size += Math.abs(term);
        }
        const error = rounding * size + UNDERFLOW_MARGIN;
        if (!(error < Infinity)) return false;
        if (i === j) {
          diagonal[i] = addDown(diagonal[i], addDown(residual, -error));
          continue;
        }
        const at = 2 * (i * n + j);
        const reach = shortSumAbove(
          Math.abs(residual) + error + radiusAbout(matrix[i * n + j], entries[at], entries[at + 1]),
        );
        diagonal[i] = addDown(diagonal[i], -mulUp(reach, divUp(weights[j], weights[i])));
        diagonal[j] = addDown(diagonal[j], -mulUp(reach, divUp(weights[i], weights[j])));
      }
    }
    return diagonal.every(Number.isFinite);
  }

  /** The bound from the expansion about `point`, where it also centres the model. */
  private expand(box: FlatBox): number {
    const { atPoint, point, model, diagonal } = this;
    const n = diagonal.length;
    atPoint.update(point);
    const { ranges } = atPoint;
    let bound = this.lowestSum(
      1,
      (row) => ranges[2 * row],
      (row) => ranges[2 * row + 1],
    );
    this.worstLoss = 0;
    this.worstAxis = undefined;
    for (let axis = 0; axis < n; axis++) {
      const lo = (row: number): number => atPoint.lo[row * n + axis];
      const hi = (row: number): number => atPoint.hi[row * n + axis];
      const forwards = this.lowestSum(1, lo, hi);
      const backwards = this.lowestSum(-1, lo, hi);
      const ahead = subUp(box[2 * axis + 1], point[2 * axis]);
      const behind = subUp(point[2 * axis], box[2 * axis]);
      model.gradient[axis] = 0.5 * forwards - 0.5 * backwards;
      model.lo[axis] = -behind;
      model.hi[axis] = ahead;
      if (!Number.isFinite(model.gradient[axis])) return -Infinity;
      const drop = Math.min(
        lowestOnRay(forwards, diagonal[axis], ahead),
        lowestOnRay(backwards, diagonal[axis], behind),
      );
      bound = addDown(bound, drop);
      if (-drop > this.worstLoss) [this.worstLoss, this.worstAxis] = [-drop, axis];
    }
    return Number.isNaN(bound) ? -Infinity : bound;
  }

  /** At or below sign·Σ λₖ·xₖ, for each xₖ between its bounds. */
  private lowestSum(sign: number, lo: (row: number) => number, hi: (row: number) => number): number {
    let sum = 0;
    for (let row = 0; row < this.multipliers.length; row++) {
      const weight = sign * this.multipliers[row];
      if (weight !== 0) sum = addDown(sum, mulDown(weight, weight > 0 ? lo(row) : hi(row)));
    }
    return sum;
  }
}

import { LEAST_SUBNORMAL } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { cutOf } from "../solver/branching.ts";
import { IntegerSplits } from "./integer-splits.ts";
import type { Problem } from "./problem.ts";
import type { Pruner } from "./pruner.ts";
import type { Slopes } from "./slopes.ts";

/** The linear relaxation loses nothing on a linear term, so splitting for its sake counts for this little. */
const LINEAR_WEIGHT = 1e-9;
/** Nor is a constraint to blame for its bound if its lowest vertex meets that, to within a share of the row's range. */
const MET_WEIGHT = 0.05;
const VERTEX_NOISE = 1e-9;

/** A side's length on a scale that is linear near 0 and logarithmic far out, and so always finite. */
export function lengthOf(lo: number, hi: number): number {
  const stretch = (x: number): number =>
    Math.asinh(Math.min(Math.max(x, -Number.MAX_VALUE), Number.MAX_VALUE));
  return hi - lo < 1
    ? (hi - lo) / Math.max(1, lo, -hi)
    : Math.max(stretch(hi) - stretch(lo), LEAST_SUBNORMAL);
}

function hasInside(lo: number, hi: number): boolean {
  const cut = cutOf(lo, hi);
  return lo < cut && cut < hi;
}

/** Chooses the side with the greatest share in the variation of the objective and of the undecided constraints. */
export class Branching {
  readonly integers: IntegerSplits | undefined;
  private readonly problem: Problem;
  private readonly scores: Float64Array;
  private readonly shares: Float64Array;
  /** By unknown: 1 if the linear relaxation has all its terms exactly. */
  private readonly isLinear: Uint8Array;
  private readonly point: FlatBox;
  private readonly values: Float64Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.scores = new Float64Array(problem.unknownCount);
    this.shares = new Float64Array(problem.unknownCount);
    this.isLinear = new Uint8Array(problem.unknownCount);
    this.point = problem.outer.slice();
    this.values = new Float64Array(2 * problem.rowCount);
    this.integers = problem.integers && new IntegerSplits(problem, problem.integers, this.isLinear);
  }

  /** The axis to split after a `prune`, or −1 if no side that matters has a double inside. */
  choose(box: FlatBox, { slopes, usedRelaxation, vertex }: Pruner, advised?: number): number {
    if (advised !== undefined && !this.problem.integers && hasInside(box[2 * advised], box[2 * advised + 1]))
      return advised;
    const { scores, isLinear } = this;
    scores.fill(0);
    isLinear.fill(usedRelaxation ? 1 : 0);
    const atVertex = vertex && !this.integers ? this.valuesAt(vertex) : undefined;
    for (let row = 0; row < this.problem.rowCount; row++) {
      if (row > 0 && slopes.isSettled(row)) continue;
      const vote = row > 0 && atVertex && this.isMet(row, atVertex, slopes) ? MET_WEIGHT : 1;
      if (slopes.isValid[row] === 0 || !this.score(box, row, vote, slopes)) this.score(box, row, vote);
    }
    this.integers?.weigh(box, vertex, scores);
    let best = -1;
    for (let axis = 0; axis < scores.length; axis++) {
      if (isLinear[axis] === 1 && !this.problem.integers?.has(axis)) scores[axis] *= LINEAR_WEIGHT;
      if (scores[axis] > (best < 0 ? 0 : scores[best])) best = axis;
    }
    return best;
  }

  /** Makes two copies of a box its parts. */
  cut(lower: FlatBox, upper: FlatBox, axis: number, vertex: Float64Array | undefined): void {
    if (this.integers && this.problem.integers?.has(axis)) this.integers.cut(lower, upper, axis, vertex);
    else upper[2 * axis] = lower[2 * axis + 1] = cutOf(lower[2 * axis], lower[2 * axis + 1]);
  }

  private valuesAt(vertex: Float64Array): Float64Array {
    const { point, values } = this;
    for (let axis = 0; axis < vertex.length; axis++) this.problem.place(point, axis, vertex[axis]);
    this.problem.values.enclose(point, values);
    return values;
  }

  private isMet(row: number, values: Float64Array, { ranges }: Slopes): boolean {
    const { wanted } = this.problem;
    const breach = Math.max(values[2 * row] - wanted[2 * row + 1], wanted[2 * row] - values[2 * row + 1]);
    return breach <= 0 || (breach / (ranges[2 * row + 1] - ranges[2 * row]) || 1) < VERTEX_NOISE;
  }

  /** Shares out a vote by the slopes, or without them by the lengths. False if the slopes are too great. */
  private score(box: FlatBox, row: number, vote: number, slopes?: Slopes): boolean {
    const { shares, scores, problem } = this;
    const n = shares.length;
    const axes = problem.values.axesOf(row);
    const isRelaxed = row === 0 || problem.wanted[2 * row] === 0 || problem.wanted[2 * row + 1] === 0;
    let total = 0;
    for (let k = 0; k < axes.length && axes[k] < n; k++) {
      const axis = axes[k];
      const lo = box[2 * axis];
      const hi = box[2 * axis + 1];
      const least = slopes?.lo[row * n + axis] ?? -1;
      const most = slopes?.hi[row * n + axis] ?? 1;
      const steepest = Math.max(-least, most);
      if (!isRelaxed || most - least > 1e-12 * steepest) this.isLinear[axis] = 0;
      const canCut =
        hasInside(lo, hi) || (lo < hi && problem.integers?.has(axis) && Number.isSafeInteger(lo));
      if (!(canCut && steepest > 0)) shares[axis] = 0;
      else shares[axis] = slopes === undefined ? lengthOf(lo, hi) : steepest * (hi - lo) + LEAST_SUBNORMAL;
      total += shares[axis];
    }
    if (!(total < Infinity)) return false;
    for (let k = 0; total > 0 && k < axes.length && axes[k] < n; k++)
      scores[axes[k]] += vote * (shares[axes[k]] / total);
    return true;
  }
}

// Which side to shave or split next, and where.

import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Problem } from "./problem.ts";

/** Off the middle, so that a symmetric domain is not cut through its most likely root. */
const CUT = 0.47;
/** A side that spans more than this factor beyond ±1 is cut by orders of magnitude. */
const WIDE_SPAN = 1e12;
/** Up to this many axes, even the worst insertion sort costs less than a step. */
const MAX_INSERTED = 1000;
/** Shaving gains by the whole of a slope, so beside a linear relaxation its varying share counts only to this power. */
const CURVATURE_POWER = 0.125;
/** The weight there of an unknown's greatest share in any row. A sum would let one that is linear in many rows win. */
const LINEAR_WEIGHT = 0.01;
/** A slope that varies by a smaller share is a constant that was rounded. */
const LEAST_BEND = 1e-12;

export function cutOf(lo: number, hi: number, span: number = WIDE_SPAN): number {
  if (!Number.isFinite(hi - lo)) return Number.isFinite(lo) && Number.isFinite(hi) ? 0 : centreOf(lo, hi);
  const near = Math.max(lo, -hi, 1);
  const far = Math.max(-lo, hi);
  if (far > span * near) return (far === hi ? 1 : -1) * Math.sqrt(near) * Math.sqrt(far);
  return lo + CUT * (hi - lo);
}

/** Ranks the unknowns by their share in the variation of each constraint, summed over the constraints. */
export class Ranking {
  /** The axes that some constraint mentions, the most influential first. */
  readonly order: Int32Array;
  private readonly problem: Problem;
  /** By axis: the sum of its shares, the part of that which comes of varying slopes, and its greatest share. */
  private readonly scores: Float64Array;
  private readonly bends: Float64Array;
  private readonly peaks: Float64Array;
  /** By axis: how many rows have it. */
  private readonly rowCounts: Float64Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.order = Int32Array.from(problem.splittable);
    this.scores = new Float64Array(problem.variables.length);
    this.bends = new Float64Array(problem.variables.length);
    this.peaks = new Float64Array(problem.variables.length);
    this.rowCounts = new Float64Array(problem.variables.length);
    const { narrower } = problem.system;
    for (let row = 0; row < narrower.outputCount; row++)
      for (const axis of narrower.axesOf(row)) this.rowCounts[axis]++;
  }

  /** By the Jacobian that Newton enclosed last. */
  update(box: FlatBox): void {
    const { order, scores } = this;
    for (let axis = 0; axis < scores.length; axis++) scores[axis] = this.bends[axis] = this.peaks[axis] = 0;
    const { isUsable } = this.problem.newton.jacobian;
    for (let row = 0; row < isUsable.length; row++) {
      if (isUsable[row] === 0 || !this.scoreBySlopes(box, row)) this.scoreByLengths(box, row);
    }
    // The order changes little from one box to the next, which suits insertion, unless it is long.
    if (order.length > MAX_INSERTED) order.sort((first, second) => scores[second] - scores[first]);
    for (let k = 1; k < order.length; k++) {
      const axis = order[k];
      let at = k;
      for (; at > 0 && scores[order[at - 1]] < scores[axis]; at--) order[at] = order[at - 1];
      order[at] = axis;
    }
  }

  /** The axis to split, of a box that is not small. */
  best(box: FlatBox): number {
    let k = 0;
    while (!this.problem.canSplit(box, this.order[k])) k++;
    return this.order[k];
  }

  /**
   * The same beside a linear relaxation. That loses nothing on a linear term, so splitting for its sake gains little,
   * while splitting a factor that is in many rows brings all of them nearer to linear.
   */
  mostCurved(box: FlatBox): number {
    const { scores, bends, peaks, rowCounts } = this;
    let best = -1;
    let most = -1;
    for (const axis of this.order) {
      const curved =
        bends[axis] > LEAST_BEND * scores[axis]
          ? scores[axis] * (bends[axis] / scores[axis]) ** CURVATURE_POWER
          : 0;
      const score = Math.sqrt(rowCounts[axis]) * curved + LINEAR_WEIGHT * peaks[axis] || 0;
      if (score <= most || !this.problem.canSplit(box, axis)) continue;
      most = score;
      best = axis;
    }
    return best;
  }

  private scoreBySlopes(box: FlatBox, row: number): boolean {
    const { axes, starts, columns, radii } = this.problem.newton.jacobian;
    let total = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) total += this.smear(box, entry);
    if (!(total < Infinity)) return false;
    for (let entry = starts[row]; total > 0 && entry < starts[row + 1]; entry++) {
      const axis = axes[columns[entry]];
      this.credit(
        axis,
        this.smear(box, entry) / total,
        (radii[entry] * (box[2 * axis + 1] - box[2 * axis])) / total,
      );
    }
    return true;
  }

  private smear(box: FlatBox, entry: number): number {
    const { axes, columns, centres, radii } = this.problem.newton.jacobian;
    const at = 2 * axes[columns[entry]];
    return (Math.abs(centres[entry]) + radii[entry]) * (box[at + 1] - box[at]);
  }

  private scoreByLengths(box: FlatBox, row: number): void {
    const { problem } = this;
    const axes = problem.system.narrower.axesOf(row);
    let total = 0;
    for (const axis of axes) total += problem.lengthOf(box, axis);
    for (const axis of total > 0 ? axes : []) {
      const share = problem.lengthOf(box, axis) / total;
      this.credit(axis, share, share);
    }
  }

  private credit(axis: number, share: number, bend: number): void {
    this.scores[axis] += share;
    this.bends[axis] += bend;
    this.peaks[axis] = Math.max(this.peaks[axis], share);
  }
}

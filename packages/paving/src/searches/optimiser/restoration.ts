import type { FlatBox } from "../../boxes/box.ts";
import { MAX_ACTIVE, solveNormalEquations } from "./normal-equations.ts";
import type { Problem } from "./problem.ts";
import { Slopes } from "./slopes.ts";

const MAX_STEPS = 10;

/** Moves a point onto the equations and just inside the inequalities, by shortest Newton steps. It proves nothing. */
export class Restoration {
  private readonly problem: Problem;
  private readonly local: Slopes;
  /** By unknown: its unit squared, or far less once it rests on a border of the domain. */
  private readonly mobility: Float64Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.local = new Slopes(problem);
    this.mobility = new Float64Array(problem.unknownCount);
  }

  /**
   * `clearance` is the room to leave, as a share of the unknowns' units. With equations it is left at the borders
   * of the domain too, since their proof needs a box. Returns whether the steps came to rest.
   */
  run(point: FlatBox, clearance: number): boolean {
    const { problem, local, mobility } = this;
    const inset = problem.system.equations.length > 0 ? clearance : 0;
    for (let axis = 0; axis < mobility.length; axis++) {
      const unit = problem.unitAt(axis, point[2 * axis]);
      mobility[axis] = unit * unit;
      this.moveTo(point, axis, point[2 * axis], inset);
    }
    const active = new Set<number>();
    for (let step = 0; step < MAX_STEPS; step++) {
      local.update(point);
      let isAtRest = true;
      for (let row = 1; row < problem.rowCount; row++) {
        const room = clearance * this.scaleOf(point, row);
        const excess = this.excessOf(row, room);
        if (Number.isNaN(excess)) return false;
        const isEquation = problem.wanted[2 * row] === problem.wanted[2 * row + 1];
        const violation = isEquation ? Math.abs(excess) : problem.wanted[2 * row] === 0 ? -excess : excess;
        if (isEquation || violation > 0) active.add(row);
        if (violation > 0.25 * room) isAtRest = false;
      }
      if (isAtRest) return true;
      if (active.size > MAX_ACTIVE) return false;
      this.newtonStep(point, [...active], clearance, inset);
    }
    return false;
  }

  private scaleOf(point: FlatBox, row: number): number {
    let scale = 0;
    for (let axis = 0; axis < this.mobility.length; axis++)
      scale += Math.abs(this.local.slopeOf(row, axis)) * this.sizeAt(point, axis);
    return scale;
  }

  private sizeAt(point: FlatBox, axis: number): number {
    return Math.max(Math.abs(point[2 * axis]), this.problem.unitAt(axis, point[2 * axis]));
  }

  /** How far a row is above its target. An inequality goes by its worse bound, to hold for all interval constants. */
  private excessOf(row: number, room: number): number {
    const { wanted } = this.problem;
    if (wanted[2 * row] === wanted[2 * row + 1]) return this.local.valueOf(row);
    if (wanted[2 * row] === 0) return this.local.ranges[2 * row] - room;
    return wanted[2 * row + 1] === 0 ? this.local.ranges[2 * row + 1] + room : 0;
  }

  private moveTo(point: FlatBox, axis: number, x: number, inset: number): void {
    const { problem } = this;
    const gap = inset * this.sizeAt(point, axis);
    const clamped = Math.min(Math.max(x, problem.inner[2 * axis] + gap), problem.inner[2 * axis + 1] - gap);
    // It may still move if nothing else can.
    if (clamped !== x || x === problem.inner[2 * axis] || x === problem.inner[2 * axis + 1])
      this.mobility[axis] *= 1e-10;
    problem.place(point, axis, clamped);
  }

  private newtonStep(point: FlatBox, rows: readonly number[], clearance: number, inset: number): void {
    const { local, mobility } = this;
    const count = rows.length;
    const weights = Float64Array.from(
      rows,
      (row) => -this.excessOf(row, clearance * this.scaleOf(point, row)),
    );
    solveNormalEquations(this.problem, local, rows, mobility, weights);
    for (let axis = 0; axis < mobility.length; axis++) {
      let move = 0;
      for (let i = 0; i < count; i++) move += weights[i] * local.slopeOf(rows[i], axis) * mobility[axis];
      if (Number.isFinite(move)) this.moveTo(point, axis, point[2 * axis] + move, inset);
    }
  }
}

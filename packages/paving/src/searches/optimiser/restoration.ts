import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { MAX_ACTIVE, solveNormalEquations } from "./normal-equations.ts";
import type { Problem } from "./problem.ts";
import { Slopes } from "./slopes.ts";

/** The room that a point gets for rounding, from a few ulps upwards until its proof succeeds. */
export const CLEARANCES: readonly number[] = [18 * MACHINE_EPSILON, 1e-13, 1e-11, 1e-9];

/** As a share of the units: a point that breaks a constraint by more is far from feasible. */
export const NEAR = 1e-3;

const MAX_STEPS = 10;
const MAX_ROUNDS = 6;

/** Moves a point onto the equations and just inside the inequalities, by shortest Newton steps. It proves nothing. */
export class Restoration {
  private readonly problem: Problem;
  private readonly local: Slopes;
  /** By unknown: its unit squared, or far less once it rests on a border of the domain. */
  private readonly mobility: Float64Array;
  /** Those of the present run. */
  private within: FlatBox;
  private wanted: Float64Array;

  constructor(problem: Problem) {
    this.problem = problem;
    this.local = new Slopes(problem);
    this.mobility = new Float64Array(problem.unknownCount);
    this.within = problem.inner;
    this.wanted = problem.wanted;
  }

  /**
   * `clearance` is the room to leave, as a share of the unknowns' units. With equations it is left at the borders
   * of `within` too, since their proof needs a box. Returns whether the steps came to rest.
   */
  run(
    point: FlatBox,
    clearance: number,
    within: FlatBox = this.problem.inner,
    wanted: Float64Array = this.problem.wanted,
  ): boolean {
    const { problem, local, mobility } = this;
    this.within = within;
    this.wanted = wanted;
    const hasEquation = wanted.some((bound, at) => at > 1 && bound === wanted[at ^ 1]);
    const inset = hasEquation ? clearance : 0;
    for (let axis = 0; axis < mobility.length; axis++) {
      const unit = problem.unitAt(axis, point[2 * axis]);
      mobility[axis] = within[2 * axis] === within[2 * axis + 1] ? 0 : unit * unit;
      this.moveTo(point, axis, point[2 * axis], inset);
    }
    const active = new Set<number>();
    for (let step = 0; step < MAX_STEPS; step++) {
      local.update(point);
      let isAtRest = true;
      for (let row = 1; row < problem.rowCount; row++) {
        const room = clearance * local.scaleOf(row, point);
        const excess = this.excessOf(row, room);
        if (Number.isNaN(excess)) return false;
        const isEquation = wanted[2 * row] === wanted[2 * row + 1];
        const violation = isEquation ? Math.abs(excess) : wanted[2 * row] === 0 ? -excess : excess;
        if (isEquation || violation > 0) active.add(row);
        if (violation > 0.25 * room) isAtRest = false;
      }
      if (isAtRest) return true;
      if (active.size > MAX_ACTIVE) return false;
      this.newtonStep(point, [...active], clearance, inset);
    }
    return false;
  }

  /** Whether a point is near enough to the feasible ones for a proof to be worth trying. */
  isNear(point: FlatBox): boolean {
    this.local.update(point);
    return this.local.breachAt(point) < NEAR;
  }

  /** From afar, where each step may gain only a fixed factor. Returns whether it came near the feasible points. */
  approach(point: FlatBox): boolean {
    for (let round = 0; round < MAX_ROUNDS; round++) if (this.run(point, CLEARANCES[1])) return true;
    return false;
  }

  /** How far a row is above its target. An inequality goes by its worse bound, to hold for all interval constants. */
  private excessOf(row: number, room: number): number {
    const { wanted } = this;
    if (wanted[2 * row] === wanted[2 * row + 1]) return this.local.valueOf(row);
    if (wanted[2 * row] === 0) return this.local.ranges[2 * row] - room;
    return wanted[2 * row + 1] === 0 ? this.local.ranges[2 * row + 1] + room : 0;
  }

  private moveTo(point: FlatBox, axis: number, x: number, inset: number): void {
    const { problem, within } = this;
    const [lo, hi] = [within[2 * axis], within[2 * axis + 1]];
    const gap = lo === hi ? 0 : inset * problem.sizeAt(axis, point[2 * axis]);
    const clamped = Math.min(Math.max(x, lo + gap), hi - gap);
    // It may still move if nothing else can.
    if (clamped !== x || x === lo || x === hi) this.mobility[axis] *= 1e-10;
    problem.place(point, axis, clamped);
  }

  private newtonStep(point: FlatBox, rows: readonly number[], clearance: number, inset: number): void {
    const { local, mobility } = this;
    const count = rows.length;
    const weights = Float64Array.from(
      rows,
      (row) => -this.excessOf(row, clearance * local.scaleOf(row, point)),
    );
    solveNormalEquations(this.problem, local, rows, mobility, weights);
    for (let axis = 0; axis < mobility.length; axis++) {
      let move = 0;
      for (let i = 0; i < count; i++) move += weights[i] * local.slopeOf(rows[i], axis) * mobility[axis];
      if (Number.isFinite(move)) this.moveTo(point, axis, point[2 * axis] + move, inset);
    }
  }
}

import { spend } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import type { Overdue } from "../driver.ts";
import type { Curvature } from "./curvature.ts";
import type { Problem } from "./problem.ts";
import { QuadraticModel } from "./quadratic.ts";
import { NEAR } from "./restoration.ts";
import { Slopes } from "./slopes.ts";

const MAX_ROUNDS = 14;
const MAX_STEPS_PER_ROUND = 60;
/** Bounds one search. It counts matrix entries, and each operation as several. */
const MAX_WORK = 2e7;
const WORK_PER_OPERATION = 30;
/** The penalty for breaking a constraint by one unit, in what the objective gains over such a step. */
const STIFFNESS = 100;
const HIGH_STIFFNESS = 1000;
/** Once a step has met a point without a value, as log x has none at 0, the steps stop this short of the borders. */
const CAUTIOUS_APPROACH = 0.99;
/** As a share of the problem's own. */
const LEAST_UNIT = 1e-6;

export interface Manner {
  /** The penalties are stiff from the start, and each unknown's own size is its unit. */
  readonly staysFeasible?: boolean;
  /** The box to stay in. Its bound needs slopes that cancel, so the last step is taken even if rounding hides its gain. */
  readonly within?: FlatBox;
}

/**
 * Walks downhill to a local minimum, by trust-region Newton steps on an augmented Lagrangian. It proves nothing.
 * It heeds the relations that `problem.wanted` requires.
 */
export class LocalSearch {
  /** By row: estimates of the Lagrange multipliers where the last search ended. */
  readonly multipliers: Float64Array;
  /** How many steps the last search took. */
  steps = 0;
  /** Whether it ended far from the feasible points, as where the slopes of a broken constraint vanish. */
  hasStrayed = false;
  private readonly problem: Problem;
  private readonly curvature: Curvature;
  private readonly local: Slopes;
  private readonly model: QuadraticModel;
  private readonly trial: FlatBox;
  /** By row: the multipliers of the last round, and the stiffness of the penalty. */
  private readonly shifts: Float64Array;
  private readonly stiffness: Float64Array;
  /** The share of the way to a border that one step may go. */
  private approach = 1;
  private staysFeasible = false;
  private within: FlatBox | undefined;

  constructor(problem: Problem, curvature: Curvature) {
    this.problem = problem;
    this.curvature = curvature;
    this.local = new Slopes(problem);
    this.model = new QuadraticModel(problem.unknownCount);
    this.trial = problem.outer.slice();
    this.multipliers = new Float64Array(problem.rowCount);
    this.shifts = new Float64Array(problem.rowCount);
    this.stiffness = new Float64Array(problem.rowCount);
  }

  /** Moves a point of the domain. It may end a little outside the constraints, or far if it failed. */
  run(point: FlatBox, isOverdue?: Overdue, { staysFeasible = false, within }: Manner = {}): void {
    const { local, shifts, stiffness, multipliers } = this;
    this.steps = 0;
    this.approach = 1;
    this.staysFeasible = staysFeasible;
    this.within = within;
    local.update(point);
    const pull = this.steepness(point, 0);
    for (let row = 1; row < shifts.length; row++) {
      const size = Math.max(this.steepness(point, row), Math.abs(local.valueOf(row)) || 0);
      stiffness[row] = ((staysFeasible ? HIGH_STIFFNESS : STIFFNESS) * pull) / (size * size);
    }
    shifts.fill(0);
    for (let round = 0, previous = Infinity; round < MAX_ROUNDS; round++) {
      this.descend(point, isOverdue);
      local.updateValues(point);
      this.merit();
      // The objective's share that the multipliers still move.
      let change = 0;
      for (let row = 1; row < shifts.length; row++)
        change += Math.abs((multipliers[row] * (multipliers[row] - shifts[row])) / stiffness[row]);
      if (!(change > 1e-11 * pull && change < Infinity)) break;
      shifts.set(multipliers);
      if (change > 0.1 * previous) for (let row = 1; row < shifts.length; row++) stiffness[row] *= 10;
      previous = change;
    }
    if (shifts.length > 1) local.updateSlopes(point);
    this.hasStrayed = !(local.breachAt(point) < NEAR);
  }

  private unitAt(axis: number, x: number): number {
    const unit = this.problem.unitAt(axis, x);
    return this.staysFeasible ? Math.min(unit, Math.abs(x) + LEAST_UNIT * unit) : unit;
  }

  /** About how much a row changes over a unit step, and never 0. */
  private steepness(point: FlatBox, row: number): number {
    const { problem, local } = this;
    let most = 0;
    for (let axis = 0; axis < problem.unknownCount; axis++)
      most = Math.max(most, Math.abs(local.slopeOf(row, axis)) * this.unitAt(axis, point[2 * axis]));
    return most > 1e-100 ? Math.min(most, 1e100) : 1;
  }

  /** The augmented Lagrangian at the values in `local`, up to a constant. It sets `multipliers` too. */
  private merit(): number {
    const { local, shifts, stiffness, multipliers } = this;
    const { wanted } = this.problem;
    let merit = local.valueOf(0);
    multipliers[0] = 1;
    for (let row = 1; row < shifts.length; row++) {
      const shifted = local.valueOf(row) + shifts[row] / stiffness[row];
      const excess = shifted - Math.min(Math.max(shifted, wanted[2 * row]), wanted[2 * row + 1]);
      multipliers[row] = stiffness[row] * excess;
      merit += 0.5 * multipliers[row] * excess;
    }
    return merit;
  }

  private descend(point: FlatBox, isOverdue?: Overdue): void {
    const { problem, local, model, trial } = this;
    const n = problem.unknownCount;
    const maxSteps = MAX_WORK / (n * n + WORK_PER_OPERATION * problem.values.operationCount);
    let radius = 0.5;
    for (let left = MAX_STEPS_PER_ROUND; left > 0 && radius > 1e-14 && this.steps < maxSteps; left--) {
      if (isOverdue?.()) return;
      this.steps++;
      local.update(point);
      const merit = this.merit();
      if (!Number.isFinite(merit)) return;
      this.buildModel(point, radius);
      const expected = model.descend();
      if (!(expected > (this.within ? 1e-13 : 1e-15) * Math.abs(merit) + 1e-40)) {
        for (let axis = 0; this.within && axis < n; axis++)
          problem.place(point, axis, point[2 * axis] + model.step[axis]);
        return;
      }
      let length = 0;
      for (let axis = 0; axis < n; axis++) {
        problem.place(trial, axis, point[2 * axis] + model.step[axis]);
        length = Math.max(length, Math.abs(model.step[axis]) / this.unitAt(axis, point[2 * axis]));
      }
      local.updateValues(trial);
      const gained = merit - this.merit();
      if (Number.isNaN(gained) && this.approach === 1) {
        this.approach = CAUTIOUS_APPROACH;
        continue;
      }
      if (gained > 0) point.set(trial);
      radius = gained > 0.1 * expected ? Math.max(radius, 2 * length) : 0.25 * length;
    }
  }

  private buildModel(point: FlatBox, radius: number): void {
    const { problem, local, model, multipliers, stiffness, curvature } = this;
    const { matrix, gradient } = model;
    const n = problem.unknownCount;
    const limits = this.within ?? problem.inner;
    // On a kink the Hessian is not proved, but still tells of the pieces.
    curvature.update(point, multipliers);
    for (let k = 0; k < matrix.length; k++) {
      const middle = 0.5 * curvature.entries[2 * k] + 0.5 * curvature.entries[2 * k + 1];
      matrix[k] = Number.isFinite(middle) ? middle : 0;
    }
    for (let axis = 0; axis < n; axis++) {
      const x = point[2 * axis];
      const reach = radius * this.unitAt(axis, x);
      gradient[axis] = local.slopeOf(0, axis);
      model.lo[axis] = Math.min(Math.max(-reach, this.approach * (limits[2 * axis] - x)), 0);
      model.hi[axis] = Math.max(Math.min(reach, this.approach * (limits[2 * axis + 1] - x)), 0);
    }
    for (let row = 1; row < multipliers.length; row++) {
      if (multipliers[row] === 0 && problem.wanted[2 * row] !== problem.wanted[2 * row + 1]) continue;
      const axes = problem.values.axesOf(row).filter((axis) => axis < n);
      for (const i of axes) {
        const slope = local.slopeOf(row, i);
        if (slope === 0) continue;
        gradient[i] += multipliers[row] * slope;
        spend(n);
        for (const j of axes) matrix[i * n + j] += stiffness[row] * slope * local.slopeOf(row, j);
      }
    }
  }
}

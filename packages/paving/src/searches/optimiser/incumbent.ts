import { interval, isEmpty } from "@tightbound/interval";
import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { isInside } from "../../boxes/sides.ts";
import { Newton } from "../../sets/narrowing/newton.ts";
import { LimitBound } from "./limit-bound.ts";
import { type Problem, UNDEFINED } from "./problem.ts";
import { Restoration } from "./restoration.ts";
import { RoundingBound } from "./rounding-bound.ts";

/** The room that a point gets for rounding, from a few ulps upwards until its proof succeeds. */
const CLEARANCES = [18 * MACHINE_EPSILON, 1e-13, 1e-11, 1e-9];

/** The best point that is proved feasible. Only this class lowers the upper bound. */
export class Incumbent {
  /** At or above the value at a feasible point in `witness`. */
  upper = Infinity;
  witness: FlatBox | undefined;
  /** The lowest value at a point that was not refuted. The lower bound can hardly be raised above it. */
  ceiling = Infinity;
  readonly rounding: RoundingBound;
  private readonly problem: Problem;
  private readonly restoration: Restoration;
  private readonly limits: LimitBound;
  private newton: Newton | undefined;
  private readonly value = new Float64Array(2);
  private readonly candidate: FlatBox;
  private readonly region: FlatBox;

  constructor(problem: Problem) {
    this.problem = problem;
    this.rounding = new RoundingBound(problem);
    this.restoration = new Restoration(problem);
    this.limits = new LimitBound(problem);
    this.candidate = problem.outer.slice();
    this.region = problem.outer.slice();
  }

  /** Takes over a point that was proved elsewhere. */
  adopt(upper: number, witness: FlatBox): void {
    if (this.witness !== undefined && !(upper < this.upper)) return;
    this.upper = upper;
    this.witness = witness.slice();
  }

  /** Tries a point of the domain as it is. Returns about its value, or Infinity if it has none. */
  sample(point: FlatBox): number {
    const { problem, value } = this;
    const doubt = problem.values.encloseOne(0, point, value);
    if (Number.isNaN(value[0])) return Infinity;
    if (value[0] <= this.upper) this.limits.sharpen(point, value);
    if (value[0] <= this.upper) this.rounding.sharpen(point, value);
    if (value[0] > this.upper) return value[1];
    const truth = problem.isConstrained ? problem.system.holds(point) : true;
    if (truth !== false) this.ceiling = Math.min(this.ceiling, value[0]);
    if (truth === true && doubt !== UNDEFINED) this.adopt(value[1], point);
    return value[1];
  }

  /** Tries a point of the domain with the tightest arithmetic, which proves exact hits on a border or an equation. */
  sampleExactly(point: FlatBox): void {
    const { system, isConstrained } = this.problem;
    if (this.sample(point) === Infinity || this.value[0] > this.upper) return;
    if (!isConstrained || system.holds(point, system.tight) === true) this.accept(point);
  }

  /** Tries all ways to prove a point near this one, for the relations of the last `focus`. */
  refine(point: FlatBox): void {
    const { problem, candidate } = this;
    // Optima often lie at short binary fractions, where even singular equations can be checked exactly.
    for (let axis = 0; axis < problem.unknownCount; axis++)
      problem.place(candidate, axis, Math.round(point[2 * axis] * 4096) / 4096);
    this.sampleExactly(candidate);
    this.sampleExactly(point);
    if (!problem.isConstrained) return;
    for (const clearance of CLEARANCES) {
      candidate.set(point);
      const isAtRest = this.restoration.run(candidate, clearance);
      if (this.sample(candidate) > this.upper && isAtRest) return;
      if (!this.proveFeasible(candidate)) continue;
      this.accept(candidate);
      return;
    }
  }

  /** Replaces a point by a box in the domain that holds a feasible one, if it can. */
  private proveFeasible(box: FlatBox): boolean {
    const { system, inner, unknowns } = this.problem;
    if (system.equations.length === 0) return system.holds(box) === true;
    if (unknowns.length === 0) return false;
    this.newton ??= new Newton(system.constraints.formula, system.narrower, [...unknowns.keys()]);
    return (
      this.newton.prove(box, system.equations, this.region) &&
      isInside(box, inner) &&
      system.holds(box, system.narrower, this.newton.solvedRows) === true
    );
  }

  /** Given a box that holds a feasible point. */
  private accept(box: FlatBox): void {
    const { objective, variables } = this.problem;
    const { enclosure, defined } = objective.inspect(
      variables.map((_, axis) => interval(box[2 * axis], box[2 * axis + 1])),
    );
    if (isEmpty(enclosure)) return;
    const value = Float64Array.of(enclosure.lo, enclosure.hi);
    this.limits.sharpen(box, value);
    this.rounding.sharpen(box, value);
    this.ceiling = Math.min(this.ceiling, value[0]);
    if (defined) this.adopt(value[1], box);
  }
}

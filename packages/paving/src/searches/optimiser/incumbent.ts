import type { Fraction } from "@tightbound/expr-compiler";
import { interval, isEmpty } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { isInside } from "../../boxes/sides.ts";
import { Newton } from "../../sets/narrowing/newton.ts";
import type { Overdue } from "../driver.ts";
import { Pacing } from "../limits.ts";
import { boundsAround, ExactModel, type Proof } from "./exact/model.ts";
import { ExactProver } from "./exact/prover.ts";
import { LimitBound } from "./limit-bound.ts";
import { type Problem, UNDEFINED } from "./problem.ts";
import { CLEARANCES, Restoration } from "./restoration.ts";
import { RoundingBound } from "./rounding-bound.ts";

/** A proof in fractions must gain this share of the tolerance, to be tried or to replace a single point by a box. */
const LEAST_EXACT_GAIN = 0.125;
/** It sits out at most so many points, since the last steps of a search offer few. */
const LONGEST_REST = 12;

/** The best point that is proved feasible. Only this class lowers the upper bound. */
export class Incumbent {
  /** At or above the value at a feasible point in `witness`. */
  upper = Infinity;
  witness: FlatBox | undefined;
  /** The lowest value at a point that was not refuted. The lower bound can hardly be raised above it. */
  ceiling = Infinity;
  readonly rounding: RoundingBound;
  readonly restoration: Restoration;
  private readonly problem: Problem;
  private readonly limits: LimitBound;
  private newton: Newton | undefined;
  private exactModel: ExactModel | undefined;
  private prover: ExactProver | undefined;
  private readonly exactTries = new Pacing(0, LONGEST_REST);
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

  get model(): ExactModel {
    this.exactModel ??= new ExactModel(this.problem);
    return this.exactModel;
  }

  /** Takes over a point that was proved elsewhere. */
  adopt(upper: number, witness: FlatBox): void {
    if ((this.witness !== undefined && !(upper < this.upper)) || this.isFractional(witness)) return;
    this.upper = upper;
    this.witness = witness.slice();
  }

  /** Tries a point of the domain as it is. Returns about its value, or Infinity if it has none. */
  sample(point: FlatBox): number {
    const { problem, value } = this;
    const doubt = problem.values.encloseOne(0, point, value);
    if (Number.isNaN(value[0])) return Infinity;
    if (this.isFractional(point)) return value[1];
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
  refine(point: FlatBox, isOverdue?: Overdue): void {
    const { problem, candidate } = this;
    // Optima often lie at short binary fractions, where even singular equations can be checked exactly.
    for (let axis = 0; axis < problem.unknownCount; axis++)
      problem.place(candidate, axis, Math.round(point[2 * axis] * 4096) / 4096);
    this.sampleExactly(candidate);
    this.sampleExactly(point);
    if (!problem.isConstrained) return;
    if (this.proveInDoubles(point) || !(this.sample(point) < this.worthwhile())) return;
    if (!this.restoration.isNear(point) || !this.exactTries.isDue()) return;
    this.prover ??= new ExactProver(this.model, this.restoration);
    const before = this.worthwhile();
    this.acceptProof(this.prover.prove(point, isOverdue));
    this.exactTries.record(this.upper < before);
  }

  /** Tries a point of fractions. A point of doubles next to it is preferred, since callers can use that as it is. */
  sampleFractions(fractions: readonly Fraction[]): void {
    const { problem } = this;
    const proof = this.model.verify(fractions);
    const point = problem.outer.slice();
    for (const [axis, value] of fractions.entries()) problem.place(point, axis, boundsAround(value)[0]);
    if (!proof || (problem.system.equations.length === 0 && !this.isOnePoint(proof.box))) this.refine(point);
    this.acceptProof(proof);
  }

  private isOnePoint(box: FlatBox): boolean {
    return this.problem.unknowns.every((_, axis) => box[2 * axis] === box[2 * axis + 1]);
  }

  private worthwhile(): number {
    const { upper } = this;
    return upper < Infinity ? upper - LEAST_EXACT_GAIN * this.problem.aimAt(upper) : upper;
  }

  /** Under inequalities, callers rely on `point` being feasible as it is. No tolerance trades that for a few roundings. */
  private worthABox(): number {
    const { problem, upper } = this;
    if (problem.system.allEquations.length > 0 || upper === Infinity) return this.worthwhile();
    return Math.min(this.worthwhile(), upper - LEAST_EXACT_GAIN * problem.defaultToleranceAt(upper));
  }

  private acceptProof(proof: Proof | undefined): void {
    if (proof === undefined || this.isFractional(proof.box)) return;
    const { box, value } = proof;
    const losesPoint = this.witness !== undefined && this.isOnePoint(this.witness) && !this.isOnePoint(box);
    const level = losesPoint ? this.worthABox() : Infinity;
    if (value === undefined) this.accept(box, level);
    else if (!losesPoint || value.hi < level) this.adopt(value.hi, box);
    this.ceiling = Math.min(this.ceiling, value?.lo ?? Infinity);
  }

  /** Leaves room around the point, for rounding and for interval Newton. True if fractions could do no better. */
  private proveInDoubles(point: FlatBox): boolean {
    const { candidate } = this;
    let withLeastRoom: number | undefined;
    for (const clearance of CLEARANCES) {
      candidate.set(point);
      const isAtRest = this.restoration.run(candidate, clearance);
      const value = this.sample(candidate);
      if (!(value > this.upper && isAtRest)) {
        withLeastRoom ??= value;
        if (!this.proveFeasible(candidate)) continue;
        this.accept(candidate);
      }
      return this.upper < Infinity && (withLeastRoom ?? value) >= this.worthwhile();
    }
    return false;
  }

  /** Such a point bounds nothing, not even `ceiling`. */
  private isFractional(box: FlatBox): boolean {
    return this.problem.integers?.areFixed(box) === false;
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

  /** Given a box that holds a feasible point. It is taken only with a value up to `level`. */
  private accept(box: FlatBox, level = Infinity): void {
    const { objective, variables } = this.problem;
    const { enclosure, defined } = objective.inspect(
      variables.map((_, axis) => interval(box[2 * axis], box[2 * axis + 1])),
    );
    if (isEmpty(enclosure) || this.isFractional(box)) return;
    const value = Float64Array.of(enclosure.lo, enclosure.hi);
    this.limits.sharpen(box, value);
    this.rounding.sharpen(box, value);
    this.ceiling = Math.min(this.ceiling, value[0]);
    if (defined && value[1] <= level) this.adopt(value[1], box);
  }
}

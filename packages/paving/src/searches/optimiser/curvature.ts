import { createNarrower, type Formula, hessian, type Narrower } from "@tightbound/expr-compiler";
import { weightedSum } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { ifDifferentiable } from "../../sets/narrowing/differentiable.ts";
import { type Problem, UNDEFINED } from "./problem.ts";

/** Above this, dense second derivatives cost more than they save. */
export const MAX_SECOND_ORDER = 100;

/** The Hessian of the Lagrangian f + Σ λₖ·gₖ, over one box at a time. */
export class Curvature {
  /** A pair for each entry, by rows. */
  readonly entries: Float64Array;
  private readonly problem: Problem;
  private readonly rests: Formula<string[]> | undefined;
  /** Each is compiled when first needed, and is null if there is none. */
  private ofObjective: Narrower | null | undefined;
  private ofLagrangian: Narrower | null | undefined;
  /** A box, then a side for each multiplier. */
  private readonly extended: Float64Array;

  /** With `rests`, those stand in for each row and for its opposite in turn, by the sign of its multiplier. */
  constructor(problem: Problem, rests?: Formula<string[]>) {
    const { unknownCount: n } = problem;
    this.problem = problem;
    this.rests = rests;
    this.entries = new Float64Array(n <= MAX_SECOND_ORDER ? 2 * n * n : 0);
    this.extended = new Float64Array(problem.outer.length + (rests ? 4 : 2) * problem.rowCount);
  }

  /** Whether the entries are proved to hold on the whole box. The multiplier of row 0, the objective, is 1. */
  update(box: FlatBox, multipliers: Float64Array): boolean {
    const { entries, extended } = this;
    if (entries.length === 0) return false;
    let isPlain = this.rests === undefined;
    for (let row = 0; row < multipliers.length; row++) {
      const at = box.length + (this.rests ? 4 : 2) * row;
      extended[at] = extended[at + 1] = this.rests ? Math.max(multipliers[row], 0) : multipliers[row];
      if (this.rests) extended[at + 2] = extended[at + 3] = Math.max(-multipliers[row], 0);
      if (row > 0 && multipliers[row] !== 0) isPlain = false;
    }
    if (isPlain && this.ofObjective === undefined)
      this.ofObjective = this.differentiate(this.problem.objective);
    if (!isPlain && this.ofLagrangian === undefined)
      this.ofLagrangian = this.differentiate(this.lagrangian());
    const narrower = isPlain ? this.ofObjective : this.ofLagrangian;
    if (!narrower) entries.fill(NaN);
    extended.set(box);
    return narrower ? narrower.enclose(extended, entries) !== UNDEFINED : false;
  }

  private lagrangian(): Formula {
    const { rests, problem } = this;
    if (rests === undefined) return weightedSum(problem.rows, () => true);
    // A multiplier of the wrong sign is 0, but its term could still leave the sum without a Hessian.
    const operators = ["<", ...problem.system.constraints.relations.map(({ operator }) => operator)];
    return weightedSum(rests, (k) => operators[k >> 1][0] !== (k & 1 ? "<" : ">"));
  }

  private differentiate(formula: Formula): Narrower | null {
    return ifDifferentiable(() => createNarrower(hessian(formula, this.problem.unknowns)));
  }
}

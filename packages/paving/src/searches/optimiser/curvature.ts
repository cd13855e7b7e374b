import {
  compile,
  compose,
  concatenate,
  createNarrower,
  type Formula,
  hessian,
  type Narrower,
} from "@tightbound/expr-compiler";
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
  /** Each is compiled when first needed, and is null if there is none. */
  private ofObjective: Narrower | null | undefined;
  private ofLagrangian: Narrower | null | undefined;
  /** A box, then a side for each multiplier. */
  private readonly extended: Float64Array;

  constructor(problem: Problem) {
    const { unknownCount: n } = problem;
    this.problem = problem;
    this.entries = new Float64Array(n <= MAX_SECOND_ORDER ? 2 * n * n : 0);
    this.extended = new Float64Array(problem.outer.length + 2 * problem.rowCount);
  }

  /** Whether the entries are proved to hold on the whole box. The multiplier of row 0, the objective, is 1. */
  update(box: FlatBox, multipliers: Float64Array): boolean {
    const { entries, extended } = this;
    if (entries.length === 0) return false;
    let isPlain = true;
    for (let row = 0; row < multipliers.length; row++) {
      extended[box.length + 2 * row] = extended[box.length + 2 * row + 1] = multipliers[row];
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
    const { rows, rowCount, variables } = this.problem;
    const indices = Array.from({ length: rowCount }, (_, row) => row);
    let prefix = "λ";
    while (variables.some((name) => name.startsWith(prefix))) prefix += "_";
    const sum = compile(indices.map((row) => `g${row}*m${row}`).join("+"), {
      variables: ["g", "m"].flatMap((letter) => indices.map((row) => letter + row)),
    });
    return compose(sum, concatenate([rows, compile(indices.map((row) => prefix + row))]));
  }

  private differentiate(formula: Formula): Narrower | null {
    return ifDifferentiable(() => createNarrower(hessian(formula, this.problem.unknowns)));
  }
}

import { type Constraints, createNarrower, type Formula, type Narrower } from "@tightbound/expr-compiler";
import { hasSteps } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { ConstraintSystem } from "../../sets/narrowing/system.ts";

/** The integers that stand for the steps of a problem. They are its last unknowns. */
export class Steps {
  readonly firstAxis: number;
  /** What is minimised, with its steps as they were written. */
  readonly objective: Formula;
  /** Whether the user gave no constraint. */
  readonly isFree: boolean;
  readonly #values: Narrower;
  readonly #objective: Narrower;
  readonly #constraints: ConstraintSystem | undefined;
  readonly #range = new Float64Array(2);

  /** `values` has each one's value, in terms of the user's variables and the integers before it. The rest is as written. */
  constructor(
    firstAxis: number,
    values: Formula<readonly string[]>,
    objective: Formula,
    constraints: Constraints,
  ) {
    this.firstAxis = firstAxis;
    this.objective = objective;
    this.isFree = constraints.conditions.length === 0;
    this.#values = createNarrower(values);
    this.#objective = createNarrower(objective);
    if (hasSteps(constraints.formula)) this.#constraints = new ConstraintSystem(constraints);
  }

  /** Keeps each integer to the values of its step, which leaves out the open ends of pieces. False if none is left. */
  narrow(box: FlatBox): boolean {
    const range = this.#range;
    for (let k = 0; k < this.#values.outputCount; k++) {
      const at = 2 * (this.firstAxis + k);
      this.#values.encloseOne(k, box, range);
      box[at] = Math.max(box[at], Math.ceil(range[0]) + 0);
      box[at + 1] = Math.min(box[at + 1], Math.floor(range[1]) + 0);
      if (!(box[at] <= box[at + 1])) return false;
    }
    return true;
  }

  /** At or below the feasible values. While the integers are open, mod(x, 1) is far narrower than x − k. */
  boundOn(box: FlatBox): number {
    if (this.#constraints?.holds(box) === false) return Infinity;
    this.#objective.encloseOne(0, box, this.#range);
    return Number.isNaN(this.#range[0]) ? Infinity : this.#range[0];
  }
}

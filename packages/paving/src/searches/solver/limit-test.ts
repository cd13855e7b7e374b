// Refutes boxes at poles, at points of the form 0/0 and far out, where plain enclosures are unbounded.

import { Limits } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { intervalsOf, mayBeSingular, mayBeWanted, Pacing, reachesFar } from "../limits.ts";
import type { Problem } from "./problem.ts";

/** Most searches end before limits would repay their setting up. */
const STEPS_BEFORE_LIMITS = 64;

export class LimitTest {
  readonly #problem: Problem;
  readonly #pacing = new Pacing(STEPS_BEFORE_LIMITS);
  #limits: Limits | undefined;
  #isSingular: boolean | undefined;

  constructor(problem: Problem) {
    this.#problem = problem;
  }

  /** `refutes`, for a share of the boxes that follows its success. */
  refutesIfDue(box: FlatBox): boolean {
    return this.#pacing.isDue() && this.#pacing.record(this.refutes(box));
  }

  /** Whether the box is proved to hold no solution. */
  refutes(box: FlatBox): boolean {
    const { system, outer } = this.#problem;
    const { formula, relations } = system.constraints;
    this.#isSingular ??= mayBeSingular(system.narrower, relations.length, outer);
    if (!this.#isSingular && !reachesFar(box)) return false;
    if (!system.focus(box)) return true;
    this.#limits ??= new Limits(formula, intervalsOf(outer));
    const divisions = this.#limits.enclose(intervalsOf(box))?.divisions ?? [];
    return divisions.some((parts) => !parts.some((values) => mayBeWanted(values, system.wanted)));
  }
}

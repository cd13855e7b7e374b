// A sum of parts that share no unknown is least where each part is. Searching them one at a time takes the sum of
// their work, where searching the whole takes its product.

import { createNarrower, entry, type Formula } from "@tightbound/expr-compiler";
import { separateSum } from "@tightbound/expr-compiler/internal";
import { addDown, interval } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import { Problem } from "./problem.ts";
import { lowerBoundOf, type SearchState } from "./state.ts";

/** What is needed of the search for one part's minimum. */
interface PartSearch {
  readonly problem: Problem;
  readonly done: boolean;
  step(isOverdue?: Overdue): void;
  state(): SearchState;
}

export class SeparateSearches {
  /** Once `done`: at or below every value on the domain. */
  lower = 0;
  /** Once `done`: a point of the domain, with each part's best coordinates. */
  readonly point: FlatBox;
  private readonly problem: Problem;
  private readonly parts: Formula<string[]>;
  /** The unknowns of each part. */
  private readonly axes: readonly (readonly number[])[];
  private readonly begin: (part: Problem) => PartSearch;
  private index = 0;
  private search: PartSearch | undefined;

  /** Undefined if constraints or the objective tie all the unknowns together. */
  static of(problem: Problem, begin: (part: Problem) => PartSearch): SeparateSearches | undefined {
    if (problem.isConstrained) return undefined;
    const parts = separateSum(problem.objective, problem.unknowns);
    return parts.source.length > 1 ? new SeparateSearches(problem, parts, begin) : undefined;
  }

  private constructor(problem: Problem, parts: Formula<string[]>, begin: (part: Problem) => PartSearch) {
    const narrower = createNarrower(parts);
    this.problem = problem;
    this.parts = parts;
    this.axes = parts.source.map((_, k) => narrower.axesOf(k).filter((axis) => axis < problem.unknownCount));
    this.begin = begin;
    this.point = problem.outer.slice();
    for (let axis = 0; axis < problem.unknownCount; axis++) problem.place(this.point, axis, 0);
  }

  get done(): boolean {
    return this.index === this.axes.length;
  }

  step(isOverdue?: Overdue): void {
    this.search ??= this.begin(this.partProblem());
    const { search, problem } = this;
    search.step(isOverdue);
    if (!search.done) return;
    const state = search.state();
    const lower = lowerBoundOf(state);
    // A part without any value leaves the whole without one, whatever the others are.
    this.lower = lower === Infinity || this.lower === Infinity ? Infinity : addDown(this.lower, lower);
    for (const axis of this.axes[this.index]) {
      const at = 2 * search.problem.variables.indexOf(problem.variables[axis]);
      if (state.witness) problem.place(this.point, axis, centreOf(state.witness[at], state.witness[at + 1]));
    }
    this.search = undefined;
    this.index++;
  }

  /** Parameters keep their enclosures, over which the part's lower bound then holds too. */
  private partProblem(): Problem {
    const { variables, outer, unknownCount } = this.problem;
    const own = new Set(this.axes[this.index]);
    const sides = variables.map((_, axis) =>
      own.has(axis) || axis >= unknownCount ? interval(outer[2 * axis], outer[2 * axis + 1]) : 0,
    );
    const tolerance = this.problem.toleranceAt(0) / (2 * this.axes.length);
    return new Problem(entry(this.parts, this.index), sides, { tolerance }, 1);
  }
}

// A sum of parts that share no unknown is least where each part is. Searching them one at a time takes the sum of
// their work, where searching the whole takes its product. Under constraints, the sum is the Lagrangian. Its minimum
// is the problem's own if that is convex, and so it is given up as soon as a part falls well below the best point.

import { createNarrower, entry, type Formula } from "@tightbound/expr-compiler";
import { separateSum } from "@tightbound/expr-compiler/internal";
import { addDown, interval } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Overdue } from "../driver.ts";
import type { Incumbent } from "./incumbent.ts";
import { lagrangianOf, multipliersAt } from "./lagrangian.ts";
import { Problem } from "./problem.ts";
import { lowerBoundOf, type SearchState } from "./state.ts";

// A Lagrangian's bound may prove useless, so it is sought only where that is cheap.
const MAX_LAGRANGIAN_PART_UNKNOWNS = 2;
const MAX_LAGRANGIAN_PART_STEPS = 300;
/** In tolerances: a part that falls this far below its value at the best point shows a gap that no search closes. */
const MAX_DUALITY_GAP = 1000;

/** What is needed of the search for one part's minimum. */
interface PartSearch {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly done: boolean;
  step(isOverdue?: Overdue): void;
  state(): SearchState;
}

export class SeparateSearches {
  /** Once `done`: at or below every feasible value. */
  lower = 0;
  /** Once `done`: a point of the domain, with each part's best coordinates. */
  readonly point: FlatBox;
  private readonly problem: Problem;
  private readonly parts: Formula<string[]>;
  /** The unknowns of each part. */
  private readonly axes: readonly (readonly number[])[];
  private readonly begin: (part: Problem) => PartSearch;
  /** For a Lagrangian: bounds on each part at the best point. */
  private readonly atBest: Float64Array | undefined;
  private index = 0;
  private partSteps = 0;
  private search: PartSearch | undefined;

  /** Undefined if the objective or the constraints tie too many of the unknowns together. */
  static of(
    problem: Problem,
    witness: FlatBox | undefined,
    begin: (part: Problem) => PartSearch,
  ): SeparateSearches | undefined {
    // The constraints of steps belong to their parts, which make them again.
    const free = problem.steps?.isFree
      ? problem.steps.objective
      : problem.isConstrained
        ? undefined
        : problem.objective;
    const best = free ? undefined : witness;
    const sum = best ? lagrangianOf(problem, multipliersAt(problem, best)) : free;
    if (sum === undefined) return undefined;
    const parts = separateSum(sum, problem.unknowns);
    if (parts.source.length < 2) return undefined;
    const searches = new SeparateSearches(problem, parts, best, begin);
    const isCheap = !best || searches.axes.every(({ length }) => length <= MAX_LAGRANGIAN_PART_UNKNOWNS);
    return isCheap ? searches : undefined;
  }

  private constructor(
    problem: Problem,
    parts: Formula<string[]>,
    best: FlatBox | undefined,
    begin: (part: Problem) => PartSearch,
  ) {
    const narrower = createNarrower(parts);
    if (best !== undefined) {
      this.atBest = new Float64Array(2 * parts.source.length);
      narrower.enclose(best, this.atBest);
    }
    this.problem = problem;
    this.parts = parts;
    this.axes = parts.source.map((_, k) => narrower.axesOf(k).filter((axis) => axis < problem.unknownCount));
    this.begin = begin;
    this.point = problem.outer.slice();
    for (let axis = 0; axis < problem.unknownCount; axis++)
      problem.place(this.point, axis, best?.[2 * axis] ?? 0);
  }

  get done(): boolean {
    return this.index === this.axes.length;
  }

  step(isOverdue?: Overdue): void {
    this.search ??= this.begin(this.partProblem());
    const { search, problem } = this;
    search.step(isOverdue);
    const isFruitless = this.isFruitless(search);
    if (!search.done && !isFruitless) return;
    const state = search.state();
    const lower = isFruitless ? -Infinity : lowerBoundOf(state);
    // A part without any value leaves the whole without one, whatever the others are.
    this.lower = lower === Infinity || this.lower === Infinity ? Infinity : addDown(this.lower, lower);
    for (const axis of this.axes[this.index]) {
      const at = 2 * search.problem.variables.indexOf(problem.variables[axis]);
      if (state.witness) problem.place(this.point, axis, centreOf(state.witness[at], state.witness[at + 1]));
    }
    this.search = undefined;
    this.partSteps = 0;
    this.index = isFruitless ? this.axes.length : this.index + 1;
  }

  private isFruitless({ incumbent }: PartSearch): boolean {
    if (this.atBest === undefined) return false;
    const atBest = this.atBest[2 * this.index];
    const isFarBelow = incumbent.upper < atBest - MAX_DUALITY_GAP * this.problem.toleranceAt(atBest);
    return isFarBelow || ++this.partSteps > MAX_LAGRANGIAN_PART_STEPS;
  }

  /** Parameters keep their enclosures, over which the part's lower bound then holds too. */
  private partProblem(): Problem {
    const { variables, outer, unknownCount } = this.problem;
    const own = new Set(this.axes[this.index]);
    const sides = variables.map((_, axis) =>
      own.has(axis) || axis >= unknownCount ? interval(outer[2 * axis], outer[2 * axis + 1]) : 0,
    );
    const tolerance = this.problem.toleranceAt(0) / (2 * this.axes.length);
    const integers = [...own]
      .filter((axis) => this.problem.integers?.has(axis))
      .map((axis) => variables[axis]);
    return new Problem(entry(this.parts, this.index), sides, { tolerance, integers }, 1);
  }
}

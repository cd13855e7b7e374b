// With its integers fixed, a problem is a real one, and a search of that proves its feasible points.

import type { Condition } from "@tightbound/expr-compiler";
import type { Truth } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { clipBox } from "../../boxes/sides.ts";
import { compare } from "../../sets/narrowing/system.ts";
import type { Overdue } from "../driver.ts";
import type { IntegerAxes } from "../integers/axes.ts";
import { statementsOf } from "../integers/statements.ts";
import type { Incumbent } from "./incumbent.ts";
import { Problem, UNDEFINED } from "./problem.ts";
import { initialState, type SearchState } from "./state.ts";

/** So many searches are kept for further boxes with the same integers. */
const KEPT = 32;

/** What is needed of the search of a real problem. */
export interface RealSearch {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
  readonly done: boolean;
  step(isOverdue?: Overdue): void;
  clear(): void;
  absorb(state: SearchState): void;
}

/** The condition without its parts that are decided. */
function undecided(condition: Condition, truths: readonly Truth[]): Condition | boolean {
  if (typeof condition === "number")
    return truths[condition] === "unknown" ? condition : truths[condition] === true;
  const isAll = "all" in condition;
  const parts = (isAll ? condition.all : condition.any).map((part) => undecided(part, truths));
  if (parts.includes(!isAll)) return !isAll;
  const open = parts.filter((part) => typeof part !== "boolean");
  return open.length <= 1 ? (open[0] ?? isAll) : isAll ? { all: open } : { any: open };
}

export class Assignments {
  readonly #problem: Problem;
  readonly #integers: IntegerAxes;
  readonly #incumbent: Incumbent;
  readonly #begin: (problem: Problem) => RealSearch;
  /** The latest last. Null where the integers alone break a constraint. */
  readonly #searches = new Map<string, RealSearch | null>();

  constructor(
    problem: Problem,
    integers: IntegerAxes,
    incumbent: Incumbent,
    begin: (problem: Problem) => RealSearch,
  ) {
    this.#problem = problem;
    this.#integers = integers;
    this.#incumbent = incumbent;
    this.#begin = begin;
  }

  isKnown(box: FlatBox): boolean {
    return this.#searches.has(this.#keyOf(box));
  }

  /** Seeks a better point for some steps, from a box whose integers are fixed. It may find one outside the box. */
  search(box: FlatBox, steps: number, isOverdue?: Overdue): void {
    const { variables, outer } = this.#problem;
    const search = this.#searchFor(box);
    if (search === null) return;
    const { problem, incumbent } = search;
    const axes = variables.map((name) => problem.variables.indexOf(name));
    const start = problem.outer.slice();
    for (let axis = 0; axis < this.#problem.unknownCount; axis++)
      start.set(box.subarray(2 * axis, 2 * axis + 2), 2 * axes[axis]);
    clipBox(start, problem.outer);
    search.clear();
    search.absorb({ ...initialState(problem), open: [{ bound: -Infinity, box: start }] });
    for (let left = steps; left > 0 && !search.done && !isOverdue?.(); left--) search.step(isOverdue);
    const { upper, witness, ceiling } = incumbent;
    this.#incumbent.ceiling = Math.min(this.#incumbent.ceiling, ceiling);
    if (witness)
      this.#incumbent.adopt(
        upper,
        outer.map((_, k) => witness[2 * axes[k >> 1] + (k & 1)]),
      );
  }

  #keyOf(box: FlatBox): string {
    return this.#integers.axes.map((axis) => box[2 * axis]).join();
  }

  #searchFor(box: FlatBox): RealSearch | null {
    const searches = this.#searches;
    const key = this.#keyOf(box);
    let search = searches.get(key);
    if (search === undefined) {
      const problem = this.#fixedAt(box);
      search = problem ? this.#begin(problem) : null;
    }
    searches.delete(key);
    searches.set(key, search);
    const [oldest] = searches.keys();
    if (searches.size > KEPT) searches.delete(oldest);
    return search;
  }

  /** It has no constraint that the integers decide, since no slope of a real unknown could prove such an equation. */
  #fixedAt(box: FlatBox): Problem | undefined {
    const { objective, variables, written, outer, system } = this.#problem;
    const { relations, conditions } = system.constraints;
    const whole = outer.map((bound, k) => (this.#integers.has(k >> 1) ? box[k] : bound));
    const ranges = new Float64Array(2 * relations.length);
    const doubts = new Uint8Array(relations.length);
    system.narrower.enclose(whole, ranges, doubts);
    if (system.tight.enclose(whole, ranges) !== UNDEFINED) doubts.fill(0);
    const truths = relations.map(({ operator }, row) =>
      doubts[row] === UNDEFINED ? "unknown" : compare(operator, ranges[2 * row], ranges[2 * row + 1]),
    );
    const open = conditions.map((condition) => undecided(condition, truths));
    if (open.includes(false)) return undefined;
    // Every row must have a value, even if no condition that is left has it.
    const plain = new Set(open);
    const valued = [...doubts.keys()].filter((row) => doubts[row] === UNDEFINED && !plain.has(row));
    const kept = [
      ...open.filter((each) => typeof each !== "boolean"),
      ...valued.map((row) => ({ any: [row, { all: [] }] })),
    ];
    const domain = variables.map((name, axis) => [
      name,
      this.#integers.has(axis) ? box[2 * axis] : written[axis],
    ]);
    const subjectTo = statementsOf({ ...system.constraints, conditions: kept });
    return new Problem(objective, Object.fromEntries(domain), { ...this.#problem.tolerances, subjectTo }, 1);
  }
}

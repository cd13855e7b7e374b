// One problem for many rows of parameters: the lanes settle the easy rows, and the general search takes the others.

import type { ConstraintsInput } from "@tightbound/expr-compiler";
import {
  ENTIRE,
  type IntervalColumn,
  InvalidArgumentError,
  interval,
  type Warning,
} from "@tightbound/interval";
import {
  Deadline,
  type Interruption,
  requireInteger,
  type TimeLimits,
  unlessStopped,
} from "@tightbound/interval/internal";
import { type FlatBox, type Side, toBox } from "../../../boxes/box.ts";
import { ifDifferentiable } from "../../../sets/narrowing/differentiable.ts";
import { mentionedBy } from "../../domain.ts";
import { runSearch, runSearchAsync, type Search, type SearchOptions, type StopReason } from "../../driver.ts";
import { Refiner } from "../digits/refiner.ts";
import { Problem } from "../problem.ts";
import { SolverSearch } from "../search.ts";
import { Conclusion, soughtAxes } from "../solve.ts";
import type { Solution, SolveOptions } from "../types.ts";
import { LaneSearch } from "./lane-search.ts";
import { type Cells, numberLanes } from "./lanes.ts";
import { blocksOf } from "./regions.ts";
import { Roots } from "./roots.ts";
import type { RowSolutions, SolveManyProgress, SolveManyResult } from "./types.ts";

/** The tightest bounds on each cell, or NaN for none. */
export interface CellColumn extends IntervalColumn {
  /** The cell as it was written, if that says more than its bounds. */
  textAt?(row: number): string | undefined;
}

/** One call, as far as it has come. */
interface Run {
  readonly columns: readonly CellColumn[];
  readonly roots: Roots;
  /** They stand in place of the roots. */
  readonly answers: Map<number, RowSolutions>;
  readonly deadline: Deadline;
  readonly signal: AbortSignal | undefined;
}

const MISSING: RowSolutions = { status: "missing", solutions: [] };

function cellsOf(columns: readonly CellColumn[], row: number): Side[] {
  return columns.map(({ lo, hi, textAt }) => textAt?.(row) ?? interval(lo[row], hi[row]));
}

/** It keeps only what it has compiled, and serves one call at a time. */
export class RowSolver {
  readonly unknowns: readonly string[];
  /** Those of the unknowns that take only integer values. */
  readonly integers: readonly string[];
  readonly warnings: readonly Warning[];
  /** The variables that the constraints depend on, and the number of their equations. */
  readonly mentioned: ReadonlySet<string>;
  readonly equationCount: number;
  /** With every value for each parameter. */
  readonly #problem: Problem;
  readonly #constraints: ConstraintsInput;
  readonly #domain: Readonly<Record<string, Side>>;
  readonly #parameters: readonly string[];
  readonly #parameterAxes: readonly number[];
  readonly #axes: readonly number[];
  readonly #options: SolveOptions;
  readonly #lanes: LaneSearch | null | undefined;
  readonly #refiner: Refiner | undefined;

  /** Of the options, those that limit the time have no effect here. */
  constructor(
    constraints: ConstraintsInput,
    domain: Readonly<Record<string, Side>>,
    parameters: readonly string[],
    options: SolveOptions,
  ) {
    const twice = parameters.find((name) => Object.hasOwn(domain, name));
    if (twice !== undefined) throw new InvalidArgumentError(`${twice} has both a range and a column`);
    this.#constraints = constraints;
    this.#domain = domain;
    this.#parameters = parameters;
    this.#options = options;
    const problem = this.#problemWith(parameters.map(() => ENTIRE));
    this.#problem = problem;
    this.warnings = problem.warnings;
    this.mentioned = mentionedBy(problem.system.narrower, problem.variables);
    this.equationCount = problem.system.constraints.relations.filter(
      ({ operator }) => operator === "=",
    ).length;
    this.#parameterAxes = parameters.map((name) => problem.variables.indexOf(name));
    this.#axes = soughtAxes(problem);
    this.unknowns = this.#axes.map((axis) => problem.variables[axis]);
    this.integers = problem.variables.filter((_, axis) => problem.integers?.has(axis));
    if (this.unknowns.length === 0)
      throw new InvalidArgumentError("every variable has a column or a value, so there is none to solve for");
    this.#lanes = ifDifferentiable(() => LaneSearch.of(problem));
    this.#refiner = problem.digits === undefined ? undefined : new Refiner(problem, problem.digits);
  }

  /** There is a column for each parameter, in their order. */
  solve(columns: readonly CellColumn[], limits: SearchOptions<SolveManyProgress>): SolveManyResult {
    const [search, result] = this.#begin(columns, limits);
    runSearch(search, { onProgress: limits.onProgress });
    return result();
  }

  async solveAsync(
    columns: readonly CellColumn[],
    limits: SearchOptions<SolveManyProgress>,
  ): Promise<SolveManyResult> {
    const [search, result] = this.#begin(columns, limits);
    await runSearchAsync(search, { onProgress: limits.onProgress });
    return result();
  }

  #problemWith(cells: readonly Side[]): Problem {
    const given = Object.fromEntries(this.#parameters.map((name, k) => [name, cells[k]]));
    return new Problem(this.#constraints, { ...this.#domain, ...given }, this.#options, this.#parameters);
  }

  /** The work looks at the limits itself, so that a row that is cut short still gives what it knows. */
  #begin(
    columns: readonly CellColumn[],
    limits: TimeLimits,
  ): [Search<SolveManyProgress>, () => SolveManyResult] {
    const count = columns[0].lo.length;
    const roots = new Roots(this.unknowns.length, count, this.#problem.maxSolutions);
    const run: Run = {
      columns,
      roots,
      answers: new Map(),
      deadline: new Deadline(limits),
      signal: limits.signal,
    };
    const work = this.#work(run);
    let stop: Interruption | undefined;
    const search = {
      done: false,
      step(): void {
        const next = work.next();
        if (next.done) [search.done, stop] = [true, next.value];
      },
      progress: (): SolveManyProgress => {
        const finished = (this.#refiner ? 0 : roots.finishedCount) + run.answers.size;
        return { finished, fraction: Math.min(1, finished / count) };
      },
    };
    return [search, () => this.#resultOf(run, stop)];
  }

  *#work(run: Run): Generator<void, Interruption | undefined> {
    const { columns, roots, answers, deadline } = run;
    const rows = presentRows(columns, answers);
    const cells: Cells = new Map(this.#parameterAxes.map((axis, k) => [axis, columns[k]]));
    for (const _ of this.#searchLanes(cells, rows, roots)) {
      if (deadline.interruption()) break;
      yield;
    }
    if (!this.#refiner && roots.finishedCount === rows.length) return undefined;
    // Tables repeat their hard rows, such as those of zeros.
    const seen = new Map<string, RowSolutions>();
    for (const row of rows) {
      const isSettled = roots.isFinished(row);
      if (isSettled && !this.#refiner) continue;
      const stop = deadline.interruption();
      if (stop) return stop;
      const sides = cellsOf(columns, row);
      const key = JSON.stringify(sides);

      const answer =
        seen.get(key) ?? (yield* isSettled ? this.#refine(row, sides, run) : this.#search(sides, run));
      seen.set(key, answer);
      answers.set(row, answer);
      if (answer.reason === "timeout" || answer.reason === "aborted") return answer.reason;
      yield;
    }
    return undefined;
  }

  *#searchLanes(cells: Cells, rows: Int32Array, roots: Roots): Generator<void, void> {
    if (!this.#lanes) return;
    yield;
    for (const block of blocksOf(this.#problem, cells, rows)) {
      yield;
      if (block) yield* this.#lanes.search(cells, block, roots);
    }
  }

  /** What `solve` does. */
  *#search(sides: readonly Side[], { deadline, signal }: Run): Generator<void, RowSolutions> {
    const isOverdue = (): boolean => deadline.interruption() !== undefined;
    const problem = unlessStopped(isOverdue, () => this.#problemWith(sides));
    if (problem === undefined) return this.#unexplored(deadline.interruption());
    const search = new SolverSearch(problem);
    const { maxSteps = Infinity } = this.#options;
    let stop: StopReason | undefined;
    for (let steps = 1; !search.done; steps++) {
      stop = deadline.interruption() ?? (steps > maxSteps ? "max-steps" : undefined);
      if (stop) break;
      search.step(isOverdue);
      yield;
    }
    const conclusion = new Conclusion(problem, search, stop, { timeout: deadline.remaining(), signal });
    for (; !conclusion.done; yield) conclusion.step();
    const { status, reason, solutions } = conclusion.run([]);
    const ofUnknowns = solutions.map((solution) => ({
      ...solution,
      box: Object.fromEntries(this.unknowns.map((name) => [name, solution.box[name]])),
    }));
    return { status, ...(reason && { reason }), solutions: ofUnknowns };
  }

  *#refine(
    row: number,
    sides: readonly Side[],
    { columns, roots, deadline }: Run,
  ): Generator<void, RowSolutions> {
    const box = this.#problem.outer.slice();
    const written = [...this.#problem.sides];
    for (const [k, axis] of this.#parameterAxes.entries()) {
      box.set([columns[k].lo[row], columns[k].hi[row]], 2 * axis);
      written[axis] = sides[k];
    }
    const solutions: Solution[] = [];
    for (const root of roots.of(row)) {
      for (const [j, axis] of this.#axes.entries()) box.set(root.subarray(2 * j, 2 * j + 2), 2 * axis);
      const refined = yield* (this.#refiner as Refiner).refine(box, written, undefined, () =>
        deadline.interruption(),
      );
      solutions.push({ ...this.#solutionAt(root), ...refined });
    }
    const reason = solutions.at(-1)?.shortfall;
    return reason === "timeout" || reason === "aborted"
      ? { status: "stopped", reason, solutions }
      : { status: "complete", solutions };
  }

  #unexplored(reason: Interruption | undefined): RowSolutions {
    const { outer } = this.#problem;
    const domain = Float64Array.from(this.#axes.flatMap((axis) => [outer[2 * axis], outer[2 * axis + 1]]));
    return {
      status: "stopped",
      reason,
      solutions: [{ box: toBox(this.unknowns, domain), unique: false, reason: "unexplored" }],
    };
  }

  #solutionAt(root: FlatBox): Solution & { unique: true } {
    return { box: toBox(this.unknowns, root), unique: true };
  }

  #resultOf({ roots, answers }: Run, reason: Interruption | undefined): SolveManyResult {
    const { unknowns, warnings } = this;

    // With digits, a row is not complete until it has them.
    const hasRoots = !this.#refiner;
    const counts = roots.counts.slice();
    if (!hasRoots || roots.finishedCount < counts.length)
      for (let row = 0; row < counts.length; row++) if (!hasRoots || !roots.isFinished(row)) counts[row] = -1;
    for (const [row, { status, solutions }] of answers)
      counts[row] = status === "complete" && solutions.every(({ unique }) => unique) ? solutions.length : -1;
    const others = rowsWithoutOne(counts);
    const columns = unknowns.map((name, j): [string, IntervalColumn] => {
      const [lo, hi] = [roots.lo[j].slice(), roots.hi[j].slice()];
      for (const row of others) lo[row] = hi[row] = NaN;
      for (const [row, { solutions }] of answers)
        if (counts[row] === 1) [lo[row], hi[row]] = [solutions[0].box[name].lo, solutions[0].box[name].hi];
      return [name, { lo, hi }];
    });
    const unexplored = this.#unexplored(reason);
    const row = (index: number): RowSolutions => {
      const answer = answers.get(requireInteger("index", index, 0, counts.length - 1));
      if (answer) return answer;
      if (!roots.isFinished(index)) return unexplored;
      const solutions = roots.of(index).map((root) => this.#solutionAt(root));
      return hasRoots ? { status: "complete", solutions } : { status: "stopped", reason, solutions };
    };
    const status = reason ? { status: "stopped" as const, reason } : { status: "complete" as const };
    return { ...status, unknowns, counts, solution: Object.fromEntries(columns), row, warnings };
  }
}

/** The rows that have all their cells. It answers the others. */
function presentRows(columns: readonly CellColumn[], answers: Run["answers"]): Int32Array {
  const rows = new Int32Array(columns[0].lo.length);
  numberLanes(rows, rows.length);
  for (const column of columns) noteMissing(column, answers);
  return answers.size === 0 ? rows : rows.filter((row) => !answers.has(row));
}

function noteMissing({ lo, hi }: CellColumn, answers: Run["answers"]): void {
  for (let row = 0; row < lo.length; row++)
    if (!(lo[row] <= hi[row] && lo[row] < Infinity && hi[row] > -Infinity)) answers.set(row, MISSING);
}

/** The rows whose count is not 1. */
function rowsWithoutOne(counts: Int32Array): number[] {
  const rows: number[] = [];
  for (let row = 0; row < counts.length; row++) if (counts[row] !== 1) rows.push(row);
  return rows;
}

import type { ConstraintsInput } from "@tightbound/expr-compiler";
import type { Warning } from "@tightbound/interval";
import {
  Deadline,
  exactDecimal,
  type Interruption,
  type OptionTable,
  printAs,
  unknownOptions,
} from "@tightbound/interval/internal";
import { type Box, type BoxLike, isPair, readBox, toBox } from "../../boxes/box.ts";
import { namedBox } from "../domain.ts";
import {
  laterStage,
  runSearch,
  runSearchAsync,
  SEARCH_OPTIONS,
  type Search,
  type SearchOptions,
  type StopReason,
  withSetUp,
} from "../driver.ts";
import { Refiner } from "./digits/refiner.ts";
import { concludeAcrossJumps } from "./jumps.ts";
import { Problem } from "./problem.ts";
import { type Findings, SolverSearch } from "./search.ts";
import type { Solution, SolveOptions, SolveProgress, SolveResult } from "./types.ts";

export const SOLVE_OPTIONS: OptionTable<SolveOptions> = {
  ...SEARCH_OPTIONS,
  tolerance: true,
  maxSolutions: true,
  maxSolutionsIfUnbounded: true,
  digits: true,
  integers: true,
  functions: true,
};

/** `console.log` would show each box, which lies three levels down, as `[Object]`. */
function withBoxesShown(result: SolveResult): unknown {
  const shown = (box: Box): object => {
    const sides = Object.entries(box).map(([name, side]) => `${name}: ${side}`);
    return printAs({}, () => `{ ${sides.join(", ")} }`);
  };
  return { ...result, solutions: result.solutions.map((each) => ({ ...each, box: shown(each.box) })) };
}

/** The axes of all variables but the parameters. */
export function soughtAxes({ unknowns, splittable }: Problem): number[] {
  return [...new Set([...unknowns, ...splittable])].sort((first, second) => first - second);
}

/** The solutions, with the digits of the proved ones if those were asked for. */
function* refinedSolutions(
  problem: Problem,
  findings: Findings,
  interruption: () => Interruption | undefined,
): Generator<void, Solution[]> {
  const solutions = yield* concludeAcrossJumps(problem, findings, () => interruption() !== undefined);
  if (problem.digits === undefined) return solutions;
  const refiner = new Refiner({ ...problem, unknowns: soughtAxes(problem) }, problem.digits);
  for (const [k, solution] of solutions.entries()) {
    if (!solution.unique) continue;
    const { bounds } = readBox(solution.box, problem.variables);
    solutions[k] = {
      ...solution,
      ...(yield* refiner.refine(bounds, problem.sides, solution.exact, interruption)),
    };
  }
  return solutions;
}

function parametersOf(problem: Problem): Pick<SolveResult, "parameters"> {
  const { variables, sides, outer } = problem;
  const sought = new Set(soughtAxes(problem));
  const entries = variables.flatMap((name, axis) => {
    const side = sides[axis];
    const written = isPair(side) ? side[0] : side;
    return sought.has(axis)
      ? []
      : [[name, typeof written === "string" ? written : exactDecimal(outer[2 * axis])]];
  });
  return entries.length > 0 ? { parameters: Object.fromEntries(entries) } : {};
}

/** The stage after a search, which makes its result. It keeps to the same time limit and signal. */
export class Conclusion implements Search<SolveProgress> {
  readonly #problem: Problem;
  readonly #search: SolverSearch;
  readonly #limits: SearchOptions<SolveProgress>;
  readonly #work: Generator<void, Solution[]>;
  readonly #stop: SolveResult["reason"];
  /** The limit for which some work was left out. */
  #cut: Interruption | undefined;
  #solutions: Solution[] | undefined;

  constructor(
    problem: Problem,
    search: SolverSearch,
    stop: StopReason | undefined,
    limits: SearchOptions<SolveProgress>,
  ) {
    const findings = search.findings();
    const deadline = new Deadline(limits);
    this.#problem = problem;
    this.#search = search;
    this.#limits = limits;
    this.#stop = findings.open.length === 0 ? undefined : (stop ?? "max-solutions");
    this.#work = refinedSolutions(problem, findings, () => (this.#cut ??= deadline.interruption()));
  }

  get done(): boolean {
    return this.#solutions !== undefined;
  }

  step(): void {
    const next = this.#work.next();
    if (next.done) this.#solutions = next.value;
  }

  progress(): SolveProgress {
    return this.#search.progress();
  }

  run(warnings: readonly Warning[]): SolveResult {
    runSearch(this, this.#limits);
    return this.#finish(warnings);
  }

  async runAsync(warnings: readonly Warning[]): Promise<SolveResult> {
    await runSearchAsync(this, this.#limits);
    return this.#finish(warnings);
  }

  #finish(warnings: readonly Warning[]): SolveResult {
    while (this.#solutions === undefined) this.step();
    const found = {
      variables: this.#problem.variables,
      ...parametersOf(this.#problem),
      solutions: this.#solutions,
      warnings,
    };
    // Where all is proved and has its digits, more time would only have narrowed the boxes.
    const isWhole = found.solutions.every(({ unique, shortfall }) => unique && shortfall !== this.#cut);
    const reason = this.#stop ?? (isWhole ? undefined : this.#cut);
    const result: SolveResult = reason
      ? { status: "stopped", reason, ...found }
      : { status: "complete", ...found };
    return printAs(result, withBoxesShown);
  }
}

/** The result of a call that was stopped while it compiled: the whole domain is unexplored. */
export function unsolved(domain: BoxLike, reason: StopReason, warnings: readonly Warning[]): SolveResult {
  const { variables, bounds } = namedBox(domain);
  const solutions: Solution[] = [{ box: toBox(variables, bounds), unique: false, reason: "unexplored" }];
  return printAs({ status: "stopped", reason, variables, solutions, warnings }, withBoxesShown);
}

/** What `solve` and `solveAsync` do in their own ways. */
interface Stages {
  readonly search: SolverSearch;
  readonly limits: SolveOptions;
  readonly warnings: readonly Warning[];
  after(stop: StopReason | undefined): Conclusion;
}

function begin<R>(
  constraints: ConstraintsInput,
  domain: BoxLike,
  options: SolveOptions,
  run: (stages: Stages) => R,
): R | SolveResult {
  return withSetUp<SolveOptions, [Problem, SolverSearch], R | SolveResult>(
    options,
    () => {
      const problem = new Problem(constraints, domain, options);
      return [problem, new SolverSearch(problem)];
    },
    ([problem, search], limits) => {
      const deadline = new Deadline(limits);
      return run({
        search,
        limits,
        warnings: [...unknownOptions(options, SOLVE_OPTIONS), ...problem.warnings],
        after: (stop) => new Conclusion(problem, search, stop, laterStage(limits, deadline, search.steps)),
      });
    },
    (reason) => unsolved(domain, reason, unknownOptions(options, SOLVE_OPTIONS)),
  );
}

/**
 * Encloses every solution of equations and inequalities, and proves of each box that it holds exactly one, or
 * says why it cannot. Each is text or compiled, and one without a comparison must be zero.
 *
 * A variable that the domain leaves out ranges over all reals, and one whose range is a single number is a
 * parameter. An array or vector gives the ranges in the order in which the variables are first used.
 *
 * @throws {FormulaSyntaxError} for text that is no constraint.
 * @throws {LimitError} for more than 2,000 unknowns, or 20,000 in a sparse system.
 */
export function solve(
  constraints: ConstraintsInput,
  domain: BoxLike = {},
  options: SolveOptions = {},
): SolveResult {
  return begin(constraints, domain, options, ({ search, limits, warnings, after }) =>
    after(runSearch(search, limits)).run(warnings),
  );
}

/** `solve`, with pauses for the event loop, so that `signal` can stop it at any time. */
export async function solveAsync(
  constraints: ConstraintsInput,
  domain: BoxLike = {},
  options: SolveOptions = {},
): Promise<SolveResult> {
  return begin(constraints, domain, options, async ({ search, limits, warnings, after }) =>
    after(await runSearchAsync(search, limits)).runAsync(warnings),
  );
}

import type { Formula } from "@tightbound/expr-compiler";
import { convexHull, ENTIRE, neg, numsToInterval, type Warning } from "@tightbound/interval";
import { type OptionTable, unknownOptions } from "@tightbound/interval/internal";
import type { BoxLike } from "../../boxes/box.ts";
import {
  runSearch,
  runSearchAsync,
  SEARCH_OPTIONS,
  type Search,
  type StopReason,
  withSetUp,
} from "../driver.ts";
import { concludeMaximum, concludeMinimum, unknownMaximum, unknownMinimum } from "./conclude.ts";
import { Definedness } from "./definedness.ts";
import { Problem } from "./problem.ts";
import { OptimiserSearch } from "./search.ts";
import type { Maximum, Minimum, OptimumOptions, OptimumProgress, Range } from "./types.ts";

export const OPTIMUM_OPTIONS: OptionTable<OptimumOptions> = {
  ...SEARCH_OPTIONS,
  subjectTo: true,
  equationTolerance: true,
  integers: true,
  tolerance: true,
  relativeTolerance: true,
  functions: true,
};

/** A search, and how to read its answer. */
interface Task<Result> extends Search<OptimumProgress> {
  readonly problem: Problem;
  conclude(stop: StopReason | undefined): Result;
}

type Planner<Result> = (
  objective: string | Formula,
  domain: BoxLike,
  options: OptimumOptions,
) => Task<Result>;

function planner<Result>(
  sign: 1 | -1,
  conclude: (...found: Parameters<typeof concludeMinimum>) => Result,
): Planner<Result> {
  return (objective, domain, options) => {
    const search = new OptimiserSearch(new Problem(objective, domain, options, sign));
    const warnings = [...unknownOptions(options, OPTIMUM_OPTIONS), ...search.problem.warnings];
    return {
      problem: search.problem,
      get done(): boolean {
        return search.done;
      },
      step: (isOverdue) => search.step(isOverdue),
      progress: () => {
        const { bounds, open } = search.progress();
        return { bounds: sign === 1 ? bounds : neg(bounds), open };
      },
      conclude: (stop) => conclude(search.problem, search.state(), stop, warnings),
    };
  };
}

const planMinimum: Planner<Minimum> = /* @__PURE__ */ planner(1, concludeMinimum);
const planMaximum: Planner<Maximum> = /* @__PURE__ */ planner(-1, concludeMaximum);

/** The parts take turns, so that a limit leaves both ends with bounds. */
const planRange: Planner<Range> = (objective, domain, options) => {
  const low = planMinimum(objective, domain, options);
  const high = planMaximum(objective, domain, options);
  const definedness = new Definedness(low.problem);
  const parts = [low, high, definedness];
  let turn = 0;
  return {
    problem: low.problem,
    get done(): boolean {
      return parts.every(({ done }) => done);
    },
    step: (isOverdue) => {
      while (parts[turn % parts.length].done) turn++;
      parts[turn++ % parts.length].step(isOverdue);
    },
    progress: () => {
      const [first, second] = [low.progress(), high.progress()];
      return { bounds: convexHull(first.bounds, second.bounds), open: first.open + second.open };
    },
    conclude: (stop) => {
      const [lowest, highest] = [low.conclude(stop), high.conclude(stop)];
      const found = {
        range: numsToInterval(lowest.minimum.lo, highest.maximum.hi),
        ...definedness.verdict,
        lowest,
        highest,
        warnings: lowest.warnings,
      };
      const reason = lowest.reason ?? highest.reason;
      return reason === undefined
        ? { status: "complete", ...found }
        : { status: "stopped", reason, ...found };
    },
  };
};

function unknownRange(reason: StopReason, warnings: readonly Warning[]): Range {
  const [lowest, highest] = [unknownMinimum(reason, warnings), unknownMaximum(reason, warnings)];
  return {
    status: "stopped",
    reason,
    range: ENTIRE,
    defined: false,
    continuous: false,
    lowest,
    highest,
    warnings,
  };
}

type Unknown<Result> = (reason: StopReason, warnings: readonly Warning[]) => Result;

function run<Result>(plan: () => Task<Result>, unknown: Unknown<Result>, options: OptimumOptions): Result {
  return withSetUp(
    options,
    plan,
    (task, limits) => task.conclude(runSearch(task, limits)),
    (reason) => unknown(reason, unknownOptions(options, OPTIMUM_OPTIONS)),
  );
}

function runAsync<Result>(
  plan: () => Task<Result>,
  unknown: Unknown<Result>,
  options: OptimumOptions,
): Promise<Result> {
  return withSetUp(
    options,
    plan,
    async (task, limits) => task.conclude(await runSearchAsync(task, limits)),
    async (reason) => unknown(reason, unknownOptions(options, OPTIMUM_OPTIONS)),
  );
}

/**
 * Encloses the global minimum over the points of the domain where the objective is defined and the constraints
 * hold, and proves a point that comes within the tolerance of it.
 *
 * A variable that the domain leaves out ranges over all reals. An array or vector gives the ranges in the order in
 * which the variables are first used.
 *
 * @throws {FormulaSyntaxError} for text that is no formula or constraint.
 * @throws {LimitError} for more than 1,000 unknowns.
 */
export function minimize(
  objective: string | Formula,
  domain: BoxLike = {},
  options: OptimumOptions = {},
): Minimum {
  return run(() => planMinimum(objective, domain, options), unknownMinimum, options);
}

/** `minimize`, with pauses for the event loop, so that `signal` can stop it at any time. */
export async function minimizeAsync(
  objective: string | Formula,
  domain: BoxLike = {},
  options: OptimumOptions = {},
): Promise<Minimum> {
  return runAsync(() => planMinimum(objective, domain, options), unknownMinimum, options);
}

/** `minimize`, for the global maximum. */
export function maximize(
  objective: string | Formula,
  domain: BoxLike = {},
  options: OptimumOptions = {},
): Maximum {
  return run(() => planMaximum(objective, domain, options), unknownMaximum, options);
}

/** `maximize`, with pauses for the event loop. */
export async function maximizeAsync(
  objective: string | Formula,
  domain: BoxLike = {},
  options: OptimumOptions = {},
): Promise<Maximum> {
  return runAsync(() => planMaximum(objective, domain, options), unknownMaximum, options);
}

/** Bounds on all values of a formula that exceed its true range by no more than the tolerance at each end. */
export function encloseRange(
  formula: string | Formula,
  domain: BoxLike = {},
  options: OptimumOptions = {},
): Range {
  return run(() => planRange(formula, domain, options), unknownRange, options);
}

/** `encloseRange`, with pauses for the event loop. */
export async function encloseRangeAsync(
  formula: string | Formula,
  domain: BoxLike = {},
  options: OptimumOptions = {},
): Promise<Range> {
  return runAsync(() => planRange(formula, domain, options), unknownRange, options);
}

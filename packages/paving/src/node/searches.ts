// The searches of the main entry point, for problems that are text and numbers and so can travel.

import { InvalidArgumentError } from "@tightbound/interval";
import type { BoxLike } from "../boxes/box.ts";
import { checkSearchOptions, type SearchOptions } from "../searches/driver.ts";
import type { PaveOptions, PaveResult } from "../searches/inversion/pave.ts";
import { readProblem } from "../searches/inversion/problem.ts";
import { concludeMaximum, concludeMinimum } from "../searches/optimiser/conclude.ts";
import { Problem as OptimiserProblem } from "../searches/optimiser/problem.ts";
import type { Maximum, Minimum, OptimumOptions } from "../searches/optimiser/types.ts";
import { Problem as SolverProblem } from "../searches/solver/problem.ts";
import type { SolveOptions, SolveResult } from "../searches/solver/types.ts";
import { type ParallelOptions, runShared } from "./run.ts";
import { readSavedPaving, SharedInversion } from "./searches/inversion.ts";
import { type Conclusion, SharedOptimiser } from "./searches/optimiser.ts";
import { SharedSolver } from "./searches/solver.ts";

type Parallel<Options> = Omit<Options, "functions" | "resume"> & ParallelOptions;

function requireData<P>(formulas: unknown, options: SearchOptions<P>): void {
  checkSearchOptions(options);
  const { functions, resume } = options as SolveOptions & PaveOptions;
  if (resume !== undefined) throw new InvalidArgumentError("resume: use checkpoint with this entry point");
  if (functions === undefined && [formulas].flat().every((formula) => typeof formula === "string")) return;
  throw new InvalidArgumentError(
    "expected formulas as text and no functions, since jobs and checkpoints hold no code; @tightbound/paving takes the rest",
  );
}

/** `solve`, on several threads and with checkpoints. */
export async function solveAsync(
  constraints: string | readonly string[],
  domain: BoxLike = {},
  options: Parallel<SolveOptions> = {},
): Promise<SolveResult> {
  requireData(constraints, options);
  const problem = new SolverProblem(constraints, domain, options);
  const { tolerance } = options;
  return runShared(
    { goal: "solve", constraints, domain, tolerance },
    options,
    (saved) => new SharedSolver(problem, saved),
  );
}

async function optimise<R>(
  sign: 1 | -1,
  conclusion: Conclusion<R>,
  objective: string,
  domain: BoxLike,
  options: Parallel<OptimumOptions>,
): Promise<R> {
  requireData(objective, options);
  const problem = new OptimiserProblem(objective, domain, options, sign);
  const { subjectTo, tolerance, relativeTolerance } = options;
  return runShared(
    {
      goal: sign === 1 ? "minimize" : "maximize",
      objective,
      constraints: subjectTo ?? [],
      domain,
      tolerance,
      relativeTolerance,
    },
    options,
    (saved) => new SharedOptimiser(problem, sign, conclusion, saved),
  );
}

/** `minimize`, on several threads and with checkpoints. */
export function minimizeAsync(
  objective: string,
  domain: BoxLike = {},
  options: Parallel<OptimumOptions> = {},
): Promise<Minimum> {
  return optimise(1, concludeMinimum, objective, domain, options);
}

/** `maximize`, on several threads and with checkpoints. */
export function maximizeAsync(
  objective: string,
  domain: BoxLike = {},
  options: Parallel<OptimumOptions> = {},
): Promise<Maximum> {
  return optimise(-1, concludeMaximum, objective, domain, options);
}

/** `pave`, on several threads and with checkpoints. */
export async function paveAsync(
  constraints: string | readonly string[],
  domain: BoxLike,
  options: Parallel<PaveOptions> = {},
): Promise<PaveResult> {
  requireData(constraints, options);
  const problem = readProblem(constraints, domain, options);
  return runShared(
    { goal: "pave", constraints, domain, tolerance: options.tolerance },
    options,
    (saved) => new SharedInversion(problem, saved && readSavedPaving(problem, saved)),
  );
}

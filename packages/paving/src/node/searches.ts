// The searches of the main entry point, for problems that can be written as text and numbers, and so can travel.

import { type ConstraintsInput, compile, concatenate, type Formula } from "@tightbound/expr-compiler";
import { formulaText, hasBranches, isFormula, slopesHaveBranches } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { unknownOptions } from "@tightbound/interval/internal";
import type { BoxLike } from "../boxes/box.ts";
import { namesIn, sidesFor } from "../searches/domain.ts";
import { checkSearchOptions, type SearchOptions, type StopReason, withSetUp } from "../searches/driver.ts";
import {
  PAVE_OPTIONS,
  type PaveOptions,
  type PaveResult,
  withPaveSetUp,
} from "../searches/inversion/pave.ts";
import { readProblem } from "../searches/inversion/problem.ts";
import type { PaveProgress } from "../searches/inversion/search.ts";
import {
  concludeMaximum,
  concludeMinimum,
  unknownMaximum,
  unknownMinimum,
} from "../searches/optimiser/conclude.ts";
import { OPTIMUM_OPTIONS } from "../searches/optimiser/optimise.ts";
import { Problem as OptimiserProblem } from "../searches/optimiser/problem.ts";
import type { Maximum, Minimum, OptimumOptions, OptimumProgress } from "../searches/optimiser/types.ts";
import { Problem as SolverProblem } from "../searches/solver/problem.ts";
import { SOLVE_OPTIONS, unsolved } from "../searches/solver/solve.ts";
import type { SolveOptions, SolveProgress, SolveResult } from "../searches/solver/types.ts";
import { PARALLEL_OPTIONS, type ParallelOptions, runShared, type Task } from "./run.ts";
import { readSavedPaving, SharedInversion } from "./searches/inversion.ts";
import { type Conclusion, SharedOptimiser } from "./searches/optimiser.ts";
import { SharedSolver } from "./searches/solver.ts";

type Parallel<Options> = Omit<Options, "functions" | "resume"> & ParallelOptions;

function refuseCode(): never {
  throw new InvalidArgumentError(
    "expected formulas that can be written as text, and no functions, since jobs and checkpoints hold no code; " +
      "@tightbound/paving takes the rest",
  );
}

/** Refuses the options that cannot travel, and warns of unknown ones. */
function checkOptions<P>(
  options: SearchOptions<P>,
  known: Readonly<Record<string, true>>,
): readonly Warning[] {
  checkSearchOptions(options);
  const { functions, resume } = options as SolveOptions & PaveOptions;
  if (resume !== undefined) throw new InvalidArgumentError("resume: use checkpoint with this entry point");
  if (functions !== undefined) refuseCode();
  return unknownOptions(options, { ...known, ...PARALLEL_OPTIONS });
}

/** Text stays as it was given, since a checkpoint knows its problem by that. */
function isText(formulas: unknown): formulas is string | readonly string[] {
  const entries = [formulas].flat();
  if (!entries.every((entry) => typeof entry === "string" || isFormula(entry))) refuseCode();
  return !entries.some(isFormula);
}

/** The text of each entry, to be compiled with these variables. */
function textsOf(formulas: ConstraintsInput, variables: readonly string[]): string[] {
  return formulaText(concatenate([formulas].flat(), { variables })) ?? refuseCode();
}

/** Over a domain by position, `solve` and `pave` declare no variable, so in text `e` is the constant. */
function asRead(constraints: ConstraintsInput, domain: BoxLike): ConstraintsInput {
  return namesIn(domain).length > 0 ? constraints : concatenate([constraints].flat());
}

/** Names every variable, so that text gets the variables of the compiled formulas that it stands for, in order. */
function namingAll(domain: BoxLike, variables: readonly string[]): BoxLike {
  return Object.fromEntries(sidesFor(domain, variables).sides.map((side, axis) => [variables[axis], side]));
}

/** `solve`, on several threads and with checkpoints. */
export async function solveAsync(
  constraints: ConstraintsInput,
  domain: BoxLike = {},
  options: Parallel<SolveOptions> = {},
): Promise<SolveResult> {
  const warnings = checkOptions(options, SOLVE_OPTIONS);
  const setUp = (): Task<SolveProgress, SolveResult> => {
    const asText = isText(constraints) ? { constraints, domain } : undefined;
    const problem = new SolverProblem(constraints, domain, options);
    const { variables, system } = problem;
    const written = asText ?? {
      constraints: textsOf(asRead(constraints, domain), variables),
      domain: namingAll(domain, variables),
    };
    return {
      statement: { goal: "solve", ...written, integers: options.integers, tolerance: options.tolerance },
      warnings: [...warnings, ...problem.warnings],
      hasBranches: () => hasBranches(system.constraints.formula),
      begin: (saved) => new SharedSolver(problem, saved),
    };
  };
  return withSetUp(options, setUp, runShared, async (reason) => unsolved(domain, reason, warnings));
}

async function optimise<R>(
  sign: 1 | -1,
  conclusion: Conclusion<R>,
  unknown: (reason: StopReason, warnings: readonly Warning[]) => R,
  objective: string | Formula,
  domain: BoxLike,
  options: Parallel<OptimumOptions>,
): Promise<R> {
  const warnings = checkOptions(options, OPTIMUM_OPTIONS);
  const { subjectTo, tolerance, relativeTolerance } = options;
  const constraints = subjectTo ?? [];
  const setUp = (): Task<OptimumProgress, R> => {
    const asText = isText(objective) && isText(constraints) ? { objective, constraints, domain } : undefined;
    const problem = new OptimiserProblem(objective, domain, options, sign);
    const { names, equationTolerance } = problem;
    const written = asText ?? {
      objective: textsOf(objective, names)[0],
      constraints: textsOf(constraints, names),
      domain: namingAll(domain, names),
    };
    return {
      statement: {
        goal: sign === 1 ? "minimize" : "maximize",
        ...written,
        tolerance,
        relativeTolerance,
        equationTolerance,
        integers: options.integers,
      },
      warnings: [...warnings, ...problem.warnings],
      hasBranches: () => hasBranches(problem.rows) || slopesHaveBranches(problem.objective),
      begin: (saved) => new SharedOptimiser(problem, sign, conclusion, saved),
    };
  };
  return withSetUp(options, setUp, runShared, async (reason) => unknown(reason, warnings));
}

/** `minimize`, on several threads and with checkpoints. */
export function minimizeAsync(
  objective: string | Formula,
  domain: BoxLike = {},
  options: Parallel<OptimumOptions> = {},
): Promise<Minimum> {
  return optimise(1, concludeMinimum, unknownMinimum, objective, domain, options);
}

/** `maximize`, on several threads and with checkpoints. */
export function maximizeAsync(
  objective: string | Formula,
  domain: BoxLike = {},
  options: Parallel<OptimumOptions> = {},
): Promise<Maximum> {
  return optimise(-1, concludeMaximum, unknownMaximum, objective, domain, options);
}

/** `pave`, on several threads and with checkpoints. */
export async function paveAsync(
  constraints: ConstraintsInput,
  domain: BoxLike,
  options: Parallel<PaveOptions> = {},
): Promise<PaveResult> {
  const warnings = checkOptions(options, PAVE_OPTIONS);
  const setUp = (): Task<PaveProgress, PaveResult> => {
    const asText = isText(constraints) ? { constraints, domain } : undefined;
    const problem = readProblem(constraints, domain, options);
    const { names } = problem;
    const written = asText ?? {
      constraints: textsOf(asRead(constraints, domain), names),
      domain: namingAll(domain, names),
    };
    return {
      statement: { goal: "pave", ...written, tolerance: options.tolerance },
      warnings: [...warnings, ...problem.warnings],
      hasBranches: () => hasBranches(compile([written.constraints].flat(), { variables: names })),
      begin: (saved) => new SharedInversion(problem, saved && readSavedPaving(problem, saved)),
    };
  };
  return withPaveSetUp(domain, options, () => warnings, setUp, runShared);
}

import type { BoxLike } from "../../boxes/box.ts";
import { checkSearchOptions, runSearch, runSearchAsync, type StopReason } from "../driver.ts";
import { conclude } from "./conclude.ts";
import { Problem } from "./problem.ts";
import { SolverSearch } from "./search.ts";
import type { SolveOptions, SolveResult } from "./types.ts";

export function resultOf(
  problem: Problem,
  search: SolverSearch,
  reason: StopReason | undefined,
): SolveResult {
  const findings = search.findings();
  const found = { variables: problem.variables, solutions: conclude(problem, findings) };
  if (findings.open.length === 0) return { status: "complete", ...found };
  return { status: "stopped", reason: reason ?? "max-solutions", ...found };
}

/**
 * Encloses every solution of equations and inequalities, and proves of each box that it holds exactly one, or
 * says why it cannot. A formula without a comparison must be zero.
 *
 * A variable that the domain leaves out ranges over all reals, and one whose range is a single number is a
 * parameter. An array or vector gives the ranges in the order in which the variables are first used.
 *
 * @throws {FormulaSyntaxError} for text that is no constraint.
 * @throws {LimitError} for more than 2,000 unknowns.
 */
export function solve(
  constraints: string | readonly string[],
  domain: BoxLike = {},
  options: SolveOptions = {},
): SolveResult {
  checkSearchOptions(options);
  const problem = new Problem(constraints, domain, options);
  const search = new SolverSearch(problem);
  return resultOf(problem, search, runSearch(search, options));
}

/** `solve`, with pauses for the event loop, so that `signal` can stop it at any time. */
export async function solveAsync(
  constraints: string | readonly string[],
  domain: BoxLike = {},
  options: SolveOptions = {},
): Promise<SolveResult> {
  checkSearchOptions(options);
  const problem = new Problem(constraints, domain, options);
  const search = new SolverSearch(problem);
  return resultOf(problem, search, await runSearchAsync(search, options));
}

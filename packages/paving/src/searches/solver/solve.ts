import type { ConstraintsInput } from "@tightbound/expr-compiler";
import type { Warning } from "@tightbound/interval";
import { type OptionTable, printAs, unknownOptions } from "@tightbound/interval/internal";
import type { Box, BoxLike } from "../../boxes/box.ts";
import { checkSearchOptions, runSearch, runSearchAsync, SEARCH_OPTIONS, type StopReason } from "../driver.ts";
import { conclude } from "./conclude.ts";
import { Problem } from "./problem.ts";
import { SolverSearch } from "./search.ts";
import type { SolveOptions, SolveResult } from "./types.ts";

export const SOLVE_OPTIONS: OptionTable<SolveOptions> = {
  ...SEARCH_OPTIONS,
  tolerance: true,
  maxSolutions: true,
  maxSolutionsIfUnbounded: true,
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

export function resultOf(
  problem: Problem,
  search: SolverSearch,
  reason: StopReason | undefined,
  warnings: readonly Warning[],
): SolveResult {
  const findings = search.findings();
  const found = { variables: problem.variables, solutions: conclude(problem, findings), warnings };
  const result: SolveResult =
    findings.open.length === 0
      ? { status: "complete", ...found }
      : { status: "stopped", reason: reason ?? "max-solutions", ...found };
  return printAs(result, withBoxesShown);
}

function begin(
  constraints: ConstraintsInput,
  domain: BoxLike,
  options: SolveOptions,
): { search: SolverSearch; finish(stop: StopReason | undefined): SolveResult } {
  checkSearchOptions(options);
  const problem = new Problem(constraints, domain, options);
  const warnings = [...unknownOptions(options, SOLVE_OPTIONS), ...problem.warnings];
  const search = new SolverSearch(problem);
  return { search, finish: (stop) => resultOf(problem, search, stop, warnings) };
}

/**
 * Encloses every solution of equations and inequalities, and proves of each box that it holds exactly one, or
 * says why it cannot. Each is text or compiled, and one without a comparison must be zero.
 *
 * A variable that the domain leaves out ranges over all reals, and one whose range is a single number is a
 * parameter. An array or vector gives the ranges in the order in which the variables are first used.
 *
 * @throws {FormulaSyntaxError} for text that is no constraint.
 * @throws {LimitError} for more than 2,000 unknowns.
 */
export function solve(
  constraints: ConstraintsInput,
  domain: BoxLike = {},
  options: SolveOptions = {},
): SolveResult {
  const { search, finish } = begin(constraints, domain, options);
  return finish(runSearch(search, options));
}

/** `solve`, with pauses for the event loop, so that `signal` can stop it at any time. */
export async function solveAsync(
  constraints: ConstraintsInput,
  domain: BoxLike = {},
  options: SolveOptions = {},
): Promise<SolveResult> {
  const { search, finish } = begin(constraints, domain, options);
  return finish(await runSearchAsync(search, options));
}

// `solve --data`, which has a script of its own.

import type { ExitStatus } from "../host.ts";
import type { Session } from "../io/session.ts";
import { readWithinLimits, withSearchLimits } from "../search/limits.ts";
import { type SolveRowsFlags, solveRows } from "../solve-rows/rows.ts";
import { PATIENCE_OF_PEOPLE, readEquations, type SolveFlags, run as solveOnce } from "./solve.ts";

export { define } from "./solve.ts";

export async function run(
  operands: readonly string[],
  flags: SolveFlags & SolveRowsFlags,
  session: Session,
): Promise<ExitStatus> {
  // The word may have been another option's value.
  if (flags.data === undefined) return solveOnce(operands, flags, session);
  const problem = await readWithinLimits({ timeout: flags.timeout }, session, {}, () =>
    readEquations(operands, flags, session),
  );
  const { eps: tolerance, digits, integer: integers, maxSolutions } = flags;
  const options = {
    tolerance,
    digits,
    integers,
    maxSolutions,
    maxSolutionsIfUnbounded: maxSolutions ?? PATIENCE_OF_PEOPLE,
  };
  return withSearchLimits(
    flags,
    session,
    () => ({ label: "" }),
    (limits) => solveRows(problem, options, limits, flags, session),
  );
}

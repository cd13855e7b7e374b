// Which variables a table gives, and so which are the unknowns.

import type { TimeScales } from "@tightbound/approx";
import type { RowSolver } from "@tightbound/paving/internal";
import { counted, InputError, listed } from "../errors.ts";
import { withFittedColumns } from "../eval/time-columns.ts";
import type { TableInput } from "../io/table-input.ts";
import { describeColumns, findColumns, matchColumns } from "../io/variable-columns.ts";
import { compileRows, type RowsProblem } from "./batch-solver.ts";

/** A problem before its table is opened. */
export interface Candidates {
  /** The headers that `--column` gives, by variable. */
  readonly chosen: ReadonlyMap<string, string>;
  /** The reals without a range or a value, which a column may give. */
  readonly free: readonly string[];
  /** With the chosen columns alone. */
  readonly solver: RowSolver;
}

export function candidatesOf(
  problem: Omit<RowsProblem, "columns">,
  chosen: ReadonlyMap<string, string>,
): Candidates {
  const isGiven = (name: string): boolean => Object.hasOwn(problem.domain, name);
  const twice = [...chosen.keys()].find(isGiven);
  if (twice !== undefined) throw new InputError(`${twice} has both a value and a --column; drop one of them`);
  const solver = compileRows({ ...problem, columns: new Map([...chosen.keys()].map((name) => [name, 0])) });
  const stray = [...chosen.keys()].find((name) => !solver.mentioned.has(name));
  if (stray !== undefined)
    throw new InputError(
      `--column: the equations have no variable ${stray}; theirs are ${listed([...solver.mentioned])}`,
    );
  return {
    chosen,
    free: [
      ...chosen.keys(),
      ...solver.unknowns.filter((name) => !isGiven(name) && !solver.integers.includes(name)),
    ],
    solver,
  };
}

/** A column that is missed would make its variable an unknown, and one too many would take an unknown away. */
export function parameterColumns(
  { chosen, free, solver }: Candidates,
  times: TimeScales,
  input: TableInput,
): Map<string, number> {
  const { table, name } = input;
  const isByPosition = !table.hasHeader && chosen.size === 0 && free.length < solver.unknowns.length;
  const columns = isByPosition
    ? matchColumns(free, chosen, input)
    : findColumns(free, withFittedColumns(chosen, free, times, table), table);
  const unknowns = solver.unknowns.filter((variable) => !columns.has(variable));
  const unmatched = free.filter((variable) => !columns.has(variable));
  const equations = counted(solver.equationCount, "equation");
  const advice = 'give each unknown a range, as in "NAME=[-inf,inf]"';
  if (unknowns.length === 0)
    throw new InputError(
      `${name}: every variable has a column or a value, so none is left to solve for; ${advice}`,
    );
  if (columns.size === 0 && unmatched.length === 0)
    throw new InputError(`${name}: every variable has a range or a value, so none is taken from the table`);
  if (
    columns.size === 0 ||
    (unmatched.length > 0 && unknowns.length > solver.equationCount + solver.integers.length)
  ) {
    const lack =
      columns.size === 0 ? "no variable has a column" : `${equations} cannot determine ${listed(unknowns)}`;
    throw new InputError(
      `${name}: ${lack}; ${describeColumns(table)}\n` +
        `Choose one for a parameter, as in --column "${unmatched.at(-1)}=${table.hasHeader ? "HEADER" : "1"}", or ${advice}.`,
    );
  }
  if (unknowns.length < solver.equationCount) {
    const message = `${listed([...columns.keys()])} came from columns, which leaves ${equations} in ${listed(unknowns)}; ${advice}`;
    input.onWarning({ kind: "layout", message });
  }
  return columns;
}

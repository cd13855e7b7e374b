// `eval --data`: a formula over each row of a table, streamed.

import type { TimeScales } from "@tightbound/approx";
import type { Formula } from "@tightbound/expr-compiler";
import { constantsAmong } from "../arguments/formula.ts";
import { chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import type { TableFlags } from "../arguments/table-options.ts";
import { counted, InputError, listed } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { withTable } from "../io/table-input.ts";
import { matchColumns } from "../io/variable-columns.ts";
import { BatchRunner } from "./batch-runner.ts";
import { RowEvaluator } from "./row-evaluator.ts";
import { ROW_FORMATS } from "./row-formats.ts";
import { cellReader, withFittedColumns } from "./time-columns.ts";

export type RowsFlags = OutputFlags & TableFlags & { readonly threads?: number };

export interface RowsTask {
  readonly formula: Formula;
  /** Values that all rows share. */
  readonly bindings: ReadonlyMap<string, string>;
  /** The headers that `--column` gives, by variable. */
  readonly columns: ReadonlyMap<string, string>;
  readonly times: TimeScales;
}

function checkChosenColumns({ formula, bindings, columns }: RowsTask): void {
  const variables = new Set(formula.variables);
  for (const variable of columns.keys()) {
    if (bindings.has(variable))
      throw new InputError(`${variable} has both a value and a --column; drop one of them`);
    if (variables.has(variable)) continue;
    const known = variables.size > 0 ? `its variables are ${listed(formula.variables)}` : "it has none";
    throw new InputError(`--column: the formula has no variable ${variable}; ${known}`);
  }
}

export async function evaluateRows(
  task: RowsTask,
  path: string,
  flags: RowsFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ROW_FORMATS, json: "jsonl" });
  checkChosenColumns(task);
  const { formula, bindings, columns: chosen, times } = task;
  const unbound = formula.variables.filter((variable) => !bindings.has(variable));
  const expectedNames = unbound.flatMap(
    (variable) => chosen.get(variable) ?? [variable, times[variable]?.column ?? []].flat(),
  );
  return withTable(path, { ...flags, expectedNames }, session, async (input) => {
    const headers = withFittedColumns(chosen, unbound, times, input.table);
    const plan = { formula, bindings, columns: matchColumns(unbound, headers, input) };
    const readCell = cellReader(plan.columns, times, input);
    const { names } = input.table;
    const hasCommas = names.map((_, column) => input.table.decimalMark(column) === ",");
    const output = await prepareOutput(targets, session);
    const runner = new BatchRunner(plan, { formats: output.formats, names, hasCommas }, flags.threads);
    const evaluator = new RowEvaluator(plan, runner, input, session.messages, readCell);
    for (const name of constantsAmong(input.table.names, formula.source)) {
      const message = `${name} in the formula is the constant; --column ${name}=${name} makes it the column`;
      if (!formula.variables.includes(name)) input.onWarning({ kind: "layout", message });
    }
    await output.stream(evaluator.texts());
    const { rowCount, unansweredCount } = evaluator;
    if (rowCount === 0) input.onWarning({ kind: "layout", message: "there are no rows under the header" });
    if (unansweredCount === 0) return ExitStatus.answered;
    session.messages.warn(
      "summary",
      `no proved answer for ${unansweredCount} of ${counted(rowCount, "row")}`,
    );
    return ExitStatus.unproved;
  });
}

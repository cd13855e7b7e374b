// `eval` on each row of a table or of a sweep, streamed.

import { constantsAmong } from "../arguments/formula.ts";
import { chooseTargets, isToFile, type OutputFlags } from "../arguments/output-options.ts";
import type { TableFlags } from "../arguments/table-options.ts";
import { counted, InputError, listed } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput, type Target, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { type TableInput, withTable } from "../io/table-input.ts";
import { matchColumns } from "../io/variable-columns.ts";
import { BatchRunner } from "./batch-runner.ts";
import { type Operands, requireValues } from "./operands.ts";
import { RowEvaluator } from "./row-evaluator.ts";
import {
  type LayoutFlags,
  ROW_FORMATS,
  type RowFormat,
  type RowLayout,
  respelledColumns,
  rowLayout,
  STORED_FORMATS,
} from "./row-layout.ts";
import {
  gridSize,
  MAX_SWEPT_ROWS,
  type RowSource,
  storedSource,
  sweptSource,
  tableSource,
} from "./row-source.ts";
import { summaryJson, summaryText } from "./summary.ts";
import { type CellReader, cellReader, withFittedColumns } from "./time-columns.ts";

export type RowsFlags = OutputFlags &
  TableFlags &
  LayoutFlags & { readonly threads?: number; readonly digits?: number };

export interface RowsTask extends Operands {
  /** The headers that `--column` gives, by variable. */
  readonly columns: ReadonlyMap<string, string>;
}

function checkChosenColumns({ formulas: { formula }, bindings, sweeps, columns }: RowsTask): void {
  const variables = new Set(formula.variables);
  for (const variable of columns.keys()) {
    if (bindings.has(variable) || sweeps.some(({ name }) => name === variable))
      throw new InputError(`${variable} has both a value and a --column; drop one of them`);
    if (variables.has(variable)) continue;
    const known = variables.size > 0 ? `its variables are ${listed(formula.variables)}` : "it has none";
    throw new InputError(`--column: the formula has no variable ${variable}; ${known}`);
  }
}

/** A summary takes standard output, and `--json` with it. Rows then go only to files. */
function rowTargets(flags: RowsFlags): Target<RowFormat>[] {
  const formats = { all: ROW_FORMATS, json: "jsonl" } as const;
  if (!flags.summary) return chooseTargets(flags, formats);
  if (flags.output === undefined) return [];
  if (isToFile(flags)) return chooseTargets({ output: flags.output }, formats);
  throw new InputError("--summary takes standard output, so -o must name a file for the rows");
}

interface OpenTable {
  readonly input: TableInput;
  readonly readCell?: CellReader;
  /** The column of each variable that the table gives. */
  readonly columns: ReadonlyMap<string, number>;
}

function sourceOf(
  opened: OpenTable | undefined,
  sweeps: RowsTask["sweeps"],
  layout: RowLayout,
  messages: Session["messages"],
  needsExactTexts: boolean,
): RowSource {
  if (!opened) return sweptSource(sweeps, undefined, messages);
  const { input, columns, readCell } = opened;
  // The bytes of a date cannot be copied as its number.
  const showsCounts = respelledColumns(layout).some((column) => input.table.timeKind(column));
  const source = tableSource(input, columns.values(), readCell, sweeps.length === 0 && !showsCounts);
  if (sweeps.length > 0) return sweptSource(sweeps, source, messages);
  return input.table.stored
    ? storedSource(source, input, columns.values(), readCell, layout, needsExactTexts)
    : source;
}

async function streamRows(
  { formulas, bindings, sweeps }: RowsTask,
  opened: OpenTable | undefined,
  targets: readonly Target<RowFormat>[],
  flags: RowsFlags,
  session: Session,
): Promise<ExitStatus> {
  const { messages } = session;
  const table = opened?.input.table;
  const swept = sweeps.map(({ name }) => name);
  const columns = new Map(opened?.columns);
  for (const [k, name] of swept.entries())
    if (formulas.formula.variables.includes(name)) columns.set(name, (table?.names.length ?? 0) + k);
  const plan = { formulas, bindings, columns, digits: flags.digits };
  const output = await prepareOutput(targets, session);
  const read = new Set(opened?.columns.values());
  const layout = rowLayout({ table, read, swept, parts: formulas.parts }, output.formats, flags, (note) =>
    messages.warn("renamed column", note),
  );
  const source = sourceOf(opened, sweeps, layout, messages, flags.digits !== undefined);
  const stored = layout.formats.some((format) => STORED_FORMATS[format])
    ? new (await import("./stored-output.ts")).StoredOutput(layout, table, sweeps.length > 0, messages)
    : undefined;
  const evaluator = new RowEvaluator(
    plan,
    new BatchRunner(plan, layout, flags.threads),
    source,
    messages,
    stored,
  );
  await output.stream(evaluator.texts());
  const { rowCount, unansweredCount, summaries } = evaluator;
  if (flags.summary)
    await writeStdout((flags.json ? summaryJson : summaryText)(summaries, rowCount, layout), session);
  if (rowCount === 0)
    opened?.input.onWarning({ kind: "layout", message: "there are no rows under the header" });
  if (unansweredCount === 0) return ExitStatus.answered;
  const which = formulas.parts.length > 1 ? " from one formula or more" : "";
  messages.warn("summary", `no proved answer${which} for ${unansweredCount} of ${counted(rowCount, "row")}`);
  return ExitStatus.unproved;
}

/** A column such as `e` is not read unless the user says so. */
function warnOfConstants({ formulas: { parts } }: RowsTask, input: TableInput): void {
  const hidden = parts.flatMap(({ source, variables }) =>
    constantsAmong(input.table.names, source).filter((name) => !variables.includes(name)),
  );
  for (const name of new Set(hidden)) {
    const message = `${name} in the formula is the constant; --column ${name}=${name} makes it the column`;
    input.onWarning({ kind: "layout", message });
  }
}

/** Without a `path`, the sweeps alone make the rows. */
export async function evaluateRows(
  task: RowsTask,
  path: string | undefined,
  flags: RowsFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = rowTargets(flags);
  checkChosenColumns(task);
  const { formulas, bindings, sweeps, columns: chosen, times } = task;
  if (gridSize(sweeps) > MAX_SWEPT_ROWS)
    throw new InputError(`the sweeps make ${gridSize(sweeps)} rows, and the limit is ${MAX_SWEPT_ROWS}`);
  const unbound = formulas.formula.variables.filter(
    (variable) => !bindings.has(variable) && !sweeps.some(({ name }) => name === variable),
  );
  if (path === undefined) {
    requireValues(unbound);
    return streamRows(task, undefined, targets, flags, session);
  }
  const expectedNames = unbound.flatMap(
    (variable) => chosen.get(variable) ?? [variable, times[variable]?.column ?? []].flat(),
  );
  return withTable(path, { ...flags, expectedNames }, session, (input) => {
    const columns = matchColumns(unbound, withFittedColumns(chosen, unbound, times, input.table), input);
    const readCell = cellReader(columns, times, input);
    warnOfConstants(task, input);
    return streamRows(task, { input, columns, readCell }, targets, flags, session);
  });
}

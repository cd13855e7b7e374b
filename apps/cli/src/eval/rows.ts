// `eval` on each row of a table or of a sweep, streamed.

import type { Inspection } from "@tightbound/expr-compiler";
import { chooseTargets, isToFile, type OutputFlags } from "../arguments/output-options.ts";
import type { TableFlags } from "../arguments/table-options.ts";
import { counted, InputError, listed } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { type Target, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { withTable } from "../io/table-input.ts";
import { matchColumns } from "../io/variable-columns.ts";
import { batchEvaluator } from "./batch-evaluator.ts";
import type { RowWork } from "./batch-runner.ts";
import type { ThreadSetup } from "./batch-thread.ts";
import { byPart } from "./formula-set.ts";
import { type Operands, requireValues } from "./operands.ts";
import type { BatchPlan } from "./planes.ts";
import type { Explanation } from "./row-evaluator.ts";
import {
  type LayoutFlags,
  ROW_FORMATS,
  type RowFormat,
  type RowLayout,
  resultColumns,
} from "./row-layout.ts";
import { type OpenTable, warnOfConstants, writeRows } from "./row-pipeline.ts";
import { gridSize, MAX_SWEPT_ROWS } from "./row-source.ts";
import { EMPTY_SUMMARY, summaryJson, summaryText } from "./summary.ts";
import { cellReader, withFittedColumns } from "./time-columns.ts";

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

function explainValue({ formulas, bindings, columns }: BatchPlan): Explanation {
  return ({ part, cause }, textOf) => {
    const values = new Map(bindings);
    // A bad cell here is one that only another formula reads.
    for (const [variable, column] of columns)
      values.set(variable, (formulas.inputsOf[part].includes(variable) && textOf(column)) || "0");
    const found = byPart<Inspection>(formulas.formula.inspect(values))[part].cause;
    const { name } = formulas.parts[part];
    return `${name ? `${name} is ` : ""}${cause}${found ? `: ${found.message}` : ""}`;
  };
}

function valueWork(plan: BatchPlan, layout: RowLayout): RowWork {
  const { formulas, ...rest } = plan;
  const workerData: ThreadSetup = { ...rest, parts: formulas.parts, layout };
  return {
    ...batchEvaluator(plan, layout),
    thread: async () => ({ url: (await import("./batch-thread.ts")).url, workerData }),
  };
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
  const { evaluator, layout } = await writeRows(
    {
      opened,
      sweeps,
      results: resultColumns(formulas.parts),
      needsExactTexts: flags.digits !== undefined,
      work: (layout) => valueWork(plan, layout),
      explain: explainValue(plan),
    },
    targets,
    flags,
    session,
  );
  const { rowCount, unansweredCount } = evaluator;
  const summaries = formulas.parts.map((_, part) => evaluator.summaries[part] ?? EMPTY_SUMMARY);
  if (flags.summary)
    await writeStdout((flags.json ? summaryJson : summaryText)(summaries, rowCount, layout), session);
  if (unansweredCount === 0) return ExitStatus.answered;
  const which = formulas.parts.length > 1 ? " from one formula or more" : "";
  messages.warn("summary", `no proved answer${which} for ${unansweredCount} of ${counted(rowCount, "row")}`);
  return ExitStatus.unproved;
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
    warnOfConstants(formulas.parts, input);
    return streamRows(task, { input, columns, readCell }, targets, flags, session);
  });
}

// From the rows of a table or a sweep, through a command's work, to the output.

import { constantsAmong } from "../arguments/formula.ts";
import { prepareOutput, type Target } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import type { TableInput } from "../io/table-input.ts";
import { BatchRunner, type RowWork } from "./batch-runner.ts";
import type { FormulaPart } from "./formula-set.ts";
import { type Explanation, RowEvaluator } from "./row-evaluator.ts";
import {
  type LayoutFlags,
  type ResultColumns,
  type RowFormat,
  type RowLayout,
  respelledColumns,
  rowLayout,
  STORED_FORMATS,
} from "./row-layout.ts";
import { type RowSource, type Sweep, storedSource, sweptSource, tableSource } from "./row-source.ts";
import type { CellReader } from "./time-columns.ts";

export interface OpenTable {
  readonly input: TableInput;
  readonly readCell?: CellReader;
  /** The column of each variable that the table gives. */
  readonly columns: ReadonlyMap<string, number>;
}

function sourceOf(
  opened: OpenTable | undefined,
  sweeps: readonly Sweep[],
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

export interface RowsJob {
  readonly opened: OpenTable | undefined;
  readonly sweeps: readonly Sweep[];
  readonly results: readonly ResultColumns[];
  readonly textColumns?: readonly string[];
  readonly needsExactTexts: boolean;
  work(layout: RowLayout): RowWork;
  readonly explain: Explanation;
  /** May end the rows early. */
  limit?(source: RowSource): RowSource;
}

export async function writeRows(
  job: RowsJob,
  targets: readonly Target<RowFormat>[],
  flags: LayoutFlags & { readonly threads?: number },
  session: Session,
): Promise<{ evaluator: RowEvaluator; layout: RowLayout }> {
  const { opened, sweeps, results, textColumns } = job;
  const { messages } = session;
  const table = opened?.input.table;
  const output = await prepareOutput(targets, session);
  const [read, swept] = [new Set(opened?.columns.values()), sweeps.map(({ name }) => name)];
  const layout = rowLayout({ table, read, swept, results, textColumns }, output.formats, flags, (note) =>
    messages.warn("renamed column", note),
  );
  const source = sourceOf(opened, sweeps, layout, messages, job.needsExactTexts);
  const stored = layout.formats.some((format) => STORED_FORMATS[format])
    ? new (await import("./stored-output.ts")).StoredOutput(layout, table, sweeps.length > 0, messages)
    : undefined;
  const runner = new BatchRunner(job.work(layout), flags.threads);
  const evaluator = new RowEvaluator(job.explain, runner, job.limit?.(source) ?? source, messages, stored);
  await output.stream(evaluator.texts());
  if (evaluator.rowCount === 0)
    opened?.input.onWarning({ kind: "layout", message: "there are no rows under the header" });
  return { evaluator, layout };
}

/** A column such as `e` is not read unless the user says so. */
export function warnOfConstants(parts: readonly FormulaPart[], input: TableInput): void {
  const hidden = parts.flatMap(({ source, variables }) =>
    constantsAmong(input.table.names, source).filter((name) => !variables.includes(name)),
  );
  for (const name of new Set(hidden)) {
    const message = `${name} in the formula is the constant; --column ${name}=${name} makes it the column`;
    input.onWarning({ kind: "layout", message });
  }
}

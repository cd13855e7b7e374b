// From the cells of some rows to their output. This is most of the work, and needs nothing but its arguments.

import { columnOfTexts, type Row } from "@tightbound/table";
import { type BatchPlan, evaluatePlanes, type Unanswered } from "./planes.ts";
import type { RowWriter } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";
import { type Summary, summarise } from "./summary.ts";

export interface Batch {
  readonly rows: readonly Row[];
  /** For each column that is read, `Table.numberText` of each row. */
  readonly texts: ReadonlyMap<number, readonly (string | undefined)[]>;
}

export interface BatchOutput {
  /** One for each writer. */
  readonly texts: readonly string[];
  readonly unanswered: readonly Unanswered[];
  /** One for each formula, or none if the layout asks for no summary. */
  readonly summaries: readonly Summary[];
}

export function evaluateBatch(
  plan: BatchPlan,
  layout: RowLayout,
  writers: readonly RowWriter[],
  { rows, texts }: Batch,
): BatchOutput {
  const inputs = new Map([...texts].map(([column, text]) => [column, columnOfTexts(text)]));
  const { results, unanswered } = evaluatePlanes(plan, inputs, rows.length);
  return {
    texts: writers.map((writer) => writer.batch({ rows, inputs, results })),
    unanswered,
    summaries: layout.isSummarised ? results.map(summarise) : [],
  };
}

// From the cells of some rows to their output. This is most of the work, and needs nothing but its arguments.

import type { Formula, IntervalInput, PointInput } from "@tightbound/expr-compiler";
import { columnOfTexts, type NumericColumn } from "@tightbound/table";
import type { BatchResult, RowWriter } from "./row-formats.ts";

export interface BatchPlan {
  readonly formula: Formula;
  /** Values that all rows share. */
  readonly bindings: ReadonlyMap<string, string>;
  /** The column of each other variable. */
  readonly columns: ReadonlyMap<string, number>;
}

export interface Batch {
  readonly rows: BatchResult["rows"];
  /** For each column that is read, `Table.numberText` of each row. */
  readonly texts: ReadonlyMap<number, readonly (string | undefined)[]>;
}

/** A row without a proved answer: its place in the batch, and its first bad cell or else what the formula gave. */
export interface Unanswered {
  readonly at: number;
  readonly cause: number | "undefined" | "not proved defined";
}

export interface BatchOutput {
  /** One for each writer. */
  readonly texts: readonly string[];
  readonly unanswered: readonly Unanswered[];
}

function blankUnanswered({ rows, inputs, value, lo, hi, defined }: BatchResult): Unanswered[] {
  const badColumns = new Map<number, number>();
  for (const [column, { text }] of inputs) {
    for (let at = 0; at < rows.length; at++) {
      if (text[at] === undefined && !badColumns.has(at)) badColumns.set(at, column);
    }
  }
  const unanswered: Unanswered[] = [];
  for (let at = 0; at < rows.length; at++) {
    const badColumn = badColumns.get(at);
    if (badColumn === undefined && defined[at] === 1) continue;
    if (badColumn !== undefined) {
      // Even where the formula does not need that cell, as in the branch of an `if` not taken.
      lo[at] = hi[at] = NaN;
      defined[at] = 0;
    }
    if (Number.isNaN(lo[at])) value[at] = NaN;
    unanswered.push({ at, cause: badColumn ?? (Number.isNaN(lo[at]) ? "undefined" : "not proved defined") });
  }
  return unanswered;
}

export function evaluateBatch(
  { formula, bindings, columns }: BatchPlan,
  writers: readonly RowWriter[],
  { rows, texts }: Batch,
): BatchOutput {
  const inputs = new Map([...texts].map(([column, text]) => [column, columnOfTexts(text)]));
  const points = new Map<string, PointInput>(bindings);
  const boxes = new Map<string, IntervalInput>(bindings);
  for (const [variable, column] of columns) {
    const { value, lo, hi } = inputs.get(column) as NumericColumn;
    points.set(variable, value);
    boxes.set(variable, { lo, hi });
  }
  const size = { rows: rows.length };
  const value = formula.evaluateMany(points, size);
  // Exact cells should give exact results, and the cost is small beside that of the text.
  const result = { ...formula.inspectMany(boxes, { ...size, tight: true }), rows, inputs, value };
  const unanswered = blankUnanswered(result);
  return { texts: writers.map((writer) => writer.batch(result)), unanswered };
}

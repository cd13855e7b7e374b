// From the cells of some rows to their output. This is most of the work, and needs nothing but its arguments.

import { blockColumn, blockSize, blockTexts, type Planes, type RowBlock } from "@tightbound/table";
import { regainDigits } from "./lost-digits.ts";
import { type BatchPlan, evaluatePlanes, type UnansweredList } from "./planes.ts";
import type { RowWriter } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";
import { holding, Scratch } from "./scratch.ts";
import { type Summary, summarise } from "./summary.ts";

export interface Batch extends RowBlock {
  /** For each column that is read, `Table.numberText` of each of `rows`. */
  readonly texts: ReadonlyMap<number, readonly (string | undefined)[]>;
  /** In place of those, the columns of a file that holds numbers and not text. */
  readonly planes?: ReadonlyMap<number, Planes>;
  /** With `planes`, the exact numbers of each column, if rows may be evaluated again. */
  readonly exactTexts?: ReadonlyMap<number, readonly (string | undefined)[]>;
}

export interface BatchOutput {
  /** One for each writer. */
  readonly pieces: readonly Uint8Array<ArrayBuffer>[];
  readonly unanswered: UnansweredList;
  /** One for each formula, or none if the layout asks for no summary. */
  readonly summaries: readonly Summary[];
}

export function textBuffers({ ordinary }: Batch): ArrayBuffer[] {
  return ordinary?.text.map(({ buffer }) => buffer as ArrayBuffer) ?? [];
}

/** `spares` are buffers of earlier output, which may be filled again. */
export type BatchEvaluator = (batch: Batch, spares: readonly ArrayBuffer[]) => BatchOutput;

export function batchEvaluator(
  plan: BatchPlan,
  layout: RowLayout,
  writers: readonly RowWriter[],
): BatchEvaluator {
  const scratch = new Scratch();
  const options = { allocate: scratch.doubles };
  return (batch, spares) => {
    scratch.clear();
    const inputs =
      batch.planes ??
      new Map([...batch.texts].map(([column, text]) => [column, blockColumn(batch, column, text, options)]));
    const textsOf = (column: number): readonly (string | undefined)[] =>
      batch.planes
        ? (batch.exactTexts?.get(column) ?? [])
        : blockTexts(batch, column, batch.texts.get(column) ?? [], inputs.get(column) as Planes);
    const { results, unanswered } = evaluatePlanes(plan, inputs, blockSize(batch), scratch, (found) =>
      regainDigits(plan, inputs, found, textsOf),
    );
    const pieces = writers.map((writer, at) => {
      const bytes = writer.batch({ ...batch, inputs, results, scratch });
      const piece = new Uint8Array(holding(bytes.length, spares[at]), 0, bytes.length);
      piece.set(bytes);
      return piece;
    });
    return { pieces, unanswered, summaries: layout.isSummarised ? results.map(summarise) : [] };
  };
}

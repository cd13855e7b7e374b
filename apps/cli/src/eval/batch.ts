// Some rows of a table, on their way in and out of any thread.

import { blockColumn, blockTexts, type Planes, type RowBlock } from "@tightbound/table";
import type { UnansweredList } from "./planes.ts";
import type { BatchResult, RowWriter } from "./row-formats.ts";
import { holding, type Scratch } from "./scratch.ts";
import type { Summary } from "./summary.ts";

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
export type BatchTask = [batch: Batch, spares: readonly ArrayBuffer[]];

/** The columns that are read, by their place in the table. */
export interface BatchInputs {
  readonly inputs: ReadonlyMap<number, Planes>;
  /** The exact numbers, where they say more than the planes. */
  textsOf(column: number): readonly (string | undefined)[];
}

/** It clears the scratch space, and then uses it. */
export function readBatch(batch: Batch, scratch: Scratch): BatchInputs {
  scratch.clear();
  const options = { allocate: scratch.doubles };
  const inputs =
    batch.planes ??
    new Map([...batch.texts].map(([column, text]) => [column, blockColumn(batch, column, text, options)]));
  const textsOf = (column: number): readonly (string | undefined)[] =>
    batch.planes
      ? (batch.exactTexts?.get(column) ?? [])
      : blockTexts(batch, column, batch.texts.get(column) ?? [], inputs.get(column) as Planes);
  return { inputs, textsOf };
}

export function writeBatch<R>(
  writers: readonly RowWriter<R>[],
  result: BatchResult<R>,
  spares: BatchTask[1],
): BatchOutput["pieces"] {
  return writers.map((writer, at) => {
    const bytes = writer.batch(result);
    const piece = new Uint8Array(holding(bytes.length, spares[at]), 0, bytes.length);
    piece.set(bytes);
    return piece;
  });
}

// The module that a thread loads. Only a dynamic import names it, so every build gives it a file of its own.

import { workerData } from "piscina";
import { type Batch, type BatchOutput, evaluateBatch } from "./batch.ts";
import { compileSet, type FormulaPart } from "./formula-set.ts";
import type { BatchPlan } from "./planes.ts";
import { rowWriters } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";

export const url: string = import.meta.url;

/** What a thread is told once. */
export interface ThreadSetup extends Omit<BatchPlan, "formulas"> {
  readonly parts: readonly FormulaPart[];
  readonly layout: RowLayout;
}

/** One string crosses to a thread several times as fast as many small ones. A text that equals its cell is 0. */
export function packBatch({ rows, texts }: Batch): string {
  const respelled = [...texts].map(([column, text]) => [
    column,
    text.map((each, at) => (each === rows[at].cells[column] ? 0 : each)),
  ]);
  return JSON.stringify([rows.map(({ line }) => line), rows.map(({ cells }) => cells), respelled]);
}

function unpackBatch(packed: string): Batch {
  const [lines, cells, respelled]: [number[], string[][], [number, (string | 0 | null)[]][]] =
    JSON.parse(packed);
  return {
    rows: lines.map((line, at) => ({ line, cells: cells[at] })),
    texts: new Map(
      respelled.map(([column, text]) => [
        column,
        text.map((each, at) => (each === 0 ? cells[at][column] : (each ?? undefined))),
      ]),
    ),
  };
}

let evaluate: ((batch: Batch) => BatchOutput) | undefined;

export function work(packed: string): BatchOutput {
  if (evaluate === undefined) {
    const { parts, layout, ...rest }: ThreadSetup = workerData;
    const plan = { ...rest, formulas: compileSet(parts) };
    const writers = rowWriters(layout);
    evaluate = (batch) => evaluateBatch(plan, layout, writers, batch);
  }
  return evaluate(unpackBatch(packed));
}

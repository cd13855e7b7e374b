// The module that a thread loads. Only a dynamic import names it, so every build gives it a file of its own.

import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { type BatchEvaluator, type BatchOutput, batchEvaluator, textBuffers } from "./batch.ts";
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

export interface ThreadOutput extends BatchOutput {
  /** The buffers that brought the bytes, which go back to bring more. */
  readonly spent: readonly ArrayBuffer[];
}

let evaluate: BatchEvaluator | undefined;

/** Without a task it only gets ready. The output is moved to the other thread, not copied. */
export function work(task?: Parameters<BatchEvaluator>): unknown {
  if (evaluate === undefined) {
    const { parts, layout, ...rest }: ThreadSetup = workerData;
    const plan = { ...rest, formulas: compileSet(parts) };
    evaluate = batchEvaluator(plan, layout, rowWriters(layout));
  }
  if (!task) return undefined;
  const output: ThreadOutput = { ...evaluate(...task), spent: textBuffers(task[0]) };
  const buffers = [...output.pieces.map(({ buffer }) => buffer), ...output.spent];
  return move({ [valueSymbol]: output, [transferableSymbol]: buffers } as never);
}

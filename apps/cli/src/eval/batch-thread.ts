// The module that a thread loads. Only a dynamic import names it, so every build gives it a file of its own.

import { workerData } from "piscina";
import type { BatchTask } from "./batch.ts";
import { batchEvaluator } from "./batch-evaluator.ts";
import { compileSet, type FormulaPart } from "./formula-set.ts";
import type { BatchPlan } from "./planes.ts";
import type { RowLayout } from "./row-layout.ts";
import { threadWork } from "./thread-work.ts";

export const url: string = import.meta.url;

/** What a thread is told once. */
export interface ThreadSetup extends Omit<BatchPlan, "formulas"> {
  readonly parts: readonly FormulaPart[];
  readonly layout: RowLayout;
}

export const work: (task?: BatchTask) => unknown = threadWork(() => {
  const { parts, layout, ...rest }: ThreadSetup = workerData;
  return batchEvaluator({ ...rest, formulas: compileSet(parts) }, layout).evaluate;
});

// From the cells of some rows to their values. This is most of the work, and needs nothing but its arguments.

import { blockSize } from "@tightbound/table";
import { type BatchOutput, type BatchTask, readBatch, writeBatch } from "./batch.ts";
import { regainDigits } from "./lost-digits.ts";
import { type BatchPlan, evaluatePlanes } from "./planes.ts";
import type { RowWriter } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";
import { Scratch } from "./scratch.ts";
import { summarise } from "./summary.ts";
import { valueWriters } from "./value-format.ts";

export interface BatchEvaluator {
  readonly writers: readonly RowWriter[];
  evaluate(...task: BatchTask): BatchOutput;
}

export function batchEvaluator(plan: BatchPlan, layout: RowLayout): BatchEvaluator {
  const scratch = new Scratch();
  const writers = valueWriters(layout);
  return {
    writers,
    evaluate(...[batch, spares]: BatchTask): BatchOutput {
      const { inputs, textsOf } = readBatch(batch, scratch);
      const { results, unanswered } = evaluatePlanes(plan, inputs, blockSize(batch), scratch, (found) =>
        regainDigits(plan, inputs, found, textsOf),
      );
      const pieces = writeBatch(writers, { ...batch, inputs, results, scratch }, spares);
      return { pieces, unanswered, summaries: layout.isSummarised ? results.map(summarise) : [] };
    },
  };
}

// A row may take long to solve, so its source must be able to give few at a time, and to end early.

import { Deadline } from "@tightbound/interval/internal";
import { blockSize } from "@tightbound/table";
import { StoppedError } from "../errors.ts";
import type { Batch } from "../eval/batch.ts";
import type { RowSource } from "../eval/row-source.ts";
import type { Stopper } from "../io/stopper.ts";

/** After a stop, the rows that are left are still written for this many milliseconds, each as stopped. */
const GRACE = 400;

/** A batch has this share of the rows before it, within these limits. */
const BATCH = { share: 0.25, least: 16, most: 8192 };

/**
 * Short batches at first let threads share a table of few hard rows. The last bits of a row's bounds depend on its
 * batch, so the lengths never follow the clock.
 */
export function inGrowingBatches(source: RowSource): RowSource {
  let rowCount = 0;
  const nextLength = (): number =>
    Math.min(BATCH.most, Math.max(BATCH.least, Math.floor(BATCH.share * rowCount)));
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of source.batches) {
      if (batch.ordinary || batch.planes) {
        rowCount += blockSize(batch);
        yield batch;
      } else {
        // The table does not shorten its batches of strings.
        for (let [start, end] = [0, 0]; start < batch.rows.length; start = end) {
          end = Math.min(start + nextLength(), batch.rows.length);
          rowCount += end - start;
          const texts = new Map([...batch.texts].map(([column, all]) => [column, all.slice(start, end)]));
          yield { rows: batch.rows.slice(start, end), texts };
        }
      }
      source.limitBatches?.(nextLength());
    }
  }
  return { ...source, batches: batches(), limitBatches: undefined };
}

/**
 * A group of Parquet or Arrow is written whole or not at all, so the grace never ends inside one. Input that does not
 * come is not waited for.
 */
export function untilStopped(
  source: RowSource,
  stopper: Stopper,
  deadline: Deadline,
  onCut: () => void,
): RowSource {
  async function* batches(): AsyncGenerator<Batch> {
    let grace: Deadline | undefined;
    try {
      for (;;) {
        const { done, value: batch } = await stopper.wait(source.batches.next());
        if (done) return;
        if (deadline.interruption()) grace ??= new Deadline({ timeout: GRACE });
        if (grace?.isOverdue() && !source.originOf?.(batch)?.start) break;
        yield batch;
      }
    } catch (error) {
      if (!(error instanceof StoppedError)) throw error;
    }
    onCut();
  }
  return { ...source, batches: batches() };
}

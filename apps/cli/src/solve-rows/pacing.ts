// A row may take long to solve, so its source must be able to give few at a time, and to end early.

import { Deadline } from "@tightbound/interval/internal";
import { StoppedError } from "../errors.ts";
import type { Batch } from "../eval/batch.ts";
import type { RowSource } from "../eval/row-source.ts";
import type { Stopper } from "../io/stopper.ts";

/** After a stop, the rows that are left are still written for this many milliseconds, each as stopped. */
const GRACE = 400;

/** A table gives its rows of strings in batches of its own size. This cuts those too, so that threads can share them. */
export function inShortBatches(source: RowSource): RowSource {
  let mostRows = Infinity;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const batch of source.batches) {
      if (batch.ordinary || batch.planes) yield batch;
      else
        for (let [start, end] = [0, 0]; start < batch.rows.length; start = end) {
          end = start + Math.max(1, mostRows);
          const texts = new Map([...batch.texts].map(([column, all]) => [column, all.slice(start, end)]));
          yield { rows: batch.rows.slice(start, end), texts };
        }
    }
  }
  const limitBatches = (rows: number): void => {
    mostRows = rows;
    source.limitBatches?.(rows);
  };
  return { ...source, batches: batches(), limitBatches };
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

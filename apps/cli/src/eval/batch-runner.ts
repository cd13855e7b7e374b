// Batches on this thread and, once the table has proved long enough, on a pool beside it.

import { availableParallelism } from "node:os";
import { blockSize, movable } from "@tightbound/table";
import type { Piscina } from "piscina";
import { type Batch, type BatchEvaluator, type BatchOutput, batchEvaluator } from "./batch.ts";
import type { ThreadSetup } from "./batch-thread.ts";
import type { BatchPlan } from "./planes.ts";
import { type RowWriter, rowWriters } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";

/** A thread takes about a third of this many milliseconds to start and to reach its speed. */
const WORK_FOR_A_THREAD = 400;
/** The milliseconds that it takes to send a row of strings to a thread, with a margin. Bytes cost next to nothing. */
const SENDING_A_ROW = 0.004;
/** This thread reads and writes every row, and cannot keep more than these busy. */
const MOST_USEFUL_THREADS = 8;
/** With these waiting, a thread stays busy while this one works on a batch of its own. */
const BATCHES_PER_THREAD = 3;

/**
 * Whether threads should start, after `busy` milliseconds of work that they could take, on this `fraction` of the rows.
 * If the length is not known, as much work again is expected.
 */
export function areThreadsDue(busy: number, fraction: number | undefined, isAsked: boolean): boolean {
  const remaining = fraction ? (busy * (1 - fraction)) / fraction : busy;
  return remaining >= (isAsked ? WORK_FOR_A_THREAD / 8 : WORK_FOR_A_THREAD);
}

export class BatchRunner {
  readonly writers: readonly RowWriter[];
  private readonly plan: BatchPlan;
  private readonly layout: RowLayout;
  private readonly evaluate: BatchEvaluator;
  private readonly spares: ArrayBuffer[][] = [];
  private readonly threads: number;
  private readonly isAsked: boolean;
  /** The work of this thread so far. */
  private busyTime = 0;
  private rowCount = 0;
  private pool: Piscina | undefined;
  /** How many more batches the pool can take. It is 0 until a thread is ready. */
  private room = 0;

  constructor(plan: BatchPlan, layout: RowLayout, threads: number | undefined) {
    this.plan = plan;
    this.layout = layout;
    this.writers = rowWriters(layout);
    this.evaluate = batchEvaluator(plan, layout, this.writers);
    this.threads = threads ?? Math.min(availableParallelism(), MOST_USEFUL_THREADS);
    this.isAsked = threads !== undefined;
  }

  /** How many batches may be under way while the next is read. It bounds the memory. */
  get backlog(): number {
    return this.pool === undefined ? 0 : (BATCHES_PER_THREAD + 1) * this.threads;
  }

  /** Starts the threads if they are due. This one is among their number, and works on meanwhile. */
  async prepare(next: Batch, fractionRead: number | undefined): Promise<void> {
    if (this.pool !== undefined || this.threads === 1 || !this.isWorthSending(next)) return;
    if (!areThreadsDue(this.busyTime, fractionRead, this.isAsked)) return;
    const [{ Piscina }, { url }] = await Promise.all([import("piscina"), import("./batch-thread.ts")]);
    const { formulas, ...rest } = this.plan;
    const workerData: ThreadSetup = { ...rest, parts: formulas.parts, layout: this.layout };
    const others = this.threads - 1;
    const size = { minThreads: others, maxThreads: others, concurrentTasksPerWorker: BATCHES_PER_THREAD };
    this.pool = new Piscina({ filename: url, name: "work", workerData, ...size });
    // If no thread can start, this one does all the work.
    this.pool.on("error", () => {});
    this.pool.run(undefined).then(
      () => {
        this.room = BATCHES_PER_THREAD * others;
      },
      () => {},
    );
  }

  async run(batch: Batch): Promise<BatchOutput> {
    const spares = this.spares.pop() ?? [];
    if (this.pool && this.room > 0 && this.isWorthSending(batch)) {
      this.room--;
      const [copy, buffers] = movable(batch);
      const output = await this.pool.run([copy, spares], { transferList: [...buffers, ...spares] });
      this.room++;
      return output;
    }
    const start = performance.now();
    const output = this.evaluate(batch, spares);
    this.busyTime += performance.now() - start;
    this.rowCount += blockSize(batch);
    return output;
  }

  /** Takes back the buffers of output that has been written. */
  recycle(pieces: BatchOutput["pieces"]): void {
    this.spares.push(pieces.map(({ buffer }) => buffer));
  }

  async close(): Promise<void> {
    await this.pool?.destroy();
  }

  private isWorthSending(batch: Batch): boolean {
    return SENDING_A_ROW * batch.rows.length < (this.busyTime / this.rowCount) * blockSize(batch);
  }
}

// Batches on this thread at first, and on a pool once the table has proved long and costly.

import { availableParallelism } from "node:os";
import type { Piscina } from "piscina";
import { type Batch, type BatchOutput, evaluateBatch } from "./batch.ts";
import type { ThreadSetup } from "./batch-thread.ts";
import type { BatchPlan } from "./planes.ts";
import { type RowWriter, rowWriters } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";

/**
 * Whether threads should start, after `busy` of the `elapsed` milliseconds went on work that they could take.
 * Sending a row to a thread costs more than a cheap formula does, so unasked they start only for a costly one.
 */
export function areThreadsDue(busy: number, elapsed: number, isAsked: boolean): boolean {
  return isAsked ? busy >= 100 : busy >= 500 && busy >= 0.9 * elapsed;
}

/** This thread reads and writes every row, and cannot keep more than these busy. */
const MOST_USEFUL_THREADS = 8;

export class BatchRunner {
  readonly writers: readonly RowWriter[];
  private readonly plan: BatchPlan;
  private readonly layout: RowLayout;
  private readonly threads: number;
  private readonly isAsked: boolean;
  private readonly startTime = performance.now();
  private busyTime = 0;
  private pool: { piscina: Piscina; pack(batch: Batch): string } | undefined;

  constructor(plan: BatchPlan, layout: RowLayout, threads: number | undefined) {
    this.plan = plan;
    this.layout = layout;
    this.writers = rowWriters(layout);
    this.threads = threads ?? Math.min(availableParallelism(), MOST_USEFUL_THREADS);
    this.isAsked = threads !== undefined;
  }

  /** How many batches may be under way while the next is read. It bounds the memory. */
  get backlog(): number {
    return this.pool === undefined ? 0 : 3 * this.threads;
  }

  /** Starts the threads if they are due. */
  async prepare(): Promise<void> {
    if (this.pool !== undefined || this.threads === 1) return;
    if (!areThreadsDue(this.busyTime, performance.now() - this.startTime, this.isAsked)) return;
    const [{ Piscina }, { url, packBatch }] = await Promise.all([
      import("piscina"),
      import("./batch-thread.ts"),
    ]);
    const { formulas, ...rest } = this.plan;
    const workerData: ThreadSetup = { ...rest, parts: formulas.parts, layout: this.layout };
    const size = { minThreads: this.threads, maxThreads: this.threads, concurrentTasksPerWorker: 2 };
    this.pool = {
      piscina: new Piscina({ filename: url, name: "work", workerData, ...size }),
      pack: packBatch,
    };
  }

  async run(batch: Batch): Promise<BatchOutput> {
    if (this.pool !== undefined) return this.pool.piscina.run(this.pool.pack(batch));
    const start = performance.now();
    const output = evaluateBatch(this.plan, this.layout, this.writers, batch);
    this.busyTime += performance.now() - start;
    return output;
  }

  async close(): Promise<void> {
    await this.pool?.piscina.destroy();
  }
}

// Batches on this thread and, once the table has proved long enough, on a pool beside it.

import { availableParallelism } from "node:os";
import { mapPlanes } from "@tightbound/interval/internal";
import { blockSize, movable } from "@tightbound/table";
import type { Piscina } from "piscina";
import { type Batch, type BatchOutput, type BatchTask, textBuffers } from "./batch.ts";
import { Pace } from "./pace.ts";
import type { RowWriter } from "./row-formats.ts";
import { holding } from "./scratch.ts";
import type { ThreadOutput } from "./thread-work.ts";

/** With these waiting, a thread stays busy while this one works on a batch of its own. */
const BATCHES_PER_THREAD = 3;

/** A plane that is part of a larger buffer would take all of that to the thread. */
function withOwnPlanes(batch: Batch): Batch {
  if (!batch.planes) return batch;
  const copies = [...batch.planes].map(
    ([column, planes]) => [column, mapPlanes(planes, (plane) => plane.slice())] as const,
  );
  return { ...batch, planes: new Map(copies) };
}

/** What a command does with its rows. */
export interface RowWork {
  readonly writers: readonly RowWriter[];
  /** On this thread, one batch at a time. */
  evaluate(...task: BatchTask): BatchOutput | Promise<BatchOutput>;
  /** The module that does the same on another, and what it is told. */
  thread(): Promise<{ readonly url: string; readonly workerData: unknown }>;
}

export class BatchRunner {
  /** Settles when this thread has finished its own batch. */
  idle: Promise<unknown> | undefined;
  readonly writers: readonly RowWriter[];
  private readonly work: RowWork;
  private readonly spares: ArrayBuffer[][] = [];
  private readonly spareTexts: ArrayBuffer[] = [];
  private readonly askedThreads: number | undefined;
  private readonly pace = new Pace();
  private pool: Piscina | undefined;
  /** How many more batches the pool can take. It is 0 until a thread is ready. */
  private room = 0;

  constructor(work: RowWork, threads: number | undefined) {
    this.work = work;
    this.writers = work.writers;
    this.askedThreads = threads;
  }

  /** How many batches may be under way while the next is read. It bounds the memory. */
  get backlog(): number {
    return this.pool === undefined ? 0 : BATCHES_PER_THREAD * (this.pool.maxThreads + 1);
  }

  /** How many rows a batch should have at most. */
  get batchRows(): number {
    return this.pace.batchRows;
  }

  /** Starts the threads if they are due. This one is among their number, and works on meanwhile. */
  async prepare(next: Batch, fractionRead: number | undefined): Promise<void> {
    if (this.pool !== undefined || !this.isWorthSending(next)) return;
    const others = this.pace.threadsDue(fractionRead, this.askedThreads, availableParallelism) - 1;
    if (others === 0) return;
    const [{ Piscina }, { url, workerData }] = await Promise.all([import("piscina"), this.work.thread()]);
    // A thread makes few objects, and would otherwise let its young generation grow to 48 MB.
    const resourceLimits = { maxYoungGenerationSizeMb: 6 };
    const size = { minThreads: others, maxThreads: others, concurrentTasksPerWorker: BATCHES_PER_THREAD };
    this.pool = new Piscina({ filename: url, name: "work", workerData, ...size, resourceLimits });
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
      const copy = movable(withOwnPlanes(batch), (length) => holding(length, this.spareTexts.pop()));
      const transferList = [...textBuffers(copy), ...spares];
      const { spent, ...output }: ThreadOutput = await this.pool.run([copy, spares], { transferList });
      this.spareTexts.push(...spent);
      this.room++;
      return output;
    }
    const output = this.runHere(batch, spares);
    this.idle = output.catch(() => {});
    return output;
  }

  private async runHere(...task: BatchTask): Promise<BatchOutput> {
    const start = performance.now();
    const output = await this.work.evaluate(...task);
    this.pace.add(blockSize(task[0]), performance.now() - start);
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
    return this.pace.isWorthSending(blockSize(batch), batch.rows.length);
  }
}

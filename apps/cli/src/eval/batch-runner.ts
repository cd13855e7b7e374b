// Batches on this thread and, once the table has proved long enough, on a pool beside it.

import { availableParallelism } from "node:os";
import { mapPlanes } from "@tightbound/interval/internal";
import { blockSize, movable } from "@tightbound/table";
import type { Piscina } from "piscina";
import { type Batch, type BatchEvaluator, type BatchOutput, batchEvaluator, textBuffers } from "./batch.ts";
import type { ThreadOutput, ThreadSetup } from "./batch-thread.ts";
import { Pace } from "./pace.ts";
import type { BatchPlan } from "./planes.ts";
import { type RowWriter, rowWriters } from "./row-formats.ts";
import type { RowLayout } from "./row-layout.ts";
import { holding } from "./scratch.ts";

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

export class BatchRunner {
  readonly writers: readonly RowWriter[];
  private readonly plan: BatchPlan;
  private readonly layout: RowLayout;
  private readonly evaluate: BatchEvaluator;
  private readonly spares: ArrayBuffer[][] = [];
  private readonly spareTexts: ArrayBuffer[] = [];
  private readonly askedThreads: number | undefined;
  private readonly pace = new Pace();
  private pool: Piscina | undefined;
  /** How many more batches the pool can take. It is 0 until a thread is ready. */
  private room = 0;

  constructor(plan: BatchPlan, layout: RowLayout, threads: number | undefined) {
    this.plan = plan;
    this.layout = layout;
    this.writers = rowWriters(layout);
    this.evaluate = batchEvaluator(plan, layout, this.writers);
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
    const [{ Piscina }, { url }] = await Promise.all([import("piscina"), import("./batch-thread.ts")]);
    const { formulas, ...rest } = this.plan;
    const workerData: ThreadSetup = { ...rest, parts: formulas.parts, layout: this.layout };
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
    const start = performance.now();
    const output = this.evaluate(batch, spares);
    this.pace.add(blockSize(batch), performance.now() - start);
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

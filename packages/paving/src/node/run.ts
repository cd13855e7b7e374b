// A whole run: here at first, in jobs once that pays, and saved as it goes.

import { InvalidArgumentError, type Warning } from "@tightbound/interval";
import { Deadline, type OptionTable, requireBetween, requireFunction } from "@tightbound/interval/internal";
import {
  laterStage,
  type Overdue,
  runSearchAsync,
  type SearchOptions,
  type StopReason,
} from "../searches/driver.ts";
import { readCheckpoint, writeCheckpoint } from "./checkpoint.ts";
import { Coordinator, type JobExecutor, type Supervisor } from "./jobs/coordinator.ts";
import { type Statement, writeStatement } from "./jobs/statement.ts";
import { type NumberReader, NumberWriter } from "./numbers.ts";
import type { SharedSearch } from "./searches/shared-search.ts";
import { createThreadPool } from "./thread-pool.ts";

/** Where a search runs, and where it is saved. Times are in milliseconds. */
export interface ParallelOptions {
  /** From 1 to 256. With 1, the search stays on the calling thread. Default: the number of cores. */
  readonly threads?: number;
  /** Runs the jobs in place of `threads`. The caller closes it. */
  readonly executor?: JobExecutor;
  /** The search makes no job until it has run this long. Default: 200 with `threads` or `executor`, else 1,000. */
  readonly shareAfter?: number;
  /** A file to resume from if it exists, and to save to: at the start, at intervals and at the end. */
  readonly checkpoint?: string;
  /** Default: 10,000, or more if saving would take over a twentieth of the time. */
  readonly checkpointEvery?: number;
  /** Hears each of the result's warnings before the search begins, which may be hours before it ends. */
  readonly onWarning?: (warning: Warning) => void;
}

export const PARALLEL_OPTIONS: OptionTable<ParallelOptions> = {
  threads: true,
  executor: true,
  shareAfter: true,
  checkpoint: true,
  checkpointEvery: true,
  onWarning: true,
};

/** A compiled problem, and the search for its answer. */
export interface Task<P, R> {
  readonly statement: Statement;
  readonly warnings: readonly Warning[];
  /** Whether the search sweeps backwards over a choice, which code that wrote version 1 could get wrong. */
  hasBranches(): boolean;
  /** Makes the search afresh, or from the numbers of a checkpoint. */
  begin(saved?: NumberReader): SharedSearch<P, R>;
}

const REPORT_EVERY_MS = 100;
const SAVE_EVERY_MS = 10_000;

type Writer = (path: string, numbers: Float64Array) => void;

class Run<P> implements Supervisor {
  steps = 0;
  readonly #search: SharedSearch<P, unknown>;
  readonly #write: Writer;
  readonly #options: SearchOptions<P> & ParallelOptions;
  readonly #deadline: Deadline;
  #nextReport = REPORT_EVERY_MS;
  #nextSave = 0;
  /** Stays true if a step throws. It may have dropped its box, so the search must not be saved again. */
  #isMidStep = false;

  constructor(search: SharedSearch<P, unknown>, write: Writer, options: SearchOptions<P> & ParallelOptions) {
    this.#search = search;
    this.#write = write;
    this.#options = options;
    this.#deadline = new Deadline(options);
  }

  get #elapsed(): number {
    return this.#deadline.elapsed();
  }

  get stepsLeft(): number {
    return (this.#options.maxSteps ?? Infinity) - this.steps;
  }

  get timeLeft(): number {
    return this.#deadline.remaining();
  }

  get limitsLeft(): SearchOptions<P> {
    return laterStage(this.#options, this.#deadline, this.steps);
  }

  stopReason(): StopReason | undefined {
    if (this.#options.signal?.aborted) return "aborted";
    if (this.stepsLeft < 1) return "max-steps";
    return this.#deadline.interruption();
  }

  tick(): void {
    const elapsed = this.#elapsed;
    if (elapsed >= this.#nextSave) this.save();
    if (elapsed < this.#nextReport) return;
    this.#nextReport = elapsed + 0.9 * REPORT_EVERY_MS;
    this.#options.onProgress?.({ ...this.#search.progress(), steps: this.steps, elapsed });
  }

  save(): void {
    const { checkpoint, checkpointEvery } = this.#options;
    if (checkpoint === undefined || this.#isMidStep) return;
    const before = this.#elapsed;
    const numbers = new NumberWriter();
    this.#search.save(numbers);
    this.#write(checkpoint, numbers.finish());
    const after = this.#elapsed;
    this.#nextSave = after + (checkpointEvery ?? Math.max(SAVE_EVERY_MS, 20 * (after - before)));
  }

  /** Steps on this thread until the search ends, is stopped, or has boxes to lend after `shareAfter`. */
  async stepHere(shareAfter: number): Promise<void> {
    const search = this.#search;
    let isDue = this.#elapsed >= shareAfter;
    await runSearchAsync(
      {
        get done(): boolean {
          return search.done || (isDue && search.lendable > 1);
        },
        step: (isOverdue?: Overdue) => {
          this.steps++;
          this.#isMidStep = true;
          search.step(isOverdue);
          this.#isMidStep = false;
        },
        progress: () => ({}),
      },
      {
        maxSteps: this.stepsLeft,
        timeout: this.timeLeft,
        signal: this.#options.signal,
        onProgress: () => {
          isDue = this.#elapsed >= shareAfter;
          this.tick();
        },
      },
    );
  }
}

function checkOptions(options: ParallelOptions): void {
  const { threads, executor, shareAfter, checkpoint, checkpointEvery, onWarning } = options;
  if (onWarning !== undefined) requireFunction("onWarning", onWarning);
  if (shareAfter !== undefined) requireBetween("shareAfter", shareAfter, 0);
  if (checkpointEvery !== undefined) requireBetween("checkpointEvery", checkpointEvery, 0);
  if (checkpoint !== undefined && (typeof checkpoint !== "string" || checkpoint === ""))
    throw new InvalidArgumentError("checkpoint must be the path of a file");
  if (executor !== undefined && (typeof executor?.run !== "function" || threads !== undefined))
    throw new InvalidArgumentError("executor must have a method run, and excludes threads");
}

function recomputeWarning(path: string): Warning {
  return {
    code: "RECOMPUTE_CHECKPOINT",
    message:
      `The checkpoint ${path} was begun by a release that could lose solutions of formulas with branches, ` +
      "so this answer is not proved. Delete the file to recompute it.",
  };
}

export async function runShared<P, R>(
  task: Task<P, R>,
  options: SearchOptions<P> & ParallelOptions,
): Promise<R> {
  checkOptions(options);
  const { threads, executor, checkpoint } = options;
  const pool = createThreadPool(threads);
  const isAlone = executor === undefined && pool.threads === 1;
  const shareAfter = isAlone ? Infinity : (options.shareAfter ?? ((threads ?? executor) ? 200 : 1000));
  const problem = writeStatement(task.statement);
  const resumed = checkpoint === undefined ? undefined : readCheckpoint(checkpoint, problem, task.begin);
  const search = resumed?.search ?? task.begin();
  const recompute = resumed?.hasEarlyWork === true && task.hasBranches();
  const warnings = [...task.warnings, ...(recompute ? [recomputeWarning(checkpoint as string)] : [])];
  for (const warning of warnings) options.onWarning?.(warning);
  const run = new Run(search, (path, numbers) => writeCheckpoint(path, problem, numbers, recompute), options);
  const coordinator = new Coordinator(search, problem, executor ?? pool, run);
  const isOver = (): boolean => search.done || run.stopReason() !== undefined;
  // A path that cannot be written is reported before any work.
  run.save();
  try {
    while (!isOver()) {
      await run.stepHere(shareAfter);
      if (!isOver() && !isAlone) await coordinator.run();
    }
  } finally {
    await pool.close();
    run.save();
  }
  return search.conclude(search.done ? undefined : run.stopReason(), warnings, run.limitsLeft);
}

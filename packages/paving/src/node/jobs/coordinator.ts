// Cuts a search into jobs and joins their results. Every box is at all times either here or in exactly one loan.

import type { StopReason } from "../../searches/driver.ts";
import { JobError } from "../errors.ts";
import { NumberWriter } from "../numbers.ts";
import type { Loan, SharedSearch } from "../searches/shared-search.ts";
import { packJob, unpackResult } from "./job.ts";

/** Runs jobs somewhere else. Jobs and results are opaque bytes, which the receiver checks. */
export interface JobExecutor {
  /** How many jobs to have under way. It may change at any time, and counts as 65,536 at most. */
  readonly capacity: number;
  /** The result of a `ThreadPool`'s `run` on this job. If it fails, its boxes go out again in other jobs. */
  run(job: Uint8Array): Promise<Uint8Array>;
}

/** The limits and the clock of a whole run. */
export interface Supervisor {
  steps: number;
  readonly stepsLeft: number;
  readonly timeLeft: number;
  /** Reports progress and saves a checkpoint, if they are due. */
  tick(): void;
  stopReason(): StopReason | undefined;
}

/** Long beside the cost of a job, and short beside a search that is worth sharing. */
const JOB_MS = 200;
const MAX_BOXES_PER_JOB = 65_536;
const MAX_CAPACITY = 65_536;
const LOOK_EVERY_MS = 25;
/** For each job under way: one lost machine fails all its jobs at once. */
const FAILURES_IN_A_ROW = 3;

interface Outstanding {
  readonly id: string;
  readonly loan: Loan;
  readonly boxes: number;
  readonly maxSteps: number;
}

export class Coordinator {
  readonly #search: SharedSearch<unknown, unknown>;
  readonly #problem: string;
  readonly #executor: JobExecutor;
  readonly #supervisor: Supervisor;
  /** Made with the first job: a short search has none, and need not load `crypto`. */
  #runId: string | undefined;
  readonly #outstanding = new Set<Outstanding>();
  /** The boxes in a job. It follows what fits into `JOB_MS`. */
  #portion = 16;
  /** The most jobs that were under way at once, which few boxes may keep far below the capacity. */
  #mostOutstanding = 1;
  #failures = 0;
  #lastFailure: unknown;
  #wake = (): void => {};

  constructor(
    search: SharedSearch<unknown, unknown>,
    problem: string,
    executor: JobExecutor,
    supervisor: Supervisor,
  ) {
    this.#search = search;
    this.#problem = problem;
    this.#executor = executor;
    this.#supervisor = supervisor;
  }

  /** Shares out boxes until there are none to lend or a limit is reached. However it ends, nothing stays lent. */
  async run(): Promise<void> {
    try {
      while (this.#supervisor.stopReason() === undefined) {
        this.#giveUpIfHopeless();
        this.#dispatch();
        if (this.#outstanding.size === 0) return;
        await this.#nextEvent();
        this.#supervisor.tick();
      }
    } finally {
      for (const { loan } of this.#outstanding) loan.recall();
      this.#outstanding.clear();
    }
  }

  get #capacity(): number {
    return Math.min(Math.max(1, Math.floor(this.#executor.capacity) || 1), MAX_CAPACITY);
  }

  #giveUpIfHopeless(): void {
    if (this.#failures < FAILURES_IN_A_ROW * this.#mostOutstanding) return;
    const cause = this.#lastFailure;
    const message = `${this.#failures} jobs failed in a row; the last: ${(cause as Error)?.message ?? cause}`;
    throw Object.assign(new JobError(message), { cause });
  }

  #nextEvent(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, LOOK_EVERY_MS);
      // By way of the event loop, so that an executor which answers at once cannot starve timers and signals.
      this.#wake = () => {
        clearTimeout(timer);
        setImmediate(resolve);
      };
    });
  }

  #dispatch(): void {
    const capacity = this.#capacity;
    for (let free = capacity - this.#outstanding.size; free > 0; free--) {
      const { lendable } = this.#search;
      let { stepsLeft } = this.#supervisor;
      for (const { maxSteps } of stepsLeft < Infinity ? this.#outstanding : []) stepsLeft -= maxSteps;
      if (lendable === 0 || stepsLeft < 1) return;
      const maxSteps = Math.min(Math.ceil(Math.floor(stepsLeft) / free), Number.MAX_SAFE_INTEGER);
      // Some boxes stay for the next worker that falls idle.
      const boxes = Math.min(this.#portion, Math.ceil(lendable / (free + 1)));
      const numbers = new NumberWriter();
      this.#runId ??= crypto.randomUUID();
      const job = {
        id: crypto.randomUUID(),
        loan: this.#search.lend(boxes, capacity, numbers),
        boxes,
        maxSteps,
      };
      const milliseconds = Math.min(JOB_MS, this.#supervisor.timeLeft / 2);
      this.#outstanding.add(job);
      this.#mostOutstanding = Math.max(this.#mostOutstanding, this.#outstanding.size);
      void this.#follow(
        job,
        packJob(
          { id: job.id, run: this.#runId, problem: this.#problem, milliseconds, maxSteps },
          numbers.finish(),
        ),
      );
    }
  }

  async #follow(job: Outstanding, bytes: Uint8Array): Promise<void> {
    try {
      const answer = await this.#executor.run(bytes);
      if (!this.#outstanding.has(job)) return;
      const [{ steps, milliseconds }, numbers] = unpackResult(answer, job.id);
      job.loan.settle(numbers);
      this.#supervisor.steps += steps;
      this.#failures = 0;
      if (milliseconds >= JOB_MS) this.#portion = Math.max(4, Math.ceil(0.75 * this.#portion));
      else if (milliseconds < JOB_MS / 2)
        this.#portion = Math.min(Math.max(this.#portion, 2 * job.boxes), MAX_BOXES_PER_JOB);
    } catch (error) {
      if (!this.#outstanding.has(job)) return;
      job.loan.recall();
      this.#failures++;
      this.#lastFailure = error;
    }
    this.#outstanding.delete(job);
    this.#wake();
  }
}

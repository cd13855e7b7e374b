// Long computations are generators that pause between pieces of work, so that the search driver can stop them.

import type { Warning } from "@tightbound/interval";
import type { SearchOptions, StopReason } from "@tightbound/paving";
import { runSearch, runSearchAsync, type Search } from "@tightbound/paving/internal";

/** A result with the warnings about its input. */
export type Warned<Result> = Result & {
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
};

export type Steps<Result> = Generator<void, Result, void>;

export interface Job<Progress, Result> {
  readonly steps: Steps<Result>;
  readonly warnings: readonly Warning[];
  progress(): Progress;
  /** What is known if the steps are cut short. */
  stopped(reason: StopReason): Result;
}

class JobSearch<Progress, Result> implements Search<Progress> {
  readonly #job: Job<Progress, Result>;
  #last: IteratorResult<void, Result> | undefined;

  constructor(job: Job<Progress, Result>) {
    this.#job = job;
  }

  get done(): boolean {
    return this.#last?.done === true;
  }

  step(): void {
    this.#last = this.#job.steps.next();
  }

  progress(): Progress {
    return this.#job.progress();
  }

  result(reason: StopReason | undefined): Warned<Result> {
    const result = this.#last?.done ? this.#last.value : this.#job.stopped(reason as StopReason);
    return { ...result, warnings: this.#job.warnings };
  }
}

export function runJob<Progress, Result>(
  job: Job<Progress, Result>,
  options: SearchOptions<Progress>,
): Warned<Result> {
  const search = new JobSearch(job);
  return search.result(runSearch(search, options));
}

export async function runJobAsync<Progress, Result>(
  job: Job<Progress, Result>,
  options: SearchOptions<Progress>,
): Promise<Warned<Result>> {
  const search = new JobSearch(job);
  return search.result(await runSearchAsync(search, options));
}

/** Runs steps to their end, with no limit. */
export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const next = steps.next();
    if (next.done) return next.value;
  }
}

export function describeStop(reason: StopReason): string {
  return reason === "aborted"
    ? "it was interrupted"
    : `it reached its ${reason === "timeout" ? "time" : "work"} limit`;
}

// Limits and progress, the same for every search.

import {
  Deadline,
  type Interruption,
  type OptionTable,
  requireBetween,
  requireLimits,
  type TimeLimits,
  unlessStopped,
} from "@tightbound/interval/internal";

/** Whether the time is up, or the signal has aborted. A step that may be long asks now and then, and leaves the rest of its work undone. */
export type Overdue = () => boolean;

/** A search in small steps. Between any two, what it knows is true, and it may be left or resumed. */
export interface Search<P> {
  readonly done: boolean;
  step(isOverdue?: Overdue): void;
  progress(): P;
}

/** What every search tells of its progress. */
export interface SearchProgress {
  readonly steps: number;
  /** In milliseconds. */
  readonly elapsed: number;
}

/** When a search gives up, and whom it informs. What it returns when stopped is still true. */
export interface SearchOptions<P = unknown> {
  /** The most boxes to work on. */
  readonly maxSteps?: number;
  /** In milliseconds from the call, so compiling counts. */
  readonly timeout?: number;
  /** A synchronous search sees only an abort that came before it, or from `onProgress`. */
  readonly signal?: AbortSignal;
  /** Called about ten times a second. */
  readonly onProgress?: (progress: P & SearchProgress) => void;
}

export const SEARCH_OPTIONS: OptionTable<SearchOptions> = {
  maxSteps: true,
  timeout: true,
  signal: true,
  onProgress: true,
};

/** The limit that stopped a search. */
export type StopReason = "max-steps" | "timeout" | "aborted";

const REPORT_EVERY_MS = 100;
/** How long an asynchronous search keeps the thread. */
const TURN_MS = 40;
/** Quick steps share one look at the clock. */
const MAX_STEPS_PER_LOOK = 32;

export function checkSearchOptions<P>(options: SearchOptions<P>): void {
  requireLimits(options);
  if (options.maxSteps !== undefined) requireBetween("maxSteps", options.maxSteps, 0);
}

function overdueOf({ timeout = Infinity, signal }: TimeLimits, deadline: Deadline): Overdue | undefined {
  return timeout < Infinity || signal ? (): boolean => deadline.interruption() !== undefined : undefined;
}

/**
 * Sets a search up within its limits, and hands it to `run` with the time that is left. If a limit comes first,
 * `unstarted` gives the answer that holds without any search. A small problem is always set up.
 */
export function withSetUp<O extends TimeLimits, T, R>(
  options: O,
  setUp: () => T,
  run: (built: T, left: O) => R,
  unstarted: (reason: Interruption) => R,
): R {
  checkSearchOptions(options);
  const deadline = new Deadline(options);
  const built = unlessStopped(overdueOf(options, deadline), setUp);
  if (built === undefined) return unstarted(deadline.interruption() ?? "aborted");
  return run(built, { ...options, timeout: deadline.remaining() });
}

/** The options for a further stage of a call that began at `deadline`. It takes none of the caller's steps. */
export function laterStage<P>(
  { signal, onProgress }: SearchOptions<P>,
  deadline: Deadline,
  steps: number,
): SearchOptions<P> {
  return {
    timeout: deadline.remaining(),
    signal,
    onProgress: (progress) => onProgress?.({ ...progress, steps, elapsed: deadline.elapsed() }),
  };
}

class Run<P> {
  private readonly search: Search<P>;
  private readonly options: SearchOptions<P>;
  private readonly deadline: Deadline;
  private steps = 0;
  private stepsPerLook = 1;
  private nextReport = REPORT_EVERY_MS;

  constructor(search: Search<P>, options: SearchOptions<P>) {
    checkSearchOptions(options);
    this.search = search;
    this.options = options;
    this.deadline = new Deadline(options);
  }

  /** Steps for about `duration` milliseconds at most. Undefined means done. */
  turn(duration: number): StopReason | "paused" | undefined {
    const { search, deadline } = this;
    const { maxSteps = Infinity, timeout = Infinity, signal, onProgress } = this.options;
    let elapsed = deadline.elapsed();
    const pause = elapsed + duration;
    const isLimitReached = overdueOf(this.options, deadline);
    // A step that was cut short may leave its tools half way, so no other follows it.
    let isCut = false;
    const isOverdue = isLimitReached && ((): boolean => (isCut ||= isLimitReached()));
    while (!search.done) {
      if (signal?.aborted) return "aborted";
      if (this.steps + 1 > maxSteps) return "max-steps";
      if (elapsed >= timeout || isCut) return "timeout";
      if (elapsed >= pause) return "paused";
      const last = Math.min(maxSteps, this.steps + this.stepsPerLook);
      for (; this.steps + 1 <= last && !search.done && !isCut; this.steps++) search.step(isOverdue);
      const before = elapsed;
      elapsed = deadline.elapsed();
      this.stepsPerLook = elapsed - before < 0.5 ? Math.min(2 * this.stepsPerLook, MAX_STEPS_PER_LOOK) : 1;
      if (elapsed < this.nextReport) continue;
      this.nextReport = elapsed + REPORT_EVERY_MS;
      onProgress?.({ ...search.progress(), steps: this.steps, elapsed });
    }
    return undefined;
  }
}

/** Steps until the search is done, which gives undefined, or a limit stops it. */
export function runSearch<P>(search: Search<P>, options: SearchOptions<P>): StopReason | undefined {
  return new Run(search, options).turn(Infinity) as StopReason | undefined;
}

/** The same, pausing for the event loop, so that a page stays alive and an abort or Ctrl-C gets through. */
export async function runSearchAsync<P>(
  search: Search<P>,
  options: SearchOptions<P>,
): Promise<StopReason | undefined> {
  const run = new Run(search, options);
  for (;;) {
    const outcome = run.turn(TURN_MS);
    if (outcome !== "paused") return outcome;
    await new Promise((resume) => setTimeout(resume, 0));
  }
}

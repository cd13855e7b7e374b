import { refuse, requireBetween, requireFunction, requireObject } from "../arguments/checks.ts";

/** When to give up. */
export interface TimeLimits {
  /** In milliseconds. Default: none. */
  timeout?: number;
  signal?: AbortSignal;
}

/** Which limit was reached. */
export type Interruption = "timeout" | "aborted";

/** Checks the limits and the progress callback that every search takes, without starting the clock. */
export function requireLimits(options: TimeLimits & { readonly onProgress?: unknown }): void {
  const { timeout, signal, onProgress } = requireObject("options", options);
  if (timeout !== undefined) requireBetween("timeout", timeout, 0);
  if (signal !== undefined && typeof signal?.aborted !== "boolean")
    refuse("signal", "an AbortSignal", signal);
  if (onProgress !== undefined) requireFunction("onProgress", onProgress);
}

/** The clock of one call, which starts when this is made. It reads only `performance.now()`, which tests can fake. */
export class Deadline {
  readonly #start = performance.now();
  readonly #timeout: number;
  readonly #signal: AbortSignal | undefined;

  constructor({ timeout = Infinity, signal }: TimeLimits = {}) {
    this.#timeout = requireBetween("timeout", timeout, 0);
    this.#signal = signal;
  }

  /** In milliseconds. */
  elapsed(): number {
    return performance.now() - this.#start;
  }

  /** The timeout for a further stage of the same call. */
  remaining(): number {
    return Math.max(this.#timeout - this.elapsed(), 0);
  }

  /** Without a timeout, this does not look at the clock. */
  isOverdue(): boolean {
    return this.#timeout < Infinity && this.elapsed() >= this.#timeout;
  }

  /** Why to stop now, if at all. An abort comes first. */
  interruption(): Interruption | undefined {
    if (this.#signal?.aborted) return "aborted";
    return this.isOverdue() ? "timeout" : undefined;
  }
}

// The clock of `--timeout` and the signal of Ctrl-C, from reading a problem to the end of its search.

import { Deadline, type Interruption, unlessStopped } from "@tightbound/interval/internal";
import { StoppedError } from "../errors.ts";
import type { Host, InterruptWatch } from "../host.ts";

/** A run that is over sooner starts no thread to hear Ctrl-C, unless its input is large. */
const WATCH_AFTER_MS = 500;
/** How often a wait for input looks at the limits. */
const LOOK_EVERY_MS = 300;

export class Stopper {
  readonly controller: AbortController = new AbortController();
  readonly #host: Host;
  readonly #deadline: Deadline;
  readonly #release: (() => void) | undefined;
  readonly #abort = (): void => this.controller.abort();
  #watch: InterruptWatch | undefined;
  #isClosed = false;

  /** The timeout is in seconds. */
  constructor(host: Host, timeout: number | undefined) {
    const { signal } = this.controller;
    this.#host = host;
    this.#deadline = new Deadline({ timeout: timeout && 1000 * timeout, signal });
    this.#release = host.catchInterrupt?.(this.#abort);
    // A search reads this during its long steps, when no event could set it.
    const aborted = (): boolean => {
      if (this.#watch !== undefined || this.#deadline.elapsed() > WATCH_AFTER_MS) this.#watching()?.poll();
      return Reflect.get(AbortSignal.prototype, "aborted", signal);
    };
    Object.defineProperty(signal, "aborted", { get: aborted });
  }

  /** In milliseconds. */
  readonly timeLeft = (): number => this.#deadline.remaining();

  /** Runs synchronous work that may be long, and that may be begun twice. */
  async compute<T>(work: () => T): Promise<T> {
    const boxed = (): [T] => [work()];
    // Work that proves large begins again when the thread is ready, so that no Ctrl-C waits for its end.
    const small = this.#watch === undefined ? unlessStopped(() => true, boxed) : undefined;
    if (small !== undefined) return small[0];
    await this.#watching()?.ready;
    const result = unlessStopped(() => this.#deadline.interruption() !== undefined, boxed);
    if (result === undefined) throw new StoppedError(this.#deadline.interruption() as Interruption);
    return result[0];
  }

  /** Waits for input that may never come. */
  wait<T>(input: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const timer = setInterval(() => {
        const reason = this.#deadline.interruption();
        if (reason === undefined) return;
        clearInterval(timer);
        reject(new StoppedError(reason));
      }, LOOK_EVERY_MS);
      input.then(resolve, reject).finally(() => clearInterval(timer));
    });
  }

  /** Ctrl-C ends the process again. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#watch?.close();
    this.#release?.();
  }

  #watching(): InterruptWatch | undefined {
    if (!this.#isClosed) this.#watch ??= this.#host.watchInterrupt?.(this.#abort);
    return this.#watch;
  }
}

// Runs one problem at a time in a worker, so that typing never waits.

import type { Outcome, Report } from "../compute/answer.ts";
import type { Problem } from "../state/problem.ts";
import ComputeWorker from "../worker/main.ts?worker&inline";

/** A search stops when asked, and gives what it has. Work that cannot listen is ended with its worker after this. */
const GRACE_MS = { superseded: 150, cancelled: 1500 };

export type Listener = (message: Report | Outcome | { readonly kind: "cancelled" }) => void;

interface Task {
  readonly problem: Problem;
  listener?: Listener;
}

export class Engine {
  #worker = this.#spawn();
  #running?: Task;
  #waiting?: Task;
  #deadline?: ReturnType<typeof setTimeout>;

  /** The listeners of earlier problems hear nothing more. */
  run(problem: Problem, listener: Listener): void {
    this.abandon();
    this.#waiting = { problem, listener };
    if (!this.#running) this.#startNext();
  }

  abandon(): void {
    this.#waiting = undefined;
    if (!this.#running?.listener) return;
    this.#running.listener = undefined;
    this.#interrupt(GRACE_MS.superseded);
  }

  /** The listener gets what is known so far, or else "cancelled". */
  cancel(): void {
    this.#waiting?.listener?.({ kind: "cancelled" });
    this.#waiting = undefined;
    if (this.#running?.listener) this.#interrupt(GRACE_MS.cancelled);
  }

  #spawn(): Worker {
    const worker = new ComputeWorker();
    worker.onmessage = ({ data }: MessageEvent<Report | Outcome>): void => {
      if (data.kind === "answer" || data.kind === "fault") this.#finish(data);
      else this.#running?.listener?.(data);
    };
    worker.onerror = ({ message = "it could not start" }: ErrorEvent): void => {
      // An idle worker is left alone, or one that cannot start would be restarted for ever.
      if (this.#running)
        this.#replace({ kind: "fault", fault: { message: `The worker failed: ${message}` } });
    };
    return worker;
  }

  #interrupt(grace: number): void {
    this.#worker.postMessage("stop");
    clearTimeout(this.#deadline);
    this.#deadline = setTimeout(() => this.#replace({ kind: "cancelled" }), grace);
  }

  #replace(ending: Parameters<Listener>[0]): void {
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#worker = this.#spawn();
    this.#finish(ending);
  }

  #finish(ending: Parameters<Listener>[0]): void {
    clearTimeout(this.#deadline);
    const listener = this.#running?.listener;
    this.#startNext();
    listener?.(ending);
  }

  #startNext(): void {
    this.#running = this.#waiting;
    this.#waiting = undefined;
    if (this.#running) this.#worker.postMessage(this.#running.problem);
  }
}

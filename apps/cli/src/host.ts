import type { Readable } from "node:stream";

export interface OutputStream {
  readonly isTTY?: boolean;
  readonly columns?: number;
  /** A failure is reported to `done` alone. */
  write(piece: string | Uint8Array, done?: (error?: Error | null) => void): void;
}

/** Hears Ctrl-C in place of `catchInterrupt`, even during long synchronous work. It costs a thread. */
export interface InterruptWatch {
  readonly ready: Promise<void>;
  /** Calls the listener at once, if Ctrl-C has come. */
  poll(): void;
  close(): Promise<void>;
}

/** What a run takes from its process. Tests supply their own. */
export interface Host {
  readonly cwd: string;
  /** A function, because merely touching standard input costs time. */
  openStdin(): Readable & { readonly isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  /** Has the next Ctrl-C call `listener` and not end the process. Returns a function that undoes this. */
  catchInterrupt?(listener: () => void): () => void;
  watchInterrupt?(listener: () => void): InterruptWatch;
  /** Ends the process just after the command has returned, even if timers or sockets are left. For short output only. */
  exitSoon?(): void;
}

export const ExitStatus = {
  answered: 0,
  /** Undefined, unproved or stopped at a limit. What is known has been printed. */
  unproved: 1,
  badInput: 2,
  /** A fault of ours: EX_SOFTWARE. */
  internalError: 70,
} as const;

export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

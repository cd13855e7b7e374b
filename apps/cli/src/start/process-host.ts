// The process as a `Host`.
import { fstatSync, writeSync } from "node:fs";
import type { Host, OutputStream } from "../host.ts";
import { watchInterrupt } from "./interrupt-watch.ts";

/** So much fits into any empty pipe. */
const DIRECT_BYTES = 4096;
/** Time for a few lines to be written. */
const EXIT_MS = 50;

/** With options, Node may have preloaded a module that uses or wraps the streams. */
function mayBypassStreams(): boolean {
  return process.platform !== "win32" && process.execArgv.length === 0 && !process.env.NODE_OPTIONS;
}

/**
 * Standard output or error. Node takes milliseconds to set up a stream, so short output to a file or a pipe is written
 * directly. A terminal, long output and any failure go to the stream, as does all that follows them.
 */
class StandardStream implements OutputStream {
  readonly #descriptor: number;
  readonly #open: () => NodeJS.WriteStream;
  #stream: NodeJS.WriteStream | undefined;
  #isDirect: boolean | undefined;
  #room = DIRECT_BYTES;

  constructor(descriptor: number, open: () => NodeJS.WriteStream) {
    this.#descriptor = descriptor;
    this.#open = open;
  }

  get isTTY(): boolean {
    this.#isDirect ??= mayBypassStreams() && !fstatSync(this.#descriptor).isCharacterDevice();
    return !this.#isDirect && this.#opened().isTTY;
  }

  get columns(): number | undefined {
    return this.isTTY ? this.#opened().columns : undefined;
  }

  write(piece: string | Uint8Array, done?: (error?: Error | null) => void): void {
    let rest = piece;
    if (!this.isTTY && this.#stream === undefined && piece.length <= this.#room) {
      const bytes = Buffer.from(piece);
      this.#room -= bytes.length;
      rest = bytes.subarray(this.#writeDirectly(bytes));
      if (rest.length === 0) {
        done?.();
        return;
      }
    }
    this.#opened().write(rest, done);
  }

  /** How many bytes were taken. */
  #writeDirectly(bytes: Uint8Array): number {
    try {
      return writeSync(this.#descriptor, bytes);
    } catch {
      return 0;
    }
  }

  #opened(): NodeJS.WriteStream {
    // A failed write reports to its callback. Without a listener it would also end the process with a trace.
    this.#stream ??= this.#open().on("error", () => {});
    return this.#stream;
  }
}

export function processHost(): Host {
  return {
    cwd: process.cwd(),
    openStdin: () => process.stdin,
    stdout: new StandardStream(1, () => process.stdout),
    stderr: new StandardStream(2, () => process.stderr),
    catchInterrupt(listener: () => void): () => void {
      process.once("SIGINT", listener);
      return () => process.off("SIGINT", listener);
    },
    watchInterrupt,
    exitSoon: () => void setTimeout(() => process.exit(), EXIT_MS).unref(),
  };
}

import { renameSync, rmSync, type Stats, writeFileSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import { dirname, join } from "node:path";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** The disk takes a long file in parts of this size while the rest is made, so that little is left to wait for. */
const FLUSH_BYTES = 16_000_000;

const temporaries = new Set<string>();

function remove(temporary: string): void {
  rmSync(temporary, { force: true });
  temporaries.delete(temporary);
  if (temporaries.size === 0) for (const signal of ENDING_SIGNALS) process.off(signal, onSignal);
}

/** With the handler gone, the signal raised again ends the process as the shell expects. */
function onSignal(signal: NodeJS.Signals): void {
  for (const temporary of temporaries) remove(temporary);
  process.kill(process.pid, signal);
}

/**
 * A temporary file beside the target, which replaces it on `commit`, so the target is never half written.
 * `discard` or a signal removes it. An existing target keeps its mode and its links by name.
 */
export class AtomicFile {
  readonly #target: string;
  readonly #temporary: string;
  #file: FileHandle | undefined;
  #unflushed = 0;
  /** The flush under way. One that has failed stays here, as the system reports a failure only once. */
  #flushing: Promise<void> | undefined;

  /** `target` is no symbolic link. Nothing is created until `open`. */
  constructor(target: string) {
    this.#target = target;
    this.#temporary = join(dirname(target), `.tightbound-${crypto.randomUUID()}.tmp`);
  }

  async open(existing: Stats | undefined): Promise<void> {
    if (temporaries.size === 0) for (const signal of ENDING_SIGNALS) process.on(signal, onSignal);
    temporaries.add(this.#temporary);
    this.#file = await open(this.#temporary, "wx");
    if (existing) await this.#file.chmod(existing.mode);
  }

  /** This thread writes, since the piece is in its cache. It then gives signals their turn. */
  async write(piece: string | Uint8Array): Promise<void> {
    const file = this.#file as FileHandle;
    writeFileSync(file.fd, piece);
    this.#unflushed += piece.length;
    if (this.#unflushed >= FLUSH_BYTES && !this.#flushing) {
      this.#unflushed = 0;
      this.#flushing = file.datasync().then(() => {
        this.#flushing = undefined;
      });
      this.#flushing.catch(() => {});
    }
    await new Promise((resolve) => setImmediate(resolve));
  }

  async flush(): Promise<void> {
    await this.#flushing;
    await this.#file?.datasync();
    await this.#file?.close();
  }

  commit(): void {
    renameSync(this.#temporary, this.#target);
  }

  /** After `commit` there is nothing left to remove. */
  async discard(): Promise<void> {
    await this.#file?.close().catch(() => {});
    if (temporaries.has(this.#temporary)) remove(this.#temporary);
  }
}

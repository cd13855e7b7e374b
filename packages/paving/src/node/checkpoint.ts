import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { TightboundError } from "@tightbound/interval";
import { CheckpointError } from "./errors.ts";
import { pack, signatureOf, unpack } from "./jobs/message.ts";
import type { NumberReader } from "./numbers.ts";

function causeOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  if (errno === undefined && !(error instanceof TightboundError)) throw error;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function withFile<T>(path: string, flags: string, use: (descriptor: number) => T): T {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** The bytes of a checkpoint. Of any other file, which may be huge, only the first few. */
function readIfCheckpoint(descriptor: number): Uint8Array {
  const signature = signatureOf("checkpoint");
  const head = Buffer.alloc(signature.length);
  readSync(descriptor, head, 0, head.length, 0);
  return head.equals(signature) ? readFileSync(descriptor) : head;
}

/** A search from a checkpoint. */
export interface Resumed<T> {
  readonly search: T;
  /** Whether any of its work was done by code that wrote version 1. */
  readonly hasEarlyWork: boolean;
}

/** What `restore` makes of the file's numbers, or undefined if there is no file. */
export function readCheckpoint<T>(
  path: string,
  problem: string,
  restore: (saved: NumberReader) => T,
): Resumed<T> | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats === undefined) return undefined;
    if (!stats.isFile()) throw new CheckpointError("it is not a regular file");
    const { fields, numbers } = unpack("checkpoint", withFile(path, "r", readIfCheckpoint));
    const [saved, wanted] = [Object(fields.problem), JSON.parse(problem)];
    const differing = Object.keys({ ...wanted, ...saved }).find(
      (part) => JSON.stringify(saved[part]) !== JSON.stringify(wanted[part]),
    );
    if (differing !== undefined)
      throw new CheckpointError(`it belongs to another problem, which differs in its ${differing}`);
    return { search: restore(numbers), hasEarlyWork: fields.version === 1 || fields.recompute !== undefined };
  } catch (error) {
    throw new CheckpointError(`cannot resume from ${path}: ${causeOf(error)}; the file is left as it is`);
  }
}

/**
 * The file holds the old state or the new one, whenever the process or the machine stops. With `recompute`, it
 * goes on saying that its work may be wrong.
 */
export function writeCheckpoint(
  path: string,
  problem: string,
  numbers: Float64Array,
  recompute: boolean,
): void {
  const bytes = pack(
    "checkpoint",
    { problem: JSON.parse(problem), recompute: recompute || undefined },
    numbers,
  );
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    const target = existing ? realpathSync(path) : path;
    // One name for each target, so that the next save clears away what a killed one left.
    const temporary = join(dirname(target), `.${basename(target)}.tightbound-tmp`);
    try {
      rmSync(temporary, { force: true });
      withFile(temporary, "wx", (descriptor) => {
        if (existing) fchmodSync(descriptor, existing.mode);
        writeFileSync(descriptor, bytes);
        fsyncSync(descriptor);
      });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw new CheckpointError(`cannot write the checkpoint ${path}: ${causeOf(error)}`);
  }
}

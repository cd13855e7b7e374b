// Files and standard input, unpacked if they are gzip.

import { type FileHandle, open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { LimitError } from "@tightbound/interval";
import type { RandomAccess } from "@tightbound/table";
import { InputError, located } from "../errors.ts";
import type { Session } from "./session.ts";

/** Of a file that is read whole, after unpacking. */
const MAX_TEXT_BYTES = 256_000_000;

/** Each read is a trip to another thread, so reads are large. */
const READ_BYTES = 262_144;

export interface Input {
  readonly chunks: AsyncIterable<Uint8Array>;
  /** How much has been read, from 0 to 1, if the size is known. */
  fractionRead(): number | undefined;
  /** For a plain file that is not compressed. */
  readonly file?: RandomAccess;
}

/** What messages call an input. */
export function inputName(path: string): string {
  return path === "-" ? "standard input" : path;
}

async function openStream(
  path: string,
  session: Session,
): Promise<{ stream: Readable; size?: number; handle?: FileHandle }> {
  if (path === "") throw new InputError("expected the name of a file, got nothing");
  if (path === "-") {
    const stream = session.takeStdin();
    session.addInput(stream);
    return { stream };
  }
  const file = await open(session.resolve(path));
  const stats = await file.stat();
  // It stays open at its end, for a reader that takes it out of order.
  const stream = file.createReadStream({ highWaterMark: READ_BYTES, autoClose: false });
  session.addInput(stream, stats);
  return stats.isFile() ? { stream, size: stats.size, handle: file } : { stream };
}

/** Opens a file, or standard input for "-". The session closes it. Its errors are not yet `located`. */
export async function openInput(path: string, session: Session): Promise<Input> {
  const { stream, size, handle } = await openStream(path, session);
  let bytesRead = 0;
  async function* counted(): AsyncGenerator<Uint8Array> {
    for await (const chunk of stream) {
      bytesRead += chunk.length;
      yield chunk;
    }
  }
  const fractionRead = (): number | undefined => (size ? bytesRead / size : undefined);
  const { peekBytes } = await import("@tightbound/table");
  const { head, chunks } = await peekBytes(counted(), 2);
  async function read(start: number, length: number): Promise<Uint8Array> {
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer, 0, length);
    const done = await (handle as FileHandle).read(bytes, 0, length, start);
    bytesRead = start;
    return bytes.subarray(0, done.bytesRead);
  }
  if (head[0] !== 0x1f || head[1] !== 0x8b)
    return { chunks, fractionRead, file: size ? { size, read } : undefined };
  const { createGunzip } = await import("node:zlib");
  // A failure at either end reaches whoever reads the unpacked stream.
  const unpacked = pipeline(chunks, createGunzip({ chunkSize: 65_536 }), () => {});
  return { chunks: unpacked, fractionRead };
}

/** A whole text file in any encoding, with "\n" for its line ends. */
export async function readText(path: string, session: Session, encoding?: string): Promise<string> {
  const name = inputName(path);
  try {
    const pieces: Uint8Array[] = [];
    let length = 0;
    for await (const chunk of (await openInput(path, session)).chunks) {
      length += chunk.length;
      if (length > MAX_TEXT_BYTES)
        throw new LimitError(`it is longer than the limit of ${MAX_TEXT_BYTES} bytes`);
      pieces.push(chunk);
    }
    const { decodeText } = await import("@tightbound/table");
    return decodeText(Buffer.concat(pieces), {
      encoding,
      onWarning: ({ kind, message }) => session.messages.warn(kind, `${name}: ${message}`),
    });
  } catch (error) {
    throw located(name, error);
  }
}

// Files that are read from their end.

import { LimitError } from "@tightbound/interval";
import { concatenate, startsWith } from "../bytes.ts";
import { MAX_METADATA_BYTES, MAX_PIPED_BYTES } from "../limits.ts";
import type { RandomAccess } from "../types.ts";
import { cutShort, requireSize, type StoredFormat } from "./groups.ts";
import { viewOf } from "./vector.ts";

export async function heldInMemory(chunks: AsyncIterable<Uint8Array>): Promise<RandomAccess> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > MAX_PIPED_BYTES)
      throw new LimitError(
        `it is longer than the limit of ${MAX_PIPED_BYTES} bytes for a pipe or gzip; give it as a plain file`,
      );
    pieces.push(chunk);
  }
  const whole = concatenate(pieces.splice(0));
  return { size, read: async (start, length) => whole.subarray(start, start + length) };
}

export async function readRange(file: RandomAccess, start: number, length: number): Promise<Uint8Array> {
  const bytes = start >= 0 && length >= 0 && start + length <= file.size && (await file.read(start, length));
  if (bytes && bytes.length === length) return bytes;
  throw new RangeError("a part lies outside the file");
}

/** Both formats end in their metadata, its length and a signature, all of which this returns. */
export async function readFooter(
  file: RandomAccess,
  format: StoredFormat,
  signature: string,
): Promise<Uint8Array> {
  const size = 4 + signature.length;
  const tail = file.size > size ? await readRange(file, file.size - size, size) : undefined;
  if (!tail || !startsWith(tail.subarray(4), signature)) throw cutShort(format);
  const length = viewOf(tail).getUint32(0, true) + size;
  if (length > file.size) throw new RangeError("its metadata claims to be longer than the file");
  return readRange(file, file.size - length, requireSize("the metadata", length, MAX_METADATA_BYTES));
}

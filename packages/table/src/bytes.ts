import type { TableSource } from "./types.ts";

/** Small enough that the rows of one chunk die young, which is what keeps the collector cheap. */
const CHUNK_BYTES = 16_384;

async function* blobChunks(blob: Blob): AsyncGenerator<Uint8Array> {
  const step = 64 * CHUNK_BYTES;
  for (let at = 0; at < blob.size; at += step) {
    yield new Uint8Array(await blob.slice(at, at + step).arrayBuffer());
  }
}

/** Any source as chunks of bounded size. Text becomes UTF-8. Each chunk is a copy, as a stream may reuse its buffer. */
export async function* byteChunks(source: TableSource): AsyncGenerator<Uint8Array> {
  const content = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const pieces =
    content instanceof Uint8Array ? [content] : content instanceof Blob ? blobChunks(content) : content;
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; at += CHUNK_BYTES)
      yield new Uint8Array(piece.subarray(at, at + CHUNK_BYTES));
  }
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0];
  const whole = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

/** At least `count` leading bytes, if there are that many, and the whole stream again from its start. */
export async function peekBytes(
  stream: AsyncIterable<Uint8Array>,
  count: number,
): Promise<{ head: Uint8Array; chunks: AsyncIterable<Uint8Array> }> {
  const iterator = stream[Symbol.asyncIterator]();
  const seen: Uint8Array[] = [];
  for (let length = 0; length < count; ) {
    const next = await iterator.next();
    if (next.done) break;
    seen.push(next.value);
    length += next.value.length;
  }
  async function* replay(): AsyncGenerator<Uint8Array> {
    yield* seen;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return { head: concatenate(seen), chunks: replay() };
}

/** Whether the bytes begin with a signature, written with one character for each byte. */
export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, at) => bytes[at] === character.charCodeAt(0));
}

import type { TableSource } from "./types.ts";

/** Small enough for the processor's cache, with the planes and the output that come of it. */
export const CHUNK_BYTES = 262_144;

async function* blobChunks(blob: Blob): AsyncGenerator<Uint8Array> {
  const step = 4 * CHUNK_BYTES;
  for (let at = 0; at < blob.size; at += step) {
    yield new Uint8Array(await blob.slice(at, at + step).arrayBuffer());
  }
}

/** Any source as chunks of bounded size. Text becomes UTF-8. Each is a copy if the stream may reuse its buffer. */
export async function* byteChunks(source: TableSource, mayReuse = true): AsyncGenerator<Uint8Array> {
  const content = typeof source === "string" ? new TextEncoder().encode(source) : source;
  const pieces =
    content instanceof Uint8Array ? [content] : content instanceof Blob ? blobChunks(content) : content;
  for await (const { buffer, byteOffset, length } of pieces) {
    for (let at = 0; at < length; at += CHUNK_BYTES) {
      const chunk = new Uint8Array(buffer, byteOffset + at, Math.min(CHUNK_BYTES, length - at));
      yield mayReuse ? chunk.slice() : chunk;
    }
  }
}

export function totalLength(chunks: readonly Uint8Array[]): number {
  return chunks.reduce((length, chunk) => length + chunk.length, 0);
}

/** Copies the chunks one after another to the start of `whole`, and returns that. */
export function gather(chunks: readonly Uint8Array[], whole: Uint8Array): Uint8Array {
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

export function concatenate(chunks: readonly Uint8Array[]): Uint8Array {
  return chunks.length === 1 ? chunks[0] : gather(chunks, new Uint8Array(totalLength(chunks)));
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

/** Where each of these lists starts if they are joined. */
export function startsOf(parts: readonly { readonly length: number }[]): number[] {
  const starts = [0];
  for (const [at, { length }] of parts.entries()) starts.push(starts[at] + length);
  return starts;
}

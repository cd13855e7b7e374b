// LZ4's blocks, and the two framings around them. The libraries that we know check no lengths.

import { viewOf } from "./vector.ts";

const FRAME_MAGIC = 0x184d2204;
const LEAST_MATCH = 4;

/** Unpacks a block to `start`, and returns where it ends. A match may reach back into earlier blocks. */
export function unpackBlock(block: Uint8Array, output: Uint8Array, start = 0): number {
  let [at, end] = [0, start];
  const extended = (short: number): number => {
    let length = short;
    for (let byte = short === 15 ? 255 : 0; byte === 255; length += byte) byte = block[at++];
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    const literals = extended(token >> 4);
    if (!(at + literals <= block.length && end + literals <= output.length)) return -1;
    for (const last = at + literals; at < last; ) output[end++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    const last = end + extended(token & 15) + LEAST_MATCH;
    if (!(distance > 0 && distance <= end && last <= output.length && at <= block.length)) return -1;
    for (; end < last; end++) output[end] = output[end - distance];
  }
  return end;
}

/** The standard frame, as Arrow has it. Like the others, it returns the length unpacked, or −1. */
export function unpackFrame(frame: Uint8Array, output: Uint8Array): number {
  const view = viewOf(frame);
  if (view.getUint32(0, true) !== FRAME_MAGIC) return -1;
  const flags = frame[4];
  const [sizeBytes, dictionaryBytes, checksumBytes] = [flags & 8, 4 * (flags & 1), (flags & 16) / 4];
  let end = 0;
  for (let at = 7 + sizeBytes + dictionaryBytes; end >= 0; ) {
    const header = view.getInt32(at, true);
    if (header === 0) break;
    const block = frame.subarray(at + 4, at + 4 + (header & 0x7fffffff));
    if (header < 0) output.set(block, end);
    end = header < 0 ? end + block.length : unpackBlock(block, output, end);
    at += 4 + block.length + checksumBytes;
  }
  return end;
}

/** Parquet's first LZ4 codec: blocks after their two lengths, as Hadoop writes them, or else one bare block. */
export function unpackHadoop(packed: Uint8Array, output: Uint8Array): number {
  const view = viewOf(packed);
  let [at, end] = [0, 0];
  while (at + 8 < packed.length) {
    const [size, packedSize] = [view.getUint32(at), view.getUint32(at + 4)];
    if (unpackBlock(packed.subarray(at + 8, at + 8 + packedSize), output, end) !== end + size) break;
    [at, end] = [at + 8 + packedSize, end + size];
  }
  return at === packed.length ? end : unpackBlock(packed, output);
}

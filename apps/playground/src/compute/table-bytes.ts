// The bytes of a dropped file, which may be compressed.

import { TableError } from "@tightbound/table";
import { Gunzip } from "fflate";

const MAX_BYTES = 50_000_000;
/** Deflate shrinks by at most 1,032 times, so a piece of this size cannot unpack far past the limit. */
const PACKED_PIECE_BYTES = 4096;
const PIECE_BYTES = 1 << 20;

function unreadable(message: string): TableError {
  return new TableError("INVALID_TABLE", message);
}

async function* pieces(file: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < file.size; at += PIECE_BYTES) {
    const piece = file.slice(at, at + PIECE_BYTES).arrayBuffer();
    yield new Uint8Array(
      await piece.catch(() => {
        throw unreadable("the file cannot be read; open it again");
      }),
    );
  }
}

/** Where each member of a gzip file starts. A browser's own decoder takes only one member. */
async function memberStarts(file: Blob): Promise<number[]> {
  const starts = [0];
  let length = 0;
  const gunzip = new Gunzip((unpacked) => {
    length += unpacked.length;
  });
  gunzip.onmember = (offset) => starts.push(offset);
  for await (const piece of pieces(file)) {
    for (let at = 0; at < piece.length; at += PACKED_PIECE_BYTES) {
      gunzip.push(piece.subarray(at, at + PACKED_PIECE_BYTES));
      requireSize(length);
    }
  }
  return starts;
}

/** The browser unpacks each member, because it checks the checksum, which fflate does not. */
async function* unpacked(file: Blob): AsyncGenerator<Uint8Array> {
  try {
    const starts = await memberStarts(file);
    for (const [at, start] of starts.entries()) {
      const member = file.slice(start, starts[at + 1]).stream();
      const reader = member.pipeThrough(new DecompressionStream("gzip")).getReader();
      for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
    }
  } catch (error) {
    throw error instanceof TableError ? error : unreadable("the gzip data is damaged");
  }
}

function requireSize(length: number): void {
  if (length <= MAX_BYTES) return;
  throw unreadable(`the page reads up to ${MAX_BYTES / 1e6} MB; the command line has no such limit`);
}

export async function* bytesOf(file: Blob): AsyncGenerator<Uint8Array> {
  requireSize(file.size);
  const { value: head } = await pieces(file.slice(0, 2)).next();
  let length = 0;
  for await (const piece of head?.[0] === 0x1f && head[1] === 0x8b ? unpacked(file) : pieces(file)) {
    length += piece.length;
    requireSize(length);
    yield piece;
  }
}

// Compressed pages and buffers. None may unpack to more than it claims, nor claim more than the limit.

import { gunzipSync } from "fflate";
import { Decompress } from "fzstd";
import { snappyUncompress } from "hyparquet/src/snappy.js";
import { TableError } from "../errors.ts";
import { MAX_PAGE_BYTES } from "../limits.ts";
import { requireSize } from "./groups.ts";
import { unpackBlock, unpackFrame, unpackHadoop } from "./lz4.ts";

type Inflate = (packed: Uint8Array, options: { maxOutputLength: number }) => Uint8Array;

interface Zlib {
  gunzipSync: Inflate;
  brotliDecompressSync: Inflate;
  crc32(bytes: Uint8Array): number;
}

/** Node's own codecs are faster, and check what they can. A browser has none. */
export function nodeZlib(): Zlib | undefined {
  return (globalThis as { process?: { getBuiltinModule?(name: string): Zlib } }).process?.getBuiltinModule?.(
    "node:zlib",
  );
}

function inflateInto(inflate: Inflate, packed: Uint8Array, output: Uint8Array): number {
  const bytes = inflate(packed, { maxOutputLength: output.length });
  output.set(bytes);
  return bytes.length;
}

/** The default of zstd's own decoder. */
const MAX_WINDOW_BYTES = 134_217_728;

/** What the decoder would set aside for a frame: the stated window or, if it is one segment, its whole content. */
function zstdWindow(frame: Uint8Array): number {
  if (!(frame[4] & 32)) return 2 ** (10 + (frame[5] >> 3));
  const start = 5 + [0, 1, 2, 4][frame[4] & 3];
  return frame
    .subarray(start, start + (1 << (frame[4] >> 6)))
    .reduceRight((size, byte) => 256 * size + byte, 0);
}

function unpackZstd(packed: Uint8Array, output: Uint8Array): number {
  if (zstdWindow(packed) > Math.max(output.length, MAX_WINDOW_BYTES)) return -1;
  let end = 0;
  new Decompress((block) => {
    output.set(block, end);
    end += block.length;
  }).push(packed, true);
  return end;
}

/** Each fills the output, and returns the length that it found. */
const CODECS: Readonly<Record<string, (packed: Uint8Array, output: Uint8Array) => number>> = {
  SNAPPY(packed, output) {
    snappyUncompress(packed, output);
    return output.length;
  },
  GZIP: (packed, output) =>
    inflateInto(
      nodeZlib()?.gunzipSync ?? ((bytes) => gunzipSync(bytes, { out: new Uint8Array(output.length + 1) })),
      packed,
      output,
    ),
  BROTLI: (packed, output) => inflateInto((nodeZlib() as Zlib).brotliDecompressSync, packed, output),
  ZSTD: unpackZstd,
  LZ4: unpackHadoop,
  LZ4_RAW: unpackBlock,
  LZ4_FRAME: unpackFrame,
};

export function unpack(codec: string, packed: Uint8Array, size: number): Uint8Array {
  if (codec === "UNCOMPRESSED") return packed;
  if (!Object.hasOwn(CODECS, codec) || (codec === "BROTLI" && !nodeZlib())) {
    const message = `the compression ${codec ?? "of this file"} cannot be read here; save it with Snappy, gzip or zstd`;
    throw new TableError("INVALID_TABLE", message);
  }
  const output = new Uint8Array(
    requireSize("a compressed block", size, MAX_PAGE_BYTES, "bytes when unpacked"),
  );
  let cause: unknown;
  try {
    if (size === 0 || CODECS[codec](packed, output) === size) return output;
  } catch (error) {
    cause = error;
  }
  throw new RangeError(`a block of ${codec} does not unpack to the ${size} bytes that it claims`, { cause });
}

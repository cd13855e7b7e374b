// A column chunk's pages, as levels and as values that have no meaning yet.

import type { ColumnMetaData, PageHeader, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { MAX_GROUP_BYTES, MAX_GROUP_ROWS } from "../limits.ts";
import { nodeZlib, unpack } from "../stored/codecs.ts";
import { requireSize } from "../stored/groups.ts";
import { gathered, type Vector, viewOf } from "../stored/vector.ts";
import { decodePrefixedRuns, decodeRuns, decodeValues, physicalType } from "./encodings.ts";

export interface Chunk {
  readonly metadata: ColumnMetaData;
  readonly bytes: Uint8Array;
}

export interface Page {
  readonly count: number;
  /** A kind of level is missing where the schema allows only 0. */
  readonly repetitions?: Int32Array;
  readonly definitions?: Int32Array;
  /** Those that are not null. */
  readonly values: Vector;
}

/** The pages of a chunk, still packed. Their sizes, counts and checksums are checked. */
export function* packedPages({ bytes, metadata }: Chunk): Generator<[PageHeader, Uint8Array, count: number]> {
  const reader = { view: viewOf(bytes), offset: 0 };
  let unpackedSize = 0;
  for (let left = Number(metadata.num_values); left > 0; ) {
    const header = parquetHeader(reader);
    const { compressed_page_size: size, crc } = header;
    const packed = bytes.subarray(reader.offset, reader.offset + size);
    const count = (header.data_page_header ?? header.data_page_header_v2)?.num_values ?? 0;
    if (packed.length !== size || !(count >= 0 && count <= left))
      throw new RangeError("a page does not fit its column");
    if (crc !== undefined && (nodeZlib()?.crc32(packed) ?? crc >>> 0) !== crc >>> 0)
      throw new RangeError("a page has a wrong checksum");
    unpackedSize += header.uncompressed_page_size;
    requireSize("a column of one row group", unpackedSize, MAX_GROUP_BYTES, "bytes when unpacked");
    reader.offset += size;
    left -= count;
    yield [header, packed, count];
  }
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let at = 0; at < levels.length; at++) {
    if (levels[at] > level) throw new RangeError("a value is nested more deeply than its column");
    if (levels[at] === level) count++;
  }
  return count;
}

/** The levels of repetition and of definition, which are at most `most`, and the bytes of the values. */
function splitPage(
  header: PageHeader,
  packed: Uint8Array,
  codec: string,
  count: number,
  most: readonly number[],
): [(Int32Array | undefined)[], Uint8Array] {
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  let rest = second ? packed : unpack(codec, packed, size);
  const sizes = second ? [second.repetition_levels_byte_length, second.definition_levels_byte_length] : [];
  const levels = most.map((level, kind) => {
    const bits = 32 - Math.clz32(level);
    let values: Int32Array | undefined;
    if (second) {
      if (bits > 0) values = decodeRuns(rest.subarray(0, sizes[kind]), bits, count);
      rest = rest.subarray(sizes[kind]);
    } else if (bits > 0) {
      if (first?.[kind === 0 ? "repetition_level_encoding" : "definition_level_encoding"] !== "RLE")
        throw new RangeError("its levels have an unknown encoding");
      [values, rest] = decodePrefixedRuns(rest, bits, count);
    }
    return values;
  });
  const isPacked = second && second.is_compressed !== false;
  return [levels, isPacked ? unpack(codec, rest, size - sizes[0] - sizes[1]) : rest];
}

/** `path` leads from the root of the schema to the chunk's leaf. */
export function* decodePages(chunk: Chunk, path: SchemaTree[]): Generator<Page> {
  const { element } = path[path.length - 1];
  const { codec, num_values: total, type } = chunk.metadata;
  if (type !== element.type) throw new RangeError("a column is not of the type that the schema gives");
  const most = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)];
  requireSize(
    "a column of one row group",
    Number(total) * physicalType(element).width,
    MAX_GROUP_BYTES,
    "bytes when unpacked",
  );
  let dictionary: Vector | undefined;
  for (const [header, packed, count] of packedPages(chunk)) {
    if (header.dictionary_page_header) {
      const entries = requireSize(
        "a dictionary",
        header.dictionary_page_header.num_values,
        MAX_GROUP_ROWS,
        "entries",
      );
      dictionary = decodeValues(
        unpack(codec, packed, header.uncompressed_page_size),
        "PLAIN",
        entries,
        element,
      );
    }
    const encoding = (header.data_page_header ?? header.data_page_header_v2)?.encoding;
    if (count === 0) continue;
    const [[repetitions, definitions], bytes] = splitPage(header, packed, codec, count, most);
    const filled = definitions ? countOf(definitions, most[1]) : count;
    if (filled > 0 && encoding?.endsWith("_DICTIONARY")) {
      const values = gathered(dictionary as Vector, decodeRuns(bytes.subarray(1), bytes[0], filled));
      if (values.valid) throw new RangeError("an index is negative");
      yield { count, repetitions, definitions, values };
    } else
      yield {
        count,
        repetitions,
        definitions,
        values: decodeValues(bytes, encoding as "PLAIN", filled, element),
      };
  }
}

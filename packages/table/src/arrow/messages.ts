// Arrow's messages: their metadata, which flechette decodes, and the buffers of each column.

import { Type } from "@uwdata/flechette/src/constants.js";
import { decodeBlocks } from "@uwdata/flechette/src/decode/block.js";
import { decodeDictionaryBatch } from "@uwdata/flechette/src/decode/dictionary-batch.js";
import { decodeRecordBatch } from "@uwdata/flechette/src/decode/record-batch.js";
import { decodeSchema } from "@uwdata/flechette/src/decode/schema.js";
import { readInt16, readInt64, readObject, readOffset, readUint8 } from "@uwdata/flechette/src/util/read.js";
import { TableError } from "../errors.ts";
import { MAX_GROUP_BYTES } from "../limits.ts";
import { unpack } from "../stored/codecs.ts";
import { requireSize } from "../stored/groups.ts";
import { aligned, viewOf } from "../stored/vector.ts";
import type { ArrowField, ArrowType } from "./schema.ts";

export const MessageKind = { schema: 1, dictionary: 2, batch: 3 } as const;

/** The number of version 5 of the format, from which unions have no bitmap. */
const VERSION_5 = 4;

type Batch = ReturnType<typeof decodeRecordBatch> & { readonly length: number };

export interface Message {
  readonly version: number;
  readonly bodyLength: number;
  readonly fields?: readonly ArrowField[];
  readonly batch?: Batch;
  /** If the batch holds the entries of a dictionary. */
  readonly dictionary?: { readonly id: number; readonly isDelta: boolean };
}

/** One column of a batch, with its buffers unpacked. */
export interface ColumnData {
  readonly type: ArrowType;
  readonly length: number;
  readonly nullCount: number;
  readonly buffers: readonly Uint8Array[];
  readonly children: readonly ColumnData[];
}

/**
 * Flechette takes a byte past the end for 0, and follows any count or cycle that it finds. Through this view such
 * a read throws, as does reading far more than there is.
 */
function metered(metadata: Uint8Array): Uint8Array {
  let budget = 16 * metadata.length;
  const spend = (start: number, end: number): void => {
    budget -= end - start;
    if (!(start >= 0 && start <= end && end <= metadata.length && budget >= 0))
      throw new RangeError("its metadata points outside itself");
  };
  const subarray = (start: number, end: number): Uint8Array => {
    spend(start, end);
    return metadata.subarray(start, end);
  };
  return new Proxy(metadata, {
    get(_, key) {
      if (key === "subarray") return subarray;
      spend(Number(key), Number(key) + 1);
      return metadata[Number(key)];
    },
  });
}

function fieldsAt(bytes: Uint8Array, at: number, version: number): ArrowField[] {
  const { endianness, fields } = decodeSchema(bytes, at, version as 4);
  if (endianness) throw new TableError("INVALID_TABLE", "the Arrow file is big-endian, which cannot be read");
  return fields as ArrowField[];
}

/** The numbers here and in `decodeFooter` are the places of the fields in Arrow's tables. */
export function decodeMessage(metadata: Uint8Array): Message {
  const bytes = metered(metadata);
  const get = readObject(bytes, 0);
  const version = get(4, readInt16, 0) as 4;
  const [kind, at] = [get(6, readUint8, 0), get(8, readOffset, 0)];
  const message = {
    version,
    bodyLength: requireSize("a record batch", get(10, readInt64, 0), MAX_GROUP_BYTES),
  };
  if (kind === MessageKind.schema) return { ...message, fields: fieldsAt(bytes, at, version) };
  if (kind === MessageKind.batch)
    return { ...message, batch: decodeRecordBatch(bytes, at, version) as Batch };
  if (kind !== MessageKind.dictionary) throw new RangeError("a message is of an unknown kind");
  const dictionary = decodeDictionaryBatch(bytes, at, version);
  return { ...message, batch: dictionary.data as Batch, dictionary };
}

/** A message after its length, and after the mark before that, which files from before 2019 lack. */
export function decodePrefixed(bytes: Uint8Array): Message {
  return decodeMessage(bytes.subarray(viewOf(bytes).getInt32(0, true) === -1 ? 8 : 4));
}

/** The fields of a file, and where its dictionaries and then its batches are. */
export function decodeFooter(footer: Uint8Array): {
  fields: ArrowField[];
  blocks: { offset: number; metadataLength: number }[];
} {
  const bytes = metered(footer);
  const get = readObject(bytes, 0);
  const fields = fieldsAt(bytes, get(6, readOffset, 0), get(4, readInt16, 0));
  return { fields, blocks: [...get(8, decodeBlocks, []), ...get(10, decodeBlocks, [])] };
}

export function isView({ typeId }: ArrowType): boolean {
  return typeId === Type.Utf8View || typeId === Type.BinaryView;
}

/** The first is the bitmap of nulls, where there is one. Views have further buffers. */
function bufferCount({ typeId, mode = 0 }: ArrowType): number {
  switch (typeId) {
    case Type.Null:
    case Type.RunEndEncoded:
      return 0;
    case Type.Struct:
    case Type.FixedSizeList:
      return 1;
    case Type.Union:
      return 1 + mode;
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Binary:
    case Type.LargeBinary:
    case Type.ListView:
    case Type.LargeListView:
      return 3;
    default:
      return 2;
  }
}

/** The columns of a batch, each of which is unpacked when it is first asked for, and their size unpacked. */
export function splitBatch(
  { batch, version }: Message,
  body: Uint8Array,
  types: readonly ArrowType[],
): { columns: (() => ColumnData)[]; size: number } {
  const { nodes, regions, variadic = [], compression, length: rows } = batch as Batch;
  let [nodeAt, regionAt, viewAt, size] = [0, 0, 0, 0];

  function nextBuffer(): () => Uint8Array {
    const { offset, length } = regions[regionAt++];
    if (!(offset >= 0 && length >= 0 && offset + length <= body.length))
      throw new RangeError("a buffer lies outside its record batch");
    const isPrefixed = compression && length > 0;
    const bytes = body.subarray(isPrefixed ? offset + 8 : offset, offset + length);
    const claimed = isPrefixed ? Number(viewOf(body).getBigInt64(offset, true)) : -1;
    size += Math.max(claimed, bytes.length);
    return () =>
      claimed === -1
        ? aligned(bytes)
        : unpack(["LZ4_FRAME", "ZSTD"][compression?.codec ?? 0], bytes, claimed);
  }

  function nextColumn(type: ArrowType, expected?: number): () => ColumnData {
    const { length, nullCount } = nodes[nodeAt++];
    if (length !== (expected ?? length) || !(length >= 0 && nullCount >= 0 && nullCount <= length))
      throw new RangeError("a column's length is not that of its record batch");
    if (type.typeId === Type.Union && version < VERSION_5) nextBuffer();
    const buffers: (() => Uint8Array)[] = [];
    for (let left = bufferCount(type) + (isView(type) ? variadic[viewAt++] : 0); left > 0; left--)
      buffers.push(nextBuffer());
    const children = type.children?.map((child) => nextColumn(child.type)) ?? [];
    let data: ColumnData | undefined;
    return () => {
      data ??= {
        type,
        length,
        nullCount,
        buffers: buffers.map((get) => get()),
        children: children.map((get) => get()),
      };
      return data;
    };
  }

  const columns = types.map((type) => nextColumn(type, rows));
  if (nodeAt < nodes.length) throw new RangeError("a record batch has more columns than the schema");
  return { columns, size };
}

// A Parquet file, one row group at a time. Columns that come from Parquet are copied as they are, still packed.

import { wordsOf } from "@tightbound/interval/internal";
import type {
  ColumnChunk,
  ColumnMetaData,
  FileMetaData,
  RowGroup as GroupMetadata,
  SchemaElement,
} from "hyparquet";
import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { concatenate, totalLength } from "../bytes.ts";
import type { Field, GroupWriter, RowGroup } from "../stored/groups.ts";
import {
  bytesOf,
  type ColumnType,
  converted,
  gathered,
  nullCount,
  numbersOf,
  packBits,
  sliced,
  spanReader,
  type Vector,
} from "../stored/vector.ts";
import type { Chunk } from "./pages.ts";
import { ARROW_SCHEMA_KEY, chunkStart, type ParquetOrigin } from "./read.ts";
import { annotationOf, elementOf, storableType } from "./schema.ts";

const SIGNATURE = Uint8Array.of(0x50, 0x41, 0x52, 0x31);
const PAGE_ROWS = 65_536;
/** Small groups are gathered until they reach either size. */
const GROUP_ROWS = 100_000;
const GROUP_BYTES = 64_000_000;

interface PackedChunk {
  readonly metadata: ColumnMetaData;
  readonly pieces: readonly Uint8Array[];
}

/** Which rows have a value: one run if all do, and otherwise their bits, after the length of either. */
function definitionLevels(vector: Vector): Uint8Array {
  const writer = new ByteWriter(16);
  const bits = nullCount(vector) > 0 ? packBits(vector.valid as Uint8Array) : undefined;
  writer.appendUint32(0);
  writer.appendVarInt(bits ? 2 * bits.length + 1 : 2 * vector.length);
  writer.appendBytes(bits ?? Uint8Array.of(1));
  writer.view.setUint32(0, writer.offset - 4, true);
  return writer.getBytes();
}

/** The plain encoding of values that are not null. */
function plainValues(vector: Vector): Uint8Array {
  const { type, length, data } = vector;
  if (type.kind === "boolean") return packBits(data);
  if (type.width < 4) return bytesOf(new Int32Array(numbersOf(vector) as Int16Array));
  if (type.width > 8) return data.map((_, at) => data[at + type.width - 1 - 2 * (at % type.width)]);
  if (!vector.heap) return data;
  const [writer, spanOf] = [new ByteWriter(), spanReader(vector)];
  const spans = wordsOf(data);
  for (let row = 0; row < length; row++) {
    writer.appendUint32(spans[2 * row + 1] - spans[2 * row]);
    writer.appendBytes(spanOf(row));
  }
  return writer.getBytes();
}

function withoutNulls(vector: Vector): Vector {
  const { valid, length } = vector;
  if (!valid?.includes(0)) return vector;
  return gathered(
    vector,
    new Int32Array(length).map((_, row) => row).filter((row) => valid[row] === 1),
  );
}

/** Hyparquet writes the width of a logical integer in a type that others refuse, so the older annotation stands alone. */
function copiedElements({ elements }: ParquetOrigin, name: string): SchemaElement[] {
  return elements
    .with(0, { ...elements[0], name })
    .map((element) =>
      element.logical_type?.type === "INTEGER"
        ? { ...element, logical_type: undefined, converted_type: annotationOf(element) as "INT_8" }
        : element,
    );
}

/** The pages of one column since the last row group. */
class ChunkEncoder {
  size = 0;
  readonly type: ColumnType;
  readonly element: SchemaElement;
  /** Floats hardly shrink, so they are not worth the time. */
  private readonly codec: "UNCOMPRESSED" | "SNAPPY";
  private pieces: Uint8Array[] = [];
  private count = 0;

  constructor({ name, type }: Field) {
    this.type = storableType(type);
    this.element = { name, repetition_type: "OPTIONAL", ...elementOf(this.type) };
    this.codec = type.kind === "float" ? "UNCOMPRESSED" : "SNAPPY";
  }

  add(vector: Vector): void {
    for (let start = 0; start < vector.length; start += PAGE_ROWS) {
      const rows = converted(sliced(vector, start, Math.min(start + PAGE_ROWS, vector.length)), this.type);
      const parts = [definitionLevels(rows), plainValues(withoutNulls(rows))];
      const page = concatenate(parts);
      const [packed, size] = [this.codec === "SNAPPY" ? snappyCompress(page) : page, page.length];
      const header = new ByteWriter(64);
      writePageHeader(header, {
        type: "DATA_PAGE",
        uncompressed_page_size: size,
        compressed_page_size: packed.length,
        data_page_header: {
          num_values: rows.length,
          encoding: "PLAIN",
          definition_level_encoding: "RLE",
          repetition_level_encoding: "RLE",
        },
      });
      this.pieces.push(header.getBytes(), packed);
      this.size += header.offset + size;
      this.count += rows.length;
    }
  }

  /** The chunk so far, with offsets from its own start. The next one begins empty. */
  take(): PackedChunk {
    const { pieces } = this;
    const metadata: ColumnMetaData = {
      type: this.element.type as ColumnMetaData["type"],
      encodings: ["PLAIN", "RLE"],
      path_in_schema: [this.element.name],
      codec: this.codec,
      num_values: BigInt(this.count),
      total_uncompressed_size: BigInt(this.size),
      total_compressed_size: BigInt(totalLength(pieces)),
      data_page_offset: 0n,
    };
    [this.pieces, this.count, this.size] = [[], 0, 0];
    return { metadata, pieces };
  }
}

export class ParquetWriter implements GroupWriter {
  private readonly fields: readonly Field[];
  /** For each column, where it is copied from or what encodes it. */
  private readonly columns: readonly (ParquetOrigin | ChunkEncoder)[];
  private readonly groups: GroupMetadata[] = [];
  private readonly pieces: Uint8Array[] = [SIGNATURE];
  private offset = BigInt(SIGNATURE.length);
  private heldRows = 0;

  constructor(fields: readonly Field[]) {
    this.fields = fields;
    this.columns = fields.map((field) =>
      field.origin?.format === "Parquet" ? (field.origin as ParquetOrigin) : new ChunkEncoder(field),
    );
  }

  /** Statistics are left out, as hyparquet has rounded them. */
  private place({ metadata, pieces }: PackedChunk, name: string): ColumnChunk {
    const { type, encodings, codec, num_values, total_uncompressed_size, total_compressed_size } = metadata;
    const [start, offset] = [chunkStart(metadata), this.offset];
    const hasDictionary = start < metadata.data_page_offset;
    for (const piece of pieces) this.pieces.push(piece);
    this.offset += total_compressed_size;
    return {
      file_offset: offset,
      meta_data: {
        ...{ type, encodings, codec, num_values, total_uncompressed_size, total_compressed_size },
        path_in_schema: [name, ...metadata.path_in_schema.slice(1)],
        data_page_offset: hasDictionary ? offset + metadata.data_page_offset - start : offset,
        dictionary_page_offset: hasDictionary ? offset : undefined,
      },
    };
  }

  private endGroup(copies: ReadonlyMap<number, PackedChunk[]>): void {
    const columns = this.columns.flatMap((column, at) =>
      (copies.get(at) ?? [(column as ChunkEncoder).take()]).map((chunk) =>
        this.place(chunk, this.fields[at].name),
      ),
    );
    const size = columns.reduce((sum, { meta_data }) => sum + (meta_data?.total_uncompressed_size ?? 0n), 0n);
    this.groups.push({ columns, total_byte_size: size, num_rows: BigInt(this.heldRows) });
    this.heldRows = 0;
  }

  async write(group: RowGroup): Promise<Uint8Array[]> {
    const copies = new Map<number, PackedChunk[]>();
    let size = 0;
    for (const [at, column] of this.columns.entries()) {
      if (column instanceof ChunkEncoder) {
        column.add(await group.vector(at));
        size += column.size;
      } else {
        const chunks = (await group.original?.(at)) as Chunk[];
        copies.set(
          at,
          chunks.map(({ metadata, bytes }) => ({ metadata, pieces: [bytes] })),
        );
      }
    }
    this.heldRows += group.length;
    if (copies.size > 0 || this.heldRows >= GROUP_ROWS || size >= GROUP_BYTES) this.endGroup(copies);
    return this.pieces.splice(0);
  }

  /** Arrow's schema, if it says more than Parquet's and is known for every column. */
  private async arrowSchema(): Promise<FileMetaData["key_value_metadata"]> {
    const saysMore = (column: ParquetOrigin | ChunkEncoder): boolean =>
      "format" in column
        ? column.arrow !== undefined
        : column.type.kind === "duration" || (column.type.zone ?? "UTC") !== "UTC";
    if (!this.columns.some(saysMore) || this.columns.some((column) => "format" in column && !column.arrow))
      return undefined;
    const [{ schemaMessage }, { arrowTypeOf }] = await Promise.all([
      import("../arrow/write.ts"),
      import("../arrow/schema.ts"),
    ]);
    const fields = this.columns.map((column, at) => ({
      ...(("format" in column && column.arrow) || {
        type: arrowTypeOf((column as ChunkEncoder).type),
        nullable: true,
      }),
      name: this.fields[at].name,
    }));
    const value = btoa(Array.from(schemaMessage(fields), (byte) => String.fromCharCode(byte)).join(""));
    return [{ key: ARROW_SCHEMA_KEY, value }];
  }

  async end(): Promise<Uint8Array[]> {
    if (this.heldRows > 0) this.endGroup(new Map());
    const elements = this.columns.flatMap((column, at) =>
      "format" in column ? copiedElements(column, this.fields[at].name) : column.element,
    );
    const footer = new ByteWriter();
    writeMetadata(footer, {
      version: 1,
      created_by: "tightbound",
      schema: [{ name: "schema", num_children: this.columns.length }, ...elements] as Parameters<
        typeof writeMetadata
      >[1]["schema"],
      num_rows: this.groups.reduce((sum, group) => sum + group.num_rows, 0n),
      row_groups: this.groups,
      key_value_metadata: await this.arrowSchema(),
      metadata_length: 0,
    });
    return [...this.pieces.splice(0), footer.getBytes(), SIGNATURE];
  }
}

// Arrow's file format, uncompressed, one record batch at a time.

import { LimitError } from "@tightbound/interval";
import { wordsOf } from "@tightbound/interval/internal";
import { Builder } from "@uwdata/flechette/src/encode/builder.js";
import { encodeDictionaryBatch } from "@uwdata/flechette/src/encode/dictionary-batch.js";
import { writeFooter } from "@uwdata/flechette/src/encode/footer.js";
import { writeMessage } from "@uwdata/flechette/src/encode/message.js";
import { encodeRecordBatch } from "@uwdata/flechette/src/encode/record-batch.js";
import { encodeSchema } from "@uwdata/flechette/src/encode/schema.js";
import { MemorySink } from "@uwdata/flechette/src/encode/sink.js";
import { MAX_GROUP_BYTES } from "../limits.ts";
import { type Field, type GroupWriter, type RowGroup, requireSize } from "../stored/groups.ts";
import { bytesOf, converted, nullCount, packBits, spanReader, type Vector } from "../stored/vector.ts";
import { type ColumnData, isView, MessageKind } from "./messages.ts";
import type { ArrowOrigin } from "./read.ts";
import { type ArrowField, arrowTypeOf, columnTypeOf, dictionariesIn } from "./schema.ts";

type Schema = Parameters<typeof encodeSchema>[1];
type Batch = Parameters<typeof encodeRecordBatch>[1];
type Blocks = Parameters<typeof writeFooter>[2];

const END_OF_STREAM = [255, 255, 255, 255, 0, 0, 0, 0];

function offsetsAndBytes(vector: Vector): Uint8Array[] {
  const { length, valid } = vector;
  const [spans, spanOf] = [wordsOf(vector.data), spanReader(vector)];
  const offsets = new Int32Array(length + 1);
  for (let row = 0; row < length; row++) {
    const end = offsets[row] + (valid?.[row] === 0 ? 0 : spans[2 * row + 1] - spans[2 * row]);
    offsets[row + 1] = requireSize("the text of one column of a batch", end, MAX_GROUP_BYTES);
  }
  const bytes = new Uint8Array(offsets[length]);
  for (let row = 0; row < length; row++) if (valid?.[row] !== 0) bytes.set(spanOf(row), offsets[row]);
  return [bytesOf(offsets), bytes];
}

function dataOf(vector: Vector): ColumnData {
  const type = arrowTypeOf(vector.type);
  const { kind } = vector.type;
  const nulls = nullCount(vector);
  const bitmap = nulls > 0 ? packBits(vector.valid as Uint8Array) : new Uint8Array(0);
  const values = ["text", "binary", "nested"].includes(kind)
    ? offsetsAndBytes(vector)
    : [kind === "boolean" ? packBits(vector.data) : converted(vector, columnTypeOf(type)).data];
  return { type, length: vector.length, nullCount: nulls, buffers: [bitmap, ...values], children: [] };
}

function batchOf(columns: readonly ColumnData[]): Batch & { buffers: Uint8Array[]; byteLength: number } {
  const flattened = (column: ColumnData): ColumnData[] => [column, ...column.children.flatMap(flattened)];
  const nodes = columns.flatMap(flattened);
  const buffers = nodes.flatMap((node) => node.buffers);
  let byteLength = 0;
  const regions = buffers.map(({ length }) => {
    const offset = byteLength;
    byteLength += 8 * Math.ceil(length / 8);
    return { offset, length };
  });
  const variadic = nodes.filter(({ type }) => isView(type)).map((node) => node.buffers.length - 2);
  return { nodes, regions, variadic, buffers, byteLength };
}

function writeSchema(builder: Builder, fields: readonly ArrowField[]): void {
  writeMessage(builder, MessageKind.schema, encodeSchema(builder, { fields } as Schema), 0);
}

/** A schema as the message that Parquet files carry. */
export function schemaMessage(fields: readonly ArrowField[]): Uint8Array {
  const sink = new MemorySink();
  writeSchema(new Builder(sink), fields);
  return sink.finish();
}

export class ArrowWriter implements GroupWriter {
  private readonly origins: readonly (ArrowOrigin | undefined)[];
  private readonly fields: readonly ArrowField[];
  private readonly sink = new MemorySink();
  private readonly builder = new Builder(this.sink);
  private readonly dictionaryBlocks: Blocks = [];
  private readonly batchBlocks: Blocks = [];

  constructor(fields: readonly Field[]) {
    this.origins = fields.map(({ origin }) =>
      origin?.format === "Arrow" ? (origin as ArrowOrigin) : undefined,
    );
    this.fields = fields.map(({ name, type }, at) => ({
      ...(this.origins[at]?.field ?? { type: arrowTypeOf(type), nullable: true }),
      name,
    }));
    const wide = fields.find(({ type }) => type.width > 32);
    if (wide)
      throw new LimitError(`the decimals of ${wide.name} have more than the 76 digits that Arrow holds`);
    this.builder.addBuffer(new TextEncoder().encode("ARROW1"));
    writeSchema(this.builder, this.fields);
  }

  private writeBatch(columns: readonly ColumnData[], dictionary?: { id: number; isDelta: boolean }): void {
    const { builder } = this;
    const data = batchOf(columns);
    if (dictionary) {
      const header = encodeDictionaryBatch(builder, { ...dictionary, data }, null);
      writeMessage(builder, MessageKind.dictionary, header, data.byteLength, this.dictionaryBlocks);
    } else
      writeMessage(
        builder,
        MessageKind.batch,
        encodeRecordBatch(builder, data, null),
        data.byteLength,
        this.batchBlocks,
      );
    for (const buffer of data.buffers) builder.addBuffer(buffer);
  }

  private writeDictionaries(): void {
    const dictionaries = this.origins.find((origin) => origin)?.dictionaries;
    for (const id of new Set(
      this.fields.flatMap(({ type }) => dictionariesIn(type)).map(({ id }) => id as number),
    ))
      for (const [at, part] of dictionaries?.get(id)?.parts.entries() ?? [])
        this.writeBatch([part], { id, isDelta: at > 0 });
  }

  async write(group: RowGroup): Promise<Uint8Array[]> {
    if (this.batchBlocks.length === 0) this.writeDictionaries();
    const columns: ColumnData[] = [];
    for (const [column, origin] of this.origins.entries())
      columns.push(
        origin ? ((await group.original?.(column)) as ColumnData) : dataOf(await group.vector(column)),
      );
    this.writeBatch(columns);
    return this.sink.buffers.splice(0);
  }

  async end(): Promise<Uint8Array[]> {
    if (this.batchBlocks.length === 0) this.writeDictionaries();
    this.builder.addBuffer(Uint8Array.from(END_OF_STREAM));
    writeFooter(
      this.builder,
      { fields: this.fields } as Schema,
      this.dictionaryBlocks,
      this.batchBlocks,
      null,
    );
    return this.sink.buffers.splice(0);
  }
}

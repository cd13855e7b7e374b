// Arrow's file format, which is also Feather 2, and its stream format.

import { concatenate } from "../bytes.ts";
import { MAX_GROUP_BYTES, MAX_METADATA_BYTES } from "../limits.ts";
import {
  cutShort,
  type Field,
  type RowGroup,
  requireGroupSize,
  requireSize,
  type StoredFile,
} from "../stored/groups.ts";
import { readFooter, readRange } from "../stored/random-access.ts";
import { joined, type Vector, viewOf } from "../stored/vector.ts";
import type { RandomAccess, TableOptions } from "../types.ts";
import {
  type ColumnData,
  decodeFooter,
  decodeMessage,
  decodePrefixed,
  type Message,
  splitBatch,
} from "./messages.ts";
import { type ArrowField, type ArrowType, columnTypeOf, dictionariesIn } from "./schema.ts";
import { vectorOf } from "./vectors.ts";

export interface ArrowOrigin {
  readonly format: "Arrow";
  readonly field: ArrowField;
  /** The parts of each of the file's dictionaries. They are all there once the first batch has been read. */
  readonly dictionaries: ReadonlyMap<number, Dictionary>;
}

interface Dictionary {
  readonly parts: readonly ColumnData[];
  readonly size: number;
  entries?: Vector;
}

type Messages = AsyncIterable<readonly [Message, body: Uint8Array]>;

async function* groupsOf(
  messages: Messages,
  arrowFields: readonly ArrowField[],
  fields: readonly Field[],
  dictionaries: Map<number, Dictionary>,
): AsyncGenerator<RowGroup> {
  const types = arrowFields.map(({ type }) => type);
  const entryTypes = new Map(
    types.flatMap(dictionariesIn).map(({ id, dictionary }) => [id, dictionary as ArrowType]),
  );
  for await (const [message, body] of messages) {
    if (message.dictionary) {
      const { id, isDelta } = message.dictionary;
      const { columns, size } = splitBatch(message, body, [entryTypes.get(id) as ArrowType]);
      const before = isDelta ? dictionaries.get(id) : undefined;
      const total = requireSize("a dictionary", size + (before?.size ?? 0), MAX_GROUP_BYTES);
      dictionaries.set(id, { parts: [...(before?.parts ?? []), columns[0]()], size: total });
      continue;
    }
    if (!message.batch) throw new RangeError("a second schema follows the first");
    const { columns, size } = splitBatch(message, body, types);
    const { length } = message.batch;
    requireGroupSize("a record batch", fields, length, size);
    // A stream may replace a dictionary before this batch is decoded.
    const current = new Map(dictionaries);
    const entriesOf = (id: number): Vector => {
      const dictionary = current.get(id) ?? { parts: [], size: 0 };
      dictionary.entries ??= joined(
        dictionary.parts.map((part) => vectorOf(part, entriesOf)),
        columnTypeOf(entryTypes.get(id) as ArrowType),
      );
      return dictionary.entries;
    };
    if (length === 0) continue;
    yield {
      length,
      vector: async (column) => vectorOf(columns[column](), entriesOf),
      original: async (column) => columns[column](),
    };
  }
}

function storedFile(arrowFields: readonly ArrowField[], messages: Messages, isStream: boolean): StoredFile {
  const dictionaries = new Map<number, Dictionary>();
  const fields = arrowFields.map((field): Field => {
    // A file cannot replace a dictionary as a stream may, and flechette cannot describe one of nested values.
    const isDecoded = dictionariesIn(field.type).some(({ dictionary }) => isStream || dictionary?.children);
    const origin: ArrowOrigin = { format: "Arrow", field, dictionaries };
    const name = field.name ?? "";
    return {
      name,
      isIndex: /^__index_level_\d+__$/.test(name),
      type: columnTypeOf(field.type),
      origin: isDecoded ? undefined : origin,
    };
  });
  return { format: "Arrow", fields, groups: groupsOf(messages, arrowFields, fields, dictionaries) };
}

export async function openArrowFile(file: RandomAccess): Promise<StoredFile> {
  const { fields, blocks } = decodeFooter(await readFooter(file, "Arrow", "ARROW1"));
  async function* messages(): Messages {
    for (const { offset, metadataLength } of blocks) {
      requireSize("the metadata", metadataLength, MAX_METADATA_BYTES);
      const message = decodePrefixed(await readRange(file, offset, metadataLength));
      yield [message, await readRange(file, offset + metadataLength, message.bodyLength)];
    }
  }
  return storedFile(fields, messages(), false);
}

export async function openArrowStream(
  chunks: AsyncIterable<Uint8Array>,
  { onWarning }: TableOptions,
): Promise<StoredFile> {
  const iterator = chunks[Symbol.asyncIterator]();
  let held: Uint8Array = new Uint8Array(0);

  /** So many bytes, or fewer at the end. Memory is spent only on those that have come. */
  async function take(count: number): Promise<Uint8Array> {
    const pieces: Uint8Array[] = [];
    for (let left = count; ; ) {
      const piece = held.subarray(0, left);
      pieces.push(piece);
      held = held.subarray(piece.length);
      left -= piece.length;
      const next = left > 0 ? await iterator.next() : undefined;
      if (!next || next.done) return concatenate(pieces);
      held = next.value;
    }
  }

  async function takeAll(count: number): Promise<Uint8Array> {
    const bytes = await take(count);
    if (bytes.length < count) throw cutShort("Arrow");
    return bytes;
  }

  async function* read(): AsyncGenerator<[Message, Uint8Array]> {
    for (;;) {
      const mark = await take(4);
      if (mark.length === 0) {
        const message = "the Arrow stream has no end mark, so it may be truncated";
        return onWarning?.({ kind: "layout", message });
      }
      const length = viewOf(await takeAll(4)).getInt32(0, true);
      if (mark.some((byte) => byte !== 0xff)) throw new RangeError("a message lacks its mark");
      if (length === 0) break;
      const message = decodeMessage(await takeAll(requireSize("the metadata", length, MAX_METADATA_BYTES)));
      yield [message, await takeAll(message.bodyLength)];
    }
    if ((await take(1)).length > 0)
      onWarning?.({ kind: "layout", message: "what follows the end of the Arrow stream is not read" });
  }

  const messages = read();
  const fields = (await messages.next()).value?.[0].fields;
  if (!fields) throw new RangeError("it does not start with a schema");
  return storedFile(fields, messages, true);
}

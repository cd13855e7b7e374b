// Arrow's buffers as vectors, with every length and offset checked.

import { widenHalves, wordsOf } from "@tightbound/interval/internal";
import { Type } from "@uwdata/flechette/src/constants.js";
import { concatenate, startsOf } from "../bytes.ts";
import { MAX_GROUP_BYTES, MAX_GROUP_ROWS, MAX_NESTED_VALUES } from "../limits.ts";
import { requireSize } from "../stored/groups.ts";
import { jsonReader, periodText } from "../stored/values.ts";
import {
  bytesOf,
  gathered,
  NESTED,
  numbersOf,
  textVector,
  unpackBits,
  type Vector,
  viewOf,
} from "../stored/vector.ts";
import { type ColumnData, isView } from "./messages.ts";
import { type ArrowType, columnTypeOf } from "./schema.ts";

/** The entries of the dictionary with this id. */
export type Dictionaries = (id: number) => Vector;

/** A view holds text up to this long itself. */
const INLINE_BYTES = 12;
const VIEW_BYTES = 16;

function leading(buffer: Uint8Array, size: number): Uint8Array {
  if (!(size >= 0 && buffer.length >= size)) throw new RangeError("a buffer is too short for its rows");
  return buffer.subarray(0, size);
}

function validOf({ nullCount, buffers, length }: ColumnData): Uint8Array | undefined {
  return nullCount > 0 ? unpackBits(buffers[0], length) : undefined;
}

/** Offsets or sizes, which the large types have in 64 bits. */
function offsetsOf({ type, buffers }: ColumnData, buffer: number, count: number): Int32Array {
  const large: number[] = [Type.LargeUtf8, Type.LargeBinary, Type.LargeList, Type.LargeListView];
  if (!large.includes(type.typeId)) return wordsOf(leading(buffers[buffer], 4 * count));
  const words = wordsOf(leading(buffers[buffer], 8 * count));
  return new Int32Array(count).map((_, at) => (words[2 * at + 1] === 0 ? words[2 * at] : -1));
}

function requireSpan(start: number, end: number, size: number): void {
  if (!(start >= 0 && start <= end && end <= size)) throw new RangeError("an offset lies outside its buffer");
}

function spansOf(column: ColumnData, valid: Uint8Array | undefined): { data: Uint8Array; heap: Uint8Array } {
  const { type, length, buffers } = column;
  const spans = new Int32Array(2 * length);
  const parts = buffers.slice(isView(type) || type.stride !== undefined ? 1 : 2);
  const starts = startsOf(parts);
  const set = (row: number, part: number, start: number, end: number): void => {
    if (valid?.[row] === 0) return;
    requireSpan(start, end, parts[part]?.length);
    spans[2 * row] = starts[part] + start;
    spans[2 * row + 1] = starts[part] + end;
  };
  if (isView(type)) {
    const words = wordsOf(leading(parts[0], VIEW_BYTES * length));
    for (let row = 0; row < length; row++) {
      const isInline = words[4 * row] <= INLINE_BYTES;
      const start = isInline ? VIEW_BYTES * row + 4 : words[4 * row + 3];
      set(row, isInline ? 0 : 1 + (words[4 * row + 2] >>> 0), start, start + words[4 * row]);
    }
  } else if (type.stride !== undefined) {
    for (let row = 0; row < length; row++) set(row, 0, row * type.stride, (row + 1) * type.stride);
  } else if (length > 0) {
    const offsets = offsetsOf(column, 1, length + 1);
    for (let row = 0; row < length; row++) set(row, 0, offsets[row], offsets[row + 1]);
  }
  return { data: bytesOf(spans), heap: concatenate(parts) };
}

/** Months alone, days and milliseconds, or months, days and nanoseconds. */
function periodsOf({ type: { unit = 0 }, buffers, length }: ColumnData): string[] {
  const width = 4 << unit;
  const view = viewOf(leading(buffers[1], width * length));
  return Array.from({ length }, (_, row) => {
    const word = (k: number): number => view.getInt32(row * width + 4 * k, true);
    if (unit === 0) return periodText(word(0), 0, 0n);
    if (unit === 1) return periodText(0, word(0), BigInt(word(1)) * 1_000_000n);
    return periodText(word(0), word(1), view.getBigInt64(row * width + 8, true));
  });
}

/** Integers as indices, with −1 for a null. */
function indicesOf(vector: Vector): Int32Array {
  const numbers = numbersOf(vector);
  return new Int32Array(vector.length).map((_, row) => {
    if (vector.valid?.[row] === 0) return -1;
    requireSpan(0, Number(numbers[row]), MAX_GROUP_BYTES);
    return Number(numbers[row]);
  });
}

function expandRuns({ children, length }: ColumnData, dictionaries: Dictionaries): Vector {
  const [ends, values] = children.map((child) => vectorOf(child, dictionaries));
  const indices = new Int32Array(length);
  let start = 0;
  for (const [run, end] of indicesOf(ends).entries()) {
    requireSpan(start, end, Infinity);
    indices.fill(run, start, end);
    start = end;
  }
  requireSpan(length, start, Infinity);
  return gathered(values, indices);
}

/** Each row of a list, a struct, a map or a union as JSON. A map is a list of its entries. */
function nestedReader(column: ColumnData, dictionaries: Dictionaries): (row: number) => string {
  const { type, length, buffers, children } = column;
  let [count, size] = [0, 0];
  const readers = children.map((child) => {
    requireSize("a nested column of one batch", child.length, MAX_NESTED_VALUES, "values");
    const read = jsonReader(vectorOf(child, dictionaries));
    return (row: number): string => {
      requireSpan(row, row + 1, child.length);
      const text = read(row);
      size += text.length;
      requireSize("a nested column of one batch", ++count, MAX_NESTED_VALUES, "values");
      requireSize("a nested column of one batch", size, MAX_GROUP_BYTES / 4);
      return text;
    };
  });
  if (type.typeId === Type.Struct) {
    const keys = type.children?.map(({ name }) => JSON.stringify(name ?? "")) ?? [];
    return (row) => `{${readers.map((read, at) => `${keys[at]}:${read(row)}`).join()}}`;
  }
  if (type.typeId === Type.Union) {
    const [codes, offsets] = [
      leading(buffers[0], length),
      type.mode ? offsetsOf(column, 1, length) : undefined,
    ];
    return (row) => readers[type.typeMap?.[codes[row]] as number](offsets?.[row] ?? row);
  }
  const { stride } = type;
  const sizes = buffers.length === 3 ? offsetsOf(column, 2, length) : undefined;
  const offsets = stride === undefined && length > 0 ? offsetsOf(column, 1, sizes ? length : length + 1) : [];
  return (row) => {
    const start = stride === undefined ? offsets[row] : row * stride;
    const end = start + (stride ?? sizes?.[row] ?? offsets[row + 1] - start);
    requireSpan(start, end, children[0].length);
    return `[${Array.from({ length: end - start }, (_, at) => readers[0](start + at)).join()}]`;
  };
}

export function vectorOf(column: ColumnData, dictionaries: Dictionaries): Vector {
  const { type: own, length, buffers } = column;
  const type = columnTypeOf(own);
  requireSize("a column of one batch", length, MAX_GROUP_ROWS, "rows");
  if (own.typeId === Type.Null)
    return {
      type,
      length,
      data: new Uint8Array(8 * length),
      heap: new Uint8Array(0),
      valid: new Uint8Array(length),
    };
  if (own.typeId === Type.RunEndEncoded) return expandRuns(column, dictionaries);
  if (own.typeId === Type.Dictionary) {
    const indices = indicesOf(vectorOf({ ...column, type: own.indices as ArrowType }, dictionaries));
    return gathered(dictionaries(own.id as number), indices);
  }
  const valid = own.typeId === Type.Union ? undefined : validOf(column);
  if (own.typeId === Type.Interval) return { ...textVector(periodsOf(column)), valid };
  if (type.kind === "nested") {
    requireSize("a nested column of one batch", length, MAX_NESTED_VALUES, "values");
    const read = nestedReader(column, dictionaries);
    return textVector(
      Array.from({ length }, (_, row) => (valid?.[row] === 0 ? undefined : read(row))),
      NESTED,
    );
  }
  if (type.kind === "text" || type.kind === "binary")
    return { type, length, valid, ...spansOf(column, valid) };
  if (type.kind === "boolean") return { type, length, valid, data: unpackBits(buffers[1], length) };
  if (own.typeId !== Type.Float || own.precision !== 0)
    return { type, length, valid, data: leading(buffers[1], length * type.width) };
  const halves = numbersOf({ type: { ...type, width: 2 }, length, data: leading(buffers[1], 2 * length) });
  return { type, length, valid, data: bytesOf(widenHalves(halves as Uint16Array)) };
}

// One column of some rows, in the one form that Parquet and Arrow are both read into and written from.

import { integerAt, wordsOf } from "@tightbound/interval/internal";
import { concatenate } from "../bytes.ts";

export interface ColumnType {
  readonly kind:
    | "float"
    | "integer"
    | "decimal"
    | "date"
    | "timestamp"
    | "time"
    | "duration"
    | "boolean"
    | "text"
    | "binary"
    | "nested";
  /** The bytes of each row. */
  readonly width: number;
  readonly isUnsigned?: boolean;
  /** The decimal places of a decimal, or of the seconds of a time. A date counts days since 1970. */
  readonly scale?: number;
  readonly precision?: number;
  /** A timestamp with a zone counts in UTC, as one without is taken to. */
  readonly zone?: string;
}

export interface Vector {
  readonly type: ColumnType;
  readonly length: number;
  /** Little-endian, and aligned for its type. Text, binary and nested rows hold where they start and end in `heap`. */
  readonly data: Uint8Array;
  /** UTF-8, which is JSON for nested values. */
  readonly heap?: Uint8Array;
  /** 0 for each null, whose data means nothing. */
  readonly valid?: Uint8Array;
}

export const DOUBLE: ColumnType = { kind: "float", width: 8 };
export const BOOLEAN: ColumnType = { kind: "boolean", width: 1 };
export const TEXT: ColumnType = { kind: "text", width: 8 };
export const BINARY: ColumnType = { kind: "binary", width: 8 };
export const NESTED: ColumnType = { kind: "nested", width: 8 };

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function viewOf({ buffer, byteOffset, byteLength }: ArrayBufferView): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

export function aligned(bytes: Uint8Array): Uint8Array {
  return bytes.byteOffset % 8 === 0 ? bytes : bytes.slice();
}

const SIGNED = { 1: Int8Array, 2: Int16Array, 4: Int32Array, 8: BigInt64Array };
const UNSIGNED = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };
const FLOATS = { 2: Uint16Array, 4: Float32Array, 8: Float64Array };

/** The data of floats or integers as their typed array. Floats of 16 bits stay bits. */
export function numbersOf({
  type,
  data,
  length,
}: Vector): ArrayBufferView & (ArrayLike<number> | ArrayLike<bigint>) {
  const arrays = type.kind === "float" ? FLOATS : type.isUnsigned ? UNSIGNED : SIGNED;
  return new arrays[type.width as 4](data.buffer as ArrayBuffer, data.byteOffset, length);
}

/** The integers of decimals, dates or times. */
export function integerReader({ type, data }: Vector): (row: number) => bigint {
  const [words, width] = [wordsOf(data), type.width / 4];
  return (row) => integerAt(words, row * width, width);
}

/** @throws {RangeError} if an integer does not fit. */
export function integerVector(
  type: ColumnType,
  length: number,
  integerOf: (row: number) => bigint | undefined,
): Vector {
  const { width, isUnsigned } = type;
  const data = new Uint8Array(length * width);
  const view = viewOf(data);
  const valid = new Uint8Array(length);
  for (let row = 0; row < length; row++) {
    let integer = integerOf(row);
    if (integer === undefined) continue;
    if ((isUnsigned ? BigInt.asUintN : BigInt.asIntN)(8 * width, integer) !== integer)
      throw new RangeError(`a ${type.kind} does not fit in ${8 * width} bits`);
    valid[row] = 1;
    if (width < 8)
      for (let k = 0, short = Number(integer); k < width; k++) data[row * width + k] = short >> (8 * k);
    else for (let k = 0; k < width; k += 8, integer >>= 64n) view.setBigInt64(row * width + k, integer, true);
  }
  return { type, length, data, valid };
}

/** The same numbers in another width or with more places. */
export function converted(vector: Vector, type: ColumnType): Vector {
  const places = (type.scale ?? 0) - (vector.type.scale ?? 0);
  if (places === 0 && type.width === vector.type.width) return { ...vector, type };
  const { length, valid } = vector;
  if (places === 0 && type.width > vector.type.width) {
    const [words, from, to] = [wordsOf(vector.data), vector.type.width / 4, type.width / 4];
    const wide = new Int32Array(length * to);
    for (let row = 0; row < length; row++)
      for (let k = 0; k < to; k++)
        wide[row * to + k] = k < from ? words[row * from + k] : words[(row + 1) * from - 1] >> 31;
    return { type, length, valid, data: bytesOf(wide) };
  }
  const [integerOf, power] = [integerReader(vector), 10n ** BigInt(places)];
  return integerVector(type, length, (row) => (valid?.[row] === 0 ? undefined : integerOf(row) * power));
}

/** Undefined is a null. */
export function textVector(texts: readonly (string | undefined)[], type = TEXT): Vector {
  const encoder = new TextEncoder();
  const heap = new Uint8Array(texts.reduce((size, text) => size + 3 * (text?.length ?? 0), 0));
  const spans = new Int32Array(2 * texts.length);
  const valid = new Uint8Array(texts.length);
  let end = 0;
  for (const [row, text] of texts.entries()) {
    spans[2 * row] = end;
    if (text) end += encoder.encodeInto(text, heap.subarray(end)).written;
    spans[2 * row + 1] = end;
    valid[row] = Number(text !== undefined);
  }
  return { type, length: texts.length, data: bytesOf(spans), heap: heap.subarray(0, end), valid };
}

/** The bytes of each row of text, binary or nested values. */
export function spanReader({ data, heap }: Vector): (row: number) => Uint8Array {
  const spans = wordsOf(data);
  return (row) => (heap as Uint8Array).subarray(spans[2 * row], spans[2 * row + 1]);
}

export function sliced(vector: Vector, start: number, end: number): Vector {
  const { type, data, valid } = vector;
  return {
    ...vector,
    length: end - start,
    data: data.subarray(start * type.width, end * type.width),
    valid: valid?.subarray(start, end),
  };
}

/** The rows at these indices, and a null for each negative one. @throws {RangeError} for one past the end. */
export function gathered(vector: Vector, indices: Int32Array): Vector {
  const { length } = indices;
  const data = new Uint8Array(length * vector.type.width);
  const [from, to] =
    vector.type.width % 4 === 0 ? [wordsOf(vector.data), wordsOf(data)] : [vector.data, data];
  const step = vector.type.width / from.BYTES_PER_ELEMENT;
  let valid: Uint8Array | undefined;
  for (let row = 0; row < length; row++) {
    const index = indices[row];
    if (index >= vector.length) throw new RangeError("an index is past the end of its dictionary");
    if (index < 0 || vector.valid?.[index] === 0) {
      valid ??= new Uint8Array(length).fill(1);
      valid[row] = 0;
    } else for (let k = 0; k < step; k++) to[row * step + k] = from[index * step + k];
  }
  return { ...vector, length, data, valid };
}

/** Vectors of one type, one after the other. A heap that several share is copied once. */
export function joined(parts: readonly Vector[], type: ColumnType): Vector {
  if (parts.length === 1) return parts[0];
  const data = concatenate(parts.map((part) => part.data));
  const valid = parts.some((part) => part.valid)
    ? concatenate(parts.map((part) => part.valid ?? new Uint8Array(part.length).fill(1)))
    : undefined;
  const starts = new Map<Uint8Array, number>();
  let [length, size] = [0, 0];
  for (const { heap, length: count } of parts) {
    if (heap) {
      const start = starts.get(heap) ?? size;
      if (!starts.has(heap)) size += heap.length;
      starts.set(heap, start);
      const spans = wordsOf(data).subarray(2 * length, 2 * (length + count));
      for (let at = 0; at < spans.length; at++) spans[at] += start;
    }
    length += count;
  }
  return { type, length, data, valid, heap: starts.size > 0 ? concatenate([...starts.keys()]) : undefined };
}

/** One byte for each bit, the lowest first. */
export function unpackBits(bits: Uint8Array, length: number): Uint8Array {
  if (8 * bits.length < length) throw new RangeError("a bitmap is too short");
  const flags = new Uint8Array(length);
  for (let at = 0; at < length; at++) flags[at] = (bits[at >> 3] >> (at & 7)) & 1;
  return flags;
}

export function packBits(flags: Uint8Array): Uint8Array {
  const bits = new Uint8Array(Math.ceil(flags.length / 8));
  for (let at = 0; at < flags.length; at++) bits[at >> 3] |= flags[at] << (at & 7);
  return bits;
}

export function nullCount({ valid }: Vector): number {
  return valid?.includes(0) ? valid.reduce((count, flag) => count + 1 - flag, 0) : 0;
}

/** NaN is a null. */
export function doubleVector(values: Float64Array): Vector {
  const { length } = values;
  const valid = values.includes(NaN) ? new Uint8Array(length) : undefined;
  for (let row = 0; valid && row < length; row++) valid[row] = Number(!Number.isNaN(values[row]));
  return { type: DOUBLE, length, data: bytesOf(values), valid };
}

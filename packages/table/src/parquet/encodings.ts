// The encodings of a page's levels and values. Hyparquet decodes the intricate ones.

import type { DataReader, Encoding, SchemaElement } from "hyparquet";
import { alpDecode } from "hyparquet/src/alp.js";
import { deltaBinaryUnpack } from "hyparquet/src/delta.js";
import { TableError } from "../errors.ts";
import { MAX_PAGE_BYTES } from "../limits.ts";
import { requireSize } from "../stored/groups.ts";
import {
  aligned,
  BINARY,
  bytesOf,
  type ColumnType,
  unpackBits,
  type Vector,
  viewOf,
} from "../stored/vector.ts";
import { physicalWidth } from "./schema.ts";

function tooShort(): RangeError {
  return new RangeError("a page is too short for its values");
}

/** Integers of `bits` each, in runs that are repeated or packed. Hyparquet's decoder trusts the length of a run. */
export function decodeRuns(bytes: Uint8Array, bits: number, count: number): Int32Array {
  if (!(bits <= 32)) throw new RangeError("an index has more than 32 bits");
  const values = new Int32Array(count);
  const mask = bits === 32 ? -1 : ~(-1 << bits);
  for (let at = 0, done = 0; done < count && bits > 0; ) {
    let header = 0;
    for (let weight = 1, byte = 128; byte >= 128; weight *= 128) {
      byte = bytes[at++];
      header += (byte & 127) * weight;
    }
    const isPacked = header % 2 === 1;
    const length = Math.min(Math.floor(header / 2) * (isPacked ? 8 : 1), count - done);
    const size = Math.ceil(((isPacked ? length : 1) * bits) / 8);
    if (!(at + size <= bytes.length)) throw tooShort();
    for (let k = 0, bit = 0; k < (isPacked ? length : 1); k++, bit += bits) {
      const [first, shift] = [at + Math.floor(bit / 8), bit & 7];
      let value = bytes[first] >> shift;
      for (let have = 8 - shift, next = first + 1; have < bits; have += 8) value |= bytes[next++] << have;
      values[done + k] = value & mask;
    }
    if (!isPacked) values.fill(values[done], done, done + length);
    at += size;
    done += length;
  }
  return values;
}

/** Runs after their length in four bytes, and what follows them. */
export function decodePrefixedRuns(bytes: Uint8Array, bits: number, count: number): [Int32Array, Uint8Array] {
  const end = 4 + viewOf(bytes).getUint32(0, true);
  return [decodeRuns(bytes.subarray(4, end), bits, count), bytes.subarray(end)];
}

/** A damaged header can send hyparquet's decoder of deltas round in circles, so its reads are counted. */
function meteredReader(bytes: Uint8Array, count: number): DataReader {
  const view = viewOf(bytes);
  let budget = 32 * (bytes.length + count);
  view.getUint8 = (at) => {
    if (--budget < 0 || bytes[at] === undefined) throw tooShort();
    return bytes[at];
  };
  return { view, offset: 0 };
}

/** The type of values as they are stored, before they are given a meaning. */
export function physicalType(element: SchemaElement): ColumnType {
  const width = physicalWidth(element);
  return width === undefined ? BINARY : { kind: "integer", width };
}

function plainSpans(bytes: Uint8Array, count: number): Pick<Vector, "data" | "heap"> {
  if (4 * count > bytes.length) throw tooShort();
  const [spans, view] = [new Int32Array(2 * count), viewOf(bytes)];
  for (let row = 0, end = 0; row < count; row++) {
    spans[2 * row] = end + 4;
    end += 4 + view.getUint32(end, true);
    if (end > bytes.length) throw tooShort();
    spans[2 * row + 1] = end;
  }
  return { data: bytesOf(spans), heap: bytes };
}

/** Lengths as deltas and then the bytes, perhaps after the length of the start that each shares with the one before. */
function deltaSpans(
  bytes: Uint8Array,
  count: number,
  hasPrefixes: boolean,
): { data: Uint8Array; heap: Uint8Array } {
  const reader = meteredReader(bytes, count);
  const [prefixes, suffixes, spans] = [
    new Int32Array(count),
    new Int32Array(count),
    new Int32Array(2 * count),
  ];
  if (hasPrefixes) deltaBinaryUnpack(reader, count, prefixes);
  deltaBinaryUnpack(reader, count, suffixes);
  const size = suffixes.reduce((sum, suffix, row) => sum + (suffix >>> 0) + (prefixes[row] >>> 0), 0);
  const heap = new Uint8Array(requireSize("a page", size, MAX_PAGE_BYTES, "bytes when unpacked"));
  for (let row = 0, at = reader.offset, last = 0, end = 0; row < count; row++) {
    if (last + prefixes[row] > end || !(at >= 0 && at + suffixes[row] <= bytes.length)) throw tooShort();
    heap.copyWithin(end, last, last + prefixes[row]);
    heap.set(bytes.subarray(at, at + suffixes[row]), end + prefixes[row]);
    at += suffixes[row];
    last = end;
    end += prefixes[row] + suffixes[row];
    spans[2 * row] = last;
    spans[2 * row + 1] = end;
  }
  return { data: bytesOf(spans), heap };
}

function fixedValues(
  bytes: Uint8Array,
  encoding: Encoding,
  count: number,
  element: SchemaElement,
  width: number,
): Uint8Array | undefined {
  const { type } = element;
  if (type === "BOOLEAN" && encoding === "PLAIN") return unpackBits(bytes, count);
  if (type === "BOOLEAN" && encoding === "RLE") return new Uint8Array(decodePrefixedRuns(bytes, 1, count)[0]);
  if (encoding === "PLAIN") return aligned(bytes.subarray(0, count * width));
  if (encoding === "DELTA_BYTE_ARRAY") return deltaSpans(bytes, count, true).heap;
  if (encoding === "ALP")
    return bytesOf(alpDecode(meteredReader(bytes, count), count, type as "DOUBLE") as Float64Array);
  if (encoding === "DELTA_BINARY_PACKED") {
    const integers = type === "INT32" ? new Int32Array(count) : new BigInt64Array(count);
    deltaBinaryUnpack(meteredReader(bytes, count), count, integers);
    return bytesOf(integers);
  }
  if (encoding !== "BYTE_STREAM_SPLIT") return undefined;
  if (bytes.length < count * width) throw tooShort();
  const data = new Uint8Array(count * width);
  for (let k = 0; k < width; k++)
    for (let row = 0; row < count; row++) data[row * width + k] = bytes[k * count + row];
  return data;
}

/** The values of a page that uses no dictionary. */
export function decodeValues(
  bytes: Uint8Array,
  encoding: Encoding,
  length: number,
  element: SchemaElement,
): Vector {
  const type = physicalType(element);
  if (length === 0)
    return { type, length, data: new Uint8Array(0), heap: type === BINARY ? bytes : undefined };
  if (type !== BINARY) {
    const data = fixedValues(bytes, encoding, length, element, type.width);
    if (data?.length === length * type.width) return { type, length, data };
    if (data) throw tooShort();
  } else if (encoding === "PLAIN") return { type, length, ...plainSpans(bytes, length) };
  else if (encoding === "DELTA_BYTE_ARRAY" || encoding === "DELTA_LENGTH_BYTE_ARRAY")
    return { type, length, ...deltaSpans(bytes, length, encoding === "DELTA_BYTE_ARRAY") };
  throw new TableError(
    "INVALID_TABLE",
    `a Parquet column of ${element.type} has an encoding that cannot be read: ${encoding ?? "unknown"}`,
  );
}

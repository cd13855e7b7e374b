// Columns of apache-arrow and of flechette, known by their shape. Their own getters would round, so their buffers are read.

import type { ArrowColumn, NumberArray, PackedColumn } from "../core/packed-column.ts";
import { InvalidArgumentError } from "../errors.ts";
import {
  arrayPlanes,
  exactPlanes,
  integerAt,
  mapPlanes,
  type NumberPlanes,
  scaledPlanes,
  widenHalves,
  wordsOf,
} from "./packed-numbers.ts";

interface Chunk {
  readonly type: { typeId: number; precision: number; scale: number; bitWidth?: number };
  readonly length: number;
  readonly nullCount: number;
  readonly values: NumberArray & { subarray(start: number, end: number): NumberArray };
  readonly dictionary: ArrowColumn;
  /** In apache-arrow a slice has its own view of the values, but shares the bitmap, and starts in it at `offset`. */
  readonly nullBitmap?: Uint8Array;
  readonly offset?: number;
  readonly validity?: Uint8Array;
}

/** Arrow's numbers for its types. */
const DICTIONARY = -1;
const NULL = 1;
const INTEGER = 2;
const FLOAT = 3;
const DECIMAL = 7;

function isArrowColumn(input: unknown): input is ArrowColumn {
  const { type, data } = (input ?? {}) as Partial<ArrowColumn>;
  return typeof type?.typeId === "number" && Array.isArray(data);
}

function wordCount({ type }: Chunk): number {
  return (type.bitWidth ?? 128) / 32;
}

function valuePlanes(chunk: Chunk, dictionaries: Map<ArrowColumn, NumberPlanes>): NumberPlanes {
  const { type, length, values, dictionary } = chunk;
  if (type.typeId === NULL || length === 0) return exactPlanes(new Float64Array(length).fill(NaN));
  if (type.typeId === DECIMAL) {
    const width = wordCount(chunk);
    return scaledPlanes(wordsOf(values).subarray(0, width * length), width, type.scale);
  }
  if (![INTEGER, FLOAT, DICTIONARY].includes(type.typeId))
    throw new InvalidArgumentError("an Arrow column must hold integers, floats or decimals");
  const own = values.subarray(0, length);
  const isHalf = type.typeId === FLOAT && type.precision === 0;
  const planes = arrayPlanes(isHalf ? widenHalves(own as ArrayLike<number>) : own);
  if (type.typeId !== DICTIONARY) return planes;
  const entries = dictionaries.get(dictionary) ?? arrowPlanes(dictionary);
  dictionaries.set(dictionary, entries);
  return mapPlanes(entries, (plane) => planes.value.map((key) => plane[key]));
}

function arrowPlanes({ data, length }: ArrowColumn): NumberPlanes {
  const dictionaries = new Map<ArrowColumn, NumberPlanes>();
  const chunks = data as readonly Chunk[];
  const parts = chunks.map((chunk) => valuePlanes(chunk, dictionaries));
  if (parts.some(({ value }, at) => value.length !== chunks[at].length))
    throw new InvalidArgumentError("an Arrow column has fewer values than rows");
  if (chunks.length === 1 && chunks[0].nullCount === 0) return parts[0];
  const joined = (name: keyof NumberPlanes): Float64Array => {
    const plane = new Float64Array(length);
    let start = 0;
    for (const [at, chunk] of chunks.entries()) {
      plane.set(parts[at][name], start);
      const bitmap = chunk.nullCount === 0 ? undefined : (chunk.nullBitmap ?? chunk.validity);
      for (let row = 0, bit = chunk.offset ?? 0; bitmap?.length && row < chunk.length; row++, bit++)
        if (!((bitmap[bit >> 3] >> (bit & 7)) & 1)) plane[start + row] = NaN;
      start += chunk.length;
    }
    return plane;
  };
  if (parts.every(({ lo, hi }) => lo === hi)) return exactPlanes(joined("value"));
  return { value: joined("value"), lo: joined("lo"), hi: joined("hi") };
}

/**
 * The planes of a typed array or an Arrow column, with NaN for a null; undefined for anything else.
 * They may share the input's memory.
 *
 * @throws {InvalidArgumentError} for an Arrow column of another type, such as text.
 */
export function packedPlanes(input: unknown): NumberPlanes | undefined {
  if (ArrayBuffer.isView(input)) return "length" in input ? arrayPlanes(input as NumberArray) : undefined;
  return isArrowColumn(input) ? arrowPlanes(input) : undefined;
}

/** The digits of each entry of a column of integers or decimals, and anything for a null. */
function exactTexts(input: PackedColumn, dictionaries = new Map<ArrowColumn, string[]>()): string[] {
  if (!isArrowColumn(input)) return Array.from(input as ArrayLike<unknown>, String);
  return (input.data as readonly Chunk[]).flatMap((chunk) => {
    const { type, length, values, dictionary } = chunk;
    if (type.typeId === DECIMAL) {
      const [words, width] = [wordsOf(values), wordCount(chunk)];
      return Array.from({ length }, (_, row) => `${integerAt(words, row * width, width)}e${-type.scale}`);
    }
    const texts = length === 0 ? [] : exactTexts(values.subarray(0, length));
    if (type.typeId !== DICTIONARY) return texts;
    const entries = dictionaries.get(dictionary) ?? exactTexts(dictionary);
    dictionaries.set(dictionary, entries);
    return texts.map((key) => entries[Number(key)]);
  });
}

/** As `packedPlanes`, but a copy in which an entry is its double or, if it is none, its exact text. */
export function packedCells(input: unknown): ArrayLike<number | string> | undefined {
  const planes = packedPlanes(input);
  if (!planes || planes.lo === planes.hi) return planes?.value.slice();
  const texts = exactTexts(input as PackedColumn);
  return Array.from(planes.lo, (lo, row) => (lo < planes.hi[row] ? texts[row] : lo));
}

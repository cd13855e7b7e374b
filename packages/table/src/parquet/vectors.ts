// Column chunks as vectors. Hyparquet's own conversions round decimals to doubles, and times to milliseconds.

import { DAY, widenHalves, wordsOf } from "@tightbound/interval/internal";
import type { SchemaElement, SchemaTree } from "hyparquet";
import { assembleLists, assembleNested } from "hyparquet/src/assemble.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { MAX_NESTED_VALUES } from "../limits.ts";
import { requireSize } from "../stored/groups.ts";
import { cellReader, hexText, jsonReader, periodText } from "../stored/values.ts";
import {
  bytesOf,
  type ColumnType,
  gathered,
  integerVector,
  joined,
  NESTED,
  numbersOf,
  spanReader,
  textVector,
  type Vector,
  viewOf,
} from "../stored/vector.ts";
import { physicalType } from "./encodings.ts";
import { type Chunk, decodePages } from "./pages.ts";
import { annotationOf, columnTypeOf } from "./schema.ts";

/** The Julian day of 1970-01-01. */
const JULIAN_EPOCH = 2_440_588;

/** Values of one width as spans, like those whose width varies. */
function withSpans(stored: Vector): Vector {
  if (stored.heap) return stored;
  const spans = new Int32Array(2 * stored.length).map((_, at) => ((at + 1) >> 1) * stored.type.width);
  return { ...stored, data: bytesOf(spans), heap: stored.data };
}

/** Big-endian integers of any length in the `width` of the type. */
function reversedIntegers(stored: Vector, { width }: ColumnType): Uint8Array {
  const { data: spans, heap } = withSpans(stored);
  const [ends, bytes] = [wordsOf(spans), heap as Uint8Array];
  const data = new Uint8Array(stored.length * width);
  for (let row = 0; row < stored.length; row++) {
    const [start, end] = [ends[2 * row], ends[2 * row + 1]];
    const sign = start < end && bytes[start] >= 128 ? 255 : 0;
    for (let k = 0; k < width; k++) data[row * width + k] = k < end - start ? bytes[end - 1 - k] : sign;
    let fits = data[(row + 1) * width - 1] >> 7 === (sign & 1);
    for (let at = start; at < end - width; at++) fits &&= bytes[at] === sign;
    if (!fits) throw new RangeError("a decimal has more digits than its type");
  }
  return data;
}

/** Values as they are stored, as values of their column's type. */
function withMeaning(stored: Vector, element: SchemaElement, type: ColumnType): Vector {
  const { length, valid } = stored;
  const view = viewOf(stored.data);
  const annotation = annotationOf(element);
  const spelled = (text: (row: number) => string): Vector => ({
    ...textVector(Array.from({ length }, (_, row) => text(row))),
    valid,
  });
  if (element.type === "INT96") {
    const instantOf = (row: number): bigint =>
      BigInt(view.getInt32(12 * row + 8, true) - JULIAN_EPOCH) * DAY + view.getBigInt64(12 * row, true);
    return { ...integerVector(type, length, instantOf), valid };
  }
  if (!element.type?.endsWith("BYTE_ARRAY")) {
    if (type.width === stored.type.width) return { ...stored, type };
    const [words, data] = [wordsOf(stored.data), new Uint8Array(length * type.width)];
    const narrow = numbersOf({ type, length, data }) as Int16Array;
    narrow.set(words);
    if (words.some((word, row) => word !== narrow[row]))
      throw new RangeError("an integer does not fit its type");
    return { type, length, valid, data };
  }
  if (type.kind === "decimal") return { type, length, valid, data: reversedIntegers(stored, type) };
  if (type.kind === "float") {
    const halves = numbersOf({ ...stored, type: { ...type, width: 2 } }) as Uint16Array;
    return { type, length, valid, data: bytesOf(widenHalves(halves)) };
  }
  if (annotation === "UUID" && stored.type.width === 16)
    return spelled((row) =>
      hexText(stored.data.subarray(16 * row, 16 * row + 16)).replace(
        /(.{8})(.{4})(.{4})(.{4})/,
        "$1-$2-$3-$4-",
      ),
    );
  if (annotation === "INTERVAL" && stored.type.width === 12) {
    const word = (row: number, k: number): number => view.getUint32(12 * row + 4 * k, true);
    return spelled((row) => periodText(word(row, 0), word(row, 1), BigInt(word(row, 2)) * 1_000_000n));
  }
  return { ...withSpans(stored), type };
}

/** At least the first `rows` of a column that is not nested. */
export function flatVector(chunk: Chunk, path: SchemaTree[], type: ColumnType, rows: number): Vector {
  const { element } = path[1];
  const parts: Vector[] = [];
  let length = 0;
  for (const { count, definitions, values } of decodePages(chunk, path)) {
    let next = 0;
    const hasNulls = definitions && values.length < count;
    parts.push(
      hasNulls
        ? gathered(
            values,
            definitions.map((level) => (level ? next++ : -1)),
          )
        : values,
    );
    length += count;
    if (length >= rows) break;
  }
  return withMeaning(joined(parts, physicalType(element)), element, type);
}

/** A leaf among the lists and objects that hyparquet assembles. As the key of a map it is its cell's text. */
class Leaf {
  readonly json: string;
  readonly #text: string;

  constructor(json: string, text: string) {
    this.json = json;
    this.#text = text;
  }

  toString(): string {
    return this.#text;
  }
}

function jsonOf(value: unknown): string {
  if (value instanceof Leaf) return value.json;
  if (typeof value === "bigint") return String(value);
  if (Array.isArray(value)) return `[${value.map(jsonOf).join()}]`;
  if (value instanceof Uint8Array) return JSON.stringify(`\\x${hexText(value)}`);
  if (typeof value !== "object" || value === null || value instanceof Date)
    return JSON.stringify(value ?? null);
  return `{${Object.entries(value)
    .map(([key, member]) => `${JSON.stringify(key)}:${jsonOf(member)}`)
    .join()}}`;
}

/** Hyparquet takes a variant apart itself, from its bytes. */
function leavesOf(stored: Vector, path: SchemaTree[]): unknown[] {
  const { element } = path[path.length - 1];
  const vector = withMeaning(stored, element, columnTypeOf(element));
  const isVariant = path.some((node) => node.element.logical_type?.type === "VARIANT");
  const [json, text, span] = [
    jsonReader(vector),
    cellReader(vector),
    isVariant && vector.type.kind === "binary" && spanReader(vector),
  ];
  return Array.from({ length: vector.length }, (_, row) =>
    span ? span(row) : new Leaf(json(row), text(row) ?? ""),
  );
}

/** A list, a struct or a map as JSON, from the chunk and the path of each of its leaves. */
export function nestedVector(chunks: readonly Chunk[], paths: readonly SchemaTree[][], rows: number): Vector {
  const count = chunks.reduce((sum, { metadata }) => sum + Number(metadata.num_values), 0);
  requireSize("a nested column of one row group", count, MAX_NESTED_VALUES, "values");
  const columns = new Map<string, unknown[]>();
  for (const [at, path] of paths.entries()) {
    let lists: unknown[] = [];
    for (const { definitions, repetitions, values } of decodePages(chunks[at], path)) {
      const leaves = leavesOf(values, path);
      if (definitions) assembleLists(lists, [...definitions], [...(repetitions ?? [])], leaves, path);
      else lists = lists.concat(leaves);
    }
    columns.set(path[path.length - 1].path.join("."), lists);
  }
  const [, field] = paths[0];
  assembleNested(columns, field, DEFAULT_PARSERS);
  const values = columns.get(field.path.join(".")) as unknown[];
  if (values.length !== rows) throw new RangeError("a column's length is not that of its row group");
  return textVector(
    values.map((value) => (value === null || value === undefined ? undefined : jsonOf(value))),
    NESTED,
  );
}

// The results of `eval` on rows as text, a batch at a time.

import { formatNumber, type Rounding } from "@tightbound/interval";
import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import {
  blockLines,
  blockSize,
  CellKind,
  csvCell,
  type Field,
  inPlace,
  type Planes,
  printRows,
  type RowBlock,
} from "@tightbound/table";
import type { ResultPlanes } from "./planes.ts";
import { type KeptColumn, type RowFormat, type RowLayout, STORED_FORMATS } from "./row-layout.ts";
import type { Scratch } from "./scratch.ts";

export interface BatchResult extends RowBlock {
  /** As in the batch. */
  readonly texts: ReadonlyMap<number, readonly (string | undefined)[]>;
  /** The columns that the formulas read, by their place in the table. */
  readonly inputs: ReadonlyMap<number, Planes>;
  readonly results: readonly ResultPlanes[];
  readonly scratch: Scratch;
}

export interface RowWriter {
  readonly start: string;
  /** The bytes serve until the next call of any writer. */
  batch(result: BatchResult): Uint8Array;
  /** Stands between two batches. */
  readonly separator: string;
  readonly end: string;
}

/** 1.234,5 as 1234.5; anything but a number written that way stays as it is. */
export function withDecimalPoint(cell: string): string {
  const isNumber = /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?$/i.test(cell);
  return isNumber ? cell.replaceAll(".", "").replace(",", ".") : cell;
}

/** The cells of a kept column. Numbers that were read come out in standard spelling, like the results. */
function keptField(
  { column, hasCommas, isAsGiven }: KeptColumn,
  batch: BatchResult,
  style: "csv" | "json",
  encode: (text: string) => string,
): Field {
  const planes = isAsGiven ? undefined : batch.inputs.get(column);
  const read = planes && inPlace(batch, batch.texts.get(column) ?? []);
  const rows = hasCommas ? inPlace(batch, batch.rows) : [];
  return {
    column,
    style: planes ? "number" : style,
    hasCommas,
    write(cell: string, at: number): string {
      const number = planes && !Number.isNaN(planes.lo[at]) ? read?.[at] : undefined;
      const isRespelled = hasCommas && rows[at]?.kinds?.[column] !== CellKind.number;
      return encode(number ?? (isRespelled ? withDecimalPoint(cell) : cell));
    },
  };
}

function joined(lists: readonly (readonly Field[])[], separator: string): Field[] {
  const all: Field[] = [];
  for (const fields of lists) all.push(separator, ...fields);
  return all.slice(1);
}

function delimitedWriter({ kept, results, digits }: RowLayout, delimiter: string): RowWriter {
  const heading = [...kept.map(({ name }) => name), ...results.flatMap(({ columns }) => columns)];
  const encode = (text: string): string => csvCell(text, delimiter);
  return {
    start: `${heading.map(encode).join(delimiter)}\n`,
    separator: "",
    end: "",
    batch(batch: BatchResult): Uint8Array {
      const cells = kept.map((column) => [keptField(column, batch, "csv", encode)]);
      const answers = batch.results.flatMap(({ value, lo, hi }): Field[][] => [
        [{ numbers: value, digits }],
        [{ numbers: lo, digits, rounding: "down" }],
        [{ numbers: hi, digits, rounding: "up" }],
      ]);
      return printRows(batch, [...joined([...cells, ...answers], delimiter), "\n"]);
    },
  };
}

/** The double nearest to x in so many digits. Rounding to nearest is monotonic, so a bound stays on its side of x. */
export function roundedDouble(x: number, digits: number | undefined, rounding: Rounding): number {
  return digits === undefined ? x : Number(formatNumber(x, { digits, rounding }));
}

/** For the formats that hold doubles. */
export function roundedPlanes(result: ResultPlanes, digits: number | undefined): ResultPlanes {
  if (digits === undefined) return result;
  const round = (plane: Float64Array, rounding: Rounding): Float64Array =>
    plane.map((x) => roundedDouble(x, digits, rounding));
  return {
    ...result,
    value: round(result.value, "nearest"),
    lo: round(result.lo, "down"),
    hi: round(result.hi, "up"),
  };
}

/** A decimal of at most 15 digits among the normal doubles is the shortest text of the double that is nearest to it. */
function readsBackAsWritten({ value, lo, hi }: ResultPlanes, digits: number): boolean {
  const isExtreme = (x: number): boolean =>
    x !== 0 && Number.isFinite(x) && Math.min(Math.abs(x), 1 / Math.abs(x)) < NEAR_UNDERFLOW;
  return digits <= 15 && ![value, lo, hi].some((plane) => plane.some(isExtreme));
}

/** JSON holds doubles, so it has those of `roundedPlanes`. Their texts can mostly be written at once. */
function jsonAnswer(result: ResultPlanes, digits: number | undefined): Field[] {
  const isDirect = digits !== undefined && readsBackAsWritten(result, digits);
  const { value, lo, hi, defined } = isDirect ? result : roundedPlanes(result, digits);
  const number = (numbers: Float64Array, rounding: Rounding): Field => ({
    numbers,
    quotesInfinity: true,
    ...(isDirect && { digits, rounding }),
  });
  return [
    '"value":',
    { test: value, present: [number(value, "nearest")], absent: ["null"] },
    {
      test: lo,
      present: [',"enclosure":{"lo":', number(lo, "down"), ',"hi":', number(hi, "up"), "}"],
      absent: [',"enclosure":null'],
    },
    { test: defined, present: [',"defined":true'], absent: [',"defined":false'] },
  ];
}

function jsonRow({ kept, results, digits, hasLines, hasJsonCells }: RowLayout, batch: BatchResult): Field[] {
  const inQuotes = (text: string): string => JSON.stringify(text).slice(1, -1);
  const cells = (hasJsonCells ? kept : []).map((column) => [
    `${JSON.stringify(column.name)}:"`,
    keptField(column, batch, "json", inQuotes),
    '"',
  ]);
  const answers = batch.results.map((result) => jsonAnswer(result, digits));
  const named = answers.map((fields, part) => [`${JSON.stringify(results[part].name)}:{`, ...fields, "}"]);
  return [
    "{",
    ...(hasLines
      ? ['"line":', { numbers: blockLines(batch, batch.scratch.doubles(blockSize(batch))) }, ","]
      : []),
    ...(hasJsonCells ? ['"cells":{', ...joined(cells, ","), "},"] : []),
    ...(results[0].name === undefined ? answers[0] : ['"results":{', ...joined(named, ","), "}"]),
    "}",
  ];
}

/** The planes of the results, one after the other. `StoredOutput` makes the file of them. */
function planesWriter({ digits }: RowLayout): RowWriter {
  return {
    start: "",
    separator: "",
    end: "",
    batch({ results, scratch }: BatchResult): Uint8Array {
      const planes = results
        .map((result) => roundedPlanes(result, digits))
        .flatMap(({ value, lo, hi }) => [value, lo, hi]);
      const all = scratch.doubles(planes.length * planes[0].length);
      for (const [at, plane] of planes.entries()) all.set(plane, at * plane.length);
      return new Uint8Array(all.buffer, 0, all.byteLength);
    },
  };
}

function rowWriter(layout: RowLayout, format: RowFormat): RowWriter {
  if (STORED_FORMATS[format]) return planesWriter(layout);
  if (format === "json")
    return {
      start: "[",
      separator: ",",
      end: "\n]\n",
      batch: (result) => printRows(result, [",\n", ...jsonRow(layout, result)]).subarray(1),
    };
  if (format.includes("json"))
    return {
      start: "",
      separator: "",
      end: "",
      batch: (result) => printRows(result, [...jsonRow(layout, result), "\n"]),
    };
  return delimitedWriter(layout, format === "csv" ? "," : "\t");
}

export function rowWriters(layout: RowLayout): RowWriter[] {
  return layout.formats.map((format) => rowWriter(layout, format));
}

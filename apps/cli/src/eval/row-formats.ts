// Rows with their answers as text, a batch at a time.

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

import { type KeptColumn, type RowFormat, type RowLayout, STORED_FORMATS } from "./row-layout.ts";
import type { Scratch } from "./scratch.ts";

export interface BatchResult<Results = unknown> extends RowBlock {
  /** As in the batch. */
  readonly texts: ReadonlyMap<number, readonly (string | undefined)[]>;
  /** The columns that the formulas read, by their place in the table. */
  readonly inputs: ReadonlyMap<number, Planes>;
  readonly results: Results;
  readonly scratch: Scratch;
}

/** How a command shows the answers of a batch. */
export interface AnswerFormat<Results> {
  /** A list of fields for each of the layout's result columns and text columns. `encode` quotes a text. */
  cells(results: Results, encode: (text: string) => string): Field[][];
  /** The members of a JSON object. */
  json(results: Results): Field[];
  /** One for each result column. */
  planes(results: Results): Float64Array[];
}

export interface RowWriter<Results = never> {
  readonly start: string;
  /** The bytes serve until the next call of any writer. */
  batch(result: BatchResult<Results>): Uint8Array;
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

export function joined(lists: readonly (readonly Field[])[], separator: string): Field[] {
  const all: Field[] = [];
  for (const fields of lists) all.push(separator, ...fields);
  return all.slice(1);
}

/** The cells `value,lo,hi`. */
export function planeCells({ value, lo, hi }: Planes, digits?: number): Field[][] {
  return [
    [{ numbers: value, digits }],
    [{ numbers: lo, digits, rounding: "down" }],
    [{ numbers: hi, digits, rounding: "up" }],
  ];
}

function delimitedWriter<R>(
  { kept, results, textColumns }: RowLayout,
  answers: AnswerFormat<R>,
  delimiter: string,
): RowWriter<R> {
  const heading = [
    ...kept.map(({ name }) => name),
    ...results.flatMap(({ columns }) => columns),
    ...textColumns,
  ];
  const encode = (text: string): string => csvCell(text, delimiter);
  return {
    start: `${heading.map(encode).join(delimiter)}\n`,
    separator: "",
    end: "",
    batch(batch: BatchResult<R>): Uint8Array {
      const cells = kept.map((column) => [keptField(column, batch, "csv", encode)]);
      return printRows(batch, [
        ...joined([...cells, ...answers.cells(batch.results, encode)], delimiter),
        "\n",
      ]);
    },
  };
}

function jsonRow<R>(
  { kept, hasLines, hasJsonCells }: RowLayout,
  answers: AnswerFormat<R>,
  batch: BatchResult<R>,
): Field[] {
  const inQuotes = (text: string): string => JSON.stringify(text).slice(1, -1);
  const cells = (hasJsonCells ? kept : []).map((column) => [
    `${JSON.stringify(column.name)}:"`,
    keptField(column, batch, "json", inQuotes),
    '"',
  ]);
  return [
    "{",
    ...(hasLines
      ? ['"line":', { numbers: blockLines(batch, batch.scratch.doubles(blockSize(batch))) }, ","]
      : []),
    ...(hasJsonCells ? ['"cells":{', ...joined(cells, ","), "},"] : []),
    ...answers.json(batch.results),
    "}",
  ];
}

/** The planes of the results, one after the other. `StoredOutput` makes the file of them. */
function planesWriter<R>(answers: AnswerFormat<R>): RowWriter<R> {
  return {
    start: "",
    separator: "",
    end: "",
    batch({ results, scratch }: BatchResult<R>): Uint8Array {
      const planes = answers.planes(results);
      const all = scratch.doubles(planes.length * planes[0].length);
      for (const [at, plane] of planes.entries()) all.set(plane, at * plane.length);
      return new Uint8Array(all.buffer, 0, all.byteLength);
    },
  };
}

function rowWriter<R>(layout: RowLayout, answers: AnswerFormat<R>, format: RowFormat): RowWriter<R> {
  if (STORED_FORMATS[format]) return planesWriter(answers);
  if (format === "json")
    return {
      start: "[",
      separator: ",",
      end: "\n]\n",
      batch: (result) => printRows(result, [",\n", ...jsonRow(layout, answers, result)]).subarray(1),
    };
  if (format.includes("json"))
    return {
      start: "",
      separator: "",
      end: "",
      batch: (result) => printRows(result, [...jsonRow(layout, answers, result), "\n"]),
    };
  return delimitedWriter(layout, answers, format === "csv" ? "," : "\t");
}

export function rowWriters<R>(layout: RowLayout, answers: AnswerFormat<R>): RowWriter<R>[] {
  return layout.formats.map((format) => rowWriter(layout, answers, format));
}

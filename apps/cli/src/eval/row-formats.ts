// The results of `eval` on rows as text, a batch at a time.

import { formatNumber, type Rounding } from "@tightbound/interval";
import { csvCell, type NumericColumn, type Row } from "@tightbound/table";
import { boundCells, jsonNumber, valueText } from "../report/numbers.ts";
import type { ResultPlanes } from "./planes.ts";
import type { KeptColumn, RowFormat, RowLayout } from "./row-layout.ts";

export interface BatchResult {
  readonly rows: readonly Row[];
  /** The columns that the formulas read, by their place in the table. */
  readonly inputs: ReadonlyMap<number, NumericColumn>;
  readonly results: readonly ResultPlanes[];
}

export interface RowWriter {
  readonly start: string;
  batch(result: BatchResult): string;
  /** Stands between two batches. */
  readonly separator: string;
  readonly end: string;
}

/** The cells of a kept column. Numbers that were read come out in standard spelling, like the results. */
export function keptCells(
  { column, hasCommas, isSwept }: KeptColumn,
  { rows, inputs }: BatchResult,
): string[] {
  const read = isSwept ? undefined : inputs.get(column)?.text;
  return rows.map(
    ({ cells }, at) => read?.[at] ?? (hasCommas ? withDecimalPoint(cells[column]) : cells[column]),
  );
}

/** 1.234,5 as 1234.5; anything but a number written that way stays as it is. */
function withDecimalPoint(cell: string): string {
  const isNumber = /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?$/i.test(cell);
  return isNumber ? cell.replaceAll(".", "").replace(",", ".") : cell;
}

/** The shortest text of each double, or "" for NaN. Unlike `String`, this fills no cache that the collector must trace. */
function shortestTexts(values: Float64Array): string[] {
  const texts = JSON.stringify(Array.from(values)).slice(1, -1).split(",");
  return texts.map((text, at) => (text !== "null" ? text : valueText(values[at])));
}

function delimitedWriter({ kept, results, digits }: RowLayout, delimiter: string): RowWriter {
  const heading = [...kept.map(({ name }) => name), ...results.flatMap(({ columns }) => columns)];
  const valueTexts = (values: Float64Array): string[] =>
    digits === undefined
      ? shortestTexts(values)
      : Array.from(values, (x) => (Number.isNaN(x) ? "" : formatNumber(x, { digits })));
  return {
    start: `${heading.map((name) => csvCell(name, delimiter)).join(delimiter)}\n`,
    separator: "",
    end: "",
    batch(batch: BatchResult): string {
      const copied = kept.map((column) => keptCells(column, batch));
      const values = batch.results.map(({ value }) => valueTexts(value));
      let text = "";
      for (let at = 0; at < batch.rows.length; at++) {
        for (const cells of copied) text += csvCell(cells[at], delimiter) + delimiter;
        for (let part = 0; part < values.length; part++) {
          const { lo, hi } = batch.results[part];
          const end = part === values.length - 1 ? "\n" : delimiter;
          text += `${values[part][at]}${delimiter}${boundCells(lo[at], hi[at], delimiter, digits)}${end}`;
        }
      }
      return text;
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

function jsonAnswers({ value, lo, hi, defined }: ResultPlanes): string[] {
  const objects = Array.from(value, (x, at) => ({
    value: jsonNumber(x),
    enclosure: Number.isNaN(lo[at]) ? null : { lo: jsonNumber(lo[at]), hi: jsonNumber(hi[at]) },
    defined: defined[at] === 1,
  }));
  // One call for the batch is the quickest way. No text of the user's is in it, so "},{" parts the rows.
  return JSON.stringify(objects).slice(2, -2).split("},{");
}

function jsonLines(
  { kept, results, digits, hasLines, hasJsonCells }: RowLayout,
  batch: BatchResult,
): string[] {
  const answers = batch.results.map((result) => jsonAnswers(roundedPlanes(result, digits)));
  const copied = hasJsonCells ? kept.map((column) => keptCells(column, batch)) : [];
  const [cellKeys, resultKeys] = [kept, results].map((list) => list.map(({ name }) => JSON.stringify(name)));
  return batch.rows.map(({ line }, at) => {
    let text = hasLines ? `{"line":${line},` : "{";
    if (hasJsonCells)
      text += `"cells":{${copied.map((cells, k) => `${cellKeys[k]}:${JSON.stringify(cells[at])}`)}},`;
    if (results[0].name === undefined) return `${text}${answers[0][at]}}`;
    return `${text}"results":{${answers.map((fields, part) => `${resultKeys[part]}:{${fields[at]}}`)}}}`;
  });
}

function rowWriter(layout: RowLayout, format: RowFormat): RowWriter {
  if (format === "json")
    return {
      start: "[",
      separator: ",",
      end: "\n]\n",
      batch: (result) => `\n${jsonLines(layout, result).join(",\n")}`,
    };
  if (format.includes("json"))
    return {
      start: "",
      separator: "",
      end: "",
      batch: (result) => `${jsonLines(layout, result).join("\n")}\n`,
    };
  return delimitedWriter(layout, format === "csv" ? "," : "\t");
}

export function rowWriters(layout: RowLayout): RowWriter[] {
  return layout.formats.map((format) => rowWriter(layout, format));
}

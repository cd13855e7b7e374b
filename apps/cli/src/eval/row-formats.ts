// The results of `eval --data` as text, a batch at a time.

import type { InspectedColumn } from "@tightbound/expr-compiler";
import { csvCell, type NumericColumn, type Row } from "@tightbound/table";
import { boundCells, jsonNumber, valueText } from "../report/numbers.ts";

export const ROW_FORMATS = ["csv", "tsv", "txt", "json", "jsonl", "ndjson"] as const;

type RowFormat = (typeof ROW_FORMATS)[number];

export interface BatchResult extends InspectedColumn {
  readonly rows: readonly Row[];
  readonly value: Float64Array;
  /** The columns that the formula read, by their place in the table. */
  readonly inputs: ReadonlyMap<number, NumericColumn>;
}

/** All that the output depends on besides the rows. */
export interface RowLayout {
  readonly formats: readonly RowFormat[];
  readonly names: readonly string[];
  /** By column: whether it has decimal commas. */
  readonly hasCommas: readonly boolean[];
}

export interface RowWriter {
  readonly start: string;
  batch(result: BatchResult): string;
  /** Stands between two batches. */
  readonly separator: string;
  readonly end: string;
}

/** The table and `value,lo,hi`. Numbers that were read come out in standard spelling, like the results. */
function delimitedWriter({ names, hasCommas }: RowLayout, delimiter: string): RowWriter {
  const heading = [...names.map((name) => csvCell(name, delimiter)), "value", "lo", "hi"];
  return {
    start: `${heading.join(delimiter)}\n`,
    separator: "",
    end: "",
    batch({ rows, inputs, value, lo, hi }: BatchResult): string {
      const read = names.map((_, column) => inputs.get(column)?.text);
      const values = shortestTexts(value);
      let text = "";
      for (let at = 0; at < rows.length; at++) {
        const { cells } = rows[at];
        for (let column = 0; column < cells.length; column++) {
          const copied = hasCommas[column] ? withDecimalPoint(cells[column]) : cells[column];
          text += csvCell(read[column]?.[at] ?? copied, delimiter) + delimiter;
        }
        text += `${values[at]}${delimiter}${boundCells(lo[at], hi[at], delimiter)}\n`;
      }
      return text;
    },
  };
}

/** 1.234,5 as 1234.5; anything but a number written that way stays as it is. */
function withDecimalPoint(cell: string): string {
  const isNumber = /^[+-]?(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?(e[+-]?\d+)?$/i.test(cell);
  return isNumber ? cell.replaceAll(".", "").replace(",", ".") : cell;
}

function jsonLines({ rows, value, lo, hi, defined }: BatchResult, separator: string): string {
  const objects = rows.map(({ line }, at) => ({
    line,
    value: jsonNumber(value[at]),
    enclosure: Number.isNaN(lo[at]) ? null : { lo: jsonNumber(lo[at]), hi: jsonNumber(hi[at]) },
    defined: defined[at] === 1,
  }));
  // One call for the batch is the quickest way. No text of the user's is in it, so "},{" parts the rows.
  return JSON.stringify(objects).slice(1, -1).replaceAll("},{", `}${separator}{`);
}

/** The shortest text of each double, or "" for NaN. Unlike `String`, this fills no cache that the collector must trace. */
function shortestTexts(values: Float64Array): string[] {
  const texts = JSON.stringify(Array.from(values)).slice(1, -1).split(",");
  return texts.map((text, at) => (text !== "null" ? text : valueText(values[at])));
}

function rowWriter(layout: RowLayout, format: RowFormat): RowWriter {
  if (format === "json")
    return { start: "[", separator: ",", end: "\n]\n", batch: (result) => `\n${jsonLines(result, ",\n")}` };
  if (format.includes("json"))
    return { start: "", separator: "", end: "", batch: (result) => `${jsonLines(result, "\n")}\n` };
  return delimitedWriter(layout, format === "csv" ? "," : "\t");
}

export function rowWriters(layout: RowLayout): RowWriter[] {
  return layout.formats.map((format) => rowWriter(layout, format));
}

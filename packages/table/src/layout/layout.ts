// The columns of a table, learnt from its first rows.

import { looksNumeric } from "../cells/kinds.ts";
import { quoted, TableError } from "../errors.ts";
import { mostCommon } from "../tally.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { findHeading, type Heading, Survey } from "./header.ts";
import { mayBeNames } from "./numbered-header.ts";
import { kindsOf, patternOf } from "./patterns.ts";
import { areQuotedLabels, unnamedFirstColumn } from "./unnamed-columns.ts";

export interface Layout extends Heading {
  readonly names: readonly string[];
  /** The cells in a raw row. */
  readonly width: number;
  /** Which of them make the columns: those that are not blank throughout the sample. */
  readonly kept: readonly number[];
  /** The place of each column in the file, from 1, as a spreadsheet counts. */
  readonly numbers: readonly number[];
  /** The `kindsOf` most rows of data, and their pattern. */
  readonly usualKinds: string;
  readonly usual: string;
  readonly isSpaced: boolean;
}

/** As many cells as the names have, if any row bears that out. */
function rawWidth(names: readonly string[], rows: readonly RawRow[]): number {
  if (rows.some(({ cells }) => cells.length === names.length)) return names.length;
  // Reversed, so that of two equally common widths the earlier wins.
  const usual = mostCommon(rows.map(({ cells }) => cells.length).reverse()) ?? 0;
  return Math.max(usual, names.findLastIndex((name) => name !== "") + 1);
}

export function learnLayout(raw: RawTable, options: TableOptions): Layout {
  refuseCommonFactor(raw, options);
  const survey = new Survey(raw);
  const { header, firstLine } = findHeading(raw, options, survey);
  const { usualKinds } = survey;
  const pattern = (row: RawRow): string => patternOf(kindsOf(row), usualKinds);
  const body = raw.sample.filter((row) => row.line >= firstLine && !row.isComment);
  const data = body.filter((row) => row.cells.some(looksNumeric) || pattern(row).includes("N"));
  if (raw.delimiter === "," && options.delimiter === undefined && options.decimal !== ".") {
    const above = header ?? raw.sample.findLast((row) => row.line < firstLine && !row.isComment);
    const isFromR = above && /^\d+$/.test(data[0]?.cells[0] ?? "") && areQuotedLabels(above, data);
    if (above && !isFromR) refuseSplitNumbers(above, data);
  }

  const given = header?.cells ?? [];
  const unnamed = header && unnamedFirstColumn(header, data, raw.delimiter);
  const aligned = unnamed ? ["", ...given] : given;
  const width = rawWidth(aligned, data.length > 0 ? data : body.slice(0, 1));
  const kept = [...Array(width).keys()].filter((at) => aligned[at] || body.some(({ cells }) => cells[at]));
  // The bar that starts each line of a Markdown table is a border.
  const hasBorder = raw.delimiter === "|" && kept[0] > 0;
  const numbers = kept.map((at) => (hasBorder ? at : at + 1));
  const names = kept.map((at, column) => aligned[at]?.replace(/\s+/g, " ") || `column ${numbers[column]}`);
  const usual = mostCommon(data.slice(0, 100).map(pattern)) ?? "";

  if (header && usual.length > given.length && width > given.length) {
    const match = unnamed
      ? `the first is taken for ${unnamed}`
      : "they are matched from the left, so add a name if an earlier column lacks one";
    const message = `line ${header.line} has ${given.length} ${given.length === 1 ? "name" : "names"} for ${kept.length} columns; ${match}`;
    options.onWarning?.({ kind: "layout", message });
  }
  if (!header && options.header === undefined && !options.isMatrix && mayBeNames(data)) {
    const [{ line, cells }] = data;
    const message =
      `line ${line} is read as data, but ${quoted(cells.join(" ").trim())} may be names; ` +
      `--header ${line} makes it the header, and --header none confirms it`;
    options.onWarning?.({ kind: "layout", message });
  }
  return {
    header,
    firstLine,
    names,
    width,
    kept,
    numbers,
    usualKinds,
    usual,
    isSpaced: raw.delimiter === " ",
  };
}

/** The layout of a file that states its columns. */
export function statedLayout(stated: readonly string[]): Layout {
  const kept = [...stated.keys()];
  const names = stated.map((name, at) => name || `column ${at + 1}`);
  const numbers = kept.map((at) => at + 1);
  return {
    firstLine: 1,
    names,
    width: kept.length,
    kept,
    numbers,
    usualKinds: "",
    usual: "",
    isSpaced: false,
  };
}

/** MATLAB and Octave print a factor above numbers that they have divided by it. */
function refuseCommonFactor({ sample, delimiter }: RawTable, { header }: TableOptions): void {
  if (delimiter !== " " || header) return;
  const row = sample.find(({ text = "" }) =>
    /^\s*(1\.0+e[+-]\d+ +\*\s*$|Common scale factor is )/.test(text),
  );
  if (!row) return;
  throw new TableError(
    "AMBIGUOUS_TABLE",
    `line ${row.line}: ${quoted(row.cells.join(" "))} scales the numbers under it; print them after "format long g"`,
  );
}

/** "x" above "1,5" is one column with decimal commas as likely as two columns of integers. */
function refuseSplitNumbers(above: RawRow, data: readonly RawRow[]): void {
  const nameCount = above.cells.length;
  const isTooWide = ({ cells }: RawRow): boolean => cells.length > nameCount && cells.at(-1) !== "";
  const maySplit = ({ cells }: RawRow): boolean =>
    cells.length <= 2 * nameCount &&
    !cells.some((cell) => /^[+-]?\d*\.\d+$/.test(cell)) &&
    cells.some(
      (cell, at) => at > 0 && /^\d+ ?[%\p{Sc}]?$/u.test(cell) && /^[+-]?\p{Sc}?\d+$/u.test(cells[at - 1]),
    );
  const wide = data.filter(isTooWide);
  if (2 * wide.length <= data.length || !wide.every(maySplit)) return;
  const remedy = nameCount === 1 ? "give --decimal comma" : "save the table with semicolons between cells";
  throw new TableError(
    "AMBIGUOUS_TABLE",
    `line ${wide[0].line}: ${quoted(wide[0].cells.join(","))} has more cells than line ${above.line} has names; ` +
      `if these are decimal commas ${remedy}, and if not give --delimiter comma`,
  );
}

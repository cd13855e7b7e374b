// Which character separates the cells.

import { splitAmount } from "../cells/amounts.ts";
import { looksLikeValue, looksNumeric } from "../cells/kinds.ts";
import { mostCommon } from "../tally.ts";
import type { DecimalMark } from "../types.ts";
import { isComment, RowSplitter } from "./row-splitter.ts";

/** The lines of a sample, cut by one candidate. */
interface Reading {
  readonly rows: readonly string[][];
  /** The indices of the rows that hold a number. */
  readonly dataRows: readonly number[];
}

/** Of a long sample: this many of the last lines, which are likeliest to be data, and a few of the first. */
const LINES_TRIED = 200;

function read(lines: readonly string[], delimiter: string): Reading {
  const splitter = new RowSplitter(delimiter);
  const rows = lines.map((line) =>
    delimiter === " " || line.includes(delimiter) ? splitter.cellsOf(line) : [],
  );
  const leastWidth = delimiter === " " ? 1 : 2;
  const isData = (cells: string[]): boolean => cells.length >= leastWidth && cells.some(looksLikeValue);
  return { rows, dataRows: rows.flatMap((cells, index) => (isData(cells) ? [index] : [])) };
}

/** How many rows are of the usual width and hold nothing but numbers. */
function regularRows({ rows, dataRows }: Reading): number {
  const numeric = dataRows
    .map((index) => rows[index])
    .filter((cells) => cells.every((cell) => cell === "" || looksLikeValue(cell)));
  const widths = numeric.map((cells) => cells.findLastIndex((cell) => cell !== ""));
  const usual = mostCommon(widths);
  return widths.filter((width) => width === usual).length;
}

/** An amount with a space counts as text, or the "5 kg" in "1,5 kg" would speak for cutting at the comma. */
function textLength({ rows }: Reading, indices: readonly number[]): number {
  const isText = (cell: string): boolean =>
    !looksLikeValue(cell) || (/\s/.test(cell) && splitAmount(cell) !== undefined);
  return indices.flatMap((index) => rows[index].filter(isText)).join("").length;
}

/** Whether the commas belong to the numbers, as in "1,5 2,5", and spaces separate those. */
function commasAreInNumbers(
  lines: string[],
  comma: Reading,
  spaced: Reading,
  decimal?: DecimalMark,
): boolean {
  const { dataRows, rows } = comma;
  const hasSeparator = (index: number): boolean =>
    /(?<!\d),|,(?!\d)/.test(lines[index].replace(/\[[^[\]]*\]/g, ""));
  const header = dataRows[0] - 1;
  if (dataRows.some(hasSeparator)) return false;
  if (header >= 0 && rows[header].length === rows[header + 1].length && hasSeparator(header)) return false;
  const excess = textLength(comma, dataRows) - textLength(spaced, dataRows);
  // On a tie, as for "1,5", a line that is one bare number shows that there is one column.
  const hasBareNumber = spaced.dataRows.some(
    (index) => rows[index].length === 0 && looksNumeric(lines[index].trim()),
  );
  return excess > 0 || (excess === 0 && (decimal === "," || (hasBareNumber && header >= 0)));
}

/** Whether the line above the data has as many cells as the data. */
function hasNames({ rows, dataRows }: Reading): boolean {
  return rows[dataRows[0] - 1]?.length === rows[dataRows[0]].length;
}

/** Tabs that only align the columns follow another delimiter, vary in number or are mixed with spaces. */
function tabsOnlyAlign(lines: readonly string[], tabbed: Reading, spaced: Reading): boolean {
  if (tabbed.dataRows.every((index) => /[,;]\t/.test(lines[index]))) return true;
  return !hasNames(tabbed) && regularRows(spaced) > regularRows(tabbed);
}

/** One name above values that may hold spaces or commas, as "1 234,5", "1,5 kg" and "May 1, 2024" do. */
function isOneColumn([name, ...lines]: readonly string[], spaced: Reading): boolean {
  const isValue = (line: string): boolean => !/\t| {2}/.test(line.trim()) && looksLikeValue(line.trim());
  if (spaced.rows[0]?.length !== 1 || isValue(name)) return false;
  const isNumber = (line: string): boolean => looksNumeric(line.trim());
  if (!lines.every(isValue)) return false;
  return lines.every(isNumber) ? lines.some((line) => /\d \d/.test(line)) : !/[,;|]/.test(name);
}

/**
 * Of tab, semicolon, bar and comma, one that cuts a number out of most lines of data; otherwise " ".
 * One that fits the header too goes first, and the comma last, because it also occurs inside numbers.
 */
export function detectDelimiter(sample: readonly string[], decimal?: DecimalMark): string {
  const plain = sample.filter((line) => line.trim() !== "" && !isComment(line));
  const content = plain.length > 0 ? plain : sample.filter((line) => /^#\w/.test(line));
  const lines =
    content.length > 2 * LINES_TRIED
      ? [...content.slice(0, LINES_TRIED / 10), ...content.slice(-LINES_TRIED)]
      : content;
  const spaced = read(lines, " ");
  if (isOneColumn(lines, spaced)) return "\t";
  const readings = ["\t", ";", "|", ","].map((delimiter) => ({ delimiter, ...read(lines, delimiter) }));
  const mostRows = Math.max(...readings.map(({ dataRows }) => dataRows.length), regularRows(spaced));
  const plausible = readings.filter((reading) => {
    if (2 * reading.dataRows.length <= mostRows) return false;
    if (reading.delimiter === ",") return !commasAreInNumbers(lines, reading, spaced, decimal);
    return reading.delimiter !== "\t" || !tabsOnlyAlign(lines, reading, spaced);
  });
  const best = plausible.find(hasNames) ?? plausible[0];
  if (best) return best.delimiter;
  // Tabs that cut every line alike are not undone by a number among the words of a cell.
  const isEven = ({ rows }: Reading): boolean =>
    rows.every(({ length }) => length > 1 && length === rows[0].length);
  if (lines.length > 1 && isEven(readings[0]) && !isEven(spaced) && regularRows(spaced) === 0) return "\t";
  if (spaced.dataRows.length > 0) return " ";
  return readings.find(({ rows }) => rows.at(-1)?.length)?.delimiter ?? " ";
}

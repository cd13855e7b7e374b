// Rows with more cells than the header has names: labels of rows, and dates that a space parts from their times.

import { parseTime } from "../cells/time-forms.ts";
import type { RawRow, RawTable, TableOptions } from "../types.ts";
import { isRule } from "./patterns.ts";
import { mapRows } from "./read-ahead.ts";
import { hasValue } from "./table-starts.ts";

/** R's `write.table` quotes the names and the labels, and no number. */
export function areQuotedLabels(header: RawRow, data: readonly RawRow[]): boolean {
  return (
    [header, ...data].every(({ text }) => text?.[0] === '"') &&
    data.some(({ text = "", cells }) => text.split('"').length <= 2 * cells.length) &&
    new Set(data.map(({ cells }) => cells[0])).size === data.length
  );
}

/** R and pandas print the names flush right over their columns, and nothing over the labels. */
function areIndentedPast({ text: names = "", isComment }: RawRow, data: readonly RawRow[]): boolean {
  const fits = ({ text = "", cells }: RawRow): boolean =>
    text.trimEnd().length === names.trimEnd().length &&
    text.search(/\S/) + cells[0].length < names.search(/\S/);
  return !isComment && data.every(fits);
}

/** What the first column holds, if it is the one without a name. */
export function unnamedFirstColumn(
  header: RawRow,
  data: readonly RawRow[],
  delimiter?: string,
): "row numbers" | "row labels" | undefined {
  const hasOneMore = ({ cells }: RawRow): boolean =>
    cells.length === header.cells.length + 1 && cells.at(-1) !== "";
  if (data.length < 2 || !data.every(hasOneMore)) return undefined;
  const start = data[0].cells[0] === "0" ? 0 : 1;
  const isNumbered = data.every(({ cells }, at) => cells[0] === String(start + at));
  const areLabels = areQuotedLabels(header, data) || (delimiter === " " && areIndentedPast(header, data));
  if (isNumbered && (areLabels || delimiter === " " || delimiter === "\t")) return "row numbers";
  return areLabels ? "row labels" : undefined;
}

function withTimesJoined(row: RawRow): RawRow {
  if (row.isComment || !row.text?.includes(":")) return row;
  const cells: string[] = [];
  for (const cell of row.cells) {
    const last = cells.length - 1;
    if (last >= 0 && /^\d\d?:\d\d/.test(cell) && parseTime(`${cells[last]} ${cell}`)?.kind === "date")
      cells[last] += ` ${cell}`;
    else cells.push(cell);
  }
  return { ...row, cells };
}

/** Between spaces, a date and its time are one cell if the header has one name for both. */
export function withWholeTimes(raw: RawTable, { header, onWarning }: TableOptions): RawTable {
  if (raw.delimiter !== " " || header === false) return raw;
  const rows = raw.sample.filter((row) => !row.isComment && !isRule(row));
  const last = rows.findLast((row) => withTimesJoined(row).cells.length < row.cells.length);
  if (!last) return raw;
  const width = withTimesJoined(last).cells.length;
  // The names may have a row of units under them, or the name of an index.
  const above = rows.filter((row) => row.line < last.line && !hasValue(row)).slice(-2);
  const countNames = ({ cells }: RawRow): number => cells.filter((cell) => !/^[[(]/.test(cell)).length;
  const names = above.find(
    (row) => countNames(row) === width || (countNames(row) === width - 1 && /^"|^ {10}/.test(row.text ?? "")),
  );
  if (!names || above.some((row) => countNames(row) > width)) return raw;
  const message = `line ${names.line} has too few names, so a date and the time after it are read as one column`;
  onWarning?.({ kind: "layout", message });
  return mapRows(raw, withTimesJoined);
}

// Rows whose first cell starts like a comment, as the number of an order does: #1042.

import { looksLikeValue } from "../cells/kinds.ts";
import type { RawRow, RawTable } from "../types.ts";
import { isSummary } from "./patterns.ts";
import { mapRows } from "./read-ahead.ts";

/** A comment as a row whose first cell starts with the mark. */
export function withMark({ line, cells, mark = "" }: RawRow): RawRow {
  return { line, cells: [mark + cells[0], ...cells.slice(1)] };
}

/** If there would otherwise be no data, lines such as `#1,10` are the data. */
export function withMarkedRows(raw: RawTable): RawTable {
  const hasValue = ({ cells }: RawRow): boolean => cells.some(looksLikeValue);
  const isMarked = (row: RawRow): boolean =>
    row.mark === "#" && hasValue({ ...row, cells: row.cells.slice(1) });
  const first = raw.sample.find(isMarked);
  if (!first) return raw;
  const plain = raw.sample.filter((row) => !row.isComment && !isSummary(row));
  const header = plain.findLast(({ line }) => line < first.line);
  if (plain.some((row) => row.line >= (header?.line ?? 0) && hasValue(row))) return raw;
  const width = first.cells.length;
  if (header ? header.cells.length !== width : plain.length > 0 || raw.delimiter === " ") return raw;
  return mapRows(raw, (row) =>
    row.mark === "#" && row.line > (header?.line ?? first.line - 1) && row.cells.length === width
      ? withMark(row)
      : row,
  );
}

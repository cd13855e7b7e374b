// Row labels and index columns, and the equations that they pair.

import { quoted, TableError } from "../errors.ts";
import { isCount, type MatrixTable } from "./matrix-table.ts";

/** Reports an assumption about the file A (0) or B (1). */
export type Warn = (side: 0 | 1, message: string) => void;

export function sliceColumns(table: MatrixTable, start: number, end = table.width): MatrixTable {
  const rows = table.rows.map((row) => ({
    ...row,
    planes: row.planes.map((plane) => plane.subarray(start, end)),
    texts: row.texts?.slice(start, end),
  }));
  return { rows, width: end - start, names: table.names?.slice(start, end), labels: table.labels };
}

/** One row of n numbers as n rows of one, which its header labels. */
export function transposedRow(table: MatrixTable): MatrixTable {
  const rows = Array.from({ length: table.width }, (_, at) => sliceColumns(table, at, at + 1).rows[0]);
  return { rows, width: 1, labels: table.names };
}

/** The table with its first column as labels, if that numbers the rows in any order. */
function withRowNumbers(table: MatrixTable): MatrixTable | undefined {
  const numbers = table.rows.map(({ planes: [lo, hi] }) => (lo[0] === hi[0] ? lo[0] : NaN));
  if (table.labels || table.width < 2 || !isCount(numbers.toSorted((x, y) => x - y))) return undefined;
  return { ...sliceColumns(table, 1), labels: numbers.map(String) };
}

/** The table without a first row 0, 1, 2, …, which is how pandas names columns that have no names. */
function withoutColumnNumbers(table: MatrixTable): MatrixTable | undefined {
  const isNumbered = table.rows[0].planes.every((plane) => isCount([...plane], [0]));
  return isNumbered && !table.names && !table.labels ? { ...table, rows: table.rows.slice(1) } : undefined;
}

/** Numbering that nothing marks as such shows only when it keeps A from being square. B may then have it too. */
export function withoutNumbering(
  a: MatrixTable,
  b: MatrixTable | undefined,
  warn: Warn,
): [MatrixTable, MatrixTable | undefined] {
  const excess = Math.min(a.width, a.rows.length) < 2 ? 0 : a.width - a.rows.length;
  const strip = excess === 1 ? withRowNumbers : withoutColumnNumbers;
  const square = Math.abs(excess) === 1 ? strip(a) : undefined;
  if (!square) return [a, b];
  const right = b && (excess === 1 ? b.rows.length === a.rows.length : b.rows.length > a.width) && strip(b);
  const message =
    excess === 1
      ? "the first column is taken for row numbers, as A has one column too many; delete it if that is right"
      : "the first row is taken for column numbers, as A has one row too many; delete it if that is right";
  warn(0, message);
  if (right) warn(1, message);
  return [square, right || b];
}

/** B with each row beside the row of A that has its label. */
export function inOrderOf(a: MatrixTable, b: MatrixTable, nameA: string, warn: Warn): MatrixTable {
  const given = b.labels;
  const wanted = a.labels ?? a.names;
  if (!given || !wanted || (isCount(given) && isCount(wanted))) return b;
  const folded = (label: string): string => label.normalize("NFKC").replace(/\s/g, "").toLowerCase();
  const key = new Set(wanted.map(folded)).size === new Set(wanted).size ? folded : String;
  const first = wanted.findIndex((label, at) => key(label) !== key(given[at]));
  if (first < 0) return b;
  const places = new Map(given.map((label, at) => [key(label), at]));
  const order = wanted.map((label) => places.get(key(label)));
  const isPermutation = !order.includes(undefined) && new Set(order).size === order.length;
  if (isPermutation && a.labels)
    return { ...b, rows: order.map((at) => b.rows[at as number]), labels: wanted };

  const difference = `row ${first + 1} is labelled ${quoted(given[first])}, where ${nameA} has ${quoted(wanted[first])}`;
  if (!a.labels) {
    if (isPermutation)
      warn(1, `${difference} in its header; rows are paired by position unless both files label them`);
    return b;
  }
  if (order.some((place, at) => place !== undefined && key(given[at]) !== key(wanted[at])))
    throw new TableError(
      "AMBIGUOUS_TABLE",
      `${difference}; give each row a label of its own, the same in both files`,
    );
  if (!isCount(given) && !isCount(wanted))
    warn(1, `${difference}; rows are paired by position unless both files have the same labels`);
  return b;
}

// The columns of a table that make sense as coordinates, and the rows that have all of them.

import { numericColumn, planeBatches, type Row, type Table } from "@tightbound/table";
import { counted, InputError, listed, quoted } from "../errors.ts";
import type { TableInput } from "../io/table-input.ts";

const MAX_COLUMNS = 1000;
const MAX_NUMBERS = 200_000_000;
const ROW_NUMBER_NAME = /^(id|index|idx|row|rows|rownames|no\.?|nr\.?|#|column 1|unnamed: 0)$/i;

export interface PointTable {
  readonly columns: Record<string, Float64Array>;
  /** The name in `columns` of each column of the table that was taken. */
  readonly names: ReadonlyMap<number, string>;
  readonly skipped: number;
}

interface Column {
  readonly index: number;
  /** NaN where a cell has no number. */
  values: Float64Array;
  gaps: number;
  firstGap?: string;
}

/** The nearest double to a cell, or to an interval's midpoint; NaN if there is none. */
export function cellValue(table: Table, row: Row, column: number): number {
  const text = table.numberText(row, column);
  if (text === undefined) return NaN;
  const value = Number(text);
  if (Number.isFinite(value)) return value;
  const { value: middle, lo, hi } = numericColumn(table, [row], column);
  return Number.isFinite(lo[0]) && Number.isFinite(hi[0]) ? middle[0] : NaN;
}

/** Why `cellValue` gave NaN. */
export function describeGap(table: Table, row: Row, column: number): string {
  if (table.numberText(row, column) === undefined) return table.describeBadCell(row, column);
  return `${table.noun} ${row.line}, column ${quoted(table.names[column])}: ${quoted(row.cells[column])} is no finite number`;
}

/** The table's names, with the column's number after each that is repeated. */
export function distinctNames(table: Table): string[] {
  const seen = new Set<string>();
  return table.names.map((name, column) => {
    let distinct = name;
    while (seen.has(distinct)) distinct += ` (${table.numberOf(column)})`;
    seen.add(distinct);
    return distinct;
  });
}

/** `--columns` may be repeated, and a name that has a comma in it may be given whole. */
export function chosenColumns(table: Table, lists: readonly string[]): number[] {
  const names = lists.flatMap((list) => (table.names.includes(list) ? [list] : list.split(",")));
  const columns = names.map((name) => table.column(name.trim()));
  const twice = columns.find((column, at) => columns.indexOf(column) < at);
  if (twice !== undefined) throw new InputError(`--columns names ${quoted(table.names[twice])} twice`);
  return columns;
}

/** Those that the first rows do not show to be text, nor to hold amounts that cannot be read. */
function possibleColumns({ table, onWarning }: TableInput): number[] {
  return [...table.names.keys()].filter((column) => {
    const refusal = table.refusal(column);
    if (refusal)
      onWarning({ kind: "layout", message: `leaving out ${quoted(table.names[column])}: ${refusal}` });
    if (refusal || (table.timeKind(column) && !table.dateUnit)) return false;
    return (
      table.sample.some((row) => table.numberText(row, column) !== undefined) ||
      table.sample.every(({ cells }) => !cells[column])
    );
  });
}

async function readAll(
  { table, name, showProgress }: TableInput,
  indices: readonly number[],
): Promise<Column[]> {
  if (indices.length > MAX_COLUMNS)
    throw new InputError(
      `${name}: expected at most ${MAX_COLUMNS} columns, got ${indices.length}; use --columns`,
    );
  const columns: Column[] = indices.map((index) => ({ index, values: new Float64Array(0), gaps: 0 }));
  let count = 0;
  for await (const batch of planeBatches(table, indices)) {
    if ((count + batch.count) * columns.length > MAX_NUMBERS)
      throw new InputError(`${name}: it has more than the limit of ${MAX_NUMBERS} numbers`);
    for (const [k, column] of columns.entries()) {
      if (count + batch.count > column.values.length) {
        const longer = new Float64Array(Math.ceil(1.5 * (count + batch.count)));
        longer.set(column.values);
        column.values = longer;
      }
      const { value, lo, hi } = batch.columns[k];
      column.values.set(value, count);
      for (let at = 0; at < batch.count; at++) {
        if (Number.isFinite(lo[at]) && Number.isFinite(hi[at])) continue;
        if (!Number.isNaN(lo[at])) column.values[count + at] = cellValue(table, batch.row(at), column.index);
        if (!Number.isNaN(column.values[count + at])) continue;
        column.gaps++;
        column.firstGap ??= describeGap(table, batch.row(at), column.index);
      }
    }
    count += batch.count;
    showProgress(count);
  }
  if (count === 0) throw new InputError(`${name}: the table has no rows`);
  return columns.map((column) => ({ ...column, values: column.values.subarray(0, count) }));
}

/** Leaves out each kind of useless column, unless that would leave none. */
function usefulColumns({ table, onWarning }: TableInput, read: readonly Column[]): Column[] {
  const leaveOut = (indices: readonly number[], cause: string): void => {
    const names = listed(indices.map((index) => quoted(table.names[index])));
    if (indices.length > 0) onWarning({ kind: "layout", message: `leaving out ${names}: ${cause}` });
  };
  let kept = read.filter(({ gaps, values }) => gaps < values.length);
  if (kept.length === 0) return kept;
  const numeric = new Set(kept.map(({ index }) => index));
  const others = [...table.names.keys()].filter((index) => !numeric.has(index) && !table.refusal(index));
  leaveOut(
    others.filter((index) => !table.timeKind(index)),
    "no numbers",
  );
  leaveOut(
    others.filter((index) => table.timeKind(index)),
    "dates and times count only with --dates or --columns",
  );
  const causes: Record<string, (column: Column) => boolean> = {
    "under half of the rows have a number": ({ gaps, values }) => 2 * gaps > values.length,
    "row numbers": ({ index, values }) =>
      table.stored?.fields[index].isIndex ||
      (ROW_NUMBER_NAME.test(table.names[index]) &&
        values.length > 4 &&
        values.every((x, k) => x === values[0] + k)),
    constant({ values }: Column): boolean {
      const first = values.find((x) => !Number.isNaN(x));
      return values.length > 1 && values.every((x) => x === first || Number.isNaN(x));
    },
  };
  for (const [cause, isUseless] of Object.entries(causes)) {
    const useless = kept.filter(isUseless);
    if (useless.length === kept.length) continue;
    leaveOut(
      useless.map(({ index }) => index),
      cause,
    );
    kept = kept.filter((column) => !useless.includes(column));
  }
  return kept;
}

/** Reads the chosen columns, or else the useful ones. A row that lacks a number in one of them is skipped. */
export async function readPointTable(input: TableInput, chosen?: readonly number[]): Promise<PointTable> {
  const { table, name, onWarning } = input;
  const all = [...table.names.keys()];
  table.acceptTimes(chosen ?? (all.every((column) => table.timeKind(column)) ? all : []));
  const read = await readAll(input, chosen ?? possibleColumns(input));
  const columns = chosen ? read : usefulColumns(input, read);
  if (columns.length === 0)
    throw new InputError(
      `${name}: no column holds numbers; the columns are ${listed(table.names.map(quoted))}`,
    );
  const gappy = columns.filter(({ gaps }) => gaps > 0).sort((a, b) => b.gaps - a.gaps);
  const isWhole = (_: number, row: number): boolean =>
    gappy.every(({ values }) => !Number.isNaN(values[row]));
  const whole = columns.map(({ values }) => (gappy.length > 0 ? values.filter(isWhole) : values));
  if (whole[0].length === 0)
    throw new InputError(`${name}: no row has a number in every column; ${gappy[0].firstGap}; try --columns`);
  for (const { gaps, firstGap } of gappy) {
    const others = gaps > 1 ? `, with ${counted(gaps - 1, "other")} lacking a number there` : "";
    onWarning({ kind: "bad cell", message: `${firstGap}; the row is skipped${others}` });
  }
  const names = distinctNames(table);
  return {
    columns: Object.fromEntries(columns.map(({ index }, at) => [names[index], whole[at]])),
    names: new Map(columns.map(({ index }) => [index, names[index]])),
    skipped: columns[0].values.length - whole[0].length,
  };
}

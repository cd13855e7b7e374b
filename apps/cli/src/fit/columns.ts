// The columns of a table that a fit uses.

import type { TimeScales } from "@tightbound/approx";
import {
  describeTimeUnit,
  type NumericColumn,
  type ReadColumnsOptions,
  readColumns,
  type Table,
} from "@tightbound/table";
import { InputError, listed, quoted } from "../errors.ts";
import type { TableInput } from "../io/table-input.ts";

export interface WeightFlags {
  readonly weights?: string;
  readonly sigma?: string;
}

export interface FitColumns {
  readonly lines: Float64Array;
  readonly columns: readonly NumericColumn[];
  /** The column that `--weights` or `--sigma` names. */
  readonly weights?: NumericColumn;
  readonly uncertainties?: NumericColumn;
}

/** Dates first. Columns of text, such as remarks, are left out if there are more than are wanted. */
function likelyColumns(table: Table, unused: readonly number[], wanted: number): number[] {
  const holdsTimes = (column: number): boolean => table.timeKind(column) !== undefined;
  const ordered = [...unused.filter(holdsTimes), ...unused.filter((column) => !holdsTimes(column))];
  if (unused.length <= wanted) return ordered;
  const hasNumbers = (column: number): boolean =>
    table.sample.some(({ cells }) => /^\P{L}*\d/u.test(cells[column]));
  // Months by name may be no more than labels, so they count only if they are needed.
  const numeric = ordered.filter(hasNumbers);
  const likely =
    numeric.length >= wanted ? numeric : ordered.filter((column) => holdsTimes(column) || hasNumbers(column));
  return likely.length < wanted ? [...unused] : likely;
}

/** A column for each role: the one chosen, else the one of that name, else the rest in order if just enough remain. */
export function chooseColumns(
  roles: readonly string[],
  flags: WeightFlags & { readonly [Role in "x" | "y" | "z"]?: string },
  { table, name }: TableInput,
): number[] {
  const chosen = roles.map((role) => flags[role as "x"]);
  const given = chosen.map((header) => (header === undefined ? undefined : table.column(header)));
  const named = given.map((column, at) => {
    const found = column ?? table.findColumn(roles[at]);
    return column === undefined && given.includes(found) ? undefined : found;
  });
  const weighting = flags.weights ?? flags.sigma;
  const taken = [...named, weighting === undefined ? undefined : table.column(weighting)];
  const unused = [...table.names.keys()].filter((column) => !taken.includes(column));
  const open = roles.filter((_, at) => named[at] === undefined).map((role) => `--${role}`);
  const spare = open.length === 0 ? [] : likelyColumns(table, unused, open.length);
  if (open.length !== spare.length) {
    const columns = table.hasHeader
      ? listed(table.names.map(quoted))
      : `numbered 1 to ${table.numberOf(table.names.length - 1)}`;
    const need =
      spare.length < open.length ? `it needs ${roles.length} columns` : `choose with ${listed(open)}`;
    throw new InputError(`${name}: ${need}; its columns are ${columns}`);
  }
  return named.map((column) => column ?? (spare.shift() as number));
}

/** A column's name, with the unit that its dates were given. */
export function columnLabel(table: Table, column: number): string {
  const [kind, unit] = [table.timeKind(column), table.dateUnit];
  return kind && unit ? `${table.names[column]} (${describeTimeUnit(kind, unit)})` : table.names[column];
}

/** What a model must remember of the variables whose columns hold dates or times, if there are any. */
export function timeScales(
  table: Table,
  variables: Iterable<readonly [string, number]>,
): TimeScales | undefined {
  const scales = [...variables].flatMap(([variable, column]) => {
    const [kind, unit] = [table.timeKind(column), table.dateUnit];
    return kind && unit
      ? [[variable, { unit, kind, column: table.hasHeader ? table.names[column] : undefined }]]
      : [];
  });
  return scales.length === 0 ? undefined : Object.fromEntries(scales);
}

/** Skipping the rows of a column that is mostly text, or dates of unclear form, would hide the cause. */
function requireNumbers({ table, name }: TableInput, column: number): void {
  const filled = table.sample.filter((row) => !row.fault && row.cells[column] !== "");
  const bad = filled.filter((row) => table.numberText(row, column) === undefined);
  const date = bad.find((row) => /^\d+[-/.](\d+|\p{L}{3,})[-/. ]\d|^\d\d?:\d\d/u.test(row.cells[column]));
  if (2 * bad.length <= filled.length || (!date && bad.length < filled.length)) return;
  const hint =
    "\nDates and times are read in forms such as 2024-03-01 14:30, 1/15/24 2:30 PM, 1 Mar 2024 and 36:05:10.";
  throw new InputError(`${name}: ${table.describeBadCell(date ?? bad[0], column)}${date ? hint : ""}`);
}

/** Whole columns, with dates as numbers. A row that lacks one of the numbers is skipped with a warning. */
export async function readFitColumns(
  input: TableInput,
  chosen: readonly number[],
  flags: WeightFlags,
  { keepText }: Pick<ReadColumnsOptions, "keepText"> = {},
): Promise<FitColumns> {
  const { table, onWarning } = input;
  const weighting = flags.weights ?? flags.sigma;
  const all = weighting === undefined ? chosen : [...chosen, table.column(weighting)];
  table.acceptTimes(chosen);
  for (const column of all) requireNumbers(input, column);
  const { lines, columns } = await readColumns(table, all, { onWarning, keepText });
  const blank = all.find((column) => table.sample.every(({ cells }) => cells[column] === ""));
  if (lines.length === 0 && table.sample.length > 0 && blank !== undefined)
    throw new InputError(`${input.name}: the column ${quoted(table.names[blank])} holds no numbers`);
  if (weighting === undefined) return { lines, columns };
  const extra = columns.pop();
  return flags.sigma === undefined
    ? { lines, columns, weights: extra }
    : { lines, columns, uncertainties: extra };
}

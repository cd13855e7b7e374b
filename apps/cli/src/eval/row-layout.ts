// Which columns the output has, and under which names. It is plain data, so any thread or writer can follow it.

import type { Table } from "@tightbound/table";
import { InputError, listed, quoted } from "../errors.ts";
import type { FormulaPart } from "./formula-set.ts";

export const ROW_FORMATS = [
  "csv",
  "tsv",
  "txt",
  "json",
  "jsonl",
  "ndjson",
  "parquet",
  "arrow",
  "feather",
] as const;

export type RowFormat = (typeof ROW_FORMATS)[number];

/** The formats that are not text. */
export const STORED_FORMATS: Readonly<Partial<Record<RowFormat, "Parquet" | "Arrow">>> = {
  parquet: "Parquet",
  arrow: "Arrow",
  feather: "Arrow",
};

export interface KeptColumn {
  /** Its place among the cells of a row. */
  readonly column: number;
  readonly name: string;
  readonly hasCommas: boolean;
  readonly isSwept: boolean;
  /** Whether a cell that is read is shown as it is, and not as the number or interval that was computed with. */
  readonly isAsGiven: boolean;
}

export interface ResultColumns {
  readonly name?: string;
  /** Each holds doubles. */
  readonly columns: readonly string[];
}

/** All that the output depends on besides the rows. The kept columns come first, and no two columns share a name. */
export interface RowLayout {
  readonly formats: readonly RowFormat[];
  readonly kept: readonly KeptColumn[];
  readonly results: readonly ResultColumns[];
  /** They follow the results, in the formats of delimited text. */
  readonly textColumns: readonly string[];
  /** Significant digits of the results: values go to nearest and bounds outward. Default: all. */
  readonly digits?: number;
  /** Whether the rows have lines, as those of a file do. */
  readonly hasLines: boolean;
  /** Whether JSON shows the kept columns too. */
  readonly hasJsonCells: boolean;
  readonly isSummarised: boolean;
}

interface LayoutInputs {
  readonly table?: Table;
  /** The table's columns that the formulas read. */
  readonly read: ReadonlySet<number>;
  readonly swept: readonly string[];
  readonly results: readonly ResultColumns[];
  readonly textColumns?: readonly string[];
}

export interface LayoutFlags {
  readonly keep?: readonly string[];
  readonly round?: number;
  readonly summary?: boolean;
  readonly dates?: string;
}

/** Whether some format of text shows the kept columns. */
export function showsCells({ formats, hasJsonCells }: RowLayout): boolean {
  return formats.some((format) => !STORED_FORMATS[format] && (hasJsonCells || !format.includes("json")));
}

/** The kept columns that are shown as the numbers that were read from them. */
export function respelledColumns(layout: RowLayout): number[] {
  return showsCells(layout) ? layout.kept.flatMap(({ column, isAsGiven }) => (isAsGiven ? [] : column)) : [];
}

export function resultColumns(
  parts: readonly Pick<FormulaPart, "name">[],
  noun = "formulas",
): ResultColumns[] {
  const owners = new Map<string, string | undefined>();
  return parts.map(({ name }) => {
    const columns: ResultColumns["columns"] =
      name === undefined ? ["value", "lo", "hi"] : [name, `${name}_lo`, `${name}_hi`];
    for (const column of columns) {
      if (owners.has(column))
        throw new InputError(
          `the ${noun} ${owners.get(column)} and ${name} both give a column ${column}; rename one`,
        );
      owners.set(column, name);
    }
    return { name, columns };
  });
}

/** The columns that `--keep` lists, in its order. It may name results too, which are always kept. */
function chooseColumns(
  lists: readonly string[],
  table: Table | undefined,
  swept: readonly string[],
  results: readonly string[],
): number[] {
  const width = table?.names.length ?? 0;
  const find = (name: string): number | undefined =>
    swept.includes(name) ? width + swept.indexOf(name) : table?.findColumn(name);
  const names = lists.flatMap((list) =>
    list.includes(",") && find(list) === undefined ? list.split(",") : list,
  );
  const columns = names.flatMap((written) => {
    const name = written.trim();
    const isNothing = name === "" || name === "none" || results.includes(name);
    if (isNothing && !table?.names.includes(name) && !swept.includes(name)) return [];
    const column = find(name) ?? table?.column(name);
    if (column !== undefined) return column;
    throw new InputError(`--keep: there is no column ${quoted(name)}; the sweeps are ${listed(swept)}`);
  });
  return [...new Set(columns)];
}

/** Results keep their names, then sweeps, then the first of the table's columns. Any other gets a number after its name. */
function withDistinctNames(columns: readonly KeptColumn[], results: readonly string[]): KeptColumn[] {
  const taken = new Set([...results, ...columns.map(({ name }) => name)]);
  const nextNumbers = new Map(results.map((name) => [name, 1]));
  const nameOf = ({ name }: KeptColumn): string => {
    let number = nextNumbers.get(name) ?? 0;
    while (number > 0 && taken.has(`${name}_${number}`)) number++;
    nextNumbers.set(name, number + 1);
    return number === 0 ? name : `${name}_${number}`;
  };
  const names = new Map(
    [...columns].sort((a, b) => Number(b.isSwept) - Number(a.isSwept)).map((kept) => [kept, nameOf(kept)]),
  );
  return columns.map((kept) => ({ ...kept, name: names.get(kept) as string }));
}

/** Numbers with a type have one spelling. Dates and times become numbers only where `--dates` asks for that. */
function isShownAsGiven(table: Table, column: number, hasDateOption: boolean): boolean {
  const kind = table.stored?.fields[column].type.kind;
  if (kind === "float" || kind === "integer" || kind === "decimal") return true;
  return !hasDateOption && table.timeKind(column) !== undefined;
}

/** The columns of the sweeps follow those of the table. `onRename` hears one note on all that got another name. */
export function rowLayout(
  { table, read, swept, results, textColumns = [] }: LayoutInputs,
  formats: readonly RowFormat[],
  { keep, round, summary = false, dates }: LayoutFlags,
  onRename: (note: string) => void,
): RowLayout {
  const resultNames = [...results.flatMap(({ columns }) => columns), ...textColumns];
  const names = [...(table?.names ?? []), ...swept];
  const chosen = keep ? chooseColumns(keep, table, swept, resultNames) : [...names.keys()];
  const columns = chosen.map((column) => {
    const isSwept = column >= names.length - swept.length;
    return {
      column,
      name: names[column],
      hasCommas: !isSwept && table?.decimalMark(column) === ",",
      isSwept,
      isAsGiven: !table || !read.has(column) || isShownAsGiven(table, column, dates !== undefined),
    };
  });
  const kept = withDistinctNames(columns, resultNames);
  const hasJsonCells = keep !== undefined || swept.length > 0;
  const renamed = kept
    .filter(({ column, name }) => name !== names[column])
    .map(({ column, name }) => `${quoted(names[column])} is written as ${quoted(name)}`);
  if (renamed.length > 0 && formats.some((format) => hasJsonCells || !format.includes("json")))
    onRename(`so that no two columns have one name, the input's ${listed(renamed)}`);
  return {
    formats,
    kept,
    results,
    textColumns,
    digits: round,
    hasLines: table !== undefined,
    hasJsonCells,
    isSummarised: summary,
  };
}

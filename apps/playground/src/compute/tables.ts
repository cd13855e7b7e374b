// A pasted or dropped table, and the columns that a view takes from it.

import { dateCountOf } from "@tightbound/approx/internal";
import { type NumericColumn, openTable, readColumns, type Table, type TableWarning } from "@tightbound/table";
import type { Chart, Job } from "./answer.ts";
import { chooseColumns } from "./choose-columns.ts";
import { blame, FieldError } from "./inputs.ts";
import { command, withInput } from "./recipe.ts";
import { bytesOf } from "./table-bytes.ts";
import { readingOptions, readingWords } from "./table-options.ts";
import { type Note, withWarnings } from "./table-warnings.ts";

export interface Columns {
  readonly names: readonly string[];
  readonly columns: readonly NumericColumn[];
  /** For each column, its name and, if it holds dates, what its numbers count. */
  readonly axes: readonly Omit<Chart["x"], "span">[];
  readonly lines: Float64Array;
  /** How the command line names each column. */
  readonly references: readonly string[];
  /** The command that reads this table. */
  readonly commandFor: (name: string, options: readonly string[]) => string;
}

function referenceTo(table: Table, column: number): string {
  const name = table.names[column];
  const isUnique = table.names.indexOf(name) === table.names.lastIndexOf(name);
  return table.hasHeader && isUnique && !name.includes(",") ? name : String(table.numberOf(column));
}

async function read(job: Job, roles: readonly string[], note: Note): Promise<Columns> {
  const { fields } = job;
  const file = job.files?.table;
  if (!file && fields.table.trim() === "")
    throw new FieldError("table", "paste a table here, or drop a file");
  const onWarning = ({ message, kind }: TableWarning): void => note("table", message, kind);
  job.report({ kind: "progress", label: "Reading the table" });
  const expectedNames = roles.map((role) => fields[role]).filter((name) => name !== "");
  const source = bytesOf(file ?? new Blob([fields.table]));
  const table = await openTable(source, { ...readingOptions(fields), expectedNames, onWarning });
  job.report({ kind: "needs", needs: { columns: table.names } });
  const chosen = chooseColumns(job, table, roles);
  table.acceptTimes(chosen, job.hasFirstDefaults ? "years" : undefined);
  const { lines, columns } = await readColumns(table, chosen, { onWarning, keepText: true });
  if (lines.length === 0) throw new FieldError("table", "no row has the numbers needed");
  const commandFor = (name: string, options: readonly string[]): string => {
    const all = [...options, ...readingWords({ ...fields, dates: table.dateUnit ?? "" })];
    return file ? command(name, [`./${file.name}`], all) : withInput(command(name, ["-"], all), fields.table);
  };
  const names = chosen.map((column) => table.names[column]);
  const references = chosen.map((column) => referenceTo(table, column));
  const axes = chosen.map((column, at) => {
    const [kind, unit] = [table.timeKind(column), table.dateUnit];
    return { label: names[at], dates: kind && unit && dateCountOf({ kind, unit }) };
  });
  return { names, columns, axes, lines, references, commandFor };
}

/** The columns that the fields named by `roles` choose. A row that lacks a number is skipped with a warning. */
export async function readTable(job: Job, roles: readonly string[]): Promise<Columns> {
  try {
    return await withWarnings(job, (note) => read(job, roles, note));
  } catch (error) {
    throw blame("table", error);
  }
}

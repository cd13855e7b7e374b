// A pasted or dropped table, and the columns that a view takes from it.

import {
  type DateUnit,
  type NumericColumn,
  openTable,
  readColumns,
  type Table,
  type TimeKind,
} from "@tightbound/table";
import type { Job } from "./answer.ts";
import { blame, FieldError } from "./inputs.ts";
import { counted } from "./numbers.ts";
import { command, withInput } from "./recipe.ts";
import { bytesOf } from "./table-bytes.ts";
import { readingOptions, readingWords } from "./table-options.ts";

const MAX_WARNINGS = 5;

export interface Columns {
  readonly names: readonly string[];
  readonly columns: readonly NumericColumn[];
  /** For each column of dates or times, what its numbers count. */
  readonly times: readonly ({ readonly kind: TimeKind; readonly unit: DateUnit } | undefined)[];
  readonly lines: Float64Array;
  readonly warnings: readonly string[];
  /** How the command line names each column. */
  readonly references: readonly string[];
  /** The command that reads this table. */
  readonly commandFor: (name: string, options: readonly string[]) => string;
}

function share(table: Table, holds: (row: Table["sample"][number]) => boolean): number {
  return table.sample.filter(holds).length / table.sample.length;
}

/** A blank field takes the first column of numbers that no other has. */
function chooseColumns({ fields }: Job, table: Table, roles: readonly string[]): number[] {
  const named = roles.map((role) => {
    const column = table.names.indexOf(fields[role]);
    if (column < 0 && fields[role] !== "")
      throw new FieldError(role, `the table has no column “${fields[role]}”`);
    return column;
  });
  const unused = [...table.names.keys()].filter((column) => !named.includes(column));
  const hasNumbers = (column: number): boolean =>
    share(table, (row) => /^\P{L}*\d/u.test(row.cells[column])) > 0.5;
  // Months by name may be no more than labels, so they count only if they are needed.
  const isEnough = unused.filter(hasNumbers).length >= named.filter((column) => column < 0).length;
  const spare = unused.filter((column) => hasNumbers(column) || (!isEnough && table.timeKind(column)));
  const chosen = named.map((column) => (column < 0 ? (spare.shift() ?? -1) : column));
  if (chosen.includes(-1))
    throw new FieldError(
      "table",
      `expected ${counted(roles.length, "column")} of numbers, with a row on each line`,
    );
  if (new Set(chosen).size < chosen.length) throw new FieldError(roles[1], "choose two different columns");
  return chosen;
}

function referenceTo(table: Table, column: number): string {
  const name = table.names[column];
  const isUnique = table.names.indexOf(name) === table.names.lastIndexOf(name);
  return table.hasHeader && isUnique && !name.includes(",") ? name : String(table.numberOf(column));
}

async function read(job: Job, roles: readonly string[]): Promise<Columns> {
  const { file, fields } = job;
  if (!file && fields.table.trim() === "")
    throw new FieldError("table", "paste a table here, or drop a file");
  const warnings: string[] = [];
  let count = 0;
  const onWarning = ({ message }: { message: string }): void => {
    if (++count <= MAX_WARNINGS) warnings.push(message);
  };
  job.report({ kind: "progress", label: "Reading the table" });
  const expectedNames = roles.map((role) => fields[role]).filter((name) => name !== "");
  const source = bytesOf(file ?? new Blob([fields.table]));
  const table = await openTable(source, { ...readingOptions(fields), expectedNames, onWarning });
  job.report({ kind: "needs", needs: { columns: table.names } });
  const chosen = chooseColumns(job, table, roles);
  table.acceptTimes(chosen, "years");
  const { lines, columns } = await readColumns(table, chosen, { onWarning, keepText: true });
  if (lines.length === 0)
    throw new FieldError("table", ["no row has the numbers needed", ...warnings].join("\n"));
  if (count > MAX_WARNINGS) warnings.push(`… and ${count - MAX_WARNINGS} more`);
  const commandFor = (name: string, options: readonly string[]): string => {
    const all = [...options, ...readingWords({ ...fields, dates: table.dateUnit ?? "" })];
    return file ? command(name, [`./${file.name}`], all) : withInput(command(name, ["-"], all), fields.table);
  };
  const names = chosen.map((column) => table.names[column]);
  const references = chosen.map((column) => referenceTo(table, column));
  const times = chosen.map((column) => {
    const [kind, unit] = [table.timeKind(column), table.dateUnit];
    return kind && unit && { kind, unit };
  });
  return { names, columns, times, lines, warnings, references, commandFor };
}

/** The columns that the fields named by `roles` choose. A row that lacks a number is skipped with a warning. */
export async function readTable(job: Job, roles: readonly string[]): Promise<Columns> {
  try {
    return await read(job, roles);
  } catch (error) {
    throw blame("table", error);
  }
}

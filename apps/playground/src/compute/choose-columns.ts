// Which columns of a table a view takes, where the user has not said.

import type { Table } from "@tightbound/table";
import type { Job } from "./answer.ts";
import { FieldError } from "./inputs.ts";
import { counted } from "./numbers.ts";

const ROW_NUMBER_NAME = /^(id|index|idx|row|no\.?|nr\.?|#|unnamed: 0)$/i;

/** The share of a column's first cells that start like a number. */
function numberShare({ sample }: Table, column: number): number {
  return sample.filter(({ cells }) => /^\P{L}*\d/u.test(cells[column])).length / sample.length;
}

/** pandas and R write row numbers under no name. */
function numbersRows({ names, hasHeader, sample }: Table, column: number): boolean {
  const isUnnamedCount = hasHeader && names[column] === "column 1" && /^[01]$/.test(sample[0].cells[column]);
  return (
    (isUnnamedCount || ROW_NUMBER_NAME.test(names[column])) &&
    sample.every(({ cells }) => /^#?\d+$/.test(cells[column]))
  );
}

/** The columns to take from, best first. A kind of column is passed over only if enough others remain. */
function spareColumns(job: Job, table: Table, unused: readonly number[], wanted: number): number[] {
  const isTime = (column: number): boolean => table.timeKind(column) !== undefined;
  const hasNumbers = (column: number): boolean => numberShare(table, column) > 0.5;
  const isMeasured = (column: number): boolean => hasNumbers(column) && !numbersRows(table, column);
  const tests = [
    hasNumbers,
    // Months by name may be no more than labels.
    (column: number) => hasNumbers(column) || isTime(column),
    (column: number) => numberShare(table, column) > 0 || isTime(column),
  ];
  const isFit = job.view === "fit";
  if (!job.hasFirstDefaults) tests.unshift(isMeasured);
  if (!job.hasFirstDefaults && !isFit) tests.unshift((column) => isMeasured(column) && !isTime(column));
  const spare = tests.map((test) => unused.filter(test)).find(({ length }) => length >= wanted) ?? [];
  if (job.hasFirstDefaults || !isFit) return spare;
  const across = job.fields.x === "" ? spare.find(isTime) : undefined;
  const rest = spare
    .filter((column) => column !== across)
    .sort((a, b) => Number(isTime(a)) - Number(isTime(b)));
  return across === undefined ? rest : [across, ...rest];
}

/** As for the command, a fit takes the columns named x and y, and otherwise has dates across. */
export function chooseColumns(job: Job, table: Table, roles: readonly string[]): number[] {
  const given = roles.map((role) => {
    const name = job.fields[role];
    if (name === "") return undefined;
    if (table.names.includes(name)) return table.names.indexOf(name);
    throw new FieldError(role, `the table has no column “${name}”`);
  });
  const named = given.map((column, at) => {
    if (column !== undefined || job.view !== "fit" || job.hasFirstDefaults) return column;
    const found = table.findColumn(roles[at]);
    return given.includes(found) ? undefined : found;
  });
  const unused = [...table.names.keys()].filter((column) => !named.includes(column));
  const spare = spareColumns(job, table, unused, named.filter((column) => column === undefined).length);
  const chosen = named.map((column) => column ?? spare.shift() ?? -1);
  if (chosen.includes(-1))
    throw new FieldError(
      "table",
      `expected ${counted(roles.length, "column")} of numbers, with a row on each line`,
    );
  if (new Set(chosen).size < chosen.length) throw new FieldError(roles[1], "choose two different columns");
  return chosen;
}

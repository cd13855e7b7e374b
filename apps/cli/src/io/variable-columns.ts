// Which column of a table gives which variable of a formula.

import type { Table } from "@tightbound/table";
import { InputError, listed, quoted } from "../errors.ts";
import type { TableInput } from "./table-input.ts";

/** The columns of those variables that have one. */
export function findColumns(
  variables: readonly string[],
  chosen: ReadonlyMap<string, string>,
  table: Table,
): Map<string, number> {
  const columns = new Map<string, number>();
  const wanted = new Set(variables);
  for (const variable of variables) {
    const header = chosen.get(variable);
    const column = header === undefined ? table.findColumn(variable) : table.column(header);
    if (column === undefined) continue;
    // In P/p, the column "p" must not also pass for P in another letter case.
    const owner = table.names[column].replace(/\s*[[(].*/, "");
    if (header !== undefined || owner === variable || !wanted.has(owner)) columns.set(variable, column);
  }
  return columns;
}

export function describeColumns(table: Table): string {
  return table.hasHeader
    ? `the columns are ${listed(table.names.map(quoted))}`
    : `no header was found, and the columns are numbered 1 to ${table.numberOf(table.names.length - 1)}`;
}

/**
 * A column for each variable: the one that `chosen` names, else the one with the variable's own name.
 * A table without a header gives its columns in order, if it has just as many as there are variables.
 */
export function matchColumns(
  variables: readonly string[],
  chosen: ReadonlyMap<string, string>,
  { table, name, onWarning }: TableInput,
): Map<string, number> {
  if (!table.hasHeader && chosen.size === 0 && variables.length === table.names.length) {
    const order = listed(
      variables.map((variable, column) => `${variable} from column ${table.numberOf(column)}`),
    );
    onWarning({ kind: "layout", message: `no header, so taking ${order}; --column chooses otherwise` });
    return new Map(variables.map((variable, column) => [variable, column]));
  }
  const columns = findColumns(variables, chosen, table);
  const missing = variables.filter((variable) => !columns.has(variable));
  if (missing.length === 0) return columns;
  throw new InputError(
    `${name}: no column for ${listed(missing)}; ${describeColumns(table)}\n` +
      `Choose one with --column "${missing[0]}=${table.hasHeader ? "HEADER" : "1"}", or give a value such as ${missing[0]}=1.`,
  );
}

// The columns that give dates or times to a model that was fitted on such.

import type { TimeScale, TimeScales } from "@tightbound/approx";
import type { Row, Table, TimeKind } from "@tightbound/table";
import { onScale, requireKind } from "../arguments/time-values.ts";
import { quoted } from "../errors.ts";
import type { TableInput } from "../io/table-input.ts";

export type CellReader = (row: Row, column: number) => string | undefined;

/** `chosen`, and the column that each other variable was fitted on, unless one of its own name holds times. */
export function withFittedColumns(
  chosen: ReadonlyMap<string, string>,
  variables: readonly string[],
  times: TimeScales,
  table: Table,
): Map<string, string> {
  const fitted = variables.flatMap((variable): [string, string][] => {
    const header = Object.hasOwn(times, variable) ? times[variable].column : undefined;
    if (header === undefined || chosen.has(variable) || !table.hasHeader) return [];
    const [own, column] = [table.findColumn(variable), table.findColumn(header)];
    if (column === undefined) return [];
    return own === undefined || (table.timeKind(column) && !table.timeKind(own)) ? [[variable, header]] : [];
  });
  return new Map([...chosen, ...fitted]);
}

/**
 * Reads a model's times on its own scale, whatever `--dates` says, and all other cells as the table does.
 * It is undefined if no column holds such times.
 */
export function cellReader(
  columns: ReadonlyMap<string, number>,
  times: TimeScales,
  { table, name }: TableInput,
): CellReader | undefined {
  const scaled = new Map<number, { kind: TimeKind; scale: TimeScale }>();
  for (const [variable, column] of columns) {
    const kind = Object.hasOwn(times, variable) ? table.timeKind(column) : undefined;
    if (kind === undefined) continue;
    requireKind(`${name}: column ${quoted(table.names[column])}`, kind, times[variable]);
    scaled.set(column, { kind, scale: times[variable] });
  }
  table.acceptTimes([...columns.values()].filter((column) => !scaled.has(column)));
  if (scaled.size === 0) return undefined;
  return (row, column) => {
    const own = scaled.get(column);
    return own
      ? onScale(own.kind, own.scale, (unit) => table.numberText(row, column, unit))
      : table.numberText(row, column);
  };
}

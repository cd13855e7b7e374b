// A table as the rows of a matrix.

import { LimitError } from "@tightbound/interval";
import { decimalPlaces } from "@tightbound/interval/internal";
import type { Row, Table } from "@tightbound/table";
import { InputError, quoted } from "../errors.ts";
import type { TableInput } from "../io/table-input.ts";

/** Rows, and columns. A dense solve of this size already takes a gigabyte. */
export const MAX_ORDER = 4000;

export interface MatrixRow {
  /** The lower and upper bounds of the real parts and, if a cell is complex, of the imaginary parts. */
  readonly planes: Float64Array[];
  /** Every cell times 10^decimals is an integer. Infinite unless all cells are plain decimals. */
  readonly decimals: number;
}

export interface MatrixTable {
  readonly rows: readonly MatrixRow[];
  readonly width: number;
  /** The header's names, if there is one. */
  readonly names?: readonly string[];
}

function readRow({ table, name }: TableInput, row: Row, columns: readonly number[]): MatrixRow {
  const newPlane = (): Float64Array => new Float64Array(columns.length);
  const planes = [newPlane(), newPlane()];
  let decimals = 0;
  for (const [at, column] of columns.entries()) {
    const entry = table.complexValue(row, column);
    if (!entry) throw new InputError(`${name}: ${table.describeBadCell(row, column)}`);
    planes[0][at] = entry.re.lo;
    planes[1][at] = entry.re.hi;
    if (decimals < Infinity)
      decimals = Math.max(decimals, decimalPlaces(table.numberText(row, column) ?? ""));
    if (!entry.im) continue;
    if (planes.length === 2) planes.push(newPlane(), newPlane());
    planes[2][at] = entry.im.lo;
    planes[3][at] = entry.im.hi;
  }
  return { planes, decimals };
}

/** Whether the first column only names the rows. */
function hasRowLabels(table: Table): boolean {
  const isLabel = (row: Row): boolean => /^\p{L}/u.test(row.cells[0]) && !table.complexValue(row, 0);
  return table.names.length > 1 && table.sample.length > 0 && table.sample.every(isLabel);
}

/** Every cell must hold a number: an equation cannot be skipped, nor an empty cell be taken for zero. */
export async function readMatrixTable(input: TableInput, limit = MAX_ORDER): Promise<MatrixTable> {
  const { table } = input;
  const columns = [...table.names.keys()].slice(hasRowLabels(table) ? 1 : 0);
  const rows: MatrixRow[] = [];
  for await (const batch of table.batches()) {
    if (Math.max(columns.length, rows.length + batch.length) > limit) {
      throw new LimitError(`a matrix may have at most ${limit} rows and as many columns`);
    }
    for (const row of batch) rows.push(readRow(input, row, columns));
    input.showProgress(rows.length);
  }
  if (rows.length === 0) {
    throw new InputError(
      `${input.name}: expected rows of numbers, got only ${quoted(table.names.join(" "))}`,
    );
  }
  const names = table.hasHeader ? columns.map((column) => table.names[column]) : undefined;
  return { rows, width: columns.length, names };
}

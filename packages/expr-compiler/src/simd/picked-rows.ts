// Some rows of a batch, as a batch of their own. A column of one entry serves all rows.

import type { IntervalColumn } from "../types.ts";

/** The rows whose byte is set, counted from `start`. The bytes are cleared. */
export function takeMarkedRows(marks: Uint8Array, start: number): number[] {
  const rows: number[] = [];
  for (let at = marks.indexOf(1); at >= 0; at = marks.indexOf(1, at + 1)) rows.push(start + at);
  marks.fill(0);
  return rows;
}

function eachPlane(
  columns: readonly IntervalColumn[],
  part: (plane: Float64Array) => Float64Array,
): IntervalColumn[] {
  const own = (plane: Float64Array): Float64Array => (plane.length === 1 ? plane : part(plane));
  return columns.map(({ lo, hi }) => ({ lo: own(lo), hi: own(hi) }));
}

/** Views. */
export function sliceRows(columns: readonly IntervalColumn[], start: number, end: number): IntervalColumn[] {
  return eachPlane(columns, (plane) => plane.subarray(start, end));
}

/** Copies. */
export function pickRows(columns: readonly IntervalColumn[], rows: readonly number[]): IntervalColumn[] {
  return eachPlane(columns, (plane) => {
    const picked = new Float64Array(rows.length);
    for (let k = 0; k < rows.length; k++) picked[k] = plane[rows[k]];
    return picked;
  });
}

export function placeRows<Column extends Float64Array | Uint8Array>(
  picked: Column,
  column: Column,
  rows: readonly number[],
): void {
  for (let k = 0; k < rows.length; k++) column[rows[k]] = picked[k];
}

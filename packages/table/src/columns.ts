// Cells as planes of doubles.

import { type IntervalColumn, mid } from "@tightbound/interval";
import { TableError } from "./errors.ts";
import { enclosureOf, type Table } from "./table.ts";
import type { Row, TableOptions } from "./types.ts";

/** The tightest bounds on each row's cell as written. The planes hold NaN where a cell has no number. */
export interface NumericColumn extends IntervalColumn {
  /** The nearest double, or an interval's midpoint. */
  readonly value: Float64Array;
  /** The exact numbers, as `Table.numberText` gives them. */
  readonly text: readonly (string | undefined)[];
}

/** One column of one batch of rows. */
export function numericColumn(table: Table, rows: readonly Row[], column: number): NumericColumn {
  return columnOfTexts(rows.map((row) => table.numberText(row, column)));
}

/** The same from the results of `Table.numberText`. It needs no table, so any thread can do it. */
export function columnOfTexts(texts: readonly (string | undefined)[]): NumericColumn {
  const value = new Float64Array(texts.length).fill(NaN);
  const lo = value.slice();
  const hi = value.slice();
  const text = new Array<string | undefined>(texts.length);
  for (let at = 0; at < texts.length; at++) {
    const spelled = texts[at];
    const enclosure = enclosureOf(spelled);
    if (enclosure === undefined) continue;
    const nearest = enclosure.lo === enclosure.hi ? enclosure.lo : Number(spelled);
    value[at] = Number.isNaN(nearest) ? mid(enclosure) : nearest;
    lo[at] = enclosure.lo;
    hi[at] = enclosure.hi;
    text[at] = spelled;
  }
  return { value, lo, hi, text };
}

export interface ReadColumnsOptions extends Pick<TableOptions, "onWarning"> {
  /** What a row does that lacks a number in one of the columns. Default: "skip", with a warning. */
  readonly badRows?: "skip" | "refuse";
  /** Fill `text`, which costs memory. Default: false, and it stays empty. */
  readonly keepText?: boolean;
}

/** A plane of unknown final length. */
class GrowingPlane {
  private values = new Float64Array(1024);
  private length = 0;

  append(source: ArrayLike<number>, indices: readonly number[]): void {
    if (this.length + indices.length > this.values.length) {
      const larger = new Float64Array(Math.ceil(1.5 * (this.length + indices.length)));
      larger.set(this.finished());
      this.values = larger;
    }
    for (const index of indices) this.values[this.length++] = source[index];
  }

  finished(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

/**
 * Whole columns, for the rows that have a number in each of them, with those rows' lines.
 *
 * @throws {TableError} at the first other row, if those are refused.
 */
export async function readColumns(
  table: Table,
  columns: readonly number[],
  { badRows = "skip", keepText = false, onWarning }: ReadColumnsOptions = {},
): Promise<{ lines: Float64Array; columns: NumericColumn[] }> {
  const lines = new GrowingPlane();
  const wholes = columns.map(() => ({
    value: new GrowingPlane(),
    lo: new GrowingPlane(),
    hi: new GrowingPlane(),
    text: [] as (string | undefined)[],
  }));
  for await (const rows of table.batches()) {
    const parts = columns.map((column) => numericColumn(table, rows, column));
    const good: number[] = [];
    for (let at = 0; at < rows.length; at++) {
      const bad = parts.findIndex(({ text }) => text[at] === undefined);
      if (bad < 0) {
        good.push(at);
        continue;
      }
      const problem = table.describeBadCell(rows[at], columns[bad]);
      if (badRows === "refuse") throw new TableError("INVALID_TABLE", problem);
      onWarning?.({ kind: "bad cell", message: `${problem}; the row is skipped` });
    }
    lines.append(
      rows.map(({ line }) => line),
      good,
    );
    for (const [index, whole] of wholes.entries()) {
      for (const plane of ["value", "lo", "hi"] as const) whole[plane].append(parts[index][plane], good);
      if (keepText) for (const at of good) whole.text.push(parts[index].text[at]);
    }
  }
  return {
    lines: lines.finished(),
    columns: wholes.map(({ value, lo, hi, text }) => ({
      value: value.finished(),
      lo: lo.finished(),
      hi: hi.finished(),
      text,
    })),
  };
}

// From planes of cells to planes of results. No text is involved.

import type { IntervalInput, PointInput } from "@tightbound/expr-compiler";
import type { Planes } from "@tightbound/table";
import type { FormulaSet } from "./formula-set.ts";
import type { Scratch } from "./scratch.ts";

export interface BatchPlan {
  readonly formulas: FormulaSet;
  /** Values that all rows share. */
  readonly bindings: ReadonlyMap<string, string>;
  /** The column of each other variable. */
  readonly columns: ReadonlyMap<string, number>;
  /** A row with fewer certain digits is evaluated again, in fractions or with more bits. */
  readonly digits?: number;
}

export interface ResultPlanes extends Planes {
  /** 1 where the answer is proved. */
  readonly defined: Uint8Array;
}

const CAUSES = [
  "undefined",
  "not proved defined",
  "unproved",
  "stopped",
  "short of digits",
  "several solutions",
] as const;

export type Cause = (typeof CAUSES)[number];

/** A row without a proved answer from one formula: its first bad cell, or else what the formula gave. */
export interface Unanswered {
  readonly at: number;
  readonly part: number;
  readonly cause: number | Cause;
}

/** They may be most of the rows, so each is three integers, which cross to another thread at no cost. */
export type UnansweredList = Int32Array;

export function codeOf(cause: Cause): number {
  return -1 - CAUSES.indexOf(cause);
}

export function forEachUnanswered(list: UnansweredList, visit: (unanswered: Unanswered) => void): void {
  for (let k = 0; k < list.length; k += 3) {
    const code = list[k + 2];
    const cause = code < 0 ? CAUSES[-1 - code] : code;
    visit({ at: list[k], part: list[k + 1], cause });
  }
}

export interface Evaluation {
  /** One for each formula. */
  readonly results: readonly ResultPlanes[];
  /** By row, and within a row by formula. */
  readonly unanswered: UnansweredList;
}

/** The columns that one formula reads, with their values. */
type ReadColumns = readonly { readonly column: number; readonly cells: Float64Array }[];

/** Even where the formula does not need that cell, as in the branch of an `if` not taken. */
function blankBadCells({ lo, hi, defined }: ResultPlanes, cells: Float64Array): void {
  for (let at = 0; at < cells.length; at++) {
    if (!Number.isNaN(cells[at])) continue;
    lo[at] = hi[at] = NaN;
    defined[at] = 0;
  }
}

/** It also blanks the value of each row that has no bounds. */
function listUnanswered(results: readonly ResultPlanes[], reads: readonly ReadColumns[]): UnansweredList {
  const list: number[] = [];
  const rows = results.some(({ defined }) => defined.includes(0)) ? results[0].defined.length : 0;
  for (let at = 0; at < rows; at++) {
    for (let part = 0; part < results.length; part++) {
      const { value, lo, defined } = results[part];
      if (defined[at] === 1) continue;
      const isEmpty = Number.isNaN(lo[at]);
      if (isEmpty) value[at] = NaN;
      const bad = reads[part].find(({ cells }) => Number.isNaN(cells[at]));
      list.push(at, part, bad?.column ?? codeOf(isEmpty ? "undefined" : "not proved defined"));
    }
  }
  return new Int32Array(list);
}

/**
 * `inputs` has the columns of the plan. A bad cell blanks only the formulas that depend on it. `improve` may change
 * the results before the unanswered rows are listed.
 */
export function evaluatePlanes(
  { formulas: { formula, inputsOf, parts }, bindings, columns }: BatchPlan,
  inputs: ReadonlyMap<number, Planes>,
  rows: number,
  { doubles, bytes }: Scratch,
  improve?: (results: readonly ResultPlanes[]) => void,
): Evaluation {
  const points = new Map<string, PointInput>(bindings);
  const boxes = new Map<string, IntervalInput>(bindings);
  for (const [variable, column] of columns) {
    const { value, lo, hi } = inputs.get(column) as Planes;
    points.set(variable, value);
    boxes.set(variable, { lo, hi });
  }
  const values = parts.map(() => doubles(rows));
  const bounds = parts.map(() => ({
    lo: doubles(rows),
    hi: doubles(rows),
    defined: bytes(rows),
    continuous: bytes(rows),
  }));
  const shaped = <T>(list: T[]): T | T[] => (parts[0].name === undefined ? list[0] : list);
  formula.evaluateMany(points, { rows, out: shaped(values) });
  // Exact cells should give exact results, and the cost is small beside that of the text.
  formula.inspectMany(boxes, { rows, tight: true, out: shaped(bounds) });
  const results = bounds.map(({ lo, hi, defined }, part) => ({ value: values[part], lo, hi, defined }));
  const reads = inputsOf.map((variables) =>
    variables
      .flatMap((variable) => columns.get(variable) ?? [])
      .map((column) => ({ column, cells: (inputs.get(column) as Planes).value })),
  );
  for (const [part, read] of reads.entries())
    for (const { cells } of read) blankBadCells(results[part], cells);
  improve?.(results);
  return { results, unanswered: listUnanswered(results, reads) };
}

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
}

export interface ResultPlanes extends Planes {
  /** 1 where the answer is proved. */
  readonly defined: Uint8Array;
}

/** A row without a proved answer from one formula: its first bad cell, or else what the formula gave. */
export interface Unanswered {
  readonly at: number;
  readonly part: number;
  readonly cause: number | "undefined" | "not proved defined";
}

export interface Evaluation {
  /** One for each formula. */
  readonly results: readonly ResultPlanes[];
  /** By row, and within a row by formula. */
  readonly unanswered: readonly Unanswered[];
}

function blankUnanswered(
  { value, lo, hi, defined }: ResultPlanes,
  part: number,
  read: readonly (readonly [column: number, cells: Planes])[],
): Unanswered[] {
  const badColumns = new Map<number, number>();
  for (const [column, { value: cells }] of read) {
    for (let at = 0; at < cells.length; at++) {
      if (!Number.isNaN(cells[at]) || badColumns.has(at)) continue;
      // Even where the formula does not need that cell, as in the branch of an `if` not taken.
      badColumns.set(at, column);
      lo[at] = hi[at] = NaN;
      defined[at] = 0;
    }
  }
  const unanswered: Unanswered[] = [];
  for (let at = defined.indexOf(0); at >= 0; at = defined.indexOf(0, at + 1)) {
    const isEmpty = Number.isNaN(lo[at]);
    if (isEmpty) value[at] = NaN;
    unanswered.push({
      at,
      part,
      cause: badColumns.get(at) ?? (isEmpty ? "undefined" : "not proved defined"),
    });
  }
  return unanswered;
}

/** `inputs` has the columns of the plan. A bad cell blanks only the formulas that depend on it. */
export function evaluatePlanes(
  { formulas: { formula, inputsOf, parts }, bindings, columns }: BatchPlan,
  inputs: ReadonlyMap<number, Planes>,
  rows: number,
  { doubles, bytes }: Scratch,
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
  const unanswered = results.flatMap((result, part) => {
    const read = inputsOf[part].flatMap((variable) => columns.get(variable) ?? []);
    return blankUnanswered(
      result,
      part,
      read.map((column) => [column, inputs.get(column) as Planes]),
    );
  });
  return { results, unanswered: unanswered.sort((a, b) => a.at - b.at) };
}

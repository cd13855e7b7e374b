// `--digits` on rows: those that lost their digits in doubles are evaluated again, from the text of their cells.

import { type DoubleResult, encloseToDouble, type ValueOrRange } from "@tightbound/expr-compiler";
import { interval, isEmpty } from "@tightbound/interval";
import type { Planes } from "@tightbound/table";
import { byPart } from "./formula-set.ts";
import type { BatchPlan, ResultPlanes } from "./planes.ts";

/** The exact numbers of a column, as far as it has text. */
type ColumnTexts = (column: number) => readonly (string | undefined)[];

/** For each row. A tenth of what one point gets is still hundreds of bits for an ordinary formula. */
const WORK_PER_ROW = 20_000;

/** A row without bounds has a bad cell, or is proved to have no value. */
function hasLostDigits({ lo, hi, defined }: ResultPlanes, at: number, share: number): boolean {
  if (Number.isNaN(lo[at])) return false;
  return defined[at] === 0 || !(hi[at] - lo[at] <= share * Math.min(Math.abs(lo[at]), Math.abs(hi[at])));
}

function store(planes: ResultPlanes, at: number, { enclosure, defined, value }: DoubleResult): void {
  const lo = isEmpty(enclosure) ? NaN : Math.max(enclosure.lo, planes.lo[at]);
  const hi = isEmpty(enclosure) ? NaN : Math.min(enclosure.hi, planes.hi[at]);
  planes.value[at] = value ?? Math.min(Math.max(planes.value[at], lo), hi);
  planes.lo[at] = lo;
  planes.hi[at] = hi;
  if (defined) planes.defined[at] = 1;
}

export function regainDigits(
  { formulas, bindings, columns, digits }: BatchPlan,
  inputs: ReadonlyMap<number, Planes>,
  results: readonly ResultPlanes[],
  textsOf: ColumnTexts,
): void {
  if (digits === undefined) return;
  const share = Number(`1e-${digits + 1}`);
  const texts = new Map<number, ReturnType<ColumnTexts>>();
  const cell = (column: number, at: number): ValueOrRange => {
    const { lo, hi } = inputs.get(column) as Planes;
    // No formula that is evaluated again reads a bad cell.
    if (!(lo[at] < hi[at])) return lo[at] || 0;
    if (!texts.has(column)) texts.set(column, textsOf(column));
    return texts.get(column)?.[at] ?? interval(lo[at], hi[at]);
  };
  const values = new Map<string, ValueOrRange>(bindings);
  for (let at = 0; at < results[0].lo.length; at++) {
    if (!results.some((result) => hasLostDigits(result, at, share))) continue;
    for (const [variable, column] of columns) values.set(variable, cell(column, at));
    const found = byPart<DoubleResult>(encloseToDouble(formulas.formula, values, { maxWork: WORK_PER_ROW }));
    for (const [part, result] of results.entries())
      if (hasLostDigits(result, at, share)) store(result, at, found[part]);
  }
}

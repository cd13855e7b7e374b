import type { Formula, IntervalInput, PointInput } from "../types.ts";

/** A formula, as data. */
export interface FormulaText {
  readonly source: string;
  readonly variables: readonly string[];
}

/** Some rows of a batch, as data. */
export interface Slice {
  readonly kind: "points" | "intervals";
  readonly tight: boolean | undefined;
  readonly rows: number;
  /** In the order of the variables. */
  readonly columns: readonly IntervalInput[];
}

/** The values, or the lower and upper bounds. */
export function planesOf(formula: Formula, { kind, tight, rows, columns }: Slice): Float64Array[] {
  if (kind === "points") return [formula.evaluateMany(columns as PointInput[], { rows })];
  const { lo, hi } = formula.encloseMany(columns, { rows, tight });
  return [lo, hi];
}

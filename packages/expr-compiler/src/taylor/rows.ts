// A formula as rows of coefficients. Unlike a register, a row is never reused: each order needs all lower ones.

import type { NamedFunction } from "../graph/graph.ts";
import type { Expansion } from "../operations/series.ts";

/** Coefficient 0 is the operation `op` on the rows a, b and c, and the others follow by `recurrence`. */
export interface Row {
  readonly op: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
  recurrence: number;
  /** For `Select`, the branches. For a skip, p is the first row after the branch. */
  p: number;
  q: number;
  call: { readonly callee: NamedFunction; readonly operands: readonly number[] } | undefined;
  /** For `Compose`, whose q is the parameter. */
  expansion: Expansion | undefined;
}

/** The `op` of a row that is given and not computed. */
export const GIVEN = -1;

export interface GivenConstant {
  readonly row: number;
  readonly lo: number;
  readonly hi: number;
  readonly nearest: number;
}

/** The first rows are the variables. */
export interface RowProgram {
  readonly rows: readonly Row[];
  readonly constants: readonly GivenConstant[];
  readonly outputs: readonly number[];
}

// The module that a thread loads. Only a dynamic import names it, so every build gives it a file of its own.

import { compile } from "../formula/compile.ts";
import type { Formula } from "../types.ts";
import { type FormulaText, planesOf, type Slice } from "./slice.ts";

export const url: string = import.meta.url;

/** A pool serves one batch, and so one formula. */
let formula: Formula | undefined;

export function work({ source, variables, slice }: FormulaText & { readonly slice: Slice }): Float64Array[] {
  formula ??= compile(source, { variables });
  return planesOf(formula, slice);
}

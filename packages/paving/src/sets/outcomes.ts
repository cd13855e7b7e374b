// A formula may have no value at a point, which is then neither in its set nor in the complement. So the flat form
// of a set is a contractor for any choice of three outcomes.

import type { FlatContractor, Scope } from "./flat/scope.ts";
import type { Outline } from "./outline.ts";

export const TRUE = 1;
export const FALSE = 2;
export const UNDEFINED = 4;
export const ANY_OUTCOME = 7;
export const NOT_TRUE = 6;

/** A union of outcomes. It never has both `TRUE` and `FALSE`. */
export type Outcomes = number;

export interface SeparatorPlan extends Outline {
  /** A contractor that keeps every point whose outcome is one of these. */
  bind(scope: Scope, outcomes: Outcomes): FlatContractor;
}

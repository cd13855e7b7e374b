import { asOperand, type IntervalLike } from "./interval.ts";

/** How one interval lies against another: Allen's thirteen relations, and three for the empty set. */
export type Overlap =
  | "bothEmpty"
  | "firstEmpty"
  | "secondEmpty"
  | "before"
  | "meets"
  | "overlaps"
  | "starts"
  | "containedBy"
  | "finishes"
  | "equals"
  | "finishedBy"
  | "contains"
  | "startedBy"
  | "overlappedBy"
  | "metBy"
  | "after";

/** The one state that describes x against y. A single point at an end of y "starts" or "finishes" it. */
export function overlap(x: IntervalLike, y: IntervalLike): Overlap {
  const { lo: a, hi: b } = asOperand(x);
  const { lo: c, hi: d } = asOperand(y);
  if (a > b) return c > d ? "bothEmpty" : "firstEmpty";
  if (c > d) return "secondEmpty";
  if (b < c) return "before";
  if (d < a) return "after";
  if (a === c) return b === d ? "equals" : b < d ? "starts" : "startedBy";
  if (b === d) return a > c ? "finishes" : "finishedBy";
  if (a < c) return b > d ? "contains" : b === c ? "meets" : "overlaps";
  return b < d ? "containedBy" : a === d ? "metBy" : "overlappedBy";
}

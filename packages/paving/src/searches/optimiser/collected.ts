import { createNarrower, type Narrower } from "@tightbound/expr-compiler";
import { collectTerms } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { type Problem, UNDEFINED } from "./problem.ts";

/** The forms are compared on so many boxes. One is the better on a box if its enclosure is narrower by this factor. */
const MAX_TRIALS = 16;
const NARROWER = 0.8;

function widthOn(values: Narrower, box: FlatBox): number {
  const range = new Float64Array(2);
  values.encloseOne(0, box, range);
  // Of two unbounded enclosures, one with a lower bound is the narrower.
  return range[0] > -Infinity ? Math.min(range[1] - range[0], Number.MAX_VALUE) : Infinity;
}

/**
 * The same problem with the objective's like terms collected, if that is better on most of these boxes.
 * The objective must have a value all over the domain, since a term that cancels might take a gap with it.
 */
export function withCollectedTerms(problem: Problem, boxes: readonly FlatBox[]): Problem | undefined {
  const { values, objective, outer } = problem;
  if (values.encloseOne(0, outer, new Float64Array(2)) !== 0) return undefined;
  const collected = collectTerms(objective, outer);
  if (collected === undefined) return undefined;
  const other = createNarrower(collected);
  // Equal terms share the node of the first, which may stand in a branch that is never taken, and have no value.
  if (other.encloseOne(0, outer, new Float64Array(2)) === UNDEFINED) return undefined;
  const trials = boxes.slice(0, MAX_TRIALS).map((box) => [widthOn(values, box), widthOn(other, box)]);
  const wins = trials.filter(([before, after]) => after < NARROWER * before).length;
  const losses = trials.filter(([before, after]) => before < NARROWER * after).length;
  return 2 * (wins - losses) > trials.length ? problem.withObjective(collected) : undefined;
}

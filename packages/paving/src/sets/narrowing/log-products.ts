import { createNarrower, type Formula, type Source } from "@tightbound/expr-compiler";
import { boundLogProducts, withKnownLimits } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";

/**
 * The same function on the box: with the limits of its sums put in, so that short ones can be narrowed through, and
 * bounded where it has 0·∞. Elsewhere that rewriting would only blunt its slopes.
 */
export function boundedOn<S extends Source>(given: Formula<S>, box: FlatBox): Formula<S> {
  const formula = withKnownLimits(given, (axis) => [box[2 * axis], box[2 * axis + 1]]);
  const bounded = boundLogProducts(formula);
  if (bounded === formula) return formula;
  const narrower = createNarrower(formula);
  const ranges = new Float64Array(2 * narrower.outputCount);
  return narrower.enclose(box, ranges) === 0 && ranges.every(Number.isFinite) ? formula : bounded;
}

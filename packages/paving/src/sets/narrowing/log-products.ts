import { createNarrower, type Formula, type Source } from "@tightbound/expr-compiler";
import { boundLogProducts } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";

/** The same function, bounded where it has 0·∞ on the box. Elsewhere the rewriting would only blunt its slopes. */
export function boundedOn<S extends Source>(formula: Formula<S>, box: FlatBox): Formula<S> {
  const bounded = boundLogProducts(formula);
  if (bounded === formula) return formula;
  const narrower = createNarrower(formula);
  const ranges = new Float64Array(2 * narrower.outputCount);
  return narrower.enclose(box, ranges) === 0 && ranges.every(Number.isFinite) ? formula : bounded;
}

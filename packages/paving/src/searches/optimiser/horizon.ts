import { compile, concatenate, substitute } from "@tightbound/expr-compiler";
import type { FlatBox } from "../../boxes/box.ts";
import { ConstraintSystem } from "../../sets/narrowing/system.ts";
import { mentionedBy } from "../domain.ts";
import { boundByHorizon } from "../solver/horizon.ts";
import type { Problem } from "./problem.ts";

/**
 * A box that holds every feasible point with a value up to `upper`, of which there must be one. It is bounded if
 * the leading terms prove that there is none far out, where plain enclosures give ∞ − ∞.
 */
export function sublevelBox(
  { objective, system, variables, unknowns, outer }: Problem,
  upper: number,
): FlatBox {
  const { formula, relations, conditions } = system.constraints;
  const excess = substitute(compile("f - u"), { f: objective, u: upper });
  const sublevel = new ConstraintSystem({
    variables,
    formula: concatenate([formula, excess], { variables }),
    relations: [...relations, { operator: "<=", constraint: conditions.length }],
    conditions: [...conditions, relations.length],
  });
  const mentioned = mentionedBy(sublevel.narrower, variables);
  const splittable = [...unknowns.keys()].filter((axis) => mentioned.has(variables[axis]));
  const box = outer.slice();
  return boundByHorizon({ system: sublevel, variables, splittable }, box) ? box : outer;
}

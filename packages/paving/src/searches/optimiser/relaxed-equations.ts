import { type Condition, type Constraints, compile, compose, type Relation } from "@tightbound/expr-compiler";
import { fractionOf, integerDeclaredBy } from "@tightbound/expr-compiler/internal";
import { exactDecimal, refuse, requirePositive } from "@tightbound/interval/internal";

/** The exact text of an `equationTolerance`, which it checks. */
function toleranceText(tolerance: number | string): string {
  if (typeof tolerance !== "string") return exactDecimal(requirePositive("equationTolerance", tolerance));
  const isPositive =
    fractionOf(tolerance) !== undefined && Number(tolerance) > 0 && Number(tolerance) < Infinity;
  return isPositive ? tolerance : refuse("equationTolerance", "a positive number", tolerance);
}

/**
 * The same constraints, in which each equation g = 0 has become g − tolerance ≤ 0 and g + tolerance ≥ 0.
 * One that declares an integer stays exact.
 */
export function withRelaxedEquations(
  constraints: Constraints,
  tolerance: number | string | undefined,
): Constraints {
  if (tolerance === undefined) return constraints;
  const text = toleranceText(tolerance);
  const { variables } = constraints;
  const names = constraints.relations.map((_, k) => `g${k}`);
  const entries = [...names];
  const relations: Relation[] = [...constraints.relations];
  const replacements = constraints.relations.map(({ operator, constraint }, k): Condition => {
    if (operator !== "=" || integerDeclaredBy(constraints, k) !== undefined) return k;
    entries[k] = `${names[k]} - (${text})`;
    relations[k] = { operator: "<=", constraint };
    entries.push(`${names[k]} + (${text})`);
    return { all: [k, relations.push({ operator: ">=", constraint }) - 1] };
  });
  if (entries.length === names.length) return constraints;
  const replaced = (condition: Condition): Condition => {
    if (typeof condition === "number") return replacements[condition];
    return "all" in condition ? { all: condition.all.map(replaced) } : { any: condition.any.map(replaced) };
  };
  const formula = compile(compose(compile(entries, { variables: names }), constraints.formula), {
    variables,
  });
  return { variables, formula, relations, conditions: constraints.conditions.map(replaced) };
}

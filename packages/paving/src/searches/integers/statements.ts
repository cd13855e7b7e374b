import { type Condition, type Constraints, compile, compose, type Formula } from "@tightbound/expr-compiler";

/** Constraints as statements, which is how a problem takes them. A row that no condition has is left out. */
export function statementsOf({ formula, relations, conditions }: Constraints): Formula<readonly string[]>[] {
  const names = relations.map((_, row) => `g${row}`);
  const textOf = (condition: Condition): string => {
    if (typeof condition === "number") return `${names[condition]} ${relations[condition].operator} 0`;
    const [parts, word, empty] =
      "all" in condition ? [condition.all, " and ", "true"] : [condition.any, " or ", "false"];
    return `(${parts.map(textOf).join(word) || empty})`;
  };
  return conditions.length === 0
    ? []
    : [compose(compile(conditions.map(textOf), { variables: names }), formula)];
}

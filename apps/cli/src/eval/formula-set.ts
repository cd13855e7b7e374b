// The formulas of one `eval`, as one program.

import { compile, type Formula, type Source } from "@tightbound/expr-compiler";
import { chain } from "@tightbound/expr-compiler/internal";

/** Plain data, which can cross to a thread. Only a formula that stands alone may have no name. */
export interface FormulaPart {
  readonly name?: string;
  readonly source: string;
  /** They include the names of the earlier formulas that it uses. */
  readonly variables: readonly string[];
}

export interface FormulaSet {
  readonly parts: readonly FormulaPart[];
  /** The formula without a name, or else a vector of all. */
  readonly formula: Formula<Source>;
  /** For each part, the variables of `formula` that it depends on. */
  readonly inputsOf: readonly (readonly string[])[];
}

export function formulaSet(names: readonly (string | undefined)[], formulas: readonly Formula[]): FormulaSet {
  const parts = formulas.map(({ source, variables }, k) => ({ name: names[k], source, variables }));
  const earlier = new Map<string | undefined, string[]>();
  const inputsOf = parts.map(({ name, variables }) => {
    const inputs = [...new Set(variables.flatMap((variable) => earlier.get(variable) ?? variable))];
    earlier.set(name, inputs);
    return inputs;
  });
  const formula = names[0] === undefined ? formulas[0] : chain(names as string[], formulas);
  return { parts, formula, inputsOf };
}

export function compileSet(parts: readonly FormulaPart[]): FormulaSet {
  return formulaSet(
    parts.map(({ name }) => name),
    parts.map(({ source, variables }) => compile(source, { variables })),
  );
}

/** What a method of a set's `formula` gave, as one item for each part. */
export function byPart<Item>(result: Item | Item[] | Item[][]): Item[] {
  return (Array.isArray(result) ? result : [result]) as Item[];
}

// What the editor offers: the usual name of each function. docs/formulas.md has the other spellings.

import { functionCatalogue } from "@tightbound/expr-compiler/internal";

export const FUNCTIONS = [
  ...functionCatalogue()
    .filter(({ names }) => !names[0].includes("."))
    .map(({ names, parameters, meaning }) => ({
      name: names[0],
      parameters: parameters.join(", "),
      meaning,
    })),
  { name: "sum", parameters: "term, k, first, last", meaning: "the sum over the whole numbers k" },
  { name: "prod", parameters: "factor, k, first, last", meaning: "the product over the whole numbers k" },
  { name: "diff", parameters: "formula, x", meaning: "the derivative by x" },
];

export const CONSTANTS: readonly string[] = ["pi", "e"];

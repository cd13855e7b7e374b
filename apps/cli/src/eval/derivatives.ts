// To a formula, an earlier one is a variable, whose derivative would be 0. So a derivative needs it written out as a part.

import { calculusName, notationOf } from "@tightbound/expr-compiler/internal";
import { type Definition, withFunctions } from "../arguments/definitions.ts";

const NAME = /[\p{L}_][\p{L}\p{N}\p{M}_]*(?:\[\d+\])*/gu;
/** After a name that is followed by an operator or by nothing, no call can start. */
const NO_CALL = /^\s*(?:[-+*^),<>=;]|\/(?!\*)|$)/;

/** It errs towards yes, as for a comment that mentions `diff`. */
export function mayTakeDerivative(text: string): boolean {
  return Array.from(text.matchAll(NAME)).some(
    ({ 0: name, index }) => calculusName(name) === "diff" && !NO_CALL.test(text.slice(index + name.length)),
  );
}

/** The formula after the functions that it calls and, if it takes a derivative, the earlier formulas that can be its parts. */
export function withDefinitions(formula: string, earlier: readonly Definition[]): string {
  const alone = withFunctions(
    formula,
    earlier.filter(({ isFunction }) => isFunction),
  );
  if (!mayTakeDerivative(alone) || notationOf(alone) !== "plain") return alone;
  const needed = [formula];
  const used = new Set(formula.match(NAME));
  for (const { name, text, isFunction } of [...earlier].reverse()) {
    if (!used.has(name) || notationOf(text) !== "plain" || text.includes(";")) continue;
    needed.push(isFunction ? text : `${name} := ${text}`);
    for (const inner of text.match(NAME) ?? []) used.add(inner);
  }
  return needed.reverse().join("\n;");
}

// The choice of a front end. The plain notation refuses every text that is given to another.

import { parse } from "../syntax/parser.ts";
import type { Scope } from "../syntax/scope.ts";
import type { SourceText } from "../syntax/source-text.ts";
import type { Ordering } from "../syntax/stacks.ts";
import { translateLatex } from "./latex.ts";
import { withGreekLetter } from "./latex-vocabulary.ts";
import { parseSpreadsheet } from "./spreadsheet.ts";

export type Notation = "plain" | "spreadsheet" | "latex";

/** A comment or a mark that continues a line, or else what only LaTeX has. */
const COMMENT_OR_LATEX =
  /#[^\r\n]*|"[^"]*"?|[“„][^“”]*|\/\*.*?(?:\*\/|$)|\\[ \t]*[\r\n]|(\\[A-Za-z,;!%([{]|[_^]\{|\d\{,\})/gs;

export function notationOf(text: string): Notation {
  if (!/[=\\{$]/.test(text)) return "plain";
  if (/^\s*=(?!=)/.test(text)) return "spreadsheet";
  if (!/[\\{$]/.test(text)) return "plain";
  if (/^\s*\$/.test(text) && text.trimEnd().endsWith("$")) return "latex";
  for (const [, latex] of text.matchAll(COMMENT_OR_LATEX)) if (latex !== undefined) return "latex";
  return "plain";
}

const BY_STRICTNESS: readonly Notation[] = ["plain", "latex", "spreadsheet"];

/**
 * Adds the formulas to the scope's graph and returns their nodes. A notation that has several spellings of a name is
 * read after those that have fewer, and takes theirs: `=x1` would else be `X1`, and not the `x1` of the next formula.
 */
export function readFormulas(
  sources: readonly SourceText[],
  scope: Scope,
  orderings: Ordering[],
  isValue: boolean,
): number[] {
  const notations = sources.map(({ text }) => notationOf(text));
  const roots = sources.map(() => 0);
  for (const notation of BY_STRICTNESS) {
    for (let k = 0; k < sources.length; k++)
      if (notations[k] === notation) roots[k] = readFormula(sources[k], notation, scope, orderings, isValue);
  }
  return roots;
}

/** Adds one formula to the scope's graph and returns its node. What must still be checked goes to `orderings`. */
function readFormula(
  source: SourceText,
  notation: Notation,
  scope: Scope,
  orderings: Ordering[],
  isValue: boolean,
): number {
  scope.forgetParts();
  if (notation === "spreadsheet") return parseSpreadsheet(source, scope);
  return parse(notation === "latex" ? translateLatex(source, scope) : source, scope, orderings, isValue);
}

/** The variables of the texts, as `given` spells them where the notation allows it: `a1` for `A1`, and `α` for `\alpha`. */
export function spelledAsGiven(
  texts: readonly unknown[],
  variables: readonly string[],
  given: readonly string[],
): readonly string[] {
  const notations = new Set(texts.map((text) => (typeof text === "string" ? notationOf(text) : "plain")));
  if (!notations.has("latex") && !notations.has("spreadsheet")) return variables;
  const keyOf = (name: string): string => {
    const key = notations.has("latex") ? withGreekLetter(name) : name;
    return notations.has("spreadsheet") ? key.toUpperCase() : key;
  };
  const [exact, byKey] = [new Set(given), new Map(given.map((name) => [keyOf(name), name]))];
  return variables.map((name) => (exact.has(name) ? name : (byKey.get(keyOf(name)) ?? name)));
}

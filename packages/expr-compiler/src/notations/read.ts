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
  /#[^\r\n]*|"[^"]*"?|[“„][^“”]*|\/\*.*?(?:\*\/|$)|\\[ \t]*[\r\n]|(\\[A-Za-z,;!([{]|[_^]\{)/gs;

export function notationOf(text: string): Notation {
  if (!/[=\\{$]/.test(text)) return "plain";
  if (/^\s*=(?!=)/.test(text)) return "spreadsheet";
  if (!/[\\{$]/.test(text)) return "plain";
  if (/^\s*\$/.test(text) && text.trimEnd().endsWith("$")) return "latex";
  for (const [, latex] of text.matchAll(COMMENT_OR_LATEX)) if (latex !== undefined) return "latex";
  return "plain";
}

/** Adds one formula to the scope's graph and returns its node. What must still be checked goes to `orderings`. */
export function readFormula(
  source: SourceText,
  scope: Scope,
  orderings: Ordering[],
  isValue: boolean,
): number {
  scope.forgetParts();
  const notation = notationOf(source.text);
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

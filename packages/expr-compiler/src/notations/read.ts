// The choice of a front end. The plain notation refuses every text that is given to another.

import type { Scope } from "../syntax/scope.ts";
import type { SourceText } from "../syntax/source-text.ts";
import type { Ordering } from "../syntax/stacks.ts";
import { parse } from "../syntax/statements.ts";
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
  if (/^\s*\$/.test(text) && /\$[.,]?$/.test(text.trimEnd().slice(-2))) return "latex";
  for (const [, latex] of text.matchAll(COMMENT_OR_LATEX)) if (latex !== undefined) return "latex";
  return "plain";
}

const NAME = /[\p{L}_][\p{L}\p{M}\d_]{0,999}/gu;

/** As a whole value it can be no remainder. */
const PERCENTAGE = /^\s*[-+−]?[\d.]+\s?%\s*$/;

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
  if (notation === "spreadsheet" || (isValue && PERCENTAGE.test(source.text)))
    return parseSpreadsheet(source, scope);
  return parse(notation === "latex" ? translateLatex(source, scope) : source, scope, orderings, isValue);
}

/** The variables of the texts, as `given` spells them where the notation allows it: `a1` for `A1`, and `α` for `\alpha`. */
export function respelled(
  texts: readonly { readonly text: string }[],
  variables: readonly string[],
  given: readonly string[],
): readonly string[] {
  const notations = texts.map(({ text }) => notationOf(text));
  const [hasLatex, hasSpreadsheet] = [notations.includes("latex"), notations.includes("spreadsheet")];
  if (!hasLatex && !hasSpreadsheet) return variables;
  const keyOf = (name: string): string => {
    const key = hasLatex ? withGreekLetter(name) : name;
    return hasSpreadsheet ? key.toUpperCase() : key;
  };
  const plainNames = texts.flatMap(({ text }, k) => (notations[k] === "plain" && text.match(NAME)) || []);
  const [own, settled] = [new Set(variables), new Set([...given, ...plainNames])];
  const spare = new Map(given.filter((name) => !own.has(name)).map((name) => [keyOf(name), name]));
  return variables.map((name) => {
    const spelling = settled.has(name) ? undefined : spare.get(keyOf(name));
    // Two variables never become one.
    if (spelling !== undefined) spare.delete(keyOf(name));
    return spelling ?? name;
  });
}

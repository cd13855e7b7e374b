// `|` means "or", and also encloses an absolute value. One formula uses it in one way only.

import { Lexer } from "./lexer.ts";
import { KEYWORD, type Scope } from "./scope.ts";
import type { SourceText } from "./source-text.ts";

const ENDS_OPERAND = /^[)\]!°]$/;
const STARTS_OPERAND = /^[-+([!~√]$/;

/**
 * Whether the bars of a formula are absolute values. That is so just if one of them lacks an operand on one side,
 * so every formula that can be read with "or" still is. `2|x| - 1` is one, and gets a warning.
 */
export function hasAbsoluteBars(source: SourceText, scope: Scope): boolean {
  const { text } = source;
  if (!text.includes("|")) return false;
  const lexer = new Lexer(source, false);
  const isWord = (): boolean =>
    KEYWORD.test(lexer.text) && scope.graph.findVariable(lexer.text) === undefined;
  const isQuantity = (): boolean => lexer.kind === "number" && !/^[01]$/.test(lexer.text);
  let followsOperand = false;
  let opening: number | undefined;
  /** Whether a number before the last bar, or arithmetic after it, makes it an unlikely "or". */
  let isArithmetic = false;
  let followsNumber = false;
  /** The bar before this one, however it is spaced, and whether a number that nothing compares stood before it. */
  let previous: { readonly start: number; readonly hasFactor: boolean } | undefined;
  let isCompared = false;
  let pair: [start: number, end: number, isBeforeNumber: boolean] | undefined;
  for (lexer.advance(0); lexer.kind !== "end"; ) {
    const { start, end } = lexer;
    const isBar = lexer.is("||");
    if (isBar && !followsOperand) return true;
    followsOperand = lexer.kind === "symbol" ? ENDS_OPERAND.test(lexer.text) : !isWord();
    if (/^(?:[<>!]?=|[<>,;?]|&&)$/.test(lexer.text)) opening = previous = undefined;
    isCompared ||= /^(?:[<>!]?=|[<>])$/.test(lexer.text);
    isArithmetic ||= /^[-+*/^]$/.test(lexer.text);
    if (!isBar) followsNumber = isQuantity();
    lexer.advance();
    if (!isBar) continue;
    const { kind } = lexer as Lexer;
    if (kind === "end" || kind === "superscript" || (kind === "symbol" && !STARTS_OPERAND.test(lexer.text)))
      return true;
    if (
      kind === "name" &&
      isWord() &&
      !/^not$/i.test(lexer.text) &&
      !/^\s*\(/.test(text.slice(lexer.end, lexer.end + 80))
    )
      return true;
    if (end - start > 1) continue;
    const isSpaced = text[start - 1] === " " && lexer.start > end;
    const hasFactor = isArithmetic && (kind === "name" || lexer.is("("));
    const isSign = lexer.is("+") || lexer.is("-");
    if (opening !== undefined && !isSpaced && (hasFactor || isSign)) pair ??= [opening, end, false];
    const isSum = isSign && text[lexer.end] === " ";
    const isLoneNumber = isQuantity() && !/^\s*[<>=!≤≥≠]/.test(text.slice(lexer.end, lexer.end + 80));
    if (previous !== undefined && (previous.hasFactor || isSum || isLoneNumber))
      pair ??= [previous.start, end, kind === "number"];
    previous = { start, hasFactor: followsNumber && !isCompared };
    isArithmetic = followsNumber;
    opening = lexer.start === end ? start : undefined;
  }
  if (pair !== undefined) {
    const [start, end, isBeforeNumber] = pair;
    const problem =
      "each `|` is read as `or`, but the two look like an absolute value. Write `or` to keep this reading";
    const suggestion = `*abs(${text.slice(start + 1, end - 1).trim()})${isBeforeNumber ? "*" : ""}`;
    scope.warnings.add(source, { code: "BARS_AS_OR", problem, start, end, suggestion });
  }
  return false;
}

export const AMBIGUOUS_BAR = "this `|` can be read in two ways: write abs(…) for an absolute value, or `or`";

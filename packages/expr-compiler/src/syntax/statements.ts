// A formula as a whole: its named parts and definitions, and then its result.

import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { defineFunction, readHeader } from "./definitions.ts";
import type { Lexer } from "./lexer.ts";
import { Parser } from "./parser.ts";
import type { Scope, Word } from "./scope.ts";
import type { SourceText } from "./source-text.ts";
import { indicesAt } from "./square-brackets.ts";
import type { Ordering } from "./stacks.ts";

/** Adds one formula to the scope's graph and returns its node. What must still be checked goes to `orderings`. */
export function parse(source: SourceText, scope: Scope, orderings: Ordering[], isValue: boolean): number {
  const parser = new Parser(source, scope, orderings, isValue);
  try {
    return readFormula(parser);
  } catch (error) {
    // Building a call has failed, or closing the definition that ends with one.
    const isOfCall = error instanceof LimitError || error instanceof InvalidArgumentError;
    throw isOfCall ? source.error(error.message, parser.callStart, parser.lexer.end) : error;
  }
}

/** Any number of `name := expression;` and `name(x, y) := expression;`, then an expression. */
function readFormula(parser: Parser): number {
  const { lexer, source } = parser;
  lexer.advance(0);
  if (lexer.kind === "end") throw lexer.error("the formula is empty");
  for (;;) {
    const { start, kind, text } = lexer;
    const [indices = "", end = lexer.end] = indicesAt(source.text, lexer.end) ?? [];
    lexer.advance(end);
    if (kind === "name" && indices === "" && lexer.is("(") && readDefinition(parser, { text, start, end }))
      continue;
    const isPart = kind === "name" && lexer.is(":=");
    const slip = kind === "name" && lexer.is("=") ? lexer.start : undefined;
    lexer.advance(isPart ? lexer.end : start);
    const node = parser.expression();
    if (lexer.is(";")) lexer.advance();
    const isLast = (lexer as Lexer).kind === "end";
    if (isPart) parser.scope.definePart(text + indices, source, start, end, node);
    if (isLast && isPart) throw lexer.error("expected `;` and the formula's result after its named parts");
    if (isLast) {
      parser.secondReadings.atEnd();
      return node;
    }
    if (slip !== undefined)
      throw source.error("`=` compares; a part is named with `:=`", slip, slip + 1, ":=");
    if (!isPart) throw lexer.error("the formula goes on after its result; only `name := …` may precede `;`");
  }
}

/** Reads the definition of a function, if that is what the bracket after this name starts. */
function readDefinition(parser: Parser, name: Word): boolean {
  const { lexer, scope, source } = parser;
  parser.mayDefine ??= source.text.includes(":=") || source.text.includes(";");
  if (!parser.mayDefine) return false;
  const [parameters, sign] = readHeader(source, lexer) ?? [];
  if (parameters === undefined || sign === undefined) return false;
  if (sign.is("=")) {
    const isSlip =
      source.text.includes(";", sign.end) && !scope.findFunction(name.text) && !scope.isPi(name.text);
    if (isSlip) throw sign.error("`=` compares; a function is defined with `:=`", ":=");
    return false;
  }
  lexer.advance(sign.end);
  defineFunction(scope, source, name, parameters, () => parser.expression());
  if (lexer.is(";")) lexer.advance();
  if (lexer.kind === "end") throw lexer.error("expected `;` and the formula's result after its definitions");
  return true;
}

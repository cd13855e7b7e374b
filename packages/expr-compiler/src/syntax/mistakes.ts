// The messages for an operator or a bracket that is missing.

import { Lexer } from "./lexer.ts";
import type { SourceText } from "./source-text.ts";
import { Frame, type Stacks } from "./stacks.ts";

export function missingOperator(source: SourceText, lexer: Lexer): Error {
  const isAdjacent =
    lexer.kind === "number" && lexer.text.startsWith(".") && lexer.start === lexer.previousEnd;
  if (lexer.kind === "number" && /^\d{2}/.test(lexer.text) && /\d/.test(source.text[lexer.previousEnd - 1]))
    return lexer.error(`expected an operator before ${lexer.shown}; one number has no spaces in it`);
  const suggestion =
    isAdjacent || lexer.kind === "symbol" ? undefined : `* ${source.quote(lexer.start, lexer.end)}`;
  return lexer.error(`expected an operator before ${lexer.shown}`, suggestion);
}

/** The current token cannot stand directly inside the bracket `top`. */
export function misplaced(lexer: Lexer, top: number): Error {
  if (lexer.is(",") && (top === Frame.Nothing || top === Frame.Group)) {
    return lexer.error("a comma only separates arguments or bounds; decimals take a point");
  }
  if (top === Frame.Nothing) return lexer.error(`${lexer.shown} has nothing to match it`);
  return lexer.error(`expected \`${closerOf(top)}\`, got ${lexer.shown}`, closerOf(top));
}

export function unfinished(source: SourceText, lexer: Lexer, stacks: Stacks): Error {
  const start = stacks.pendingStart();
  const opener = new Lexer(source, false);
  opener.advance(start);
  if (stacks.top() === Frame.Call || stacks.top() === Frame.SquareCall) opener.advance();
  const hint = lexer.is(";") && stacks.top() === Frame.Call ? "; arguments are separated by commas" : "";
  return opener.error(`this ${opener.shown} has no matching \`${closerOf(stacks.top())}\`${hint}`);
}

function closerOf(frame: number): string {
  if (frame === Frame.Question) return ":";
  if (frame === Frame.Bounds || frame === Frame.SquareCall) return "]";
  return frame === Frame.If ? "else" : frame === Frame.Bars ? "|" : ")";
}

// Text that people and other programs read in different ways. It is refused with both readings.

import { Lexer } from "./lexer.ts";
import { Level, type Operator, operators } from "./operators.ts";
import type { SourceText } from "./source-text.ts";
import type { Stacks } from "./stacks.ts";

/** Where the name, call or bracket that starts at `from` ends. */
function endOfFactor(source: SourceText, from: number): number {
  const lexer = new Lexer(source, false);
  lexer.advance(from);
  if (lexer.is("||")) return Math.max(source.text.indexOf("|", from + 1), from) + 1;
  if (lexer.kind === "name") lexer.advance();
  if (!lexer.is("(")) return lexer.previousEnd;
  let depth = 0;
  do {
    depth += lexer.is("(") ? 1 : lexer.is(")") ? -1 : 0;
    lexer.advance();
  } while (depth > 0 && lexer.kind !== "end");
  return lexer.previousEnd;
}

/** `1/2x`, `e^2x` and `√2x`, when the factor that starts at `factorStart` is about to be multiplied in. */
export function refuseSplitProduct(source: SourceText, stacks: Stacks, factorStart: number): void {
  let depth = 0;
  let operator = stacks.operator();
  while (operator?.level === Level.Sign && !operator.splitsProducts) operator = stacks.operator(++depth);
  if (!operator?.splitsProducts) return;
  const start = operator.isPrefix ? stacks.pendingStart(depth) : stacks.start(1);
  const split = depth > 0 ? stacks.pendingStart(depth - 1) : stacks.start();
  const end = endOfFactor(source, factorStart);
  const [head, first, second] = [
    source.quote(start, split),
    source.quote(split, stacks.end),
    source.quote(factorStart, end),
  ];
  const readings = `\`(${head}${first})*${second}\` or \`${head}(${first}*${second})\``;
  throw source.error(`\`${source.quote(start, end)}\` is ambiguous: write ${readings}`, start, end);
}

/** `a + b min c` and `a min b + c`, when `incoming` has just been read: `min` has no customary precedence. */
export function refuseMixedExtremum(lexer: Lexer, stacks: Stacks, incoming: Operator): void {
  const isExtremum = incoming.level === Level.Extremum;
  if (!isExtremum && incoming.level !== Level.Sum && incoming.level !== Level.Product) return;
  stacks.reduce(Level.Sign);
  const pending = stacks.operator();
  if (pending === undefined || pending.level < Level.Extremum) return;
  if ((pending.level === Level.Extremum) === isExtremum) return;
  const [first, second] = [pending.spelling, incoming.spelling];
  const readings = `\`(a ${first} b) ${second} c\` or \`a ${first} (b ${second} c)\``;
  throw lexer.error(`\`a ${first} b ${second} c\` is ambiguous: write ${readings}`);
}

/** `a < b = c` and `a < b > c`. Only comparisons that point the same way form a chain. */
export function refuseMixedChain(lexer: Lexer, pending: Operator, incoming: Operator): void {
  if (pending.direction !== undefined && pending.direction === incoming.direction) return;
  const [first, second] = [pending.spelling, incoming.spelling];
  const readings = `\`(a ${first} b) ${second} c\` or \`a ${first} b AND b ${second} c\``;
  throw lexer.error(`\`a ${first} b ${second} c\` is ambiguous: write ${readings}`);
}

/** `NOT(a) * 2` is a call, but with a space Python would read `not ((a) * 2)`. */
export function refuseLooseNot(source: SourceText, lexer: Lexer, start: number, end: number): void {
  if (!/^not\s/i.test(source.text.slice(start, start + 4))) return;
  const next = operators().infix.get(lexer.text.toLowerCase());
  if (next === undefined || operators().all[next].level < Level.Not) return;
  const readings = `\`(NOT (a)) ${lexer.text} b\` or \`NOT ((a) ${lexer.text} b)\``;
  throw source.error(`\`NOT (a) ${lexer.text} b\` is ambiguous: write ${readings}`, start, end);
}

// The syntax of a file: blocks of declarations, functions, an objective and constraints.

import { checkLimit, MinibexError } from "./errors.ts";
import {
  type Counter,
  type Expression,
  type Relation,
  readCounter,
  readExpression,
  readSides,
} from "./expressions.ts";
import type { Token, Tokens } from "./tokens.ts";

/** `x`, `x[3]` or `x[3][2]`, perhaps with a value or domain. */
export interface Declaration {
  readonly name: Token;
  readonly sizes: readonly Expression[];
  readonly value?: Expression;
}

export interface Definition {
  readonly kind: "function";
  readonly name: Token;
  readonly parameters: readonly Declaration[];
  readonly locals: readonly (readonly [Token, Expression])[];
  readonly result: Expression;
}

/** `integer(x)`. */
export interface Integrality {
  readonly kind: "integer";
  readonly at: Token;
  readonly operand: Expression;
}

export type Statement =
  | Relation
  | Integrality
  | { readonly kind: "loop"; readonly counter: Counter; readonly body: readonly Statement[] };

export type Block =
  | { readonly kind: "constants" | "variables"; readonly declarations: readonly Declaration[] }
  | Definition
  | { readonly kind: "minimize"; readonly at: Token; readonly objective: Expression }
  | { readonly kind: "constraints"; readonly body: readonly Statement[] };

const BLOCKS = ["constants", "variables", "function", "minimize", "constraints"];

/** The last separator of a block may be left out. */
function endStatement(tokens: Tokens, ...separators: string[]): void {
  if (!tokens.is(...separators, ...BLOCKS, "end") && tokens.current.kind !== "end") tokens.refuse("`;`");
  while (tokens.accept(...separators));
}

function refuseMaximize({ current, next }: Tokens): void {
  if (current.text.toLowerCase() !== "maximize" || ["in", "=", ";", ",", "["].includes(next.text)) return;
  throw new MinibexError(current, "`maximize` is not supported: minimize the negated objective");
}

function readShaped(tokens: Tokens): Declaration {
  const name = tokens.name();
  const sizes: Expression[] = [];
  while (tokens.is("[")) {
    if (sizes.length === 3) throw new MinibexError(tokens.current, "an array has at most three dimensions");
    tokens.take();
    sizes.push(readExpression(tokens));
    tokens.expect("]");
  }
  return { name, sizes };
}

function readDeclarations(tokens: Tokens, kind: "constants" | "variables"): Block {
  const declarations: Declaration[] = [];
  // A star marks a constant that a program may change later. The file's value is the one that counts here.
  while ((kind === "constants" && tokens.accept("*")) || tokens.isName()) {
    refuseMaximize(tokens);
    const shaped = readShaped(tokens);
    const hasValue =
      kind === "constants" ? (tokens.accept("=", "in") ?? tokens.refuse("`=` or `in`")) : tokens.accept("in");
    declarations.push(hasValue ? { ...shaped, value: readExpression(tokens) } : shaped);
    endStatement(tokens, ";", ",");
  }
  return { kind, declarations };
}

function readDefinition(tokens: Tokens): Definition {
  const name = tokens.name();
  const parameters: Declaration[] = [];
  tokens.expect("(");
  do parameters.push(readShaped(tokens));
  while (tokens.accept(","));
  tokens.expect(")");
  const locals: [Token, Expression][] = [];
  while (!tokens.accept("return")) {
    const local = tokens.current.kind === "name" ? tokens.take() : tokens.refuse("an assignment or `return`");
    if (tokens.is("(", "[")) throw new MinibexError(local, "assignment to part of an array is not supported");
    if (!tokens.accept("=", ":=")) tokens.refuse("`=`");
    locals.push([local, readExpression(tokens)]);
    tokens.expect(";");
  }
  const result = readExpression(tokens);
  tokens.accept(";");
  tokens.expect("end");
  tokens.accept(";");
  return { kind: "function", name, parameters, locals, result };
}

function integralityOf(statement: Expression): Integrality | undefined {
  if (statement.kind !== "suffixed" || statement.operand.at.text.toLowerCase() !== "integer")
    return undefined;
  const { operand, suffixes } = statement;
  const [{ at, args }] = suffixes;
  const [{ from, to }] = args;
  if (suffixes.length > 1 || at.text !== "(" || args.length > 1 || from === undefined || to !== undefined)
    throw new MinibexError(operand.at, "expected `integer(x)`, with one expression or array");
  return { kind: "integer", at: operand.at, operand: from };
}

/** Up to and including `end`, without which a file may have been cut short. */
function readStatements(tokens: Tokens, depth: number): Statement[] {
  checkLimit("levels of nesting", depth, tokens.current);
  const body: Statement[] = [];
  tokens.accept(";");
  while (!tokens.accept("end")) {
    if (tokens.current.kind === "end" || tokens.is(...BLOCKS)) tokens.refuse("a constraint or `end`");
    if (tokens.accept("for")) {
      const counter = readCounter(tokens, 0);
      tokens.accept(";", ",");
      body.push({ kind: "loop", counter, body: readStatements(tokens, depth + 1) });
      continue;
    }
    const statement = readSides(tokens);
    if (statement.kind === "relation") body.push(statement);
    else body.push(integralityOf(statement) ?? tokens.refuse("`=`, `<=`, `>=` or `in`"));
    endStatement(tokens, ";");
  }
  tokens.accept(";");
  return body;
}

/** The blocks in the order of the file, each read when it is asked for. */
export function* readBlocks(tokens: Tokens): Generator<Block> {
  while (tokens.current.kind !== "end") {
    if (tokens.accept("end")) {
      tokens.accept(";");
      break;
    }
    refuseMaximize(tokens);
    const at =
      tokens.accept(...BLOCKS) ??
      tokens.refuse("`constants`, `variables`, `function`, `minimize` or `constraints`");
    if (at.text === "constants" || at.text === "variables") yield readDeclarations(tokens, at.text);
    else if (at.text === "function") yield readDefinition(tokens);
    else if (at.text === "minimize") {
      yield { kind: "minimize", at, objective: readExpression(tokens) };
      endStatement(tokens, ";");
    } else {
      yield { kind: "constraints", body: readStatements(tokens, 0) };
      break;
    }
  }
  if (tokens.current.kind !== "end") tokens.refuse("nothing after the last `end`");
}

// The syntax of expressions. Runs of operators are lists, so only brackets nest, and their depth is limited.

import { checkLimit, MinibexError, quoted } from "./errors.ts";
import type { Token, Tokens } from "./tokens.ts";

/** `i`, `i:j`, or `:` for everything. */
export interface Argument {
  readonly from?: Expression;
  readonly to?: Expression;
}

/** `i = from : to`. */
export interface Counter {
  readonly name: Token;
  readonly from: Expression;
  readonly to: Expression;
}

/** `(…)`, `[…]` or `'` after an operand. After the name of a function, `(…)` is a call. */
export interface Suffix {
  readonly at: Token;
  readonly args: readonly Argument[];
}

/** It may stand in brackets, but only as a whole constraint. */
export interface Relation {
  readonly kind: "relation";
  readonly left: Expression;
  readonly operator: Token;
  readonly right: Expression;
}

export type Expression = { readonly at: Token } & (
  | { readonly kind: "number" | "name" }
  | { readonly kind: "negation"; readonly operand: Expression }
  | {
      readonly kind: "chain";
      readonly first: Expression;
      readonly rest: readonly (readonly [Token, Expression])[];
    }
  | { readonly kind: "suffixed"; readonly operand: Expression; readonly suffixes: readonly Suffix[] }
  | { readonly kind: "row" | "column"; readonly items: readonly Expression[] }
  | { readonly kind: "interval"; readonly lo: Expression; readonly hi: Expression }
  | { readonly kind: "ball"; readonly center: Expression; readonly radius: Expression }
  | Relation
  | { readonly kind: "sum"; readonly counter: Counter; readonly body: Expression }
);

export function readExpression(tokens: Tokens, depth = 0): Expression {
  checkLimit("levels of nesting", depth, tokens.current);
  return readChain(tokens, ["+", "-"], () => readProduct(tokens, depth));
}

/** An expression, with the other side of a relation if one follows. */
export function readSides(tokens: Tokens, depth = 0): Expression {
  const left = readExpression(tokens, depth);
  const operator = tokens.accept("=", "<=", ">=", "<", ">", "in", ":=");
  if (operator === undefined) return left;
  return { kind: "relation", at: operator, left, operator, right: readExpression(tokens, depth) };
}

/**
 * In IBEX a sign takes in the whole rest of a product. That changes the value where the sign follows `/` or `^`.
 * Here it takes one factor, as in mathematics, and a warning shows both readings.
 */
function readProduct(tokens: Tokens, depth: number): Expression {
  const { start } = tokens.current;
  let disputed: { sign: Token; end: number } | undefined;
  const product = readChain(tokens, ["*", "/"], (operator) => {
    let sign = operator?.text === "/" && tokens.is("+", "-") ? tokens.current : undefined;
    const factor = readSigned(tokens, () =>
      readPower(tokens, depth, (exponentSign) => {
        sign = exponentSign;
      }),
    );
    if (sign && tokens.is("*", "/")) disputed ??= { sign, end: tokens.takenEnd };
    return factor;
  });
  if (disputed) {
    const { sign, end } = disputed;
    const shown = (from: number, to: number): string => tokens.source(from, to).replace(/\s+/g, " ");
    const [before, signed, after] = [
      shown(start, sign.start),
      shown(sign.start, end),
      shown(end, tokens.takenEnd),
    ];
    tokens.warnings.add(
      "IBEX_SIGN_PRECEDENCE",
      sign,
      `this is read as ${quoted(`${before}(${signed})${after}`)}, but IBEX reads ` +
        `${quoted(`${before}(${signed}${after})`)}; write the one that you mean`,
    );
  }
  return product;
}

export function readCounter(tokens: Tokens, depth: number): Counter {
  const name = tokens.name();
  tokens.expect("=");
  const from = readExpression(tokens, depth);
  tokens.expect(":");
  const to = readExpression(tokens, depth);
  if (tokens.is(":")) throw new MinibexError(tokens.current, "a range with a step is not supported");
  return { name, from, to };
}

function readChain(
  tokens: Tokens,
  operators: string[],
  readOperand: (after?: Token) => Expression,
): Expression {
  const first = readOperand();
  const rest: [Token, Expression][] = [];
  while (tokens.is(...operators)) {
    const operator = tokens.take();
    rest.push([operator, readOperand(operator)]);
  }
  return rest.length === 0 ? first : { kind: "chain", at: first.at, first, rest };
}

function readSigned(tokens: Tokens, readOperand: () => Expression): Expression {
  const at = tokens.current;
  let isNegative = false;
  while (tokens.is("+", "-")) isNegative = isNegative !== (tokens.take().text === "-");
  const operand = readOperand();
  return isNegative ? { kind: "negation", at, operand } : operand;
}

function readPower(tokens: Tokens, depth: number, onSign: (sign: Token) => void): Expression {
  const first = readSuffixed(tokens, depth);
  const caret = tokens.accept("^");
  if (caret === undefined) return first;
  if (tokens.is("+", "-")) onSign(tokens.current);
  const exponent = readSigned(tokens, () => readSuffixed(tokens, depth));
  if (tokens.is("^"))
    throw new MinibexError(
      tokens.current,
      "`a^b^c` is ambiguous: write `(a^b)^c`, as IBEX reads it, or `a^(b^c)`",
    );
  return { kind: "chain", at: first.at, first, rest: [[caret, exponent]] };
}

function readArgument(tokens: Tokens, depth: number): Argument {
  if (tokens.accept(":")) return {};
  const from = readExpression(tokens, depth);
  return tokens.accept(":") ? { from, to: readExpression(tokens, depth) } : { from };
}

function readSuffixed(tokens: Tokens, depth: number): Expression {
  const operand = readPrimary(tokens, depth + 1);
  const suffixes: Suffix[] = [];
  while (tokens.is("(", "[", "'")) {
    const at = tokens.take();
    const args: Argument[] = [];
    suffixes.push({ at, args });
    if (at.text === "'") continue;
    do args.push(readArgument(tokens, depth + 1));
    while (tokens.accept(","));
    tokens.expect(at.text === "(" ? ")" : "]");
  }
  return suffixes.length === 0 ? operand : { kind: "suffixed", at: operand.at, operand, suffixes };
}

function readPrimary(tokens: Tokens, depth: number): Expression {
  const at = tokens.current;
  if (at.kind === "number" || at.kind === "name") {
    tokens.take();
    const isSum = at.text.toLowerCase() === "sum" && tokens.is("(") && tokens.peek(2).text === "=";
    if (!isSum) return { kind: at.kind, at };
    tokens.take();
    const counter = readCounter(tokens, depth);
    tokens.expect(",");
    const body = readExpression(tokens, depth);
    tokens.expect(")");
    return { kind: "sum", at, counter, body };
  }
  if (tokens.accept("[")) {
    const lo = readExpression(tokens, depth);
    tokens.expect(",");
    const hi = readExpression(tokens, depth);
    tokens.expect("]");
    return { kind: "interval", at, lo, hi };
  }
  if (tokens.accept("<")) {
    const center = readExpression(tokens, depth);
    tokens.expect(",");
    const radius = readExpression(tokens, depth);
    tokens.expect(">");
    return { kind: "ball", at, center, radius };
  }
  if (!tokens.accept("(")) tokens.refuse("a value");
  const items = [readSides(tokens, depth)];
  const separator = tokens.is(";") ? ";" : ",";
  while (tokens.accept(separator)) items.push(readExpression(tokens, depth));
  tokens.expect(")");
  return items.length === 1 ? items[0] : { kind: separator === ";" ? "column" : "row", at, items };
}

// The calls that take a name and not its value: `sum(F, k, a, b)`, `prod(F, k, a, b)` and `diff(F, x)`.

import { FormulaSyntaxError } from "../errors.ts";
import { type Graph, Leaf } from "../graph/graph.ts";
import { isStatement, truthValue } from "../graph/logic.ts";
import { apply } from "../graph/simplify.ts";
import { MAX_NESTING, spend } from "../graph/template.ts";
import { Op } from "../operations/opcodes.ts";
import type { Overload } from "./functions.ts";
import { Lexer } from "./lexer.ts";
import type { Scope } from "./scope.ts";
import type { SourceText } from "./source-text.ts";

/** Their names here, in SymPy, in MATLAB and in Mathematica. In capitals, `SUM` is a spreadsheet's. */
const SPELLINGS =
  /^(?:sp\.|sympy\.)?(?:([Ss]um|symsum|summation|NSum)|([Pp]rod(?:uct)?|symprod)|([Dd]iff|Derivative))$/;

/** The limits as SymPy and Mathematica write them, up to the end of the call. */
const LIMITS_IN_BRACKETS = /\s*[({]([^(){},]+,(?:[^(){}]|\([^()]{0,200}\)){3,400})[)}]\s*[)\]]/y;

/** Names that are an index even if the term does not use them. */
const USUAL_INDEX = /^(?:[i-n]\d*$|_)/;

const MAX_ORDER = 100;

/** In copies of a node: what a derivative costs for each node of the graph, which it surveys, and for each that it adds. */
const SURVEYED_COST = 0.05;
const DERIVED_COST = 4;

export function calculusName(name: string): "sum" | "prod" | "diff" | undefined {
  const match = SPELLINGS.exec(name);
  return match === null ? undefined : match[1] ? "sum" : match[2] ? "prod" : "diff";
}

/** Where the first comma of each bracket ends, by the bracket's start. One pass serves all the sums of a text. */
function findFirstCommas(source: SourceText, from: number): Map<number, number> {
  const commas = new Map<number, number>();
  const open: number[] = [];
  const lexer = new Lexer(source, false);
  try {
    for (lexer.advance(from); lexer.kind !== "end"; lexer.advance()) {
      const bracket = open.at(-1) ?? -1;
      if (lexer.is("(") || lexer.is("[")) open.push(lexer.start);
      else if (lexer.is(")") || lexer.is("]")) open.pop();
      else if (lexer.is(",") && !commas.has(bracket)) commas.set(bracket, lexer.end);
    }
  } catch (error) {
    // A sum that is cut short by a stray character is refused for that character.
    if (!(error instanceof FormulaSyntaxError) || open.some((bracket) => !commas.has(bracket))) throw error;
  }
  return commas;
}

/** A sum or a derivative is a number, even where it comes to a comparison, which as a constraint would have to hold. */
function asNumber(graph: Graph, node: number): number {
  return isStatement(graph, node) ? apply(graph, Op.Add, node, truthValue(graph, false)) : node;
}

/** The part of the parser that reads them. */
export class CalculusReader {
  private readonly source: SourceText;
  private readonly scope: Scope;
  private firstCommas: Map<number, number> | undefined;
  /** For each open sum, the comma after its index, where the index goes out of scope. */
  private readonly scopeEnds: number[] = [];

  constructor(source: SourceText, scope: Scope) {
    this.source = source;
    this.scope = scope;
  }

  /** The overloads of a call that starts at `start`, if it is one of these. The lexer is at its bracket. */
  open(name: string, start: number, bracket: Lexer): Overload[] | undefined {
    const kind = calculusName(name);
    if (kind === undefined) return undefined;
    return [kind === "diff" ? this.derivative(start, bracket) : this.loop(kind, start, bracket)];
  }

  atComma(start: number): void {
    if (this.scopeEnds.at(-1) !== start) return;
    this.scopeEnds.pop();
    this.scope.unbind(1);
  }

  /** `parser` is the parser's own lexer, which is at the closing bracket when the call is built. */
  private loop(name: "sum" | "prod", start: number, parser: Lexer): Overload {
    const { source, scope } = this;
    this.firstCommas ??= findFirstCommas(source, parser.start);
    const comma = this.firstCommas.get(parser.start);
    const usage = `write \`${name}(term, k, first, last)\`, in which k names the index`;
    LIMITS_IN_BRACKETS.lastIndex = comma ?? source.text.length;
    const limits = LIMITS_IN_BRACKETS.exec(source.text)?.[1];
    if (comma !== undefined && limits !== undefined) {
      const suggestion = `${name}(${source.text.slice(parser.end, comma)} ${limits.trim()})`;
      throw source.error(usage, start, LIMITS_IN_BRACKETS.lastIndex, suggestion);
    }
    const lexer = new Lexer(source, false);
    if (comma !== undefined && parser.is("(")) lexer.advance(comma);
    const index = { text: lexer.text, start: lexer.start, end: lexer.end };
    const isName = lexer.kind === "name";
    if (isName) lexer.advance();
    const spelledOut = `for a list of values, write \`a ${name === "sum" ? "+" : "*"} b\``;
    if (!isName || !lexer.is(",")) throw source.error(`${usage}; ${spelledOut}`, start, parser.end);
    if (this.scopeEnds.length === MAX_NESTING)
      throw source.error(`sums may be nested at most ${MAX_NESTING} deep`, start, parser.end);
    const binding = scope.bind(index, source, true);
    this.scopeEnds.push(lexer.start);
    const lower: Overload["lower"] = (graph, args) => {
      const refusal = (why: string): Error => source.error(why, start, parser.end);
      if (binding.uses === 1 && !USUAL_INDEX.test(index.text))
        throw refusal(
          `the term does not use its index \`${source.quote(index.start, index.end)}\`; ${spelledOut}`,
        );
      if (
        args
          .slice(2)
          .some((end) => graph.kind(end) === Leaf.Constant && !Number.isInteger(graph.exactValue(end)))
      )
        throw refusal(`the limits of \`${name}\` must be whole numbers`);
      return asNumber(graph, scope.calculus.loop(graph, name === "prod", args));
    };
    return { arity: 4, isVariadic: false, lower };
  }

  /** After the formula come the variables, each of which may be followed by an order. */
  private derivative(start: number, parser: Lexer): Overload {
    const lower: Overload["lower"] = (graph, [formula, ...rest]) => {
      let node = formula;
      for (let k = 0; k < rest.length; k++) {
        const variable = rest[k];
        const hasOrder = k + 1 < rest.length && graph.isFixed(rest[k + 1]);
        const order = hasOrder ? graph.exactValue(rest[++k]) : 1;
        if (!graph.isVariable(variable) || !(Number.isInteger(order) && order >= 0 && order <= MAX_ORDER))
          throw this.source.error(
            `write \`diff(F, x)\` or \`diff(F, x, order)\`, with a variable or a parameter x and a whole order up to ${MAX_ORDER}`,
            start,
            parser.end,
          );
        if (graph.isVariable(formula) && graph.index(formula) < 0 && formula !== rest[0])
          throw this.source.error(
            "a parameter stands for a number, and not for a formula, so this would always be 0",
            start,
            parser.end,
          );
        for (let done = 0; done < order; done++) {
          const [size, place] = [graph.size, graph.place];
          [node] = this.scope.calculus.derive(graph, [node], variable);
          graph.locate(...place);
          spend(graph, size * SURVEYED_COST + (graph.size - size) * DERIVED_COST);
        }
      }
      return asNumber(graph, node);
    };
    return { arity: 2, isVariadic: true, lower };
  }
}

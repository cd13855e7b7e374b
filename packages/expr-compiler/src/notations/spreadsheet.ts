// A formula that starts with `=`, read by a spreadsheet's rules: −2^2 is 4, 2^3^2 is 64, and 5% is 0.05.

import { closestName } from "@tightbound/interval/internal";
import { truthValue } from "../graph/logic.ts";
import { chooseOverload, type Overload } from "../syntax/functions.ts";
import { literalNode } from "../syntax/literals.ts";
import { type Operator, operators } from "../syntax/operators.ts";
import type { Scope } from "../syntax/scope.ts";
import { abridge, type SourceText } from "../syntax/source-text.ts";
import { cellName, cellsBetween } from "./cells.ts";
import { tableOf } from "./latex-vocabulary.ts";
import { shifted, spreadsheetFunctions } from "./spreadsheet-functions.ts";
import { isContinental, TRANSLATED } from "./spreadsheet-languages.ts";

const TOKEN =
  /\s*(?:((?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)|([\p{L}_$][\p{L}\p{M}\d_$.]{0,999})|(<[=>]|>=|.)|$)/isuy;
/** Where `;` separates arguments, a comma is the decimal mark. */
const COMMA_NUMBER = /\d+,\d+(?:e[-+]?\d+)?/iy;
const OPENING = /\s*\(/y;
const RANGE_END = /\s*:\s*([$A-Z\d]{2,12})(?=\s*[,;)])/iy;
const TYPESET = /* @__PURE__ */ tableOf("−:- –:- ×:* ÷:/ ≤:<= ≥:>= ≠:<>");
/** In all the ranges of one formula. */
const MAX_CELLS = 100_000;

/** From loose to tight. All operators group to the left. */
const Level = { Bracket: 0, Comparison: 1, Sum: 2, Product: 3, Power: 4, Sign: 5 } as const;

function levelOf(symbol: string): number | undefined {
  if (/^(?:[<>]=?|<>|=)$/.test(symbol)) return Level.Comparison;
  if (symbol === "+" || symbol === "-") return Level.Sum;
  return symbol === "*" || symbol === "/" ? Level.Product : symbol === "^" ? Level.Power : undefined;
}

interface Operand {
  readonly node: number;
  readonly start: number;
  readonly end: number;
}

/** An operator or an open bracket, with the number of operands that were there before it. */
interface Pending {
  readonly level: number;
  readonly start: number;
  readonly below: number;
  readonly operator?: Operator;
  readonly callee?: readonly Overload[];
}

export function parseSpreadsheet(source: SourceText, scope: Scope): number {
  return new SpreadsheetParser(source, scope).formula();
}

class SpreadsheetParser {
  private readonly source: SourceText;
  private readonly scope: Scope;
  private readonly operands: Operand[] = [];
  private readonly pending: Pending[] = [];
  private readonly separator: string;
  /** How this formula first spelled each variable. */
  private readonly spellings = new Map<string, string>();
  private cellCount = 0;
  private usesComma: boolean | undefined;
  /** The current token. */
  private start = 0;
  private end: number;

  constructor(source: SourceText, scope: Scope) {
    this.source = source;
    this.scope = scope;
    this.separator = isContinental(source.text, (name) => scope.findUserFunction(name) !== undefined)
      ? ";"
      : ",";
    this.end = source.text.indexOf("=") + 1;
  }

  formula(): number {
    let expectsOperand = true;
    for (;;) {
      const [, number, name, other] = this.take(TOKEN) as RegExpExecArray;
      const token = number ?? name ?? other ?? "";
      this.start = this.end - token.length;
      const symbol = TYPESET.get(token) ?? token;
      if (!expectsOperand && token === "") break;
      if (!expectsOperand) expectsOperand = this.operator(symbol);
      else if (number !== undefined) expectsOperand = this.number(number);
      else expectsOperand = name === undefined ? this.prefix(symbol) : this.name(name);
    }
    this.reduce(Level.Comparison);
    const open = this.pending.at(-1);
    if (open === undefined) return this.operands[0].node;
    const bracket = this.source.text.indexOf("(", open.start);
    throw this.source.error("this `(` has no matching `)`", bracket, bracket + 1);
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.end;
    const match = pattern.exec(this.source.text);
    if (match !== null) this.end = pattern.lastIndex;
    return match;
  }

  private error(problem: string, suggestion?: string): Error {
    return this.source.error(problem, this.start, this.end, suggestion);
  }

  private unexpected(expected: string, symbol: string): Error {
    if (symbol === '"' || symbol === "&") return this.error("a formula here has numbers only, and no text");
    if (symbol === "!" || symbol === "'")
      return this.error("leave out the sheet's name: a cell is a variable here");
    if (symbol === ":")
      return this.error("a range such as A1:A3 must be a whole argument of SUM or its like");
    const shown = symbol === "" ? "the end of the formula" : `\`${abridge(symbol)}\``;
    return this.error(`expected ${expected} in this spreadsheet formula, got ${shown}`);
  }

  /** Builds a node in the place of the last `count` operands. */
  private build(count: number, start: number, end: number, lower: (args: number[]) => number): false {
    const args = this.operands.splice(this.operands.length - count).map(({ node }) => node);
    this.source.place(this.scope.graph, start, end);
    this.operands.push({ node: lower(args), start, end });
    return false;
  }

  private open(level: number, what: Pick<Pending, "operator" | "callee"> = {}): true {
    this.pending.push({ level, start: this.start, below: this.operands.length, ...what });
    return true;
  }

  // Each of the methods for a token returns whether an operand must follow it.

  private number(written: string): boolean {
    let text = written;
    if (this.separator === ";") {
      this.end = this.start;
      text = this.take(COMMA_NUMBER)?.[0] ?? written;
      this.end = this.start + text.length;
      if (/^[1-9]\d{0,2}\.\d{3}$/.test(text) && this.hasDecimalComma())
        throw this.error("beside decimal commas, this point may group thousands", text.replace(".", ""));
    }
    const { source, start, end } = this;
    return this.build(0, start, end, () =>
      literalNode(this.scope.graph, text.replace(",", "."), source, start, end),
    );
  }

  private hasDecimalComma(): boolean {
    this.usesComma ??= this.source.text.includes(",");
    return this.usesComma;
  }

  private name(name: string): boolean {
    const nameEnd = this.end;
    if (this.take(OPENING) !== null) return this.open(Level.Bracket, { callee: this.callee(name, nameEnd) });
    const cell = cellName(name);
    const call = this.pending.at(-1);
    const takesList = call?.callee?.[0].isVariadic && call.callee[0].arity === 1;
    const last = cell !== undefined && takesList ? this.take(RANGE_END)?.[1] : undefined;
    const isOwnVariable = this.scope.graph.findVariable(name) !== undefined;
    if (last === undefined) return this.variable(isOwnVariable ? name : (cell ?? name));
    const corner = cellName(last);
    const cells = corner && cellsBetween(cell as string, corner, MAX_CELLS - this.cellCount);
    if (!cells)
      throw this.error(`expected a range such as A1:B3; all ranges may have ${MAX_CELLS} cells together`);
    this.cellCount += cells.length;
    for (const each of cells) this.variable(each);
    return false;
  }

  private callee(name: string, nameEnd: number): readonly Overload[] {
    const key = name.toUpperCase().replace(/^_XLFN\./, "");
    const callee =
      this.scope.findUserFunction(name) ?? spreadsheetFunctions().get(TRANSLATED.get(key) ?? key);
    if (callee !== undefined) return callee;
    const near = closestName(key, [...spreadsheetFunctions().keys()]);
    throw this.source.error(
      `the spreadsheet function \`${abridge(name)}\` is not known here`,
      this.start,
      nameEnd,
      near,
    );
  }

  private variable(name: string): false {
    const { scope, source, start, end } = this;
    if (/[$.]/.test(name))
      throw this.error("expected a cell such as $B$2, or a name of letters, digits and `_`");
    if (
      /^(?:true|false)$/i.test(name) ||
      (this.separator === ";" && /^(?:WAHR|FALSCH|VRAI|FAUX)$/.test(name))
    )
      return this.build(0, start, end, () => truthValue(scope.graph, !/^f/i.test(name)));
    const known = scope.spellingOf(name);
    if (known === undefined && /^(?:e|pi|π)$/i.test(name) && !scope.isClosed) {
      const suggestion = /e/i.test(name) ? "EXP(1)" : "PI()";
      const problem = `\`${name}\` is read as a variable, since a spreadsheet has no such constant. If it is one, rename it or give it a value or a range`;
      scope.warnings.add(source, {
        code: "NAME_LIKE_CONSTANT",
        problem,
        start,
        end,
        suggestion,
        variable: name,
      });
    }
    const earlier = this.spellings.get(known ?? name) ?? name;
    this.spellings.set(known ?? name, earlier);
    if (earlier !== name && cellName(name) === undefined) {
      const problem = `\`${abridge(name)}\` is read as \`${abridge(earlier)}\`, since a spreadsheet ignores case. For two variables, leave out the leading \`=\`, or rename one`;
      scope.warnings.add(source, { code: "NAMES_DIFFER_IN_CASE", problem, start, end, suggestion: earlier });
    }
    return this.build(0, start, end, () => scope.variable(known ?? name, source, start, end));
  }

  private prefix(symbol: string): boolean {
    const { all, prefix } = operators();
    if (symbol === "(") return this.open(Level.Bracket);
    if (symbol === "+" || symbol === "-")
      return this.open(Level.Sign, { operator: all[prefix.get(symbol) as number] });
    const call = this.pending.at(-1);
    if (symbol === ")" && call?.callee && call.below === this.operands.length) return this.close();
    throw this.unexpected("a value", symbol);
  }

  private operator(symbol: string): boolean {
    if (symbol === ")") return this.close();
    if (symbol === "%") {
      this.reduce(Level.Sign);
      const { start } = this.operands.at(-1) as Operand;
      return this.build(1, start, this.end, ([x]) => shifted(this.scope.graph, x, -2));
    }
    if (symbol === "," || symbol === ";") {
      this.reduce(Level.Comparison);
      if (symbol !== this.separator) throw this.error("arguments are separated by `;` in this formula", ";");
      if (this.pending.at(-1)?.callee) return true;
      throw this.error(`\`${symbol}\` only separates arguments here; write a number as 1234.5`);
    }
    const level = levelOf(symbol);
    if (level === undefined) throw this.unexpected("an operator", symbol);
    this.reduce(Math.max(level, Level.Sum));
    if (level === Level.Comparison && this.pending.at(-1)?.level === level)
      throw this.error("spreadsheets differ on `a < b < c`: write AND(a < b, b < c)");
    const { all, infix } = operators();
    return this.open(level, { operator: all[infix.get(symbol === "<>" ? "!=" : symbol) as number] });
  }

  private close(): false {
    this.reduce(Level.Comparison);
    const open = this.pending.pop();
    if (open === undefined) throw this.error("`)` has nothing to match it");
    const { start, callee, below } = open;
    const count = this.operands.length - below;
    if (callee === spreadsheetFunctions().get("IFS") && count % 2 === 1)
      throw this.source.error("`IFS` takes a value after each condition", start, this.end);
    const overload = callee && chooseOverload(callee, count, this.source, start, this.end);
    return this.build(count, start, this.end, (args) => overload?.lower(this.scope.graph, args) ?? args[0]);
  }

  /** Builds the pending operators of this level or a tighter one, up to the innermost bracket. */
  private reduce(level: number): void {
    const { operands, pending } = this;
    for (let top = pending.at(-1); top?.operator && top.level >= level; top = pending.at(-1)) {
      pending.pop();
      const { isPrefix, builtIn } = top.operator;
      const start = isPrefix ? top.start : operands[operands.length - 2].start;
      const { end } = operands[operands.length - 1];
      this.build(isPrefix ? 1 : 2, start, end, ([a, b = a]) => builtIn.lower(this.scope.graph, a, b, a));
    }
  }
}

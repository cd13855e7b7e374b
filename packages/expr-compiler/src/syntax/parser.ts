// An operator-precedence parser. It expects an operand and an operator in turn, and builds the graph as it goes.

import { exactConstant } from "../graph/constants.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { refuseLooseNot, refuseMixedChain, refuseMixedExtremum, refuseSplitProduct } from "./ambiguity.ts";
import { AMBIGUOUS_BAR, hasAbsoluteBars } from "./bars.ts";
import { closeInterval, UNBOUNDED } from "./bounds.ts";
import { CalculusReader, calculusName } from "./calculus.ts";
import { toRadians } from "./compound-functions.ts";
import { chooseOverload, type Overload } from "./functions.ts";
import { Lexer } from "./lexer.ts";
import { endOfLowerInfinity, endOfPlainInterval, endOfUpperInfinity, literalNode } from "./literals.ts";
import { misplaced, missingOperator, unfinished } from "./mistakes.ts";
import { Level, operators } from "./operators.ts";
import { Percentages } from "./percentages.ts";
import type { Scope } from "./scope.ts";
import { SecondReadings } from "./second-readings.ts";
import type { SourceText } from "./source-text.ts";
import { indicesAt, squareCallee } from "./square-brackets.ts";
import { Frame, type Ordering, Stacks } from "./stacks.ts";

const KEYWORD_SIGN = /\s*=(?!=)/y;

const TAKES_DEGREES = /^(?:\w+\.)?(?:sind|cosd|tand|radians|deg2rad)\b/i;

/** What the parser expects next. */
type Next = "operand" | "operator" | "done";

export class Parser {
  readonly source: SourceText;
  readonly scope: Scope;
  private readonly graph: Graph;
  readonly lexer: Lexer;
  private readonly stacks: Stacks;
  private readonly orderings: Ordering[];
  /** The functions of the open calls. */
  private readonly callees: (readonly Overload[])[] = [];
  /** Where the last variable or part ended, since `x y` is no product. */
  private nameEnd = -1;
  private readonly hasAbsoluteBars: boolean;
  /** Where the last `|x|` ended, and whether a factor has followed one, as in the ambiguous `|a|b|c|`. */
  private barEnd = -1;
  private hasFactorAfterBar = false;
  private degreeStart = -1;
  private readonly percentages: Percentages;
  readonly secondReadings: SecondReadings;
  private calculus: CalculusReader | undefined;
  mayDefine: boolean | undefined;
  /** Where the last call that was built starts. */
  callStart = 0;

  constructor(source: SourceText, scope: Scope, orderings: Ordering[], isValue: boolean) {
    this.source = source;
    this.scope = scope;
    this.graph = scope.graph;
    this.lexer = new Lexer(source, isValue);
    this.stacks = new Stacks(scope.graph, source, orderings);
    this.orderings = orderings;
    this.percentages = new Percentages(source, scope, this.lexer, this.stacks, orderings);
    this.secondReadings = new SecondReadings(source, scope, this.lexer, this.stacks, isValue);
    this.hasAbsoluteBars = hasAbsoluteBars(source, scope);
  }

  expression(): number {
    let next: Next = "operand";
    while (next !== "done") next = next === "operand" ? this.operand() : this.operator();
    this.stacks.reduce(Level.Choice);
    if (this.stacks.top() !== Frame.Nothing) throw unfinished(this.source, this.lexer, this.stacks);
    return this.stacks.popOperand();
  }

  private operand(): Next {
    const { lexer, stacks } = this;
    const { kind, text, start, end } = lexer;
    if (kind === "number") return this.number(text, end);
    if (kind === "name") return this.name();
    if (lexer.is("(")) return this.open(Frame.Group, start);
    if (lexer.is("[")) return this.openBounds();
    if (lexer.is(")") && stacks.top() === Frame.Call && stacks.newOperands === 0) return this.closeCall();
    const prefix = kind === "symbol" ? operators().prefix.get(text) : undefined;
    if (prefix !== undefined) return this.open(prefix, start);
    if (lexer.is("||")) return this.openBars();
    // The end of the text may be lines below the operator that lacks its operand.
    const at = kind === "end" ? lexer.previousEnd : start;
    throw this.source.error(`expected a value, got ${lexer.shown}`, at, kind === "end" ? at : end);
  }

  private open(entry: number, start: number): Next {
    this.stacks.open(entry, start);
    this.lexer.advance();
    return "operand";
  }

  /** Puts a finished operand, which ends with the current token or at `end`, in the place of the last `count`. */
  private finish(count: number, node: number, start: number, end: number = this.lexer.end): Next {
    this.stacks.replace(count, node, start, end);
    this.lexer.advance(end);
    return "operator";
  }

  private number(text: string, end: number): Next {
    this.secondReadings.atNumber();
    return this.literal(text, end);
  }

  private literal(text: string, end: number): Next {
    const { start } = this.lexer;
    this.stacks.locate(start, end);
    return this.finish(0, literalNode(this.graph, text, this.source, start, end), start, end);
  }

  private name(): Next {
    const { lexer, scope, source, stacks } = this;
    const { text, start, end } = lexer;
    lexer.advance();
    if (lexer.is("(") && !scope.isPi(text)) {
      scope.refuseRecursion(text, source, start, end);
      const callee = scope.findFunction(text) ?? this.calculusCall(text, start);
      if (callee === undefined) throw scope.unknownFunction(source, start, end);
      this.callees.push(callee);
      this.secondReadings.atCallee(text, start, end);
      this.open(Frame.Call, start);
      return this.argument();
    }
    if (text.length === 3 && text.toLowerCase() === "not") {
      stacks.open(operators().prefix.get("not") as number, start);
      return "operand";
    }
    if (lexer.is("[") && lexer.start === end) return this.nameBeforeBracket(text, start, end);
    stacks.locate(start, end);
    stacks.replace(0, scope.resolve(text, source, start, end), start, end);
    if (lexer.kind === "name" && !scope.isPi(text)) this.nameEnd = end;
    return "operator";
  }

  private calculusCall(name: string, start: number): Overload[] | undefined {
    this.calculus ??= new CalculusReader(this.source, this.scope);
    return this.calculus.open(name, start, this.lexer);
  }

  /** `Sin[x]` or `x[0]`. */
  private nameBeforeBracket(name: string, start: number, nameEnd: number): Next {
    const { lexer, scope, source, stacks } = this;
    const callee = scope.findUserFunction(name) ?? squareCallee(name);
    if (callee !== undefined) {
      this.callees.push(callee);
      return this.open(Frame.SquareCall, start);
    }
    const [indices, end] = indicesAt(source.text, nameEnd) ?? [];
    // Mathematica's `Sum[…]` is refused there, with our spelling.
    if (end === undefined) this.calculusCall(name, start);
    if (end === undefined && name === "D")
      throw source.error("write `diff(F, x)` for a derivative", start, nameEnd);
    if (end === undefined || name.includes("."))
      throw lexer.error("expected an operator before `[`, or an index that is a whole number, as in x[0]");
    if (/^[A-Z]/.test(name) && name.length > 2 && scope.findFunction(name))
      throw source.error(`call \`${name}\` with round brackets`, start, end);
    stacks.locate(start, end);
    this.finish(0, scope.resolve(name + indices, source, start, end), start, end);
    if (lexer.kind === "name") this.nameEnd = end;
    return "operator";
  }

  /** The bars of `||` count one at a time. */
  private openBars(): Next {
    this.stacks.open(Frame.Bars, this.lexer.start);
    this.lexer.advance(this.lexer.start + 1);
    return "operand";
  }

  /** A bar after an operand, in a formula with absolute values. It closes one, or opens one as in `2|x|`. */
  private bar(): Next {
    const { graph, lexer, source, stacks } = this;
    const { start, end, previousEnd } = lexer;
    if (stacks.frame() === Frame.Bars) {
      stacks.reduce(Level.Choice);
      const opening = stacks.pendingStart();
      if (graph.isBoolean(stacks.node()) && !graph.isFixed(stacks.node())) throw lexer.error(AMBIGUOUS_BAR);
      stacks.close();
      stacks.locate(opening, start + 1);
      this.barEnd = start + 1;
      return this.finish(1, apply(graph, Op.Abs, stacks.node()), opening, start + 1);
    }
    const isSpaceAfter = /^\s?$/.test(source.text[end] ?? "");
    if (end - start > 1 && isSpaceAfter && previousEnd < start)
      return this.infix(operators().infix.get("||") as number);
    if (end - start > 1 || isSpaceAfter || this.hasFactorAfterBar) throw lexer.error(AMBIGUOUS_BAR);
    return this.implicitProduct();
  }

  private degrees(): Next {
    const { lexer, source, stacks } = this;
    if (/[\p{L}\d]/u.test(source.text[lexer.end] ?? "") || this.degreeStart === lexer.previousEnd - 1)
      throw lexer.error("`°` is read only as an angle in degrees, with no unit or minutes after it");
    this.degreeStart = lexer.start;
    stacks.locate(stacks.start(), lexer.end);
    return this.finish(1, toRadians(this.graph, stacks.node()), stacks.start());
  }

  private operator(): Next {
    const { lexer } = this;
    const { kind, text } = lexer;
    if (kind === "end") return "done";
    if (kind === "superscript") return this.postfix(Op.Pow);
    if (kind === "number") throw missingOperator(this.source, lexer);
    const word = kind === "name" ? lexer.operatorWord() : text;
    const infix = operators().infix.get(word);
    if (word === "||" && this.hasAbsoluteBars) return this.bar();
    const radius = word === "%" ? this.percentages.radius() : undefined;
    if (radius !== undefined) return this.finish(1, radius, this.stacks.start());
    if (infix !== undefined) return this.infix(infix);
    switch (word) {
      case "°":
        return this.degrees();
      case ")":
        return this.closeBracket();
      case ",":
        return this.comma();
      case ";":
        return "done";
      case "!":
        return this.postfix(Op.Factorial);
      case "]":
        this.reduceTo(Frame.Bounds, Frame.SquareCall);
        return this.stacks.top() === Frame.Bounds ? this.closeBounds(false, lexer.end) : this.closeCall();
      case "?":
      case "if":
        this.stacks.reduce(Level.Or);
        return this.open(word === "?" ? Frame.Question : Frame.If, lexer.start);
      case ":":
      case "else":
        this.reduceTo(word === ":" ? Frame.Question : Frame.If);
        this.stacks.close();
        return this.open(word === ":" ? Frame.Colon : Frame.Else, lexer.start);
      case ":=":
        throw lexer.error(
          "`:=` must follow a single name, or one with parameters as in f(x, y), at the start or after `;`",
        );
      default:
        return this.implicitProduct();
    }
  }

  private infix(index: number): Next {
    const { lexer, stacks } = this;
    const incoming = operators().all[index];
    refuseMixedExtremum(lexer, stacks, incoming);
    if (incoming.spelling === "±") this.percentages.atPlusMinus();
    else if (incoming.level === Level.Sum) this.secondReadings.atSign();
    // ^ groups to the right, so it leaves everything pending.
    if (incoming.level === Level.Comparison) this.continueChain(index);
    else if (incoming.level !== Level.Power) stacks.reduce(incoming.level);
    return this.open(index, lexer.start);
  }

  private continueChain(index: number): void {
    const { stacks } = this;
    stacks.reduce(Level.Extremum);
    const pending = stacks.operator();
    if (pending?.level !== Level.Comparison) return;
    refuseMixedChain(this.lexer, pending, operators().all[index]);
    const [middle, start, end] = [stacks.node(), stacks.start(), stacks.end];
    stacks.reduce(Level.Comparison);
    stacks.open(Frame.Chain, start);
    stacks.replace(0, middle, start, end);
  }

  private postfix(op: number): Next {
    const { graph, lexer, source, stacks } = this;
    if (op === Op.Factorial && source.text[lexer.start - 1] === "!") {
      throw lexer.error("`n!!` is ambiguous: write `(n!)!`; there is no double factorial");
    }
    stacks.locate(stacks.start(), lexer.end);
    const base = stacks.node();
    const exponent = op === Op.Pow ? literalNode(graph, lexer.text, source, lexer.start, lexer.end) : base;
    return this.finish(1, apply(graph, op, base, exponent), stacks.start());
  }

  /** `2x`, `(a)(b)` and `x sin(x)`, but neither `x y` nor a product across lines. */
  private implicitProduct(): Next {
    const { lexer, scope, stacks } = this;
    const isName = lexer.kind === "name" && lexer.text.toLowerCase() !== "not";
    if (!(isName || lexer.is("(") || lexer.is("√") || lexer.is("||")))
      throw missingOperator(this.source, lexer);
    if (this.barEnd === lexer.previousEnd && !lexer.is("||")) this.hasFactorAfterBar = true;
    const joinsNames =
      this.nameEnd === lexer.previousEnd && !scope.isPi(lexer.text) && !this.isCallable(lexer.text);
    if (joinsNames || lexer.followsLineBreak) {
      throw missingOperator(this.source, lexer);
    }
    const times = operators().infix.get("*") as number;
    refuseSplitProduct(this.source, stacks, lexer.start);
    refuseMixedExtremum(lexer, stacks, operators().all[times]);
    stacks.reduce(Level.Product);
    stacks.open(times, lexer.start);
    return "operand";
  }

  private isCallable(name: string): boolean {
    const isFunction = this.scope.findFunction(name) !== undefined;
    return isFunction || (calculusName(name) !== undefined && this.source.text[this.lexer.end] === "(");
  }

  /** Builds all that is pending inside the innermost bracket, which must be of one of these kinds. */
  private reduceTo(frame: number, otherFrame: number = frame): void {
    const { lexer, stacks } = this;
    stacks.reduce(Level.Choice);
    const top = stacks.top();
    if (top !== frame && top !== otherFrame) throw misplaced(lexer, top);
  }

  private comma(): Next {
    const { lexer, stacks } = this;
    stacks.reduce(Level.Choice);
    if (stacks.top() !== Frame.SquareCall) this.reduceTo(Frame.Call, Frame.Bounds);
    this.calculus?.atComma(lexer.start);
    const end = stacks.top() === Frame.Bounds ? endOfUpperInfinity(this.source.text, lexer.end) : undefined;
    if (end !== undefined) return this.closeBounds(true, end);
    lexer.advance();
    return stacks.top() === Frame.Call ? this.argument() : "operand";
  }

  /** Passes over the name in Python's `scale=2`, which would else be a comparison. Only `loc` can be left out. */
  private argument(): Next {
    const { lexer, stacks } = this;
    const keywords = this.callees[this.callees.length - 1][0].keywords;
    if (keywords === undefined || lexer.kind !== "name") return "operand";
    KEYWORD_SIGN.lastIndex = lexer.end;
    if (!KEYWORD_SIGN.test(this.source.text)) return "operand";
    if (lexer.text === "scale" && stacks.newOperands === 1)
      stacks.replace(0, exactConstant(this.graph, 0), lexer.start, lexer.start);
    if (keywords[stacks.newOperands] !== lexer.text)
      throw lexer.error(
        `the first argument has no name, and the others are ${keywords.slice(1).join(" and then ")}`,
      );
    lexer.advance(KEYWORD_SIGN.lastIndex);
    return "operand";
  }

  private closeBracket(): Next {
    const { stacks } = this;
    this.reduceTo(Frame.Group, Frame.Call);
    if (stacks.top() === Frame.Call) return this.closeCall();
    const start = stacks.pendingStart();
    stacks.close();
    return this.finish(1, stacks.node(), start);
  }

  private closeCall(): Next {
    const { lexer, source, stacks } = this;
    const overloads = this.callees.pop() as readonly Overload[];
    const count = stacks.newOperands;
    const start = stacks.pendingStart();
    const { end } = lexer;
    this.callStart = start;
    const overload = chooseOverload(overloads, count, source, start, end);
    if (stacks.top() === Frame.Call && source.text[start] <= "Z") this.secondReadings.atCall(start, count);
    if (this.degreeStart > start && TAKES_DEGREES.test(source.text.slice(start, start + 20)))
      throw source.error(
        "this function takes a number of degrees, so leave out the `°`",
        this.degreeStart,
        this.degreeStart + 1,
      );
    const args = Array.from({ length: count }, (_, position) => stacks.node(count - 1 - position));
    stacks.close();
    stacks.locate(start, end);
    this.finish(count, overload.lower(this.graph, args), start);
    refuseLooseNot(source, lexer, start, end);
    return "operator";
  }

  private openBounds(): Next {
    const { lexer, stacks } = this;
    const { text } = this.source;
    const plainEnd = endOfPlainInterval(text, lexer.start);
    if (plainEnd !== undefined) return this.literal(text.slice(lexer.start, plainEnd), plainEnd);
    stacks.open(Frame.Bounds, lexer.start);
    const afterInfinity = endOfLowerInfinity(text, lexer.end);
    if (afterInfinity !== undefined) stacks.replace(0, UNBOUNDED, lexer.end, afterInfinity);
    lexer.advance(afterInfinity);
    return "operand";
  }

  private closeBounds(hasNoUpperBound: boolean, end: number): Next {
    const { stacks } = this;
    const [count, start] = [stacks.newOperands, stacks.pendingStart()];
    const node = closeInterval(this.source, this.graph, stacks, this.orderings, hasNoUpperBound, end);
    return this.finish(count, node, start, end);
  }
}

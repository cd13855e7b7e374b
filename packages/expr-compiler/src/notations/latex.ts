// The LaTeX of ordinary formulas, translated to the plain notation with every product and bracket written out.
// Open groups are on a stack, and each says what to do when it closes, so nothing recurses.

import { AMBIGUOUS_BAR } from "../syntax/bars.ts";
import { lookalike } from "../syntax/lookalikes.ts";
import type { Scope } from "../syntax/scope.ts";
import type { SourceText } from "../syntax/source-text.ts";
import * as cases from "./latex-cases.ts";
import { readNumber } from "./latex-numbers.ts";
import { LatexScanner } from "./latex-scanner.ts";
import {
  BRACKET_FUNCTIONS,
  CLOSERS,
  CLOSING,
  FUNCTION,
  GREEK,
  INVERTIBLE,
  missingBackslash,
  OPERATORS,
  RENAMED,
  spelledOut,
  UNIT,
  withGreekLetter,
} from "./latex-vocabulary.ts";
import { flatten, type Piece, type Pieces, Translation } from "./translation.ts";

/** In the place of a closing bracket: the group ends after one factor, as in `x^2`, or with its product, as in `\sin 2x`. */
const ONE_FACTOR = "one factor";
const PRODUCT = "product";
/** The group is the term of a sum or a product. It runs on through `\cdot` and functions, and ends with its product. */
const TERM = "term";
/** The group is a value or a condition among cases, and ends at `&`, `\\` or `\end`. */
const CELL = "\\end";

const WORD = /\s*\{\s*(\p{L}[\p{L}\d]{0,99}(?:\\?_[\p{L}\d]{1,99}){0,9})\s*\}/uy;
const SUBSCRIPT =
  /\s*(?:\{((?:[^{}]|\{[^{}]{0,99}\}){1,99})\}|(\\(?:text|mathrm)\{\w{1,99}\}|\\[A-Za-z]+|\d+|\p{L}))/uy;
/** What follows `\sum`, up to its first value. */
const INDEX = /\s*(?:\\(?:no)?limits\s*)?_\s*\{\s*(\p{L}|\\[A-Za-z]+)\s*=/uy;
const DEGREE = /\s*(?:\\circ(?![A-Za-z])|\{\s*\\circ\s*\})/y;
const DERIVATIVE =
  /\s*\{\s*d(?:(?:[^{}+-]|\{[^{}]{0,20}\}){0,20}|(?:\^\{?\d\}?)?\s*(?:\\left)?[([](?:[^{}]|\{[^{}]{0,99}\}){0,200})\}\s*\{\s*d\s*(?:[A-Za-z{]|\\(?!cdot|times))/y;
const SET_APART =
  "a wide space sets this apart: leave out a label, give a condition separately, or write \\cdot for a product";
const NO_DERIVATIVE = "a derivative is not read; if d is a variable, write d \\cdot x";
/** The rest of `{\rm max}`. */
const UPRIGHT_WORD = /\s*\\rm\s*\{?\s*(\p{L}[\p{L}\d]{0,99})\s*\}/uy;
const ACCENTED = /\s*(?:\{\s*(\p{L}|\\[A-Za-z]+)\s*\}|(\p{L}|\\[A-Za-z]+))/uy;
/** The rest of `f(x, y) =`. */
const DEFINITION =
  /\s*(?:\p{L}|\\[A-Za-z]+)(?:\s*,\s*(?:\p{L}|\\[A-Za-z]+)){0,9}\s*(?:\\right)?\)\s*&?\s*:?=/uy;
/** The rest of a bracket that a product would not need, as in `y(0)` and `J_0(2x)`, but not in `m(2v)^2`. */
const LONE_ARGUMENT =
  /\s*(?:(?:\p{L}|\\[A-Za-z]+|[\d.]+)(?:_\w|_\{\w+\})?\s*(?:\\right\s*)?\)|[\d.]+\s*(?:\p{L}|\\[A-Za-z]+)\s*(?:\\right\s*)?\)(?!\s*[!^]))/uy;
/** A number that is all of its term, but for a unit or a power of ten. */
const RADIUS =
  /\s*\.?\d(?:[\d.]|\{,\}|\\,)*(?![\d.]|\{,\}|\\,\d|\s*(?:[A-Za-z(]|\\(?:sqrt|[dtc]?frac|pi|left)))/y;
const SCALED_RADIUS = /(?:[\s\d.]|\{,\}|\\,)+(?:\\times|\\cdot|[×·*])\s*10\s*\^/y;
const VARYING_EXPONENT = /\s*\^\s*(?:\{[-\s\d.]*)?(?:\p{L}|\\(?!frac|circ|prime)[a-z])/uy;
const CHANGED = /\s*(?:(\p{L})|\\([A-Za-z]+))/uy;

type Factor = "number" | "name" | "function" | "other";

interface Group {
  readonly opener: Piece;
  readonly closer: string;
  readonly onClose: (content: Pieces[], group: Group) => void;
  readonly content: Pieces[];
  /** The factor that it ends with so far. Undefined where a value is expected. */
  last?: Factor;
  /** The name that a subscript would belong to. */
  name?: Piece;
  /** The operator before the current product. */
  operator?: string;
  hasComma?: boolean;
  /** What stood before `\over`. */
  numerator?: Pieces;
  /** Whether it is the term of `\prod`. */
  isFactor?: boolean;
}

export function translateLatex(source: SourceText, scope: Scope): SourceText {
  return new Translation(source, new LatexTranslator(source, scope).formula());
}

class LatexTranslator {
  private readonly source: SourceText;
  private readonly scope: Scope;
  private readonly scanner: LatexScanner;
  private readonly groups: Group[] = [];
  private readonly names: Piece[] = [];
  /** The factors that are in round brackets, and so can be a list of arguments. */
  private readonly bracketed = new Set<Pieces>();
  /** Where the last plain `|` closed, and whether a factor has followed such a one. */
  private barEnd = -1;
  private hasFactorAfterBar = false;
  private previousEnd = 0;
  private openCases = 0;

  constructor(source: SourceText, scope: Scope) {
    this.source = source;
    this.scope = scope;
    this.scanner = new LatexScanner(source);
  }

  formula(): Pieces {
    const { scanner, groups } = this;
    let result: Pieces = [];
    this.open("", (content) => {
      result = content;
    });
    while (groups.length > 0) {
      if (this.group.closer === ONE_FACTOR && this.group.last) this.close();
      else {
        this.previousEnd = scanner.end;
        if (this.openCases > 0) scanner.take(cases.CELL_END);
        scanner.advance(this.group.closer === ONE_FACTOR);
        this.read(scanner.token);
      }
    }
    for (const name of this.names) {
      const letter = withGreekLetter(name.text);
      if (this.scope.graph.findVariable(letter) !== undefined) name.text = letter;
    }
    return result;
  }

  private get group(): Group {
    return this.groups[this.groups.length - 1];
  }

  private open(closer: string, onClose: Group["onClose"]): void {
    this.groups.push({ opener: this.scanner.piece("("), closer, onClose, content: [] });
  }

  private close(): void {
    const group = this.groups.pop() as Group;
    if (!group.last) throw this.scanner.error(`expected a value, got ${this.scanner.shown}`);
    const { opener, numerator, content } = group;
    group.onClose(
      numerator ? [this.join(opener, "( (", numerator, ") / (", content, ") )")] : content,
      group,
    );
  }

  /** Ends the arguments of functions that have no brackets. */
  private closeProducts(): void {
    while (this.group.closer === PRODUCT && this.group.last) this.close();
  }

  /** Ends those, and the terms of sums. */
  private closeTerms(): void {
    while ((this.group.closer === PRODUCT || this.group.closer === TERM) && this.group.last) this.close();
  }

  private argument(onClose: Group["onClose"]): void {
    const isBraced = this.scanner.peek(/\s*\{/y) !== null;
    if (isBraced) this.scanner.advance(true);
    this.open(isBraced ? "}" : ONE_FACTOR, onClose);
  }

  /** The parts as one, in which text stands for the place of `first` or, at the end, for all up to the last token. */
  private join(first: Piece, ...parts: (string | Pieces)[]): Pieces {
    return this.joinAll(first, parts);
  }

  private joinAll(first: Piece, parts: readonly (string | Pieces)[]): Pieces {
    const { end } = this.scanner;
    return parts.map((part, k) =>
      typeof part === "string" ? { text: part, start: first.start, end: k === 0 ? first.end : end } : part,
    );
  }

  private add(factor: Pieces, kind: Factor = "other"): void {
    this.group.content.push(factor);
    this.group.last = kind;
    this.group.name = undefined;
  }

  /** Puts text around the last factor. */
  private extend(before: string, ...after: (string | Pieces)[]): void {
    const { content, last } = this.group;
    if (!last) throw this.scanner.error(`expected a value before ${this.scanner.shown}`);
    content.push(
      this.join(this.scanner.piece(""), ...(before ? [before] : []), content.pop() as Pieces, ...after),
    );
  }

  private read(token: string): void {
    const { scanner } = this;
    const operator = OPERATORS.get(token);
    const word = token.replace(/^\\/, "");
    const isCloser = CLOSING.has(token);
    if (scanner.side && !(scanner.side === "left" ? CLOSERS.has(token) : isCloser))
      throw scanner.error(`${scanner.shown} is no bracket that is read here`);
    if (operator !== undefined) this.operator(operator);
    else if (token === "\\begin" && scanner.take(cases.CASES)) this.cases(cases.CASES);
    else if (token === "\\{" && scanner.side === "left" && scanner.take(cases.BRACED_ARRAY))
      this.cases(cases.END_OF_ARRAY);
    else if (token === "&" || token === "\\\\" || token === CELL) this.closeCell();
    else if (token === "{" && scanner.peek(UPRIGHT_WORD)) this.word(false, UPRIGHT_WORD);
    else if (token === "\\over") this.over();
    else if (/^\\(?:bar|hat|tilde)$/.test(token)) this.accent(word);
    else if (token === "²" || token === "³") this.raised();
    else if (token === "|" && !scanner.side) this.bar();
    else if (CLOSERS.has(token) && scanner.side !== "right") this.openBracket(token);
    else if (token === "" || isCloser) this.closeBracket(token);
    else if (/^\.?\d/.test(token)) this.number(token);
    else if (token === "^") this.superscript();
    else if (token === "_") this.subscript();
    else if (token === "ʹ" && this.group.name) this.group.name.text += token;
    else if (token === "!" && scanner.peek(/[!=]/y) === null) this.extend("", "!");
    else if (token === "°" || token === "\\degree") this.degrees();
    else if (token === "\\%") this.percent();
    else if (/^\\[dtc]?frac$/.test(token)) this.fraction();
    else if (token === "\\sqrt") this.root();
    else if (/^\\[dt]?binom$/.test(token)) this.binomial();
    else if (token === "\\sum" || token === "\\prod") this.loop(word);
    else if (token === "\\infty") this.name("inf");
    else if (/^\\(?:operatorname|mathrm|mathit|text|textrm)$/.test(token))
      this.word(token === "\\operatorname");
    else if (FUNCTION.test(word) || this.scope.findUserFunction(word)) this.call(word);
    else if (/^(?:and|or|in|mod)$/.test(token)) this.operator(token);
    else if (/^[A-Za-z]{3,}$/.test(token) && scanner.peek(/\(/y) && this.scope.findFunction(token))
      this.call(token);
    else if (token === "pi" || (token !== word && GREEK.has(word))) this.name(word);
    else if (/^\p{L}+$/u.test(token)) this.letters(token);
    else
      throw scanner.error(
        `${scanner.shown} is not among the LaTeX of ordinary formulas, which is all that is read`,
      );
  }

  /** Writes the product of what came before with the factor that starts here. */
  private startFactor(kind: Factor): void {
    const { scanner } = this;
    if (kind === "function") this.closeProducts();
    const { last, closer, operator, content } = this.group;
    if (!last) return;
    const text = this.source.text.slice(scanner.start, scanner.end);
    const gap = this.source.text.slice(this.previousEnd, scanner.start);
    if (scanner.followsWideSpace) throw scanner.error(SET_APART);
    const previous = this.source.text[this.previousEnd - 1];
    const isAfterLetter = last === "name" && gap === "" && /\p{L}/u.test(previous);
    // Digits after digits, or after a letter as in `x1`, are more likely part of it than a factor.
    if (kind === "number")
      throw scanner.error(
        `expected an operator before ${scanner.shown}`,
        /\d/.test(previous) ? undefined : isAfterLetter ? `_{${text}}` : `\\cdot ${text}`,
      );
    // As in the plain notation, two lines may be two formulas.
    if (this.groups.length === 1 && /[\r\n]/.test(gap))
      throw scanner.error("expected an operator between this line and the one above it", `\\cdot ${text}`);
    if (operator === "/" || operator === "mod")
      throw scanner.error(
        "this factor may be above or below the division before it: write \\frac{…}{…}, or brackets",
      );
    const isPlain =
      kind === "name" &&
      (last === "name" || last === "number") &&
      !scanner.followsSpace &&
      scanner.token !== "e";
    if (closer === PRODUCT && !isPlain) throw this.unclearArgument();
    if (this.barEnd === this.previousEnd && scanner.token !== "|") this.hasFactorAfterBar = true;
    content.push(scanner.piece("*"));
  }

  private unclearArgument(): Error {
    return this.scanner.error(
      "this may or may not belong to the function before it: put the function's argument in brackets",
    );
  }

  private operator(operator: string): void {
    const { scanner } = this;
    if (this.group.closer === ONE_FACTOR)
      throw scanner.error(`expected a value in braces, got ${scanner.shown}`);
    if (operator === "-" && this.group.last && scanner.followsWideSpace && !scanner.peek(/\s*\\q?quad/y))
      throw scanner.error(SET_APART);
    if (operator === "/" && this.group.closer === PRODUCT) throw this.unclearArgument();
    if (operator === "±" && scanner.peek(RADIUS) === null)
      throw scanner.error("± is read only before a number, as its radius; for two signs, write two formulas");
    if (operator === "*" || operator === "/") this.closeProducts();
    else this.closeTerms();
    const { group } = this;
    if (operator === "/" && group.isFactor) throw this.unclearFactor();
    if (operator === "±" && group.operator !== "*" && scanner.peek(SCALED_RADIUS))
      throw scanner.error(
        "the power of ten may scale both numbers or the radius alone: write (a \\pm r) \\times 10^{n}, or the radius as a decimal",
      );
    group.content.push(scanner.piece(operator));
    if (group.last) group.operator = operator;
    group.hasComma ||= operator === ",";
    group.last = group.name = undefined;
  }

  private number(digits: string): void {
    const { scanner } = this;
    const number = this.group.closer === ONE_FACTOR ? digits : readNumber(scanner);
    this.startFactor("number");
    this.add(scanner.piece(number), "number");
  }

  private name(text: string): void {
    const { scanner } = this;
    this.startFactor("name");
    // Δx is one quantity.
    const [, letter, command] = (text === "Delta" ? scanner.peek(CHANGED) : null) ?? [];
    const changed = letter === undefined ? GREEK.has(command) && command : spelledOut(letter);
    if (changed) scanner.take(CHANGED);
    const name = scanner.piece(changed ? `Delta_${changed}` : text);
    this.add(name, "name");
    this.group.name = name;
    this.names.push(name);
    if (text === "E" && !this.scope.isClosed && scanner.peek(VARYING_EXPONENT))
      this.scope.warnings.add(this.source, lookalike("E", "e", name.start, name.end));
  }

  /** Each letter is a variable. */
  private letters(run: string): void {
    const { scanner } = this;
    const { start } = scanner;
    const [, before, command, after] = missingBackslash(run) ?? [];
    if (command !== undefined && !GREEK.has(run))
      throw scanner.error(
        `\`${run}\` would be a product of letters: write \\${command}, or spaces between factors, or \\mathrm{${run}} for one name`,
        `${before}\\${command} ${after}`,
      );
    if (run.length > 3 || (run.length === 3 && GREEK.has(run)))
      this.warnOfWord(run, start, `\\mathrm{${run}}`);
    scanner.end = start;
    for (const letter of run) {
      [scanner.token, scanner.start, scanner.end] = [letter, scanner.end, scanner.end + letter.length];
      this.name(spelledOut(letter));
      scanner.followsSpace = scanner.followsWideSpace = false;
      this.previousEnd = scanner.end;
    }
  }

  private warnOfWord(word: string, start: number, suggestion: string): void {
    const problem = `\`${word}\` is read as a product of letters, but looks like one name. Put spaces between factors`;
    const end = start + word.length;
    this.scope.warnings.add(this.source, { code: "WORD_AS_PRODUCT", problem, start, end, suggestion });
  }

  private word(isOperator: boolean, pattern = WORD): void {
    const { scanner } = this;
    const word = scanner.take(pattern)?.[1].replaceAll("\\", "");
    if (word === undefined)
      throw scanner.error(`expected one name in braces after ${scanner.shown}; leave out a unit or a remark`);
    if (/^d[txyz]?$/.test(word) && this.scope.graph.findVariable(word) === undefined)
      throw scanner.error(NO_DERIVATIVE);
    if (this.group.last === "number" && UNIT.test(word) && !this.scope.isClosed) {
      const problem = `\`${word}\` is read as a variable, but looks like a unit. Leave a unit out, and convert the number yourself`;
      const { start, end } = scanner;
      this.scope.warnings.add(this.source, { code: "UNIT_AS_VARIABLE", problem, start, end, variable: word });
    }
    if (word === "and" || word === "or") this.operator(word);
    else if (isOperator || FUNCTION.test(word) || this.scope.findUserFunction(word)) this.call(word);
    else this.name(word);
  }

  /** `\bar{x}` is the name `x_bar`. */
  private accent(accent: string): void {
    const [, braced, letter = braced] = this.scanner.take(ACCENTED) ?? [];
    if (letter === undefined || (letter[0] === "\\" && !GREEK.has(letter.slice(1))))
      throw this.scanner.error("an accent is read only on one letter, as part of its name");
    this.name(`${spelledOut(letter.replace("\\", ""))}_${accent}`);
  }

  /** A pasted `²` or `³`, which the plain notation reads. */
  private raised(): void {
    const { scanner } = this;
    const exponent = scanner.token + (scanner.take(/[⁰¹²³⁴-⁹]*/y)?.[0] ?? "");
    if (scanner.peek(/\s*\^/y) || this.source.text[this.previousEnd - 1] === "}")
      throw scanner.error("write this exponent as ^{…}");
    this.extend("", exponent);
  }

  private subscript(): void {
    const { scanner } = this;
    const { name } = this.group;
    const [, braced, bare] = scanner.take(SUBSCRIPT) ?? [];
    const text = (braced ?? bare ?? "").replace(/\\(?:text|mathrm|rm)\b|[\\{}\s]/g, "").replaceAll(",", "_");
    if (name === undefined || !/^[\p{L}\d_]+$/u.test(text))
      throw scanner.error("a subscript must follow a name, and have only letters and digits");
    if (/^\d\d/.test(bare ?? "")) throw scanner.error("LaTeX lowers only the first digit", `_{${bare}}`);
    const rest = /^[a-z]$/.test(bare ?? "") ? scanner.peek(/[a-z]{2,99}/y)?.[0] : undefined;
    if (rest !== undefined) this.warnOfWord(bare + rest, scanner.end - 1, `{${bare}${rest}}`);
    name.text += `_${text}`;
    name.end = scanner.end;
  }

  /** The argument of `^`, or the base of a logarithm. */
  private script(onClose: (content: Pieces) => void): void {
    const { scanner } = this;
    const [, long] = scanner.take(/\s*(-[\d.]+|\d[\d.]*\d)/y) ?? [];
    if (long !== undefined) {
      scanner.start = scanner.end - long.length;
      throw scanner.error("without braces, LaTeX takes only the first character of this", `{${long}}`);
    }
    if (scanner.peek(/\s*\{\(\d+\)\}/y))
      throw scanner.error("this may be a derivative or an index; for a power, leave out the round brackets");
    this.argument(onClose);
  }

  private superscript(): void {
    if (!this.group.last) throw this.scanner.error("expected a value before `^`");
    if (this.scanner.take(DEGREE)) this.degrees();
    else
      this.script((exponent) => {
        if (this.scanner.take(/\s*(?:\^|°|!(?!=))/y))
          throw this.scanner.error(
            "what follows this exponent may belong to it or to the power: use brackets",
          );
        this.extend("", "^ (", exponent, ")");
      });
  }

  private degrees(): void {
    const { scanner, group } = this;
    if (scanner.peek(/(?:\s|\\[,; ])*(?:\\(?:mathrm|text)\s*\{\s*)?(?:[CF](?![A-Za-z_])|\d)/y))
      throw scanner.error("`°` is read only as an angle in degrees, with no unit or minutes after it");
    if (group.last === "function")
      throw scanner.error("put the degree sign inside the function's brackets, as in \\sin(30^\\circ)");
    this.extend("", "°");
  }

  private percent(): void {
    if (this.group.operator !== "±") this.extend("(", "/ 100 )");
    else if (this.scanner.peek(/\s*(?:$|[)\]}=<>,]|\\(?:right|[lgn]eq?\b|land|lor))/y)) this.extend("", "%");
    else throw this.scanner.error("put brackets around a value with its percentage");
  }

  private fraction(): void {
    const { scanner } = this;
    if (scanner.peek(DERIVATIVE)) throw scanner.error(NO_DERIVATIVE);
    this.startFactor("other");
    const first = scanner.piece("");
    this.argument((above) =>
      this.argument((below) => this.add(this.join(first, "( (", above, ") / (", below, ") )"))),
    );
  }

  private binomial(): void {
    this.startFactor("other");
    const first = this.scanner.piece("");
    this.argument((n) =>
      this.argument((k) => this.add(this.join(first, "binomial ( (", n, ") , (", k, ") )"))),
    );
  }

  /** `\sum_{k=1}^{n}` */
  private loop(word: string): void {
    const { scanner } = this;
    this.startFactor("function");
    if (this.group.isFactor && this.group.content.length > 0) throw this.unclearFactor();
    if (this.group.closer === ONE_FACTOR) throw scanner.error("put braces around this and its term");
    const first = scanner.piece("");
    const usage = (): Error => scanner.error(`expected an index and both limits, as in \\${word}_{k=1}^{n}`);
    const letter = scanner.take(INDEX)?.[1];
    if (letter === undefined || (letter[0] === "\\" && !GREEK.has(letter.slice(1)))) throw usage();
    const index = { ...first, text: spelledOut(letter.replace("\\", "")) };
    this.names.push(index);
    this.open("}", (from) => {
      if (!scanner.take(/\s*\^/y)) throw usage();
      this.script((to) => {
        this.open(TERM, (term) =>
          this.add(this.join(first, `${word} ( (`, term, ") ,", index, ", (", from, ") , (", to, ") )")),
        );
        this.group.isFactor = word === "prod";
      });
    });
  }

  private unclearFactor(): Error {
    return this.scanner.error(
      "this may or may not belong to each factor of the product before it: use brackets",
    );
  }

  /** `{a \over b}` */
  private over(): void {
    const { scanner } = this;
    this.closeTerms();
    const { group } = this;
    if (group.closer !== "}" || !group.last || group.numerator)
      throw scanner.error("write this fraction as \\frac{…}{…}");
    if (flatten(group.content[0], 1)[0].text === "d" && scanner.peek(/[\s{]*d\s*[A-Za-z\\]/y))
      throw scanner.error(NO_DERIVATIVE);
    group.numerator = group.content.splice(0);
    group.last = group.name = group.operator = undefined;
  }

  /** `closing` is what must follow `\end`. */
  private cases(closing: RegExp): void {
    const { scanner } = this;
    this.startFactor("other");
    this.openCases++;
    const first = scanner.piece("");
    const rows: cases.Case[] = [];
    const endRow = (row: cases.Case): void => {
      rows.push(row);
      if (scanner.token === "\\\\") scanner.take(cases.ROW_GAP);
      if (scanner.token === CELL || (scanner.token === "\\\\" && scanner.take(cases.END))) {
        if (!scanner.take(closing)) throw scanner.error("this does not end the cases that were begun");
        this.openCases--;
        this.add(this.joinAll(first, cases.chosenCase(rows)));
      } else if (scanner.token === "\\\\" && row.condition) this.open(CELL, endValue);
      else throw scanner.error("a case has one value and one condition, and `otherwise` comes last");
    };
    const endValue = (value: Pieces): void => {
      if (scanner.token !== "&")
        throw scanner.error(
          "expected `&` and a condition; give each equation of a system as a formula of its own",
        );
      if (scanner.take(cases.OTHERWISE)) {
        scanner.take(cases.CELL_END);
        scanner.advance(false);
        endRow({ value });
        return;
      }
      scanner.take(cases.IF);
      this.open(CELL, (condition) => {
        if (!cases.isCondition(condition)) throw scanner.error("expected a comparison before this");
        endRow({ value, condition });
      });
    };
    this.open(CELL, endValue);
  }

  private closeCell(): void {
    this.closeTerms();
    if (this.openCases > 0) this.closeBracket(CELL);
    else
      throw this.scanner.error(
        `${this.scanner.shown} is read only in cases: give each row as a formula of its own`,
      );
  }

  private root(): void {
    this.startFactor("other");
    const first = this.scanner.piece("");
    if (this.scanner.take(/\s*\[/y) === null)
      this.argument((x) => this.add(this.join(first, "sqrt ( (", x, ") )")));
    else
      this.open("]", (n) =>
        this.argument((x) => this.add(this.join(first, "root ( (", x, ") , (", n, ") )"))),
      );
  }

  private call(name: string): void {
    this.startFactor("function");
    const first = this.scanner.piece("");
    const isInverse = this.scanner.take(/\s*\^\s*\{\s*-\s*1\s*\}/y) !== null;
    if (isInverse && !INVERTIBLE.test(name))
      throw this.scanner.error("this may be the inverse or the reciprocal");
    this.callWith({ ...first, text: isInverse ? `arc${name}` : (RENAMED.get(name) ?? name) });
  }

  /** Reads the base and the power of a function, in either order, and then its argument. */
  private callWith(callee: Piece, base?: Pieces, power?: Pieces): void {
    const { scanner } = this;
    if (!base && callee.text === "log" && scanner.take(/\s*_/y))
      this.script((read) => this.callWith(callee, read, power));
    else if (!power && scanner.take(/\s*\^/y)) this.script((read) => this.callWith(callee, base, read));
    else {
      const [, bracket] = scanner.peek(/\s*(?:\\!\s*)?(?:\\left|\\[bB]igg?l?)?\s*([([{]|\\\{)/y) ?? [];
      if (!bracket && this.group.closer === ONE_FACTOR)
        throw this.source.error("put braces around this function and its argument", callee.start, callee.end);
      this.open(bracket ? ONE_FACTOR : PRODUCT, (content) => {
        const isList = content.length === 1 && this.bracketed.has(content[0]);
        if (bracket === "{" && !isList && scanner.peek(/\s*\^/y)) throw this.unclearArgument();
        const argument = isList ? content : this.join(callee, "(", content, ")");
        const call = base ? this.join(callee, "log (", argument, ", (", base, ") )") : [callee, argument];
        this.add(power ? this.join(callee, "(", call, "^ (", power, ") )") : call, "function");
      });
    }
  }

  /** A `|` that `\left` or `\right` does not mark. */
  private bar(): void {
    let depth = this.groups.length - 1;
    while ([PRODUCT, TERM].includes(this.groups[depth].closer) && this.group.last) depth--;
    if (this.group.last && this.groups[depth].closer === "|") {
      this.closeBracket("|");
      this.barEnd = this.scanner.end;
    } else if (this.group.last && this.hasFactorAfterBar) throw this.scanner.error(AMBIGUOUS_BAR);
    else this.openBracket("|");
  }

  private openBracket(opener: string): void {
    const { scanner } = this;
    const name = opener === "(" ? this.group.name?.text : undefined;
    if (name && this.names.length === 1 && this.group.content.length === 1 && scanner.take(DEFINITION))
      throw this.source.error(
        "leave out the function's name, and give only its formula",
        this.names[0].start,
        scanner.end,
        "",
      );
    if (name && this.specialCall(name)) return;
    if (name && name !== "pi" && (/^(?:f|Gamma|zeta|J_\d+)$/.test(name) || scanner.peek(LONE_ARGUMENT))) {
      const product = `\\cdot ${this.source.text.slice(scanner.start, scanner.end)}`;
      throw scanner.error(`there is no function \`${name}\`; write \\cdot for a product`, product);
    }
    this.startFactor("other");
    this.open(CLOSERS.get(opener) as string, (content, group) => {
      const callee = BRACKET_FUNCTIONS.get(opener);
      const [left, right] = callee ? [`${callee} (`, ")"] : opener === "[" && group.hasComma ? "[]" : "()";
      const isRedundant = opener === "{" && content.length === 1 && this.bracketed.has(content[0]);
      const factor = isRedundant ? content[0] : this.join(group.opener, left, content, right);
      if (isRedundant || (left === "(" && opener !== "{")) this.bracketed.add(factor);
      this.add(factor);
    });
  }

  /** `\Gamma(…)`, or `\zeta(s)` and `J_0(x)` with a lone argument, where no variable has the name. */
  private specialCall(name: string): boolean {
    const { scanner, group, names, scope } = this;
    const callee =
      name === "Gamma" ? "gamma (" : name === "zeta" ? "zeta (" : name.replace(/^J_(\d+)$/, "besselj ( $1 ,");
    const isVariable = (): boolean =>
      scope.isValue(name) ||
      scope.isValue(withGreekLetter(name)) ||
      names.some((other) => other.text === name && other !== group.name);
    const isBare = group.content.at(-1) === group.name;
    if (callee === name || !isBare || !(name === "Gamma" || scanner.peek(LONE_ARGUMENT)) || isVariable())
      return false;
    const first = names.pop() as Piece;
    group.content.pop();
    this.open(")", (content) => this.add(this.join(first, callee, content, ")"), "function"));
    return true;
  }

  private closeBracket(token: string): void {
    const { scanner } = this;
    this.closeTerms();
    const { closer, opener, last } = this.group;
    if (closer === token || !last) this.close();
    else if (closer === "") throw scanner.error(`${scanner.shown} has nothing to match it`);
    else if (token !== "") throw scanner.error(`expected \`${closer}\`, got ${scanner.shown}`);
    else throw this.source.error(`this has no matching \`${closer}\``, opener.start, opener.end);
  }
}

import type { FormulaSyntaxError } from "../errors.ts";
import type { SourceText } from "./source-text.ts";
import { indicesAt, squareCallee } from "./square-brackets.ts";

/** A superscript is an integer exponent such as ² or ⁻¹. */
export type TokenKind = "number" | "name" | "symbol" | "superscript" | "end";

const NUMBER =
  /0b[01]+|0o[0-7]+|0x[\da-f]+(?:\.[\da-f]*)?(?:p[+-]?\d+)?|(?:\d[\d_]*(?:\.\d[\d_]*|\.)?|\.\d[\d_]*)(?:(?:e|\*\^)[+−-]?\d+)?/iy;
const MAX_NAME_LENGTH = 1000;
// π ends a name, so that 2πr is a product. The bound keeps the engine's backtracking stack small.
const NAME =
  /π|(?:(?:Math|math|np|numpy|s[pc]|sympy|mp(?:math)?|(?:scipy\.)?special|(?:(?:scipy\.)?stats\.)?(?:norm|beta|gamma|chi2)|NORM(?:\.S)?)\.(?=[A-Za-z]))?[\p{L}_](?:(?!π)[\p{L}\p{M}\d_₀-₉]){0,1000}/uy;
/** The usual case, which spares a short run the compiling of `NAME`. */
const ASCII_NAME = /[A-Za-z_]\w{0,999}(?![\w.\x80-\uffff])/y;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴-⁹]+/y;
const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SYMBOL =
  /\+\/[-−]|===?|!==?|\*\*|\/\/|&&|\|\||\.[*/^]|<[=>]|[>~:]=|[-+*/^%!~<>=&|?:,;()[\]±√−–×÷·⋅∙∗≤≥≠∞∈∉°‐‑∕≦≧⩽⩾]/y;
const PLUS_MINUS = /\+[-−]/y;
// Spaces, the invisible operators of equation editors, comments, and the marks with which MATLAB and Python continue a line.
const BLANK =
  /[\s\u200b\u2061\u2062]+|#[^\r\n]*|"[^"]*"|[“„][^“”]*[“”]|\/\*.*?\*\/|(?:\.\.\.|\\)[ \t]*[\r\n]/sy;

/** Other spellings of the symbols. */
const SYNONYMS: Readonly<Record<string, string>> = {
  "+/-": "±",
  "+/−": "±",
  "−": "-",
  "–": "-",
  "‐": "-",
  "‑": "-",
  "∕": "/",
  "≦": "<=",
  "⩽": "<=",
  "≧": ">=",
  "⩾": ">=",
  "×": "*",
  "·": "*",
  "⋅": "*",
  "∙": "*",
  "∗": "*",
  ".*": "*",
  "÷": "/",
  "./": "/",
  "**": "^",
  ".^": "^",
  "≤": "<=",
  "≥": ">=",
  "==": "=",
  "===": "=",
  "<>": "!=",
  "~=": "!=",
  "!==": "!=",
  "≠": "!=",
  "∈": "in",
  "∉": "not in",
  "&": "&&",
  "|": "||",
};

/** Whether a formula can name a variable so. */
export function isPlainName(text: string): boolean {
  NAME.lastIndex = 0;
  const name = NAME.exec(text)?.[0] ?? "";
  const indices = squareCallee(name) === undefined ? indicesAt(text, name.length)?.[0] : undefined;
  return (
    name !== "" &&
    name + (indices ?? "") === text &&
    name.length <= MAX_NAME_LENGTH &&
    !/^not$|\./i.test(name)
  );
}

/** Reads one token at a time, and holds only that one. */
export class Lexer {
  kind: TokenKind = "end";
  /** The token in its plain spelling: `*` for `×`, `2` for `²`. */
  text = "";
  start = 0;
  end = 0;
  /** Where the token before this one ended. */
  previousEnd = 0;
  private readonly source: SourceText;
  private readonly readsPlusMinus: boolean;

  /** With `readsPlusMinus`, `+-` is ±, as it is in a value. In a formula `2+-1` is 1. */
  constructor(source: SourceText, readsPlusMinus: boolean) {
    this.source = source;
    this.readsPlusMinus = readsPlusMinus;
  }

  is(symbol: string): boolean {
    return this.kind === "symbol" && this.text === symbol;
  }

  /** The current name in lower case. `not in` is one operator, so this moves on to its second word. */
  operatorWord(): string {
    const word = this.text.toLowerCase();
    if (word !== "not") return word;
    const next = new Lexer(this.source, false);
    next.advance(this.end);
    if (next.text.toLowerCase() !== "in") return word;
    this.advance();
    return "not in";
  }

  get followsLineBreak(): boolean {
    const { text } = this.source;
    for (let at = this.previousEnd; at < this.start; at++)
      if (text[at] === "\n" || text[at] === "\r") return true;
    return false;
  }

  /** The token as it was typed, for a message. */
  get shown(): string {
    return this.kind === "end" ? "the end of the formula" : `\`${this.source.quote(this.start, this.end)}\``;
  }

  error(problem: string, suggestion?: string): FormulaSyntaxError {
    return this.source.error(problem, this.start, this.end, suggestion);
  }

  /** Reads the token that starts at `from` or after it. */
  advance(from: number = this.end): void {
    const { text } = this.source;
    this.previousEnd = from;
    this.start = from;
    for (;;) {
      this.end = this.start;
      if (this.start >= text.length) {
        this.found("end", "");
        return;
      }
      if (text[this.start] === " ") {
        this.start++;
        continue;
      }
      if (this.read(text[this.start])) return;
      if (this.match(BLANK) === undefined) throw this.strayCharacter();
      this.start = this.end;
    }
  }

  private read(first: string): boolean {
    if (first === "/" && this.source.text[this.start + 1] === "*") return false;
    if (
      first === "(" ||
      first === ")" ||
      first === "-" ||
      first === "," ||
      first === "^" ||
      this.isLoneSign(first)
    ) {
      this.end++;
      return this.found("symbol", first);
    }
    if ((first >= "0" && first <= "9") || first === ".") {
      const number = this.match(NUMBER);
      if (number !== undefined) return this.found("number", this.plainNumber(number));
    }
    if (this.readsPlusMinus && this.match(PLUS_MINUS)) return this.found("symbol", "±");
    const symbol = first >= "a" && first <= "z" ? undefined : this.match(SYMBOL);
    if (symbol !== undefined) return this.found("symbol", SYNONYMS[symbol] ?? symbol);
    const name = this.match(ASCII_NAME) ?? this.match(NAME);
    if (name !== undefined) {
      if (name.length > MAX_NAME_LENGTH)
        throw this.error(`a name may have at most ${MAX_NAME_LENGTH} characters`);
      return this.found("name", name);
    }
    const raised = this.match(SUPERSCRIPT);
    if (raised === undefined) return false;
    const digits = raised.replace(/./g, (mark) =>
      mark === "⁻" ? "-" : String(SUPERSCRIPT_DIGITS.indexOf(mark)),
    );
    return this.found("superscript", digits);
  }

  /** A `+`, `*` or `/` that starts no longer symbol, which spares the commonest operators a pattern. */
  private isLoneSign(first: string): boolean {
    if (first !== "+" && first !== "*" && first !== "/") return false;
    const next = this.source.text[this.start + 1];
    return next !== "*" && next !== "/" && next !== "-" && next !== "−";
  }

  private found(kind: TokenKind, text: string): true {
    this.kind = kind;
    this.text = text;
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.start;
    if (!pattern.test(this.source.text)) return undefined;
    this.end = pattern.lastIndex;
    return this.source.text.slice(this.start, this.end);
  }

  private plainNumber(number: string): string {
    if (!/[_−*]|^0[bo]/i.test(number)) return number;
    if (/^0[bo]/i.test(number)) return `0x${BigInt(number).toString(16)}`;
    if (/_(?!\d)/.test(number)) throw this.error("`_` in a number must stand between two digits");
    return number.replaceAll("_", "").replace("−", "-").replace("*^", "e");
  }

  private strayCharacter(): FormulaSyntaxError {
    const point = this.source.text.codePointAt(this.start) ?? 0;
    const character = String.fromCodePoint(point);
    this.end = this.start + character.length;
    if ('"“„/'.includes(character)) return this.error("this comment is never closed");
    const code = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = /\p{C}/u.test(character) ? code : `\`${character}\` (${code})`;
    if (character === "$")
      return this.error("`$` belongs to a spreadsheet's formula, which must start with `=`");
    const problem = `the character ${shown} has no meaning here`;
    const braced = /^\{([^{}=]+)\}/.exec(this.source.text.slice(this.start, this.start + 200));
    if (braced)
      return this.source.error(problem, this.start, this.start + braced[0].length, `(${braced[1]})`);
    return this.error(problem, character === "}" ? ")" : character === "—" ? "-" : undefined);
  }
}

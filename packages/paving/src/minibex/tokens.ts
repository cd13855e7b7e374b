import { exactDecimal, spend } from "@tightbound/interval/internal";
import { MinibexError, type Place, quoted, Warnings } from "./errors.ts";

export interface Token extends Place {
  /** Keywords, in lower case, count as symbols. */
  readonly kind: "number" | "name" | "symbol" | "end";
  readonly text: string;
  /** Where it starts and ends in the file. */
  readonly start: number;
  readonly end: number;
  /** For a name such as `In` or `MiniMize`, the keyword that it spells in a case that IBEX does not reserve. */
  readonly keyword?: string;
}

/** What it takes to read a token, in operations. */
const TOKEN_COST = 200;
const BLANK = /\s+|\/\/[^\r\n]*/y;
const TOKEN =
  /((?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|([a-z_]\w*)|#([\da-f]{1,16})\b|<=|>=|:=|[-+*/^'=<>()[\],;:]/iy;
const KEYWORD = /^(?:constants|variables|function|return|minimize|constraints|for|end|in)$/i;

/** IBEX reserves `end`, `End` and `END`, and likewise the others, but only `in`. */
const RESERVED_CASE = /^(?!I[nN]$)(?:[A-Za-z][a-z]*|[A-Z]+)$/;

/** The text as tokens, read one at a time. */
export class Tokens {
  current: Token;
  /** Where the last token that was taken ends. */
  takenEnd = 0;
  readonly warnings = new Warnings();
  readonly #text: string;
  #at = 0;
  #line = 1;
  #lineStart = 0;
  readonly #ahead: Token[] = [];
  /** The names that spell a keyword and that the file has made its own. */
  readonly #claimed = new Set<string>();

  constructor(text: string) {
    this.#text = text.replace(/^\ufeff/, "");
    this.current = this.#read();
  }

  /** The token after the current one. */
  get next(): Token {
    return this.peek(1);
  }

  peek(distance: number): Token {
    while (this.#ahead.length < distance) this.#ahead.push(this.#read());
    return this.#ahead[distance - 1];
  }

  source(start: number, end: number): string {
    return this.#text.slice(start, end);
  }

  take(): Token {
    const taken = this.current;
    this.current = this.#ahead.shift() ?? this.#read();
    this.takenEnd = taken.end;
    return taken;
  }

  is(...symbols: string[]): boolean {
    const symbol = this.#symbol();
    return symbol !== undefined && symbols.includes(symbol);
  }

  /** Whether a declaration or an assignment starts here. */
  isName(): boolean {
    return this.current.kind === "name" && (this.current.keyword === "in" || this.#symbol() === undefined);
  }

  /** A keyword in an unreserved case is the keyword, unless the file declares it. `In` is told by its position. */
  #symbol(): string | undefined {
    const { kind, text, keyword } = this.current;
    if (kind === "symbol") return text;
    if (keyword === undefined || keyword === "in") return keyword;
    const follower = this.next.text;
    const isDeclared =
      ["=", "in", ","].includes(follower) ||
      (follower === ";" && !["end", "constraints"].includes(keyword)) ||
      (follower === "[" && !["minimize", "return", "constraints"].includes(keyword));
    if (isDeclared) this.#claimed.add(text);
    return this.#claimed.has(text) ? undefined : keyword;
  }

  accept(...symbols: string[]): Token | undefined {
    if (!this.is(...symbols)) return undefined;
    const taken = this.take();
    return taken.keyword === undefined ? taken : { ...taken, kind: "symbol", text: taken.keyword };
  }

  expect(symbol: string): Token {
    return this.accept(symbol) ?? this.refuse(quoted(symbol));
  }

  name(): Token {
    if (this.current.kind !== "name") this.refuse("a name");
    if (this.current.keyword !== undefined) this.#claimed.add(this.current.text);
    return this.take();
  }

  refuse(expected: string): never {
    const { kind, text } = this.current;
    throw new MinibexError(
      this.current,
      `expected ${expected}, got ${kind === "end" ? "the end of the file" : quoted(text)}`,
    );
  }

  #place(): Place {
    return { line: this.#line, column: this.#at - this.#lineStart + 1 };
  }

  /** Passes white space and comments, counting lines that end in LF, CRLF or CR. */
  #skipBlanks(): void {
    const text = this.#text;
    for (;;) {
      BLANK.lastIndex = this.#at;
      let end = BLANK.test(text) ? BLANK.lastIndex : this.#at;
      if (text.startsWith("/*", this.#at)) {
        end = text.indexOf("*/", this.#at + 2) + 2;
        if (end === 1) throw new MinibexError(this.#place(), "this comment is never closed");
      }
      if (end === this.#at) return;
      while (this.#at < end) {
        const character = text[this.#at++];
        if (character !== "\n" && (character !== "\r" || text[this.#at] === "\n")) continue;
        this.#line++;
        this.#lineStart = this.#at;
      }
    }
  }

  #read(): Token {
    spend(TOKEN_COST);
    this.#skipBlanks();
    const { line, column } = this.#place();
    const start = this.#at;
    if (start >= this.#text.length) return { kind: "end", text: "", line, column, start, end: start };
    TOKEN.lastIndex = this.#at;
    const match = TOKEN.exec(this.#text);
    if (match === null)
      throw new MinibexError({ line, column }, strayCharacter(this.#text.codePointAt(this.#at) as number));
    this.#at = TOKEN.lastIndex;
    const [text, number, name, bits] = match;
    const token: Token = {
      kind: number === undefined ? "name" : "number",
      text,
      line,
      column,
      start,
      end: this.#at,
    };
    if (bits !== undefined) return { ...token, kind: "number", text: decimalOfBits(bits, token) };
    if (number !== undefined || (name !== undefined && !KEYWORD.test(name))) return token;
    if (name !== undefined && !RESERVED_CASE.test(name)) return { ...token, keyword: name.toLowerCase() };
    return { ...token, kind: "symbol", text: text.toLowerCase() };
  }
}

/** `#3ff8000000000000` is the double with those bits, 1.5. IBEX writes the sign apart, as a minus. */
function decimalOfBits(bits: string, at: Place): string {
  const [value] = new Float64Array(BigUint64Array.of(BigInt(`0x${bits}`)).buffer);
  if (Number.isFinite(value) && Object.is(value, Math.abs(value))) return exactDecimal(value);
  throw new MinibexError(
    at,
    `\`#${bits}\` is not a finite double without a sign; write a sign as \`-#…\`, and infinity as \`oo\``,
  );
}

function strayCharacter(point: number): string {
  const character = String.fromCodePoint(point);
  if (character === "#") return "`#` starts a double in hexadecimal; comments start with `//`";
  if (character === "{")
    return "Choco's variables (`{0}`) are not supported: declare a name under `variables`";
  const code = `U+${point.toString(16).toUpperCase().padStart(4, "0")}`;
  const hint = point === 0 || point === 0xfffd ? "; is the file saved as UTF-8?" : "";
  return `the character ${/\p{C}/u.test(character) ? code : `${quoted(character)} (${code})`} has no meaning here${hint}`;
}

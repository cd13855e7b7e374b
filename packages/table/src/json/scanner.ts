// JSON, one level at a time. `JSON.parse` would round its numbers, reorder keys such as "2", and drop repeated ones.

import { LimitError } from "@tightbound/interval";
import { quoted, TableError } from "../errors.ts";
import { MAX_JSON_LENGTH } from "../limits.ts";
import { CellKind } from "../types.ts";

/** A number keeps its digits, and a list or an object its whole text. */
export interface Value {
  readonly kind: CellKind;
  readonly text: string;
}

/** A list, or with `keys` an object. */
export interface Container {
  readonly keys?: readonly string[];
  readonly values: readonly Value[];
}

/** Python writes NaN and Infinity, although JSON has neither. */
const WORD = /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?|-?Infinity|NaN|true|false|null/y;
const ASIDE = /(?:#|\/\/|```).*/y;
const ASIDE_STARTS = [..."#/`"].map((character) => character.charCodeAt(0));
const STRING_MARK = /["\\]/g;
const NESTING_MARK = /["[\]{}]/g;
/** A token that fails this near to the end of the text may only be unfinished. */
const LONGEST_WORD = "-Infinity".length;

/** Thrown where the text so far does not suffice. */
const UNFINISHED = new Error("the text ends early");

export class Scanner {
  private text: string;
  private at = 0;
  /** The line at the index `counted`. */
  private line = 1;
  private counted = 0;
  private readonly pieces?: AsyncIterator<string>;
  private isWhole: boolean;

  constructor(source: string | AsyncIterator<string>) {
    this.isWhole = typeof source === "string";
    this.text = typeof source === "string" ? source : "";
    if (typeof source !== "string") this.pieces = source;
  }

  get lineNumber(): number {
    for (; this.counted < this.at; this.counted++) if (this.text.charCodeAt(this.counted) === 10) this.line++;
    return this.line;
  }

  /** The result of `step`, or undefined if it needs more text. It has then taken nothing. */
  attempt<Result>(step: () => Result): Result | undefined {
    const { at, line, counted } = this;
    try {
      return step();
    } catch (error) {
      if (error !== UNFINISHED) throw error;
      [this.at, this.line, this.counted] = [at, line, counted];
      return undefined;
    }
  }

  /** Doubles the text that is held, so that a long value is not scanned too often. */
  async readMore(): Promise<void> {
    const line = this.lineNumber;
    let text = this.text.slice(this.at);
    if (text.length >= MAX_JSON_LENGTH)
      throw new LimitError(
        `the JSON value on line ${line} is longer than the limit of ${MAX_JSON_LENGTH} characters; save the rows as a list or as JSON Lines`,
      );
    for (
      const wanted = Math.min(2 * text.length, MAX_JSON_LENGTH);
      !this.isWhole && text.length <= wanted;
    ) {
      const next = await (this.pieces as AsyncIterator<string>).next();
      if (next.done) this.isWhole = true;
      else text += next.value;
    }
    [this.text, this.at, this.counted] = [text, 0, 0];
  }

  async take<Result>(step: () => Result): Promise<Result> {
    for (;;) {
      const result = this.attempt(step);
      if (result !== undefined) return result;
      await this.readMore();
    }
  }

  fail(expected: string): never {
    const rest = this.text.slice(this.at, this.at + 20);
    if (!this.isWhole && rest.length < LONGEST_WORD) throw UNFINISHED;
    const found =
      rest === "" ? "but the file ends; it may be truncated" : `got ${quoted(rest.split("\n")[0])}`;
    throw new TableError(
      "INVALID_TABLE",
      `line ${this.lineNumber}: expected ${expected} in the JSON, ${found}`,
    );
  }

  /**
   * The next character that is no space; "" at the end. A byte-order mark, a record separator, a comment and
   * a Markdown fence count as spaces.
   */
  peek(): string {
    const { text } = this;
    for (let code = text.charCodeAt(this.at); ; code = text.charCodeAt(this.at)) {
      if (code <= 32 || code === 0xfeff) this.at++;
      else if (!ASIDE_STARTS.includes(code) || !this.skipAside()) break;
    }
    if (this.at >= text.length && !this.isWhole) throw UNFINISHED;
    return text[this.at] ?? "";
  }

  private skipAside(): boolean {
    ASIDE.lastIndex = this.at;
    if (ASIDE.test(this.text)) this.at = ASIDE.lastIndex;
    else if (this.isWhole || this.text.length - this.at >= LONGEST_WORD) return false;
    else throw UNFINISHED;
    return true;
  }

  skip(character: string): boolean {
    const isThere = this.peek() === character;
    if (isThere) this.at++;
    return isThere;
  }

  /** Moves past the next of these marks. */
  private seek(marks: RegExp, expected: string): string {
    marks.lastIndex = this.at;
    const isFound = marks.test(this.text);
    this.at = isFound ? marks.lastIndex : this.text.length;
    return isFound ? this.text[this.at - 1] : this.fail(expected);
  }

  /** From after its opening quote. */
  private string(): string {
    const start = this.at;
    let hasEscapes = false;
    for (; this.seek(STRING_MARK, "a closing quote") === "\\"; this.at++) hasEscapes = true;
    const text = this.text.slice(start, this.at - 1);
    try {
      if (!hasEscapes && !text.includes("\n")) return text;
      return JSON.parse(`"${text}"`);
    } catch {
      throw new TableError(
        "INVALID_TABLE",
        `line ${this.lineNumber}: the JSON string ${quoted(text)} has a bad escape or a line break`,
      );
    }
  }

  private value(): Value {
    const first = this.peek();
    const start = this.at;
    if (this.skip('"')) return { kind: CellKind.text, text: this.string() };
    if (first === "[" || first === "{") {
      const closers: string[] = [];
      do {
        const mark = this.seek(NESTING_MARK, `"${closers.at(-1)}"`);
        if (mark === '"') this.string();
        else if (mark === "[" || mark === "{") closers.push(mark === "[" ? "]" : "}");
        else if (closers.at(-1) === mark) closers.pop();
        else {
          this.at--;
          this.fail(`"${closers.at(-1)}"`);
        }
      } while (closers.length > 0);
      return { kind: CellKind.nested, text: this.text.slice(start, this.at) };
    }
    WORD.lastIndex = start;
    if (!WORD.test(this.text)) this.fail("a value");
    this.at = WORD.lastIndex;
    if (first === "n") return { kind: CellKind.none, text: "" };
    return {
      kind: first === "t" || first === "f" ? CellKind.boolean : CellKind.number,
      text: this.text.slice(start, this.at),
    };
  }

  /** The list or the object that comes next. A comma may follow its last member. */
  container(): Container {
    const keys = this.skip("{") ? ([] as string[]) : undefined;
    if (!keys && !this.skip("[")) this.fail("an object or a list");
    const closer = keys ? "}" : "]";
    const values: Value[] = [];
    while (!this.skip(closer)) {
      if (keys) {
        if (!this.skip('"')) this.fail("a name in quotes");
        keys.push(this.string());
        if (!this.skip(":")) this.fail('":"');
      }
      values.push(this.value());
      if (!this.skip(",") && this.peek() !== closer) this.fail(`"," or "${closer}"`);
    }
    return { keys, values };
  }
}

// The numbers of one line, read in place.

import { parseInterval, parseNumber } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import { MatrixMarketError } from "./error.ts";

/** Every power of ten that is a double. */
const POWERS_OF_TEN = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
];

const SPACE = 32;
const PERCENT = 37;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const LOWER_CASE = 32;
const LETTER_D = 100;
const LETTER_E = 101;

/** Spaces and tabs; also a no-break space, a byte order mark, and the end-of-file mark of DOS. */
function isBlank(code: number): boolean {
  return code === SPACE || code === 9 || code === 12 || code === 26 || code === 0xa0 || code === 0xfeff;
}

/** A cursor on a line. Each method that reads a word leaves it at the next word or at the end. */
export class Scanner {
  line = 0;
  #text = "";
  #next = 0;
  #end = 0;
  #wordStart = 0;
  #wordEnd = 0;
  // A decimal is ± digits · 10^power. `digits` is exact if it is at most 2⁵³ − 1, as every step to it is smaller still.
  #sign = 1;
  #digits = 0;
  #power = 0;
  #hasLetterD = false;

  /** Moves to the first word of a line. */
  begin(text: string, start: number, end: number, line: number): void {
    this.line = line;
    this.#text = text;
    this.#end = end;
    this.#skipBlanks(start);
  }

  /** Whether nothing is left of the line. */
  get isAtEnd(): boolean {
    return this.#next >= this.#end;
  }

  /** Whether the rest of the line is a comment. */
  get isAtComment(): boolean {
    return this.#text.charCodeAt(this.#next) === PERCENT;
  }

  /** The rest of the line. */
  get rest(): string {
    return this.#text.slice(this.#next, this.#end);
  }

  /** An error at this line. */
  fault(cause: string): MatrixMarketError {
    return new MatrixMarketError(this.line, cause);
  }

  /** Refuses anything but a comment after `last`. */
  requireEnd(last: string): void {
    if (!this.isAtEnd && !this.isAtComment)
      throw this.fault(`expected nothing after ${last}, got ${describeValue(this.rest)}`);
  }

  /** A size or an index. */
  wholeNumber(name: string): number {
    const text = this.#text;
    const start = this.#next;
    const first = text.charCodeAt(start) === PLUS ? start + 1 : start;
    let value = 0;
    let k = first;
    for (; k < this.#end; k++) {
      const digit = text.charCodeAt(k) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = 10 * value + digit;
    }
    if (!this.#endWord(start, k) || k === first) throw this.#unexpected(`${name} as a whole number`);
    if (value > Number.MAX_SAFE_INTEGER) throw this.#unexpected(`${name} to be below 2^53`);
    return value;
  }

  /** The double nearest to a value. */
  nearest(name: string, isInteger: boolean): number {
    if (!this.#scanDecimal()) return this.#notFinite(name, isInteger);
    const value = this.#rounded();
    if (!Number.isFinite(value)) throw this.#unexpected(`${name} to be within the range of doubles`);
    if (isInteger && !Number.isInteger(value))
      throw this.#unexpected(`${name} to be an integer, as the header says`);
    return value;
  }

  /** Stores the tightest bounds on a value at a position in two planes. */
  enclose(name: string, isInteger: boolean, lo: Float64Array, hi: Float64Array, position: number): void {
    if (!this.#scanDecimal()) throw this.#unexpected(`${name} as a finite number`);
    if (isInteger && !Number.isInteger(this.#rounded()))
      throw this.#unexpected(`${name} to be an integer, as the header says`);
    if (this.#power === 0 && this.#digits <= Number.MAX_SAFE_INTEGER) {
      lo[position] = this.#sign * this.#digits + 0;
      hi[position] = lo[position];
      return;
    }
    const bounds = this.#parsedBy(parseInterval);
    lo[position] = bounds.lo;
    hi[position] = bounds.hi;
  }

  #rounded(): number {
    const digits = this.#digits;
    const power = this.#power;
    // With both operands exact, one operation rounds correctly.
    if (digits <= Number.MAX_SAFE_INTEGER && Math.abs(power) < POWERS_OF_TEN.length) {
      return this.#sign * (power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power]);
    }
    // ECMAScript promises correct rounding only up to 20 significant digits.
    return this.#sign * Math.abs(this.#parsedBy<number>(digits < 9e19 ? Number : parseNumber));
  }

  #parsedBy<R>(parse: (text: string) => R): R {
    const word = this.#word;
    try {
      return parse(this.#hasLetterD ? word.replace(/d/i, "e") : word);
    } catch (error) {
      throw this.fault((error as Error).message);
    }
  }

  /** The format has no words for these, but other software writes them so. */
  #notFinite(name: string, isInteger: boolean): number {
    const word = this.#word;
    if (isInteger || !/^[+-]?(inf|infinity|nan)$/i.test(word)) throw this.#unexpected(`${name} as a number`);
    return /nan/i.test(word) ? NaN : this.#sign * Infinity;
  }

  /** Reads a word, and says whether it is a decimal with an optional exponent after E or D. */
  #scanDecimal(): boolean {
    const text = this.#text;
    const end = this.#end;
    const start = this.#next;
    const lead = text.charCodeAt(start);
    const first = lead === MINUS || lead === PLUS ? start + 1 : start;
    let digits = 0;
    let point = -1;
    let k = first;
    for (; k < end; k++) {
      const code = text.charCodeAt(k);
      if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
      else if (code === POINT && point < 0) point = k;
      else break;
    }
    const hasDigits = k - first > (point < 0 ? 0 : 1);
    const letter = k < end ? text.charCodeAt(k) | LOWER_CASE : 0;
    this.#sign = lead === MINUS ? -1 : 1;
    this.#digits = digits;
    this.#power = point < 0 ? 0 : point + 1 - k;
    this.#hasLetterD = letter === LETTER_D;
    if (letter === LETTER_D || letter === LETTER_E) k = this.#scanExponent(k);
    return this.#endWord(start, k) && hasDigits;
  }

  /** Adds the exponent that follows a letter to the power, and returns where it ends: at the letter if it has no digits. */
  #scanExponent(letter: number): number {
    const text = this.#text;
    const lead = text.charCodeAt(letter + 1);
    const first = lead === MINUS || lead === PLUS ? letter + 2 : letter + 1;
    let exponent = 0;
    let k = first;
    for (; k < this.#end; k++) {
      const digit = text.charCodeAt(k) - ZERO;
      if (digit < 0 || digit > 9) break;
      exponent = 10 * exponent + digit;
    }
    this.#power += lead === MINUS ? -exponent : exponent;
    return k === first ? letter : k;
  }

  /** Moves past the word that begins at `start`, and says whether it ends at `reached`. */
  #endWord(start: number, reached: number): boolean {
    let k = reached;
    while (k < this.#end && !isBlank(this.#text.charCodeAt(k))) k++;
    this.#wordStart = start;
    this.#wordEnd = k;
    this.#skipBlanks(k);
    return k === reached;
  }

  #skipBlanks(from: number): void {
    let k = from;
    while (k < this.#end && isBlank(this.#text.charCodeAt(k))) k++;
    this.#next = k;
  }

  get #word(): string {
    return this.#text.slice(this.#wordStart, this.#wordEnd);
  }

  #unexpected(wanted: string): MatrixMarketError {
    const word = this.#word;
    return this.fault(`expected ${wanted}, got ${word === "" ? "the end of the line" : describeValue(word)}`);
  }
}

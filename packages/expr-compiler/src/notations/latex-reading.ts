// The state of reading one LaTeX formula. Open groups are on a stack, and each says what to do when it closes,
// so nothing recurses.

import type { Scope } from "../syntax/scope.ts";
import type { SourceText } from "../syntax/source-text.ts";
import { LatexScanner } from "./latex-scanner.ts";
import type { Piece, Pieces } from "./translation.ts";

/** In the place of a closing bracket: the group ends after one factor, as in `x^2`, or with its product, as in `\sin 2x`. */
export const ONE_FACTOR = "one factor";
export const PRODUCT = "product";
/** The group is the term of a sum or a product. It runs on through `\cdot` and functions, and ends with its product. */
export const TERM = "term";
/** The group is a value or a condition among cases, and ends at `&`, `\\` or `\end`. */
export const CELL = "\\end";
export const SET_APART =
  "a wide space sets this apart: leave out a label, give a condition separately, or write \\cdot for a product";
export const NO_DERIVATIVE = "a derivative is not read; if d is a variable, write d \\cdot x";
/** The rest of a bracket that a product would not need, as in `y(0)` and `J_0(2x)`, but not in `m(2v)^2`. */
export const LONE_ARGUMENT =
  /\s*(?:(?:\p{L}|\\[A-Za-z]+|[\d.]+)(?:_\w|_\{\w+\})?\s*(?:\\right\s*)?\)|[\d.]+\s*(?:\p{L}|\\[A-Za-z]+)\s*(?:\\right\s*)?\)(?!\s*[!^]))/uy;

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

export class Reading {
  readonly source: SourceText;
  readonly scope: Scope;
  readonly scanner: LatexScanner;
  readonly groups: Group[] = [];
  readonly names: Piece[] = [];
  /** The factors that are in round brackets, and so can be a list of arguments. */
  readonly bracketed = new Set<Pieces>();
  /** Where the last plain `|` closed, and whether a factor has followed such a one. */
  barEnd = -1;
  hasFactorAfterBar = false;
  previousEnd = 0;
  openCases = 0;

  constructor(source: SourceText, scope: Scope) {
    this.source = source;
    this.scope = scope;
    this.scanner = new LatexScanner(source);
  }

  get group(): Group {
    return this.groups[this.groups.length - 1];
  }

  open(closer: string, onClose: Group["onClose"]): void {
    this.groups.push({ opener: this.scanner.piece("("), closer, onClose, content: [] });
  }

  close(): void {
    const group = this.groups.pop() as Group;
    if (!group.last) throw this.scanner.error(`expected a value, got ${this.scanner.shown}`);
    const { opener, numerator, content } = group;
    group.onClose(
      numerator ? [this.join(opener, "( (", numerator, ") / (", content, ") )")] : content,
      group,
    );
  }

  /** Ends the arguments of functions that have no brackets. */
  closeProducts(): void {
    while (this.group.closer === PRODUCT && this.group.last) this.close();
  }

  /** Ends those, and the terms of sums. */
  closeTerms(): void {
    while ((this.group.closer === PRODUCT || this.group.closer === TERM) && this.group.last) this.close();
  }

  argument(onClose: Group["onClose"]): void {
    const isBraced = this.scanner.peek(/\s*\{/y) !== null;
    if (isBraced) this.scanner.advance(true);
    this.open(isBraced ? "}" : ONE_FACTOR, onClose);
  }

  /** The argument of `^`, or the base of a logarithm. */
  script(onClose: (content: Pieces) => void): void {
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

  /** The parts as one, in which text stands for the place of `first` or, at the end, for all up to the last token. */
  join(first: Piece, ...parts: (string | Pieces)[]): Pieces {
    return this.joinAll(first, parts);
  }

  joinAll(first: Piece, parts: readonly (string | Pieces)[]): Pieces {
    const { end } = this.scanner;
    return parts.map((part, k) =>
      typeof part === "string" ? { text: part, start: first.start, end: k === 0 ? first.end : end } : part,
    );
  }

  add(factor: Pieces, kind: Factor = "other"): void {
    this.group.content.push(factor);
    this.group.last = kind;
    this.group.name = undefined;
  }

  /** Puts text around the last factor. */
  extend(before: string, ...after: (string | Pieces)[]): void {
    const { content, last } = this.group;
    if (!last) throw this.scanner.error(`expected a value before ${this.scanner.shown}`);
    content.push(
      this.join(this.scanner.piece(""), ...(before ? [before] : []), content.pop() as Pieces, ...after),
    );
  }

  /** Writes the product of what came before with the factor that starts here. */
  startFactor(kind: Factor): void {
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

  unclearArgument(): Error {
    return this.scanner.error(
      "this may or may not belong to the function before it: put the function's argument in brackets",
    );
  }

  unclearFactor(): Error {
    return this.scanner.error(
      "this may or may not belong to each factor of the product before it: use brackets",
    );
  }

  closeBracket(token: string): void {
    const { scanner } = this;
    this.closeTerms();
    const { closer, opener, last } = this.group;
    if (closer === token || !last) this.close();
    else if (closer === "") throw scanner.error(`${scanner.shown} has nothing to match it`);
    else if (token !== "") throw scanner.error(`expected \`${closer}\`, got ${scanner.shown}`);
    else throw this.source.error(`this has no matching \`${closer}\``, opener.start, opener.end);
  }
}

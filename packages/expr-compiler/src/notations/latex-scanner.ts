import type { SourceText } from "../syntax/source-text.ts";
import { withoutLayout } from "./latex-layout.ts";
import type { Piece } from "./translation.ts";

/** Marks that only set the size or style of what follows. */
const STYLE = /\s+|\\(?:displaystyle|textstyle|[bB]igg?(?![lr]))(?![A-Za-z])/y;
const SPACE = /~|\\[,;:! ]/y;
const WIDE_SPACE = /\\q?quad(?![A-Za-z])|\\hspace\*?\{[^{}]{1,20}\}/y;
const SIDE = /\\(?:(left|[bB]igg?l)|right|[bB]igg?r)(?![A-Za-z])\s*/y;
const TOKEN = /\d+(?:\.\d+)?|\.\d+|[A-Za-z]{1,1000}|\\[A-Za-z]{1,1000}|\\.|[<>]=|./suy;
/** An argument without braces is one character or one command. */
const SHORT_TOKEN = /\\[A-Za-z]{1,1000}|\\.|./suy;

/** Reads LaTeX one token at a time, without the layout around and in it. */
export class LatexScanner {
  /** Empty at the end. `\vert` is `|`. */
  token = "";
  start = 0;
  end = 0;
  /** Whether `\left`, `\right` or their like stood before the token. */
  side: "left" | "right" | undefined;
  /** Whether a space that prints, such as `\,`, stood before it. */
  followsSpace = false;
  followsWideSpace = false;
  private readonly source: SourceText;
  private readonly text: string;

  constructor(source: SourceText) {
    this.source = source;
    this.text = withoutLayout(source.text).trimEnd();
  }

  advance(isShort: boolean): void {
    this.followsSpace = this.followsWideSpace = false;
    for (;;) {
      if (this.take(SPACE) !== null) this.followsSpace = true;
      else if (this.take(WIDE_SPACE) !== null) this.followsSpace = this.followsWideSpace = true;
      else if (this.take(STYLE) === null) break;
    }
    this.start = this.end;
    const side = this.take(SIDE);
    this.side = side === null ? undefined : side[1] ? "left" : "right";
    const token = this.take(isShort ? SHORT_TOKEN : TOKEN)?.[0] ?? "";
    this.token = token === "\\vert" ? "|" : token;
  }

  /** What the sticky pattern matches after the token. */
  peek(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.end;
    return pattern.exec(this.text);
  }

  /** `peek`, after which the match is part of the token's place. */
  take(pattern: RegExp): RegExpExecArray | null {
    const match = this.peek(pattern);
    if (match !== null) this.end = pattern.lastIndex;
    return match;
  }

  /** Plain text that stands for the token. */
  piece(text: string): Piece {
    return { text, start: this.start, end: this.end };
  }

  get shown(): string {
    return this.start === this.end
      ? "the end of the formula"
      : `\`${this.source.quote(this.start, this.end)}\``;
  }

  error(problem: string, suggestion?: string): Error {
    return this.source.error(problem, this.start, this.end, suggestion);
  }
}

import type { SourceText } from "../syntax/source-text.ts";
import type { Piece } from "./translation.ts";

/** Marks that only set the size or style of what follows. */
const STYLE = /\s+|\\(?:displaystyle|textstyle|[bB]igg?(?![lr]))(?![A-Za-z])/y;
const SPACE = /~|\\[,;:! ]|\\q?quad(?![A-Za-z])/y;
const SIDE = /\\(?:(left|[bB]igg?l)|right|[bB]igg?r)(?![A-Za-z])\s*/y;
const TOKEN = /\d+(?:\.\d+)?|\.\d+|[A-Za-z]{1,1000}|\\[A-Za-z]{1,1000}|\\.|[<>]=|./suy;
/** An argument without braces is one character or one command. */
const SHORT_TOKEN = /\\[A-Za-z]{1,1000}|\\.|./suy;
const DELIMITERS = /^(?:\$\$(.*)\$\$|\$(.*)\$|\\\((.*)\\\)|\\\[(.*)\\\])$/s;

/** Reads LaTeX one token at a time, inside any `$…$` or `\[…\]` around the whole. */
export class LatexScanner {
  /** Empty at the end. `\vert` is `|`. */
  token = "";
  start = 0;
  end = 0;
  /** Whether `\left`, `\right` or their like stood before the token. */
  side: "left" | "right" | undefined;
  /** Whether a space that prints, such as `\,`, stood before it. */
  followsSpace = false;
  private readonly source: SourceText;
  private readonly text: string;

  constructor(source: SourceText) {
    this.source = source;
    const trimmed = source.text.trim();
    const inner = DELIMITERS.exec(trimmed)?.slice(1).join("") ?? trimmed;
    this.end = source.text.indexOf(trimmed) + (trimmed.length - inner.length) / 2;
    this.text = source.text.slice(0, this.end + inner.length);
  }

  advance(isShort: boolean): void {
    this.followsSpace = false;
    for (;;) {
      if (this.take(SPACE) !== null) this.followsSpace = true;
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

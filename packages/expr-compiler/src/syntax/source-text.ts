import { FormulaSyntaxError } from "../errors.ts";
import { abridge, blanked, CONTEXT } from "../excerpts.ts";
import type { Graph } from "../graph/graph.ts";
import type { SourceLocation } from "../types.ts";

export { abridge };

/** One formula's text. Positions in a graph count on through all its formulas, and this one starts at `offset`. */
export class SourceText {
  readonly text: string;
  readonly formula: number;
  readonly offset: number;

  constructor(text: string, formula: number, offset: number) {
    this.text = text;
    this.formula = formula;
    this.offset = offset;
  }

  quote(start: number, end: number): string {
    return abridge(this.text.slice(start, end));
  }

  /** Says that the nodes about to be built come from this stretch. */
  place(graph: Graph, start: number, end: number): void {
    graph.locate(this.offset + start, this.offset + end);
  }

  locate(start: number, end: number): SourceLocation {
    const { text, formula } = this;
    let line = 1;
    let lineStart = 0;
    for (let at = 0; at < start; at++) {
      if (text[at] === "\n" || (text[at] === "\r" && text[at + 1] !== "\n")) {
        line++;
        lineStart = at + 1;
      }
    }
    const isCut = start - lineStart > CONTEXT;
    const before = isCut ? `…${text.slice(start - CONTEXT, start)}` : text.slice(lineStart, start);
    const [after] = text.slice(start, start + CONTEXT + 1).split(/[\r\n]/, 1);
    const shown = before + (after.length > CONTEXT ? `${after.slice(0, CONTEXT)}…` : after);
    const carets = "^".repeat(Math.max(1, [...after.slice(0, end - start)].length));
    const excerpt = `  ${blanked(shown)}\n  ${" ".repeat([...before].length)}${carets}`;
    return { formula, start, end, line, column: start - lineStart + 1, excerpt };
  }

  error(problem: string, start: number, end: number, suggestion?: string): FormulaSyntaxError {
    return new FormulaSyntaxError(problem, this.locate(start, end), suggestion);
  }
}

// Text in the plain notation that was made from the user's text, and that gives every place in the user's.

import type { FormulaSyntaxError } from "../errors.ts";
import type { Graph } from "../graph/graph.ts";
import { SourceText } from "../syntax/source-text.ts";
import type { SourceLocation } from "../types.ts";

/** Plain text that stands for the user's text from `start` to `end`. */
export interface Piece {
  text: string;
  readonly start: number;
  end: number;
}

/** Pieces in order. Nesting lets a translator wrap and reorder them without copying. */
export type Pieces = Piece | readonly Pieces[];

/** The pieces in order, or the first `most` of them. */
export function flatten(tree: Pieces, most = Infinity): Piece[] {
  const pieces: Piece[] = [];
  const open = [tree];
  for (let next = open.pop(); next !== undefined && pieces.length < most; next = open.pop()) {
    if ("text" in next) pieces.push(next);
    else for (let k = next.length - 1; k >= 0; k--) open.push(next[k]);
  }
  return pieces;
}

export class Translation extends SourceText {
  private readonly original: SourceText;
  private readonly pieces: readonly Piece[];
  /** For each character, the piece that it is part of or follows. */
  private readonly owners: Int32Array;

  constructor(original: SourceText, tree: Pieces) {
    const pieces = flatten(tree);
    super(pieces.map(({ text }) => text).join(" "), original.formula, original.offset);
    this.original = original;
    this.pieces = pieces;
    this.owners = new Int32Array(this.text.length + 1);
    let at = 0;
    for (const [k, { text }] of pieces.entries()) {
      this.owners.fill(k, at, at + text.length + 1);
      at += text.length + 1;
    }
  }

  override quote(start: number, end: number): string {
    return this.original.quote(...this.spanOf(start, end));
  }

  override locate(start: number, end: number): SourceLocation {
    return this.original.locate(...this.spanOf(start, end));
  }

  override place(graph: Graph, start: number, end: number): void {
    this.original.place(graph, ...this.spanOf(start, end));
  }

  /** A suggestion in the plain notation would not fit into the user's text. */
  override error(problem: string, start: number, end: number): FormulaSyntaxError {
    return super.error(problem, start, end);
  }

  private spanOf(start: number, end: number): [start: number, end: number] {
    const [first, last] = [start, Math.max(start, end - 1)].map((at) => this.pieces[this.owners[at]]);
    return [Math.min(first.start, last.start), Math.max(first.end, last.end)];
  }
}

// Sorts the lines of a stream: the ordinary ones stay bytes, and the others go to the general reader in their turn.

import { CHUNK_BYTES, concatenate, gather, totalLength } from "../bytes.ts";
import { Kernels } from "../kernels/kernels.ts";
import type { LineRules, RawRow } from "../types.ts";
import { BLOCK_BYTES, type LineCutter } from "./lines.ts";
import type { RowSplitter } from "./row-splitter.ts";
import { afterLines, LINE_FEED } from "./runs.ts";

const DELIMITERS = ",;|\t ";
const CARRIAGE_RETURN = 13;
/** A chunk of very short lines would make far more output than one of usual lines. */
const BATCH_LINES = 16_384;
/** For the collector, a run is like a line of so many bytes that is cut into strings. */
const RUN_WEIGHT = 32;

export class RunFinder {
  private readonly kernels: Kernels;
  private readonly delimiter: string;
  private readonly cutter: LineCutter;
  private readonly splitter: RowSplitter;
  private readonly base: number;
  private labels?: LineRules["labels"];
  /** The start of a line whose end has not come yet. */
  private held: Uint8Array[] = [];
  private heldBytes = 0;

  private constructor(kernels: Kernels, delimiter: string, cutter: LineCutter, splitter: RowSplitter) {
    this.kernels = kernels;
    this.delimiter = delimiter;
    this.cutter = cutter;
    this.splitter = splitter;
    this.base = kernels.top;
  }

  /** Undefined without WebAssembly, and for an unusual delimiter. */
  static create(delimiter: string, cutter: LineCutter, splitter: RowSplitter): RunFinder | undefined {
    const kernels = DELIMITERS.includes(delimiter) ? Kernels.create("cells") : undefined;
    return kernels && new RunFinder(kernels, delimiter, cutter, splitter);
  }

  /** Batches of the rows and runs that end in this chunk. */
  *rows(chunk: Uint8Array, rules: () => LineRules): Generator<RawRow[]> {
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) yield* this.sort([...this.takeHeld(), chunk.subarray(0, end)], rules);
    this.held.push(chunk.subarray(end));
    this.heldBytes += chunk.length - end;
    // A file whose lines end in CR alone has no ordinary line, and the general reader limits a line's length.
    if (this.heldBytes > CHUNK_BYTES || (end === 0 && chunk.includes(CARRIAGE_RETURN))) yield* this.flush();
  }

  /** Gives what is held back to the general reader. */
  *flush(): Generator<RawRow[]> {
    const bytes = concatenate(this.takeHeld());
    for (let at = 0; at < bytes.length; at += BLOCK_BYTES)
      yield this.cut(bytes.subarray(at, at + BLOCK_BYTES));
  }

  private takeHeld(): Uint8Array[] {
    this.heldBytes = 0;
    return this.held.splice(0);
  }

  private cut(bytes: Uint8Array): RawRow[] {
    const block = this.cutter.cut(bytes);
    return block ? this.splitter.split(block) : [];
  }

  /** The addresses of the lines and of their columns' rules. */
  private load(pieces: readonly Uint8Array[], { columns, labels }: LineRules): [text: number, rules: number] {
    const { kernels } = this;
    for (const label of labels === this.labels ? [] : labels) {
      kernels.top = this.base;
      const bytes = new TextEncoder().encode(label);
      kernels.run.addLabel(kernels.store(bytes), this.base + bytes.length);
    }
    this.labels = labels;
    kernels.top = this.base;
    kernels.run.setSyntax(this.delimiter.charCodeAt(0), columns.length);
    const text = kernels.allocate(totalLength(pieces));
    gather(pieces, kernels.bytes.subarray(text));
    return [text, kernels.store(columns)];
  }

  /** The pieces make whole lines, and all but the last belong to the first line. */
  private *sort(pieces: readonly Uint8Array[], latest: () => LineRules): Generator<RawRow[]> {
    const { cutter, delimiter, kernels } = this;
    const [text, rules] = this.load(pieces, latest());
    const last = pieces[pieces.length - 1];
    const length = totalLength(pieces);
    const held = length - last.length;
    // The first line stands alone, so that only it is copied.
    const firstEnd = held > 0 ? held + afterLines(last, 0, 1) : 0;
    for (let at = 0; at < length; ) {
      const rows: RawRow[] = [];
      const lastLine = cutter.line + Math.min(BATCH_LINES, latest().mostLines);
      try {
        for (let room = BLOCK_BYTES; at < length && room > 0 && cutter.line < lastLine; ) {
          // Within a quoted cell, a line may look like a row.
          const isApart = cutter.isAtLineStart && !this.splitter.isInQuotes;
          const most = isApart ? lastLine - cutter.line : 0;
          const limit = at < firstEnd ? firstEnd : length;
          const count = kernels.run.ordinaryLines(text + at, text + limit, rules, most);
          const end =
            count > 0
              ? kernels.run.ordinaryEnd()
              : kernels.run.otherLinesEnd(text + at, text + Math.min(limit, at + room), rules);
          const bytes =
            at < firstEnd ? kernels.bytes.slice(text, end) : last.subarray(at - held, end - text - held);
          at += bytes.length;
          if (count > 0) {
            rows.push({ line: cutter.line, cells: [], run: { count, bytes, delimiter } });
            cutter.line += count;
            room -= RUN_WEIGHT;
          } else {
            for (const row of this.cut(bytes)) rows.push(row);
            room -= bytes.length;
          }
        }
      } finally {
        // Also before an error, which comes after these rows.
        yield rows;
      }
    }
  }
}

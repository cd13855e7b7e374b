// A batch of rows of which the ordinary ones are still bytes. It is plain data, so it can go to another thread.

import { concatenate, gather, totalLength } from "../bytes.ts";
import type { FixedUnit } from "../cells/ticks.ts";
import type { Layout } from "../layout/layout.ts";
import { afterLines, cutLines, LINE_FEED } from "../text/runs.ts";
import type { Row, RowOrRun } from "../types.ts";

export interface RowBlock {
  /** The rows that are not ordinary, in order. Without `ordinary` they are all. */
  readonly rows: readonly Row[];
  readonly ordinary?: OrdinaryRows;
  /** How many rows there are, if `rows` is left empty because nothing needs their text. */
  readonly count?: number;
}

export interface OrdinaryRows extends Pick<Layout, "width" | "kept"> {
  /** In pieces, a line for each row of the block. It is empty if the row is not ordinary. */
  readonly text: readonly Uint8Array[];
  readonly delimiter: string;
  /** The rows of the block, ordinary or not. */
  readonly count: number;
  /** Their lines in the file, as pairs of a first line and a count. */
  readonly spans: readonly number[];
  /** For each of `rows`, its place in the block. */
  readonly places: readonly number[];
  /** The columns that are read as dates, and their unit. */
  readonly dates?: { readonly columns: readonly number[]; readonly unit: FixedUnit };
}

const EMPTY_LINES = /* @__PURE__ */ new Uint8Array(64).fill(LINE_FEED);

export function blockOf(
  all: readonly RowOrRun[],
  { width, kept }: Layout,
  dates?: OrdinaryRows["dates"],
): RowBlock {
  const delimiter = all.find(({ run }) => run)?.run?.delimiter;
  if (delimiter === undefined) return { rows: all };
  const [places, spans]: number[][] = [[], []];
  const text: Uint8Array[] = [];
  const rows: Row[] = [];
  let count = 0;
  const addEmptyLines = (length: number): void => {
    for (let left = length; left > 0; left -= EMPTY_LINES.length) text.push(EMPTY_LINES.subarray(0, left));
  };
  let gap = 0;
  for (const row of all) {
    const { line, run } = row;
    if (run) {
      addEmptyLines(gap);
      gap = 0;
      text.push(run.bytes);
    } else {
      gap++;
      rows.push(row);
      places.push(count);
    }
    spans.push(line, run?.count ?? 1);
    count += run?.count ?? 1;
  }
  addEmptyLines(gap);
  return { rows, ordinary: { text, delimiter, width, kept, count, spans, places, dates } };
}

/** The same block with its bytes at the start of a buffer that `allocate` gives, which can move to another thread. */
export function movable<Block extends RowBlock>(
  block: Block,
  allocate: (length: number) => ArrayBuffer,
): Block {
  if (!block.ordinary) return block;
  const length = totalLength(block.ordinary.text);
  const bytes = gather(block.ordinary.text, new Uint8Array(allocate(length), 0, length));
  return { ...block, ordinary: { ...block.ordinary, text: [bytes] } };
}

export function blockSize({ rows, ordinary, count }: RowBlock): number {
  return ordinary?.count ?? count ?? rows.length;
}

export function blockLines({ rows, ordinary }: RowBlock, lines?: Float64Array): Float64Array {
  if (!ordinary) return new Float64Array(rows.map(({ line }) => line));
  const { count, spans } = ordinary;
  lines ??= new Float64Array(count);
  for (let span = 0, at = 0; span < spans.length; span += 2)
    for (let offset = 0; offset < spans[span + 1]; offset++) lines[at++] = spans[span] + offset;
  return lines;
}

/** What is given for each of a block's `rows`, by their places in the block. The other places are holes. */
export function inPlace<T>({ ordinary }: RowBlock, list: readonly T[]): readonly (T | undefined)[] {
  if (!ordinary) return list;
  const placed = new Array<T>(list.length > 0 ? ordinary.count : 0);
  for (let index = 0; index < list.length; index++) placed[ordinary.places[index]] = list[index];
  return placed;
}

/** Gives any row of a block by its place. An ordinary one is cut when it is asked for, which is quickest in order. */
export function rowFinder(block: RowBlock): (at: number) => Row {
  const { rows, ordinary } = block;
  if (!ordinary) return (at) => rows[at];
  const { text, delimiter, kept } = ordinary;
  const others = inPlace(block, rows);
  let [last, start] = [0, 0];
  let whole: [Uint8Array, Float64Array] | undefined;
  return (at) => {
    if (others[at]) return others[at];
    whole ??= [concatenate(text), blockLines(block)];
    const [bytes, lines] = whole;
    start = at >= last ? afterLines(bytes, start, at - last) : afterLines(bytes, 0, at);
    last = at;
    const [{ line, cells }] = cutLines(
      bytes.subarray(start, afterLines(bytes, start, 1)),
      delimiter,
      lines[at],
    );
    return { line, cells: kept.map((column) => cells[column]) };
  };
}

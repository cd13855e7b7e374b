// Runs of ordinary lines among rows, for the stages that must count them or look into them.

import type { RawRow, RowOrRun } from "../types.ts";
import { cleanText } from "./decode.ts";
import { RowSplitter } from "./row-splitter.ts";

export const LINE_FEED = 10;

export function countRows(rows: readonly RowOrRun[]): number {
  return rows.reduce((count, { run }) => count + (run?.count ?? 1), 0);
}

/** Where the line begins that comes `count` lines after `start`. */
export function afterLines(bytes: Uint8Array, start: number, count: number): number {
  let at = start;
  for (let line = 0; line < count; line++) at = bytes.indexOf(LINE_FEED, at) + 1;
  return at;
}

let decoder: TextDecoder | undefined;

export function textOf(bytes: Uint8Array): string {
  decoder ??= new TextDecoder();
  return decoder.decode(bytes);
}

/** Whole lines as the general reader cuts them. */
export function cutLines(bytes: Uint8Array, delimiter: string, firstLine: number): RawRow[] {
  return new RowSplitter(delimiter).split({ firstLine, text: cleanText(textOf(bytes)).slice(0, -1) });
}

/** The row itself, or the rows of its run: all, or the first `count`. */
export function expanded(row: RawRow, count?: number): RawRow[] {
  if (!row.run) return [row];
  const { bytes, delimiter } = row.run;
  return cutLines(count ? bytes.subarray(0, afterLines(bytes, 0, count)) : bytes, delimiter, row.line);
}

/** All but the last `count` rows, and those. A run across the border is cut in two. */
export function splitTail(rows: readonly RawRow[], count: number): [RawRow[], RawRow[]] {
  let at = rows.length;
  let missing = count;
  while (at > 0 && missing > 0) missing -= rows[--at].run?.count ?? 1;
  const [head, tail] = [rows.slice(0, at), rows.slice(at)];
  const run = tail[0]?.run;
  if (missing >= 0 || !run) return [head, tail];
  const [{ line }, { bytes }, before] = [tail[0], run, -missing];
  let border = bytes.length;
  for (let left = run.count; left > before; left--) border = bytes.lastIndexOf(LINE_FEED, border - 2) + 1;
  head.push({ line, cells: [], run: { ...run, count: before, bytes: bytes.subarray(0, border) } });
  tail[0] = {
    line: line + before,
    cells: [],
    run: { ...run, count: run.count - before, bytes: bytes.subarray(border) },
  };
  return [head, tail];
}

// Looking beyond the sample of a stream.

import { MAX_CELLS_AHEAD, SAMPLE_LINES } from "../limits.ts";
import type { RawRow, RawTable } from "../types.ts";

type Batches = RawTable["rest"];

async function* concatenated(...parts: readonly Batches[]): AsyncGenerator<readonly RawRow[]> {
  for (const part of parts) yield* part;
}

/** Shows each row to `isEnough`, until it says so or the limit is met. The result gives all batches again. */
export async function readAhead(batches: Batches, isEnough: (row: RawRow) => boolean): Promise<Batches> {
  const source = concatenated(batches);
  const seen: (readonly RawRow[])[] = [];
  let cellCount = 0;
  const isLast = (row: RawRow): boolean => {
    cellCount += row.cells.length;
    return isEnough(row) || cellCount > MAX_CELLS_AHEAD;
  };
  for (let next = await source.next(); !next.done; next = await source.next()) {
    seen.push(next.value);
    if (next.value.some(isLast)) break;
  }
  function* released(): Generator<readonly RawRow[]> {
    seen.reverse();
    while (seen.length > 0) yield seen.pop() as readonly RawRow[];
  }
  return concatenated(released(), source);
}

/** The table from a line beyond its sample on, with a new sample. */
export async function skipTo(firstLine: number, raw: RawTable): Promise<RawTable> {
  const source = concatenated(raw.rest);
  let rows: RawRow[] = [];
  for (let next = await source.next(); !next.done; next = await source.next()) {
    rows = rows.concat(next.value.filter(({ line }) => line >= firstLine));
    if (rows.length >= SAMPLE_LINES) break;
  }
  return {
    ...raw,
    sample: rows.slice(0, SAMPLE_LINES),
    rest: concatenated([rows.slice(SAMPLE_LINES)], source),
  };
}

/** The table with each row changed, as it comes. */
export function mapRows(raw: RawTable, change: (row: RawRow) => RawRow): RawTable {
  async function* rest(): AsyncGenerator<RawRow[]> {
    for await (const rows of raw.rest) yield rows.map(change);
  }
  return { ...raw, sample: raw.sample.map(change), rest: rest() };
}

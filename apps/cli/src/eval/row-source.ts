// Where rows come from: a table, the grid of some sweeps, or each row of a table with each point of the grid.

import { type Row, type RowBlock, type StoredBatch, storedBatches } from "@tightbound/table";
import { counted } from "../errors.ts";
import type { Messages } from "../io/messages.ts";
import type { TableInput } from "../io/table-input.ts";
import type { Batch } from "./batch.ts";
import { type RowLayout, respelledColumns, STORED_FORMATS, showsCells } from "./row-layout.ts";
import type { CellReader } from "./time-columns.ts";

/** Of one sweep, and of the grid of all. */
export const MAX_SWEPT_ROWS = 1_000_000_000;
/** Sweeps give batches of about this many cells. */
const BATCH_CELLS = 8192;
const LEAST_BATCH_ROWS = 256;
/** A sweep of at most this many values is worked out once, however often the grid runs through it. */
const MOST_REMEMBERED = 65_536;

/** What the output shows, and the number or interval that is computed with. */
export type SweptValue = readonly [cell: string, text: string];

export interface Sweep {
  readonly name: string;
  readonly count: number;
  at(index: number): SweptValue;
}

export interface RowSource {
  readonly batches: AsyncIterableIterator<Batch>;
  /** Where in a Parquet or Arrow file a batch with `planes` is from. */
  originOf?(batch: Batch): StoredBatch | undefined;
  /** What a message calls the row. */
  place(row: Row): string;
  describeBadCell(row: Row, column: number): string;
  showProgress(rows: number): void;
  /** Asks for batches of no more rows than this, where they would be long. */
  limitBatches?(rows: number): void;
  /** From 0 to 1, if the length is known. */
  fractionRead?(): number | undefined;
}

async function* tableBatches(
  blocks: AsyncIterable<RowBlock>,
  columns: readonly number[],
  readCell: CellReader,
): AsyncGenerator<Batch> {
  for await (const block of blocks) {
    // How a cell is spelled may depend on the rows before it, so that is decided here and not on a thread.
    const textsOf = (column: number): (string | undefined)[] =>
      block.rows.map((row) => readCell(row, column));
    yield { ...block, texts: new Map(columns.map((column) => [column, textsOf(column)])) };
  }
}

/** With `keepsBytes`, and if the table itself reads the cells, ordinary rows are not cut into cells. */
export function tableSource(
  input: TableInput,
  columns: Iterable<number>,
  readCell: CellReader | undefined,
  keepsBytes: boolean,
): RowSource {
  const read = [...new Set(columns)];
  let mostRows = Infinity;
  const { table } = input;
  const blocks = table.blocks(read, { keepsBytes: keepsBytes && !readCell, mostRows: () => mostRows });
  return {
    batches: tableBatches(blocks, read, readCell ?? ((row, column) => table.numberText(row, column))),
    limitBatches(rows: number): void {
      mostRows = rows;
    },
    place: ({ line }) => `${input.name}: ${table.noun} ${line}`,
    describeBadCell: (row, column) => `${input.name}: ${table.describeBadCell(row, column)}`,
    showProgress: input.showProgress,
    fractionRead: input.fractionRead,
  };
}

/** `source` for Parquet or Arrow, with planes in place of texts. Rows are made only if text is written. */
export function storedSource(
  source: RowSource,
  { table }: TableInput,
  columns: Iterable<number>,
  readCell: CellReader | undefined,
  layout: RowLayout,
  needsExactTexts: boolean,
): RowSource {
  const read = [...new Set(columns)];
  const hasText = layout.formats.some((format) => !STORED_FORMATS[format]);
  const shown = showsCells(layout) ? layout.kept.map(({ column }) => column) : [];
  const respelled = respelledColumns(layout);
  const origins = new WeakMap<Batch, StoredBatch>();
  let mostRows = Infinity;
  async function* batches(): AsyncGenerator<Batch> {
    for await (const origin of storedBatches(table, read, { shown, readCell, mostRows: () => mostRows })) {
      const { count } = origin;
      const rows = showsCells(layout)
        ? Array.from({ length: count }, (_, at) => origin.row(at))
        : Array.from(hasText ? origin.lines : [], (line) => ({ line, cells: [] }));
      // Where the two bounds are one array, they are the exact numbers.
      const inexact = read.filter(
        (_, index) => needsExactTexts && origin.columns[index].lo !== origin.columns[index].hi,
      );
      const batch = {
        exactTexts: new Map(inexact.map((column) => [column, origin.texts(read.indexOf(column))])),
        rows,
        count,
        texts: new Map(respelled.map((column) => [column, origin.texts(read.indexOf(column))])),
        planes: new Map(read.map((column, index) => [column, origin.columns[index]])),
      };
      origins.set(batch, origin);
      yield batch;
    }
  }
  return {
    ...source,
    batches: batches(),
    originOf: (batch) => origins.get(batch),
    limitBatches(rows: number): void {
      mostRows = rows;
    },
  };
}

export function gridSize(sweeps: readonly Sweep[]): number {
  return sweeps.reduce((size, { count }) => size * count, 1);
}

function remembered({ count, at }: Sweep): Sweep["at"] {
  if (count > MOST_REMEMBERED) return at;
  const values: SweptValue[] = [];
  return (index) => (values[index] ??= at(index));
}

/** Each row with each point of the grid, in new columns after its own. The last sweep varies fastest. */
async function* sweptBatches(
  sweeps: readonly Sweep[],
  batches: AsyncIterable<Batch> | Iterable<Batch> = [{ rows: [{ line: 0, cells: [] }], texts: new Map() }],
): AsyncGenerator<Batch> {
  const size = gridSize(sweeps);
  const strides = sweeps.map((_, k) => gridSize(sweeps.slice(k + 1)));
  const values = sweeps.map(remembered);
  for await (const batch of batches) {
    const width = batch.rows[0].cells.length;
    const batchRows = Math.max(LEAST_BATCH_ROWS, Math.floor(BATCH_CELLS / (width + sweeps.length)));
    const total = batch.rows.length * size;
    for (let first = 0; first < total; first += batchRows) {
      const rows: Row[] = [];
      const origins: number[] = [];
      const swept = sweeps.map((): string[] => []);
      for (let at = first; at < Math.min(total, first + batchRows); at++) {
        const origin = Math.floor(at / size);
        const cells = [...batch.rows[origin].cells];
        for (let k = 0; k < sweeps.length; k++) {
          const [cell, text] = values[k](Math.floor(at / strides[k]) % sweeps[k].count);
          cells.push(cell);
          swept[k].push(text);
        }
        origins.push(origin);
        rows.push({ ...batch.rows[origin], cells });
      }
      const texts = new Map(
        [...batch.texts].map(([column, text]) => [column, origins.map((at) => text[at])]),
      );
      for (const [k, text] of swept.entries()) texts.set(width + k, text);
      yield { rows, texts };
    }
  }
}

export function sweptSource(
  sweeps: readonly Sweep[],
  table: RowSource | undefined,
  messages: Messages,
): RowSource {
  const point = ({ cells }: Row): string =>
    sweeps.map(({ name }, k) => `${name} = ${cells.at(k - sweeps.length)}`).join(", ");
  return {
    batches: sweptBatches(sweeps, table?.batches),
    place: (row) => (table ? `${table.place(row)}, ` : "") + point(row),
    describeBadCell: (row, column) => table?.describeBadCell(row, column) ?? point(row),
    showProgress:
      table?.showProgress ?? ((rows) => messages.progress(counted(rows, "row"), rows / gridSize(sweeps))),
  };
}

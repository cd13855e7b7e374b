// Cells as planes of doubles.

import { type IntervalColumn, mid } from "@tightbound/interval";
import { fractionText } from "@tightbound/interval/internal";
import {
  blockLines,
  blockSize,
  inPlace,
  type OrdinaryRows,
  type RowBlock,
  rowFinder,
} from "./blocks/block.ts";
import { cellIndex } from "./blocks/cell-index.ts";
import { UNIT_LENGTHS } from "./cells/dates.ts";
import { SECONDS_IN, type Ticks, tickPlanes } from "./cells/ticks.ts";
import { TableError } from "./errors.ts";
import type { RowGroup, StoredTable } from "./stored/groups.ts";
import type { Vector } from "./stored/vector.ts";
import { enclosureOf, type Table } from "./table.ts";
import type { Row, TableOptions } from "./types.ts";

/** The tightest bounds on each row's cell as written. The planes hold NaN where a cell has no number. */
export interface Planes extends IntervalColumn {
  /** The nearest double, or an interval's midpoint. */
  readonly value: Float64Array;
}

export interface NumericColumn extends Planes {
  /** The exact numbers, as `Table.numberText` gives them. */
  readonly text: readonly (string | undefined)[];
}

/** One column of one batch of rows. */
export function numericColumn(table: Table, rows: readonly Row[], column: number): NumericColumn {
  return columnOfTexts(rows.map((row) => table.numberText(row, column)));
}

/** The same from the results of `Table.numberText`. It needs no table, so any thread can do it. */
export function columnOfTexts(texts: readonly (string | undefined)[]): NumericColumn {
  const value = new Float64Array(texts.length).fill(NaN);
  const lo = value.slice();
  const hi = value.slice();
  const text = new Array<string | undefined>(texts.length);
  for (let at = 0; at < texts.length; at++) {
    const spelled = texts[at];
    const enclosure = enclosureOf(spelled);
    if (enclosure === undefined) continue;
    const nearest = enclosure.lo === enclosure.hi ? enclosure.lo : Number(spelled);
    value[at] = Number.isNaN(nearest) ? mid(enclosure) : nearest;
    lo[at] = enclosure.lo;
    hi[at] = enclosure.hi;
    text[at] = spelled;
  }
  return { value, lo, hi, text };
}

const PLANES = ["value", "lo", "hi"] as const;

export interface BlockColumnOptions {
  /** Gives room for a plane. Default: a new one. */
  readonly allocate?: (length: number) => Float64Array;
  /** Each entry is raised to the `decimalPlaces` of that row's cell, if the row is ordinary. */
  readonly places?: Int32Array;
}

function fill({ value, lo, hi }: Planes, rows: readonly number[], source: Planes): Planes {
  for (let k = 0; k < rows.length; k++) {
    value[rows[k]] = source.value[k];
    lo[rows[k]] = source.lo[k];
    hi[rows[k]] = source.hi[k];
  }
  return { value, lo, hi };
}

/** The nanoseconds of a column of dates. They lie in the kernels' memory. */
function ordinaryInstants(ordinary: OrdinaryRows, column: number): Ticks {
  const index = cellIndex(ordinary);
  const [{ kernels }, { count }] = [index, ordinary];
  const [start, valid] = [kernels.allocate(8 * count), kernels.allocate(count)];
  kernels.run.parseInstants(index.entry(0, column), count, start, valid);
  const { bytes } = kernels;
  return {
    data: bytes.subarray(start, start + 8 * count),
    width: 8,
    valid: bytes.subarray(valid, valid + count),
  };
}

function ordinaryNumbers(
  ordinary: OrdinaryRows,
  column: number,
  { allocate = (length) => new Float64Array(length), places }: BlockColumnOptions,
): Planes {
  const index = cellIndex(ordinary);
  const [{ kernels }, { count }] = [index, ordinary];
  const [start, list] = [kernels.allocate(24 * count), kernels.allocate(4 * count)];
  const placesAt = places ? kernels.store(places) : 0;
  const [valueAt, loAt, hiAt] = PLANES.map((_, k) => start + 8 * count * k);
  const left = kernels.run.parseColumn(index.entry(0, column), count, valueAt, loAt, hiAt, list, placesAt);
  const { buffer } = kernels.bytes;
  const [value, lo, hi] = [valueAt, loAt, hiAt].map((at) => {
    const plane = allocate(count);
    plane.set(new Float64Array(buffer, at, count));
    return plane;
  });
  places?.set(new Int32Array(buffer, placesAt, count));
  const undecided = [...new Uint32Array(buffer, list, left)];
  const texts = undecided.map((at) => index.cell(at, column).replace(",", "."));
  return fill({ value, lo, hi }, undecided, columnOfTexts(texts));
}

/** One column of a block, given `Table.numberText` of each of its `rows`. */
export function blockColumn(
  { ordinary }: RowBlock,
  column: number,
  texts: NumericColumn["text"],
  options: BlockColumnOptions = {},
): Planes {
  const others = columnOfTexts(texts);
  if (!ordinary) return others;
  const { dates } = ordinary;
  const planes = dates?.columns.includes(column)
    ? tickPlanes(ordinaryInstants(ordinary, column), 1e9 * SECONDS_IN[dates.unit], options.allocate)
    : ordinaryNumbers(ordinary, column, options);
  return fill(planes, ordinary.places, others);
}

/** Gives the exact number of an ordinary row that has one. */
function ordinaryTexts(ordinary: OrdinaryRows, column: number): (at: number) => string {
  const { dates } = ordinary;
  if (!dates?.columns.includes(column)) {
    const index = cellIndex(ordinary);
    return (at) => index.cell(at, column).replace(",", ".");
  }
  const instants = new BigInt64Array(ordinaryInstants(ordinary, column).data.slice().buffer);
  return (at) => fractionText(instants[at], UNIT_LENGTHS[dates.unit]);
}

/** The exact numbers of the same column, where its planes have one. */
export function blockTexts(
  block: RowBlock,
  column: number,
  texts: NumericColumn["text"],
  { lo }: Planes,
): NumericColumn["text"] {
  const others = inPlace(block, texts);
  const textAt = block.ordinary && ordinaryTexts(block.ordinary, column);
  const exact = new Array<string | undefined>(lo.length);
  for (let at = 0; at < lo.length; at++) if (!Number.isNaN(lo[at])) exact[at] = others[at] ?? textAt?.(at);
  return exact;
}

/** Some rows of the chosen columns. */
export interface PlaneBatch {
  readonly count: number;
  readonly lines: Float64Array;
  readonly columns: readonly Planes[];
  /** A row by its place in the batch, for messages. */
  row(at: number): Row;
  /** The exact numbers of `columns[index]`, as `Table.numberText` gives them. */
  texts(index: number): NumericColumn["text"];
}

/** The rows of a group from `start` on. */
export interface StoredBatch extends PlaneBatch {
  readonly group: RowGroup;
  readonly start: number;
}

export interface StoredBatchOptions {
  /** Further columns whose cells `row` is to have. The others are not decoded. */
  readonly shown?: readonly number[];
  /** The most rows that the next batch may have. */
  mostRows?(): number;
  /** In place of `Table.numberText`. */
  readCell?(row: Row, column: number): string | undefined;
}

/** A batch has at most this many rows, and a quarter as many cells if they are shown as text. */
const STORED_ROWS = 32_768;

/** As `planeBatches`, for a table that is `stored`. A column of numbers or times becomes planes with no string for a cell. */
export async function* storedBatches(
  table: Table,
  columns: readonly number[],
  { shown = [], mostRows = () => Infinity, readCell: ownReader }: StoredBatchOptions = {},
): AsyncGenerator<StoredBatch> {
  const stored = table.stored as StoredTable;
  const readCell = ownReader ?? ((row: Row, column: number) => table.numberText(row, column));
  const unit = ownReader || table.dateUnit === "years" ? undefined : table.dateUnit;
  const step = Math.ceil(STORED_ROWS / (4 * shown.length || 1));
  // This refuses a nested column before it is decoded.
  for (const column of table.sample.length > 0 ? columns : []) readCell(table.sample[0], column);
  for await (const [group, before] of stored.groups()) {
    const vectors: Vector[] = [];
    for (const column of [...columns, ...shown]) vectors[column] ??= await group.vector(column);
    const rowAt = stored.rowReader(vectors, before);
    for (let end = 0; end < group.length; ) {
      // The first batch is short, as nobody knows yet what a row costs.
      const most = before + end === 0 ? table.sample.length : Math.ceil(mostRows());
      const [start, count] = [end, Math.min(step, most, group.length - end)];
      end += count;
      const rows: Row[] = [];
      const row = (at: number): Row => (rows[at] ??= rowAt(start + at));
      const known: NumericColumn["text"][] = [];
      const texts = (index: number): NumericColumn["text"] =>
        (known[index] ??= Array.from({ length: count }, (_, at) => readCell(row(at), columns[index])));
      yield {
        group,
        start,
        count,
        get lines(): Float64Array {
          return new Float64Array(count).map((_, at) => before + start + at + 1);
        },
        columns: columns.map(
          (column, index) =>
            stored.planes(vectors[column], start, start + count, unit) ?? columnOfTexts(texts(index)),
        ),
        row,
        texts,
      };
    }
  }
}

/** Every row of a table, as planes of these columns. No batch is empty. */
export async function* planeBatches(table: Table, columns: readonly number[]): AsyncGenerator<PlaneBatch> {
  if (table.stored) return yield* storedBatches(table, columns);
  for await (const block of table.blocks(columns)) {
    const texts = columns.map((column) => block.rows.map((row) => table.numberText(row, column)));
    const planes = columns.map((column, index) => blockColumn(block, column, texts[index]));
    yield {
      count: blockSize(block),
      lines: blockLines(block),
      columns: planes,
      row: rowFinder(block),
      texts: (index) => blockTexts(block, columns[index], texts[index], planes[index]),
    };
  }
}

export interface ReadColumnsOptions extends Pick<TableOptions, "onWarning"> {
  /** What a row does that lacks a number in one of the columns. Default: "skip", with a warning. */
  readonly badRows?: "skip" | "refuse";
  /** Fill `text`, which costs memory, for all columns or for those that are not floats by type. Default: it stays empty. */
  readonly keepText?: boolean | "unless floats";
}

/** A plane of unknown final length. */
class GrowingPlane {
  private values = new Float64Array(1024);
  private length = 0;

  append(source: Float64Array): void {
    if (this.length + source.length > this.values.length) {
      const larger = new Float64Array(Math.ceil(1.5 * (this.length + source.length)));
      larger.set(this.finished());
      this.values = larger;
    }
    this.values.set(source, this.length);
    this.length += source.length;
  }

  finished(): Float64Array {
    return this.values.subarray(0, this.length);
  }
}

/** A plane without the elements at these places, which are in rising order. */
function without(plane: Float64Array, places: ReadonlySet<number>): Float64Array {
  if (places.size === 0) return plane;
  const kept = new Float64Array(plane.length - places.size);
  let [from, to] = [0, 0];
  for (const end of [...places, plane.length]) {
    while (from < end) kept[to++] = plane[from++];
    from++;
  }
  return kept;
}

/**
 * Whole columns, for the rows that have a number in each of them, with those rows' lines.
 *
 * @throws {TableError} at the first other row, if those are refused.
 */
export async function readColumns(
  table: Table,
  columns: readonly number[],
  { badRows = "skip", keepText = false, onWarning }: ReadColumnsOptions = {},
): Promise<{ lines: Float64Array; columns: NumericColumn[] }> {
  const hasText = columns.map(
    (column) => keepText === true || (keepText && table.stored?.fields[column].type.kind !== "float"),
  );
  const lines = new GrowingPlane();
  const wholes = columns.map(() => ({
    value: new GrowingPlane(),
    lo: new GrowingPlane(),
    hi: new GrowingPlane(),
    text: [] as (string | undefined)[],
  }));
  for await (const batch of planeBatches(table, columns)) {
    const skipped = new Set<number>();
    for (let at = 0; at < batch.count; at++) {
      let bad = 0;
      while (bad < columns.length && !Number.isNaN(batch.columns[bad].lo[at])) bad++;
      if (bad === columns.length) continue;
      const problem = table.describeBadCell(batch.row(at), columns[bad]);
      if (badRows === "refuse") throw new TableError("INVALID_TABLE", problem);
      onWarning?.({ kind: "bad cell", message: `${problem}; the row is skipped` });
      skipped.add(at);
    }
    lines.append(without(batch.lines, skipped));
    for (const [index, whole] of wholes.entries()) {
      for (const plane of PLANES) whole[plane].append(without(batch.columns[index][plane], skipped));
      const texts = hasText[index] ? batch.texts(index) : [];
      for (let at = 0; at < texts.length; at++) if (!skipped.has(at)) whole.text.push(texts[at]);
    }
  }
  return {
    lines: lines.finished(),
    columns: wholes.map(({ value, lo, hi, text }) => ({
      value: value.finished(),
      lo: lo.finished(),
      hi: hi.finished(),
      text,
    })),
  };
}

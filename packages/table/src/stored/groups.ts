// A Parquet or Arrow file as groups of rows, and those as a table's rows.

import { InvalidArgumentError, LimitError, TightboundError } from "@tightbound/interval";
import type { NumberPlanes } from "@tightbound/interval/internal";
import type { FixedUnit } from "../cells/ticks.ts";
import { TableError } from "../errors.ts";
import { MAX_COLUMNS, MAX_GROUP_BYTES, MAX_GROUP_ROWS, SAMPLE_LINES } from "../limits.ts";
import { CellKind, type Row } from "../types.ts";
import { cellReader, holdsNumbers, numberPlanes, timePlanes } from "./values.ts";
import { type ColumnType, sliced, type Vector } from "./vector.ts";

export type StoredFormat = "Parquet" | "Arrow";

export interface Field {
  readonly name: string;
  readonly type: ColumnType;
  /** Whether it only labels the rows, as the index that pandas saves does. */
  readonly isIndex?: boolean;
  /** What the reader of a format tells its writer, which can then copy the column as it is. */
  readonly origin?: { readonly format: StoredFormat };
}

/** A row group or a record batch. */
export interface RowGroup {
  readonly length: number;
  /** Decodes a column, or at least its first `rows`. */
  vector(column: number, rows?: number): Promise<Vector>;
  /** A column whose field has an `origin`, as the writer of that format takes it. */
  original?(column: number): Promise<unknown>;
}

export interface StoredFile {
  readonly format: StoredFormat;
  readonly fields: readonly Field[];
  readonly groups: AsyncIterableIterator<RowGroup>;
}

/** Turns groups into the bytes of a file. A group's memory may be used again once the bytes that it gave are written. */
export interface GroupWriter {
  write(group: RowGroup): Promise<Uint8Array[]>;
  end(): Promise<Uint8Array[]>;
}

/** The cells of the sample, and of one batch of rows. */
const SAMPLE_CELLS = 200_000;
const BATCH_CELLS = 8000;

const CELL_KINDS: Readonly<Record<ColumnType["kind"], CellKind>> = {
  float: CellKind.double,
  integer: CellKind.number,
  decimal: CellKind.number,
  date: CellKind.date,
  timestamp: CellKind.date,
  time: CellKind.duration,
  duration: CellKind.duration,
  boolean: CellKind.boolean,
  text: CellKind.text,
  binary: CellKind.text,
  nested: CellKind.nested,
};

/** Decoders fail in many ways on a damaged file. Only our own errors and the system's pass as they are. */
export async function orDamaged<Result>(format: StoredFormat, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof TightboundError || !(error instanceof Error) || "errno" in error) throw error;
    const cause = error instanceof TypeError ? "a part is missing" : error.message.replace(/^parquet /, "");
    throw new TableError("INVALID_TABLE", `the ${format} file is damaged: ${cause}`);
  }
}

export function cutShort(format: StoredFormat): TableError {
  return new TableError("INVALID_TABLE", `the ${format} file is truncated: its end is missing`);
}

/** Refuses what a file claims before any memory is spent on it. */
export function requireSize(what: string, size: number, limit: number, unit = "bytes"): number {
  if (!(size >= 0)) throw new RangeError(`${what} has a negative size`);
  if (size > limit) throw new LimitError(`${what} has ${size} ${unit}, and the limit is ${limit}`);
  return size;
}

export function requireGroupSize(what: string, fields: readonly Field[], rows: number, bytes: number): void {
  requireSize(what, rows, MAX_GROUP_ROWS, "rows");
  const decoded = rows * fields.reduce((width, { type }) => width + type.width, 0);
  requireSize(what, Math.max(bytes, decoded), MAX_GROUP_BYTES, "bytes when unpacked");
}

/** A file whose first rows have been looked at. Its groups can be read once. */
export class StoredTable {
  readonly fields: readonly Field[];
  /** The `CellKind` of each column. */
  readonly kinds: string;
  private readonly file: StoredFile;
  private readonly seen: RowGroup[] = [];
  private isTaken = false;

  constructor(file: StoredFile) {
    if (file.fields.length === 0)
      throw new TableError("INVALID_TABLE", `the ${file.format} file has no columns`);
    requireSize("the table", file.fields.length, MAX_COLUMNS, "columns");
    this.file = file;
    this.fields = file.fields;
    this.kinds = file.fields.map(({ type }) => CELL_KINDS[type.kind]).join("");
  }

  private async nextGroup(): Promise<RowGroup | undefined> {
    const { format, groups } = this.file;
    const { done, value: group } = await orDamaged(format, () => groups.next());
    if (done) return undefined;
    return {
      length: group.length,
      vector: (column, rows) => orDamaged(format, () => group.vector(column, rows)),
      original: (column) => orDamaged(format, async () => group.original?.(column)),
    };
  }

  /** The first rows. Nested values are not decoded for them. */
  async readSample(): Promise<Row[]> {
    const wanted = Math.min(SAMPLE_LINES, Math.ceil(SAMPLE_CELLS / this.fields.length));
    const sample: Row[] = [];
    while (sample.length < wanted) {
      const group = await this.nextGroup();
      if (!group) break;
      this.seen.push(group);
      const count = Math.min(group.length, wanted - sample.length);
      const vectors: (Vector | undefined)[] = [];
      for (const [column, { type }] of this.fields.entries())
        vectors.push(type.kind === "nested" ? undefined : await group.vector(column, count));
      const rowAt = this.rowReader(vectors, sample.length);
      for (let at = 0; at < count; at++) sample.push(rowAt(at));
    }
    return sample;
  }

  /** Each group, with the number of rows before it. None is empty. */
  async *groups(): AsyncGenerator<[group: RowGroup, before: number]> {
    if (this.isTaken)
      throw new InvalidArgumentError("the rows of a table can be read only once; open it again");
    this.isTaken = true;
    for (let before = 0; ; ) {
      const group = this.seen.shift() ?? (await this.nextGroup());
      if (!group) return;
      yield [group, before];
      before += group.length;
    }
  }

  /** The rows of a group. A column that is not given has empty cells. */
  rowReader(vectors: readonly (Vector | undefined)[], before: number): (at: number) => Row {
    const readers = this.fields.map((_, column) => vectors[column] && cellReader(vectors[column]));
    return (at) => ({
      line: before + at + 1,
      cells: readers.map((read) => read?.(at) ?? ""),
      kinds: this.kinds,
    });
  }

  /** The planes of some rows, if the column's type is one of numbers, or of times that have a unit. */
  planes(vector: Vector, start: number, end: number, unit?: FixedUnit): NumberPlanes | undefined {
    const rows = sliced(vector, start, end);
    return holdsNumbers(vector) ? numberPlanes(rows) : unit && timePlanes(rows, unit);
  }

  async *rows(): AsyncGenerator<Row[]> {
    const step = Math.ceil(BATCH_CELLS / this.fields.length);
    for await (const [group, before] of this.groups()) {
      const vectors: Vector[] = [];
      for (const column of this.fields.keys()) vectors.push(await group.vector(column));
      const rowAt = this.rowReader(vectors, before);
      for (let start = 0; start < group.length; start += step)
        yield Array.from({ length: Math.min(step, group.length - start) }, (_, at) => rowAt(start + at));
    }
  }
}

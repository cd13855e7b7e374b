import {
  type Interval,
  InvalidArgumentError,
  InvalidTextError,
  LimitError,
  neg,
  parseInterval,
} from "@tightbound/interval";
import { byteChunks, peekBytes, startsWith } from "./bytes.ts";
import { dateText } from "./cells/dates.ts";
import { type ColumnSpelling, learnSpellings } from "./cells/decimal-marks.ts";
import { splitComplex } from "./cells/spelling.ts";
import { quoted } from "./errors.ts";
import { learnLayout } from "./layout/layout.ts";
import { RowArranger } from "./layout/row-arranger.ts";
import { ColumnIndex } from "./names.ts";
import { HEAD_BYTES } from "./text/decode.ts";
import { openText } from "./text/text-table.ts";
import type { DateUnit, DecimalMark, RawTable, Row, TableOptions, TableSource } from "./types.ts";

/** Wide rows are gathered until a batch has this many rows or cells, so that batch kernels stay busy. */
const BATCH_ROWS = 256;
const BATCH_CELLS = 200_000;

/** The tightest interval around text in standard spelling, unless that has reversed bounds or the like. */
export function enclosureOf(text: string | undefined): Interval | undefined {
  try {
    return text === undefined ? undefined : parseInterval(text);
  } catch (error) {
    if (error instanceof InvalidTextError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** A table whose layout is known, and whose rows can be read once. Columns are counted from 0. */
export class Table {
  /** From the header; "column 1" and so on where it gives none. */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
  /** " " for runs of spaces, and undefined for a sheet. */
  readonly delimiter?: string;
  /** The first rows, which `batches` gives again. */
  readonly sample: readonly Row[];
  /** Once this is set, a date counts as a number in this unit. */
  dateUnit?: DateUnit;
  private readonly rest: RawTable["rest"];
  private readonly arranger: RowArranger;
  private readonly index: ColumnIndex;
  private readonly spellings: readonly ColumnSpelling[];
  private isTaken = false;

  constructor(raw: RawTable, options: TableOptions) {
    const layout = learnLayout(raw, options);
    this.names = layout.names;
    this.hasHeader = layout.header !== undefined;
    this.arranger = new RowArranger(layout, options.onWarning);
    this.sample = this.arranger.arrange(raw.sample);
    this.delimiter = raw.delimiter;
    this.dateUnit = options.dates;
    this.rest = raw.rest;
    this.index = new ColumnIndex(this.names);
    const style = { decimal: options.decimal, delimiter: raw.delimiter };
    this.spellings = learnSpellings(this.sample, this.names.length, style);
  }

  /**
   * Every row of data, some hundreds at a time. No batch is empty.
   *
   * @throws {InvalidArgumentError} on a second reading, which would otherwise end early as if it were whole.
   */
  async *batches(): AsyncGenerator<readonly Row[]> {
    if (this.isTaken)
      throw new InvalidArgumentError("the rows of a table can be read only once; open it again");
    this.isTaken = true;
    if (this.sample.length > 0) yield this.sample;
    const leastRows = Math.min(BATCH_ROWS, BATCH_CELLS / this.names.length);
    let rows: Row[] = [];
    for await (const rawRows of this.rest) {
      rows = rows.concat(this.arranger.arrange(rawRows));
      if (rows.length < leastRows) continue;
      yield rows;
      rows = [];
    }
    if (rows.length > 0) yield rows;
    this.arranger.finish();
  }

  /**
   * The column with this name: as written, else in any letter case and spacing, else apart from its unit.
   *
   * @throws {TableError} if several fit equally well.
   */
  findColumn(name: string): number | undefined {
    return this.index.find(name);
  }

  /**
   * The column with this name or, failing that, with this number from 1.
   *
   * @throws {TableError} if there is none; the message lists the columns.
   */
  column(nameOrNumber: string): number {
    return this.index.require(nameOrNumber);
  }

  /** The decimal mark that the option or the first rows show for a column, if they do. */
  decimalMark(column: number): DecimalMark | undefined {
    return this.spellings[column].mark;
  }

  /**
   * A cell's exact number or interval, spelled as `parseInterval` reads it; undefined if it holds neither.
   *
   * @throws {TableError} if the cell has two readings, as "1,234" may.
   */
  numberText(row: Row, column: number): string | undefined {
    if (row.fault) return undefined;
    const cell = row.cells[column];
    return (this.dateUnit && dateText(cell, this.dateUnit)) ?? this.spellings[column].read(cell, row.line);
  }

  /** Whether a cell is a date that `dateUnit` turns into a number. */
  isDate(row: Row, column: number): boolean {
    return !row.fault && dateText(row.cells[column], "days") !== undefined;
  }

  /** Bounds on a cell's real and imaginary part, of which a real cell has no second. Throws as `numberText`. */
  complexValue(row: Row, column: number): { re: Interval; im?: Interval } | undefined {
    const real = enclosureOf(this.numberText(row, column));
    if (real || row.fault) return real && { re: real };
    const parts = splitComplex(row.cells[column]);
    if (!parts) return undefined;
    const [re, im] = [parts.re, parts.im].map((part) =>
      enclosureOf(this.spellings[column].read(part, row.line)),
    );
    return re && im && { re, im: parts.isNegated ? neg(im) : im };
  }

  /** Where a cell without a usable number is, and what it holds. */
  describeBadCell(row: Row, column: number): string {
    if (row.fault) return `line ${row.line}: ${row.fault}`;
    const cell = row.cells[column];
    const name = this.names[column];
    const place = `line ${row.line}, ${name === `column ${column + 1}` ? name : `column ${quoted(name)}`}`;
    if (cell === "") return `${place}: the cell is empty`;
    if (/^\d{4}-\d\d(-\d\d|$)|^\d{1,4}([./-])\d\d?\2\d{1,4}\b|^\d\d?:\d\d/.test(cell)) {
      return `${place}: ${quoted(cell)} is a date or a time, not a number`;
    }
    return `${place}: ${quoted(cell)} is not ${/^\[|±|\+\/?-/.test(cell) ? "a valid interval" : "a number"}`;
  }
}

/**
 * Opens CSV, TSV, space-separated text or an .xlsx workbook, and learns its layout from the first rows.
 *
 * @throws {TableError} if it is no table or is ambiguous, and {LimitError} past a limit; so may its rows.
 */
export async function openTable(source: TableSource, options: TableOptions = {}): Promise<Table> {
  const { head, chunks } = await peekBytes(byteChunks(source), HEAD_BYTES);
  if (startsWith(head, "PK\x03\x04")) {
    const { openWorkbook } = await import("./workbook/sheet.ts");
    return new Table(await openWorkbook(chunks, options), options);
  }
  if (options.sheet !== undefined) {
    options.onWarning?.({ kind: "layout", message: "--sheet is ignored, as the file is not a workbook" });
  }
  const encoding = typeof source === "string" ? undefined : options.encoding;
  return new Table(await openText(head, chunks, { ...options, encoding }), options);
}

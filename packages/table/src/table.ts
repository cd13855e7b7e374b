import {
  type Interval,
  InvalidArgumentError,
  InvalidTextError,
  interval,
  LimitError,
  neg,
  parseInterval,
} from "@tightbound/interval";
import { blockOf, type RowBlock } from "./blocks/block.ts";
import { columnRules, specialLabels } from "./blocks/rules.ts";
import { byteChunks, peekBytes, startsWith } from "./bytes.ts";
import { CellReader } from "./cells/cell-reader.ts";
import { describeTimeUnit } from "./cells/dates.ts";
import { splitComplex } from "./cells/spelling.ts";
import { TypedCells } from "./cells/typed-cells.ts";
import { quoted } from "./errors.ts";
import { chooseTable } from "./layout/choose-table.ts";
import { type Layout, learnLayout, statedLayout } from "./layout/layout.ts";
import { withMarkedRows } from "./layout/marked-rows.ts";
import { mayNameColumns } from "./layout/new-names.ts";
import { readAhead } from "./layout/read-ahead.ts";
import { RowArranger } from "./layout/row-arranger.ts";
import { withWholeTimes } from "./layout/unnamed-columns.ts";
import { ColumnIndex } from "./names.ts";
import type { StoredTable } from "./stored/groups.ts";
import { HEAD_BYTES } from "./text/decode.ts";
import { countRows } from "./text/runs.ts";
import { openText } from "./text/text-table.ts";
import { openTyped, typedFormat } from "./typed-files.ts";
import type {
  DateOrder,
  DateUnit,
  DecimalMark,
  RawRow,
  RawTable,
  Row,
  RowOrRun,
  TableOptions,
  TableSource,
  TimeKind,
} from "./types.ts";
import { CellKind, type TypedTable } from "./types.ts";

/** Wide rows are gathered until a batch has this many rows or cells, so that batch kernels stay busy. */
const BATCH_ROWS = 256;
const BATCH_CELLS = 200_000;
/** Cells that stay bytes take far less memory, and each column has its cost in every batch. */
const BATCH_BYTE_CELLS = 1_000_000;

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
  /** " " for runs of spaces, and undefined for a sheet or a typed file. */
  readonly delimiter?: string;
  /** The first rows, which `batches` gives again. */
  readonly sample: readonly Row[];
  /** Once this is set, a date or a time counts as a number in this unit. */
  dateUnit?: DateUnit;
  /** The groups of a Parquet or Arrow file. Either they or the rows can be read. */
  readonly stored?: StoredTable;
  /** What messages call a row's `line`. */
  readonly noun: TypedTable["noun"];
  private rest: RawTable["rest"];
  private readonly scan: RawTable["scan"];
  private readonly layout: Layout;
  private readonly arranger?: RowArranger;
  private readonly typed?: TypedCells;
  private readonly index: ColumnIndex;
  /** What messages call each column. */
  private readonly labels: readonly string[];
  private readonly cells: CellReader;
  private readonly onWarning: TableOptions["onWarning"];
  private isTaken = false;
  private hasWarnedOfPair = false;

  private constructor(source: RawTable | (TypedTable & Pick<Table, "stored">), options: TableOptions) {
    const [raw, typed] = "names" in source ? [undefined, source] : [source, undefined];
    const layout = typed ? statedLayout(typed.names) : learnLayout(raw as RawTable, options);
    this.layout = layout;
    this.names = layout.names;
    this.hasHeader = typed?.hasNames ?? layout.header !== undefined;
    this.stored = typed?.stored;
    this.noun = typed?.noun ?? "line";
    this.arranger = raw && new RowArranger(layout, options);
    this.sample = this.arranged(source.sample as RawRow[]);
    this.delimiter = raw?.delimiter;
    this.dateUnit = options.dates;
    this.rest = source.rest as RawTable["rest"];
    this.scan = raw?.scan;
    this.onWarning = options.onWarning;
    this.index = new ColumnIndex(this.names, layout.numbers);
    this.labels = this.names.map((name, column) =>
      name === `column ${layout.numbers[column]}` ? name : `column ${quoted(name)}`,
    );
    this.typed = typed && new TypedCells(this.sample, this.labels, this.noun, options);
    this.cells =
      this.typed?.texts ??
      new CellReader(this.sample, this.labels, { ...options, delimiter: this.delimiter });
  }

  /** Whether the file says which cells are numbers, as Parquet, Arrow and JSON do. */
  get isTyped(): boolean {
    return this.typed !== undefined;
  }

  /** The rows of a typed file need no arranging. */
  private arranged(rows: readonly RawRow[]): readonly RowOrRun[] {
    return this.arranger?.arrange(rows) ?? rows;
  }

  /** Chooses a table among the rows, and reads on if only later rows can show the order of its dates. */
  static async from(raw: RawTable | TypedTable, options: TableOptions): Promise<Table> {
    const table = new Table(
      "names" in raw ? raw : await chooseTable(withWholeTimes(withMarkedRows(raw), options), options),
      options,
    );
    const { cells, layout } = table;
    if (cells.hasOpenDates) {
      table.rest = await readAhead(table.rest, (row) => {
        if (!row.isComment) cells.learnDates(row.line, (column) => row.cells[layout.kept[column]] ?? "");
        return !cells.hasOpenDates;
      });
    }
    cells.settleDates();
    return table;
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
    if (this.stored) return yield* this.stored.rows();
    if (this.sample.length > 0) yield this.sample;
    const width = this.names.length;
    const leastRows = Math.min(BATCH_ROWS, BATCH_BYTE_CELLS / width);
    let rows: RowOrRun[] = [];
    try {
      for await (const rawRows of this.rest) {
        rows = rows.concat(this.arranged(rawRows));
        if (countRows(rows) < leastRows && rows.length * width < BATCH_CELLS) continue;
        yield rows;
        rows = [];
      }
    } catch (error) {
      // What comes before an error must not depend on where the batches happen to end.
      if (rows.length > 0) yield rows;
      throw error;
    }
    if (rows.length > 0) yield rows;
    this.arranger?.finish();
  }

  /**
   * As `batches`, but ordinary rows stay bytes, for a caller that reads these columns by `numberText`, and no others.
   * It must give each block's `rows` to `numberText` before it asks for the next, as they may show how to read more.
   * `mostRows` shortens the blocks to come, though not below the length of a batch.
   */
  async *blocks(
    columns: readonly number[],
    { keepsBytes = true, mostRows = (): number => Infinity } = {},
  ): AsyncGenerator<RowBlock> {
    const { cells, layout } = this;
    const labels = specialLabels(layout);
    const unit = this.dateUnit;
    const timed = unit ? columns.filter((column) => this.timeKind(column)) : [];
    const dates = unit && unit !== "years" ? { unit, columns: timed } : undefined;
    const isOrdinary = (column: number): boolean =>
      timed.includes(column)
        ? dates !== undefined && this.timeKind(column) === "date"
        : cells.takesBareNumbers(column);
    for await (const rows of this.batches()) {
      yield blockOf(rows, layout, dates);
      if (keepsBytes && columns.every(isOrdinary))
        this.scan?.({
          columns: columnRules(layout, columns, timed, cells.spellings),
          labels,
          mostLines: mostRows(),
        });
    }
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

  /** The number by which a user picks a column: from 1, and with blank columns counted, as in a spreadsheet. */
  numberOf(column: number): number {
    return this.layout.numbers[column];
  }

  /** The decimal mark that the option or the first rows show for a column, if they do. */
  decimalMark(column: number): DecimalMark | undefined {
    return this.typed?.hasNumbers(column) ? "." : this.cells.spellings[column].mark;
  }

  /**
   * A cell's exact number or interval, spelled as `parseInterval` reads it; undefined if it holds neither.
   *
   * @throws {TableError} if the cell has two readings, as "1,234" may, or its column mixes currencies or units.
   */
  numberText(row: Row, column: number, unit: DateUnit | undefined = this.dateUnit): string | undefined {
    if (row.fault) return undefined;
    return this.typed
      ? this.typed.read(row, column, unit)
      : this.cells.read(row.cells[column], row.line, column, unit);
  }

  /** Why `numberText` refuses a whole column, if its first rows mix currencies or units, or their amounts have two readings. */
  refusal(column: number): string | undefined {
    if (this.typed) return this.typed.refusal(column);
    return this.timeKind(column) ? undefined : this.cells.numbers(column).refusal;
  }

  /** What most of a column's first cells are, if they are dates or times. */
  timeKind(column: number): TimeKind | undefined {
    return this.typed ? this.typed.timeKind(column) : this.cells.times(column).kind;
  }

  /** The order of day, month and year that the option or the dates show for a column, if they do. */
  dateOrder(column: number): DateOrder | undefined {
    return this.cells.dateOrder(column);
  }

  /** Sets `dateUnit` for these columns, with a note, unless it is set or they hold no dates or times. */
  acceptTimes(columns: readonly number[], preferred?: DateUnit): void {
    if (this.dateUnit) return;
    const column =
      columns.find((at) => /date|month/.test(this.timeKind(at) ?? "")) ??
      columns.find((at) => this.timeKind(at));
    if (column === undefined) return;
    const kind = this.timeKind(column) as TimeKind;
    this.dateUnit = kind === "duration" ? "seconds" : (preferred ?? (kind === "month" ? "years" : "days"));
    const subject = `the ${kind === "duration" ? "times" : "dates"} in ${quoted(this.names[column])}`;
    const isShort = kind === "duration" && this.sample.some(({ cells }) => /^\d+:\d\d$/.test(cells[column]));
    const unit = describeTimeUnit(kind, this.dateUnit) + (isShort ? ", from hours and minutes" : "");
    this.onWarning?.({
      kind: "layout",
      message: `${subject} are read as ${unit}; --dates chooses another unit`,
    });
  }

  /** Bounds on a cell's real and imaginary part, of which a real cell has no second. Throws as `numberText`. */
  complexValue(row: Row, column: number): { re: Interval; im?: Interval } | undefined {
    if (row.fault) return undefined;
    const cell = row.cells[column];
    const kind = row.kinds?.[column] ?? CellKind.text;
    if (kind === CellKind.double && Number.isFinite(Number(cell || NaN)))
      return { re: interval(Number(cell)) };
    if (kind !== CellKind.text) {
      const re = enclosureOf(this.numberText(row, column));
      return re && { re };
    }
    // Brackets make a pair before they make a negative amount.
    const pair = cell.endsWith(")") ? this.complexCell(row, column) : undefined;
    const real = pair ? undefined : enclosureOf(this.numberText(row, column));
    return real ? { re: real } : (pair ?? this.complexCell(row, column));
  }

  private complexCell({ cells, line }: Row, column: number): { re: Interval; im: Interval } | undefined {
    const parts = splitComplex(cells[column]);
    if (!parts) return undefined;
    const [re, im] = [parts.re, parts.im].map((part) =>
      enclosureOf(this.cells.spellings[column].read(part, line)),
    );
    if (!re || !im) return undefined;
    if (!this.hasWarnedOfPair && /^\([1-9]\d{0,2},\d{3}(\.\d+)?\)$/.test(cells[column])) {
      this.hasWarnedOfPair = true;
      const message = `${this.noun} ${line}: ${quoted(cells[column])} is read as a complex number; for a negative amount, write a minus sign`;
      this.onWarning?.({ kind: "layout", message });
    }
    return { re, im: parts.isNegated ? neg(im) : im };
  }

  /** Where a cell without a usable number is, and what it holds. */
  describeBadCell(row: Row, column: number): string {
    if (row.fault) return `${this.noun} ${row.line}: ${row.fault}`;
    if (this.typed)
      return `${this.noun} ${row.line}, ${this.labels[column]}: ${this.typed.describe(row, column, this.dateUnit)}`;
    const cause = this.cells.describe(row.cells[column], column, this.dateUnit);
    const remedy = mayNameColumns(row.cells, this.layout.usual)
      ? `; if this line names another table, a blank line above it ends the first, and --header ${row.line} reads the second`
      : "";
    return `line ${row.line}, ${this.labels[column]}: ${cause}${this.hasHeader && row !== this.sample[0] ? remedy : ""}`;
  }
}

/**
 * Opens CSV, TSV, space-separated text, an .xlsx or .ods workbook, Parquet, Arrow or JSON, and learns its layout from the first rows.
 *
 * @throws {TableError} if it is no table or is ambiguous, and {LimitError} past a limit; so may its rows.
 */
export async function openTable(source: TableSource, options: TableOptions = {}): Promise<Table> {
  const { head, chunks } = await peekBytes(byteChunks(source, !options.ownsChunks), HEAD_BYTES);
  if (startsWith(head, "PK\x03\x04")) {
    const { openWorkbook } = await import("./workbook/sheet.ts");
    return Table.from(await openWorkbook(chunks, options), options);
  }
  if (options.sheet !== undefined) {
    options.onWarning?.({ kind: "layout", message: "--sheet is ignored, as the file is not a workbook" });
  }
  const encoding = typeof source === "string" ? undefined : options.encoding;
  const format = typedFormat(head, options.isMatrix);
  // A stated delimiter says that text is not JSON.
  if (format && (format !== "JSON" || options.delimiter === undefined))
    return Table.from(await openTyped(format, head, chunks, { ...options, encoding }), options);
  return Table.from(await openText(head, chunks, { ...options, encoding }), options);
}

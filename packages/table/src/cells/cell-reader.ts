// From the text of cells to exact numbers, by what the first rows show of each column.

import { quoted } from "../errors.ts";
import type { Cell, DateOrder, DateUnit, Row, TableOptions } from "../types.ts";
import { type ColumnSpelling, learnSpellings } from "./decimal-marks.ts";
import { looksMissing } from "./kinds.ts";
import { NumberColumn } from "./number-column.ts";
import { PACKED_DATE, TimeColumn } from "./time-column.ts";
import { parseTime } from "./time-forms.ts";

/** The start of a date whose day and month may be in either order. */
const OPEN_DATE = /^(?:\p{L}+,? )?\d\d?[-/]\d\d?[-/]\d\d(?:\d\d)?/u;

/** A spreadsheet writes a date that has lost its format as the days since 1899-12-30. These are from 1982 to 2064. */
const SERIAL = /^[345]\d{4}([.,]\d+)?$/;

const DATES_AS_NUMBERS: readonly (readonly [form: RegExp, remedy: string])[] = [
  [SERIAL, "if it is a spreadsheet's count of days, format the column as dates and save it again"],
  [PACKED_DATE, "--date-order ymd reads it as a date"],
];

/** A column is surveyed when it is first read, so one that is not used costs nothing and gives no warning. */
export class CellReader {
  readonly spellings: readonly ColumnSpelling[];
  private readonly sample: readonly Row[];
  private readonly labels: readonly string[];
  private readonly givenOrder?: DateOrder;
  private readonly warn: (message: string) => void;
  private readonly numberColumns: (NumberColumn | undefined)[];
  private readonly timeColumns = new Map<number, TimeColumn>();
  /** The columns whose dates may be in either order, with the last day that each was shown. */
  private readonly lastDays = new Map<number, string>();

  /** `labels` are what messages call the columns. */
  constructor(sample: readonly Row[], labels: readonly string[], options: TableOptions) {
    this.sample = sample;
    this.labels = labels;
    this.givenOrder = options.dateOrder;
    this.warn = (message) => options.onWarning?.({ kind: "layout", message });
    this.spellings = learnSpellings(sample, labels.length, options, this.warn);
    this.numberColumns = labels.map(() => undefined);
    for (const column of this.givenOrder ? [] : labels.keys()) {
      if (sample.some(({ cells }) => OPEN_DATE.test(cells[column]))) this.lastDays.set(column, "");
    }
  }

  numbers(column: number): NumberColumn {
    if (!this.numberColumns[column]) {
      const [cells, label] = [this.filledCells(column), this.labels[column]];
      this.warnOfDatesAsNumbers(cells, label);
      this.numberColumns[column] = new NumberColumn(cells, this.spellings[column], label, this.warn);
    }
    return this.numberColumns[column];
  }

  /** Whether the column has been surveyed, and its bare numbers are read as they are. */
  takesBareNumbers(column: number): boolean {
    return this.numberColumns[column]?.takesBareNumbers ?? false;
  }

  times(column: number): TimeColumn {
    let times = this.timeColumns.get(column);
    if (!times) {
      times = new TimeColumn(this.filledCells(column), this.spellings[column], this.givenOrder, this.warn);
      if (!this.lastDays.has(column)) times.orders.settle();
      this.timeColumns.set(column, times);
    }
    return times;
  }

  /** Whether rows beyond the sample could show the order of some column's dates. */
  get hasOpenDates(): boolean {
    return [...this.lastDays.keys()].some(
      (column) => this.times(column).kind && this.times(column).orders.isOpen,
    );
  }

  /** Takes the order of dates from a row beyond the sample. */
  learnDates(line: number, cellOf: (column: number) => string): void {
    for (const [column, lastDay] of this.lastDays) {
      const text = cellOf(column);
      const day = OPEN_DATE.exec(text)?.[0];
      if (day === undefined || day === lastDay) continue;
      this.lastDays.set(column, day);
      const written = parseTime(text);
      if (written) this.times(column).orders.learn(written, { text, line });
    }
  }

  /** Ends the learning. A column that shows no order takes the one that the others agree on. */
  settleDates(): void {
    const all = [...this.lastDays.keys()].map((column) => this.times(column).orders);
    for (const orders of all) orders.settle();
    const shown = new Set(all.flatMap(({ order }) => order ?? []));
    if (shown.size === 1) for (const orders of all) orders.settle([...shown][0]);
  }

  dateOrder(column: number): DateOrder | undefined {
    return this.givenOrder ?? this.times(column).orders.order;
  }

  /** As `Table.numberText`. Times are numbers only with a unit. */
  read(text: string, line: number, column: number, unit?: DateUnit): string | undefined {
    if (unit) {
      const times = this.times(column);
      const time = times.read({ text, line }, unit);
      if (time !== undefined) return time;
      // A bare number among times has no known unit, unless it is a year among dates or a duration of zero.
      if (times.kind === "duration") return text === "0" ? text : undefined;
      if (times.kind && unit !== "years") return undefined;
    }
    return this.numbers(column).read(text, line);
  }

  private warnOfDatesAsNumbers(cells: readonly Cell[], label: string): void {
    if (!/\b(date|day\b|datum|fecha|yyyymmdd)|_dat(e|um)/i.test(label) || cells.length === 0) return;
    const found = DATES_AS_NUMBERS.find(([form]) => cells.every(({ text }) => form.test(text)));
    if (!found || (this.givenOrder === "ymd" && found[0] === PACKED_DATE)) return;
    this.warn(
      `line ${cells[0].line}, ${label}: ${quoted(cells[0].text)} is read as a plain number; ${found[1]}`,
    );
  }

  /** Why `read` gave no number. */
  describe(text: string, column: number, unit?: DateUnit): string {
    if (text === "") return "the cell is empty";
    const cause =
      this.timeMisfit(text, column, unit) ??
      this.numbers(column).misfit(text) ??
      `is not ${/^\[|±|\+\/?-/.test(text) ? "a valid interval" : "a number"}`;
    return `${quoted(text)} ${cause}`;
  }

  private timeMisfit(text: string, column: number, unit?: DateUnit): string | undefined {
    const written = parseTime(text);
    const { kind } = this.times(column);
    if (written && Object.keys(written.readings).length === 0)
      return "is a date with a day, a time or a zone that cannot be read";
    if (written?.mark && this.givenOrder && !written.readings[this.givenOrder])
      return `is no date with --date-order ${this.givenOrder}`;
    if (kind && unit)
      return `is not a ${kind === "duration" ? "time" : "date"}, as most cells of its column are`;
    if (!written) return undefined;
    return `is a date or a time, not a number${kind ? "; --dates makes it one" : ""}`;
  }

  private filledCells(column: number): Cell[] {
    return this.sample
      .filter(({ cells, fault }) => !fault && !looksMissing(cells[column]))
      .map(({ cells, line }) => ({ text: cells[column], line }));
  }
}

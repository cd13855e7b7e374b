// One column's dates, clock times or durations.

import { DAY } from "@tightbound/interval/internal";
import { quoted, TableError } from "../errors.ts";
import type { Cell, DateOrder, DateUnit, TimeKind } from "../types.ts";
import { DateOrders } from "./date-order.ts";
import { isoDay, momentText, UNIT_LENGTHS } from "./dates.ts";
import type { ColumnSpelling } from "./decimal-marks.ts";
import { areDurations, durationText, splitDuration } from "./spelled-durations.ts";
import { type Moment, parseTime, type WrittenTime } from "./time-forms.ts";

/** Spreadsheets put two-digit years from 30 in the 1900s, and C's `strptime` only those from 69. */
const DISPUTED_YEARS = [30, 68];

type TimeCell = Cell & { readonly written: WrittenTime };

const USUAL_DENOMINATOR = /\/(1920|2000|2048)$/;

/** Fractions such as 03/2024 are months only if the whole column is like that, and it is not 1/2000 and 3/2000. */
function areMonths(times: readonly TimeCell[], cellCount: number): boolean {
  const months = new Set(times.map(({ written }) => written.readings.any?.month));
  if (times.length < cellCount || months.has(undefined)) return false;
  if (times.some(({ text }) => /\b0/.test(text))) return true;
  return months.size > 1 && !times.every(({ text }) => USUAL_DENOMINATOR.test(text));
}

/** The second of two rows such as "Jan-24" and "Jan-25", which are likelier to be days than years apart. */
function dayAmongMonths(times: readonly TimeCell[]): Cell | undefined {
  return times.find(({ written }, at) => {
    const [before, moment] = [times[at - 1]?.written.readings.any, written.readings.any];
    return written.form === "short month" && before?.month === moment?.month && before?.year !== moment?.year;
  });
}

/** Where clock times that otherwise rise fall back by more than half a day. */
function firstPastMidnight(times: readonly TimeCell[]): Cell | undefined {
  const clocks = times.map(({ written }) => written.readings.any?.nanoseconds ?? 0n);
  const falls = [...clocks.keys()].filter((at) => at > 0 && clocks[at] < clocks[at - 1]);
  const isMidnight = (at: number): boolean => clocks[at - 1] <= DAY && clocks[at - 1] - clocks[at] > DAY / 2n;
  return falls.every(isMidnight) ? times[falls[0]] : undefined;
}

/** 20240131, perhaps with a time. It is a plain number too, so it is a date only where the year is said to be first. */
export const PACKED_DATE =
  /^((?:1[89]|20)\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(?:([01]\d|2[0-4])([0-5]\d)?([0-5]\d)?)?$/;

function unpacked(text: string): string {
  const [, year, month, day, hours = "00", minutes = "00", seconds = "00"] = PACKED_DATE.exec(text) ?? [];
  return year ? `${year}-${month}-${day}T${hours}:${minutes}:${seconds}` : text;
}

export class TimeColumn {
  /** What most of the first cells hold. */
  readonly kind?: TimeKind;
  readonly orders = new DateOrders();
  private readonly isBlank: boolean;
  private readonly isPacked: boolean;
  private readonly spelling: ColumnSpelling;
  private readonly givenOrder?: DateOrder;
  private readonly mayBeDay?: Cell;
  private readonly pastMidnight?: Cell;
  private readonly warn: (message: string) => void;
  private hasWarned = false;

  /** `cells` are those of the sample that are not missing. */
  constructor(
    cells: readonly Cell[],
    spelling: ColumnSpelling,
    givenOrder: DateOrder | undefined,
    warn: (message: string) => void,
  ) {
    this.isPacked =
      givenOrder === "ymd" && cells.length > 0 && cells.every(({ text }) => PACKED_DATE.test(text));
    this.spelling = spelling;
    const all = cells.flatMap((cell) => {
      const written = this.parse(cell);
      return written ? [{ ...cell, written }] : [];
    });
    const times = areMonths(all, cells.length)
      ? all
      : all.filter(({ written }) => written.form !== "fraction");
    const count = (kind: TimeKind): number => times.filter(({ written }) => written.kind === kind).length;
    const spelled = cells.flatMap(({ text }) => splitDuration(text) ?? []);
    const zeros = spelled.length > 0 ? cells.filter(({ text }) => text === "0").length : 0;
    const durations =
      count("duration") +
      (areDurations(spelled) || count("duration") >= spelled.length ? spelled.length + zeros : 0);
    if (2 * durations > cells.length) this.kind = "duration";
    else if (2 * (count("date") + count("month")) > cells.length)
      this.kind = count("date") ? "date" : "month";
    this.isBlank = cells.length === 0;
    this.givenOrder = givenOrder;
    this.warn = warn;
    if (this.kind === "duration" && spelled.length === 0) this.pastMidnight = firstPastMidnight(times);
    if (givenOrder) return;
    this.mayBeDay = dayAmongMonths(times);
    for (const time of times) this.orders.learn(time.written, time);
  }

  /**
   * The cell as an exact number, if it is a time of the column's kind.
   *
   * @throws {TableError} if it has two readings and nothing decides between them.
   */
  read(cell: Cell, unit: DateUnit): string | undefined {
    const written = this.parse(cell);
    if (!written) {
      const spelled = this.kind === "duration" ? splitDuration(cell.text) : undefined;
      return (
        spelled &&
        durationText(spelled, UNIT_LENGTHS[unit], (number) => this.spelling.read(number, cell.line))
      );
    }
    if (!this.admits(written)) return undefined;
    if (this.mayBeDay) {
      throw new TableError(
        "AMBIGUOUS_TABLE",
        `line ${this.mayBeDay.line}: ${quoted(this.mayBeDay.text)} may end in a day or in a year; ` +
          "if it is a day add the year, and if not give --date-order dmy",
      );
    }
    const { readings, mark, kind } = written;
    const moment = this.givenOrder
      ? (readings[this.givenOrder] ?? readings.any)
      : mark
        ? this.orders.read(written, cell)
        : readings.any;
    if (!moment) return undefined;
    const doubt = this.hasWarned ? undefined : this.doubtAbout(cell, written, moment);
    if (doubt) this.warn(doubt);
    this.hasWarned ||= doubt !== undefined;
    return momentText(moment, kind, unit);
  }

  private parse({ text }: Cell): WrittenTime | undefined {
    return parseTime(this.isPacked ? unpacked(text) : text);
  }

  /** Among numbers, "1-May-24" is more likely a number that a spreadsheet has spoilt. */
  private admits({ kind, form }: WrittenTime): boolean {
    if (form === "fraction") return this.kind === "month";
    if (this.kind === undefined) return form === "standard" || this.isBlank;
    return (kind === "duration") === (this.kind === "duration");
  }

  private doubtAbout(
    { line, text }: Cell,
    { hasShortYear }: WrittenTime,
    moment: Moment,
  ): string | undefined {
    if (this.pastMidnight) {
      const place = `line ${this.pastMidnight.line}: ${quoted(this.pastMidnight.text)}`;
      return `${place} is read as earlier on the same day; if midnight has passed, put the date in each cell`;
    }
    if (!hasShortYear) return undefined;
    const shortYear = (moment.year as number) % 100;
    const isDisputed = shortYear >= DISPUTED_YEARS[0] && shortYear <= DISPUTED_YEARS[1];
    if (!isDisputed && !this.orders.mayBeYearFirst) return undefined;
    const remedy = isDisputed
      ? "for another century, write the year in full"
      : "--date-order ymd puts the year first";
    return `line ${line}: ${quoted(text)} is read as ${isoDay(moment)}; ${remedy}`;
  }
}

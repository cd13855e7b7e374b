// What a model remembers of a variable that stands for dates, and dates as that variable's values.

import { mid, parseInterval } from "@tightbound/interval";
import {
  type DateCount,
  dateNumber,
  refuse,
  requireChoice,
  requireObject,
  requireText,
  SECOND,
  startOf,
} from "@tightbound/interval/internal";

/** What the numbers of a variable count. */
export interface TimeScale {
  /** Of dates: years count from year 0, and days and seconds from 1970-01-01 UTC. */
  readonly unit: "years" | "days" | "seconds";
  /** What the data were. With "month" and "years", each month is a twelfth. Default: "date". */
  readonly kind?: "date" | "month" | "duration";
  /** The name of the column that held them. */
  readonly column?: string;
}

/** By the name of the variable. */
export type TimeScales = Readonly<Record<string, TimeScale>>;

/** A `Date`, or text such as "2024-05-01", "2024-05" or "2024-05-01T14:30:00+02:00". Without a zone it is UTC. */
export type DateLike = Date | string;

const ISO_DATE =
  /^(\d{4})-(\d\d)(?:-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?(?:Z|([+-])([01]\d):?([0-5]\d))?)?)?$/;

/** A checked copy. */
export function readTimeScales(times: TimeScales | undefined): TimeScales | undefined {
  if (times === undefined) return undefined;
  requireObject("times", times);
  const entries = Object.entries(times).map(([name, scale]) => {
    requireObject(`times.${name}`, scale);
    const { unit, kind, column } = scale;
    requireChoice(`times.${name}.unit`, unit, ["years", "days", "seconds"]);
    if (kind !== undefined) requireChoice(`times.${name}.kind`, kind, ["date", "month", "duration"]);
    if (column !== undefined) requireText(`times.${name}.column`, column);
    return [name, { unit, ...(kind && { kind }), ...(column !== undefined && { column }) }];
  });
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

/** Undefined for durations, which have no place in the calendar. */
export function dateCountOf({ unit, kind }: TimeScale): DateCount | undefined {
  if (kind === "duration") return undefined;
  return unit === "years" && kind === "month" ? "twelfths" : unit;
}

/** The nanoseconds since 1970, if the value is a date. */
export function instantOf(date: unknown): bigint | undefined {
  if (date instanceof Date)
    return Number.isNaN(date.getTime()) ? undefined : BigInt(date.getTime()) * 1_000_000n;
  const match = typeof date === "string" ? ISO_DATE.exec(date) : null;
  if (!match) return undefined;
  const [, year, month, day = 1, hours = 0, minutes = 0, seconds = 0, fraction = "", sign, ...zone] = match;
  const start = startOf(Number(year), Number(month), Number(day));
  const offset = sign ? Number(`${sign}1`) * (60 * Number(zone[0]) + Number(zone[1])) : 0;
  const time = 60 * (60 * Number(hours) + Number(minutes) - offset) + Number(seconds);
  return start === undefined ? undefined : start + BigInt(time) * SECOND + BigInt(fraction.padEnd(9, "0"));
}

/** The exact number that a date has on a model's scale, as text that a formula takes as a value. */
export function dateValue(date: DateLike, scale: TimeScale | undefined): string {
  const count = scale && dateCountOf(scale);
  if (!count) return refuse("the value", "a number, as the variable was not fitted on dates", date);
  return dateNumber(instantOf(date) ?? refuse("a date", 'a Date, or text such as "2024-05-01"', date), count);
}

/** A model's argument as a double. A date gets the double that it had in the data, so the ends are in the domain. */
export function coordinateOf(x: number | DateLike, times: TimeScales | undefined, variable: string): number {
  if (typeof x === "number") return x;
  const isDate =
    x instanceof Date ||
    (typeof x === "string" && Number.isNaN(Number(x)) && (times?.[variable] || ISO_DATE.test(x)));
  return isDate ? mid(parseInterval(dateValue(x, times?.[variable]))) : (x as unknown as number);
}

/** A new array of `coordinateOf` each. */
export function coordinatesOf(
  xs: ArrayLike<number | DateLike>,
  times: TimeScales | undefined,
  variable: string,
): Float64Array {
  const hasDates = !ArrayBuffer.isView(xs) && (times !== undefined || typeof xs[0] !== "number");
  return hasDates
    ? Float64Array.from(xs, (x) => coordinateOf(x, times, variable))
    : new Float64Array(xs as ArrayLike<number>);
}

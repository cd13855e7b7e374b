// Dates and times as exact numbers.

import { DAY, fractionText, SECOND, startOf } from "@tightbound/interval/internal";
import { quoted, TableError } from "../errors.ts";
import type { DateOrder, DateUnit, TimeKind } from "../types.ts";
import { durationText, splitDuration } from "./spelled-durations.ts";
import { PLAIN_DECIMAL } from "./spelling.ts";
import { type Moment, parseTime } from "./time-forms.ts";

/** A duration has no place in the calendar, so its year is the Julian one of 365.25 days. */
export const UNIT_LENGTHS: Readonly<Record<DateUnit, bigint>> = {
  years: 31_557_600n * SECOND,
  days: DAY,
  seconds: SECOND,
};

/** A whole number or a fraction. In years, a bare month is a twelfth. */
export function momentText({ nanoseconds, year, month = 1 }: Moment, kind: TimeKind, unit: DateUnit): string {
  if (unit !== "years" || year === undefined) return fractionText(nanoseconds, UNIT_LENGTHS[unit]);
  if (kind === "month") return fractionText(BigInt(12 * year + month - 1), 12n);
  const [first, next] = [startOf(year, 1, 1), startOf(year + 1, 1, 1)] as bigint[];
  return fractionText(BigInt(year) * (next - first) + nanoseconds - first, next - first);
}

/** The day of a date, as 2024-03-01. */
export function isoDay({ nanoseconds }: Moment): string {
  return new Date(Number(nanoseconds / 1_000_000n)).toISOString().split("T")[0];
}

/** What the numbers of a column count, such as "days since 1970-01-01". */
export function describeTimeUnit(kind: TimeKind, unit: DateUnit): string {
  if (kind === "duration") return unit;
  return unit === "years" ? "decimal years" : `${unit} since 1970-01-01`;
}

/**
 * One date, clock time or duration as an exact whole number or fraction; undefined if the text is none.
 *
 * @throws {TableError} if only `order` could tell its day from its month.
 */
export function readTime(
  text: string,
  unit: DateUnit,
  order?: DateOrder,
): { kind: TimeKind; text: string } | undefined {
  const written = parseTime(text.trim());
  if (!written) {
    const spelled = splitDuration(text.trim());
    const plain = (number: string): string | undefined => (PLAIN_DECIMAL.test(number) ? number : undefined);
    const length = spelled && durationText(spelled, UNIT_LENGTHS[unit], plain);
    return length === undefined ? undefined : { kind: "duration", text: length };
  }
  const { kind, readings, mark } = written;
  const { any, dmy, mdy, ymd } = readings;
  const chosen = order && readings[order];
  if (!chosen && mark !== "." && dmy && mdy && dmy.nanoseconds !== mdy.nanoseconds) {
    const message = `${quoted(text)} may have its day or its month first; write ${isoDay(dmy)} or ${isoDay(mdy)}`;
    throw new TableError("AMBIGUOUS_TABLE", message);
  }
  const moment = chosen ?? any ?? dmy ?? mdy ?? ymd;
  return moment && { kind, text: momentText(moment, kind, unit) };
}

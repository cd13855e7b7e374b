// Dates and times as exact numbers. Only forms with one reading are understood: 01/02/2024 has two.

import type { DateUnit } from "../types.ts";

const YEAR_FIRST = /^(?<year>\d{4})(?:-(?<only>\d\d)$|(?<mark>[-/.])(?<month>\d\d?)\k<mark>(?<day>\d\d?))/;
const DAY_FIRST = /^(?<day>\d\d?)\.(?<month>\d\d?)\.(?<year>\d{4})/;
const TIME =
  /^(?:[T ](\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)? ?(?:Z|UTC|([+-])(\d\d):?([0-5]\d)?)?)?$/;
const SECOND = 1_000_000_000n;

/** Nanoseconds from 1970 to the start of a day, unless the calendar has no such day. */
function startOf(year: number, month: number, day: number): bigint | undefined {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 ? BigInt(date.getTime()) * 1_000_000n : undefined;
}

/** Nanoseconds from midnight UTC. */
function timeOfDay(text: string): bigint | undefined {
  const match = TIME.exec(text);
  if (!match) return undefined;
  const [, hours = 0, minutes = 0, seconds = 0, fraction = "", sign, zoneHours = 0, zoneMinutes = 0] = match;
  if (Number(hours) > 24 || Number(zoneHours) > 23) return undefined;
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const whole = 60 * (60 * Number(hours) + Number(minutes) - zone) + Number(seconds);
  return BigInt(whole) * SECOND + BigInt(fraction.padEnd(9, "0"));
}

function fractionText(numerator: bigint, denominator: bigint): string {
  return numerator % denominator === 0n ? String(numerator / denominator) : `${numerator}/${denominator}`;
}

/** A date as a whole number or a fraction; undefined if the cell is none. In years, a bare month is a twelfth. */
export function dateText(cell: string, unit: DateUnit): string | undefined {
  const match = YEAR_FIRST.exec(cell) ?? DAY_FIRST.exec(cell);
  if (!match?.groups) return undefined;
  const { only, day = 1 } = match.groups;
  const [year, month] = [Number(match.groups.year), Number(only ?? match.groups.month)];
  const [start, time] = [startOf(year, month, Number(day)), timeOfDay(cell.slice(match[0].length))];
  if (start === undefined || time === undefined) return undefined;
  if (unit !== "years") return fractionText(start + time, unit === "days" ? 86_400n * SECOND : SECOND);
  if (only) return fractionText(BigInt(12 * year + month - 1), 12n);
  const [first, next] = [startOf(year, 1, 1), startOf(year + 1, 1, 1)] as bigint[];
  return fractionText(BigInt(year) * (next - first) + start + time - first, next - first);
}

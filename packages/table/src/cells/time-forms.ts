// The ways in which dates, clock times and durations are written, and what each can mean.

import { DAY, SECOND, startOf } from "@tightbound/interval/internal";
import type { DateOrder, TimeKind } from "../types.ts";
import { monthNumber } from "./month-names.ts";
import { PLAIN_DECIMAL } from "./spelling.ts";

/** Longer cells are text. */
const MAX_TIME_LENGTH = 64;
/** Two-digit years below this are in the 2000s, and the others in the 1900s. */
const CENTURY_PIVOT = 50;

export interface Moment {
  /** From 1970, or the length of a duration. */
  readonly nanoseconds: bigint;
  /** As written. A duration has neither. */
  readonly year?: number;
  readonly month?: number;
}

export interface WrittenTime {
  readonly kind: TimeKind;
  /** What it means in each order of its numbers, or in `any`. Empty if no calendar or clock has it. */
  readonly readings: Partial<Record<DateOrder | "any", Moment>>;
  /** A "standard" form is a date wherever it stands. "Jan-24" is a "short month", and "03/2024" a "fraction". */
  readonly form?: "standard" | "short month" | "fraction";
  /** What stands between three numbers whose order is open. */
  readonly mark?: string;
  readonly hasShortYear?: boolean;
}

/** Text without a digit, or a name such as c12. A wide header has many. */
const NAME = /^\D*$|^[a-z_]+\d+$/i;

const CLOCK =
  /^(\d\d?)(?::([0-5]\d)(?::([0-5]\d)(?:[.,](\d{1,9}))?)?)? ?(?:([ap])\.? ?m\.?)? ?(?:Z|UTC|GMT)?(?:([+-])(\d\d?):?([0-5]\d)?)?$/i;
/** "08:00-09:00" is a span of time, and not a time nine hours behind UTC, unless its date is "standard". */
const SPAN = /^\d\d?:\d\d ?(?:[ap]m ?)?-\d\d?(?::\d\d)?$/i;
const DURATION = /^(-)?(?:(\d+) days?,? \+?)?(\d+):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,9}))?$/;
const DATE_AND_CLOCK = /^(.+?)(?:(?:T|,? (?:at )?|[_:])(\d\d?(?::\d\d.*| ?[ap]m)))?$/i;
/** Other languages only in full, as their "mar." may be a month. */
const WEEKDAY = new RegExp(
  "^(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?|" +
    "(?:mon|diens|donners|frei|sams|sonn)tag|mittwoch|(?:maan|dins|woens|donder|vrij|zater|zon)dag|" +
    "(?:lun|mar|mercre|jeu|vendre|same)di|dimanche|(?:lune|marte|mercole|giove|vener)dì|sabato|domenica|" +
    "lunes|martes|miércoles|jueves|viernes|sábado|domingo|(?:segunda|terça|quarta|quinta|sexta)-feira)\\.?,? ",
  "i",
);

/** Offsets from UTC. Names that several zones share, such as CST and IST, are left out. */
const ZONES: Readonly<Record<string, string>> = {
  EST: "-0500",
  EDT: "-0400",
  MST: "-0700",
  MDT: "-0600",
  PST: "-0800",
  PDT: "-0700",
  CET: "+0100",
  CEST: "+0200",
  EET: "+0200",
  EEST: "+0300",
  JST: "+0900",
};

const YEAR_FIRST = /^(\d{4})(?:-(\d\d)|([-/.])(\d\d?)\3(\d\d?))$/;
const THREE_NUMBERS = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const FRACTION = /^(?:(\d\d?)\/((?:19|20)\d\d)|((?:19|20)\d\d)\/(\d\d?))$/;
const SHORT_MONTH = /^(?!set|gen|out)(\p{L}+)(?:-| ')(\d\d)$/iu;
const NAMED_MONTH: readonly RegExp[] = [
  /^(?<day>\d\d?)(?:st|nd|rd|th|er)?[-/. ]{0,2}(?<name>\p{L}+)[-/., ]{0,2}(?<year>\d{4}|\d\d)$/u,
  /^(?<name>\p{L}+)[-/. ]{1,2}(?<day>\d\d?)(?:st|nd|rd|th)?[-/, ]{1,2}(?<year>\d{4}|\d\d)$/u,
  /^(?<year>\d{4})[-/. ](?<name>\p{L}+)(?:[-/. ]{1,2}(?<day>\d\d?))?$/u,
  /^(?<name>\p{L}+)[-/., ]{1,2}(?<year>\d{4})$/u,
];

/** Nanoseconds from midnight UTC. */
function timeOfDay(text: string): bigint | undefined {
  const match = CLOCK.exec(text);
  if (!match) return undefined;
  const [, written, minutes = 0, seconds = 0, fraction = "", half, sign, zoneHours = 0, zoneMinutes = 0] =
    match;
  if (Number(written) > (half ? 12 : 24) || Number(zoneHours) > 23) return undefined;
  const hours = half ? (Number(written) % 12) + (/p/i.test(half) ? 12 : 0) : Number(written);
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHours) + Number(zoneMinutes));
  const whole = 60 * (60 * hours + Number(minutes) - zone) + Number(seconds);
  return BigInt(whole) * SECOND + BigInt(fraction.padEnd(9, "0"));
}

/** As in a spreadsheet, 12:30 is hours and minutes, but 12:30.5 is minutes and seconds. */
function duration(text: string): bigint | undefined {
  const match = DURATION.exec(text);
  if (!match) return /^\d\d?(:| ?[ap]\.?m\.?$)/i.test(text) && !SPAN.test(text) ? timeOfDay(text) : undefined;
  const [, minus, days, first, second, third, fraction = ""] = match;
  const [hours, minutes, seconds = 0] = fraction && !third ? [0, first, second] : [first, second, third];
  const whole = 60n * (60n * BigInt(hours) + BigInt(minutes)) + BigInt(seconds);
  const clock = whole * SECOND + BigInt(fraction.padEnd(9, "0"));
  // In Python's "-1 day, 23:00:00" the sign belongs to the days alone.
  const sign = minus ? -1n : 1n;
  return days ? sign * BigInt(days) * DAY + clock : sign * clock;
}

type Fields = readonly [year: string, month: string | number, day?: string];
type WrittenDate = Omit<WrittenTime, "kind" | "readings"> & {
  readonly fields: Partial<Record<DateOrder | "any", Fields>>;
};

function namedDate(text: string): WrittenDate | undefined {
  const short = SHORT_MONTH.exec(text);
  const groups = short
    ? { name: short[1], year: short[2] }
    : NAMED_MONTH.find((form) => form.test(text))?.exec(text)?.groups;
  const { name = "", year = "", day }: Partial<Record<string, string>> = groups ?? {};
  const month = monthNumber(name);
  if (month === undefined) return undefined;
  const hasShortYear = year.length === 2;
  const fields: WrittenDate["fields"] = { any: [year, month, day] };
  if (hasShortYear && day && /^\d\d/.test(text)) fields.ymd = [day, month, year];
  return { fields, hasShortYear, form: short ? "short month" : undefined };
}

function writtenDate(text: string): WrittenDate | undefined {
  const standard = YEAR_FIRST.exec(text);
  if (standard) {
    const [, year, only, , month, day] = standard;
    return { fields: { any: [year, only ?? month, day] }, form: "standard" };
  }
  const numbers = THREE_NUMBERS.exec(text);
  if (numbers) {
    const [, first, mark, second, last] = numbers;
    const hasShortYear = last.length === 2;
    const fields: WrittenDate["fields"] = { dmy: [last, second, first], mdy: [last, first, second] };
    if (hasShortYear && first.length === 2) fields.ymd = [first, second, last];
    return { fields, mark, hasShortYear, form: mark === "." && !hasShortYear ? "standard" : undefined };
  }
  const fraction = FRACTION.exec(text);
  if (!fraction) return namedDate(text);
  return { fields: { any: [fraction[2] ?? fraction[3], fraction[1] ?? fraction[4]] }, form: "fraction" };
}

/** Rarer spellings as the usual ones: C's `ctime`, ISO 8601's basic format, quarters, and those of some countries. */
function usualSpelling(cell: string): string {
  if (/^\d{1,4}[-/.:][\d/.:-]*\d(?:[ T]\d+:[\d.:Z]+)?$/.test(cell)) return cell;
  return cell
    .replace(/\s+/g, " ")
    .replace(/^="(.*)"$|^'(.*)$/, "$1$2")
    .replace("−", "-")
    .replace(/ ([A-Z]{2,3}T)$/, (whole, name: string) => ZONES[name] ?? whole)
    .replace(WEEKDAY, "")
    .replace(/ (?:de|of) /g, " ")
    .replace(/^(\p{L}+ \d\d?) (\d\d:\d\d:\d\d(?: UTC| GMT)?) (\d{4})$/u, "$1 $3 $2")
    .replace(/^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)/, "$1-$2-$3T$4:$5:$6")
    .replace(/^((?:19|20)\d\d)[年년.] ?(\d\d?)[月월.] ?(\d\d?)[日일.]?(?= |$)/, "$1-$2-$3")
    .replace(/^(\d{4})年(\d\d?)月(\d\d?)日/, "$1-$2-$3 ")
    .replace(/^(\d\d?\. ?\d\d?\. ?\d{4})\./, "$1")
    .replace(
      /^(\d\d?\.\d\d?\.\d{4})(?: klo)? (\d\d?(?:\.\d\d){2})$/,
      (_, day, time) => `${day} ${time.replaceAll(".", ":")}`,
    )
    .replace(
      /(?:(오전|上午|午前)|오후|下午|午後) ?([\d:]+)$/,
      (_, morning, time) => `${time} ${morning ? "AM" : "PM"}`,
    )
    .replace(/^Q([1-4])[ /-](\d{4})$/, "$2Q$1")
    .replace(
      /^(\d{4})[ -]?Q([1-4])$/,
      (_, year, quarter) => `${year}-${String(3 * quarter - 2).padStart(2, "0")}`,
    );
}

/** Undefined if the cell has the form of no date, clock time or duration. */
export function parseTime(cell: string): WrittenTime | undefined {
  if (cell.length > MAX_TIME_LENGTH || PLAIN_DECIMAL.test(cell) || NAME.test(cell)) return undefined;
  const text = usualSpelling(cell);
  const nanoseconds = duration(text);
  if (nanoseconds !== undefined) return { kind: "duration", readings: { any: { nanoseconds } } };
  const [, dayText = "", clockText] = DATE_AND_CLOCK.exec(text) ?? [];
  const date = writtenDate(dayText);
  if (!date) return undefined;
  const isSpan = date.form !== "standard" && SPAN.test(clockText ?? "");
  const clock = clockText === undefined ? 0n : isSpan ? undefined : timeOfDay(clockText);
  const readings: WrittenTime["readings"] = {};
  let kind: TimeKind = "date";
  for (const [order, [yearText, monthText, day]] of Object.entries(date.fields)) {
    if (day === undefined) kind = "month";
    const century = yearText.length > 2 ? 0 : Number(yearText) < CENTURY_PIVOT ? 2000 : 1900;
    const [year, month] = [century + Number(yearText), Number(monthText)];
    const start = startOf(year, month, Number(day ?? 1));
    if (start === undefined || clock === undefined || (day === undefined && clockText)) continue;
    readings[order as DateOrder] = { nanoseconds: start + clock, year, month };
  }
  return { kind, readings, form: date.form, mark: date.mark, hasShortYear: date.hasShortYear };
}

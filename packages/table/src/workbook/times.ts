// A workbook's dates, times and durations as text: `2024-03-01T14:30:00.5`, or `h:mm:ss.fff` with any number of hours.

import type { StoredTime } from "./grid.ts";

/** What a number format shows: a day, a time without its day, or elapsed time such as `[h]:mm`. */
export type TimeFormat = "date" | "clock" | "elapsed";

const DAY = 86_400_000;
/** Day 0 of each date system, in milliseconds from 1970. */
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
/** Excel has a day 60, 29 February 1900, that the calendar lacks. */
const FALSE_LEAP_DAY = 60;
/** A clock format hides the days. From this many on (27 years, or 1927) they are a date and no duration. */
const LEAST_HIDDEN_DATE = 10_000;
/** In milliseconds. A date that is saved with 15 digits is off by up to 0.0043. */
const STORAGE_NOISE = 0.02;

/** The formats that a file may use without defining them. Those from 27 to 36 and from 50 on are Asian. */
export function builtInFormat(id: number): TimeFormat | undefined {
  const within = (...ends: [number, number][]): boolean => ends.some(([lo, hi]) => lo <= id && id <= hi);
  if (id === 46 || id === 79) return "elapsed";
  if (within([18, 21], [32, 35], [45, 47], [55, 56], [75, 76], [78, 80])) return "clock";
  return within([14, 22], [27, 36], [50, 58], [71, 81]) ? "date" : undefined;
}

/** Undefined for a format of plain numbers, whatever unit, colour or currency it adds. */
export function formatOfCode(code: string): TimeFormat | undefined {
  const [bare] = code.replace(/"[^"]*"|[\\_*].|\[(?!(?:h+|m+|s+)\])[^[\]]*\]|general/gi, "").split(";");
  if (/[0#?]/.test(bare.replace(/(s\]?)[.,]0+/gi, "$1"))) return undefined;
  if (bare.includes("[")) return "elapsed";
  if (/[yd]|mmm/i.test(bare)) return "date";
  if (/[hs]/i.test(bare)) return "clock";
  return /m/i.test(bare) ? "date" : undefined;
}

/** `:mm:ss` or `:mm:ss.fff` of a whole number of milliseconds. */
function afterHours(milliseconds: number): string {
  return new Date(milliseconds % DAY)
    .toISOString()
    .slice(13, 23)
    .replace(/\.000$/, "");
}

function durationText(milliseconds: number): string {
  const size = Math.abs(milliseconds);
  return `${milliseconds < 0 ? "-" : ""}${Math.floor(size / 3_600_000)}${afterHours(size)}`;
}

const withoutMidnight = (text: string): string => text.replace(/T00:00:00(\.0*)?Z?$/, "");

function dateText(milliseconds: number): string {
  return withoutMidnight(new Date(milliseconds).toJSON()?.replace(/(\.000)?Z$/, "") ?? "#NUM!");
}

/** A spreadsheet resolves times to the millisecond, and stores 01:00 as a double just beside 1/24. */
function rounded(milliseconds: number, write: (whole: number) => string): StoredTime {
  const whole = Math.round(milliseconds);
  if (!Number.isSafeInteger(whole)) return { text: "#NUM!" };
  return { text: write(whole), isRounded: Math.abs(milliseconds - whole) > STORAGE_NOISE };
}

/** A count of days as its format shows it. */
export function serialTime(days: number, format: TimeFormat, isFrom1904: boolean): StoredTime {
  return rounded(days * DAY, (time) => {
    if (format === "elapsed" || (format === "clock" && days < LEAST_HIDDEN_DATE)) return durationText(time);
    if (isFrom1904) return dateText(EPOCH_1904 + time);
    const day = Math.floor(time / DAY);
    // Excel has no negative dates. The programs that write them count by the true calendar.
    if (day < 0 || day > FALSE_LEAP_DAY) return dateText(EPOCH_1900 + time);
    // Days 0 and 60 are spelled as Excel shows them, which the cell reader refuses as no dates.
    const text = dateText(EPOCH_1900 + DAY + time);
    return text.replace("1899-12-31", "1900-01-00").replace("1900-03-01", "1900-02-29");
  });
}

const ISO_DURATION = /^(-?)P(?:0+Y)?(?:0+M)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;
const ISO_TIME = /^(?:(\d{4}-\d\d-\d\d)T|T?)(\d\d):(\d\d):(\d\d(?:\.(\d+))?)Z?$/;
/** More decimals of a second than this come from printing a double, and not from a clock. */
const MOST_TRUE_DECIMALS = 6;

function millisecondsOf([days, hours, minutes, seconds]: readonly (string | undefined)[]): number {
  return (
    (((Number(days ?? 0) * 24 + Number(hours ?? 0)) * 60 + Number(minutes ?? 0)) * 60 +
      Number(seconds ?? 0)) *
    1000
  );
}

/** A date, a time or a duration that is stored in ISO 8601. The machine's time zone plays no part. */
export function isoTime(stored: string, format?: TimeFormat): StoredTime {
  const duration = ISO_DURATION.exec(stored);
  if (duration) return rounded((duration[1] ? -1 : 1) * millisecondsOf(duration.slice(2)), durationText);
  const [, day, hours, minutes, seconds, decimals = ""] = ISO_TIME.exec(stored) ?? [];
  if (hours === undefined) return { text: stored };
  // Some programs put a bare time on day 0.
  const hasDay = day !== undefined && !(/^1899-12-3/.test(day) && format !== undefined && format !== "date");
  if (decimals.length <= MOST_TRUE_DECIMALS)
    return { text: hasDay ? withoutMidnight(stored) : `${Number(hours)}:${minutes}:${seconds}` };
  const time = millisecondsOf(["0", hours, minutes, seconds]);
  return rounded(time, hasDay ? (whole) => dateText(Date.parse(day) + whole) : durationText);
}

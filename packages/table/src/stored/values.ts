// Stored values as the text of cells, and as planes.

import {
  arrayPlanes,
  mapPlanes,
  type NumberPlanes,
  SECOND,
  scaledPlanes,
  wordsOf,
} from "@tightbound/interval/internal";
import { type FixedUnit, SECONDS_IN, tickPlanes } from "../cells/ticks.ts";
import { integerReader, numbersOf, spanReader, type Vector } from "./vector.ts";

/** The milliseconds that a `Date` may be from 1970. */
const DATE_RANGE = 8_640_000_000_000_000n;

function decimalText(integer: bigint, scale: number): string {
  if (scale <= 0) return scale === 0 ? String(integer) : `${integer}e${-scale}`;
  const digits = String(integer < 0n ? -integer : integer).padStart(scale + 1, "0");
  return `${integer < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function fractionOfSecond(nanoseconds: bigint): string {
  return nanoseconds === 0n ? "" : `.${String(nanoseconds).padStart(9, "0").replace(/0+$/, "")}`;
}

/** As 36:05:10.25. */
function clockText(nanoseconds: bigint): string {
  const size = nanoseconds < 0n ? -nanoseconds : nanoseconds;
  const seconds = size / SECOND;
  const parts = [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n].map((part) =>
    String(part).padStart(2, "0"),
  );
  return (nanoseconds < 0n ? "-" : "") + parts.join(":") + fractionOfSecond(size % SECOND);
}

/** An interval of the calendar. Months have no fixed length, so with them it is no duration. */
export function periodText(months: number, days: number, nanoseconds: bigint): string {
  const clock = clockText(BigInt(days) * 86_400n * SECOND + nanoseconds);
  return months === 0 ? clock : `${months} ${months === 1 ? "month" : "months"} ${clock}`;
}

/** In ISO 8601, with `suffix` after the time. Without one it is the day alone. */
function instantText(nanoseconds: bigint, suffix?: string): string {
  const fraction = ((nanoseconds % SECOND) + SECOND) % SECOND;
  const milliseconds = (nanoseconds - fraction) / 1_000_000n;
  if (milliseconds > DATE_RANGE || milliseconds < -DATE_RANGE) return `${milliseconds} ms from 1970`;
  const text = new Date(Number(milliseconds)).toISOString();
  return suffix === undefined ? text.split("T")[0] : text.slice(0, -5) + fractionOfSecond(fraction) + suffix;
}

export function hexText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function valueReader(vector: Vector): (row: number) => string {
  const { kind, scale = 0, zone } = vector.type;
  if (kind === "boolean") return (row) => (vector.data[row] ? "true" : "false");
  if (kind === "float" || kind === "integer") {
    const numbers = numbersOf(vector);
    return (row) => (Object.is(numbers[row], -0) ? "-0" : String(numbers[row]));
  }
  if (kind === "text" || kind === "nested" || kind === "binary") {
    const [spanOf, decoder] = [spanReader(vector), new TextDecoder("utf-8", { ignoreBOM: true })];
    if (kind !== "binary") return (row) => decoder.decode(spanOf(row));
    // Old writers do not mark their text as such.
    return (row) => {
      const text = decoder.decode(spanOf(row));
      return /^\\x|\ufffd|[^\P{Cc}\t\r\n]/u.test(text) ? `\\x${hexText(spanOf(row))}` : text;
    };
  }
  const integerOf = integerReader(vector);
  if (kind === "decimal") return (row) => decimalText(integerOf(row), scale);
  if (kind === "date") return (row) => instantText(integerOf(row) * 86_400n * SECOND);
  const tick = 10n ** BigInt(9 - scale);
  if (kind === "timestamp") return (row) => instantText(integerOf(row) * tick, zone ? "Z" : "");
  return (row) => clockText(integerOf(row) * tick);
}

/** Each row's text, which is exact but for a float: that has the shortest digits that give its double. A null has none. */
export function cellReader(vector: Vector): (row: number) => string | undefined {
  const [read, valid] = [valueReader(vector), vector.valid];
  return valid ? (row) => (valid[row] === 0 ? undefined : read(row)) : read;
}

/** Each row as JSON, with all the digits of its numbers. */
export function jsonReader(vector: Vector): (row: number) => string {
  const read = cellReader(vector);
  const isBare = ["float", "integer", "decimal", "boolean", "nested"].includes(vector.type.kind);
  return (row) => {
    const text = read(row);
    if (text === undefined) return "null";
    return isBare && !/^(NaN|-?Infinity)$/.test(text) ? text : JSON.stringify(text);
  };
}

export function holdsNumbers({ type: { kind } }: Pick<Vector, "type">): boolean {
  return kind === "float" || kind === "integer" || kind === "decimal";
}

function areFinite(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) if (values[row] - values[row] !== 0) return false;
  return true;
}

/** The planes of a vector that `holdsNumbers`. They hold NaN for a null, and for a float that is not finite. */
export function numberPlanes(vector: Vector): NumberPlanes {
  const { type, data, valid } = vector;
  const planes =
    type.kind === "decimal"
      ? scaledPlanes(wordsOf(data), type.width / 4, type.scale ?? 0)
      : arrayPlanes(numbersOf(vector));
  const isFloat = type.kind === "float";
  if (!valid?.includes(0) && (!isFloat || areFinite(planes.value))) return planes;
  return mapPlanes(planes, (plane) =>
    plane.map((x, row) => (valid?.[row] === 0 || (isFloat && !Number.isFinite(x)) ? NaN : x)),
  );
}

/** The days from 1970 to the start of year 0, and to that of year 10,000. */
const CALENDAR = [-719_528, 2_932_897];

/** The planes of dates or times, with NaN outside the years 0 to 9999. Undefined for any other type, and for INT96. */
export function timePlanes({ type, data, valid }: Vector, unit: FixedUnit): NumberPlanes | undefined {
  const { kind, width, scale = 0 } = type;
  if (!["date", "timestamp", "time", "duration"].includes(kind) || width > 8) return undefined;
  const unitsInDay = SECONDS_IN.days / SECONDS_IN[unit];
  const ticks = { data, width, valid };
  const planes =
    kind === "date"
      ? mapPlanes(tickPlanes(ticks, 1), (plane) => plane.map((days) => days * unitsInDay))
      : tickPlanes(ticks, Number(10n ** BigInt(scale)) * SECONDS_IN[unit]);
  if (kind === "time" || kind === "duration") return planes;
  const { value, lo, hi } = planes;
  const [first, end] = CALENDAR.map((days) => days * unitsInDay);
  // The two ends are doubles, so the tightest lower bound is on the same side of each as the time is.
  for (let row = 0; row < lo.length; row++)
    if (lo[row] < first || lo[row] >= end) value[row] = lo[row] = hi[row] = NaN;
  return planes;
}

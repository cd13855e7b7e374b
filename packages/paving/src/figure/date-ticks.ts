// Ticks at the starts of years, months, days, hours and so on, in UTC.

import { type DateCount, dateNumber } from "@tightbound/interval/internal";
import type { Range, Ticks } from "./ticks.ts";

const MINUTE = 60_000;
const HOUR = 3_600_000;
const DAY = 86_400_000;
const YEAR = 31_556_952_000;
const MONTH = 2_629_746_000;
const YEAR_10000 = 253_402_300_800_000;
const YEAR_0 = -62_167_219_200_000;

/** In milliseconds. From a month on they are mean lengths, and the calendar places the ticks. */
function steps(): number[] {
  const times = (unit: number, counts: number[]): number[] => counts.map((count) => count * unit);
  return [
    ...times(1000, [1, 2, 5, 10, 15, 30]),
    ...times(MINUTE, [1, 2, 5, 10, 15, 30]),
    ...times(HOUR, [1, 2, 3, 6, 12]),
    ...times(DAY, [1, 2, 4, 7, 14]),
    ...times(MONTH, [1, 2, 3, 6]),
    ...times(YEAR, [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000, 5000]),
  ];
}

/** The milliseconds since 1970 that a value stands for, to within their rounding. */
function timeOf(value: number, count: DateCount): number {
  if (count === "days" || count === "seconds") return value * (count === "days" ? DAY : 1000);
  const months = count === "years" ? 12 : 1;
  const periods = value * (12 / months);
  const [first, next] = [0, 1].map((after) => startOfMonth((Math.floor(periods) + after) * months));
  return first + (periods - Math.floor(periods)) * (next - first);
}

function startOfMonth(sinceYear0: number): number {
  return new Date(0).setUTCFullYear(0, sinceYear0, 1);
}

/** The multiples of the step from before `from` to after `to`. */
function timesAbout(from: number, to: number, step: number): number[] {
  const origin = step < MONTH ? 0 : YEAR_0;
  const [first, last] = [Math.floor((from - origin) / step) - 1, Math.ceil((to - origin) / step) + 1];
  return Array.from({ length: last - first + 1 }, (_, k) =>
    step < MONTH ? (first + k) * step : startOfMonth(((first + k) * step) / MONTH),
  );
}

/** Which characters of "2024-05-01 14:30:00" a label shows. The note gives the date where the labels lack it. */
function shownPart(step: number, isOneDay: boolean): [start: number, end: number] {
  if (step >= DAY) return [0, step >= YEAR ? 4 : step >= MONTH ? 7 : 10];
  return [isOneDay ? 11 : 5, step >= MINUTE ? 16 : 19];
}

/** About `wanted` ticks, or undefined for a range of under two seconds or outside the years 0 to 9999. */
export function dateTicks(range: Range, wanted: number, count: DateCount): Ticks | undefined {
  const [from, to] = range.map((value) => timeOf(value, count));
  if (!(from >= YEAR_0 && to < YEAR_10000 && to - from >= 2000)) return undefined;
  const rough = (to - from) / Math.min(Math.max(wanted, 3), 12);
  const step = steps().find((length) => 1.25 * length >= rough) as number;
  const ticks = timesAbout(from, to, step).flatMap((time) => {
    const [numerator, denominator = 1] = dateNumber(BigInt(time) * 1_000_000n, count)
      .split("/")
      .map(Number);
    const value = numerator / denominator;
    return value >= range[0] && value <= range[1]
      ? { value, text: new Date(time).toISOString().replace("T", " ") }
      : [];
  });
  if (ticks.length === 0) return undefined;
  const [start, end] = shownPart(step, new Set(ticks.map(({ text }) => text.slice(0, 10))).size === 1);
  return {
    values: ticks.map(({ value }) => value),
    labels: ticks.map(({ text }) => text.slice(start, end)),
    note: ticks[0].text.slice(0, Math.max(start - 1, 0)),
  };
}

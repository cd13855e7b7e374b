// Results as text, the same in every command.

import { certainDigits, formatInterval, formatNumber, type Interval, mid } from "@tightbound/interval";
import { exactDecimal } from "@tightbound/interval/internal";

/** A double in JSON: NaN, which stands for no value, is null, and an infinity is a string. */
export function jsonNumber(x: number): number | string | null {
  if (Number.isFinite(x)) return x;
  return Number.isNaN(x) ? null : String(x);
}

/** A value's cell in a table, which is empty if there is none. */
export function valueText(x: number): string {
  return Number.isNaN(x) ? "" : String(x);
}

/** The cells `lo` and `hi`, rounded outward. They are empty for the empty set. */
export function boundCells(lo: number, hi: number, delimiter: string): string {
  if (!(lo <= hi)) return delimiter;
  return formatNumber(lo, { rounding: "down" }) + delimiter + formatNumber(hi, { rounding: "up" });
}

/** The cells `value,lo,hi` of CSV. */
export function resultCells(value: number, { lo, hi }: Interval): string {
  if (lo === hi && value === lo) return Array(3).fill(exactDecimal(lo)).join(",");
  return `${valueText(value)},${boundCells(lo, hi, ",")}`;
}

/** The midpoint. That of a single point is called exact, so it has all its digits. */
export function midpointText(x: Interval): string {
  return x.lo === x.hi ? exactDecimal(x.lo) : String(mid(x));
}

/** `[lo, hi]`, rounded outward, or with all its digits for a single point. */
export function intervalText(x: Interval): string {
  return x.lo === x.hi ? `[${exactDecimal(x.lo)}, ${exactDecimal(x.hi)}]` : formatInterval(x);
}

/** "exact", or how many significant digits all members of the interval round to. */
export function describeCertainty(x: Interval, count: number = certainDigits(x)): string {
  if (x.lo === x.hi) return "exact";
  return count === 0 ? "no digit certain" : `${count} digit${count === 1 ? "" : "s"} certain`;
}

/** An upper bound in few digits; but not so few that they would pass a tolerance that the bound keeps. */
export function boundText(bound: number, tolerance = Infinity, digits = 6): string {
  const short = formatNumber(bound, { rounding: "up", digits });
  return bound <= tolerance && Number(short) > tolerance ? formatNumber(bound, { rounding: "up" }) : short;
}

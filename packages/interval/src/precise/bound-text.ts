// One bound as text, in the notations of the root entry point.

import { absolute, sizeOf } from "../bigfloat/rounded.ts";
import { LimitError } from "../errors.ts";
import { generalLayout, magnitudeRounding, scientificLayout, trimZeros } from "../float/decimal-digits.ts";
import { bitLength, type Dyadic, type Rounding } from "../float/dyadic.ts";
import { fixedLayout, type NotationOptions } from "../text/format-number.ts";
import { type Bound, type Extent, roundToUnits } from "./bound.ts";
import { DIGITS_PER_BIT, naturalDigits, scaledInteger, significantDigits } from "./decimal.ts";

/** More digits than the greatest precision has, and few enough that both bounds can be read back. */
export const MAX_DIGITS = 400_000;

/** Refuses to write out x without an exponent when that takes too many digits on one side of the point. */
export function requireShortFixed(x: Dyadic, decimals: number): void {
  const length = Math.max(Math.floor(sizeOf(x) * DIGITS_PER_BIT), decimals);
  if (length > MAX_DIGITS) {
    throw new LimitError(
      `fixed notation is limited to ${MAX_DIGITS} digits, but needs about ${length}; use scientific notation`,
    );
  }
}

function hexadecimal(x: Dyadic, count: number | undefined, rounding: Rounding): string {
  const places = count === undefined ? (bitLength(x.mantissa) + 2) >> 2 : count - 1;
  const exponent = x.mantissa === 0n ? 0 : sizeOf(x) - 1;
  const digits = roundToUnits(x, exponent - 4 * places, rounding)
    .toString(16)
    .padEnd(places + 1, "0");
  // Rounding up to 2.000… moves on to the next exponent.
  const [lead, shown] = digits[0] === "2" ? ["1", exponent + 1] : [digits[0], exponent];
  return `0x${lead}${places > 0 ? "." : ""}${digits.slice(1)}p${shown < 0 ? "" : "+"}${shown}`;
}

function magnitudeText(x: Dyadic, options: NotationOptions, rounding: Rounding, fallback: number): string {
  const { decimals, notation = decimals === undefined ? "general" : "fixed" } = options;
  if (notation === "fixed" && decimals !== undefined) {
    requireShortFixed(x, decimals);
    return fixedLayout(String(scaledInteger(x, decimals, rounding)), decimals);
  }
  const count = decimals === undefined ? options.digits : decimals + 1;
  if (notation === "hex") return hexadecimal(x, count, rounding);
  const rounded = significantDigits(x, count ?? fallback, rounding);
  if (notation !== "fixed")
    return notation === "general" ? generalLayout(rounded) : scientificLayout(rounded);
  const shown = count === undefined ? trimZeros(rounded.digits) : rounded.digits;
  requireShortFixed(x, -rounded.exponent);
  return fixedLayout(shown, shown.length - 1 - rounded.exponent);
}

/** x correctly rounded, with `fallback` significant digits if the options name no length. */
export function boundText(
  x: Bound,
  options: NotationOptions,
  rounding: Rounding,
  fallback: number = naturalDigits(x),
): string {
  if (typeof x === "number") return String(x);
  const isNegative = x.mantissa < 0n;
  const text = magnitudeText(absolute(x), options, magnitudeRounding(isNegative, rounding), fallback);
  return isNegative && /[1-9]/.test(text) ? `-${text}` : text;
}

/** `[lo, hi]` rounded outward. */
export function boundsText({ lo, hi }: Extent, options: NotationOptions): string {
  if (lo === Infinity) return "[empty]";
  const digits = Math.max(naturalDigits(lo), naturalDigits(hi));
  return `[${boundText(lo, options, "down", digits)}, ${boundText(hi, options, "up", digits)}]`;
}

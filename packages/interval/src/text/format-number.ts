import {
  requireChoice,
  requireInteger,
  requireNumber,
  requireOptions,
  requireRounding,
} from "../arguments/checks.ts";
import { InvalidArgumentError } from "../errors.ts";
import { exponentOf } from "../float/bits.ts";
import {
  generalDecimal,
  magnitudeRounding,
  scaledInteger,
  scientificLayout,
  significantDigits,
} from "../float/decimal-digits.ts";
import { type Rounding, roundedQuotient, toDyadic } from "../float/dyadic.ts";

/** How numbers are laid out. Give `digits` or `decimals`, not both. */
export interface NotationOptions {
  /**
   * "general" looks like JavaScript's own output; "fixed" never has an exponent; "scientific" always has;
   * "hex" is C's `0x1.8p+3`. Default: "fixed" when `decimals` is given, and otherwise "general".
   */
  notation?: "general" | "fixed" | "scientific" | "hex";
  /** Significant digits. Default: 17, or in hexadecimal as many as make it exact. */
  digits?: number;
  /** Digits after the point. */
  decimals?: number;
}

/** Options of `formatNumber`. */
export interface FormatNumberOptions extends NotationOptions {
  /** Default: "nearest". */
  rounding?: Rounding;
}

/** More than any double has: the longest has 1,074 decimals. */
const MAX_DIGITS = 2000;

export function requireNotation(options: NotationOptions, mostDigits: number = MAX_DIGITS): void {
  requireOptions(options);
  const { notation, digits, decimals } = options;
  if (notation !== undefined) requireChoice("notation", notation, ["general", "fixed", "scientific", "hex"]);
  if (digits !== undefined) requireInteger("digits", digits, 1, mostDigits);
  if (decimals === undefined) return;
  requireInteger("decimals", decimals, 0, mostDigits);
  if (digits !== undefined) throw new InvalidArgumentError("give either digits or decimals, not both");
  if (notation === "general")
    throw new InvalidArgumentError('the "general" notation takes digits, not decimals');
}

/** The unsigned integer `digits`, times 10^−decimals, written without an exponent. */
export function fixedLayout(digits: string, decimals: number): string {
  if (decimals <= 0) return digits === "0" ? digits : digits + "0".repeat(-decimals);
  const padded = digits.padStart(decimals + 1, "0");
  return `${padded.slice(0, -decimals)}.${padded.slice(-decimals)}`;
}

function hexadecimal(size: number, count: number | undefined, rounding: Rounding): string {
  const places = (count ?? 14) - 1;
  let exponent = size === 0 ? 0 : exponentOf(size);
  const exact = toDyadic(size);
  const unit = 1n << BigInt(exponent - exact.exponent);
  let digits = roundedQuotient(exact.mantissa << BigInt(4 * places), unit, rounding).toString(16);
  if (digits[0] === "2") [digits, exponent] = ["1", exponent + 1];
  const fraction =
    count === undefined ? digits.slice(1).replace(/0+$/, "") : digits.slice(1).padEnd(places, "0");
  return `0x${digits[0]}${fraction && "."}${fraction}p${exponent < 0 ? "" : "+"}${exponent}`;
}

function unsignedText(size: number, options: NotationOptions, rounding: Rounding): string {
  const { notation, decimals } = options;
  const count = decimals === undefined ? options.digits : decimals + 1;
  if (notation === "hex") return hexadecimal(size, count, rounding);
  if (notation === "scientific") return scientificLayout(significantDigits(size, count ?? 17, rounding));
  if (decimals !== undefined) return fixedLayout(String(scaledInteger(size, decimals, rounding)), decimals);
  const { digits, exponent } = significantDigits(size, count ?? 17, rounding);
  const shown = count === undefined ? digits.replace(/(?<=.)0+$/, "") : digits;
  return fixedLayout(shown, shown.length - 1 - exponent);
}

/**
 * A double as text, correctly rounded: with `rounding: "down"` the text means a number at or below x.
 * With no options it is the shortest text that reads back as x.
 */
export function formatNumber(x: number, options: FormatNumberOptions = {}): string {
  requireNotation(options);
  const { rounding = "nearest", notation, digits, decimals } = options;
  requireNumber(x);
  requireRounding(rounding);
  if (!Number.isFinite(x)) return String(x);
  if ((notation ?? "general") === "general" && decimals === undefined) {
    return digits === undefined && rounding === "nearest"
      ? String(x)
      : generalDecimal(x, digits ?? 17, rounding);
  }
  const text = unsignedText(Math.abs(x), options, magnitudeRounding(x < 0, rounding));
  return x < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}

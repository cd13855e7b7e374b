import { requireChoice, requireRounding } from "../arguments/checks.ts";
import { absolute, compare, dyadic, negate, roundedSum } from "../bigfloat/rounded.ts";
import { trimZeros } from "../float/decimal-digits.ts";
import type { Dyadic } from "../float/dyadic.ts";
import { centredText } from "../text/centred.ts";
import type { FormatIntervalOptions } from "../text/format-interval.ts";
import { type FormatNumberOptions, type NotationOptions, requireNotation } from "../text/format-number.ts";
import { boundsText, boundText, MAX_DIGITS, requireShortFixed } from "./bound-text.ts";
import { decimalExponent, naturalDigits, scaledInteger, significantDigits } from "./decimal.ts";
import { asOperand, type PreciseLike } from "./interval.ts";
import { type PreciseNumber, toBound } from "./number.ts";

/** A bound or measure as text, correctly rounded. By default it has as many digits as its bits call for. */
export function formatNumber(x: PreciseNumber | bigint, options: FormatNumberOptions = {}): string {
  requireNotation(options, MAX_DIGITS);
  const { rounding = "nearest" } = options;
  requireRounding(rounding);
  return boundText(toBound(x), options, rounding);
}

/** The number of decimals that shows two digits of the radius, or all the digits of a point. */
function naturalPlace(lo: Dyadic, hi: Dyadic): number {
  const width = roundedSum(hi, negate(lo), 53, "up");
  if (width.mantissa !== 0n) return 1 - decimalExponent(dyadic(width.mantissa, width.exponent - 1));
  const count = naturalDigits(lo);
  const { digits, exponent } = significantDigits(absolute(lo), count, "down");
  const isExact = digits === significantDigits(absolute(lo), count, "up").digits;
  return (isExact ? trimZeros(digits).length - 1 : count) - exponent;
}

/** The number of decimals that a centred form shows; negative when it stops short of the units. */
function lastPlace(lo: Dyadic, hi: Dyadic, options: NotationOptions): number {
  const { decimals, notation = decimals === undefined ? "general" : "fixed" } = options;
  const farthest = compare(negate(lo), hi) > 0 ? lo : hi;
  const leading = decimalExponent(farthest);
  if (notation === "fixed") requireShortFixed(farthest, decimals ?? -leading);
  if (notation === "fixed" && decimals !== undefined) return decimals;
  const digits = decimals === undefined ? options.digits : decimals + 1;
  if (digits !== undefined) return digits - 1 - leading;
  const place = naturalPlace(lo, hi);
  return place < 0 && leading < 9 && notation !== "scientific" ? 0 : place;
}

/**
 * An interval as text that `parseInterval` reads, with the options of the root's `formatInterval`. It is
 * rounded outward, so the text contains x. By default, bounds have as many digits as their bits call for.
 */
export function formatInterval(x: PreciseLike, options: FormatIntervalOptions = {}): string {
  requireNotation(options, MAX_DIGITS);
  const { style = "bounds", decimals, notation = decimals === undefined ? "general" : "fixed" } = options;
  if (notation === "hex") requireChoice("the style of hexadecimal text", style, ["bounds"]);
  requireChoice("style", style, ["bounds", "midrad", "uncertain"]);
  const { lo, hi } = asOperand(x);
  if (style === "bounds" || typeof lo === "number" || typeof hi === "number")
    return boundsText({ lo, hi }, options);
  const place = lastPlace(lo, hi, options);
  return centredText(
    scaledInteger(lo, place, "down"),
    scaledInteger(hi, place, "up"),
    place,
    style,
    notation,
  );
}

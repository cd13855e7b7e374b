import { requireChoice } from "../arguments/checks.ts";
import { asOperand, type Interval, type IntervalLike } from "../core/interval.ts";
import { mag, rad } from "../core/measures.ts";
import { InvalidArgumentError } from "../errors.ts";
import {
  generalDecimal,
  magnitudeRounding,
  scaledInteger,
  significantDigits,
} from "../float/decimal-digits.ts";
import type { Rounding } from "../float/dyadic.ts";
import { centredText } from "./centred.ts";
import { formatNumber, type NotationOptions, requireNotation } from "./format-number.ts";

/** Options of `formatInterval`. */
export interface FormatIntervalOptions extends NotationOptions {
  /**
   * "bounds" (the default) is `[1.4, 1.6]`, "midrad" is `1.50 ± 0.10` and "uncertain" is `1.50?10`.
   * The last two show about two digits of the radius unless told otherwise, and give way to bounds when x is
   * empty or unbounded.
   */
  style?: "bounds" | "midrad" | "uncertain";
}

/** An interval as text that `parseInterval` reads. It is rounded outward, so the text contains x. */
export function formatInterval(x: IntervalLike, options: FormatIntervalOptions = {}): string {
  requireNotation(options);
  const { style = "bounds", notation, digits, decimals } = options;
  requireChoice("style", style, ["bounds", "midrad", "uncertain"]);
  if (style !== "bounds" && notation === "hex") {
    throw new InvalidArgumentError(`the "${style}" style is decimal; hexadecimal needs the "bounds" style`);
  }
  const operand = asOperand(x);
  const { lo, hi } = operand;
  if (lo > hi) return "[empty]";
  if (style === "bounds" || lo === -Infinity || hi === Infinity) {
    const bound = (value: number, rounding: Rounding): string =>
      formatNumber(value, { notation, digits, decimals, rounding });
    return `[${bound(lo, "down")}, ${bound(hi, "up")}]`;
  }
  const scale = lastPlace(operand, options);
  const layout = notation ?? (decimals === undefined ? "general" : "fixed");
  return centredText(scaledBound(lo, scale, "down"), scaledBound(hi, scale, "up"), scale, style, layout);
}

function scaledBound(x: number, scale: number, rounding: Rounding): bigint {
  const size = scaledInteger(Math.abs(x), scale, magnitudeRounding(x < 0, rounding));
  return x < 0 ? -size : size;
}

/** The number of decimals that a centred form shows; negative when it stops short of the units. */
function lastPlace(x: Interval, { notation, digits, decimals }: NotationOptions): number {
  const leading = significantDigits(mag(x), 17, "down");
  if (decimals !== undefined) return notation === "scientific" ? decimals - leading.exponent : decimals;
  if (digits !== undefined) return digits - 1 - leading.exponent;
  const isExact = x.lo === x.hi && significantDigits(mag(x), 17, "up").digits === leading.digits;
  let wanted = isExact
    ? leading.digits.replace(/0+$/, "").length - 1 - leading.exponent
    : 17 - leading.exponent;
  if (x.lo < x.hi) wanted = 1 - significantDigits(rad(x), 1, "down").exponent;
  // 12000 ± 300 reads better than 1.200e+4 ± 3.0e+2.
  return leading.exponent < 9 && notation !== "scientific" ? Math.max(wanted, 0) : wanted;
}

/**
 * The greatest n, up to 17, such that every member of x rounds to the same n significant digits.
 * It is 0 when not even the first digit is known, as for an empty or unbounded interval.
 */
export function certainDigits(x: IntervalLike): number {
  const { lo, hi } = asOperand(x);
  let count = 17;
  while (count > 0 && generalDecimal(lo, count, "nearest") !== generalDecimal(hi, count, "nearest")) count--;
  return count;
}

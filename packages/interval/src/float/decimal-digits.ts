// The decimal digits of a double, correctly rounded in any direction.

import { exponentOf } from "./bits.ts";
import { type Rounding, roundedQuotient, toDyadic } from "./dyadic.ts";
import { productError } from "./error-free.ts";

/** 10⁰ to 10²²: the powers of ten that are doubles. */
export const EXACT_POWERS_OF_TEN: readonly number[] = [
  1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
  1e20, 1e21, 1e22,
];

/** The unsigned decimal d.ddd… × 10^exponent. */
export interface Digits {
  readonly digits: string;
  readonly exponent: number;
}

/** The direction in which to round |x| so that x rounds as asked. */
export function magnitudeRounding(isNegative: boolean, rounding: Rounding): Rounding {
  if (!isNegative || rounding === "nearest") return rounding;
  return rounding === "up" ? "down" : "up";
}

/** size · 10^scale rounded to an integer, for a finite size ≥ 0. */
export function scaledInteger(size: number, scale: number, rounding: Rounding): bigint {
  if (scale >= 0 && scale <= 22 && rounding !== "nearest") {
    const product = size * EXACT_POWERS_OF_TEN[scale];
    // A product this large is an integer, so all that is left to round is its exact error.
    if (product >= 1e16 && product < 1e300) {
      const error = productError(size, EXACT_POWERS_OF_TEN[scale], product);
      if (!Number.isNaN(error))
        return BigInt(product) + BigInt(rounding === "up" ? Math.ceil(error) : Math.floor(error));
    }
  }
  const { mantissa, exponent } = toDyadic(size);
  const numerator = (mantissa << BigInt(Math.max(exponent, 0))) * 10n ** BigInt(Math.max(scale, 0));
  const denominator = (10n ** BigInt(Math.max(-scale, 0))) << BigInt(Math.max(-exponent, 0));
  return roundedQuotient(numerator, denominator, rounding);
}

/** A finite size ≥ 0 rounded to exactly `count` significant digits. */
export function significantDigits(size: number, count: number, rounding: Rounding): Digits {
  if (size === 0) return { digits: "0".repeat(count), exponent: 0 };
  // This is ⌊log₁₀ size⌋ or one less. Too many digits mean the latter, or a carry into the next decade.
  for (let exponent = Math.floor(exponentOf(size) * 0.30102999566398); ; exponent++) {
    const digits = String(scaledInteger(size, count - 1 - exponent, rounding));
    if (digits.length === count) return { digits, exponent };
  }
}

export function scientificLayout({ digits, exponent }: Digits): string {
  return `${digits[0]}${digits.length > 1 ? "." : ""}${digits.slice(1)}e${exponent < 0 ? "" : "+"}${exponent}`;
}

/** Digits without their trailing zeros; one digit is always kept. */
export function trimZeros(digits: string): string {
  let length = digits.length;
  while (length > 1 && digits[length - 1] === "0") length--;
  return digits.slice(0, length);
}

/** Laid out as JavaScript prints numbers: no trailing zeros, and an exponent only outside 1e-6 to 1e21. */
export function generalLayout({ digits, exponent }: Digits): string {
  const trimmed = trimZeros(digits);
  if (exponent < -6 || exponent > 20) return scientificLayout({ digits: trimmed, exponent });
  if (exponent < 0) return `0.${"0".repeat(-exponent - 1)}${trimmed}`;
  if (trimmed.length <= exponent + 1) return trimmed.padEnd(exponent + 1, "0");
  return `${trimmed.slice(0, exponent + 1)}.${trimmed.slice(exponent + 1)}`;
}

/** x rounded to `count` significant digits, in the general layout. */
export function generalDecimal(x: number, count: number, rounding: Rounding): string {
  if (!Number.isFinite(x) || (count >= 16 && Number.isSafeInteger(x))) return String(x);
  const text = generalLayout(significantDigits(Math.abs(x), count, magnitudeRounding(x < 0, rounding)));
  return x < 0 ? `-${text}` : text;
}

/** How an interval prints by default: 17 digits, rounded outward. */
export function plainBounds(lo: number, hi: number): string {
  return lo > hi ? "[empty]" : `[${generalDecimal(lo, 17, "down")}, ${generalDecimal(hi, 17, "up")}]`;
}

/** All the digits of a double, of which there are at most 767. `String` stops once they tell it from its neighbours. */
export function exactDecimal(x: number): string {
  return generalDecimal(x, 767, "nearest");
}

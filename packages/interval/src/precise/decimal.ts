// Correctly rounded conversion between binary fractions and decimals, at a cost that ignores the exponent.

import { div, type Enclosure, mul, point, power, scale, whole } from "../bigfloat/enclosure.ts";
import { absolute, type Direction, sizeOf } from "../bigfloat/rounded.ts";
import { type Digits, magnitudeRounding } from "../float/decimal-digits.ts";
import { bitLength, type Dyadic, type Rounding } from "../float/dyadic.ts";
import type { ExactBound } from "../text/exact-number.ts";
import { type Bound, compareBounds, fit, roundToUnits } from "./bound.ts";

export const DIGITS_PER_BIT = 0.3010299956639812;

/**
 * x · 10ⁿ. With enough bits it is a point whenever the value is a binary fraction, and any other value is
 * some way from where rounding changes, so the loops below end.
 */
function timesPowerOfTen(x: Enclosure, n: number, bits: number): Enclosure {
  return n === 0 ? x : scale((n > 0 ? mul : div)(x, power(whole(5), Math.abs(n), bits), bits), n);
}

/** x · 10^decimals rounded to an integer. */
export function scaledInteger(x: Dyadic, decimals: number, rounding: Rounding): bigint {
  for (let bits = 96 + Math.max(0, Math.ceil(sizeOf(x) + decimals / DIGITS_PER_BIT)); ; bits *= 2) {
    const { lo, hi } = timesPowerOfTen(point(x), decimals, bits);
    const rounded = roundToUnits(lo, 0, rounding);
    if (rounded === roundToUnits(hi, 0, rounding)) return rounded;
  }
}

/** The first `count` digits of x when it is rounded as asked, without its sign. */
export function significantDigits(x: Dyadic, count: number, rounding: Rounding): Digits {
  if (x.mantissa === 0n) return { digits: "0".repeat(count), exponent: 0 };
  const direction = magnitudeRounding(x.mantissa < 0n, rounding);
  // The estimate is never above ⌊log₁₀|x|⌋, so the first exponent that gives no extra digit is right.
  let exponent = Math.floor((sizeOf(x) - 1) * DIGITS_PER_BIT - 1e-6) - 1;
  let digits: string;
  do {
    exponent++;
    digits = String(scaledInteger(absolute(x), count - 1 - exponent, direction));
  } while (digits.length > count);
  return { digits, exponent };
}

/** ⌊log₁₀|x|⌋, and 0 for zero. */
export function decimalExponent(x: Dyadic): number {
  return significantDigits(absolute(x), 1, "down").exponent;
}

/** Enough significant digits to tell x from its neighbours of the same length, and at least the 17 of a double. */
export function naturalDigits(x: Bound): number {
  return typeof x === "number" ? 17 : Math.max(17, Math.ceil(bitLength(x.mantissa) * DIGITS_PER_BIT) + 1);
}

/** A bound of a literal, correctly rounded. */
export function roundExact(x: ExactBound, precision: number, direction: Direction): Bound {
  if (typeof x === "number") return x;
  // No literal is long enough to bring 10^±10⁹ back into range, so larger exponents round alike.
  const decimals = Math.max(-1e9, Math.min(x.exponent, 1e9));
  for (let bits = precision + 96; ; bits *= 2) {
    const ratio = div(whole(x.numerator), whole(x.denominator), bits);
    const { lo, hi } = x.radix === 2 ? scale(ratio, x.exponent) : timesPowerOfTen(ratio, decimals, bits);
    const rounded = fit(lo, precision, direction);
    if (compareBounds(rounded, fit(hi, precision, direction)) === 0) return rounded;
  }
}

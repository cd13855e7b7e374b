// Scaling an equation so that its decimals become exact doubles. Its solutions stay the same, and their bounds no
// longer pay the condition number for the rounding of 0.1.

import type { IntervalColumn } from "../core/interval.ts";
import { powerOfTwo } from "../float/bits.ts";

/** 10²² is the largest power of ten that is a double. */
const MOST_PLACES = 22;
/** 2⁴⁹. */
const INTEGER_LIMIT = 562_949_953_421_312;

/** A k, at least 0, such that the number times 10ᵏ is an integer. Infinite unless the text is a plain decimal. */
export function decimalPlaces(text: string): number {
  const match = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([+-]?\d+))?$/i.exec(text);
  if (!match) return Infinity;
  const fraction = match[1] ?? "";
  let length = fraction.length;
  while (fraction[length - 1] === "0") length--;
  return Math.max(length - Number(match[2] ?? 0), 0);
}

/**
 * Multiplies all the entries, in place, by one constant near 1 that makes each an exact double, or leaves them if
 * there is none. Each must be the tightest enclosure of a number with at most `places` decimal places.
 *
 * Such a number times 10ᵏ is an integer N. Its lower bound is within 2⁻⁵² of it, relatively, and 10ᵏ is exact,
 * so the rounded product is within 2⁻⁵¹·|N| < ½ of N while |N| is below about 2⁴⁹. Dividing by a power of two
 * then restores the size, exactly.
 */
export function clearDecimals(parts: readonly IntervalColumn[], places: number): void {
  if (places === 0 || places > MOST_PLACES) return;
  const power = Number(10n ** BigInt(places));
  if (!parts.every(({ lo }) => lo.every((x) => Math.abs(x * power) < INTEGER_LIMIT))) return;
  const divisor = powerOfTwo(Math.round(3.32 * places));
  for (const { lo, hi } of parts) {
    lo.set(lo.map((x) => Math.round(x * power) / divisor));
    hi.set(lo);
  }
}

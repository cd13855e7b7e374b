// How many significant digits an interval pins down, and what they are.

import { requireInteger } from "../arguments/checks.ts";
import { negate, roundedSum, signOf, sizeOf } from "../bigfloat/rounded.ts";
import { type Digits, scientificLayout } from "../float/decimal-digits.ts";
import type { Dyadic } from "../float/dyadic.ts";
import { fixedLayout } from "../text/format-number.ts";
import { MAX_PRECISION } from "./bound.ts";
import { MAX_DIGITS } from "./bound-text.ts";
import { DIGITS_PER_BIT, significantDigits } from "./decimal.ts";
import { asOperand, type PreciseLike } from "./interval.ts";

/** The least precision at which a tightest interval is narrower than a unit in the last of this many digits. */
export function bitsForDigits(digits: number): number {
  requireInteger("digits", digits, 1, Math.floor((MAX_PRECISION - 1) * DIGITS_PER_BIT));
  return Math.ceil(digits / DIGITS_PER_BIT) + 1;
}

/** Rounding is monotone, so the digits that both bounds round to are those of every member. */
function sharedDigits(lo: Dyadic, hi: Dyadic, count: number): Digits | undefined {
  if (signOf(lo) !== signOf(hi)) return undefined;
  const first = significantDigits(lo, count, "nearest");
  const last = lo === hi ? first : significantDigits(hi, count, "nearest");
  return first.digits === last.digits && first.exponent === last.exponent ? first : undefined;
}

/**
 * The greatest n, up to `most`, such that every member of x rounds to the same n significant digits.
 * It is 0 when not even the first digit is known. A single point has them all: by default, Infinity.
 */
export function certainDigits(x: PreciseLike, most: number = Infinity): number {
  if (most !== Infinity) requireInteger("most", most, 1, MAX_DIGITS);
  const { lo, hi } = asOperand(x);
  if (typeof lo === "number" || typeof hi === "number") return 0;
  if (lo === hi) return most;
  // No digit finer than the width is certain. Coarser ones fail only where x holds a tie, so few are tried.
  const sharedBits = Math.max(sizeOf(lo), sizeOf(hi)) - sizeOf(roundedSum(hi, negate(lo), 8, "down"));
  let count = Math.min(most, Math.ceil(sharedBits * DIGITS_PER_BIT) + 2);
  while (count > 0 && !sharedDigits(lo, hi, count)) count--;
  return count;
}

/**
 * The text that every member of x gives when rounded to nearest with this many significant digits, trailing
 * zeros included; undefined if members differ, or if x is empty or unbounded.
 */
export function roundToDigits(x: PreciseLike, digits: number): string | undefined {
  requireInteger("digits", digits, 1, MAX_DIGITS);
  const { lo, hi } = asOperand(x);
  if (typeof lo === "number" || typeof hi === "number") return undefined;
  const shared = sharedDigits(lo, hi, digits);
  if (!shared) return undefined;
  if (signOf(lo) === 0) return "0";
  const decimals = digits - 1 - shared.exponent;
  const text =
    decimals < 0 || shared.exponent < -6 ? scientificLayout(shared) : fixedLayout(shared.digits, decimals);
  return signOf(lo) < 0 ? `-${text}` : text;
}

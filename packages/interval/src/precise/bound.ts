// Binary fractions extended by ±∞, and the range and precision they are rounded to.

import { requireInteger } from "../arguments/checks.ts";
import {
  compare,
  type Direction,
  dyadic,
  inUnits,
  negate,
  round,
  signOf,
  sizeOf,
  ZERO,
} from "../bigfloat/rounded.ts";
import { type Dyadic, type Rounding, roundedQuotient } from "../float/dyadic.ts";

/** A plain number is ±Infinity. */
export type Bound = Dyadic | number;

/** Two bounds that need not make an interval: a limit at infinity has both infinite. */
export interface Extent {
  readonly lo: Bound;
  readonly hi: Bound;
}

/** The greatest precision, in bits: about 301,000 digits. */
export const MAX_PRECISION = 1_000_000;

/** Finite bounds other than zero have 2^−this ≤ |x| < 2^this. */
export const MAX_EXPONENT = 0x4000_0000;

export function requirePrecision(precision: number): void {
  requireInteger("precision (in bits)", precision, 2, MAX_PRECISION);
}

export function boundSign(x: Bound): number {
  return typeof x === "number" ? Math.sign(x) : signOf(x);
}

export function negateBound(x: Bound): Bound {
  return typeof x === "number" ? -x : negate(x);
}

/** The sign of a − b. */
export function compareBounds(a: Bound, b: Bound): number {
  if (a === b) return 0;
  if (typeof a === "number") return Math.sign(a);
  return typeof b === "number" ? -Math.sign(b) : compare(a, b);
}

export function lesser(a: Bound, b: Bound): Bound {
  return compareBounds(a, b) <= 0 ? a : b;
}

export function greater(a: Bound, b: Bound): Bound {
  return compareBounds(a, b) >= 0 ? a : b;
}

/** The greatest finite number of this precision. */
export function largest(precision: number): Dyadic {
  return dyadic((1n << BigInt(precision)) - 1n, MAX_EXPONENT - precision);
}

/** x rounded to `precision` bits. Outside the range it overflows or underflows as a double would. */
export function fit(x: Bound, precision: number, direction: Direction): Bound {
  if (typeof x === "number") return x;
  if (x.mantissa < 0n) return negateBound(fit(negate(x), precision, direction === "up" ? "down" : "up"));
  if (x.mantissa === 0n) return ZERO;
  const rounded = round(x, precision, direction);
  const size = sizeOf(rounded);
  if (size > MAX_EXPONENT) return direction === "up" ? Infinity : largest(precision);
  if (size <= -MAX_EXPONENT) return direction === "up" ? dyadic(1n, -MAX_EXPONENT) : ZERO;
  return rounded;
}

/** x rounded to a whole number of units of 2^unit. */
export function roundToUnits(x: Dyadic, unit: number, rounding: Rounding): bigint {
  if (rounding !== "nearest" || x.exponent >= unit)
    return inUnits(x, unit, rounding === "up" ? "up" : "down");
  return sizeOf(x) < unit ? 0n : roundedQuotient(x.mantissa, 1n << BigInt(unit - x.exponent), rounding);
}

// Error-free transformations: each gives the exact rounding error of one operation, as a double.

/** 2²⁷ + 1, which splits a double into halves whose products are exact (Veltkamp). */
export const SPLITTER = 134217729;

/**
 * Above 2⁻⁹⁰⁰. The exact product of two doubles that is this large is a multiple of the least subnormal,
 * so its rounding error is a double, and sums of such products lose nothing to underflow.
 */
export const LEAST_EXACT_PRODUCT = 1e-270;

/** a + b − sum exactly, where sum is the rounded a + b and nothing overflows (Knuth's TwoSum). */
export function sumError(a: number, b: number, sum: number): number {
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}

/** The same in three operations, when |a| ≥ |b| or a = 0 (Dekker's Fast2Sum). */
export function orderedSumError(a: number, b: number, sum: number): number {
  return b - (sum - a);
}

/**
 * a·b − product exactly, where product is the rounded a·b and `isModerate(product)` (Dekker).
 * A factor above 2⁹⁹⁶ may overflow in the splitting; the result is then NaN, never a wrong number.
 */
export function productError(a: number, b: number, product: number): number {
  const aScaled = 134217729 * a;
  const bScaled = 134217729 * b;
  const aHigh = aScaled - (aScaled - a);
  const bHigh = bScaled - (bScaled - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** Far enough from overflow and underflow for `productError` and `NEIGHBOUR_STEP` to be exact. */
export function isModerate(x: number): boolean {
  const size = Math.abs(x);
  return size > 1e-270 && size < 1e300;
}

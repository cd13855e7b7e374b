// Exact sums, and the means and covariances that come from them with one rounding.
//
// An accumulator takes a kilobyte, and a node needs d(d + 3)/2. So none is stored: a sum is formed when it is
// asked for, from a leaf's points or, once those are gone, from its sums kept as short hexadecimal text.

import { type Accumulator, parseNumber } from "@tightbound/interval";

/** The sum of coordinate i, or of the products of coordinates i ≥ j. */
export type Term = readonly [i: number, j?: number];

/** The sums, then the lower triangle of products by rows. */
export function termsOf(dimension: number): Term[] {
  const axes = Array.from({ length: dimension }, (_, axis) => axis);
  return [
    ...axes.map((i): Term => [i]),
    ...axes.flatMap((i) => axes.slice(0, i + 1).map((j): Term => [i, j])),
  ];
}

export function indexOfTerm(dimension: number, [i, j]: Term): number {
  return j === undefined ? i : dimension + (i * (i + 1)) / 2 + j;
}

export function addTerm(sum: Accumulator, rows: Float64Array, dimension: number, [i, j]: Term): Accumulator {
  for (let row = 0; row < rows.length; row += dimension)
    sum.addProduct(rows[row + i], j === undefined ? 1 : rows[row + j]);
  return sum;
}

/** The double nearest to numerator · 2^exponent / denominator, for a denominator from 1 to 2¹⁰⁶. */
function roundQuotient(numerator: bigint, exponent: number, denominator: bigint): number {
  // The quotient has over 80 bits, and a remainder sets the last, so it rounds as the exact value does.
  const scaled = (numerator < 0n ? -numerator : numerator) << 192n;
  const quotient = (scaled / denominator) | (scaled % denominator === 0n ? 0n : 1n);
  return parseNumber(`${numerator < 0n ? "-" : ""}0x${quotient.toString(16)}p${exponent - 192}`);
}

export function meanOf(count: number, sum: Accumulator): number {
  if (count === 0) return NaN;
  const { mantissa, exponent } = sum.exact();
  return roundQuotient(mantissa, exponent, BigInt(count));
}

/** (n·Σxy − Σx·Σy) / (n(n − 1)). */
export function covarianceOf(
  count: number,
  sumX: Accumulator,
  sumY: Accumulator,
  sumXY: Accumulator,
): number {
  if (count < 2) return NaN;
  const [x, y, xy] = [sumX.exact(), sumY.exact(), sumXY.exact()];
  const n = BigInt(count);
  const exponent = Math.min(xy.exponent, x.exponent + y.exponent);
  const numerator =
    ((n * xy.mantissa) << BigInt(xy.exponent - exponent)) -
    ((x.mantissa * y.mantissa) << BigInt(x.exponent + y.exponent - exponent));
  return roundQuotient(numerator, exponent, n * (n - 1n));
}

// The oracle's four transcendental functions, by their series in fixed point.
//
// A number is a BigInt count of 2^−SCALE. Each product and quotient loses under one unit, no series has more than
// 200 terms, and no later step multiplies an error by more than 2^15. So each result is within 2^30 units of the
// truth, and `ERROR` allows 2^40.

export const SCALE = 384n;
export const ONE = 1n << SCALE;
export const ERROR = 1n << 40n;

const times = (a: bigint, b: bigint): bigint => (a * b) >> SCALE;
const over = (a: bigint, b: bigint): bigint => (a << SCALE) / b;

export function bitLength(n: bigint): number {
  const digits = (n < 0n ? -n : n).toString(16);
  return 4 * digits.length + 28 - Math.clz32(Number.parseInt(digits[0], 16));
}

/** The greatest integer whose square is at most n, by Newton's method from above. */
export function integerRoot(n: bigint): bigint {
  if (n === 0n) return n;
  let root = 1n << BigInt((bitLength(n) + 1) >> 1);
  for (let next = (root + n / root) >> 1n; next < root; next = (root + n / root) >> 1n) root = next;
  return root;
}

/** x + s·x³/3 + x⁵/5 + s·x⁷/7 + …, for |x| ≤ 1/3: atanh if s is 1, and atan if it is −1. */
function oddSeries(x: bigint, s: bigint): bigint {
  const square = s * times(x, x);
  let sum = 0n;
  for (let k = 1n, power = x; power > 1n || power < -1n; k += 2n, power = times(power, square))
    sum += power / k;
  return sum;
}

export const LN2 = 2n * oddSeries(ONE / 3n, 1n);
/** Machin's formula. */
export const PI = 16n * oddSeries(ONE / 5n, -1n) - 4n * oddSeries(ONE / 239n, -1n);

/** For |x| ≤ 1. */
export function exp(x: bigint): bigint {
  let sum = 0n;
  for (let k = 1n, part = ONE; part !== 0n; k++) {
    sum += part;
    part = times(part, x) / (k << 8n);
  }
  for (let k = 0; k < 8; k++) sum = times(sum, sum);
  return sum;
}

/** For x from 1/2 to 2. */
export const log = (x: bigint): bigint => 2n * oddSeries(over(x - ONE, x + ONE), 1n);

/** For |x| ≤ 2π. */
export function sin(x: bigint): bigint {
  const square = times(x, x);
  let sum = 0n;
  for (let k = 2n, part = x; part !== 0n; k += 2n) {
    sum += part;
    part = -times(part, square) / (k * k + k);
  }
  return sum;
}

/** Halves the angle three times, which brings any tangent below 1/5. */
export function atan(x: bigint): bigint {
  let tangent = x;
  for (let k = 0; k < 3; k++) tangent = over(tangent, ONE + integerRoot(ONE * ONE + tangent * tangent));
  return 8n * oddSeries(tangent, -1n);
}

// Fractions of limited size. An operation gives undefined where its result would pass the limit.

import { bitLength } from "@tightbound/interval/internal";
import { type PreciseNumber, toPrecise } from "@tightbound/interval/precise";

/** The denominator is positive. It is in lowest terms only where that is said. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Undefined where the value is not known to be a fraction. */
export type Exact = Fraction | undefined;

/** Reducing a fraction takes time by the square of its shorter part, so only one part may be very long. */
export const MAX_NUMERATOR_BITS = 65_536;
const MAX_DENOMINATOR_BITS = 8192;
/** Below this, common factors cost less to carry along than to find. */
const SHORT = 0x1_0000_0000_0000_0000_0000_0000_0000_0000n;
const SHORT_BITS = 128;

const DECIMAL = /^([-+]?\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
const HEXADECIMAL = /^([-+]?)0x([\da-f]*)(?:\.([\da-f]*))?(?:p([-+]?\d+))?$/i;
const RATIO = /^([-+]?\d{1,20000})\/(\d{1,2500})$/;

export function magnitude(n: bigint): bigint {
  return n < 0n ? -n : n;
}

/** The bits of the longer part, or a bound on them if both are short. */
export function sizeOf({ numerator, denominator }: Fraction): number {
  if (denominator < SHORT && magnitude(numerator) < SHORT) return SHORT_BITS;
  return Math.max(bitLength(numerator), bitLength(denominator));
}

export function gcd(first: bigint, second: bigint): bigint {
  let [a, b] = [magnitude(first), magnitude(second)];
  while (b !== 0n) {
    const rest = a % b;
    a = b;
    b = rest;
  }
  return a;
}

export function lowestTerms({ numerator, denominator }: Fraction): Fraction {
  const common = gcd(numerator, denominator);
  return { numerator: numerator / common, denominator: denominator / common };
}

function fits({ numerator, denominator }: Fraction, slack = 1): boolean {
  if (denominator < SHORT && magnitude(numerator) < SHORT) return true;
  return (
    bitLength(denominator) <= slack * MAX_DENOMINATOR_BITS &&
    bitLength(numerator) <= slack * MAX_NUMERATOR_BITS
  );
}

export function fraction(numerator: bigint, denominator = 1n): Exact {
  if (denominator <= 0n) return denominator === 0n ? undefined : fraction(-numerator, -denominator);
  const x = { numerator, denominator: numerator === 0n ? 1n : denominator };
  if (fits(x)) return x;
  const reduced = fits(x, 2) ? lowestTerms(x) : x;
  return fits(reduced) ? reduced : undefined;
}

function scaled(mantissa: bigint, radix: 2 | 10, exponent: number): Exact {
  if (mantissa === 0n) return fraction(0n);
  if (Math.abs(exponent) * (radix === 2 ? 1 : 3) > MAX_NUMERATOR_BITS) return undefined;
  const power = BigInt(radix) ** BigInt(Math.abs(exponent));
  return exponent < 0 ? fraction(mantissa, power) : fraction(mantissa * power);
}

/** The value of a finite number, or of text that is one decimal, hexadecimal or rational literal. */
export function fractionOf(value: PreciseNumber | string): Exact {
  if (typeof value === "object") return scaled(value.mantissa, 2, value.exponent);
  if (typeof value === "number") return Number.isFinite(value) ? fractionOf(toPrecise(value).lo) : undefined;
  if (value.length > MAX_NUMERATOR_BITS / 3) return undefined;
  const [, whole = "", decimals = "", exponent = 0] = DECIMAL.exec(value) ?? [];
  if (/\d/.test(whole + decimals))
    return scaled(BigInt(whole + decimals), 10, Number(exponent) - decimals.length);
  const [, sign, high = "", low = "", shift = 0] = HEXADECIMAL.exec(value) ?? [];
  if (high + low !== "")
    return scaled(BigInt(`${sign}1`) * BigInt(`0x${high}${low}`), 2, Number(shift) - 4 * low.length);
  const ratio = RATIO.exec(value);
  return ratio ? fraction(BigInt(ratio[1]), BigInt(ratio[2])) : undefined;
}

export function negated({ numerator, denominator }: Fraction): Fraction {
  return { numerator: -numerator, denominator };
}

export function sum(a: Fraction, b: Fraction): Exact {
  const common = a.denominator < SHORT && b.denominator < SHORT ? 1n : gcd(a.denominator, b.denominator);
  const [left, right] = [b.denominator / common, a.denominator / common];
  const total = fraction(a.numerator * left + b.numerator * right, a.denominator * left);
  // The halves of a long sum often cancel. Decimals and doubles, where one denominator divides the other, seldom do.
  return total && left >= SHORT && right >= SHORT ? lowestTerms(total) : total;
}

export function product(a: Fraction, b: Fraction): Exact {
  return fraction(a.numerator * b.numerator, a.denominator * b.denominator);
}

export function quotient(a: Fraction, b: Fraction): Exact {
  return fraction(a.numerator * b.denominator, a.denominator * b.numerator);
}

/** It has the sign of a − b. */
export function excess(a: Fraction, b: Fraction): bigint {
  return a.numerator * b.denominator - b.numerator * a.denominator;
}

export function floor({ numerator, denominator }: Fraction): bigint {
  return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
}

export function integerOf({ numerator, denominator }: Fraction): bigint | undefined {
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

/** xⁿ, with 0⁰ = 1. */
export function power(x: Fraction, n: bigint): Exact {
  const isCheap = magnitude(n) <= 8n;
  const { numerator, denominator } = isCheap ? x : lowestTerms(x);
  const bits = isCheap ? 0 : Math.max(bitLength(numerator), bitLength(denominator)) - 1;
  // The powers of 0 and ±1 depend only on the sign and the parity of the exponent.
  const count = isCheap || bits > 0 ? magnitude(n) : 2n + (magnitude(n) % 2n);
  if (bits * Number(count) > MAX_NUMERATOR_BITS) return undefined;
  const [top, bottom] = [numerator ** count, denominator ** count];
  return n < 0n ? fraction(bottom, top) : fraction(top, bottom);
}

/** Newton's iteration falls monotonically from above to the floor of the root. */
function wholeRoot(n: bigint, degree: bigint): bigint | undefined {
  if (n < 2n) return n;
  const bits = BigInt(bitLength(n));
  if (degree >= bits) return undefined;
  let root = 1n << ((bits + degree - 1n) / degree);
  for (;;) {
    const next = ((degree - 1n) * root + n / root ** (degree - 1n)) / degree;
    if (next >= root) return root ** degree === n ? root : undefined;
    root = next;
  }
}

/** Newton's iteration takes about as many steps as the degree. */
const MAX_DEGREE = 256n;

/** xʸ for x ≥ 0, where that is a fraction. */
export function rationalPower(x: Fraction, y: Fraction): Exact {
  const { numerator: n, denominator: degree } = lowestTerms(y);
  if (degree === 1n) return power(x, n);
  if (degree > MAX_DEGREE) return undefined;
  const base = lowestTerms(x);
  const denominator = wholeRoot(base.denominator, degree);
  const numerator = denominator && wholeRoot(base.numerator, degree);
  return denominator && numerator !== undefined ? power({ numerator, denominator }, n) : undefined;
}

/** "p/q" or "n", for a fraction in lowest terms. */
export function fractionText({ numerator, denominator }: Fraction): string {
  return denominator === 1n ? `${numerator}` : `${numerator}/${denominator}`;
}

/** A number other than 0 as ±digits·10^exponent, where the digits end in no zero. */
export interface Decimal {
  readonly sign: "" | "-";
  readonly digits: string;
  readonly exponent: number;
}

/** Undefined for 0, and if the decimals never end. */
export function decimalOf({ numerator, denominator }: Fraction): Decimal | undefined {
  // The denominator has fewer factors 2 or 5 than bits.
  const places = bitLength(denominator);
  const whole = integerOf({ numerator: magnitude(numerator) * 10n ** BigInt(places), denominator });
  if (!whole) return undefined;
  const text = String(whole);
  let length = text.length;
  while (text[length - 1] === "0") length--;
  const exponent = text.length - length - places;
  return { sign: numerator < 0n ? "-" : "", digits: text.slice(0, length), exponent };
}

/** As JavaScript lays out a number, but that a long integer stays one unless it is mostly zeros. */
export function decimalText({ sign, digits, exponent }: Decimal): string {
  const point = digits.length + exponent;
  if (point < -5 || (point > 21 && exponent > digits.length)) {
    const decimals = digits.length > 1 ? `.${digits.slice(1)}` : "";
    return `${sign}${digits[0]}${decimals}e${point > 0 ? "+" : ""}${point - 1}`;
  }
  if (exponent >= 0) return sign + digits + "0".repeat(exponent);
  if (point <= 0) return `${sign}0.${"0".repeat(-point)}${digits}`;
  return `${sign}${digits.slice(0, point)}.${digits.slice(point)}`;
}

// A number literal held exactly, in a form whose size follows the text's and not the exponent's.

import { bitLength, type Rounding, roundDyadic, roundRatio } from "../float/dyadic.ts";

/** numerator / denominator · radix^exponent, with a positive denominator. */
export interface ExactNumber {
  readonly numerator: bigint;
  readonly denominator: bigint;
  readonly radix: 2 | 10;
  readonly exponent: number;
}

/** A bound of a literal. A plain number is ±Infinity. */
export type ExactBound = ExactNumber | number;

/** Exponents saturate here, far beyond anything that can be represented. */
const EXPONENT_LIMIT = 1e15;

export function decimal(numerator: bigint, exponent: number): ExactNumber {
  return { numerator, denominator: 1n, radix: 10, exponent };
}

export function readExponent(text: string | undefined): number {
  return Math.max(-EXPONENT_LIMIT, Math.min(Number(text ?? 0), EXPONENT_LIMIT));
}

/** A decimal, hexadecimal or rational literal in lower case, or an infinity; undefined for anything else. */
export function readBound(text: string): ExactBound | undefined {
  const sign = text[0] === "-" ? -1 : 1;
  const body = text[0] === "-" || text[0] === "+" ? text.slice(1) : text;
  if (body === "inf" || body === "infinity" || body === "∞") return sign * Infinity;

  const plain = /^(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/.exec(body);
  if (plain) {
    const [, whole, fraction = "", exponent] = plain;
    return decimal(BigInt(sign) * BigInt(whole + fraction), readExponent(exponent) - fraction.length);
  }
  const hex = /^0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/.exec(body);
  if (hex) {
    const [, whole, fraction = "", exponent] = hex;
    const numerator = BigInt(sign) * BigInt(`0x${whole}${fraction}`);
    return { numerator, denominator: 1n, radix: 2, exponent: readExponent(exponent) - 4 * fraction.length };
  }
  const ratio = /^(\d+)\/(0*[1-9]\d*)$/.exec(body);
  if (!ratio) return undefined;
  return {
    numerator: BigInt(sign) * BigInt(ratio[1]),
    denominator: BigInt(ratio[2]),
    radix: 10,
    exponent: 0,
  };
}

/** log₂|x| to within 2, for x other than zero. */
function roughLog2({ numerator, denominator, radix, exponent }: ExactNumber): number {
  return bitLength(numerator) - bitLength(denominator) + exponent * (radix === 2 ? 1 : 3.321928094887362);
}

/** x · radix^−shift as a plain fraction. */
function expand({ numerator, denominator, radix, exponent }: ExactNumber, shift = 0): [bigint, bigint] {
  const power = BigInt(radix) ** BigInt(Math.abs(exponent - shift));
  return exponent >= shift ? [numerator * power, denominator] : [numerator, denominator * power];
}

/** A bound correctly rounded to a double. */
export function roundBound(x: ExactBound, rounding: Rounding): number {
  if (typeof x === "number") return x;
  if (x.numerator === 0n) return 0;
  const size = roughLog2(x);
  // Far outside the range of doubles only the sign and the side matter.
  if (Math.abs(size) > 1100) {
    return roundDyadic({ mantissa: x.numerator < 0n ? -1n : 1n, exponent: Math.sign(size) * 1100 }, rounding);
  }
  return roundRatio(...expand(x), rounding);
}

/** Powers of the radix are written out up to this exponent, and no further. */
const EXPANSION_LIMIT = 2_000_000;

/** Whether the exponent may have been cut. The digits of a literal move it by far less than half the limit. */
function isSaturated({ exponent }: ExactNumber): boolean {
  return Math.abs(exponent) > EXPONENT_LIMIT / 2;
}

/** a + sign·b exactly, or undefined if their exponents are not known exactly or too far apart to write that out. */
export function addExact(a: ExactNumber, b: ExactNumber, sign: 1n | -1n): ExactNumber | undefined {
  if (b.numerator === 0n) return a;
  if (a.numerator === 0n) return { ...b, numerator: sign * b.numerator };
  if (isSaturated(a) || isSaturated(b)) return undefined;
  const shift = a.radix === b.radix ? Math.min(a.exponent, b.exponent) : 0;
  if (Math.max(Math.abs(a.exponent - shift), Math.abs(b.exponent - shift)) > EXPANSION_LIMIT)
    return undefined;
  const [p, q] = expand(a, shift);
  const [r, s] = expand(b, shift);
  return { numerator: p * s + sign * r * q, denominator: q * s, radix: a.radix, exponent: shift };
}

/** That percentage of |x|, or undefined if it is hexadecimal, negative or of an absurd size. */
export function percentOf(x: ExactNumber, percent: ExactNumber): ExactNumber | undefined {
  if (percent.radix !== 10 || percent.numerator < 0n || Math.abs(percent.exponent) > 1000) return undefined;
  const [numerator, denominator] = expand(percent, 2);
  const size = x.numerator < 0n ? -x.numerator : x.numerator;
  return { ...x, numerator: size * numerator, denominator: x.denominator * denominator };
}

/** Whether a > b is certain. It is decided exactly, unless they are too astronomic for `addExact`. */
export function isAbove(a: ExactBound, b: ExactBound): boolean {
  if (typeof a === "number" || typeof b === "number") return roundBound(a, "down") > roundBound(b, "up");
  if (a.numerator * b.numerator <= 0n) return a.numerator > b.numerator;
  const gap = roughLog2(a) - roughLog2(b);
  if (Math.abs(gap) > 8) return gap > 0 === a.numerator > 0n;
  return (addExact(a, b, -1n)?.numerator ?? 0n) > 0n;
}

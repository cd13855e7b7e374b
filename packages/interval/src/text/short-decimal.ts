// The decimals that fill real tables, enclosed without BigInt.

import { bounds, type Interval } from "../core/interval.ts";
import { nextDown, nextUp } from "../float/bits.ts";
import { EXACT_POWERS_OF_TEN } from "../float/decimal-digits.ts";
import { productError } from "../float/error-free.ts";

const [PLUS, MINUS, POINT, ZERO] = [43, 45, 46, 48];

/**
 * The tightest interval around a plain decimal of up to 20 significant digits whose last place is
 * at least 10⁻²². Undefined for any other text, which the general reader then takes.
 */
export function encloseShortDecimal(text: string): Interval | undefined {
  const first = text.charCodeAt(0);
  let at = first === MINUS || first === PLUS ? 1 : 0;
  // The first 15 significant digits and the rest, each exact.
  let head = 0;
  let tail = 0;
  let tailLength = 0;
  let digitCount = 0;
  let digitsBeforePoint = -1;
  for (; at < text.length; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit >= 0 && digit <= 9) {
      digitCount++;
      if (head < 1e14) head = head * 10 + digit;
      else if (++tailLength <= 5) tail = tail * 10 + digit;
      else return undefined;
    } else if (digit === POINT - ZERO && digitsBeforePoint < 0) digitsBeforePoint = digitCount;
    else break;
  }
  if (digitCount === 0) return undefined;
  let exponent = digitsBeforePoint < 0 ? 0 : digitsBeforePoint - digitCount;
  if (at < text.length) {
    if (!/^e[+-]?\d{1,3}$/i.test(text.slice(at))) return undefined;
    exponent += Number(text.slice(at + 1));
  }
  if (Math.abs(exponent) > 22 || (exponent > 0 && tailLength > 0)) return undefined;

  const sign = first === MINUS ? -1 : 1;
  // The digits, as a signed integer, are high + low exactly.
  const power = EXACT_POWERS_OF_TEN[exponent > 0 ? exponent : tailLength];
  const high = sign * head * power;
  const low = productError(sign * head, power, high) + sign * tail;
  return exponent > 0 ? beside(high, low) : encloseQuotient(high, low, EXACT_POWERS_OF_TEN[-exponent]);
}

/**
 * (high + low) / divisor, where low is 0, or an integer under 2¹⁸ and high one of at least 10¹⁵.
 *
 * One correction leaves the quotient a neighbour of the truth. Then high − product is exact (Sterbenz)
 * and, when low is not 0, a small multiple of 1/16, so adding low is exact too.
 */
function encloseQuotient(high: number, low: number, divisor: number): Interval {
  const remainder = (quotient: number): number => {
    const product = quotient * divisor;
    return high - product + low - productError(quotient, divisor, product);
  };
  const guess = high / divisor;
  const quotient = low === 0 ? guess : guess + remainder(guess) / divisor;
  return beside(quotient, remainder(quotient));
}

/** From x to its neighbour on the side that the sign of `side` gives. */
function beside(x: number, side: number): Interval {
  return bounds(side < 0 ? nextDown(x) : x, side > 0 ? nextUp(x) : x);
}

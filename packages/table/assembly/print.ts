// Doubles as decimal text, laid out as JavaScript does. Each function returns the address after the text, or 0 if it
// gives up. It may write up to 48 bytes.

import { copiesOf, LETTER_E, MINUS, PLUS, POINT, ZERO } from "./characters";
import { digitsOf, lanesFrom } from "./digits";
import {
  binaryExponent,
  MAX_EXACT_POWER,
  powerHigh,
  powerLow,
  powerOfFive,
  scaled,
  scaledLow,
} from "./powers";

const HIDDEN_BIT: u64 = 1 << 52;
const TEN_TO_16: u64 = 10000000000000000;
const ZEROS: u64 = 0x3030303030303030;
const HALF: u64 = 1 << 63;
/** More than the error of any fraction below, in units of 2⁻⁶⁴. */
const DOUBT: u64 = 8;

/** The k for which 1 ≤ 2ᵉ · 10ᵏ < 10, for −1126 ≤ e ≤ 971. The tests meet every e. */
// @inline
function decimalScale(e: i32): i32 {
  return -((e * 1262611) >> 22);
}

/** Writes d.ddd… × 10^exponent from its 17 digits, as `generalLayout` does. */
// @inline
function layOut(out: usize, digits: u64, exponent: i32): usize {
  const nine = digits / 100000000;
  const leading = u32(nine) / 100000000;
  const first = ZERO + leading;
  const lanes = digitsOf(nine - u64(leading * 100000000), digits - nine * 100000000);
  // How many digits follow the first, without trailing zeros.
  const more = usize(32 - clz(i8x16.bitmask(i8x16.gt_s(lanes, copiesOf(0)))));
  const others = v128.or(lanes, copiesOf(ZERO));
  if (u32(exponent + 6) < 6) {
    const start = out + usize(1 - exponent);
    store<u64>(out, ZEROS);
    store<u8>(out, POINT, 1);
    store<u8>(start, first);
    v128.store(start, others, 1);
    return start + 1 + more;
  }
  store<u8>(out, first);
  if (u32(exponent) <= 20) {
    const point = out + 1 + usize(exponent);
    v128.store(out, others, 1);
    store<u64>(out, ZEROS, 17);
    if (more <= usize(exponent)) return point;
    store<u8>(point, POINT);
    v128.store(point, i8x16.swizzle(others, lanesFrom(exponent)), 1);
    return out + 2 + more;
  }
  store<u8>(out, POINT, 1);
  v128.store(out, others, 2);
  let at = out + (more > 0 ? 2 + more : 1);
  store<u8>(at++, LETTER_E);
  store<u8>(at++, exponent < 0 ? MINUS : PLUS);
  const size = u32(abs(exponent));
  if (size >= 100) store<u8>(at++, ZERO + size / 100);
  if (size >= 10) store<u8>(at++, ZERO + ((size / 10) % 10));
  store<u8>(at, ZERO + (size % 10));
  return at + 1;
}

// @inline
function printZero(out: usize): usize {
  store<u8>(out, ZERO);
  return out + 1;
}

// @inline
function afterSign(out: usize, x: f64): usize {
  store<u8>(out, MINUS);
  return out + usize(x < 0);
}

/** Whether a number with these 64 bits on either side of its point may, within its error, be a multiple of ten. */
// @inline
function mayBeTens(whole: u64, fraction: u64): bool {
  return fraction + DOUBT < 2 * DOUBT && (whole + (fraction >> 63)) % 10 === 0;
}

/**
 * The shortest decimal that reads back as x, and of those the nearest: `String(x)`. The method is Giulietti's Schubfach.
 *
 * Scale |x| = m · 2ᵉ by the 10ᵏ that makes an ulp at least 1 and less than 10. The numbers that read back as x lie
 * within half an ulp of the scaled X, or a quarter below a power of two. So at most one is a multiple of ten, and it is
 * then the only shortest. Otherwise all integers among them are equally long, and the nearest to X is wanted.
 *
 * With s = e + ⌊log₂ 10ᵏ⌋, which is from 0 to 3, X = (m · 2^(s+1)) · T / 2¹²⁸ and half an ulp is 2ˢ · T / 2¹²⁸. Each is
 * found to within 2 units of 2⁻⁶⁴, and the two ends to within 4. It gives up where an end may be a multiple of ten or X
 * may be halfway between integers, and on subnormals, infinities and NaN.
 */
// @inline
export function printShortest(out: usize, x: f64): usize {
  if (x === 0) return printZero(out);
  const bits = reinterpret<u64>(abs(x));
  const biased = i32(bits >> 52);
  if (biased === 0 || biased === 2047) return 0;
  const m = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  const k = decimalScale(biased - 1075);
  const s = u64(biased - 1075 + binaryExponent(k));
  const whole = scaled(m << (s + 1), k);
  const fraction = scaledLow;

  let gapWhole = (powerHigh(k) >> 1) >> (63 - s);
  let gapFraction = (powerHigh(k) << s) | ((powerLow(k) >> 1) >> (63 - s));
  const upperFraction = fraction + gapFraction;
  const upper = whole + gapWhole + u64(upperFraction < fraction);
  if (m === HIDDEN_BIT && biased > 1) {
    gapFraction = (gapFraction >> 1) | (gapWhole << 63);
    gapWhole >>= 1;
  }
  const lowerFraction = fraction - gapFraction;
  const lower = whole - gapWhole - u64(fraction < gapFraction);
  if (mayBeTens(upper, upperFraction) || mayBeTens(lower, lowerFraction)) return 0;

  const tens = (upper / 10) * 10;
  const nearest = whole + (fraction >> 63);
  if (fraction - HALF + DOUBT < 2 * DOUBT && tens <= lower) return 0;
  // Only a quarter of an ulp can be too little to reach the nearest integer.
  if (m === HIDDEN_BIT && tens <= lower && nearest <= lower + u64(lowerFraction >= u64(0) - DOUBT)) return 0;
  const digits = select(tens, nearest, tens > lower);
  // 2⁵² ≤ X < 10 · 2⁵³, so there are 16 or 17 digits.
  const isShort = digits < TEN_TO_16;
  return layOut(afterSign(out, x), select(10 * digits, digits, isShort), 16 - k - i32(isShort));
}

export enum Rounding {
  Down = 0,
  Up = 1,
  Nearest = 2,
}

/**
 * x rounded to `count` ≤ 17 significant digits, with ties to even: `generalDecimal`.
 *
 * Write |x| = m · 2ᵉ with 2⁵² ≤ m < 2⁵³, and scale it by the 10ᵏ that makes 2ᵉ at least 10 and less than 100. The scaled
 * X has 17 or 18 digits before its point. With s = e + ⌊log₂ 10ᵏ⌋, from 3 to 6, it is (m · 2^(s+1)) · T / 2¹²⁸, which is
 * found from below to within 2 units of 2⁻⁶⁴. Whether X = m · 2^(e+k) · 5ᵏ is an integer is decided exactly, from the
 * twos and fives in m. If so it is the nearest one. If not, its floor is known unless the error may carry, and then
 * the function gives up, as on infinities and NaN. The floor and whether it is exact settle every coarser rounding.
 * To round to the nearest integer it takes the fraction, and gives up if that may be a half.
 */
// @inline
export function printRounded(out: usize, x: f64, count: i32, rounding: Rounding): usize {
  if (x === 0) return printZero(out);
  const bits = reinterpret<u64>(abs(x));
  const biased = i32(bits >> 52);
  if (biased === 2047) return 0;
  let m = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
  let e = biased - 1075;
  if (biased === 0) {
    m = bits << (clz(bits) - 11);
    e = -1074 - (i32(clz(bits)) - 11);
  }
  const k = decimalScale(e) + 1;
  let floor = scaled(m << u64(e + binaryExponent(k) + 1), k);
  const isExact =
    e + k + i32(ctz(m)) >= 0 && (k >= 0 || (k >= -MAX_EXACT_POWER && m % powerOfFive(-k) === 0));
  if (isExact) floor += scaledLow >> 63;
  else if (scaledLow >= u64(0) - DOUBT) return 0;

  const isLong = floor >= 10 * TEN_TO_16;
  const tenth = floor / 10;
  let digits = select(tenth, floor, isLong);
  let exponent = 16 - k + i32(isLong);
  const unit = count === 17 ? u64(1) : powerOfFive(17 - count) << u64(17 - count);
  if (count < 17) digits -= digits % unit;
  const dropped = floor - select(10 * digits, digits, isLong);
  let isRaised = i32((dropped | u64(!isExact)) !== 0) & i32((rounding === Rounding.Up) !== x < 0);
  if (rounding === Rounding.Nearest) {
    const half = select(10 * unit, unit, isLong) >> 1;
    if (half > 0) isRaised = i32(dropped + (isExact ? (digits / unit) & 1 : 1) > half);
    else if (scaledLow - HALF + DOUBT < 2 * DOUBT) return 0;
    else isRaised = i32(!isExact && scaledLow > HALF);
  }
  digits += unit * u64(isRaised);
  if (digits === 10 * TEN_TO_16) {
    digits = TEN_TO_16;
    exponent++;
  }
  return layOut(afterSign(out, x), digits, exponent);
}

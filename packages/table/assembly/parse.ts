// Decimal text to the nearest double and to the two doubles around it: by one division where the digits are few, and
// else by the method of Eisel and Lemire.

import { width } from "./cells";
import { byteAt, COMMA, copiesOf, isDigit, isSign, MINUS, nonDigits, POINT, ZERO } from "./characters";
import { integerOf, lanesFrom } from "./digits";
import { binaryExponent, MAX_EXACT_POWER, MAX_POWER, powerOfFive, scaled, scaledLow } from "./powers";

/** A digit can be appended to any smaller integer within 64 bits. */
const FULL: u64 = 1000000000000000000;

/** What `enclose` found: the bits of the greatest double at or below the number, and what to add to them. */
let below: u64 = 0;
let toNearest: u64 = 0;
let toAbove: u64 = 0;

/**
 * Encloses digits · 10^power, for digits > 0, or a number strictly between that and (digits + 1) · 10^power if
 * `isCut`. It gives up, with false, where it cannot be sure or the number is no normal double's neighbour.
 *
 * Shift the digits to a w with its top bit set. Then the number is a power of two times a V in [P, P + 2), where P
 * is `scaled(w, power)` and has 127 or 128 bits. Its first 54 bits count half ulps: 53 give the double below, and the
 * last one tells which neighbour is nearer. They are those of V too unless adding the error can carry into them.
 *
 * What remains is whether V is a whole number of half ulps. For 0 ≤ power ≤ 27, V is P, whose other bits tell. For a
 * greater power it is not, since 5^power has more than 54 bits. For a negative one 5^−power must divide the digits.
 * The entry of the table is then too low, so P is below V and the carry is possible: that case is divided out, and
 * done again with the power 0. Cut digits make V greater than P, by less than 2^shift + 1 units of the high word,
 * so without a carry it is not whole either.
 */
// @inline
function enclose(digits: u64, power: i32, isCut: bool): bool {
  if (abs(power) > MAX_POWER) return false;
  let w = digits;
  let k = power;
  let twos: i32 = 0;
  for (;;) {
    const shift = clz(w);
    const high = scaled(w << shift, k);
    const spare = 9 + (high >> 63);
    const mask = (u64(1) << spare) - 1;
    const rest = high & mask;
    const isExactProduct = !isCut && u32(k) <= u32(MAX_EXACT_POWER);
    const mayCarry = isCut ? rest + (u64(1) << shift) + 1 > mask : rest === mask && scaledLow >= u64(-2);
    if (mayCarry && !isExactProduct) {
      if (isCut || k > 0 || k < -MAX_EXACT_POWER || w % powerOfFive(-k) !== 0) return false;
      w /= powerOfFive(-k);
      twos = k;
      k = 0;
      continue;
    }
    const exponent = 1023 + 54 + i32(spare) + binaryExponent(k) + twos - i32(shift);
    if (exponent < 1 || exponent > 2045) return false;
    const halves = high >> spare;
    const isBetween = u64(!isExactProduct || (rest | scaledLow) !== 0);
    below = (u64(exponent - 1) << 52) + (halves >> 1);
    // A tie goes to the even neighbour.
    toNearest = halves & (isBetween | (halves >> 1)) & 1;
    toAbove = (halves & 1) | isBetween;
    return true;
  }
}

/** What `readDecimal` found: the number is digits · 10^power, or a little more if `isCut`. */
let digitsRead: u64 = 0;
let powerRead: i32 = 0;
let isCutRead = false;
/** As `decimalPlaces` counts them: those of the fraction up to its last digit that is not 0, less the exponent. */
let placesRead: i32 = 0;

/** Reads a number of any `Shape`, without its sign. */
// @inline
function readDecimal(start: usize, end: usize): void {
  let at = start;
  let digits: u64 = 0;
  let power: i32 = 0;
  let cut: u32 = 0;
  for (; isDigit(byteAt(at)); at++) {
    if (digits < FULL) {
      digits = 10 * digits + u64(byteAt(at) - ZERO);
    } else {
      cut |= byteAt(at) - ZERO;
      power++;
    }
  }
  at += usize(at < end && (byteAt(at) === POINT || byteAt(at) === COMMA));
  const fraction = at;
  for (; isDigit(byteAt(at)); at++) {
    if (digits < FULL) {
      digits = 10 * digits + u64(byteAt(at) - ZERO);
      power--;
    } else {
      cut |= byteAt(at) - ZERO;
    }
  }
  let fractionEnd = at;
  while (fractionEnd > fraction && byteAt(fractionEnd - 1) === ZERO) fractionEnd--;
  let exponent: i32 = 0;
  if (at < end) {
    const sign = byteAt(at + 1);
    // The cap is far beyond the table, whatever the digits of a cell add to it.
    for (at += 1 + usize(isSign(sign)); at < end; at++)
      exponent = min(10 * exponent + i32(byteAt(at) - ZERO), 1000000);
    if (sign === MINUS) exponent = -exponent;
  }
  digitsRead = digits;
  powerRead = power + exponent;
  isCutRead = cut !== 0;
  placesRead = i32(fractionEnd - fraction) - exponent;
}

// @inline
function storeAll(value: usize, lo: usize, hi: usize, x: f64): void {
  store<f64>(value, x);
  store<f64>(lo, x);
  store<f64>(hi, x);
}

/** The powers of ten with at most 26 significant bits. */
const MAX_SHORT_PLACES: i32 = 11;
const SHORT_POWERS = memory.data<f64>([1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11]);

/**
 * A short cut for most cells: at most 15 digits, of which at most 11 follow a decimal mark, and no exponent. It is false
 * for any other.
 *
 * The digits d and the power p are doubles, so their rounded quotient q is the nearest. The side on which d / p lies
 * is the sign of d − q·p. Cut q into its first 26 bits h and the other 27, l. Both h·p and l·p are exact, and so is
 * d − h·p, as the two are within a factor of 2 (Sterbenz). So comparing that with l·p gives the sign.
 */
// @inline
function parseShort(start: usize, end: usize, isNegative: bool, value: usize, lo: usize, hi: usize): bool {
  const length = i32(end - start);
  if (length > 15) return false;
  const stops = (nonDigits(start) & ((1 << length) - 1)) | (1 << length);
  const mark = i32(ctz(stops));
  const digitCount = length + 1 - i32(popcnt(stops));
  const places = digitCount - mark;
  if (mark < length) {
    if (digitCount !== length - 1 || byteAt(start + mark) > ZERO) return false;
    if (places > MAX_SHORT_PLACES) return false;
  }
  // The digits move to the end of the vector, and the decimal mark drops out.
  const lanes = lanesFrom(digitCount - 16);
  const sources = i8x16.sub(lanes, i8x16.gt_s(lanes, copiesOf(mark - 1)));
  const digits = i64(integerOf(i8x16.swizzle(i8x16.sub(v128.load(start), copiesOf(ZERO)), sources)));
  const power = load<f64>(SHORT_POWERS + (places << 3));
  const quotient = f64(digits) / power;
  const bits = reinterpret<u64>(quotient);
  const head = reinterpret<f64>((bits >> 27) << 27);
  const remainder = f64(digits) - head * power;
  const tail = (quotient - head) * power;
  const nearest = bits | (u64(i32(isNegative) & i32(digits !== 0)) << 63);
  store<u64>(value, nearest);
  store<u64>(select(hi, lo, isNegative), nearest - u64(remainder < tail));
  store<u64>(select(lo, hi, isNegative), nearest + u64(remainder > tail));
  return true;
}

/** Any number without its sign. It is false if it gives up. */
function parseLong(start: usize, end: usize, isNegative: bool, value: usize, lo: usize, hi: usize): bool {
  readDecimal(start, end);
  if (digitsRead === 0) {
    storeAll(value, lo, hi, 0);
    return abs(powerRead) <= MAX_POWER;
  }
  if (!enclose(digitsRead, powerRead, isCutRead)) return false;
  const inner = below | (u64(isNegative) << 63);
  store<u64>(value, inner + toNearest);
  store<u64>(select(hi, lo, isNegative), inner);
  store<u64>(select(lo, hi, isNegative), inner + toAbove);
  return true;
}

/**
 * Reads one column of indexed cells, each of which is a number of some `Shape`, a word or empty. It stores the nearest
 * double and the tightest bounds, or NaN. Where it gives up it lists the row in `undecided`, and the result is the
 * length of that list. Unless `places` is 0, it raises each row's entry to the cell's decimal places.
 */
export function parseColumn(
  firstEntry: usize,
  rows: usize,
  value: usize,
  lo: usize,
  hi: usize,
  undecided: usize,
  places: usize,
): usize {
  let count: usize = 0;
  for (let offset: usize = 0, entry = firstEntry; offset < rows << 3; offset += 8, entry += width << 3) {
    const end = load<usize>(entry, 4);
    const first = byteAt(load<usize>(entry));
    if (load<usize>(entry) === end || first > ZERO + 9 || first === 0x2f) {
      storeAll(value + offset, lo + offset, hi + offset, NaN);
      continue;
    }
    const start = load<usize>(entry) + usize(isSign(first));
    const isNegative = first === MINUS;
    if (places === 0) {
      if (parseShort(start, end, isNegative, value + offset, lo + offset, hi + offset)) continue;
    }
    if (!parseLong(start, end, isNegative, value + offset, lo + offset, hi + offset))
      store<u32>(undecided + (count++ << 2), offset >> 3);
    if (places !== 0) store<i32>(places + (offset >> 1), max(load<i32>(places + (offset >> 1)), placesRead));
  }
  return count;
}

// Decimal text to the nearest double and to the two doubles around it, by the method of Eisel and Lemire.

import { width } from "./cells";
import { byteAt, COMMA, isDigit, isSign, MINUS, POINT, ZERO } from "./characters";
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

/** As `decimalPlaces` counts them: those of the fraction up to its last digit that is not 0, less the exponent. */
function placesOf(fraction: usize, fractionEnd: usize, exponent: i32): i32 {
  let end = fractionEnd;
  while (end > fraction && byteAt(end - 1) === ZERO) end--;
  return i32(end - fraction) - exponent;
}

/**
 * Reads one column of indexed cells, each of which is a number of some `Shape`, a word or empty. It stores the nearest
 * double and the tightest bounds, or NaN. Where it gives up it stores NaN too, and lists the row in `undecided`; the
 * result is the length of that list. Unless `places` is 0, it raises each row's entry to the cell's decimal places.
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
  for (let row: usize = 0, entry = firstEntry; row < rows; row++, entry += width << 3) {
    const offset = row << 3;
    let at = load<usize>(entry);
    const end = load<usize>(entry, 4);
    const first = byteAt(at);
    store<f64>(value + offset, NaN);
    store<f64>(lo + offset, NaN);
    store<f64>(hi + offset, NaN);
    if (at === end || first > ZERO + 9 || first === 0x2f) continue;
    at += usize(isSign(first));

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
    const fractionEnd = at;
    let exponent: i32 = 0;
    if (at < end) {
      const sign = byteAt(at + 1);
      // The cap is far beyond the table, whatever the digits of a cell add to it.
      for (at += 1 + usize(isSign(sign)); at < end; at++)
        exponent = min(10 * exponent + i32(byteAt(at) - ZERO), 1000000);
      if (sign === MINUS) exponent = -exponent;
    }
    if (places !== 0) {
      const address = places + (row << 2);
      store<i32>(address, max(load<i32>(address), placesOf(fraction, fractionEnd, exponent)));
    }

    if (digits === 0 && abs(exponent) <= MAX_POWER) {
      store<f64>(value + offset, 0);
      store<f64>(lo + offset, 0);
      store<f64>(hi + offset, 0);
    } else if (digits !== 0 && enclose(digits, power + exponent, cut !== 0)) {
      const isNegative = first === MINUS;
      const inner = below | (u64(isNegative) << 63);
      store<u64>(value + offset, inner + toNearest);
      store<u64>(select(hi, lo, isNegative) + offset, inner);
      store<u64>(select(lo, hi, isNegative) + offset, inner + toAbove);
    } else {
      store<u32>(undecided + (count++ << 2), row);
    }
  }
  return count;
}

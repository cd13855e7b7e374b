// Dates and times in the usual form of ISO 8601, as the nanoseconds since 1970 that `parseTime` gives.

import { width } from "./cells";
import { afterDigits, byteAt, isDigit, isSign, MINUS, POINT, SPACE, ZERO } from "./characters";

/** It is the instant of no year that is read. */
export const NO_INSTANT: i64 = i64.MIN_VALUE;

/** The nanoseconds of these years fit in 64 bits. */
const FIRST_YEAR: i32 = 1678;
const LAST_YEAR: i32 = 2261;

const COLON: u32 = 58;
const LETTER_T: u32 = 84;
const LETTER_Z: u32 = 90;
const MONTH_LENGTHS = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);

/** Two digits, or else a number that is too large for any field. */
function pairAt(at: usize): i32 {
  const isPair = isDigit(byteAt(at)) && isDigit(byteAt(at + 1));
  return isPair ? i32(10 * (byteAt(at) - ZERO) + byteAt(at + 1) - ZERO) : 10000;
}

/** Years are counted from March, so that a leap day comes last. 1970-01-01 is then day 719,469. */
function daysSince1970(year: i32, month: i32, day: i32): i32 {
  const years = year - i32(month < 3);
  const months = (month + 9) % 12;
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day - 719469;
}

/** The nanoseconds from midnight UTC of 14:30, with or without :00, :00.5, and Z, +01 or +01:00. */
function timeOfDay(start: usize, end: usize): i64 {
  if (pairAt(start) > 23 || byteAt(start + 2) !== COLON || pairAt(start + 3) > 59) return NO_INSTANT;
  let seconds = 3600 * pairAt(start) + 60 * pairAt(start + 3);
  let fraction: u32 = 0;
  let at = start + 5;
  if (byteAt(at) === COLON) {
    if (pairAt(at + 1) > 59) return NO_INSTANT;
    seconds += pairAt(at + 1);
    at += 3;
    if (byteAt(at) === POINT) {
      const first = at + 1;
      at = afterDigits(first);
      if (at === first || at > first + 9) return NO_INSTANT;
      for (let place = first; place < first + 9; place++)
        fraction = 10 * fraction + (place < at ? byteAt(place) - ZERO : 0);
    }
  }
  if (isSign(byteAt(at))) {
    const hasMinutes = byteAt(at + 3) === COLON;
    const minutes = hasMinutes ? pairAt(at + 4) : 0;
    if (pairAt(at + 1) > 23 || minutes > 59) return NO_INSTANT;
    seconds += (byteAt(at) === MINUS ? 60 : -60) * (60 * pairAt(at + 1) + minutes);
    at += hasMinutes ? 6 : 3;
  } else if (byteAt(at) === LETTER_Z) {
    at++;
  }
  return at === end ? i64(seconds) * 1000000000 + i64(fraction) : NO_INSTANT;
}

/** A cell such as 2024-03-01, with or without a T or a space and a time of day. */
export function instantOf(start: usize, end: usize): i64 {
  if (end - start < 10 || byteAt(start + 4) !== MINUS || byteAt(start + 7) !== MINUS) return NO_INSTANT;
  const year = 100 * pairAt(start) + pairAt(start + 2);
  const month = pairAt(start + 5);
  const day = pairAt(start + 8);
  if (year < FIRST_YEAR || year > LAST_YEAR || month > 12) return NO_INSTANT;
  const hasLeapDay = month === 2 && year % (year % 100 === 0 ? 400 : 4) === 0;
  if (day < 1 || day > i32(byteAt(MONTH_LENGTHS + month)) + i32(hasLeapDay)) return NO_INSTANT;
  const midnight = i64(daysSince1970(year, month, day)) * 86400000000000;
  if (end - start === 10) return midnight;
  if (byteAt(start + 10) !== LETTER_T && byteAt(start + 10) !== SPACE) return NO_INSTANT;
  const time = timeOfDay(start + 11, end);
  return time === NO_INSTANT ? NO_INSTANT : midnight + time;
}

/** Reads one column of indexed cells into 64-bit integers, and a byte for each that is 0 if it is no instant. */
export function parseInstants(firstEntry: usize, rows: usize, instants: usize, valid: usize): void {
  for (let row: usize = 0, entry = firstEntry; row < rows; row++, entry += width << 3) {
    const instant = instantOf(load<usize>(entry), load<usize>(entry, 4));
    store<i64>(instants + (row << 3), instant);
    store<u8>(valid + row, instant !== NO_INSTANT);
  }
}

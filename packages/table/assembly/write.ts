// Rows of output from a program of steps, each of four 32-bit words. They are its kind with a character in the second
// byte, an address and two arguments. The character follows what the step writes, unless it is 0.

import { width } from "./cells";
import {
  APOSTROPHE,
  afterDigits,
  BACKSLASH,
  byteAt,
  COMMA,
  copiesOf,
  equalTo,
  isSign,
  POINT,
  QUOTE,
  SEMICOLON,
  Shape,
  shapeOf,
} from "./characters";
import { printRounded, printShortest, Rounding } from "./print";

/** Has the caller write what a step gave up on, and returns the address after it. */
declare function writeInstead(step: usize, row: usize, out: usize): usize;

/** `src/blocks/print.ts` has the same list. */
enum Step {
  /** Text of a given length. */
  Literal = 0,
  /** An element of a plane, or nothing for NaN. */
  Shortest = 1,
  /** The same with a number of digits and a `Rounding`. */
  Rounded = 2,
  /** These skip a number of bytes of the program: always, if a plane holds NaN, or if a byte is 0. */
  Skip = 3,
  SkipIfNaN = 4,
  SkipIfZero = 5,
  /** What only the caller can write. */
  Other = 6,
  /** A cell, whose address is that of its entry in the first row of the index. This one was read as a number. */
  NumberCell = 7,
  /** Any other cell, for CSV or within the quotes of JSON. The argument is 1 if its column has decimal commas. */
  CsvCell = 8,
  JsonCell = 9,
}

// @inline
function copy(out: usize, start: usize, length: usize): usize {
  for (let at: usize = 0; at < length; at += 16) v128.store(out + at, v128.load(start + at));
  return out + length;
}

// @inline
function copyWithPoint(out: usize, start: usize, length: usize): usize {
  for (let at: usize = 0; at < length; at += 16) {
    const bytes = v128.load(start + at);
    v128.store(out + at, v128.bitselect(copiesOf(POINT), bytes, equalTo(bytes, COMMA)));
  }
  return out + length;
}

// @inline
function startsFormula(byte: u32): bool {
  return isSign(byte) || byte === 0x3d || byte === 0x40;
}

/** Whether a formula may start after a semicolon in the cell, for a spreadsheet that cuts there. */
function mayHideFormula(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) {
    if (byteAt(at) !== SEMICOLON) continue;
    while (at + 1 < end && byteAt(at + 1) <= QUOTE) at++;
    if (at + 1 < end && startsFormula(byteAt(at + 1))) return true;
  }
  return false;
}

/** Whether the cell starts as 1.234,5 does. */
// @inline
function mayBeGrouped(start: usize): bool {
  const point = afterDigits(start + usize(isSign(byteAt(start))));
  return byteAt(point) === POINT && afterDigits(point + 1) === point + 4;
}

/** An ordinary cell as `csvCell` writes it, or 0 if it gives up. Its quotes are doubled already. */
// @inline
function writeCsv(out: usize, start: usize, end: usize): usize {
  const length = end - start;
  let needsQuotes = false;
  for (let at: usize = 0; at < length; at += 16) {
    const bytes = v128.load(start + at);
    v128.store(out + at, bytes);
    const found = v128.or(equalTo(bytes, QUOTE), v128.or(equalTo(bytes, COMMA), equalTo(bytes, SEMICOLON)));
    if (usize(ctz(i8x16.bitmask(found) | 0x10000)) < min<usize>(length - at, 16)) needsQuotes = true;
  }
  const needsGuard = startsFormula(byteAt(start)) && (needsQuotes || shapeOf(start, end) === Shape.NoNumber);
  if (!needsQuotes && !needsGuard) return out + length;
  if (needsQuotes && mayHideFormula(start, end)) return 0;
  let at = out;
  if (needsQuotes) store<u8>(at++, QUOTE);
  if (needsGuard) store<u8>(at++, APOSTROPHE);
  at = copy(at, start, length);
  if (needsQuotes) store<u8>(at++, QUOTE);
  return at;
}

/** It gives up, with 0, on the two characters of ordinary cells that JSON escapes. */
function writeJson(out: usize, start: usize, end: usize): usize {
  for (let at = start; at < end; at++) if (byteAt(at) === QUOTE || byteAt(at) === BACKSLASH) return 0;
  return copy(out, start, end - start);
}

/** A number with a decimal comma gets a point. It gives up, with 0, on a row that is not in the index. */
// @inline
function writeCell(out: usize, entry: usize, kind: Step, hasCommas: bool): usize {
  const start = load<usize>(entry);
  const end = load<usize>(entry, 4);
  if (start === end) return start === 0 ? 0 : out;
  if (kind === Step.NumberCell || (hasCommas && shapeOf(start, end) === Shape.WithComma))
    return copyWithPoint(out, start, end - start);
  if (hasCommas && mayBeGrouped(start)) return 0;
  return kind === Step.CsvCell ? writeCsv(out, start, end) : writeJson(out, start, end);
}

/** Runs the program for each row, and returns the address after the output. */
export function writeRows(program: usize, programEnd: usize, rows: usize, start: usize): usize {
  let out = start;
  for (let row: usize = 0; row < rows; row++) {
    for (let step = program; step < programEnd; step += 16) {
      const kind = i32(byteAt(step));
      const address = load<usize>(step, 4);
      const argument = load<usize>(step, 8);
      let next = out;
      if (kind === Step.Literal) {
        next = copy(out, address, argument);
      } else if (kind <= Step.Rounded) {
        const x = load<f64>(address + (row << 3));
        const rounding = load<i32>(step, 12);
        if (isNotANumber(x)) next = out;
        else if (kind === Step.Shortest) next = printShortest(out, x);
        // The usual case gets a copy of its own, which is simpler.
        else if (argument === 17 && rounding !== Rounding.Nearest)
          next = printRounded(out, x, 17, rounding & 1);
        else next = printRounded(out, x, i32(argument), rounding);
      } else if (kind >= Step.NumberCell) {
        next = writeCell(out, address + ((row * width) << 3), kind, argument !== 0);
      } else if (kind === Step.SkipIfNaN) {
        if (isNotANumber(load<f64>(address + (row << 3)))) step += argument;
      } else if (kind === Step.Other) {
        next = 0;
      } else if (kind === Step.Skip || byteAt(address + row) === 0) {
        step += argument;
      }
      out = next !== 0 ? next : writeInstead((step - program) >> 4, row, out);
      store<u8>(out, byteAt(step + 1));
      out += usize(byteAt(step + 1) !== 0);
    }
  }
  return out;
}

// @inline
function isNotANumber(x: f64): bool {
  return !(x <= Infinity);
}

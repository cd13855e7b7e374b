// Which lines are ordinary: rows of data that no stage of the reader would skip, hold back, warn of or learn from.

import { cellEnd, cellStart, delimiter, findCell, isLineEnd, width } from "./cells";
import {
  byteAt,
  equalTo,
  isDigit,
  LINE_FEED,
  LOWER_CASE,
  MINUS,
  mayBeThousands,
  nonDigits,
  POINT,
  RETURN,
  Shape,
  SPACE,
  shapeOf,
} from "./characters";
import { instantOf, NO_INSTANT } from "./instants";

// A column's rule is one of these three, or else has the bit `1 << shape` set for each shape that it reads as written.
const BLANK: u32 = 0;
const TEXT: u32 = 1;
const INSTANT: u32 = 16;

/** Longer numbers are left to the general reader, which has limits of its own. */
const MAX_NUMBER_LENGTH: usize = 1000;

/** A bit for the hash of each word that makes a row special when it comes first, such as "Total". */
const LABELS = memory.data(1 << 16);

/** The same for a word in any letter case: the cases of Latin and Cyrillic letters share their last five bits. */
function labelHash(start: usize, end: usize): u32 {
  let hash: u32 = 1;
  for (let at = start; at < end; at++) {
    if (byteAt(at) < 0xc0) hash = (hash + (byteAt(at) & 31)) * 0x9e3779b1;
  }
  return hash >> 13;
}

export function addLabel(start: usize, end: usize): void {
  const hash = labelHash(start, end);
  store<u8>(LABELS + (hash >> 3), byteAt(LABELS + (hash >> 3)) | (1 << (hash & 7)));
}

/** Whether a row that starts with this cell may be a comment (# % /), a fence (` ~), a total or the header again. */
function mayBeSpecial(start: usize, end: usize): bool {
  const first = byteAt(start);
  if (first === 0x23 || first === 0x25 || first === 0x2f || first === 0x60 || first === 0x7e) return true;
  const hash = labelHash(start, end);
  return ((byteAt(LABELS + (hash >> 3)) >> (hash & 7)) & 1) !== 0;
}

/** An empty cell, or a word such as NA or n/a, is no number in any column. */
function isWord(start: usize, end: usize): bool {
  for (let at = start; at < end; at++) {
    if ((byteAt(at) | LOWER_CASE) - 0x61 >= 26 && byteAt(at) !== 0x2f) return false;
  }
  return true;
}

/**
 * A short cut for most cells: the end of a cell such as 12 or -1.5 that its rule allows, or else 0. Such a cell makes its
 * row data, and in the first column it needs no test as a label.
 *
 * `known` has a bit for each byte from `start` on that is no digit, as far as they are known, and then no more. It spares
 * each cell of a line the wait for a search that begins where the last cell ends.
 */
// @inline
function endOfShortDecimal(start: usize, known: u64, rule: u32): usize {
  const sign = u32(byteAt(start) === MINUS);
  const stops = known ^ u64(sign);
  const mark = usize(ctz(stops));
  let length = mark;
  if (byteAt(start + mark) === POINT) {
    length = usize(ctz(stops & (stops - 1)));
    const isAllowed = rule === TEXT || ((rule >> Shape.MayBeThousands) & 1) !== 0;
    if (!isAllowed && mayBeThousands(start + sign, mark - sign, length - mark - 1)) return 0;
  }
  const next = byteAt(start + length);
  return mark > sign && length < 64 && (next === delimiter || isLineEnd(next)) ? start + length : 0;
}

/** A bit for each of the next 48 bytes that is no digit. */
// @inline
function nonDigitsAhead(at: usize): u64 {
  return (
    u64(u16(nonDigits(at))) | (u64(u16(nonDigits(at + 16))) << 16) | (u64(u16(nonDigits(at + 32))) << 32)
  );
}

/** The start of the next line, or 0 if this one is not ordinary. */
// @inline
function afterOrdinaryLine(line: usize, rules: usize): usize {
  let at = line;
  let window = line;
  let known = nonDigitsAhead(line);
  let isData = false;
  let isBlank = true;
  for (let column: usize = 0; column < width; column++) {
    const rule = byteAt(rules + column);
    const mayBeShort = (rule & ~INSTANT) !== BLANK && delimiter !== SPACE && (column === 0 || !isBlank);
    if (at - window > 24) {
      window = at;
      known = nonDigitsAhead(at);
    }
    const shortEnd = mayBeShort ? endOfShortDecimal(at, known >> u64(at - window), rule) : 0;
    if (shortEnd !== 0) {
      if (isLineEnd(byteAt(shortEnd)) !== (column === width - 1)) return 0;
      at = shortEnd + 1;
      isData = true;
      isBlank = false;
      continue;
    }
    at = findCell(at);
    if (at === 0 || isLineEnd(byteAt(at)) !== (column === width - 1)) return 0;
    at++;
    const start = cellStart;
    const end = cellEnd;
    if (start === end) continue;
    if (column === 0 && isDigit(byteAt(start))) isData = true;
    else if (isBlank && mayBeSpecial(start, end)) return 0;
    isBlank = false;
    if (rule === TEXT) continue;
    if (rule === BLANK || end - start > MAX_NUMBER_LENGTH) return 0;
    if (rule === INSTANT && instantOf(start, end) !== NO_INSTANT) {
      isData = true;
      continue;
    }
    const shape = shapeOf(start, end);
    if (shape === Shape.NoNumber ? !isWord(start, end) : ((rule >> shape) & 1) === 0) return 0;
    if (shape !== Shape.NoNumber) isData = true;
  }
  if (byteAt(at - 1) === RETURN && byteAt(at++) !== LINE_FEED) return 0;
  return isData ? at : 0;
}

let lastEnd: usize = 0;

/** How many ordinary lines follow from `start`, up to `most`. The text ends in a line feed. */
export function ordinaryLines(start: usize, end: usize, rules: usize, most: u32): u32 {
  let at = start;
  let count: u32 = 0;
  for (; at < end && count < most; count++) {
    const next = afterOrdinaryLine(at, rules);
    if (next === 0) break;
    at = next;
  }
  lastEnd = at;
  return count;
}

/** Where the lines of the last `ordinaryLines` end. */
export function ordinaryEnd(): usize {
  return lastEnd;
}

/** Fewer ordinary lines between others are read more quickly along with those. */
const LEAST_RUN: u32 = 3;

/** The start of the first run of ordinary lines after this line, or of the first line at or after `limit`. */
export function otherLinesEnd(start: usize, limit: usize, rules: usize): usize {
  let at = start;
  do {
    let count: usize;
    do {
      count = ctz(i8x16.bitmask(equalTo(v128.load(at), LINE_FEED)) | 0x10000);
      at += count;
    } while (count === 16);
    at++;
  } while (at < limit && ordinaryLines(at, limit, rules, LEAST_RUN) < LEAST_RUN);
  return at;
}

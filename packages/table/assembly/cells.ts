// Lines to cells. A cell is found only where `RowSplitter` is sure to give the same one.

import {
  among,
  byteAt,
  copiesOf,
  equalTo,
  isSign,
  LINE_FEED,
  POINT,
  QUOTE,
  RETURN,
  SPACE,
  TAB,
  ZERO,
} from "./characters";

export let delimiter: u32 = 0;
/** The cells in a line. */
export let width: usize = 0;

/** The last cell that was found, without its quotes and surrounding spaces. A quote within it is still doubled. */
export let cellStart: usize = 0;
export let cellEnd: usize = 0;

/** A space as the delimiter stands for any run of spaces and tabs. */
export function setSyntax(delimiterByte: u32, cellCount: usize): void {
  delimiter = delimiterByte;
  width = cellCount;
}

/** What `String.prototype.trim` removes beyond ASCII. */
// @inline
function isWideSpace(code: u32): bool {
  if (code < 0x2000) return code === 0xa0 || code === 0x1680;
  return code <= 0x200a || code - 0x2028 < 2 || code === 0x202f || code === 0x205f || code === 0x3000;
}

/** Whether this byte is surely a visible part of a cell, and not its edge. */
// @inline
function isInner(byte: u32): bool {
  return byte > QUOTE && byte !== delimiter;
}

/**
 * The address after a character beyond ASCII. It is 0 for invalid UTF-8, for a byte-order mark, for a space that may
 * be trimmed, and for a full-width sign that starts the cell, which a spreadsheet may run.
 */
function afterWideCharacter(at: usize, start: usize): usize {
  const lead = byteAt(at);
  if (lead < 0xc2 || lead > 0xf4) return 0;
  const length: u32 = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  let code = lead & (0x7f >> length);
  for (let next: u32 = 1; next < length; next++) {
    const byte = byteAt(at + next);
    if ((byte & 0xc0) !== 0x80) return 0;
    code = (code << 6) | (byte & 0x3f);
  }
  if (length === 3 && (code < 0x800 || code - 0xd800 < 0x800 || code === 0xfeff)) return 0;
  if (length === 4 && code - 0x10000 >= 0x100000) return 0;
  if (isWideSpace(code) && !(at > start && isInner(byteAt(at - 1)) && isInner(byteAt(at + length)))) return 0;
  return at === start && code - 0xff0b <= 0x15 ? 0 : at + length;
}

/** The next byte that is `closer`, a quote, a bracket, a control character or beyond ASCII. */
// @inline
function nextSpecial(start: usize, closer: u32): usize {
  let at = start;
  let count: usize;
  do {
    const bytes = v128.load(at);
    const ends = v128.or(equalTo(bytes, closer), i8x16.lt_s(bytes, copiesOf(SPACE)));
    const brackets = v128.or(among(bytes, 0x28, 2), v128.or(equalTo(bytes, 0x5b), equalTo(bytes, 0x5d)));
    count = ctz(i8x16.bitmask(v128.or(v128.or(ends, brackets), equalTo(bytes, QUOTE))) | 0x10000);
    at += count;
  } while (count === 16);
  return at;
}

// @inline
export function isLineEnd(byte: u32): bool {
  return byte === LINE_FEED || byte === RETURN;
}

/** As `findCell`, for any cell between delimiters. */
function findDelimitedCell(from: usize): usize {
  const isQuoted = byteAt(from) === QUOTE;
  let start = from + usize(isQuoted);
  while (byteAt(start) === SPACE) start++;
  // A quote after spaces makes the splitter cut the line in another way.
  if (byteAt(start) === QUOTE && start > from + usize(isQuoted) && !(isQuoted && byteAt(start + 1) !== QUOTE))
    return 0;
  let at = start;
  // A bracket that stays open may join this cell to the next, as in [1,2].
  let isOpen = false;
  for (;;) {
    at = nextSpecial(at, isQuoted ? QUOTE : delimiter);
    const byte = byteAt(at);
    if (byte >= 0x80) {
      at = afterWideCharacter(at, start);
      if (at === 0) return 0;
    } else if (byte === QUOTE) {
      if (!isQuoted) return 0;
      if (byteAt(at + 1) !== QUOTE) break;
      at += 2;
    } else if (!isQuoted && (byte === delimiter || isLineEnd(byte))) {
      break;
    } else if (byte < SPACE) {
      return 0;
    } else {
      isOpen = byte === 0x28 || byte === 0x5b;
      at++;
    }
  }
  const after = at + usize(isQuoted);
  if (isOpen || !(byteAt(after) === delimiter || isLineEnd(byteAt(after)))) return 0;
  while (at > start && byteAt(at - 1) === SPACE) at--;
  cellStart = start;
  cellEnd = at;
  return after;
}

// @inline
function afterBlanks(start: usize): usize {
  let at = start;
  while (byteAt(at) === SPACE || byteAt(at) === TAB) at++;
  return at;
}

/** As `findCell`, for the simple words of `spacedCells`: ASCII letters, digits and _ . + -, with no sign at the end. */
function findSpacedCell(from: usize): usize {
  const start = afterBlanks(from);
  let at = start;
  let count: usize;
  do {
    const bytes = v128.load(at);
    const letters = v128.or(among(v128.or(bytes, copiesOf(32)), 0x61, 26), equalTo(bytes, 0x5f));
    const numbers = v128.or(
      among(bytes, ZERO, 10),
      v128.or(among(bytes, POINT - 1, 2), equalTo(bytes, 0x2b)),
    );
    count = ctz(~i8x16.bitmask(v128.or(letters, numbers)));
    at += count;
  } while (count === 16);
  if (at === start || isSign(byteAt(at - 1))) return 0;
  cellStart = start;
  cellEnd = at;
  const next = afterBlanks(at);
  if (isLineEnd(byteAt(next))) return next;
  return next > at ? next - 1 : 0;
}

/**
 * Finds the cell that begins here, in a line that ends in a line feed. The result is the address of the delimiter or
 * line end after it, or 0 if the cell is not ordinary.
 */
// @inline
export function findCell(from: usize): usize {
  if (delimiter === SPACE) return findSpacedCell(from);
  const at = nextSpecial(from, delimiter);
  const isEnded = byteAt(at) === delimiter || isLineEnd(byteAt(at));
  if (!isEnded || byteAt(from) === SPACE || byteAt(at - 1) === SPACE) return findDelimitedCell(from);
  cellStart = from;
  cellEnd = at;
  return at;
}

function hasQuotes(text: usize, end: usize): bool {
  for (let at = text; at < end; at += 16) {
    const found = i8x16.bitmask(equalTo(v128.load(at), QUOTE));
    if (found !== 0) return at + usize(ctz(found)) < end;
  }
  return false;
}

/** The entries of a row that is not ordinary are 0. */
// @inline
function indexEmptyLine(entry: usize): usize {
  for (let column: usize = 0; column < width; column++) store<u64>(entry + (column << 3), 0);
  return entry + (width << 3);
}

/** As `indexCells`. Without quotes every delimiter ends a cell, so the search need not wait for the last cell. */
function indexUnquotedCells(text: usize, end: usize, index: usize): void {
  let entry = index;
  let start = text;
  for (let window = text; window < end; window += 32) {
    const low = v128.load(window);
    const high = v128.load(window, 16);
    let found =
      i8x16.bitmask(v128.or(equalTo(low, delimiter), equalTo(low, LINE_FEED))) |
      (i8x16.bitmask(v128.or(equalTo(high, delimiter), equalTo(high, LINE_FEED))) << 16);
    if (end - window < 32) found &= (1 << i32(end - window)) - 1;
    for (; found !== 0; found &= found - 1) {
      let last = window + usize(ctz(found));
      let first = start;
      start = last + 1;
      if (byteAt(first) <= SPACE || byteAt(last - 1) <= SPACE) {
        if (byteAt(first) === LINE_FEED && (first === text || byteAt(first - 1) === LINE_FEED)) {
          entry = indexEmptyLine(entry);
          continue;
        }
        while (last > first && byteAt(last - 1) <= SPACE) last--;
        while (first < last && byteAt(first) === SPACE) first++;
      }
      store<u32>(entry, first);
      store<u32>(entry, last, 4);
      entry += 8;
    }
  }
}

/** Stores the start and the end of each cell of ordinary lines. An empty line stands for a row that is not ordinary. */
export function indexCells(text: usize, end: usize, index: usize): void {
  if (delimiter !== SPACE && !hasQuotes(text, end)) {
    indexUnquotedCells(text, end, index);
    return;
  }
  for (let at = text, entry = index; at < end; ) {
    if (byteAt(at) === LINE_FEED) {
      entry = indexEmptyLine(entry);
      at++;
      continue;
    }
    for (const rowEnd = entry + (width << 3); entry < rowEnd; entry += 8) {
      at = findCell(at) + 1;
      store<u32>(entry, cellStart);
      store<u32>(entry, cellEnd, 4);
    }
    at += usize(byteAt(at - 1) === RETURN);
  }
}

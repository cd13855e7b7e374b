// The characters that the kernels know, and tests on sixteen bytes at once.

export const TAB: u32 = 9;
export const LINE_FEED: u32 = 10;
export const RETURN: u32 = 13;
export const SPACE: u32 = 32;
export const QUOTE: u32 = 34;
export const APOSTROPHE: u32 = 39;
export const PLUS: u32 = 43;
export const COMMA: u32 = 44;
export const MINUS: u32 = 45;
export const POINT: u32 = 46;
export const ZERO: u32 = 48;
export const SEMICOLON: u32 = 59;
export const BACKSLASH: u32 = 92;
export const LETTER_E: u32 = 101;
/** Setting this bit makes an ASCII letter lower case. */
export const LOWER_CASE: u32 = 32;

// @inline
export function byteAt(address: usize): u32 {
  return load<u8>(address);
}

// @inline
export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

// @inline
export function isSign(byte: u32): bool {
  return ((byte - PLUS) & ~2) === 0;
}

/** Sixteen copies of each byte. The engine loads a vector faster than it builds a constant. */
const COPIES = memory.data(16 * 256, 16);
for (let byte = 0; byte < 256; byte++) memory.fill(COPIES + (byte << 4), u8(byte), 16);

// @inline
export function copiesOf(byte: u32): v128 {
  return v128.load((byte & 255) << 4, COPIES);
}

// @inline
export function equalTo(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, copiesOf(byte));
}

/** The lanes that hold one of `count` characters from `first` on. The sum moves those to the lowest signed bytes. */
// @inline
export function among(bytes: v128, first: u32, count: u32): v128 {
  return i8x16.lt_s(i8x16.add(bytes, copiesOf(128 - first)), copiesOf(128 + count));
}

/** A bit for each of the 16 bytes from here that is no digit, and all the bits above those. */
// @inline
export function nonDigits(address: usize): u32 {
  return ~i8x16.bitmask(among(v128.load(address), ZERO, 10));
}

// @inline
export function afterDigits(start: usize): usize {
  let at = start;
  let count: usize;
  do {
    count = ctz(nonDigits(at));
    at += count;
  } while (count === 16);
  return at;
}

export enum Shape {
  NoNumber = 0,
  Plain = 1,
  /** A plain decimal such as 1.234, whose point may group thousands. */
  MayBeThousands = 2,
  /** Digits on both sides of a decimal comma, with or without a sign and an exponent. */
  WithComma = 3,
}

// @inline
export function mayBeThousands(first: usize, wholeDigits: usize, decimals: usize): bool {
  return decimals === 3 && wholeDigits - 1 < 3 && byteAt(first) !== ZERO;
}

/** What a cell is as a number. The plain ones are those of `PLAIN_DECIMAL`. No digit may follow the cell. */
// @inline
export function shapeOf(start: usize, end: usize): Shape {
  const first = start + usize(isSign(byteAt(start)));
  let at = afterDigits(first);
  const wholeDigits = at - first;
  if (at >= end) return wholeDigits > 0 ? Shape.Plain : Shape.NoNumber;
  const mark = byteAt(at);
  let decimals: usize = 0;
  if (mark === POINT || mark === COMMA) {
    decimals = afterDigits(at + 1) - at - 1;
    at += decimals + 1;
  }
  if (mark === COMMA ? wholeDigits === 0 || decimals === 0 : wholeDigits + decimals === 0)
    return Shape.NoNumber;
  if (at < end) {
    if ((byteAt(at) | LOWER_CASE) !== LETTER_E) return Shape.NoNumber;
    at += 1 + usize(isSign(byteAt(at + 1)));
    if (at >= end || afterDigits(at) !== end) return Shape.NoNumber;
  } else if (mark === POINT && mayBeThousands(first, wholeDigits, decimals)) {
    return Shape.MayBeThousands;
  }
  return mark === COMMA ? Shape.WithComma : Shape.Plain;
}

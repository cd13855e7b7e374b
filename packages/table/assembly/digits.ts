// Sixteen decimal digits at once, one in each lane with the first in the lowest, from and to integers.

import { copiesOf } from "./characters";

/** The engine loads a vector faster than it builds a constant. */
const LANES = memory.data<u8>([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15], 16);
const JOIN_ONES = memory.data<u16>([2561, 2561, 2561, 2561, 2561, 2561, 2561, 2561], 16);
const JOIN_TWOS = memory.data<u16>([100, 1, 100, 1, 100, 1, 100, 1], 16);
const JOIN_FOURS = memory.data<u16>([10000, 1, 10000, 1, 10000, 1, 10000, 1], 16);
const BY_HUNDRED = memory.data<u32>([5243, 5243, 5243, 5243], 16);
const HUNDRED = memory.data<u32>([100, 100, 100, 100], 16);
const BY_TEN = memory.data<u16>([103, 103, 103, 103, 103, 103, 103, 103], 16);
const TEN = memory.data<u16>([10, 10, 10, 10, 10, 10, 10, 10], 16);

/** Each lane's own number, plus an offset. */
// @inline
export function lanesFrom(offset: i32): v128 {
  return i8x16.add(v128.load(LANES), copiesOf(offset));
}

/** Neighbours are joined in three rounds. In the first, (a + 256·b) · 2561 has 10·a + b in its second byte. */
// @inline
export function integerOf(digits: v128): u64 {
  const twos = i16x8.shr_u(i16x8.mul(digits, v128.load(JOIN_ONES)), 8);
  const fours = i32x4.dot_i16x8_s(twos, v128.load(JOIN_TWOS));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(JOIN_FOURS));
  const both = u64(i64x2.extract_lane(eights, 0));
  return u64(u32(both)) * 100000000 + (both >> 32);
}

/** ⌊n / 10⁴⌋ in the low half and the remainder in the high, for n < 10⁸. */
// @inline
function foursOf(n: u64): u64 {
  const quotient = (n * 109951163) >> 40;
  return quotient | ((n - 10000 * quotient) << 32);
}

/**
 * The digits of two integers below 10⁸. Each division is a product with ⌈2ˢ / d⌉ and a shift by s. That factor is too
 * large by less than 1 / (n·d) of 2ˢ for every n that is met, so the floor is that of n / d.
 */
// @inline
export function digitsOf(first: u64, second: u64): v128 {
  const fours = i64x2.replace_lane(i64x2.splat(foursOf(first)), 1, foursOf(second));
  const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, v128.load(BY_HUNDRED)), 19);
  const twos = v128.or(hundreds, i32x4.shl(i16x8.sub(fours, i16x8.mul(hundreds, v128.load(HUNDRED))), 16));
  const tens = i16x8.shr_u(i16x8.mul(twos, v128.load(BY_TEN)), 10);
  return v128.or(tens, i16x8.shl(i16x8.sub(twos, i16x8.mul(tens, v128.load(TEN))), 8));
}

// Multiplication by a power of ten, to 128 bits.

/** The table runs from 10⁻³⁴³ to 10³⁴³. */
export const MAX_POWER: i32 = 343;

/**
 * For each k, the high and the low word of T = ⌊10ᵏ · 2^(127 − b)⌋ with b = ⌊log₂ 10ᵏ⌋, so 2¹²⁷ ≤ T < 2¹²⁸.
 * The loader computes it in exact integers.
 */
const POWERS = memory.data(16 * (2 * MAX_POWER + 1), 16);

export function powersAddress(): usize {
  return POWERS;
}

// @inline
export function powerHigh(k: i32): u64 {
  return load<u64>(POWERS + ((k + MAX_POWER) << 4));
}

// @inline
export function powerLow(k: i32): u64 {
  return load<u64>(POWERS + ((k + MAX_POWER) << 4), 8);
}

/** ⌊log₂ 10ᵏ⌋ throughout the table. The tests meet every k. */
// @inline
export function binaryExponent(k: i32): i32 {
  return (k * 1741647) >> 19;
}

/** ⌊a·b / 2⁶⁴⌋. No partial sum overflows, as (2³² − 1)² + 2·(2³² − 1) < 2⁶⁴. */
// @inline
function productHigh(a: u64, b: u64): u64 {
  const aLow = u64(u32(a));
  const bLow = u64(u32(b));
  const middle = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const other = aLow * (b >> 32) + u64(u32(middle));
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/** The low word of the last `scaled`. */
export let scaledLow: u64 = 0;

/**
 * The high word of P = ⌊w·T / 2⁶⁴⌋, for the entry T of 10ᵏ.
 *
 * With the exact power in place of T the quotient lies in [P, P + 2): the floor of the table loses less than
 * w / 2⁶⁴ < 1, and this floor less than 1. For 0 ≤ k ≤ 27 it is P itself, as 5ᵏ fits in the high word of T.
 */
// @inline
export function scaled(w: u64, k: i32): u64 {
  const high = powerHigh(k);
  const carried = powerLow(k) === 0 ? u64(0) : productHigh(w, powerLow(k));
  const low = w * high + carried;
  scaledLow = low;
  return productHigh(w, high) + u64(low < carried);
}

/** 5²⁷ is the last power of five below 2⁶⁴. */
export const MAX_EXACT_POWER: i32 = 27;

/** 5ᵏ for 0 ≤ k ≤ 27: the odd part of the entry of 10ᵏ. */
// @inline
export function powerOfFive(k: i32): u64 {
  return powerHigh(k) >> ctz(powerHigh(k));
}

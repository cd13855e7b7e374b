// The machine for ordinary boxes. A couple is two rows of a value: a vector of their −lo, and then one of their hi.
// A row is ordinary while all its bounds are finite. Every step keeps two promises:
//
// - If it gives a row finite bounds, they are the very bounds that ../blocks/boxes.ts gives, and there is no doubt.
// - If an operand that it uses has a bound that is not finite, so has its result.
//
// So a step may give up any row by writing NaN, and only the outputs need be looked at. The other machine redoes those rows.

import { isSmall } from "../intervals/arithmetic";
import { add, isMissing, lesser, magnitude, some, splat, unless } from "../vector";

export const COUPLE_BYTES: usize = 32;

/** Stores a couple, and returns the rows that have a NaN. */
// @inline
export function put(to: usize, down: v128, up: v128): v128 {
  v128.store(to, down);
  v128.store(to, up, 16);
  return isMissing(add(down, up));
}

/** The rows in which an operand's bounds, or those of several summed, are finite. A width is never negative. */
// @inline
export function areFinite(down: v128, up: v128): v128 {
  return f64x2.lt(add(down, up), splat(Infinity));
}

/** Whether some lane of `least` is the size of a bound that may have underflowed, or may make a product do so. */
// @inline
export function mayBeSmall(least: v128): bool {
  return some(f64x2.lt(least, splat(1e-150)));
}

/** Gives up the rows of `target` in which `factor` has a small bound. A product of other rows is 0 only if it is exactly 0. */
export function dropSmallRows(target: usize, factor: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += COUPLE_BYTES) {
    const small = v128.or(isSmall(v128.load(factor + at)), isSmall(v128.load(factor + at, 16)));
    v128.store(target + at, unless(small, v128.load(target + at)));
  }
}

export function hasSmallBound(slot: usize, bytes: usize): bool {
  let least = splat(1);
  for (let at = slot; at < slot + bytes; at += 4 * 16) {
    const first = lesser(lesser(splat(1), magnitude(v128.load(at))), magnitude(v128.load(at, 16)));
    const second = lesser(lesser(splat(1), magnitude(v128.load(at, 32))), magnitude(v128.load(at, 48)));
    least = lesser(least, lesser(first, second));
  }
  return mayBeSmall(least);
}

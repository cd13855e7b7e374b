// Repeatable random numbers. New code uses `seededRandom`. The others stay because released results rest on their bits.

import { requireInteger } from "../arguments/checks.ts";

/** Uniform doubles in [0, 1). */
export type Random = () => number;

const TWO_TO_32 = 4294967296;

/**
 * Doty-Humphrey's small fast counting generator, whose counter guarantees a period of 2³² or more.
 * Each draw has 53 random bits.
 */
export function seededRandom(seed = 1): Random {
  requireInteger("seed", seed);
  let [a, b, c, counter] = [0, seed | 0, (seed / TWO_TO_32) | 0, 1];
  const word = (): number => {
    const sum = (a + b + counter) | 0;
    counter = (counter + 1) | 0;
    a = b ^ (b >>> 9);
    b = (c + (c << 3)) | 0;
    c = (((c << 21) | (c >>> 11)) + sum) | 0;
    return sum >>> 0;
  };
  // Neighbouring seeds need some rounds to drift apart.
  for (let round = 0; round < 16; round++) word();
  return () => ((word() >>> 11) * TWO_TO_32 + word()) / 9007199254740992;
}

/** The minimal standard generator of Park and Miller, for any finite seed. The state starts at seed + 1. */
export function lehmerRandom(seed: number): Random {
  let state = (Math.abs(Math.floor(seed)) % 2147483646) + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** The next 32-bit state of a linear congruential generator. Only its high bits are fit for use. */
export function nextCongruential(state: number): number {
  return (Math.imul(state, 1664525) + 1013904223) | 0;
}

/** A bijection of 32-bit words in which each input bit flips about half of the output bits. */
function scramble(word: number): number {
  let mixed = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return (mixed ^ (mixed >>> 16)) >>> 0;
}

/** Uniform draws in [0, 1], in streams. Each is a hash of its index, so a longer record starts like a shorter one. */
export function indexedRandom(seed: number, stream: number): (index: number) => number {
  const key = scramble(scramble(seed) + stream + 1);
  return (index) => scramble(scramble(index) ^ key) / 0xffffffff;
}

/** A hash of an index into [0, 1), for picking a sample that follows no period. */
export function hashedFraction(index: number): number {
  const mixed = Math.imul(index ^ (index >>> 7), 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) / TWO_TO_32;
}

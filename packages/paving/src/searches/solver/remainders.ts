// Narrowing by remainders. In 1234567·x + 7654321·y = 1, only one x in 7654321 can be part of a solution, and the
// bounds of x move to such at once.

import { type Congruence, gcd } from "@tightbound/expr-compiler/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { LAST_EXACT_INTEGER } from "../integers/axes.ts";

/** The integers that leave this remainder, for a modulus above 0. */
export interface Progression {
  readonly remainder: bigint;
  readonly modulus: bigint;
}

const ALL: Progression = { remainder: 0n, modulus: 1n };

function mod(n: bigint, modulus: bigint): bigint {
  return ((n % modulus) + modulus) % modulus;
}

/** The x with a·x ≡ b, if there are any. Euclid's algorithm keeps a·factor ≡ rest in both of its rows. */
function solved(a: bigint, b: bigint, modulus: bigint): Progression | undefined {
  let [rest, nextRest, factor, nextFactor] = [modulus, mod(a, modulus), 0n, 1n];
  while (nextRest !== 0n) {
    const quotient = rest / nextRest;
    [rest, nextRest, factor, nextFactor] = [
      nextRest,
      rest % nextRest,
      nextFactor,
      factor - quotient * nextFactor,
    ];
  }
  return b % rest === 0n
    ? { remainder: mod((b / rest) * factor, modulus / rest), modulus: modulus / rest }
    : undefined;
}

/** By axis, what the congruences allow of the open integers of a rounded box. Undefined if they allow nothing. */
export function progressionsIn(
  box: FlatBox,
  congruences: readonly Congruence[],
): Map<number, Progression> | undefined {
  const found = new Map<number, Progression>();
  const isOpen = (axis: number): boolean => box[2 * axis] < box[2 * axis + 1];
  for (const { terms, constant, modulus } of congruences) {
    const open = terms.filter(([axis]) => isOpen(axis));
    const fixed = terms.reduce(
      (sum, [axis, a]) => (isOpen(axis) ? sum : sum + a * BigInt(box[2 * axis])),
      constant,
    );
    // The other open terms are a multiple of the common divisor of those before and those after.
    const before = [modulus];
    for (const [k, [, a]] of open.entries()) before.push(gcd(before[k], a));
    for (let k = open.length - 1, after = 0n; k >= 0; after = gcd(after, open[k--][1])) {
      const [axis, a] = open[k];
      const divisor = gcd(before[k], after);
      if (divisor <= 1n) continue;
      // With x = remainder + modulus·t, the congruence is one of t.
      const known = found.get(axis) ?? ALL;
      const t = solved(a * known.modulus, -fixed - a * known.remainder, divisor);
      if (t === undefined) return undefined;
      found.set(axis, {
        remainder: known.remainder + known.modulus * t.remainder,
        modulus: known.modulus * t.modulus,
      });
    }
  }
  return found;
}

/** A lower bound on the members from an integer up. */
function firstFrom(lo: number, remainder: bigint, modulus: bigint): number {
  if (!Number.isSafeInteger(lo)) return lo;
  return Math.min(Number(BigInt(lo) + mod(remainder - BigInt(lo), modulus)), LAST_EXACT_INTEGER);
}

/** Moves the bounds of a rounded box to members of their progressions. False if it holds no solution. */
export function narrowByRemainders(box: FlatBox, congruences: readonly Congruence[]): boolean {
  const progressions = progressionsIn(box, congruences);
  for (const [axis, { remainder, modulus }] of progressions ?? []) {
    box[2 * axis] = firstFrom(box[2 * axis], remainder, modulus);
    box[2 * axis + 1] = 0 - firstFrom(-box[2 * axis + 1], -remainder, modulus);
    if (box[2 * axis] > box[2 * axis + 1]) return false;
  }
  return progressions !== undefined;
}

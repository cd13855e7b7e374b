// Lists of coefficients, from the lowest power up, over any ring.

import type { Work } from "./work.ts";

export interface Ring<C> {
  readonly zero: C;
  isZero(a: C): boolean;
  isOne(a: C): boolean;
  add(a: C, b: C): C;
  mul(a: C, b: C): C;
}

/** x^low times the polynomial of `terms`, whose first and last are not 0. The zero polynomial has none. */
export interface Dense<C> {
  readonly low: number;
  readonly terms: readonly C[];
}

export function trimmed<C>(ring: Ring<C>, low: number, terms: readonly C[]): Dense<C> {
  let [start, end] = [0, terms.length];
  while (end > 0 && ring.isZero(terms[end - 1])) end--;
  while (start < end && ring.isZero(terms[start])) start++;
  return {
    low: end === 0 ? 0 : low + start,
    terms: end - start === terms.length ? terms : terms.slice(start, end),
  };
}

/** The longer is copied whole, which makes a long sum of monomials cheap. */
export function denseSum<C>(ring: Ring<C>, a: Dense<C>, b: Dense<C>): Dense<C> {
  if (a.terms.length < b.terms.length) return denseSum(ring, b, a);
  if (b.terms.length === 0) return a;
  const low = Math.min(a.low, b.low);
  const terms = a.low === low ? a.terms.slice() : new Array<C>(a.low - low).fill(ring.zero).concat(a.terms);
  while (low + terms.length < b.low + b.terms.length) terms.push(ring.zero);
  for (let k = 0, at = b.low - low; k < b.terms.length; k++, at++)
    terms[at] = terms[at] === ring.zero ? b.terms[k] : ring.add(terms[at], b.terms[k]);
  return trimmed(ring, low, terms);
}

export function* denseProduct<C>(ring: Ring<C>, a: Dense<C>, b: Dense<C>): Work<Dense<C>> {
  if (a.terms.length < b.terms.length) return yield* denseProduct(ring, b, a);
  if (b.terms.length === 0) return b;
  const low = a.low + b.low;
  if (b.terms.length === 1 && ring.isOne(b.terms[0])) return { low, terms: a.terms };
  const terms = new Array<C>(a.terms.length + b.terms.length - 1).fill(ring.zero);
  for (const [j, factor] of b.terms.entries()) {
    if (ring.isZero(factor)) continue;
    for (let k = 0; k < a.terms.length; k++) {
      if (!ring.isZero(a.terms[k])) terms[j + k] = ring.add(terms[j + k], ring.mul(factor, a.terms[k]));
      if (k % 64 === 63) yield;
    }
  }
  return trimmed(ring, low, terms);
}

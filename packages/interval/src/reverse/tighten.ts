import { bounds, type Interval } from "../core/interval.ts";
import { mid } from "../core/measures.ts";
import { nextDown, nextUp } from "../float/bits.ts";

/** A double strictly between lo and hi that about halves the number of doubles between them. */
function split(lo: number, hi: number): number {
  if (lo < 0) return hi > 0 ? 0 : -split(-hi, -lo);
  const from = nextUp(lo);
  const to = nextDown(hi);
  const guess = to > 4 * from ? Math.sqrt(from) * Math.sqrt(to) : mid(bounds(from, to));
  return Math.min(Math.max(guess, from), to);
}

/**
 * Bisects an enclosure of a number r down to the tightest one. `compare(t)` is the exact sign of t − r, and is
 * asked only about doubles strictly inside. It takes a few steps for an enclosure of a few ulps, and 70 at most.
 */
export function tighten(enclosure: Interval, compare: (t: number) => number): Interval {
  let { lo, hi } = enclosure;
  while (nextUp(lo) < hi) {
    const t = split(lo, hi);
    const sign = compare(t);
    if (sign <= 0) lo = t;
    if (sign >= 0) hi = t;
  }
  return bounds(lo, hi);
}

/** `tighten` for an r other than zero and a `compare` that holds at the bounds too, so that a double comes out exactly. */
export function tightenFully(enclosure: Interval, compare: (t: number) => number): Interval {
  const { lo, hi } = enclosure;
  return tighten(bounds(lo === 0 ? 0 : nextDown(lo), hi === 0 ? 0 : nextUp(hi)), compare);
}

// A reverse rule for any function that has a range.

import { bounds, EMPTY, type Interval } from "../core/interval.ts";
import { nextDown, nextUp } from "../float/bits.ts";
import { rangeInDoubles } from "./evaluate.ts";
import type { SpecialRange } from "./spans.ts";

type Range = (x: Interval) => Interval;

/** Enough to find the binade of a bound among all doubles, and then to converge. */
const MOST_STEPS = 48;

/** A bound is good enough when its value misses the target by this part of the target's width. */
const TOLERANCE = 1e-6;

/** A guess at the middle, on a scale that is linear near 0 and logarithmic far from it. */
function middleOf(lo: number, hi: number): number {
  if (hi - lo < 4 + Math.min(Math.abs(lo), Math.abs(hi))) return lo / 2 + hi / 2;
  return Math.sinh((Math.max(Math.asinh(lo), -710) + Math.min(Math.asinh(hi), 710)) / 2);
}

/**
 * A t such that the function has no value in z over [lo, t), as large as a few steps can find.
 *
 * Only a part whose range misses z is cleared, and all else is guesswork. The gap between z and the range over
 * [cleared, t] falls as t grows. The Illinois method seeks its zero, with values on a scale that tames exponential
 * growth, and bisection takes over where a gap is infinite or the last steps made little headway.
 */
function clearFromBelow(range: Range, z: Interval, lo: number, hi: number, whole: Interval): number {
  // No less can be cleared, and unlike a point it need not be worked out to the last digit next to a zero.
  const first = range(bounds(lo, nextUp(lo)));
  let isBelow = first.hi < z.lo;
  const gapOf = (values: Interval): number => {
    const [gap, edge] = isBelow ? [z.lo - values.hi, z.lo] : [values.lo - z.hi, z.hi];
    return edge === 0 ? gap : Math.abs(edge) * Math.asinh(gap / Math.abs(edge));
  };
  let [cleared, kept, clearedGap, keptGap] = [lo, hi, gapOf(first), gapOf(whole)];
  const slack = z.hi - z.lo < Infinity ? TOLERANCE * (z.hi - z.lo) : 0;
  // The method halves the two gaps above. These are the true ones.
  let [gap, overlap, hasGained] = [clearedGap, -keptGap, true];
  let hasCleared: boolean | undefined;
  for (let step = 0; step < MOST_STEPS && gap > slack && nextUp(cleared) < kept; step++) {
    // Once the zero is hit, the bound lies a few roundings short of it, and at 0 there are none.
    const secant =
      cleared +
      (kept - cleared) * (keptGap === 0 && kept !== 0 ? 0.999 : clearedGap / (clearedGap - keptGap));
    const isSecant: boolean = hasGained && Number.isFinite(secant) && keptGap > -Infinity;
    const t = Math.min(
      Math.max(isSecant ? secant : middleOf(cleared, kept), nextUp(cleared)),
      nextDown(kept),
    );
    const values = range(bounds(cleared, t));
    const clears = values.hi < z.lo || values.lo > z.hi;
    if (clears) isBelow = values.hi < z.lo;
    const found = gapOf(values);
    hasGained = !isSecant || Math.abs(found) < (clears ? gap : overlap) / 2;
    if (clears) [cleared, gap, clearedGap, keptGap] = [t, found, found, hasCleared ? keptGap / 2 : keptGap];
    else
      [kept, overlap, keptGap, clearedGap] = [
        t,
        -found,
        found,
        hasCleared === false ? clearedGap / 2 : clearedGap,
      ];
    hasCleared = clears;
  }
  return cleared;
}

/** A part of x that keeps every point at which a function with this range has a value in z. */
export function narrowByRange(range: Range, z: Interval, x: Interval): Interval {
  const whole = range(x);
  const [least, most] = [Math.max(whole.lo, z.lo), Math.min(whole.hi, z.hi)];
  if (least > most) return EMPTY;
  if (x.lo === x.hi || (least === whole.lo && most === whole.hi)) return x;
  const target = bounds(least, most);
  const lo = clearFromBelow(range, target, x.lo, x.hi, whole);
  const mirrored: Range = (part) => range(bounds(-part.hi, -part.lo));
  const rest = lo === x.lo ? whole : range(bounds(lo, x.hi));
  return bounds(lo, -clearFromBelow(mirrored, target, -x.hi, -lo, rest));
}

/** Narrows the sides of the box at these positions in turn, in place, until one is empty. */
export function narrowOperands(
  range: SpecialRange,
  positions: readonly number[],
  z: Interval,
  box: [Interval, Interval, Interval],
): Interval[] {
  for (const k of positions) {
    const along: Range = (x) => rangeInDoubles(range, ...(box.with(k, x) as typeof box));
    box[k] = narrowByRange(along, z, box[k]);
    if (box[k].lo > box[k].hi) break;
  }
  return box;
}

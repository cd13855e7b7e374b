// A reverse rule for any function that has a range.

import { bounds, EMPTY, type Interval } from "../core/interval.ts";
import { nextDown, nextUp } from "../float/bits.ts";
import { split } from "../reverse/tighten.ts";

type Range = (x: Interval) => Interval;

/** Enough to find the binade of a bound among all doubles, and then to converge. */
const MOST_STEPS = 40;

/** A bound is good enough when its value misses the target by this part of the target's width. */
const TOLERANCE = 1e-6;

/**
 * A t such that the function has no value in z over [lo, t), as large as a few steps can find.
 *
 * The gap between z and the range over [cleared, t] falls as t grows, and t is cleared only where it is positive.
 * The Illinois method seeks its zero, with bisection where a gap is infinite or the secant makes little headway.
 */
function clearFromBelow(range: Range, z: Interval, lo: number, hi: number, whole: Interval): number {
  const first = range(bounds(lo, Math.max(lo, -Number.MAX_VALUE)));
  let isBelow = first.hi < z.lo;
  const gapOf = (values: Interval): number => (isBelow ? z.lo - values.hi : values.lo - z.hi);
  let [cleared, kept, clearedGap, keptGap] = [lo, hi, gapOf(first), gapOf(whole)];
  const slack = z.hi - z.lo < Infinity ? TOLERANCE * (z.hi - z.lo) : 0;
  // How many steps in a row have cleared, or if negative, have not.
  let run = 0;
  let gap = clearedGap;
  for (let step = 0; step < MOST_STEPS && gap > slack && nextUp(cleared) < kept; step++) {
    const secant = cleared + (kept - cleared) * (clearedGap / (clearedGap - keptGap));
    const isUseful = Number.isFinite(secant) && keptGap > -Infinity && Math.abs(run) < 3;
    const t = isUseful ? Math.min(Math.max(secant, nextUp(cleared)), nextDown(kept)) : split(cleared, kept);
    const values = range(bounds(cleared, t));
    if (values.hi < z.lo || values.lo > z.hi) {
      isBelow = values.hi < z.lo;
      [cleared, gap, run] = [t, gapOf(values), Math.max(run, 0) + 1];
      clearedGap = gap;
      if (run > 1) keptGap /= 2;
    } else {
      [kept, keptGap, run] = [t, gapOf(values), Math.min(run, 0) - 1];
      if (run < -1) clearedGap /= 2;
    }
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

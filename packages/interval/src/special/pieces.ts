// Ranges that are put together from those of parts: by order, by symmetry, or from the ends and a bound on curvature.

import type { Ball, Balls, Exact } from "./balls/ball.ts";
import { evaluate } from "./evaluate.ts";
import {
  atEnds,
  compare,
  cut,
  EVERYTHING,
  floorOf,
  hull,
  isNothing,
  NOTHING,
  negated,
  type Precision,
  type Span,
  toDouble,
} from "./spans.ts";

/** The hull over the integers in n. If n is wider than `widest`, it is `overAll`. */
export function overOrders(
  n: Span,
  each: (order: number) => Span,
  overAll: Span = EVERYTHING,
  widest = 64,
): Span {
  if (isNothing(n)) return NOTHING;
  const lo = toDouble(n.lo, "down");
  const hi = toDouble(n.hi, "up");
  if (lo === hi) return Number.isInteger(lo) ? each(lo) : NOTHING;
  if (hi - lo > widest || Math.max(-lo, hi) > Number.MAX_SAFE_INTEGER) return overAll;
  let range = NOTHING;
  for (let k = Math.ceil(toDouble(n.lo, "up")); k <= floorOf(n.hi); k++) range = hull(range, each(k));
  return range;
}

/** (−1)ⁿ times a range. */
export function alternated(n: number, range: Span): Span {
  return n % 2 === 0 ? range : negated(range);
}

/** The range of a function with f(−x) = (−1)ⁿf(x), from that over spans without negative members. */
export function bySymmetry(n: number, x: Span, over: (side: Span) => Span): Span {
  if (compare(x.lo, 0) >= 0) return over(x);
  const left = alternated(n, over(cut(negated(x), 0, Infinity)));
  return compare(x.hi, 0) > 0 ? hull(left, over(cut(x, 0, Infinity))) : left;
}

/** A function is within width²/8 times its greatest |f″| of its chord. `curvature` bounds that from lo to hi. */
export function aroundChord(
  precision: Precision,
  x: Span,
  at: (end: Exact) => Span,
  curvature: (m: Balls, lo: Ball, hi: Ball) => Ball,
): Span {
  const ends = atEnds(x, at);
  if (compare(x.lo, x.hi) >= 0) return ends;
  if (x.lo === -Infinity || x.hi === Infinity || ends.lo === -Infinity || ends.hi === Infinity)
    return EVERYTHING;
  const moved = (bound: Exact, side: number): Span =>
    evaluate(
      precision,
      (m, lo, hi, value) =>
        value.add(
          curvature(m, lo, hi)
            .mul(hi.sub(lo))
            .mul(hi.sub(lo))
            .mul(side / 8),
        ),
      x.lo,
      x.hi,
      bound,
    );
  return { lo: moved(ends.lo, -1).lo, hi: moved(ends.hi, 1).hi };
}

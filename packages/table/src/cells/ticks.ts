// Dates and times that are counts of ticks as planes, with no text and no BigInt for each.

import { nextDown, nextUp } from "@tightbound/interval";
import { type NumberPlanes, productError, sumError, wordsOf } from "@tightbound/interval/internal";

/** The units that are the same number of ticks throughout the calendar. */
export type FixedUnit = "days" | "seconds";

export const SECONDS_IN: Readonly<Record<FixedUnit, number>> = { days: 86_400, seconds: 1 };

const WORD = 4_294_967_296;

export interface Ticks {
  /** Signed integers of `width` bytes, which is 4 or 8. */
  readonly data: Uint8Array;
  readonly width: number;
  /** 0 for each row without a time. */
  readonly valid?: Uint8Array;
}

/**
 * A number with the sign of head + tail − q·d, for a q within a few ulps of head / d.
 *
 * The rounded q·d is within a factor of 2 of the head, so their difference is exact. So is head − q·d: it is a multiple
 * of q's ulp times the twos in d, and d's odd part has at most 31 bits. The last sum is rounded, which keeps its sign.
 */
function shortfall(head: number, tail: number, q: number, d: number): number {
  return head - q * d - productError(q, d, q * d) + tail;
}

/**
 * The tightest bounds on each count divided by `ticksInUnit`, which divides the nanoseconds of a day. The value is
 * their midpoint, as it is for the same time in text.
 */
export function tickPlanes(
  { data, width, valid }: Ticks,
  ticksInUnit: number,
  allocate = (length: number): Float64Array => new Float64Array(length),
): NumberPlanes {
  const [words, count] = [wordsOf(data), data.length / width];
  const [value, lo, hi] = [allocate(count), allocate(count), allocate(count)];
  for (let row = 0; row < count; row++) {
    if (valid?.[row] === 0) {
      value[row] = lo[row] = hi[row] = NaN;
      continue;
    }
    const high = width === 4 ? 0 : words[2 * row + 1] * WORD;
    const low = width === 4 ? words[row] : words[2 * row] >>> 0;
    const head = high + low;
    const tail = sumError(high, low, head);
    let below = head / ticksInUnit;
    let above = below;
    // The quotient of the head may be more than an ulp from that of the whole count.
    const side = Math.sign(shortfall(head, tail, below, ticksInUnit));
    for (let left = side; left * side > 0; ) {
      const near = side > 0 ? above : below;
      const far = side > 0 ? nextUp(near) : nextDown(near);
      left = shortfall(head, tail, far, ticksInUnit);
      below = side > 0 && left !== 0 ? near : far;
      above = side < 0 && left !== 0 ? near : far;
    }
    value[row] = (below + above) / 2;
    lo[row] = below;
    hi[row] = above;
  }
  return { value, lo, hi };
}

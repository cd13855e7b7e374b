// Floating point with an unbounded exponent. A volume in a hundred dimensions, or a thousand cuts deep, is far
// outside the doubles. Each operation rounds just as a double's would, so ordinary results are unchanged.

/** `digits` · 2^(512·`steps`), where `digits` is 0, not finite, or between 2⁻²⁵⁶ and 2²⁵⁶ in size. */
export interface Wide {
  readonly digits: number;
  readonly steps: number;
}

/** 2⁵¹² and 2²⁵⁶. */
export const STEP = 1.3407807929942597e154;
const HALF_STEP = 1.157920892373162e77;

export function wide(x: number, steps = 0): Wide {
  if (x === 0 || !Number.isFinite(x)) return { digits: x, steps: 0 };
  if (Math.abs(x) > HALF_STEP) return wide(x / STEP, steps + 1);
  return Math.abs(x) * HALF_STEP < 1 ? wide(x * STEP, steps - 1) : { digits: x, steps };
}

/** The nearest double, which may be 0 or infinite. */
export function toDouble({ digits, steps }: Wide): number {
  let x = digits;
  for (let k = Math.min(Math.abs(steps), 3); k > 0; k--) x = steps > 0 ? x * STEP : x / STEP;
  return x;
}

export function logOf({ digits, steps }: Wide): number {
  return Math.log(digits) + 512 * Math.LN2 * steps;
}

export function times(a: Wide, b: Wide): Wide {
  return wide(a.digits * b.digits, a.steps + b.steps);
}

export function over(a: Wide, b: Wide): Wide {
  return wide(a.digits / b.digits, a.steps - b.steps);
}

export function plus(a: Wide, b: Wide): Wide {
  if (a.digits === 0) return b;
  if (b.digits === 0) return a;
  const steps = Math.max(a.steps, b.steps);
  const aligned = (x: Wide): number => toDouble({ digits: x.digits, steps: x.steps - steps });
  return wide(aligned(a) + aligned(b), steps);
}

export function minus(a: Wide, b: Wide): Wide {
  return plus(a, { digits: -b.digits, steps: b.steps });
}

/** Negative, zero or positive, as for `sort`. */
export function compare(a: Wide, b: Wide): number {
  return minus(a, b).digits;
}

/** hi − lo, even where that overflows. */
export function widthOf(lo: number, hi: number): Wide {
  return hi - lo < Infinity ? wide(hi - lo) : minus(wide(hi), wide(lo));
}

export function volumeOf(box: ArrayLike<number>): Wide {
  let volume = wide(1);
  for (let k = 0; k < box.length; k += 2) volume = times(volume, widthOf(box[k], box[k + 1]));
  return volume;
}

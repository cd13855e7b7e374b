import { nextDown, nextUp } from "@tightbound/interval";
import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import { type Scaling, scalePlane } from "../factor/scaling.ts";
import { type Bounds, isPoint, pointBounds } from "../kernels/bounds.ts";
import { type Plane, zerosLike } from "../kernels/plane.ts";
import { timesPowerOfTwo } from "../kernels/powers-of-two.ts";

/**
 * Bounds on x·2ⁿ. It is exact if scaling back gives x again: scaling up is exact, and an overflow does not come back.
 * Otherwise it overflowed, or underflowed with an error below η, and the neighbours enclose it.
 */
export function scaledNumber(x: number, n: number): [lo: number, hi: number] {
  const scaled = timesPowerOfTwo(x, n);
  if (timesPowerOfTwo(scaled, -n) === x) return [scaled, scaled];
  const [lo, hi] = [nextDown(scaled), nextUp(scaled) + 0];
  return x > 0 ? [Math.max(lo, 0), hi] : [lo, Math.min(hi, 0)];
}

/** Whether every entry was scaled to a normal number or was zero, and so was not rounded. */
function isExact(source: Plane, { data }: Plane): boolean {
  for (let i = 0; i < data.length; i++) {
    const size = Math.abs(data[i]);
    if (!(size > NEAR_UNDERFLOW && size < Infinity) && source.data[i] !== 0) return false;
  }
  return true;
}

/** Encloses the scaled matrix. */
export function scaleBounds(a: Bounds, scaling: Scaling): Bounds {
  const lo = scalePlane(a.lo, scaling);
  if (isPoint(a) && isExact(a.lo, lo)) return pointBounds(lo);
  const hi = scalePlane(a.hi, scaling);
  if (isExact(a.lo, lo) && isExact(a.hi, hi)) return { lo, hi };
  for (let i = 0, at = 0; i < lo.rows; i++) {
    for (let j = 0; j < lo.columns; j++, at++) {
      const exponent = scaling.rows[i] + scaling.columns[j];
      lo.data[at] = scaledNumber(a.lo.data[at], exponent)[0];
      hi.data[at] = scaledNumber(a.hi.data[at], exponent)[1];
    }
  }
  return { lo, hi };
}

/** A matrix whose entries are, up to sign, the largest members of a's. */
export function memberSizes(a: Bounds): Plane {
  if (isPoint(a)) return a.lo;
  const sizes = zerosLike(a.lo);
  for (let i = 0; i < sizes.data.length; i++) sizes.data[i] = Math.max(-a.lo.data[i], a.hi.data[i]);
  return sizes;
}

import { type Interval, isCommonInterval } from "@tightbound/interval";
import { indexedRandom, refuseDescribed } from "@tightbound/interval/internal";

/** Uniform draws. Each is a hash of its place, so a longer record starts like a shorter one. */
export function noiseColumn(count: number, bounds: Interval, seed: number, component: number): Float64Array {
  if (!isCommonInterval(bounds))
    refuseDescribed("bounds", "a bounded interval that is not empty", String(bounds));
  const { lo, hi } = bounds;
  const draw = indexedRandom(seed, component);
  return new Float64Array(count).map((_, k) => {
    const share = draw(k);
    return Math.min(Math.max((1 - share) * lo + share * hi, lo), hi);
  });
}

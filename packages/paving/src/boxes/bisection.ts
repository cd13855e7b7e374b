import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { FlatBox } from "./box.ts";
import { centreOf } from "./sides.ts";

/**
 * The side to cut, or −1 if the box is small enough or has no double inside. The tolerances are those of its last
 * sides. A small box is within them and fills at most half of such a cell: the fullest boxes hold most of the
 * undecided volume, and one more cut on them at most doubles the count.
 */
export function axisToCut(box: FlatBox, tolerances: Float64Array): number {
  const first = box.length / 2 - tolerances.length;
  let chosen = -1;
  let most = 0;
  let fullness = 1;
  for (let axis = first; 2 * axis < box.length; axis++) {
    const lo = box[2 * axis];
    const hi = box[2 * axis + 1];
    const excess = excessOf(hi - lo, tolerances[axis - first]);
    fullness *= Math.min(excess, 1);
    if (!(excess > most)) continue;
    const cut = centreOf(lo, hi);
    if (!(lo < cut && cut < hi)) continue;
    chosen = axis;
    most = excess;
  }
  return most > 1 || fullness > 0.5 ? chosen : -1;
}

/** A width in units of its tolerance. Zero counts as a tiny tolerance, so that wider sides still go first. */
export function excessOf(width: number, tolerance: number): number {
  return width / (tolerance || NEAR_UNDERFLOW);
}

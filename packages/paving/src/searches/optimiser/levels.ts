// The values at which a lower bound ends the search of a box, or of all.

import type { Incumbent } from "./incumbent.ts";
import type { Problem } from "./problem.ts";

/** Boxes are set aside within this share of the tolerance. The rest is room for the rounding of the bounds' width. */
const CUTOFF_SHARE = 0.75;

// The lower bound cannot pass the least value at an unrefuted point. It has stalled once it is this near to that:
/** Within a share of the tolerance, below `CUTOFF_SHARE` so that a search which can finish does not stall first. */
const STALL_TOLERANCE_SHARE = 0.5;
/** Or within a share of the gap up to the best proved value, which further splitting would then hardly shrink. */
const STALL_GAP_SHARE = 1e-3;
/** Or within the noise of an enclosure: a few gaps up to a small limit, and some hundreds of ulps of the value. */
const NOISE_IN_GAPS = 4;
const MAX_ABSOLUTE_NOISE = 1e-11;
const RELATIVE_NOISE = 1e-13;

interface Standing {
  readonly problem: Problem;
  readonly incumbent: Incumbent;
}

/** Values from here up are within the tolerance of the best, and need no search. */
export function cutoffOf({ problem, incumbent }: Standing): number {
  const { upper } = incumbent;
  return upper === Infinity ? upper : upper - CUTOFF_SHARE * problem.aimAt(upper);
}

/** A lower bound that reaches this is about as good as more splitting can make it. */
export function stallLevelOf({ problem, incumbent }: Standing): number {
  const { upper, ceiling } = incumbent;
  if (!Number.isFinite(ceiling)) return ceiling;
  const gap = upper < Infinity ? upper - ceiling : 0;
  const noise = Math.min(NOISE_IN_GAPS * gap, MAX_ABSOLUTE_NOISE) + RELATIVE_NOISE * Math.abs(ceiling);
  const tolerance = upper < Infinity ? STALL_TOLERANCE_SHARE * problem.toleranceAt(ceiling) : 0;
  return ceiling - Math.max(tolerance, STALL_GAP_SHARE * gap, noise);
}

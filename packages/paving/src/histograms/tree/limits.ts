// Which splits are allowed.

import {
  type OptionTable,
  requireBetween,
  requireInteger,
  requireRecord,
} from "@tightbound/interval/internal";
import { compare, volumeOf, wide } from "../wide.ts";
import type { CountTree } from "./count-tree.ts";
import type { Cut } from "./frame.ts";

/** What a split must leave. */
export interface SplitLimits {
  /** The node holds this many points, and each child gets as many or one gets all. Default: 0. */
  readonly minCount?: number;
  /** Each child has this volume. Default: 0. */
  readonly minVolume?: number;
}

export const LIMIT_OPTIONS: OptionTable<SplitLimits> = { minCount: true, minVolume: true };

export function checkLimits(limits: SplitLimits): void {
  requireInteger("minCount", requireRecord("options", limits).minCount ?? 0);
  requireBetween("minVolume", limits.minVolume ?? 0, 0, Number.MAX_VALUE);
}

/** The cut of a node, split or not, if the limits allow it. */
export function legalCut(
  data: CountTree,
  node: number,
  { minCount = 0, minVolume = 0 }: SplitLimits,
): Cut | undefined {
  const count = data.counts[node];
  const cut = count < minCount ? undefined : data.cutAt(node);
  if (!cut) return undefined;
  for (let side = 0; side < 2 && minVolume > 0; side++) {
    const half = data.tree.boxOf(node);
    half[2 * cut.axis + side] = cut.at;
    if (compare(volumeOf(half), wide(minVolume)) < 0) return undefined;
  }
  if (minCount <= 1) return cut;
  const left = data.countLeft(node, cut);
  const fewer = Math.min(left, count - left);
  return fewer === 0 || fewer >= minCount ? cut : undefined;
}

/**
 * Whether a leaf's points all coincide, with no resolution to end the splitting. No cut will ever part them, and
 * each would double the height, so builders leave such a leaf alone.
 */
export function isSpike(data: CountTree, leaf: number, cut: Cut): boolean {
  return data.counts[leaf] > 1 && data.frame.resolution[cut.axis] === 0 && data.bucket(leaf).isTied();
}

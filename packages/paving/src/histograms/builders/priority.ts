// Splitting and merging, the node of highest priority first.

import type { Random } from "@tightbound/interval/internal";
import { NO_NODE } from "../../boxes/box-tree.ts";
import type { Search } from "../../searches/driver.ts";
import type { CountTree } from "../tree/count-tree.ts";
import type { Cut } from "../tree/frame.ts";
import { isSpike, legalCut, type SplitLimits } from "../tree/limits.ts";
import { isCherry, leavesOf } from "../tree/shape.ts";
import { NodeQueue } from "./node-queue.ts";

/** What a builder tells of its progress. */
export interface BuildProgress {
  readonly leaves: number;
}

/** Undefined leaves the node as it is. */
export type Priority = (node: number, cut: Cut) => number | undefined;

export interface Plan {
  readonly priority: Priority;
  /** Where to stop. */
  readonly leaves: number;
  readonly limits: SplitLimits;
  readonly random: Random;
}

/** Statistically equivalent blocks: the fullest leaf first, while it has more than `maxCount` points. */
export function byCount(data: CountTree, maxCount: number): Priority {
  return (leaf, cut) =>
    data.counts[leaf] > maxCount && !isSpike(data, leaf, cut) ? data.counts[leaf] : undefined;
}

export function splitting(
  data: CountTree,
  { priority, leaves, limits, random }: Plan,
): Search<BuildProgress> {
  const queue = new NodeQueue(random);
  const offer = (leaf: number): void => {
    const cut = legalCut(data, leaf, limits);
    const rank = cut && priority(leaf, cut);
    if (rank !== undefined) queue.push(leaf, rank);
  };
  for (const leaf of leavesOf(data.tree)) offer(leaf);
  return {
    get done(): boolean {
      return queue.size === 0 || data.tree.leafCount >= leaves;
    },
    step(): void {
      const leaf = queue.pop();
      const cut = data.isSplittable(leaf) && data.cutAt(leaf);
      if (!cut) return;
      const left = data.split(leaf, cut);
      offer(left);
      offer(left + 1);
    },
    progress: () => ({ leaves: data.tree.leafCount }),
  };
}

export function merging(data: CountTree, { priority, leaves, random }: Plan): Search<BuildProgress> {
  const { tree } = data;
  const queue = new NodeQueue(random);
  const offer = (node: number): void => {
    if (node === NO_NODE || !isCherry(tree, node)) return;
    const rank = priority(node, { axis: tree.axis(node), at: tree.cut(node) });
    if (rank !== undefined) queue.push(node, rank);
  };
  tree.walk(offer);
  return {
    get done(): boolean {
      return queue.size === 0 || tree.leafCount <= leaves;
    },
    step(): void {
      const cherry = queue.pop();
      // `onProgress` may have reshaped the tree since the node was queued.
      if (!isCherry(tree, cherry)) return;
      data.merge(cherry);
      offer(tree.parent(cherry));
    },
    progress: () => ({ leaves: tree.leafCount }),
  };
}

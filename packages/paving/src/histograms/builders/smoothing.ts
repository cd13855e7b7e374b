// The default smoothing: split far too finely, then keep the subtree whose splits gain most in all. Unlike a
// greedy search, that sees through a split that gains nothing itself, as at the middle of a symmetric mode.

import { type ColumnProfile, profileColumn } from "../column-profile.ts";
import { divisionOf, likelihoodGain } from "../scores.ts";
import type { CountTree } from "../tree/count-tree.ts";
import { isResolved } from "../tree/frame.ts";
import { byCount, type Priority } from "./priority.ts";

/** A split must gain more than this. AIC's 1 is too little when the best of so many subtrees is taken. */
const PENALTY = 1.3;
/** More for a node with a small share of the points: there are many such, and some gain much by chance. */
const PENALTY_PER_LOG = 0.4;
/** A gain counts n/(n + this) of itself. A few points often fall on one side, and would make a needle. */
const DOUBT = 6;
/** Leaves of this count or less cannot pay the penalty. */
const TOO_FEW = 4;
/** Large data is split into about this many blocks, which is far more than are kept. */
const BLOCKS = 50_000;
export const MAX_TRIAL_LEAVES = 400_000;

export function profilesOf(data: CountTree): ColumnProfile[] {
  const rows = data.rows();
  return data.frame.variables.map((_, axis) => profileColumn(rows, data.tree.dimension, axis));
}

/** By count, but never to a width at which the ties of a variable with no resolution would show. */
export function overSplitting(
  data: CountTree,
  profiles: readonly ColumnProfile[],
  maxCount?: number,
): Priority {
  const steps = data.frame.resolution.map((step, axis) => step || profiles[axis].resolution);
  const priority = byCount(data, maxCount ?? Math.max(TOO_FEW, data.total / BLOCKS));
  return (leaf, cut) => {
    if (steps[cut.axis] === 0) return priority(leaf, cut);
    const box = data.tree.boxOf(leaf);
    return isResolved(box[2 * cut.axis + 1] - box[2 * cut.axis], steps[cut.axis])
      ? undefined
      : priority(leaf, cut);
  };
}

/** Merges down to the subtree of greatest penalised gain, which one pass from the leaves up finds. */
export function prune(data: CountTree, profiles: readonly ColumnProfile[]): void {
  const { tree, counts } = data;
  const { root, resolution } = data.frame;
  // Constant columns add no dimension.
  const free = resolution.filter((step, axis) => !isResolved(root[2 * axis + 1] - root[2 * axis], step));
  // Rows that were copied, as in a bootstrap sample, are no more evidence than one of each.
  const known = profiles.flatMap(({ copies }) => copies ?? []);
  const copies = known.length > 0 ? known.reduce((a, b) => Math.min(a, b)) : 1;
  const worth = new Float64Array(tree.capacity);
  tree.walk((node, box) => {
    if (tree.isLeaf(node)) return;
    const gain = likelihoodGain(divisionOf(data, node, { axis: tree.axis(node), at: tree.cut(node) }, box));
    const count = counts[node];
    const penalty = PENALTY + (PENALTY_PER_LOG * Math.log((data.total + 1) / (count + 1))) / free.length;
    worth[node] = ((gain / copies) * count) / (count + DOUBT * copies) - penalty;
  });
  for (const node of tree.bottomUp()) {
    if (!tree.isLeaf(node))
      worth[node] = Math.max(worth[node] + worth[tree.left(node)] + worth[tree.right(node)], 0);
  }
  tree.walk((node) => {
    if (worth[node] === 0 && !tree.isLeaf(node)) data.merge(node);
  });
}

// What a paving knows, and the two questions that its operations ask of it.

import type { FlatBox } from "../boxes/box.ts";
import { type BoxTree, ROOT } from "../boxes/box-tree.ts";

/** A label is a set of possibilities, one bit each: the point is in the set, or it is not. */
export const INNER = 1;
export const OUTER = 2;
export const BOUNDARY = 3;

export type Label = typeof INNER | typeof OUTER | typeof BOUNDARY;

/** Inner boxes lie in the set, outer boxes lie outside it, and boundary boxes are undecided. */
export type BoxKind = "inner" | "boundary" | "outer";

export const KINDS: Readonly<Record<number, BoxKind>> = { 1: "inner", 2: "outer", 3: "boundary" };

/**
 * Invariant: the set lies in the root box, and each point of the root lies in *some* leaf whose label is true
 * of it. Leaves are closed, so a label may be false on a face that its leaf shares: the slice that a contractor
 * removes has such a face. What is possible at a point is thus the OR of the labels of all its leaves.
 */
export interface LabelledTree {
  readonly variables: readonly string[];
  readonly tree: BoxTree;
  /** By node; only those of leaves have a meaning. */
  readonly labels: Uint8Array;
}

/** Whether the test holds for any leaf below `from` that meets the box, which must meet the box of `from`. */
export function someTouching(
  tree: BoxTree,
  box: FlatBox,
  test: (leaf: number) => boolean,
  from: number = ROOT,
): boolean {
  const pending = [from];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (tree.isLeaf(node)) {
      if (test(node)) return true;
      continue;
    }
    const lo = 2 * tree.axis(node);
    if (box[lo] <= tree.cut(node)) pending.push(tree.left(node));
    if (box[lo + 1] >= tree.cut(node)) pending.push(tree.right(node));
  }
  return false;
}

/** All that is possible for the points of any box. */
export function labelOver({ tree, labels }: LabelledTree, box: FlatBox): number {
  let possible = 0;
  for (let k = 0; k < box.length; k += 2) {
    if (box[k] > tree.root[k + 1] || box[k + 1] < tree.root[k]) return OUTER;
    if (box[k] < tree.root[k] || box[k + 1] > tree.root[k + 1]) possible = OUTER;
  }
  someTouching(tree, box, (leaf) => {
    possible |= labels[leaf];
    return possible === BOUNDARY;
  });
  return possible;
}

/**
 * True only if every point of a box within the root lies in a leaf that has this one possibility.
 * A cut through the box needs both children to do so; a box flat on the cut needs either.
 */
export function isAllowedThroughout({ tree, labels }: LabelledTree, box: FlatBox, bit: number): boolean {
  // Right children still to ask, negated where either child will do.
  const waiting: number[] = [];
  let node = ROOT;
  for (;;) {
    while (!tree.isLeaf(node)) {
      const cut = tree.cut(node);
      const lo = box[2 * tree.axis(node)];
      const hi = box[2 * tree.axis(node) + 1];
      if (lo < cut && cut < hi) waiting.push(tree.right(node));
      else if (lo === cut && cut === hi) waiting.push(-tree.right(node));
      node = hi <= cut || lo < cut ? tree.left(node) : tree.right(node);
    }
    const isAllowed = (labels[node] & bit) !== 0;
    let next = waiting.pop();
    while (next !== undefined && next < 0 === isAllowed) next = waiting.pop();
    if (next === undefined) return isAllowed;
    node = Math.abs(next);
  }
}

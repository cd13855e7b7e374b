// Set operations, by laying one tree over the other.
//
// Two leaves may meet in a face alone, and that face can matter: [−1, 0] ∩ [0, 1] is {0}. A first pass ignores
// such seams. A second keeps, as flat boxes, those where something is possible that the first result rules out.

import { InvalidArgumentError } from "@tightbound/interval";
import { type FlatBox, growHull, listNames } from "../boxes/box.ts";
import { ROOT } from "../boxes/box-tree.ts";
import { PavingBuilder } from "./builder.ts";
import {
  BOUNDARY,
  INNER,
  isAllowedThroughout,
  type Label,
  type LabelledTree,
  OUTER,
  someTouching,
} from "./labelled-tree.ts";

/** What is possible in the result, given what is possible in each operand. */
export type Rule = (a: number, b: number) => Label;

const opposite = (a: number): number => (a === BOUNDARY ? a : a ^ BOUNDARY);
export const either: Rule = (a, b) => (((a | b) & INNER) | (a & b & OUTER)) as Label;
export const both: Rule = (a, b) => ((a & b & INNER) | ((a | b) & OUTER)) as Label;
export const firstOnly: Rule = (a, b) => both(a, opposite(b));

export function complement({ variables, tree, labels }: LabelledTree): LabelledTree {
  return { variables, tree, labels: labels.map(opposite) };
}

/** Both pavings over the hull of their roots, in the first one's order of variables. */
function aligned(a: LabelledTree, b: LabelledTree): [LabelledTree, LabelledTree] {
  const positions = new Map(a.variables.map((name, axis) => [name, axis]));
  const axes = b.variables.map((name) => positions.get(name) ?? -1);
  if (axes.length !== positions.size || axes.includes(-1)) {
    throw new InvalidArgumentError(
      `expected a paving in ${listNames(a.variables)}, got one in ${listNames(b.variables)}`,
    );
  }
  const otherRoot = a.tree.root.slice();
  for (const [from, to] of axes.entries())
    otherRoot.set(b.tree.root.subarray(2 * from, 2 * from + 2), 2 * to);
  const root = a.tree.root.slice();
  growHull(root, otherRoot);
  const widened = (source: LabelledTree, own: FlatBox, order?: number[]): LabelledTree => {
    const builder = new PavingBuilder(a.variables, root, source.tree.leafCount + root.length);
    builder.graft(builder.peel(ROOT, root, own, OUTER), source, order);
    return builder;
  };
  return [widened(a, a.tree.root), widened(b, otherRoot, axes)];
}

/** Whether the flat box `seam`, labelled `label` in the first operand and within `node` of the second, is kept. */
type SeamTest = (label: number, node: number, seam: FlatBox) => boolean;

function overlay(a: LabelledTree, b: LabelledTree, rule: Rule, keepsSeam?: SeamTest): PavingBuilder {
  const result = new PavingBuilder(a.variables, a.tree.root);
  result.graft(ROOT, a);
  const { tree } = b;
  // For nodes of the result that came from a's leaves and are not yet done: the node of b that holds them.
  const holders = new Map<number, number>();
  const seam = tree.root.slice();
  result.tree.walk((leaf, box) => {
    if (!result.tree.isLeaf(leaf)) return;
    const label = result.labels[leaf];
    let node = holders.get(leaf) ?? ROOT;
    holders.delete(leaf);
    if (rule(label, INNER) === rule(label, OUTER)) return result.mark(leaf, rule(label, BOUNDARY));
    while (!tree.isLeaf(node)) {
      const [axis, cut] = [tree.axis(node), tree.cut(node)];
      const [lo, hi] = [box[2 * axis], box[2 * axis + 1]];
      const isAbove = lo >= cut;
      let isCut = lo < cut && cut < hi;
      if (keepsSeam !== undefined && (lo === cut || hi === cut)) {
        seam.set(box);
        seam.fill(cut, 2 * axis, 2 * axis + 2);
        isCut = keepsSeam(label, isAbove ? tree.left(node) : tree.right(node), seam);
      }
      if (isCut) {
        const left = result.split(leaf, axis, cut);
        holders.set(left, tree.left(node)).set(left + 1, tree.right(node));
        return;
      }
      node = isAbove ? tree.right(node) : tree.left(node);
    }
    result.mark(leaf, rule(label, b.labels[node]));
  });
  return result;
}

export function combine(first: LabelledTree, second: LabelledTree, rule: Rule): LabelledTree {
  const [a, b] = aligned(first, second);
  const seamless = overlay(a, b, rule);
  const piece = a.tree.root.slice();
  const keepsSeam: SeamTest = (label, node, seam) => {
    const addsPossibility = (leaf: number): boolean => {
      b.tree.boxOf(leaf, piece);
      for (let k = 0; k < piece.length; k += 2) {
        piece[k] = Math.max(piece[k], seam[k]);
        piece[k + 1] = Math.min(piece[k + 1], seam[k + 1]);
      }
      const possible = rule(label, b.labels[leaf]);
      return [INNER, OUTER].some((bit) => possible & bit && !isAllowedThroughout(seamless, piece, bit));
    };
    return someTouching(b.tree, seam, addsPossibility, node);
  };
  return overlay(a, b, rule, keepsSeam).snapshot();
}

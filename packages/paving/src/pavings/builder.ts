import type { FlatBox } from "../boxes/box.ts";
import { BoxTree, grown, ROOT } from "../boxes/box-tree.ts";
import { BOUNDARY, type Label, type LabelledTree } from "./labelled-tree.ts";

/**
 * Grows a paving from its root, node `ROOT`. A leaf is a boundary box until it is marked, so what has been
 * built is true at every moment. Labels must keep the invariant of `LabelledTree`.
 */
export class PavingBuilder implements LabelledTree {
  readonly variables: readonly string[];
  readonly tree: BoxTree;
  labels: Uint8Array;

  constructor(variables: readonly string[], root: FlatBox, expectedLeaves?: number) {
    this.variables = Object.freeze([...variables]);
    this.tree = new BoxTree(root, expectedLeaves);
    this.labels = new Uint8Array(this.tree.capacity);
    this.labels[ROOT] = BOUNDARY;
  }

  mark(leaf: number, label: Label): void {
    this.labels[leaf] = label;
  }

  /** Returns the left child; the right one is the next number. Both inherit the leaf's label. */
  split(leaf: number, axis: number, cut: number): number {
    const left = this.tree.split(leaf, axis, cut);
    this.labels = grown(this.labels, this.tree.capacity);
    this.labels[left] = this.labels[leaf];
    this.labels[left + 1] = this.labels[leaf];
    return left;
  }

  /**
   * Records a contraction of the leaf's `box` to `kept`, a non-empty box inside it: the slices around `kept`
   * get the label, which need not hold on `kept`'s own faces. Returns the leaf of `kept`.
   */
  peel(leaf: number, box: ArrayLike<number>, kept: ArrayLike<number>, label: Label): number {
    let node = leaf;
    for (let axis = 0; axis < this.tree.dimension; axis++) {
      if (kept[2 * axis] > box[2 * axis]) {
        node = this.split(node, axis, kept[2 * axis]) + 1;
        this.labels[node - 1] = label;
      }
      if (kept[2 * axis + 1] < box[2 * axis + 1]) {
        node = this.split(node, axis, kept[2 * axis + 1]);
        this.labels[node + 1] = label;
      }
    }
    return node;
  }

  /** Copies a whole tree below a leaf that has the same box. `axes` maps the source's axes to ours. */
  graft(leaf: number, source: LabelledTree, axes?: readonly number[]): void {
    this.#copy(leaf, source.tree, source.labels, (node) => source.tree.isLeaf(node), axes);
  }

  /**
   * A compact copy for `new Paving(…)`, in which siblings that are both inner or both outer are one box.
   * Boundary boxes keep their size. Building may go on afterwards.
   */
  snapshot(): LabelledTree {
    const { tree } = this;
    // 0 for a node that stays split.
    const merged = new Uint8Array(tree.capacity);
    let leaves = tree.leafCount;
    for (const node of tree.bottomUp()) {
      const label = merged[tree.left(node)];
      if (tree.isLeaf(node)) merged[node] = this.labels[node];
      else if (label !== 0 && label !== BOUNDARY && label === merged[tree.right(node)]) {
        merged[node] = label;
        leaves--;
      }
    }
    const copy = new PavingBuilder(this.variables, tree.root, leaves);
    copy.#copy(ROOT, tree, merged, (node) => merged[node] !== 0);
    return copy;
  }

  #copy(
    leaf: number,
    tree: BoxTree,
    labels: Uint8Array,
    isLast: (node: number) => boolean,
    axes?: readonly number[],
  ): void {
    const pending = [leaf, ROOT];
    while (pending.length > 0) {
      const from = pending.pop() as number;
      const to = pending.pop() as number;
      if (isLast(from)) {
        this.labels[to] = labels[from];
        continue;
      }
      const left = this.split(to, axes?.[tree.axis(from)] ?? tree.axis(from), tree.cut(from));
      pending.push(left + 1, tree.right(from), left, tree.left(from));
    }
  }
}

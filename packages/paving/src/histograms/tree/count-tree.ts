// A regular paving with the count of every node: what `Histogram` wraps and the builders work on.

import { Accumulator, InvalidArgumentError } from "@tightbound/interval";
import { BoxTree, grown, NO_NODE, ROOT } from "../../boxes/box-tree.ts";
import { Bucket, packed, partition } from "./bucket.ts";
import { type Cut, cutOf, type Frame, isInside, walkTogether } from "./frame.ts";
import { addTerm, indexOfTerm, type Term, termsOf } from "./moments.ts";
import { leavesOf } from "./shape.ts";

/** What a leaf holds: its points, else its exact sums in the order of `termsOf`, else nothing but its count. */
export type Contents = Bucket | readonly string[] | undefined;

export class CountTree {
  readonly frame: Frame;
  readonly tree: BoxTree;
  readonly countsOnly: boolean;
  /** False once saved and reopened. Then leaves cannot be split. */
  hasPoints = true;
  counts: Float64Array;
  outside = 0;
  /** By leaf. */
  readonly contents: Contents[] = [];

  /** Takes the tree over, and starts with no data. */
  constructor(frame: Frame, countsOnly: boolean, tree: BoxTree = new BoxTree(frame.root)) {
    this.frame = frame;
    this.countsOnly = countsOnly;
    this.tree = tree;
    this.counts = new Float64Array(tree.capacity);
    this.clear();
  }

  get total(): number {
    return this.counts[ROOT];
  }

  clear(): void {
    this.counts.fill(0);
    this.outside = 0;
    this.hasPoints = true;
    for (const leaf of leavesOf(this.tree)) this.contents[leaf] = new Bucket(this.tree.dimension);
  }

  requirePoints(): void {
    if (this.hasPoints) return;
    throw new InvalidArgumentError(
      "splitting needs the points, and a saved histogram has only counts and sums",
    );
  }

  /**
   * Whether a number that was noted earlier stands for a leaf that has its points. Whoever keeps one across a
   * user's callback must ask, since the callback may split or merge, and the numbers of merged nodes are reused.
   */
  isSplittable(node: number): boolean {
    return this.contents[node] instanceof Bucket;
  }

  bucket(leaf: number): Bucket {
    this.requirePoints();
    return this.contents[leaf] as Bucket;
  }

  /** A copy of the points at or under a node. */
  rows(node: number = ROOT): Float64Array {
    return packed(leavesOf(this.tree, node).map((leaf) => this.bucket(leaf).rows));
  }

  /** Where a node is cut or would be; undefined if it is too small. */
  cutAt(node: number): Cut | undefined {
    return cutOf(this.frame, this.tree.boxOf(node));
  }

  /** The count that the left child has or would get. */
  countLeft(node: number, cut: Cut): number {
    return this.tree.isLeaf(node) ? this.bucket(node).countBelow(cut) : this.counts[this.tree.left(node)];
  }

  /** Returns the left child. `cut` must be the leaf's `cutAt`. */
  split(leaf: number, cut: Cut): number {
    const bucket = this.bucket(leaf);
    const left = this.tree.split(leaf, cut.axis, cut.at);
    this.counts = grown(this.counts, this.tree.capacity);
    for (const [side, half] of bucket.divide(cut).entries()) {
      this.contents[left + side] = half;
      this.counts[left + side] = half.rows.length / this.tree.dimension;
    }
    this.contents[leaf] = undefined;
    return left;
  }

  merge(node: number): void {
    const leaves = leavesOf(this.tree, node);
    const buckets = this.hasPoints && leaves.map((leaf) => this.bucket(leaf));
    const joined = buckets ? Bucket.join(this.tree.dimension, buckets) : this.savedSums(node);
    for (const leaf of leaves) this.contents[leaf] = undefined;
    this.contents[node] = joined;
    this.tree.merge(node);
  }

  /** Splits whatever is split in another tree over the same frame. */
  splitTo(other: BoxTree): void {
    walkTogether(this.tree, other, (mine, theirs) => {
      if (this.tree.isLeaf(mine) && !other.isLeaf(theirs))
        this.split(mine, { axis: other.axis(theirs), at: other.cut(theirs) });
    });
  }

  /** Adds points in bulk, and takes their array over. */
  load(rows: Float64Array): void {
    const { tree } = this;
    const { dimension } = tree;
    let end = 0;
    for (let row = 0; row < rows.length; row += dimension) {
      if (!isInside(tree.root, rows, row)) continue;
      if (end < row) for (let k = 0; k < dimension; k++) rows[end + k] = rows[row + k];
      end += dimension;
    }
    this.outside += (rows.length - end) / dimension;
    const pending: [number, Float64Array][] = [[ROOT, rows.subarray(0, end)]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [node, part] = next;
      if (part.length === 0) continue;
      this.counts[node] += part.length / dimension;
      if (tree.isLeaf(node)) this.#store(node, part);
      else {
        const middle = partition(part, dimension, { axis: tree.axis(node), at: tree.cut(node) });
        pending.push([tree.left(node), part.subarray(0, middle)], [tree.right(node), part.subarray(middle)]);
      }
    }
  }

  /** Adds one point, and returns its leaf if it has one. */
  add(point: Float64Array): number | undefined {
    if (!isInside(this.tree.root, point)) {
      this.outside++;
      return undefined;
    }
    const leaf = this.tree.leafAt(point);
    for (let node = leaf; node !== NO_NODE; node = this.tree.parent(node)) this.counts[node]++;
    this.#store(leaf, point);
    return leaf;
  }

  /** One exact sum over a node's points. */
  sum(node: number, term: Term): Accumulator {
    if (this.countsOnly)
      throw new InvalidArgumentError("this histogram keeps counts only, so it has no sums");
    const { dimension } = this.tree;
    const sum = new Accumulator();
    for (const leaf of leavesOf(this.tree, node)) {
      const held = this.contents[leaf];
      if (held instanceof Bucket) addTerm(sum, held.rows, dimension, term);
      else if (held) sum.merge(Accumulator.fromJSON(held[indexOfTerm(dimension, term)]));
    }
    return sum;
  }

  /** All of a node's sums as text, unless it is empty or keeps none. */
  savedSums(node: number): string[] | undefined {
    if (this.countsOnly || this.counts[node] === 0) return undefined;
    return termsOf(this.tree.dimension).map((term) => this.sum(node, term).toJSON());
  }

  /** Sets the counts of inner nodes from those of the leaves. */
  recount(): void {
    const { tree, counts } = this;
    for (const node of tree.bottomUp()) {
      if (!tree.isLeaf(node)) counts[node] = counts[tree.left(node)] + counts[tree.right(node)];
    }
  }

  clone(countsOnly: boolean = this.countsOnly): CountTree {
    const copy = new CountTree(this.frame, countsOnly, this.tree.clone());
    copy.counts.set(this.counts);
    copy.outside = this.outside;
    copy.hasPoints = this.hasPoints;
    for (const leaf of leavesOf(this.tree)) {
      const held = this.contents[leaf];
      if (held instanceof Bucket) copy.contents[leaf] = new Bucket(this.tree.dimension, held.rows.slice());
      else copy.contents[leaf] = countsOnly ? undefined : held;
    }
    return copy;
  }

  #store(leaf: number, rows: Float64Array): void {
    const held = this.contents[leaf];
    if (held instanceof Bucket) held.append(rows);
    else if (!this.countsOnly) {
      const { dimension } = this.tree;
      this.contents[leaf] = termsOf(dimension).map((term, k) => {
        const sum = held ? Accumulator.fromJSON(held[k]) : new Accumulator();
        return addTerm(sum, rows, dimension, term).toJSON();
      });
    }
  }
}

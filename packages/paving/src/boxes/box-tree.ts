// A binary tree of cuts over a root box. A node is an index into typed arrays, and its box is not stored:
// it follows from the cuts above it. Owners keep their own arrays beside the tree, `capacity` long.

import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import type { FlatBox } from "./box.ts";

export const ROOT = 0;
/** The parent of the root. */
export const NO_NODE = -1;
export const MAX_NODES = 134_217_728;
export const MAX_DIMENSION = 65_536;

/** Sees a node and its box, which it must not change or keep. `false` skips the node's descendants. */
export type Visitor = (node: number, box: FlatBox, depth: number) => unknown;

type Column = Int32Array | Uint32Array | Uint16Array | Uint8Array | Float64Array;

/** The array itself if it is long enough, else a longer copy. */
export function grown<T extends Column>(column: T, length: number): T {
  if (column.length >= length) return column;
  const longer = new (column.constructor as new (length: number) => T)(length);
  longer.set(column);
  return longer;
}

/** Siblings are neighbours, the left one odd, and share one slot for their parent. */
const pairOf = (child: number): number => (child - 1) >> 1;

export class BoxTree {
  readonly dimension: number;
  readonly root: FlatBox;
  /** By node: the left child, or 0 for a leaf. */
  #left: Int32Array;
  /** By pair of siblings. In a free pair, `#parent` links to the next free pair's left node. */
  #parent: Int32Array;
  #axis: Uint16Array;
  #cut: Float64Array;
  #end = 1;
  #free = 0;
  #leafCount = 1;

  constructor(root: FlatBox, expectedLeaves = 32) {
    this.dimension = root.length / 2;
    if (this.dimension > MAX_DIMENSION) {
      throw new LimitError(`expected at most ${MAX_DIMENSION} variables, got ${this.dimension}`);
    }
    this.root = root.slice();
    this.#left = new Int32Array(2 * expectedLeaves + 1);
    this.#parent = new Int32Array(expectedLeaves);
    this.#axis = new Uint16Array(expectedLeaves);
    this.#cut = new Float64Array(expectedLeaves);
  }

  /** Every node is below this. It grows by doubling, and only in `split`. */
  get capacity(): number {
    return this.#left.length;
  }

  get leafCount(): number {
    return this.#leafCount;
  }

  isLeaf(node: number): boolean {
    return this.#left[node] === 0;
  }

  /** The child below the cut. */
  left(node: number): number {
    return this.#left[node];
  }

  /** The child above the cut: always `left(node) + 1`. */
  right(node: number): number {
    return this.#left[node] + 1;
  }

  parent(node: number): number {
    return node === ROOT ? NO_NODE : this.#parent[pairOf(node)];
  }

  axis(node: number): number {
    return this.#axis[pairOf(this.#left[node])];
  }

  cut(node: number): number {
    return this.#cut[pairOf(this.#left[node])];
  }

  /**
   * Cuts a leaf and returns its left child. The caller keeps the cut within the leaf's side, ends included.
   * The children may reuse the numbers of merged nodes, so their data must be set afresh.
   */
  split(leaf: number, axis: number, cut: number): number {
    if (this.#left[leaf] !== 0 || !(axis >= 0 && axis < this.dimension) || !Number.isFinite(cut)) {
      throw new InvalidArgumentError(
        `expected a leaf, an axis and a finite cut, got ${leaf}, ${axis}, ${cut}`,
      );
    }
    const left = this.#takePair();
    const pair = pairOf(left);
    this.#left[leaf] = left;
    this.#parent[pair] = leaf;
    this.#axis[pair] = axis;
    this.#cut[pair] = cut + 0;
    this.#leafCount++;
    return left;
  }

  /** Makes a node a leaf, and frees all its descendants. */
  merge(node: number): void {
    const pending = [node];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const left = this.#left[next];
      if (left === 0) continue;
      this.#left[next] = 0;
      this.#parent[pairOf(left)] = this.#free;
      this.#free = left;
      this.#leafCount--;
      pending.push(left, left + 1);
    }
  }

  /** The leaf of the point at `offset`, which lies in the box of `from`. A point on a cut goes right. */
  leafAt(point: ArrayLike<number>, offset = 0, from: number = ROOT): number {
    let node = from;
    for (let left = this.#left[node]; left !== 0; left = this.#left[node]) {
      const pair = pairOf(left);
      node = point[offset + this.#axis[pair]] < this.#cut[pair] ? left : left + 1;
    }
    return node;
  }

  /** A node's box, in time proportional to its depth. */
  boxOf(node: number, out: FlatBox = new Float64Array(this.root.length)): FlatBox {
    out.set(this.root);
    for (let child = node; child !== ROOT; child = this.#parent[pairOf(child)]) {
      const cut = this.#cut[pairOf(child)];
      const lo = 2 * this.#axis[pairOf(child)];
      if (child & 1) out[lo + 1] = Math.min(out[lo + 1], cut);
      else out[lo] = Math.max(out[lo], cut);
    }
    return out;
  }

  /** Visits each node before its children, left first. The visitor may split or merge the node that it is given. */
  walk(visit: Visitor, from: number = ROOT): void {
    const cursor = new Cursor(this, from);
    while (cursor.advance(visit(cursor.node, cursor.box, cursor.depth) !== false));
  }

  /** The nodes, each after all its descendants. */
  bottomUp(): Int32Array {
    const order = new Int32Array(2 * this.#leafCount - 1);
    for (let read = 0, written = 1; read < written; read++) {
      const left = this.#left[order[read]];
      if (left === 0) continue;
      order[written++] = left;
      order[written++] = left + 1;
    }
    return order.reverse();
  }

  /** A copy in which every node keeps its number. */
  clone(): BoxTree {
    const copy = new BoxTree(this.root, 0);
    copy.#left = this.#left.slice();
    copy.#parent = this.#parent.slice();
    copy.#axis = this.#axis.slice();
    copy.#cut = this.#cut.slice();
    copy.#end = this.#end;
    copy.#free = this.#free;
    copy.#leafCount = this.#leafCount;
    return copy;
  }

  #takePair(): number {
    const reused = this.#free;
    if (reused !== 0) {
      this.#free = this.#parent[pairOf(reused)];
      return reused;
    }
    if (this.#end + 2 > MAX_NODES) throw new LimitError(`a tree holds at most ${MAX_NODES / 2} boxes`);
    if (this.#end === this.#left.length) {
      const pairs = Math.min(2 * this.#cut.length + 1, MAX_NODES / 2);
      this.#left = grown(this.#left, 2 * pairs + 1);
      this.#parent = grown(this.#parent, pairs);
      this.#axis = grown(this.#axis, pairs);
      this.#cut = grown(this.#cut, pairs);
    }
    this.#end += 2;
    return this.#end - 2;
  }
}

/** A walk that can be paused. It updates one box in place, at constant cost a step. */
export class Cursor {
  node: number;
  readonly box: FlatBox;
  readonly #tree: BoxTree;
  /** The bound that each step down has overwritten. */
  readonly #saved: number[] = [];

  constructor(tree: BoxTree, from: number = ROOT) {
    this.#tree = tree;
    this.node = from;
    this.box = tree.boxOf(from);
  }

  /** Steps below the node where the walk began. */
  get depth(): number {
    return this.#saved.length;
  }

  /** Moves to the next node, or past this one's descendants. False at the end. */
  advance(descend = true): boolean {
    const tree = this.#tree;
    if (descend && !tree.isLeaf(this.node)) return this.#enter(this.node, tree.left(this.node));
    while (this.#saved.length > 0) {
      const parent = tree.parent(this.node);
      const isLeft = this.node & 1;
      this.box[2 * tree.axis(parent) + isLeft] = this.#saved.pop() as number;
      if (isLeft) return this.#enter(parent, this.node + 1);
      this.node = parent;
    }
    return false;
  }

  #enter(parent: number, child: number): true {
    const bound = 2 * this.#tree.axis(parent) + (child & 1);
    this.#saved.push(this.box[bound]);
    this.box[bound] = this.#tree.cut(parent);
    this.node = child;
    return true;
  }
}

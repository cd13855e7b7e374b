// Connected components: the hulls of subtrees find the pairs of touching leaves, and union-find joins them.

import type { Interval } from "@tightbound/interval";
import { type Box, emptyHulls, growHull, toBox } from "../boxes/box.ts";
import { KINDS, type LabelledTree, OUTER } from "./labelled-tree.ts";
import { Measure } from "./measure.ts";

/** Inner and boundary boxes that hang together, if only by a corner. The set has no path from one component to another. */
export interface PavingComponent {
  readonly hull: Box;
  /** Bounds on the volume of the part of the set in this component. */
  readonly volume: Interval;
  readonly counts: { readonly inner: number; readonly boundary: number };
  boxes(): IterableIterator<{ readonly kind: "inner" | "boundary"; readonly box: Box }>;
}

/** By node: the hull of the leaves below it that are not outer, and their number. */
function summarise({ tree, labels }: LabelledTree): { hulls: Float64Array; sizes: Int32Array } {
  const stride = 2 * tree.dimension;
  const hulls = emptyHulls(tree.dimension, tree.capacity);
  const sizes = new Int32Array(tree.capacity);
  tree.walk((node, box) => {
    if (!tree.isLeaf(node) || labels[node] === OUTER) return;
    hulls.set(box, node * stride);
    sizes[node] = 1;
  });
  for (const node of tree.bottomUp()) {
    const parent = tree.parent(node);
    if (parent < 0 || sizes[node] === 0) continue;
    sizes[parent] += sizes[node];
    growHull(hulls, hulls.subarray(node * stride, (node + 1) * stride), parent * stride);
  }
  return { hulls, sizes };
}

export function representative(links: Int32Array, leaf: number): number {
  let node = leaf;
  while (links[node] !== node) {
    links[node] = links[links[node]];
    node = links[node];
  }
  return node;
}

/** Two leaves that touch lie on either side of their lowest common ancestor, so each cut is searched once. */
export function forEachTouching(
  paving: LabelledTree,
  visit: (a: number, b: number) => void,
  { hulls, sizes }: ReturnType<typeof summarise> = summarise(paving),
): void {
  const { tree } = paving;
  const stride = 2 * tree.dimension;
  const touch = (a: number, b: number): boolean => {
    for (let i = a * stride, j = b * stride; i < (a + 1) * stride; i += 2, j += 2) {
      if (hulls[i] > hulls[j + 1] || hulls[j] > hulls[i + 1]) return false;
    }
    return sizes[a] > 0 && sizes[b] > 0;
  };
  const pairs: number[] = [];
  for (const node of tree.bottomUp()) {
    if (!tree.isLeaf(node)) pairs.push(tree.left(node), tree.right(node));
    while (pairs.length > 0) {
      const a = pairs.pop() as number;
      const b = pairs.pop() as number;
      if (!touch(a, b)) continue;
      if (tree.isLeaf(a) && tree.isLeaf(b)) visit(a, b);
      else if (tree.isLeaf(b) || (!tree.isLeaf(a) && sizes[a] >= sizes[b])) {
        pairs.push(tree.left(a), b, tree.right(a), b);
      } else pairs.push(a, tree.left(b), a, tree.right(b));
    }
  }
}

export function components(paving: LabelledTree): PavingComponent[] {
  const { tree, labels, variables } = paving;
  const { hulls, sizes } = summarise(paving);
  const links = new Int32Array(tree.capacity).map((_, node) => node);
  const link = (a: number, b: number): void => {
    links[representative(links, a)] = representative(links, b);
  };
  forEachTouching(paving, link, { hulls, sizes });
  const groups = new Map<number, { measure: Measure; leaves: number[] }>();
  tree.walk((node, box) => {
    if (!tree.isLeaf(node) || labels[node] === OUTER) return;
    const key = representative(links, node);
    const group = groups.get(key) ?? { measure: new Measure(tree.dimension), leaves: [] };
    groups.set(key, group);
    group.measure.add(labels[node], box);
    group.leaves.push(node);
  });
  return Array.from(groups.values(), ({ measure, leaves }) => ({
    hull: toBox(variables, measure.hull),
    volume: measure.volume,
    counts: { inner: measure.counts.inner, boundary: measure.counts.boundary },
    *boxes(): ReturnType<PavingComponent["boxes"]> {
      for (const leaf of leaves) {
        const kind = KINDS[labels[leaf]] as "inner" | "boundary";
        yield { kind, box: toBox(variables, hulls, 2 * tree.dimension * leaf) };
      }
    },
  }));
}

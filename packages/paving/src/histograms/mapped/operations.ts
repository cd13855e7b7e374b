// Arithmetic, integrals, marginals and slices of piecewise constant functions.

import { BoxTree, ROOT } from "../../boxes/box-tree.ts";
import { requireSameFrame, subFrame, walkTogether } from "../tree/frame.ts";
import type { Pieces } from "./algebra.ts";

/** `operation` on the union of the two trees. */
export function overlay<V>(f: Pieces<V>, g: Pieces<V>, operation: (a: V, b: V) => V): Pieces<V> {
  requireSameFrame(f.frame, g.frame);
  const tree = new BoxTree(f.frame.root);
  const values: V[] = [];
  const child = (source: BoxTree, node: number, side: number): number =>
    source.isLeaf(node) ? node : source.left(node) + side;
  for (const pending = [[ROOT, ROOT, ROOT]]; pending.length > 0; ) {
    const [node, inF, inG] = pending.pop() as number[];
    const [source, at] = f.tree.isLeaf(inF) ? [g.tree, inG] : [f.tree, inF];
    if (source.isLeaf(at)) {
      values[node] = operation(f.values[inF], g.values[inG]);
      continue;
    }
    const left = tree.split(node, source.axis(at), source.cut(at));
    for (const side of [1, 0])
      pending.push([left + side, child(f.tree, inF, side), child(g.tree, inG, side)]);
  }
  const inner = f.frame.inner.map((end, k) => (k & 1 ? Math.min : Math.max)(end, g.frame.inner[k]));
  return { ...f, frame: { ...f.frame, inner }, tree, values };
}

/** A value times the widths of a box along some axes. */
function weighted<V>(
  { algebra, frame: { inner } }: Pieces<V>,
  value: V,
  box: Float64Array,
  axes: readonly number[],
): V {
  return axes.reduce(
    (sum, axis) =>
      algebra.mul(sum, algebra.width(box[2 * axis], box[2 * axis + 1], inner[2 * axis], inner[2 * axis + 1])),
    value,
  );
}

/** Summed up the tree, so that rounding errors grow with its depth and not its size. */
export function integral<V>(f: Pieces<V>): V {
  const { tree, algebra } = f;
  const axes = [...f.frame.variables.keys()];
  const sums: V[] = [];
  tree.walk((node, box) => {
    if (tree.isLeaf(node)) sums[node] = weighted(f, f.values[node], box, axes);
  });
  for (const node of tree.bottomUp()) {
    if (!tree.isLeaf(node)) sums[node] = algebra.add(sums[tree.left(node)], sums[tree.right(node)]);
  }
  return sums[ROOT];
}

/**
 * The function of the `kept` axes, in rising order. Each other axis is fixed where `fixed` has it, and otherwise
 * integrated out. A cut across a kept axis is across the first widest of those too, so the result is regular.
 */
export function project<V>(
  f: Pieces<V>,
  kept: readonly number[],
  fixed: ReadonlyMap<number, number>,
): Pieces<V> {
  const { tree: source, algebra } = f;
  const frame = subFrame(f.frame, kept);
  const places = new Map(kept.map((axis, place) => [axis, place]));
  const summed = [...f.frame.variables.keys()].filter((axis) => !places.has(axis) && !fixed.has(axis));
  const tree = new BoxTree(frame.root);
  const values: V[] = [];
  const addTo = (node: number, value: V): void => {
    values[node] = values[node] === undefined ? value : algebra.add(values[node], value);
  };
  // The node of the result that each node of the source lies over; none for those that miss the slice.
  const shadows = [ROOT];
  source.walk((node, box) => {
    const shadow = shadows[node];
    if (shadow === undefined) return false;
    if (source.isLeaf(node)) return addTo(shadow, weighted(f, f.values[node], box, summed));
    const [axis, cut, left] = [source.axis(node), source.cut(node), source.left(node)];
    const [place, at] = [places.get(axis), fixed.get(axis)];
    if (place !== undefined && tree.isLeaf(shadow)) tree.split(shadow, place, cut);
    for (const side of at === undefined ? [0, 1] : [Number(at >= cut)])
      shadows[left + side] = place === undefined ? shadow : tree.left(shadow) + side;
    return true;
  });
  walkTogether(tree, tree, (node) => {
    if (tree.isLeaf(node) || values[node] === undefined) return;
    addTo(tree.left(node), values[node]);
    addTo(tree.right(node), values[node]);
  });
  return { frame, tree, values, algebra };
}

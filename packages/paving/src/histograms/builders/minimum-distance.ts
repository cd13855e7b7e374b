// The minimum distance estimate (Devroye and Lugosi; for regular pavings, Sainudiin and Teng, 2019).
//
// The candidates are the trees along one run of splitting by count on part of the data. Each pair f, g gives the
// set where f > g. The winner is the candidate whose mass on those sets differs least, at worst, from the share
// of held-out points in them.

import type { Random } from "@tightbound/interval/internal";
import { type BoxTree, ROOT } from "../../boxes/box-tree.ts";
import { runSearch, type SearchOptions, type StopReason } from "../../searches/driver.ts";
import { divisionOf } from "../scores.ts";
import { CountTree } from "../tree/count-tree.ts";
import { leavesOf } from "../tree/shape.ts";
import { type BuildProgress, type Plan, splitting } from "./priority.ts";
import { overSplitting, profilesOf } from "./smoothing.ts";

const CANDIDATES = 16;

/** The rows in a random order, in two parts. */
function holdOut(
  data: CountTree,
  share: number,
  random: Random,
): [training: Float64Array, held: Float64Array] {
  const rows = data.rows();
  const { dimension } = data.tree;
  const held = Math.floor(share * data.total);
  for (let row = 0; row < held; row++) {
    const other = (row + Math.floor(random() * (data.total - row))) * dimension;
    for (let k = 0; k < dimension; k++) {
      const moved = rows[other + k];
      rows[other + k] = rows[row * dimension + k];
      rows[row * dimension + k] = moved;
    }
  }
  return [rows.subarray(held * dimension), rows.subarray(0, held * dimension)];
}

/** Whether a node is split in the candidate with so many leaves. Nodes are numbered in the order of their birth. */
function isSplitAt(tree: BoxTree, node: number, leaves: number): boolean {
  return !tree.isLeaf(node) && tree.right(node) <= 2 * (leaves - 1);
}

/** The mass that a candidate gives to each leaf of the finest tree. */
function massesOf(fine: CountTree, leaves: number): Float64Array {
  const { tree, counts } = fine;
  const masses = new Float64Array(tree.capacity);
  masses[ROOT] = counts[ROOT];
  tree.walk((node, box) => {
    if (tree.isLeaf(node)) return;
    const division = divisionOf(fine, node, { axis: tree.axis(node), at: tree.cut(node) }, box);
    const halves = isSplitAt(tree, node, leaves)
      ? division.counts
      : division.shares.map((s) => s * masses[node]);
    masses.set(halves, tree.left(node));
  });
  return Float64Array.from(leavesOf(tree), (leaf) => masses[leaf] / fine.total);
}

/** The index of the first candidate of least distance. All are masses on the same cells. */
export function closestCandidate(candidates: readonly Float64Array[], held: Float64Array): number {
  const distances = candidates.map(() => 0);
  const cells = Int32Array.from(held.keys());
  for (const f of candidates) {
    for (const g of candidates) {
      const set = cells.filter((cell) => f[cell] > g[cell]);
      for (const [index, masses] of candidates.entries()) {
        let excess = 0;
        for (let k = 0; k < set.length; k++) excess += masses[set[k]] - held[set[k]];
        distances[index] = Math.max(distances[index], Math.abs(excess));
      }
    }
  }
  return distances.indexOf(Math.min(...distances));
}

/** Gives `data` the winner's shape. If the splitting is stopped, the candidates are those reached. */
export function minimumDistance(
  data: CountTree,
  share: number,
  plan: Omit<Plan, "priority">,
  options: SearchOptions<BuildProgress>,
): StopReason | undefined {
  const [training, heldRows] = holdOut(data, share, plan.random);
  const fine = new CountTree(data.frame, true);
  fine.load(training);
  // Blocks of N^¼ points are finer than the best smoothing, and few enough to compare quickly.
  const priority = overSplitting(fine, profilesOf(fine), Math.max(2, Math.sqrt(Math.sqrt(fine.total))));
  const reason = runSearch(splitting(fine, { ...plan, priority }), options);
  const test = new CountTree(data.frame, true, fine.tree.clone());
  test.load(heldRows);
  const held = Float64Array.from(leavesOf(test.tree), (leaf) => test.counts[leaf] / (test.total || 1));

  // Sizes in geometric steps, then again between the winner's neighbours.
  let [least, most, best] = [1, fine.tree.leafCount, 1];
  for (let round = 0; round < 2 && test.total > 0; round++) {
    const sizeAt = (k: number): number => Math.round(least * (most / least) ** (k / (CANDIDATES - 1)));
    const sizes = [...new Set(Array.from({ length: CANDIDATES }, (_, k) => sizeAt(k)))];
    const candidates = sizes.map((size) => massesOf(fine, size));
    const winner = closestCandidate(candidates, held);
    [least, most, best] = [sizes[winner - 1] ?? least, sizes[winner + 1] ?? most, sizes[winner]];
  }
  const { tree } = test;
  tree.walk((node) => {
    if (!isSplitAt(tree, node, best)) tree.merge(node);
  });
  data.merge(ROOT);
  data.splitTo(tree);
  return reason;
}

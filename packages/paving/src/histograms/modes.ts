// Modes by flooding. Leaves are taken from the highest down, and each joins the hill of its highest neighbour.
// Where two hills meet, they stay apart only if both rise above the pass by more than counting noise.

import { forEachTouching, representative } from "../pavings/components.ts";
import { INNER, OUTER } from "../pavings/labelled-tree.ts";
import type { CountTree } from "./tree/count-tree.ts";
import { leavesOf } from "./tree/shape.ts";
import { compare, over, plus, times, toDouble, volumeOf, type Wide, wide } from "./wide.ts";

/** In standard deviations of a difference of Poisson counts. */
const SIGNIFICANCE = 2.5;
/** Smaller hills are stragglers in the tails. */
const LEAST_SHARE = 0.01;

export function findModes(data: CountTree): { peak: number; count: number }[] {
  const { tree, frame, total } = data;
  // Under a hill's peak, these grow to be the hill's.
  const counts = data.counts.slice();
  const volumes: Wide[] = [];
  const densities: Wide[] = [];
  const order = leavesOf(tree).filter((leaf) => counts[leaf] > 0);
  for (const leaf of order) {
    volumes[leaf] = volumeOf(tree.boxOf(leaf));
    densities[leaf] = over(wide(counts[leaf]), volumes[leaf]);
  }
  order.sort((a, b) => compare(densities[b], densities[a]));
  const ranks = new Int32Array(tree.capacity);
  for (const [rank, leaf] of order.entries()) ranks[leaf] = rank;
  const higher = order.map((): number[] => []);
  const labels = Uint8Array.from(counts, (count) => (count > 0 ? INNER : OUTER));
  forEachTouching({ variables: frame.variables, tree, labels }, (a, b) => {
    higher[Math.max(ranks[a], ranks[b])].push(Math.min(ranks[a], ranks[b]));
  });

  const links = new Int32Array(tree.capacity).map((_, node) => node);
  const join = (a: number, b: number): void => {
    const [peak, other] = ranks[a] < ranks[b] ? [a, b] : [b, a];
    links[other] = peak;
    counts[peak] += counts[other];
    volumes[peak] = plus(volumes[peak], volumes[other]);
  };
  const standsOut = (peak: number, level: Wide): boolean => {
    const expected = toDouble(times(level, volumes[peak]));
    const excess = counts[peak] - expected;
    return excess > Math.max(SIGNIFICANCE * Math.sqrt(counts[peak] + expected), LEAST_SHARE * total);
  };
  for (const [rank, leaf] of order.entries()) {
    for (const neighbour of higher[rank].sort((a, b) => a - b)) {
      const [mine, theirs] = [representative(links, leaf), representative(links, order[neighbour])];
      if (mine !== theirs && !(standsOut(mine, densities[leaf]) && standsOut(theirs, densities[leaf])))
        join(mine, theirs);
    }
  }
  const peaks = order.filter((leaf) => links[leaf] === leaf).sort((a, b) => counts[b] - counts[a]);
  // The very highest leaf is often a small and lucky one, so report the one that is highest for sure.
  const summits = new Map<number, { leaf: number; height: Wide }>();
  for (const leaf of order) {
    const height = times(densities[leaf], wide(Math.exp(-3 / Math.sqrt(data.counts[leaf]))));
    const hill = representative(links, leaf);
    if (compare(height, summits.get(hill)?.height ?? wide(0)) > 0) summits.set(hill, { leaf, height });
  }
  return peaks
    .filter((hill, index) => index === 0 || standsOut(hill, wide(0)))
    .map((hill) => ({ peak: summits.get(hill)?.leaf ?? hill, count: counts[hill] }));
}

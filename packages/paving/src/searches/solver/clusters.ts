// Unproved boxes, gathered as they are found.
//
// A curve of solutions has more boxes of the tolerance's size than any search could visit. So a cluster takes in
// a box that touches it once that box is small beside the cluster, which then grows geometrically. Boxes away
// from every cluster are still split to the tolerance, and isolated solutions there are still proved.

import { type FlatBox, growHull } from "../../boxes/box.ts";
import { meet } from "../../boxes/sides.ts";
import type { Problem } from "./problem.ts";

interface Cluster {
  readonly hull: FlatBox;
  /** Each box, widened by `widened`. */
  readonly members: FlatBox[];
  /** The widened hull. */
  readonly reach: FlatBox;
  /** The diameter up to which it takes in a box. */
  appetite: number;
}

/** A young cluster takes in boxes of this share of its diameter. */
const FIRST_SHARE = 1 / 64;
/** The share doubles with every so many members, since a surface needs far more boxes than a curve. */
const MEMBERS_PER_DOUBLING = 600;
const LAST_SHARE = 2;
/** The search goes depth first, so it seldom comes back to a cluster after this many others. */
const RECENT = 32;
/** After so many boxes in clusters of more than `FEW`, boxes that touch none are given up ever sooner. */
const PATIENCE = 20_000;
const FEW = 50;

/** The box, with a margin that bridges the small gaps which narrowing leaves between neighbours. */
export function widened(problem: Problem, box: FlatBox): FlatBox {
  return box.map((bound, k) => {
    const axis = k >> 1;
    const size = Math.min(box[2 * axis + 1] - box[2 * axis], problem.unitAt(axis, bound));
    const margin = 0.1 * size + Math.min(problem.resolutionAt(axis, bound), Number.MAX_VALUE);
    return k & 1 ? bound + margin : bound - margin;
  });
}

function touches({ reach, members }: Cluster, box: FlatBox): boolean {
  if (!meet(reach, box)) return false;
  for (let k = members.length - 1; k >= 0; k--) if (meet(members[k], box)) return true;
  return false;
}

export class Clusters {
  private readonly problem: Problem;
  private readonly settled: FlatBox[] = [];
  private recent: Cluster[] = [];
  /** The boxes that have joined a large cluster. */
  crowded = 0;

  constructor(problem: Problem) {
    this.problem = problem;
  }

  get count(): number {
    return this.settled.length + this.recent.length;
  }

  hulls(): FlatBox[] {
    return [...this.settled, ...this.recent.map(({ hull }) => hull.slice())];
  }

  /** Takes a cluster that another search has gathered. */
  keep(hull: FlatBox): void {
    this.settled.push(hull);
  }

  touch(box: FlatBox): boolean {
    return this.recent.some((cluster) => touches(cluster, box));
  }

  /** Whether the box should be given up rather than split. */
  want(box: FlatBox): boolean {
    if (this.recent.length === 0) return false;
    const diameter = this.problem.diameterOf(box);
    const excess = this.crowded - PATIENCE;
    if (excess > 0 && diameter < 1e-10 * 2 ** (excess / MEMBERS_PER_DOUBLING)) return true;
    return this.recent.some((cluster) => diameter <= cluster.appetite && touches(cluster, box));
  }

  add(box: FlatBox): void {
    const member = widened(this.problem, box);
    const touched = this.recent.filter((cluster) => touches(cluster, member));
    touched.sort((a, b) => b.members.length - a.members.length);
    const [cluster = { hull: box.slice(), members: [], reach: member.slice(), appetite: 0 }] = touched;
    for (const other of [...touched.slice(1), { hull: box, members: [member], reach: member }]) {
      growHull(cluster.hull, other.hull);
      growHull(cluster.reach, other.reach);
      for (const each of other.members) cluster.members.push(each);
    }
    const { length } = cluster.members;
    if (length > FEW) this.crowded++;
    const share = Math.min(FIRST_SHARE * 2 ** (length / MEMBERS_PER_DOUBLING), LAST_SHARE);
    cluster.appetite = share * this.problem.diameterOf(cluster.hull);
    this.recent = [cluster, ...this.recent.filter((other) => !touched.includes(other))];
    if (this.recent.length > RECENT) this.settled.push((this.recent.pop() as Cluster).hull);
  }
}

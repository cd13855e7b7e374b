// Flat contractors for a polygon: first for its edges, and from those for each side of them.

import {
  add,
  convexHull,
  type Interval,
  interval,
  isEmpty,
  mul,
  nextDown,
  nextUp,
  sub,
} from "@tightbound/interval";
import { mulRev } from "@tightbound/interval/reverse";
import { emptyHulls, type FlatBox, growHull } from "../../boxes/box.ts";
import type { FlatContractor } from "../../sets/flat/scope.ts";
import type { PlaneBox, Point } from "./point.ts";
import { middleOf, windsAround } from "./polygons.ts";

/** The t of the range for which from + t·(to − from) ≤ limit. An infinite term rules none out. */
function whileBelow(range: Interval, from: number, to: number, limit: number): Interval {
  if (![from, to, limit].every(Number.isFinite)) return range;
  return mulRev(sub(to, from), interval(-Infinity, sub(limit, from).hi), range);
}

/**
 * At t, the segments between two boxes fill the box whose bounds are (1 − t)·a + t·b. That meets the given box on a
 * range of t, and its bounds are extreme at the ends of the range. So the result is the least box, up to rounding.
 */
function clipToEdge(a: PlaneBox, b: PlaneBox, box: FlatBox): FlatBox | undefined {
  let range = interval(0, 1);
  for (const axis of [0, 1]) {
    const [from, to, lo, hi] = [a[axis], b[axis], box[2 * axis], box[2 * axis + 1]];
    if (Math.min(from.lo, to.lo) > hi || Math.max(from.hi, to.hi) < lo) return undefined;
  }
  for (const axis of [0, 1]) {
    range = whileBelow(range, a[axis].lo, b[axis].lo, box[2 * axis + 1]);
    range = whileBelow(range, -a[axis].hi, -b[axis].hi, -box[2 * axis]);
  }
  if (isEmpty(range)) return undefined;
  const kept = box.slice();
  for (const axis of [0, 1]) {
    const at = (t: number): Interval => add(mul(sub(1, t), a[axis]), mul(t, b[axis]));
    const reached = convexHull(at(range.lo), at(range.hi));
    kept[2 * axis] = Math.max(kept[2 * axis], reached.lo, Math.min(a[axis].lo, b[axis].lo));
    kept[2 * axis + 1] = Math.min(kept[2 * axis + 1], reached.hi, Math.max(a[axis].hi, b[axis].hi));
  }
  return kept[0] <= kept[1] && kept[2] <= kept[3] ? kept : undefined;
}

function shrinkTo(box: FlatBox, hull: FlatBox): boolean {
  box.set(hull);
  return hull[0] <= hull[1];
}

export function onEdges(vertices: readonly PlaneBox[]): FlatContractor {
  return (box) => {
    const hull = emptyHulls(2);
    for (const [k, from] of vertices.entries()) {
      const kept = clipToEdge(from, vertices[(k + 1) % vertices.length], box);
      if (kept !== undefined) growHull(hull, kept);
    }
    return shrinkTo(box, hull);
  };
}

/**
 * Keeps the inside or the outside, with the edges. Beyond the box that holds the edges lie up to four slabs, each
 * of them connected and clear of every possible edge, so one point tells which side a slab is on.
 */
export function onSide(vertices: readonly PlaneBox[], keepsInside: boolean): FlatContractor {
  const [contractToEdges, middles] = [onEdges(vertices), vertices.map(middleOf)];
  // Past the largest double is outside every polygon.
  const isKept = (point: Point): boolean =>
    (point.every(Number.isFinite) && windsAround(middles, point)) === keepsInside;
  return (box) => {
    const anywhere = middleOf([interval(box[0], box[1]), interval(box[2], box[3])]);
    const edges = box.slice();
    if (!contractToEdges(edges)) return isKept(anywhere);
    const hull = edges.slice();
    for (let bound = 0; bound < 4; bound++) {
      if (edges[bound] === box[bound]) continue;
      const [probe, slab]: [Point, FlatBox] = [[...anywhere], box.slice()];
      probe[bound >> 1] = (bound & 1 ? nextUp : nextDown)(edges[bound]);
      slab[bound ^ 1] = edges[bound];
      if (isKept(probe)) growHull(hull, slab);
    }
    return shrinkTo(box, hull);
  };
}

import { requireArray } from "@tightbound/interval/internal";
import { requireBounded } from "../arguments.ts";
import { isPlainPoint, turn, turnOf } from "./orientation.ts";
import { cornersOf, isVoid, type Point, type PointLike, readPoint } from "./point.ts";

/** So few points are sorted sooner than they are sifted. */
const FEW_POINTS = 256;

function readCorners(point: PointLike, index: number): Point[] {
  const box = readPoint(`points[${index}]`, point);
  if (isVoid(box)) return [];
  requireBounded(`points[${index}]`, box);
  return cornersOf(box);
}

/** Andrew's monotone chain. It reorders the array. */
function sortedHull(points: Point[]): Point[] {
  const sorted = points.sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const distinct = sorted.filter(([x, y], k) => k === 0 || x !== sorted[k - 1][0] || y !== sorted[k - 1][1]);
  if (distinct.length < 2) return distinct;
  const leftTurning = (run: readonly Point[]): Point[] => {
    const chain: Point[] = [];
    for (const point of run) {
      while (chain.length > 1 && turnOf(chain[chain.length - 2], chain[chain.length - 1], point) <= 0)
        chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  };
  return leftTurning(distinct).concat(leftTurning(distinct.reverse()));
}

/** Whether a point is in a convex polygon of three or more counterclockwise vertices, by a search of its fan. */
function isInFan(hull: readonly Point[], x: number, y: number): boolean {
  const [ax, ay] = [hull[0][0], hull[0][1]];
  let [first, last] = [1, hull.length - 1];
  if (turn(ax, ay, hull[first][0], hull[first][1], x, y) < 0) return false;
  if (turn(ax, ay, hull[last][0], hull[last][1], x, y) > 0) return false;
  while (last - first > 1) {
    const middle = (first + last) >> 1;
    if (turn(ax, ay, hull[middle][0], hull[middle][1], x, y) >= 0) first = middle;
    else last = middle;
  }
  return turn(hull[first][0], hull[first][1], hull[last][0], hull[last][1], x, y) >= 0;
}

/** Whether a point is in a polygon that `convexHull` gave. */
export function isInHull(hull: readonly Point[], point: Point): boolean {
  if (hull.length > 2) return isInFan(hull, point[0], point[1]);
  if (hull.length === 0) return false;
  const [a, b = a] = hull;
  const isBetween = (value: number, axis: number): boolean =>
    Math.min(a[axis], b[axis]) <= value && value <= Math.max(a[axis], b[axis]);
  return point.every(isBetween) && turnOf(a, b, point) === 0;
}

/** The hull of a sample is inside the whole hull, so only its vertices and the points beyond it need sorting. */
function siftedHull(points: readonly PointLike[]): Point[] {
  const stride = Math.ceil(Math.sqrt(points.length) / 4);
  const length = points.length > FEW_POINTS ? Math.floor(points.length / stride) : 0;
  const sample = Array.from({ length }, (_, k) => points[k * stride]).filter(isPlainPoint);
  const inner = length > 0 ? siftedHull(sample) : [];
  const isWorthwhile = inner.length > 2 && 2 * inner.length < sample.length;
  const kept = [...inner];
  for (let k = 0; k < points.length; k++) {
    const point = points[k];
    if (!isPlainPoint(point)) kept.push(...readCorners(point, k));
    else if (!(isWorthwhile && isInFan(inner, point[0], point[1]))) kept.push(point);
  }
  return sortedHull(kept);
}

/**
 * The vertices of the least convex polygon around the points and boxes, counterclockwise from the lowest of the
 * leftmost. It is exact: no vertex is repeated or lies between its neighbours.
 *
 * @throws {InvalidArgumentError} for an unbounded box, which no polygon holds.
 */
export function convexHull(points: readonly PointLike[]): Point[] {
  requireArray("points", points);
  return siftedHull(points).map(([x, y]) => [x + 0, y + 0]);
}

import {
  convexHull,
  type Interval,
  InvalidArgumentError,
  intersection,
  isEmpty,
  isSingleton,
} from "@tightbound/interval";
import { requireArray } from "@tightbound/interval/internal";
import type { BoxLike } from "../../boxes/box.ts";
import { isRecord } from "../../boxes/box.ts";
import { inOrder, readSides } from "../arguments.ts";

/** A point of the plane, such as `[1, 2]`. With intervals it is one unknown point of that box. */
export type PointLike = BoxLike;

/** A box of the plane. */
export type PlaneBox = [x: Interval, y: Interval];

/** A point whose coordinates are doubles. */
export type Point = [x: number, y: number];

/** The points from one end to the other, both included. */
export type Segment = readonly [PointLike, PointLike];

/** Vertices in order, either way round. It includes its edges, so two vertices make a segment. */
export type Polygon = readonly PointLike[];

export function readPoint(what: string, point: PointLike): PlaneBox {
  // A box lists its variables as they first occur in a formula, which may be y before x.
  const isReversed = isRecord(point) && Object.keys(point).join() === "y,x";
  return readSides(what, isReversed ? inOrder(point, ["x", "y"]) : point, 2) as PlaneBox;
}

export function readPoints(what: string, points: readonly PointLike[]): PlaneBox[] {
  requireArray(what, points);
  return Array.from(points, (point, k) => readPoint(`${what}[${k}]`, point));
}

export function readSegment(what: string, segment: Segment): PlaneBox[] {
  const ends = readPoints(what, segment);
  if (ends.length === 2) return ends;
  throw new InvalidArgumentError(`${what}: expected two ends, got ${ends.length}`);
}

/** With an empty vertex there is no such polygon, so it is the empty set. */
export function readPolygon(polygon: Polygon): PlaneBox[] {
  const vertices = readPoints("polygon", polygon);
  return vertices.some(isVoid) ? [] : vertices;
}

export const isVoid = ([x, y]: PlaneBox): boolean => isEmpty(x) || isEmpty(y);
export const isExact = ([x, y]: PlaneBox): boolean => isSingleton(x) && isSingleton(y);
export const hullOf = (a: PlaneBox, b: PlaneBox): PlaneBox => [
  convexHull(a[0], b[0]),
  convexHull(a[1], b[1]),
];
export const meetOf = (a: PlaneBox, b: PlaneBox): PlaneBox => [
  intersection(a[0], b[0]),
  intersection(a[1], b[1]),
];

/** The distinct corners of a box that is not empty. */
export function cornersOf([x, y]: PlaneBox): Point[] {
  const ends = ({ lo, hi }: Interval): number[] => (lo === hi ? [lo] : [lo, hi]);
  return ends(x).flatMap((across) => ends(y).map((up): Point => [across, up]));
}

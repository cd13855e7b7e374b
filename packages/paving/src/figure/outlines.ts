// Closed shapes as polygons, in the coordinates of the data. Areas turn counterclockwise and holes the other way.

import { type Interval, mid } from "@tightbound/interval";
import { refuse, requireBetween } from "@tightbound/interval/internal";
import { isExact, type Point, readPolygon } from "../geometry/plane/point.ts";
import { project } from "../geometry/sets/operations.ts";
import { isWhole, looksLikeSet, type Zonotope } from "../geometry/sets/set.ts";
import { vertices } from "../geometry/sets/vertices.ts";
import type { Shape } from "../geometry/shapes.ts";
import { checkPair, checkRange } from "./check.ts";
import { principalAxes } from "./principal-axes.ts";

export type Outline = readonly Point[];

/** From one number to another, as a pair or an interval. */
export type Span = readonly [number, number] | Interval;

/** The polygon is within 0.04 pixels of a circle 1,000 pixels in radius. */
const CIRCLE_VERTICES = 360;
const TURN = 2 * Math.PI;

/** A hull of length 1 that points along x, with a notch at the stern. */
const VEHICLE: Outline = [
  [0.5, 0],
  [0.15, 0.24],
  [-0.5, 0.24],
  [-0.36, 0],
  [-0.5, -0.24],
  [0.15, -0.24],
];

function readSpan(what: string, span: Span): readonly [number, number] {
  return checkRange(
    what,
    typeof span === "object" && span !== null && "lo" in span ? [span.lo, span.hi] : span,
  );
}

function readRadii(radii: Span): readonly [number, number] {
  const [inner, outer] = readSpan("radii", radii);
  return [requireBetween("radii", inner, 0, Number.MAX_VALUE), outer];
}

function arc([x, y]: readonly number[], radius: number, from: number, to: number): Point[] {
  const steps = radius === 0 ? 0 : Math.ceil((CIRCLE_VERTICES * Math.abs(to - from)) / TURN);
  return Array.from({ length: steps + 1 }, (_, k) => {
    const angle = from + ((to - from) * k) / (steps || 1);
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
}

export function ringOutlines(center: readonly [number, number], radii: Span): Outline[] {
  const [middle, [inner, outer]] = [checkPair("center", center), readRadii(radii)];
  return [arc(middle, outer, 0, TURN), ...(inner > 0 ? [arc(middle, inner, TURN, 0)] : [])];
}

export function sectorOutlines(center: readonly [number, number], radii: Span, angles: Span): Outline[] {
  const [from, to] = readSpan("angles", angles);
  if (to - from >= TURN) return ringOutlines(center, radii);
  const [middle, [inner, outer]] = [checkPair("center", center), readRadii(radii)];
  return [[...arc(middle, outer, from, to), ...arc(middle, inner, to, from)]];
}

export function vehicleOutlines(pose: readonly number[], length: number): Outline[] {
  if (pose?.length !== 3 || !pose.every(Number.isFinite)) refuse("pose", "x, y and a heading", pose);
  requireBetween("length", length, 0, Number.MAX_VALUE);
  const [x, y, heading] = pose;
  const [cosine, sine] = [length * Math.cos(heading), length * Math.sin(heading)];
  return [
    VEHICLE.map(([ahead, left]) => [x + ahead * cosine - left * sine, y + ahead * sine + left * cosine]),
  ];
}

/** The middles of the vertices of a zonotope of the plane. */
export const zonotopeOutline = (set: Zonotope): Outline => vertices(set).map(([x, y]) => [mid(x), mid(y)]);

function counterclockwise(outline: Outline): Outline {
  const [x0, y0] = outline[0];
  const area = outline.reduce((sum, [x, y], k) => {
    const [nextX, nextY] = outline[(k + 1) % outline.length];
    return sum + (x - x0) * (nextY - y0) - (y - y0) * (nextX - x0);
  }, 0);
  return area < 0 ? [...outline].reverse() : outline;
}

/** The outlines of shapes, and the flat bounds of what is drawn as boxes: uncertain vertices and the whole plane. */
export function traceShapes(
  shapes: Iterable<Shape>,
  axes: readonly number[] = [0, 1],
): { outlines: Outline[]; bounds: Float64Array } {
  if (typeof shapes?.[Symbol.iterator] !== "function") refuse("shapes", "a list of shapes", shapes);
  if (axes?.length !== 2) refuse("axes", "two axes", axes);
  const [outlines, bounds]: [Outline[], number[]] = [[], []];
  for (const shape of shapes) {
    if (!looksLikeSet(shape)) {
      const corners = readPolygon(shape);
      if (corners.length > 0) outlines.push(counterclockwise(corners.map(([x, y]) => [mid(x), mid(y)])));
      for (const [x, y] of corners) if (!isExact([x, y])) bounds.push(x.lo, x.hi, y.lo, y.hi);
      continue;
    }
    const shadow = project(shape, axes);
    if (isWhole(shadow)) bounds.push(-Infinity, Infinity, -Infinity, Infinity);
    else if (shadow.kind === "zonotope") outlines.push(zonotopeOutline(shadow as Zonotope));
    else {
      const [[a, b], [c, d]] = principalAxes(shadow.generators);
      const [x, y] = shadow.center;
      outlines.push(arc([0, 0], 1, 0, TURN).map(([u, v]) => [x + a * u + b * v, y + c * u + d * v]));
    }
  }
  return { outlines, bounds: Float64Array.from(bounds) };
}

/** Columns of coordinates, in which NaN parts the outlines. */
export function joined(outlines: readonly Outline[]): { x: Float64Array; y: Float64Array } {
  const points = outlines.flatMap((outline) => [...outline, [NaN, NaN]]);
  return { x: Float64Array.from(points, ([x]) => x), y: Float64Array.from(points, ([, y]) => y) };
}

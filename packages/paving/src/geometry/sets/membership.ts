// A point is proved inside by coordinates ξ in the unit ball or cube, and outside by a plane that separates it.

import {
  add,
  type Interval,
  intersection,
  interval,
  isEmpty,
  mid,
  rad,
  sub,
  type Truth,
} from "@tightbound/interval";
import { verifiedLeastSquares, verifiedSolve } from "@tightbound/linalg-dense/verified";
import type { BoxLike } from "../../boxes/box.ts";
import { readSides } from "../arguments.ts";
import { nearestInCube, roughResidual, roughSolve } from "./guesses.ts";
import {
  areBounded,
  areFinite,
  asColumn,
  diagonal,
  intervalMatrix,
  isZero,
  largest,
  length,
  mapRows,
  product,
  type Rows,
  sideBySide,
  times,
  transposed,
} from "./rows.ts";
import { boundingBox, type ConvexSet, isWhole, reach, requireSet, type SetKind } from "./set.ts";

/** Convexity lets the corners of a box speak for it, while there are no more than 2 to this power. */
const MAX_CORNER_AXES = 10;
/** A witness keeps clear of the boundary to leave room for its correction, which grows with the generators. */
const WITNESS_CLEARANCES = [1e-7, 2e-13];

/** For each member B of the columns, holds an X with generators·X = B. Undefined if that is not proved. */
export function preimage(generators: Rows, columns: Rows<Interval>): Interval[][] | undefined {
  if (columns.every((row) => row.every(isZero))) return generators[0].map(() => [...columns[0]]);
  const axes = [...generators.keys()].filter(
    (axis) => ![...generators[axis], ...columns[axis]].every(isZero),
  );
  const [a, b] = [generators, columns].map((rows) => intervalMatrix(axes.map((axis) => rows[axis])));
  if (a.rows > a.columns) return undefined;
  const proof = a.rows === a.columns ? verifiedSolve(a, b) : verifiedLeastSquares(a, b);
  return proof.verified ? proof.x.toArray() : undefined;
}

/** An upper bound on the norm whose unit ball the generators multiply. */
export function gauge(kind: SetKind, coordinates: readonly (Interval | number)[]): number {
  return kind === "ellipsoid" ? length(coordinates) : largest(coordinates);
}

/** Searches work on rows of like size. */
function balanced(
  generators: Rows,
  offset: readonly number[],
): { rows: Rows; target: number[]; units: number[] } {
  const units = generators.map((row, axis) => Math.max(largest(row), Math.abs(offset[axis])) || 1);
  const rows = mapRows(generators, (entry, axis) => entry / units[axis]);
  return { rows, target: offset.map((entry, axis) => entry / units[axis]), units };
}

const offsetOf = ({ center }: ConvexSet, box: readonly Interval[]): Interval[] =>
  box.map((side, axis) => sub(side, center[axis]));

/** Whether all of a box is proved inside. It suits a narrow box, as one witness must serve all its points. */
export function isProvedInside(set: ConvexSet, box: readonly Interval[]): boolean {
  const { kind, generators } = set;
  const offset = offsetOf(set, box);
  if (!areBounded([offset])) return false;
  const missedBy = (witness: readonly number[]): Interval[] =>
    times(generators, witness).map((reached, axis) => sub(offset[axis], reached));
  const confirms = (witness: readonly number[]): boolean => {
    const correction = preimage(generators, asColumn(missedBy(witness)));
    return (
      correction !== undefined &&
      gauge(
        kind,
        witness.map((entry, j) => add(entry, correction[j][0])),
      ) <= 1
    );
  };
  if (confirms(generators[0].map(() => 0))) return true;
  const { rows, target, units } = balanced(
    generators,
    offset.map((side) => mid(side)),
  );
  const hasWitness = (clearance: number): boolean =>
    confirms(nearestInCube(rows, target, 1 - clearance).point);
  if (kind !== "ellipsoid" && WITNESS_CLEARANCES.some(hasWitness)) return true;
  // On the boundary or in a flat set only an exact witness will do, which a step of refinement often gives.
  const guess = kind === "ellipsoid" ? roughSolve(rows, target) : nearestInCube(rows, target, 1).point;
  const step = roughSolve(
    rows,
    missedBy(guess).map((side, axis) => mid(side) / units[axis]),
  );
  return confirms(guess) || confirms(guess.map((entry, j) => entry + step[j]));
}

/** Normals of planes that may lie between G·ball and the box target ± radii: from its nearest point, and across a flat set. */
function normalsOfEllipsoid(rows: Rows, target: readonly number[], radii: readonly number[]): number[][] {
  const sides = transposed(diagonal(radii).map((side) => roughSolve(rows, side)));
  const nearest = nearestInCube(sides, roughSolve(rows, target), 1).normal;
  return [roughSolve(transposed(rows), nearest), roughResidual(rows, roughSolve(rows, target), target)];
}

/** Whether no point of a box is in the set: d·(x − c) exceeds the reach of dᵀG for some d. */
export function isProvedOutside(set: ConvexSet, box: readonly Interval[]): boolean {
  const near = boundingBox(set).map((side, axis) => intersection(side, box[axis]));
  if (near.some(isEmpty)) return true;
  const offset = offsetOf(set, near);
  if (!areBounded([offset])) return false;
  const { rows, target, units } = balanced(
    set.generators,
    offset.map((side) => mid(side)),
  );
  const radii = offset.map((side, axis) => rad(side) / units[axis]);
  const normals =
    set.kind === "ellipsoid"
      ? normalsOfEllipsoid(rows, target, radii)
      : [nearestInCube(sideBySide(rows, diagonal(radii)), target, 1).normal];
  const leastUnit = Math.min(...units);
  return normals.some((normal) => {
    const size = Math.hypot(...normal);
    const direction = [normal.map((entry, axis) => (entry / size) * (leastUnit / units[axis]))];
    if (!areFinite(direction)) return false;
    return times(direction, offset)[0].lo > reach(set.kind, product(direction, set.generators)[0]);
  });
}

function areCornersInside(set: ConvexSet, box: readonly Interval[]): boolean {
  const wide = [...box.keys()].filter((axis) => box[axis].lo < box[axis].hi);
  if (wide.length === 0 || wide.length > MAX_CORNER_AXES || !areBounded([box])) return false;
  for (let bits = 0; bits < 1 << wide.length; bits++) {
    const corner = [...box];
    for (const [k, axis] of wide.entries())
      corner[axis] = interval((bits >> k) & 1 ? box[axis].hi : box[axis].lo);
    if (!isProvedInside(set, corner)) return false;
  }
  return true;
}

/**
 * True if the point, or all of a box, is in the set, and false if none of it is. Within rounding error of the
 * boundary it may be "unknown", and all of a flat set is boundary.
 */
export function contains(set: ConvexSet, pointOrBox: BoxLike): Truth {
  requireSet("set", set);
  const box = readSides("point", pointOrBox, set.center.length);
  if (isWhole(set) || box.some(isEmpty)) return true;
  if (isProvedOutside(set, box)) return false;
  return isProvedInside(set, box) || areCornersInside(set, box) || "unknown";
}

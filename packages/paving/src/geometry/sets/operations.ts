// Linear operations. Each result contains the exact one.

import { add, InvalidArgumentError, mid, rad } from "@tightbound/interval";
import { requireArray, requireInteger } from "@tightbound/interval/internal";
import type { BoxLike } from "../../boxes/box.ts";
import { type MatrixLike, readRows } from "../arguments.ts";
import { readSetOrBox, refuseEmpty, settle, sumAround } from "./enclose.ts";
import { fitParallelepiped } from "./fit-parallelepiped.ts";
import { largest, product, sideBySide, times, totalSize, transposed } from "./rows.ts";
import {
  type ConvexSet,
  isWhole,
  makeSet,
  requireSet,
  type SetKind,
  wholeSpace,
  type Zonotope,
} from "./set.ts";

/** A sum or projection of parallelepipeds is a zonotope. The other kinds stay as they are. */
export type Widened<Kind extends SetKind> = Kind extends "parallelepiped" ? "zonotope" : Kind;

function widened<Kind extends SetKind>(kind: Kind): Widened<Kind> {
  return (kind === "parallelepiped" ? "zonotope" : kind) as Widened<Kind>;
}

/** A set of the same kind around the points A·x. A may have any number of rows, and intervals for entries. */
export function linearImage<Kind extends SetKind>(matrix: MatrixLike, set: ConvexSet<Kind>): ConvexSet<Kind> {
  const rows = readRows("matrix", matrix);
  refuseEmpty("matrix", rows.flat());
  requireSet("set", set, rows[0].length);
  if (isWhole(set)) return wholeSpace(set.kind, rows.length);
  return settle(set.kind, sumAround(set.kind, times(rows, set.center), product(rows, set.generators)));
}

/** A set around the sums of a point of each. The second may be of any kind, or a box, or a point to translate by. */
export function minkowskiSum<Kind extends SetKind>(
  first: ConvexSet<Kind>,
  second: ConvexSet | BoxLike,
): ConvexSet<Widened<Kind>> {
  requireSet("first", first);
  const other = readSetOrBox("second", second, first.center.length);
  const center = first.center.map((middle, axis) => add(middle, other.center[axis]));
  return settle(widened(first.kind), {
    center: center.map((side) => mid(side)),
    terms: [first, other],
    margin: center.map((side) => rad(side)),
  });
}

/** The exact shadow of a set on some of its axes, counted from 0, in that order. */
export function project<Kind extends SetKind>(
  set: ConvexSet<Kind>,
  axes: readonly number[],
): ConvexSet<Widened<Kind>> {
  requireSet("set", set);
  requireArray("axes", axes);
  for (const [k, axis] of axes.entries()) requireInteger(`axes[${k}]`, axis, 0, set.center.length - 1);
  if (axes.length === 0 || new Set(axes).size < axes.length)
    throw new InvalidArgumentError(`axes: expected one or more different axes, got [${axes.join(", ")}]`);
  if (isWhole(set)) return wholeSpace(widened(set.kind), axes.length);
  const [center, generators] = [
    axes.map((axis) => set.center[axis]),
    axes.map((axis) => set.generators[axis]),
  ];
  return makeSet(widened(set.kind), center, generators);
}

/**
 * A zonotope around this one with at most `order` generators for each axis. Those that a box would enclose best,
 * by Girard's measure ‖g‖₁ − ‖g‖∞, are replaced by a parallelepiped.
 */
export function reduceOrder(set: ConvexSet<"zonotope" | "parallelepiped">, order: number): Zonotope {
  requireSet("set", set);
  if ((set.kind as SetKind) === "ellipsoid")
    throw new InvalidArgumentError("set: expected a zonotope or parallelepiped, got an ellipsoid");
  const dimension = set.center.length;
  const keptCount = (requireInteger("order", order, 1) - 1) * dimension;
  if (set.generators[0].length <= keptCount + dimension)
    return makeSet("zonotope", set.center, set.generators);
  const ranked = transposed(set.generators)
    .map((column) => ({ column, cost: totalSize(column) - largest(column) }))
    .sort((a, b) => b.cost - a.cost)
    .map(({ column }) => column);
  const rest = fitParallelepiped(
    transposed(ranked.slice(keptCount)),
    set.center.map(() => 0),
  );
  if (rest === undefined) return wholeSpace("zonotope", dimension);
  const kept = set.center.map((_, axis) => ranked.slice(0, keptCount).map((column) => column[axis]));
  return makeSet("zonotope", set.center, sideBySide(kept, rest));
}

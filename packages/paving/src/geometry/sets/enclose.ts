// Every operation first finds its result as a sum of simple parts. This turns such a sum into one set.

import { addUp, type Interval, InvalidArgumentError, isEmpty, mid, rad } from "@tightbound/interval";
import { requireChoice } from "@tightbound/interval/internal";
import type { BoxLike } from "../../boxes/box.ts";
import { type MatrixLike, readRows, readSides } from "../arguments.ts";
import { fitEllipsoid } from "./fit-ellipsoid.ts";
import { fitParallelepiped } from "./fit-parallelepiped.ts";
import { areFinite, asColumn, diagonal, isZero, middles, type Rows, sideBySide, transposed } from "./rows.ts";
import {
  type ConvexSet,
  type Ellipsoid,
  looksLikeSet,
  makeSet,
  type Parallelepiped,
  reach,
  requireSet,
  SET_KINDS,
  type SetKind,
  wholeSpace,
  type Zonotope,
} from "./set.ts";

/** A set about the origin. */
export type Term = Pick<ConvexSet, "kind" | "generators">;

/** The points center + Σ terms + [−margin, margin]. */
export interface Sum {
  readonly center: readonly number[];
  readonly terms: readonly Term[];
  readonly margin: readonly number[];
}

/** Holds c + G·ξ for all members c and G, since each row of (G − mid G)·ξ is within the reach of its radii. */
export function sumAround(kind: SetKind, center: readonly Interval[], generators: Rows<Interval>): Sum {
  const spread = (row: readonly Interval[]): number =>
    reach(
      kind,
      row.map((entry) => rad(entry)),
    );
  return {
    center: center.map((side) => mid(side)),
    terms: [{ kind, generators: middles(generators) }],
    margin: center.map((side, axis) => addUp(rad(side), spread(generators[axis]))),
  };
}

function withoutZeroColumns(rows: Rows): Rows {
  const columns = transposed(rows).filter((column) => !column.every(isZero));
  return columns.length > 0 ? transposed(columns) : rows.map(() => [0]);
}

function fit(kind: SetKind, { terms, margin }: Sum): Rows | undefined {
  if (kind === "ellipsoid") {
    const segments = (rows: Rows): Rows[] => transposed(rows).map(asColumn);
    const parts = terms.flatMap((term) =>
      term.kind === kind ? [term.generators] : segments(term.generators),
    );
    return fitEllipsoid([...parts, ...segments(diagonal(margin))]);
  }
  // The ball is in the cube, so the generators of an ellipsoid serve as they are.
  const generators = sideBySide(...terms.map((term) => term.generators));
  if (kind === "zonotope") return withoutZeroColumns(sideBySide(generators, diagonal(margin)));
  return fitParallelepiped(withoutZeroColumns(generators), margin);
}

/** A set of this kind around a sum. */
export function settle<Kind extends SetKind>(kind: Kind, sum: Sum): ConvexSet<Kind> {
  const isBounded = areFinite([sum.margin]) && sum.terms.every((term) => areFinite(term.generators));
  const generators = isBounded ? fit(kind, sum) : undefined;
  return generators ? makeSet(kind, sum.center, generators) : wholeSpace(kind, sum.center.length);
}

export function refuseEmpty(what: string, entries: readonly Interval[]): void {
  if (entries.some(isEmpty))
    throw new InvalidArgumentError(`${what}: expected numbers or ranges, got the empty set`);
}

/** A set as it is, or a parallelepiped around a box. */
export function readSetOrBox(what: string, set: ConvexSet | BoxLike, dimension?: number): ConvexSet {
  if (looksLikeSet(set)) {
    requireSet(what, set, dimension);
    return set;
  }
  const sides = readSides(what, set, dimension);
  refuseEmpty(what, sides);
  const radii = sides.map((side) => rad(side));
  if (!areFinite([radii])) return wholeSpace("parallelepiped", sides.length);
  return makeSet(
    "parallelepiped",
    sides.map((side) => mid(side)),
    diagonal(radii),
  );
}

/** A set of the given kind around a set of any kind, or around a box. */
export function encloseAs<Kind extends SetKind>(set: ConvexSet | BoxLike, kind: Kind): ConvexSet<Kind> {
  requireChoice("kind", kind, SET_KINDS);
  const source = readSetOrBox("set", set);
  if (source.kind === kind) return source as ConvexSet<Kind>;
  return settle(kind, { center: source.center, terms: [source], margin: source.center.map(() => 0) });
}

function construct<Kind extends SetKind>(
  kind: Kind,
  center: BoxLike,
  generators: MatrixLike,
): ConvexSet<Kind> {
  const [sides, rows] = [readSides("center", center), readRows("generators", generators)];
  refuseEmpty("center", sides);
  refuseEmpty("generators", rows.flat());
  if (rows.length !== sides.length)
    throw new InvalidArgumentError(
      `generators: expected a row for each of ${sides.length} axes, got ${rows.length}`,
    );
  if (kind === "parallelepiped" && rows[0].length > rows.length) {
    throw new InvalidArgumentError(
      `generators: expected at most ${rows.length} columns, got ${rows[0].length}; a zonotope may have more`,
    );
  }
  const sum = sumAround(kind, sides, rows);
  return sum.margin.every(isZero) ? makeSet(kind, sum.center, middles(rows)) : settle(kind, sum);
}

/** center + generators·(unit ball). With intervals or decimal text, a set around all that they stand for. */
export function ellipsoid(center: BoxLike, generators: MatrixLike): Ellipsoid {
  return construct("ellipsoid", center, generators);
}

/** center + generators·[−1, 1]ᵐ. With intervals or decimal text, a set around all that they stand for. */
export function zonotope(center: BoxLike, generators: MatrixLike): Zonotope {
  return construct("zonotope", center, generators);
}

/** Like `zonotope`, with no more generators than axes. */
export function parallelepiped(center: BoxLike, generators: MatrixLike): Parallelepiped {
  return construct("parallelepiped", center, generators);
}

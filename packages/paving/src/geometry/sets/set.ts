import {
  addUp,
  ENTIRE,
  type Interval,
  type IntervalLike,
  InvalidArgumentError,
  interval,
  subDown,
} from "@tightbound/interval";
import { describeValue, printAs } from "@tightbound/interval/internal";
import { areFinite, diagonal, length, type Rows, totalSize } from "./rows.ts";

/** What the generators multiply: the unit ball for an ellipsoid, and the cube [−1, 1]ᵐ for the others. */
export type SetKind = "ellipsoid" | "zonotope" | "parallelepiped";

/**
 * Exactly the points center + generators·ξ, for ξ in the unit ball or cube. It may be flat, and is never empty.
 * Where doubles cannot bound a result it is the whole space, whose generators have an infinite diagonal.
 */
export interface ConvexSet<Kind extends SetKind = SetKind> {
  readonly kind: Kind;
  readonly center: readonly number[];
  /** A row for each axis, and a column for each generator. */
  readonly generators: readonly (readonly number[])[];
}

/** The image of the unit ball. */
export type Ellipsoid = ConvexSet<"ellipsoid">;
/** The image of a cube of any dimension. */
export type Zonotope = ConvexSet<"zonotope">;
/** A zonotope with no more generators than axes. */
export type Parallelepiped = ConvexSet<"parallelepiped">;

export const SET_KINDS: readonly SetKind[] = ["ellipsoid", "zonotope", "parallelepiped"];

/** The call that makes the set or, for a large one, its size. */
function setText({ kind, center, generators }: ConvexSet): string {
  const count = generators[0].length;
  if (center.length * count > 36) return `${kind}(${center.length} axes, ${count} generators)`;
  const list = (items: readonly unknown[]): string => `[${items.join(", ")}]`;
  return `${kind}(${list(center)}, ${list(generators.map(list))})`;
}

export function makeSet<Kind extends SetKind>(
  kind: Kind,
  center: readonly number[],
  generators: Rows,
): ConvexSet<Kind> {
  const frozen = (row: readonly number[]): readonly number[] => Object.freeze(row.map((entry) => entry + 0));
  const set = { kind, center: frozen(center), generators: Object.freeze(generators.map(frozen)) };
  return Object.freeze(printAs(set, setText));
}

export function wholeSpace<Kind extends SetKind>(kind: Kind, dimension: number): ConvexSet<Kind> {
  return makeSet(kind, new Array(dimension).fill(0), diagonal(new Array(dimension).fill(Infinity)));
}

export const isWhole = (set: ConvexSet): boolean => set.generators[0][0] === Infinity;

/** Tells a set from a box or polygon. A box may have a variable named `kind`, but no array for a side. */
export const looksLikeSet = (value: unknown): value is ConvexSet =>
  Array.isArray((value as ConvexSet)?.generators);

function isWellFormed({ kind, center, generators }: ConvexSet): boolean {
  const count = generators[0]?.length;
  return (
    SET_KINDS.includes(kind) &&
    Array.isArray(center) &&
    areFinite([center]) &&
    generators.length === center.length &&
    count > 0 &&
    generators.every((row) => Array.isArray(row) && row.length === count) &&
    (kind !== "parallelepiped" || count <= center.length) &&
    (areFinite(generators) || generators.every((row, i) => row[i] === Infinity))
  );
}

/** Sets are plain data, so one may come from JSON or from a worker. */
export function requireSet(what: string, set: ConvexSet, dimension?: number): void {
  if (!looksLikeSet(set) || !isWellFormed(set)) {
    const got = looksLikeSet(set) ? "one with malformed fields" : describeValue(set);
    throw new InvalidArgumentError(`${what}: expected an ellipsoid, zonotope or parallelepiped, got ${got}`);
  }
  if (dimension !== undefined && set.center.length !== dimension)
    throw new InvalidArgumentError(
      `${what}: expected a set of dimension ${dimension}, got ${set.center.length}`,
    );
}

/** An upper bound on row·ξ over the unit ball or cube. */
export function reach(kind: SetKind, row: readonly IntervalLike[]): number {
  return kind === "ellipsoid" ? length(row) : totalSize(row);
}

export function around(center: number, radius: number): Interval {
  return radius === Infinity ? ENTIRE : interval(subDown(center, radius), addUp(center, radius));
}

/** The least box around a set, up to rounding. */
export function boundingBox(set: ConvexSet): Interval[] {
  requireSet("set", set);
  return set.center.map((middle, axis) => around(middle, reach(set.kind, set.generators[axis])));
}

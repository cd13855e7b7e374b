// Random boxes, and the points in and beside them where a false claim is likeliest to show.

import fc from "fast-check";
import { finiteDouble, stepped } from "../doubles.ts";
import * as Q from "../rational.ts";
import { type Bounds, misses, real } from "./reals.ts";

/** A side of a box, with a point of it. */
export interface Side extends Bounds {
  readonly at: number;
}

export type Box = Readonly<Record<string, Bounds & { readonly at?: number }>>;
export type Place = Record<string, number | Q.Rational>;

/** The doubles on either side of the generator's decimals. */
const NEAR_DECIMALS = [0.1, 0.3, 2.7, -0.7].flatMap((x) => [x, stepped(x, -1), stepped(x, 1)]);

/** Quarters hit cuts, poles and equalities exactly. */
export const coordinate: fc.Arbitrary<number> = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: -12, max: 12 }).map((k) => k / 4) },
  { weight: 4, arbitrary: fc.noBias(fc.integer({ min: -1e6, max: 1e6 })).map((k) => k / 300_007) },
  { weight: 1, arbitrary: fc.constantFrom(...NEAR_DECIMALS) },
);

function sides(centre: fc.Arbitrary<number>, margins: readonly number[]): fc.Arbitrary<Side> {
  const margin = fc.noBias(fc.constantFrom(...margins));
  return fc
    .tuple(centre, margin, margin)
    .map(([at, below, above]) => ({ at, lo: at - below, hi: at + above }));
}

const MARGINS = [0, 0, 0, 1e-15, 1e-9, 0.01, 0.25, 0.25, 1, 1, 3];

export const boundedSide: fc.Arbitrary<Side> = sides(coordinate, MARGINS);

/** It may also be huge, tiny or unbounded. */
export const anySide: fc.Arbitrary<Side> = sides(
  fc.oneof({ weight: 9, arbitrary: coordinate }, { weight: 1, arbitrary: finiteDouble }),
  [...MARGINS, 1e-300, 7, 1e9, Infinity],
);

export function boxes(names: readonly string[], side = anySide): fc.Arbitrary<Record<string, Side>> {
  return fc.record(Object.fromEntries(names.map((name) => [name, side])), { noNullPrototype: true });
}

/** The box as the libraries take it. */
export function plain(box: Box): Record<string, Bounds> {
  return Object.fromEntries(Object.entries(box).map(([name, { lo, hi }]) => [name, { lo, hi }]));
}

export function holds(box: Box | null, point: Place): boolean {
  return box !== null && Object.keys(box).every((name) => !misses(box[name], real(point[name])));
}

function samplesOf({ lo, hi, at }: Box[string]): number[] {
  const middle = lo / 2 + hi / 2;
  const all = [at ?? middle, lo, hi, middle, Math.ceil(lo), Math.floor(2 * hi) / 2, 0, lo + 0.3 * (hi - lo)];
  return [...new Set(all.filter((x) => Number.isFinite(x) && lo <= x && x <= hi))];
}

/** About a dozen points of a box: its own point, its corners, and round numbers. */
export function pointsOf(box: Box): Record<string, number>[] {
  const names = Object.keys(box);
  const samples = names.map((name) => samplesOf(box[name]));
  const mixed = (k: number, shift: number): number[] =>
    samples.map((side, axis) => side[(k + shift * axis) % side.length]);
  const corners = names.reduce<number[][]>(
    (heads, name) => heads.flatMap((head) => [box[name].lo, box[name].hi].map((end) => [...head, end])),
    [[]],
  );
  const all = [
    mixed(0, 0),
    ...corners,
    ...[1, 2, 3, 4, 5, 6, 7].map((k) => mixed(k, 0)),
    ...[0, 1, 2].map((k) => mixed(k, 3)),
  ];
  const distinct = new Map(
    all.filter((values) => values.every(Number.isFinite)).map((values) => [values.join(), values]),
  );
  return [...distinct.values()].map((values) =>
    Object.fromEntries(names.map((name, axis) => [name, values[axis]])),
  );
}

/** A fraction above or below x, far nearer to it than the next double. */
export function beside(x: number, direction: 1 | -1): Q.Rational {
  const offset = Q.mul(Q.fromDouble(Math.max(Math.abs(x), 1e-60)), Q.ratio(BigInt(direction), 1n << 80n));
  return Q.add(Q.fromDouble(x), offset);
}

/**
 * Points of `before` that are not in `after`. Some lie just beyond a side that has moved, so they
 * show a bound that was rounded the wrong way.
 */
export function pointsRemoved(before: Box, after: Box | null): Place[] {
  const removed: Place[] = pointsOf(before).filter((point) => !holds(after, point));
  if (after === null) return removed;
  for (const point of pointsOf(after))
    for (const [name, { lo, hi }] of Object.entries(after)) {
      if (point[name] === lo && lo > before[name].lo) removed.push({ ...point, [name]: beside(lo, -1) });
      if (point[name] === hi && hi < before[name].hi) removed.push({ ...point, [name]: beside(hi, 1) });
    }
  return removed.filter((point) => holds(before, point));
}

// Boxes in the complex plane with exact bounds, and the merging of those that meet.

import {
  compareDyadics,
  type Dyadic,
  negateDyadic,
  roundDyadic,
  toDyadic,
} from "@tightbound/interval/internal";
import { type Point, scaled, shifted, type Wide } from "./wide.ts";

const GRID_BITS = 20;

/** A closed range, and the tightest range of doubles around it. */
export interface Side {
  readonly lo: Dyadic;
  readonly hi: Dyadic;
  readonly below: number;
  readonly above: number;
}

export interface Box {
  readonly re: Side;
  readonly im: Side;
}

export const AXIS: Side = {
  lo: { mantissa: 0n, exponent: 0 },
  hi: { mantissa: 0n, exponent: 0 },
  below: 0,
  above: 0,
};

export function side(lo: Dyadic, hi: Dyadic): Side {
  return { lo, hi, below: roundDyadic(lo, "down") + 0, above: roundDyadic(hi, "up") + 0 };
}

export function sideOfDoubles(lo: number, hi: number): Side {
  return side(toDyadic(lo), toDyadic(hi));
}

/** The square around the disc with the centre z − offset. Its bounds lie on a grid that is fine beside the radius. */
export function boxAround(z: Point, offset: Wide, radius: Wide): Box {
  const exponent = radius.exponent - GRID_BITS;
  // The node and the offset are each cut by less than a unit. Scaling the radius is exact.
  const reach = BigInt(Math.ceil(scaled(radius.re, GRID_BITS)) + 2);
  const along = (whole: bigint, part: number): Side => {
    const move = toDyadic(part);
    const centre =
      shifted(whole, z.exponent - exponent) -
      shifted(move.mantissa, move.exponent + offset.exponent - exponent);
    return side({ mantissa: centre - reach, exponent }, { mantissa: centre + reach, exponent });
  };
  return { re: along(z.re, offset.re), im: along(z.im, offset.im) };
}

/** The square from −2^exponent to 2^exponent. */
export function squareOf(exponent: number): Box {
  const range = side({ mantissa: -1n, exponent }, { mantissa: 1n, exponent });
  return { re: range, im: range };
}

export function sidesMeet(a: Side, b: Side): boolean {
  return (
    a.below <= b.above &&
    b.below <= a.above &&
    compareDyadics(a.lo, b.hi) <= 0 &&
    compareDyadics(b.lo, a.hi) <= 0
  );
}

export function meet(a: Box, b: Box): boolean {
  return sidesMeet(a.im, b.im) && sidesMeet(a.re, b.re);
}

function lesser(a: Dyadic, b: Dyadic): Dyadic {
  return compareDyadics(a, b) <= 0 ? a : b;
}

function greater(a: Dyadic, b: Dyadic): Dyadic {
  return compareDyadics(a, b) >= 0 ? a : b;
}

function sideHull(a: Side, b: Side): Side {
  return {
    lo: lesser(a.lo, b.lo),
    hi: greater(a.hi, b.hi),
    below: Math.min(a.below, b.below),
    above: Math.max(a.above, b.above),
  };
}

export function hull(a: Box, b: Box): Box {
  return { re: sideHull(a.re, b.re), im: sideHull(a.im, b.im) };
}

/** Of boxes that meet. */
export function intersection(a: Box, b: Box): Box {
  const common = (x: Side, y: Side): Side => side(greater(x.lo, y.lo), lesser(x.hi, y.hi));
  return { re: common(a.re, b.re), im: common(a.im, b.im) };
}

export function mirrored({ lo, hi, below, above }: Side): Side {
  return { lo: negateDyadic(hi), hi: negateDyadic(lo), below: 0 - above, above: 0 - below };
}

/** The hull of a side and its mirror image in 0. */
export function symmetric(x: Side): Side {
  return sideHull(x, mirrored(x));
}

export interface Group<T> {
  readonly box: Box;
  readonly members: readonly T[];
}

/** Joins items until the hulls of the groups are apart, by sweeps from left to right. */
export function groupsOf<T>(
  items: readonly T[],
  boxOf: (item: T) => Box,
  touch: (a: Box, b: Box) => boolean = meet,
): Group<T>[] {
  let groups = items.map((item) => ({ box: boxOf(item), members: [item] }));
  for (let before = Infinity; groups.length < before; ) {
    before = groups.length;
    groups.sort((a, b) => (a.box.re.below < b.box.re.below ? -1 : a.box.re.below > b.box.re.below ? 1 : 0));
    const kept: typeof groups = [];
    let open: typeof groups = [];
    for (const group of groups) {
      open = open.filter(({ box }) => box.re.above >= group.box.re.below);
      const other = open.find(({ box }) => touch(box, group.box));
      if (other === undefined) {
        kept.push(group);
        open.push(group);
        continue;
      }
      other.box = hull(other.box, group.box);
      for (const member of group.members) other.members.push(member);
    }
    groups = kept;
  }
  return groups;
}

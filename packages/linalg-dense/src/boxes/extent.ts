// How large a box of real intervals is. Its elements are its sides, numbered row by row.

import {
  type Interval,
  InvalidArgumentError,
  isEmpty,
  mulDown,
  mulUp,
  rad,
  subDown,
  wid,
} from "@tightbound/interval";
import { requireChoice } from "@tightbound/interval/internal";
import type { Form } from "../arrays/dense.ts";
import type { DenseLike } from "../arrays/input.ts";
import type { RealEntryLike } from "../elements/kinds.ts";
import { readInterval } from "../elements/planes.ts";
import type { Item } from "../storage/lists.ts";
import { positionOf } from "../storage/strided.ts";
import { toBox } from "./input.ts";

/** A measure of one side, and where that side is. For an empty box, or one with no sides: NaN at −1. */
export interface Extreme {
  readonly value: number;
  /** Counted row by row. */
  readonly index: number;
  readonly row: number;
  readonly column: number;
}

/** A box of real intervals, or a plain array of its sides. */
export type BoxLike<F extends Form = Form, P = Item<RealEntryLike>> = DenseLike<Interval, F, P>;

/** The elements of a box of real intervals, row by row. */
export function sidesOf(operation: string, box: BoxLike): Interval[] {
  box = toBox(operation, box);
  if (box.kind !== "interval") {
    throw new InvalidArgumentError(`${operation}: expected interval elements, got ${box.kind} ones`);
  }
  const sides: Interval[] = [];
  for (let i = 0; i < box.rows; i++) {
    for (let j = 0; j < box.columns; j++) sides.push(readInterval(box.planes, positionOf(box, i, j)));
  }
  return sides;
}

/** Orders sides whose measure is infinite: bounded ones, then half-lines by how far they reach past zero, then the whole line. */
function reach({ lo, hi }: Interval): [infiniteBounds: number, extent: number] {
  if (lo === -Infinity) return hi === Infinity ? [2, 0] : [1, hi];
  return hi === Infinity ? [1, -lo] : [0, hi / 2 - lo / 2];
}

/** Whether x is larger than y by the measure. */
export function exceeds(x: Interval, y: Interval, measure: (side: Interval) => number): boolean {
  const [first, second] = [measure(x), measure(y)];
  if (first < Infinity || second < Infinity) return first > second;
  const [[xBounds, xExtent], [yBounds, yExtent]] = [reach(x), reach(y)];
  return xBounds === yBounds ? xExtent > yExtent : xBounds > yBounds;
}

function extreme(
  operation: string,
  box: BoxLike,
  measure: (side: Interval) => number,
  isLargest: boolean,
): Extreme {
  box = toBox(operation, box);
  const sides = sidesOf(operation, box);
  if (sides.length === 0 || sides.some(isEmpty)) return { value: NaN, index: -1, row: -1, column: -1 };
  let index = 0;
  for (const [k, side] of sides.entries()) {
    if (isLargest ? exceeds(side, sides[index], measure) : exceeds(sides[index], side, measure)) index = k;
  }
  return {
    value: measure(sides[index]),
    index,
    row: Math.floor(index / box.columns),
    column: index % box.columns,
  };
}

/** The first narrowest side. Among unbounded sides, [1, ∞] is narrower than [0, ∞], and that than the whole line. */
export function minWid(box: BoxLike): Extreme {
  return extreme("minWid", box, wid, false);
}

/** The first widest side, with unbounded sides ordered as for `minWid`. */
export function maxWid(box: BoxLike): Extreme {
  return extreme("maxWid", box, wid, true);
}

/** The first side with the smallest radius, with unbounded sides ordered as for `minWid`. */
export function minRad(box: BoxLike): Extreme {
  return extreme("minRad", box, rad, false);
}

/** The first side with the largest radius, with unbounded sides ordered as for `minWid`. */
export function maxRad(box: BoxLike): Extreme {
  return extreme("maxRad", box, rad, true);
}

/** A bound on the product of the widths: by default an upper one. It is 0 for an empty or flat box, even an unbounded one. */
export function volume(box: BoxLike, { rounding = "up" }: { rounding?: "down" | "up" } = {}): number {
  requireChoice("volume: the rounding", rounding, ["down", "up"]);
  const sides = sidesOf("volume", box);
  if (sides.some(({ lo, hi }: Interval): boolean => lo >= hi)) return 0;
  const widths = Float64Array.from(sides, (side: Interval): number =>
    rounding === "up" ? wid(side) : subDown(side.hi, side.lo),
  ).sort();
  if (widths.at(-1) === Infinity) return Infinity;
  // Taking a small factor when the product is large, and the reverse, keeps it in range whenever the volume is.
  const times = rounding === "up" ? mulUp : mulDown;
  let product = 1;
  for (let small = 0, large = widths.length - 1; small <= large; ) {
    product = times(product, product > 1 ? widths[small++] : widths[large--]);
  }
  return product;
}

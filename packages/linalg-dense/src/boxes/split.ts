// Boxes of real intervals cut into smaller ones.

import * as intervals from "@tightbound/interval";
import { type Interval, InvalidArgumentError, isEmpty, wid } from "@tightbound/interval";
import type { Dense, Form } from "../arrays/dense.ts";
import { type Shaped, shaped } from "../arrays/results.ts";
import type { RealEntryLike } from "../elements/kinds.ts";
import { writeInterval } from "../elements/planes.ts";
import { requireIndex } from "../shapes.ts";
import { copyOf } from "../storage/copy.ts";
import type { Item } from "../storage/lists.ts";
import { positionOf } from "../storage/strided.ts";
import { type BoxLike, exceeds, sidesOf } from "./extent.ts";
import { type BoxFormIn, toBox } from "./input.ts";
import { disjoint } from "./sets.ts";

/** Where `bisect` cuts. */
export interface BisectOptions {
  /** The side, counted row by row. Default: the first widest that can be cut. */
  index?: number;
  /** The first part's share of that side, strictly between 0 and 1. Default: 0.5. */
  ratio?: number;
}

type Part<F extends Form, P> = Shaped<Interval, BoxFormIn<P, F>>;

function copy(box: Dense): Dense {
  return shaped(copyOf(box, box.kind, box.layout), box.form, box.layout);
}

function replaceSide(box: Dense, index: number, side: Interval): Dense {
  writeInterval(box.planes, positionOf(box, Math.floor(index / box.columns), index % box.columns), side);
  return box;
}

/** The widest side may be two neighbouring doubles, far from zero, so those that cannot be cut are passed over. */
function widestBisectable(sides: Interval[]): number | undefined {
  if (sides.some(isEmpty)) return undefined;
  let widest: number | undefined;
  for (const [k, side] of sides.entries()) {
    if (intervals.isBisectable(side) && (widest === undefined || exceeds(side, sides[widest], wid)))
      widest = k;
  }
  return widest;
}

/** Whether the box is not empty and a double lies strictly inside one of its sides. */
export function isBisectable(box: BoxLike): boolean {
  return widestBisectable(sidesOf("isBisectable", box)) !== undefined;
}

/**
 * Two smaller boxes that share one face and make up the box. An unbounded side is cut at its `mid`.
 *
 * @throws {InvalidArgumentError} if the box is empty, or no double lies strictly inside the side.
 */
export function bisect<F extends Form = Form, P extends Item<RealEntryLike> = never>(
  box: BoxLike<F, P>,
  options: BisectOptions = {},
): [Part<F, P>, Part<F, P>] {
  if (typeof options !== "object")
    throw new InvalidArgumentError("bisect: give the side and the ratio as { index, ratio }");
  box = toBox("bisect", box);
  const sides = sidesOf("bisect", box);
  if (sides.some(isEmpty)) throw new InvalidArgumentError("bisect: the box is empty");
  const { index = widestBisectable(sides), ratio } = options;
  if (index === undefined) throw new InvalidArgumentError("bisect: no double lies strictly inside any side");
  requireIndex("element", index, sides.length, box);
  const [first, second] = intervals.bisect(sides[index], ratio);
  const part = (side: Interval): Part<F, P> => replaceSide(copy(box), index, side) as Part<F, P>;
  return [part(first), part(second)];
}

/** The closure of a without b, as at most two boxes for each side. They share faces at most. */
export function difference<F extends Form = Form, P extends Item<RealEntryLike> = never>(
  a: BoxLike<F, P>,
  b: BoxLike<NoInfer<BoxFormIn<P, F>>>,
): Part<F, P>[] {
  a = toBox("difference", a, b);
  b = toBox("difference", b, a);
  const sides = sidesOf("difference", a);
  const removed = sidesOf("difference", b);
  if (disjoint<Form>(a, b)) return sides.some(isEmpty) ? [] : [copy(a) as Part<F, P>];
  const shared = sides.map((side: Interval, k: number): Interval => intervals.intersection(side, removed[k]));
  // Taking away a slice of lower dimension leaves the closure as it was.
  if (shared.some(({ lo, hi }: Interval, k: number): boolean => lo === hi && sides[k].lo < sides[k].hi))
    return [copy(a) as Part<F, P>];
  const pieces: Dense[] = [];
  const rest = copy(a);
  for (const [k, side] of sides.entries()) {
    for (const slab of intervals.difference(side, shared[k])) pieces.push(replaceSide(copy(rest), k, slab));
    replaceSide(rest, k, shared[k]);
  }
  return pieces as Part<F, P>[];
}

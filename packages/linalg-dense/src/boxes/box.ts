// A box is a vector or matrix of intervals, seen as the set of all the arrays of points that it contains.
// It is empty as soon as one element is. An array of points serves as the box that holds only it.

import { type Interval, InvalidArgumentError, interval } from "@tightbound/interval";
import type { Complex } from "@tightbound/interval/complex";
import { located } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type FormIn, toDense } from "../arrays/input.ts";
import { resultFor, type Shaped } from "../arrays/results.ts";
import type { Vector } from "../arrays/vector.ts";
import {
  commonKind,
  type EnclosureOf,
  isIntervalKind,
  type Promote,
  type Scalar,
} from "../elements/kinds.ts";
import { foldPlane } from "../reductions/folds.ts";
import { requireSameShape } from "../shapes.ts";
import { copyDisjoint, placeOf, widened } from "../storage/copy.ts";
import type { Item } from "../storage/lists.ts";
import { partsOf, planeOf, positionOf, type Strided } from "../storage/strided.ts";
import { largestStored } from "../structure/predicates.ts";
import { toBox } from "./input.ts";

/** A column vector of intervals. */
export type Box = Vector<Interval>;

/** The elements as intervals or complex intervals, for reading only. */
export function enclosing(a: Dense): Strided {
  return widened(a, commonKind(a.kind, "interval"));
}

/** Whether an interval element is empty. */
export function hasEmptyElement(a: Strided): boolean {
  return Number.isNaN(foldPlane("max", a, 0));
}

/** Whether the box has no members, because one of its elements has none. */
export function isEmpty(a: DenseLike): boolean {
  a = toBox("isEmpty", a);
  return isIntervalKind(a.kind) && hasEmptyElement(a);
}

/** Whether the box is empty, or all its bounds are finite. For points, whether all are finite. */
export function isBounded(a: DenseLike): boolean {
  a = toBox("isBounded", a);
  return isEmpty(a) || Number.isFinite(largestStored(a));
}

function requireOrderedBounds(bounds: Strided): void {
  const [lo, hi] = bounds.planes;
  for (let i = 0; i < bounds.rows; i++) {
    for (let j = 0; j < bounds.columns; j++) {
      const at = positionOf(bounds, i, j);
      try {
        interval(lo[at], hi[at]);
      } catch (error) {
        throw located(error, `fromBounds: ${placeOf(bounds, i, j)}`);
      }
    }
  }
}

/**
 * The box from `lower` to `upper`. Complex bounds are the opposite corners of rectangles.
 *
 * @throws {InvalidIntervalError} naming the element, if bounds are reversed or NaN.
 */
export function fromBounds<
  A extends number | Complex = number | Complex,
  B extends number | Complex = number | Complex,
  F extends Form = Form,
  P extends Item<number | Complex> = never,
  Q extends Item<number | Complex> = never,
>(
  lower: DenseLike<A, F, P>,
  upper: DenseLike<B, NoInfer<FormIn<P, F>>, Q>,
): Shaped<EnclosureOf<Promote<ElementIn<P, A> | ElementIn<Q, B>>>, FormIn<P, F>> {
  lower = toDense("fromBounds", lower, upper);
  upper = toDense("fromBounds", upper, lower);
  requireSameShape("fromBounds", lower, upper);
  const kind = commonKind(lower.kind, upper.kind);
  if (isIntervalKind(kind)) {
    throw new InvalidArgumentError("fromBounds: the bounds must be points; convexHull joins intervals");
  }
  const box: Dense<Scalar> = resultFor("fromBounds", lower, commonKind(kind, "interval"), undefined);
  const [lows, highs] = [partsOf(widened(lower, kind)), partsOf(widened(upper, kind))];
  for (const [p, part] of partsOf(box).entries()) {
    copyDisjoint(planeOf(part, 0), lows[p]);
    copyDisjoint(planeOf(part, 1), highs[p]);
    requireOrderedBounds(part);
  }
  return box as never;
}

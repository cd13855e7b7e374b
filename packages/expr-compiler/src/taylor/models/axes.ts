// The sides of a box as the variables of a model.

import { div, type Interval, intersection, interval, mag, mid, sub, subUp } from "@tightbound/interval";
import { gamma, LEAST_NORMAL } from "@tightbound/interval/internal";
import { Doubt } from "../../operations/opcodes.ts";
import { type Model, type ModelArithmetic, restrict } from "./arithmetic.ts";

/** A side of no more roundings than this is a number that was rounded, and no range. */
const ROUNDINGS_OF_A_NUMBER = 16;

/** x = centre + scale·t. The scale is rounded up, and a model says nothing of a t whose x lies outside the side. */
export interface Axis {
  readonly side: Interval;
  readonly centre: number;
  readonly scale: number;
}

/**
 * Whether a side is worth a variable. Any other is a constant, whose width goes into the remainder. A range has doubles
 * strictly inside, so it can be cut: below the least normal number, a rounding shrinks no further.
 */
export function isRange(side: Interval): boolean {
  return side.hi - side.lo > gamma(ROUNDINGS_OF_A_NUMBER) * Math.max(mag(side), LEAST_NORMAL);
}

export function axisOf(side: Interval): Axis {
  const centre = mid(side);
  return { side, centre, scale: Math.max(subUp(side.hi, centre), subUp(centre, side.lo)) };
}

export function setAxis(arithmetic: ModelArithmetic, out: Model, variable: number, axis: Axis): Model {
  arithmetic.setVariable(out, variable, axis.centre, axis.scale);
  restrict(out, axis.side.lo, axis.side.hi);
  out.doubt = Doubt.None;
  return out;
}

/** The t of values in the side. */
export function positionOf({ centre, scale }: Axis, values: Interval): Interval {
  return intersection(div(sub(values, centre), scale), interval(-1, 1));
}

/** The same for a model. */
export function positionModel(arithmetic: ModelArithmetic, { centre, scale }: Axis, values: Model): Model {
  const out = arithmetic.copy(arithmetic.take(), values);
  const unit = div(1, scale);
  arithmetic.addInterval(out, -centre, -centre);
  arithmetic.scale(out, out, unit.lo, unit.hi);
  restrict(out, -1, 1);
  return out;
}

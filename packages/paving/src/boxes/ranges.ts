// Ranges as written. No double is 0.1, so what holds for a box around [0.1, 0.3] needs care before it is
// claimed for a point of that range, or for its volume.

import { encloseEnds, type RangeEnds, type ValueOrRange } from "@tightbound/expr-compiler";
import { InvalidArgumentError } from "@tightbound/interval";
import { requireBetween } from "@tightbound/interval/internal";
import { type BoxLike, type FlatBox, isPair, listNames, type NamedBox, readBox, type Side } from "./box.ts";

/** A box rounded both ways. */
export interface Ranges extends NamedBox {
  /** Every point of it is in the box as written. A side that holds no double has lo > hi. */
  readonly inward: FlatBox;
}

/** The widest that a box may be: one number, or one for each of the variables that it names. */
export type Tolerance = number | Readonly<Record<string, number>>;

/** Bounds on the exact ends of a valid side. */
export function endsOf(side: Side): RangeEnds {
  return encloseEnds(side as ValueOrRange);
}

/** Whether a valid side is written as one number, such as 2, "0.1" or "pi/2". "[1, 1]" is a range. */
export function isSingleNumber(side: unknown): boolean {
  if (typeof side !== "string") return typeof side === "number";
  return !side.includes("[") && encloseEnds(side).isPoint;
}

/** Reads a box by name. */
export function readRanges(box: Readonly<Record<string, unknown>>): Ranges {
  const { variables, bounds } = readBox(box as BoxLike);
  const inward = bounds.slice();
  for (const [axis, side] of Object.values(box).entries()) {
    if (typeof side !== "string" && !isPair(side)) continue;
    const { lower, upper } = endsOf(side);
    inward.set([lower.hi + 0, upper.lo + 0], 2 * axis);
  }
  return { variables, bounds, inward };
}

/** A tolerance for each side. One that is not given is the side's width over `divisions`. */
export function readTolerances(
  tolerance: Tolerance | undefined,
  { variables, bounds }: NamedBox,
  divisions: number,
): Float64Array {
  const isByName = typeof tolerance === "object" && tolerance !== null;
  const named = new Map(isByName ? Object.entries(tolerance) : []);
  const known = new Set(variables);
  const stray = [...named.keys()].find((name) => !known.has(name));
  if (stray !== undefined)
    throw new InvalidArgumentError(`tolerance: ${stray} is not one of ${listNames(variables)}`);
  return Float64Array.from(variables, (name, axis) => {
    const given = isByName ? named.get(name) : tolerance;
    if (given !== undefined) return requireBetween("tolerance", given, 0);
    const share = bounds[2 * axis + 1] / divisions - bounds[2 * axis] / divisions;
    if (share < Infinity) return share;
    throw new InvalidArgumentError(`the range of ${name} is unbounded, so it needs a tolerance`);
  });
}

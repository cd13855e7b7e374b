// Dividing a box into parts, in each of which the pivots are expansions in one small variable t.
//
// In a side, one pivot is the furthest from its centre, or from 0 if the pivots are far, and that distance is a
// multiple of t or of 1/t. The others are at shares of it, from −1 to 1. The last part has the points that no side has.

import { add, div, type Interval, intersection, interval, isEmpty, mul, sub } from "@tightbound/interval";
import { Coefficient, exactly, named, times } from "./coefficient.ts";
import { constant, Expander, type Expansion } from "./expander.ts";
import { FAR, type Pivot } from "./pivots.ts";
import { powerOfT } from "./terms.ts";

export interface Part {
  readonly expander: Expander;
  /** The steps that are not computed from their operands, with their values. */
  readonly given: readonly (readonly [step: number, value: Expansion])[];
}

/** So that t ≤ 1/2. */
const LEAST_FAR_SIZE = 2;
/** Where shares are cut, for two pivots and for more. */
const FINE_CUTS = [-1, -0.5, 0, 0.5, 1];
const COARSE_CUTS = [-1, 0, 1];

/** centre + factor·t, or factor/t. */
export function along(expander: Expander, centre: Pivot["centre"], factor: Coefficient): Expansion {
  const change = { coefficient: factor, monomial: powerOfT(centre === "far" ? -1 : 1) };
  return expander.sum(centre === "far" ? [change] : [...constant(centre).terms, change]);
}

function plainPart(values: readonly (readonly [number, Coefficient])[]): Part[] {
  if (values.some(([, { range }]) => isEmpty(range))) return [];
  return [{ expander: new Expander(), given: values.map(([step, value]) => [step, constant(value)]) }];
}

function offsetOf({ step, centre }: Pivot, known: readonly Interval[]): Interval {
  return centre === "far" ? known[step] : sub(known[step], centre.range);
}

/** The parts in which `lead` is the furthest, in the direction `sign`. */
function side(lead: Pivot, sign: number, others: readonly Pivot[], known: readonly Interval[]): Part[] {
  const { step, centre } = lead;
  const isFar = centre === "far";
  const whole = intersection(
    mul(offsetOf(lead, known), sign),
    interval(isFar ? LEAST_FAR_SIZE : 0, Infinity),
  );
  if (!(whole.hi > 0)) return [];
  // An expansion about a centre is of no use far from it.
  const isCut = !isFar && whole.hi >= FAR;
  const distance = isCut ? intersection(whole, interval(0, 1)) : whole;
  const beyond = isCut
    ? intersection(add(centre.range, mul(interval(1, Infinity), sign)), known[step])
    : undefined;
  const rest = beyond ? plainPart([[step, new Coefficient(beyond)]]) : [];
  if (isEmpty(distance)) return rest;

  let scale = 1;
  while (!isFar && scale < 2 * distance.hi) scale *= 2;
  const expander = new Expander(isFar ? div(1, distance) : div(distance, scale));
  const cuts = others.length === 1 ? FINE_CUTS : COARSE_CUTS;
  let choices: Part["given"][] = [[[step, along(expander, centre, exactly(sign * scale))]]];
  for (const other of others) {
    const all = div(offsetOf(other, known), distance);
    const values = cuts
      .slice(1)
      .map((cut, k) => intersection(all, interval(cuts[k], cut)))
      .filter((share) => !isEmpty(share))
      .map((share) =>
        along(expander, other.centre, times(named(`share ${other.step}`, share), exactly(scale))),
      );
    choices = choices.flatMap((given) => values.map((value) => [...given, [other.step, value] as const]));
  }
  return [...choices.map((given) => ({ expander, given })), ...rest];
}

/** The pivots are all far, or all have centres. `known` has bounds on every step, and `signs` the sides to cover. */
export function partsOf(
  pivots: readonly Pivot[],
  known: readonly Interval[],
  signs: readonly number[],
): Part[] {
  const sides = pivots.flatMap((lead) => {
    const others = pivots.filter((pivot) => pivot !== lead);
    return signs.flatMap((sign) => side(lead, sign, others, known));
  });
  const middle = (): Coefficient => new Coefficient(interval(-LEAST_FAR_SIZE, LEAST_FAR_SIZE));
  const rest = pivots.map(
    ({ step, centre }) => [step, (centre === "far" ? middle() : centre).within(known[step])] as const,
  );
  return [...sides, ...plainPart(rest)];
}

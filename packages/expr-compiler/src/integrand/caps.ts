// The integral over a cap: a small box that ends at a singular point, or a far one that reaches to infinity.

import {
  add,
  convexHull,
  div,
  ENTIRE,
  type Interval,
  interval,
  isCommonInterval,
  mag,
  mul,
  sub,
} from "@tightbound/interval";
import { exponentOf, powerOfTwo } from "@tightbound/interval/internal";
import { exactly, named } from "../limits/coefficient.ts";
import { constant, Expander, type Expansion } from "../limits/expander.ts";
import { variablesOn } from "../limits/limits.ts";
import { along } from "../limits/parts.ts";
import type { Steps } from "../limits/steps.ts";
import { dominance, powerOfT, UNIT } from "../limits/terms.ts";
import type { Place } from "./places.ts";
import { MAX_REACH, termIntegrals } from "./term-integrals.ts";

/** The side of a cap along one axis. */
export interface CapSide {
  readonly axis: number;
  /** The singular or infinite end, and the other. */
  readonly tip: Place;
  readonly edge: Place;
  /** 1 if the tip is the lower end, and −1 if it is the upper. */
  readonly inward: 1 | -1;
}

/** Of the integral along the cap's sides, for every value of the other variables. */
export type CapBounds = Interval | "diverges";

/** Several sides are expanded together, on each of these parts of the ratio of two distances. */
const SHARES: readonly Interval[] = /* @__PURE__ */ [0, 0.25, 0.5, 0.75].map((lo) => interval(lo, lo + 0.25));

const LARGE_TIP = 64;

export function isFar({ tip }: CapSide): boolean {
  return !Number.isFinite(tip.lo);
}

/** The power of 2 that distances from a tip are measured in, so that a small t is still many doubles from it. */
export function unitOf(side: CapSide): number {
  const size = isFar(side) ? 0 : Math.abs(side.tip.lo);
  return size < LARGE_TIP ? 1 : powerOfTwo(exponentOf(size / LARGE_TIP));
}

/** The value of t at the edge, where x = tip ± unit·t, or x = origin ± 1/t for an infinite tip. */
export function reachOf(side: CapSide, origin = 0): Interval {
  const { tip, edge, inward } = side;
  if (!isFar(side))
    return div(sub(interval(edge.lo, edge.hi), interval(tip.lo, tip.hi)), inward * unitOf(side));
  const distance = mul(sub(origin, interval(edge.lo, edge.hi)), inward);
  return distance.lo > 0 ? div(1, distance) : interval(0, Infinity);
}

/** The same side for steps that are numbered anew, where its tip is not known as the zero of one. */
export function forOtherSteps(side: CapSide): CapSide {
  return { ...side, tip: { ...side.tip, zeroOf: undefined } };
}

function isSmall(reach: Interval): boolean {
  return reach.lo > 0 && reach.hi <= MAX_REACH;
}

/** tip ± unit·share·t, or ±share/t. */
function coordinate(expander: Expander, side: CapSide, share?: Interval): Expansion {
  const { axis, tip, inward } = side;
  const sign = isFar(side) ? -inward : inward * unitOf(side);
  const factor = share ? named(`share ${axis}`, mul(share, sign)) : exactly(sign);
  return along(expander, isFar(side) ? "far" : (tip.exact ?? exactly(tip.lo)), factor);
}

export interface CapExpansion {
  readonly expander: Expander;
  /** Of every step, and of the first output. */
  readonly values: readonly Expansion[];
  readonly value: Expansion;
  readonly reach: Interval;
  /** |dx| is unit·t^weight·dt. */
  readonly unit: number;
  readonly weight: number;
}

/** Undefined if the cap is too long. */
export function expandCap(
  program: Steps,
  box: readonly Interval[],
  side: CapSide,
  origin = 0,
): CapExpansion | undefined {
  const reach = reachOf(side, origin);
  if (!isSmall(reach)) return undefined;
  const expander = new Expander(interval(0, reach.hi));
  const given = variablesOn(box);
  given[side.axis] = expander.sum([...constant(exactly(origin)).terms, ...coordinate(expander, side).terms]);
  let values = expander.run(program, given);
  const { zeroOf } = side.tip;
  const vanishing = zeroOf === undefined ? undefined : values[zeroOf];
  if (zeroOf !== undefined && vanishing?.isDefined) {
    // The step tends to 0 with t. So does each positive power of t, and therefore a constant term must be 0.
    const rest = vanishing.terms.filter(
      ({ coefficient, monomial }) => coefficient.form === undefined || dominance(monomial, UNIT) !== 0,
    );
    const doesVanish = rest.every(
      ({ coefficient, monomial }) =>
        isCommonInterval(coefficient.range) && monomial.power.range.lo > 0 && monomial.exponent.length === 0,
    );
    given[zeroOf] = expander.sum(rest);
    if (doesVanish) values = expander.run(program, given);
  }
  return {
    expander,
    values,
    value: values[program.outputs[0]],
    reach,
    unit: unitOf(side),
    weight: isFar(side) ? -2 : 0,
  };
}

/** Of the first output. It diverges if it keeps its sign and is at least a multiple of 1/(t·L), as dt sees it. */
export function capBounds(expansion: CapExpansion | undefined): CapBounds {
  if (expansion === undefined || !expansion.value.isDefined) return ENTIRE;
  const { expander, value, reach, unit, weight } = expansion;
  const bounds = termIntegrals(value.terms, weight, reach).reduce((a, b) => add(a, b), interval(0));
  if (isCommonInterval(bounds)) return mul(bounds, unit);
  const { lo, hi } = expander.ratio(value, powerOfT(-1 - weight, -1));
  return lo <= hi && (lo > 0 || hi < 0) ? "diverges" : ENTIRE;
}

/**
 * A corner whose tips are all finite or all infinite. In turn, each side leads: it is the furthest from its tip, or
 * from 0, and the others are at shares of that distance. These parts cover more than the corner, so each term's
 * integral may be anything from 0 to that over its part.
 */
export function cornerBounds(program: Steps, box: readonly Interval[], sides: readonly CapSide[]): Interval {
  const areFar = isFar(sides[0]);
  const reaches = sides.map((side) => reachOf(side));
  if (sides.some((side) => isFar(side) !== areFar) || !reaches.every(isSmall)) return ENTIRE;
  const weight = areFar ? -1 - sides.length : sides.length - 1;
  let total = interval(0);
  for (const [k, lead] of sides.entries()) {
    const reach = interval(areFar ? Math.min(...reaches.map(mag)) : reaches[k].hi);
    const expander = new Expander(interval(0, reach.hi));
    let parts = [variablesOn(box).with(lead.axis, coordinate(expander, lead))];
    let measure = 1;
    for (const side of sides.filter((other) => other !== lead)) {
      parts = parts.flatMap((given) =>
        SHARES.map((share) => given.with(side.axis, coordinate(expander, side, share))),
      );
      measure /= SHARES.length;
    }
    for (const given of parts) {
      const value = expander.run(program, given)[program.outputs[0]];
      for (const term of termIntegrals(value.terms, weight, reach))
        total = add(total, mul(convexHull(0, term), measure));
      if (!value.isDefined || !isCommonInterval(total)) return ENTIRE;
    }
  }
  return sides.reduce((bounds, side) => mul(bounds, unitOf(side)), total);
}

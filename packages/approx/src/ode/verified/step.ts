// One step of the flow: what is proved about it, and the states that follow at any time within it.

import { concatenate, type Formula, jacobian } from "@tightbound/expr-compiler";
import { type Model, type ModelArithmetic, restrict } from "@tightbound/expr-compiler/internal";
import { addUp, divDown, divUp, type Interval, subDown, subUp } from "@tightbound/interval";
import { gamma, type IntervalColumn, NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import { type BallMatrix, type Doubleton, newBallMatrix } from "./doubleton.ts";
import { Expansion } from "./expansion.ts";
import { magnitude, newColumn, sumBound } from "./polynomials.ts";
import type { InitialState } from "./start.ts";
import { Variation } from "./variation.ts";

/** A time that need not be a double. */
export type Instant = Pick<Interval, "lo" | "hi">;

/** Why a step is refused. `shrink` is the share of its length to try next. */
export interface Refusal {
  readonly cause: "inaccurate" | "overflow" | "not-smooth" | "undefined";
  readonly shrink: number;
}

/** No error need be below this, which stays clear of underflow. */
export const LEAST_ERROR = 1e10 * NEAR_UNDERFLOW;
/** Below this, a width is only the allowance for underflow. */
export const UNNOTICED_WIDTH = 1e-200;

/** A power of two that is at most the length and more than half of it, found from another. */
export function unitNear(length: number, start: number): number {
  let unit = start;
  while (unit > length && unit > LEAST_ERROR) unit /= 2;
  while (2 * unit <= length) unit *= 2;
  return unit;
}

/**
 * The workspace of the step methods. Once one has accepted, every solution from the set satisfies, for all times
 * t = start + unit·s from the start to the end,
 *
 *     x(t) ∈ enclosure,   x(t) ∈ whole(s),   x(t) ∈ central(s) + variation(s)·w,
 *
 * where w are its coordinates in the set, and coefficient `degree` of both polynomials is a remainder.
 */
export class Step {
  readonly count: number;
  readonly set: Doubleton;
  /** Around the set and its centre. */
  readonly box: IntervalColumn;
  /** From the centre, with each uncertain parameter at its midpoint. */
  readonly central: Expansion;
  /** From the box, with the Jacobian after the field. */
  readonly whole: Expansion;
  /** From the enclosure, over all times of the step. */
  readonly remainder: Expansion;
  readonly variation: Variation;
  readonly enclosure: IntervalColumn;
  readonly centreImage: IntervalColumn;
  readonly frameImage: BallMatrix;
  degree = 1;
  /** A power of two. */
  unit = 1;
  start: Instant = { lo: 0, hi: 0 };
  /** The times of the step, and the values of s. They take in the start, whichever double it is. */
  earliest = 0;
  latest = 0;
  least = 0;
  most = 0;
  private readonly direct: IntervalColumn;

  constructor(field: Formula<string[]>, initial: InitialState, order: number) {
    const { set, parameters, centralParameters, sources } = initial;
    const { count } = set;
    const uncertainParameters = sources.filter((at) => at >= count).map((at) => field.variables[1 + at]);
    const varied = [...field.variables.slice(1, 1 + count), ...uncertainParameters];
    this.count = count;
    this.set = set;
    this.central = new Expansion(field, count, order, centralParameters);
    this.whole = new Expansion(concatenate([field, jacobian(field, varied)]), count, order, parameters);
    this.remainder = new Expansion(field, count, order, parameters);
    this.variation = new Variation(set, uncertainParameters.length, order);
    this.box = newColumn(count);
    this.enclosure = newColumn(count);
    this.centreImage = newColumn(count);
    this.direct = newColumn(count);
    this.frameImage = newBallMatrix(set.frame.length);
  }

  /** Starts from states that lie in `bounds` as well as in the set. The mean-value form needs the centre too. */
  begin(start: Instant, bounds: IntervalColumn): void {
    this.start = start;
    for (let i = 0; i < this.count; i++) {
      this.box.lo[i] = Math.min(bounds.lo[i], this.set.centre[i]);
      this.box.hi[i] = Math.max(bounds.hi[i], this.set.centre[i]);
    }
  }

  aimAt(end: Instant): void {
    const { start, unit } = this;
    this.earliest = Math.min(start.lo, end.lo);
    this.latest = Math.max(start.hi, end.hi);
    this.least = divDown(subDown(this.earliest, start.hi), unit);
    this.most = divUp(subUp(this.latest, start.lo), unit);
  }

  /** The greatest |s|. */
  get reach(): number {
    return Math.max(-this.least, this.most);
  }

  /** The largest width of the box. */
  get width(): number {
    let width = 0;
    for (let i = 0; i < this.count; i++) width = Math.max(width, this.box.hi[i] - this.box.lo[i]);
    return width;
  }

  /** About how far a state may move in the step. */
  get motion(): number {
    const { enclosure, box } = this;
    let motion = 0;
    for (let i = 0; i < this.count; i++)
      motion = Math.max(motion, box.lo[i] - enclosure.lo[i], enclosure.hi[i] - box.hi[i]);
    return motion;
  }

  /** Widens the enclosure of a state by a margin and, by rounding outward, a little more. False if it overflows. */
  pad(state: number, margin: number): boolean {
    const { lo, hi } = this.enclosure;
    lo[state] = subDown(lo[state], sumBound(margin));
    hi[state] = addUp(hi[state], sumBound(margin));
    return magnitude(this.enclosure, state) < Infinity;
  }

  /** The states at all these times, as models of degree 1 in the sources over their radii. It calls `statesAt`. */
  writeStates(arithmetic: ModelArithmetic, time: Instant, states: readonly Model[]): void {
    const { sources, columns, radii } = this.set;
    const { mid, rad } = this.frameImage;
    const bounds = newColumn(this.count);
    this.statesAt(time, bounds);
    for (const [i, model] of states.entries()) {
      let radius = 0;
      model.coefficients.fill(0, 0, arithmetic.monomials.ends[1]);
      for (let j = 0; j < columns; j++) {
        const reach = mid[i * columns + j] * radii[j];
        if (j < sources) model.coefficients[1 + j] = reach;
        radius += rad[i * columns + j] * radii[j] + (j < sources ? gamma(1) : 1) * Math.abs(reach);
      }
      arithmetic.finish(model, 1, sumBound(radius));
      arithmetic.addInterval(model, this.centreImage.lo[i], this.centreImage.hi[i]);
      restrict(model, bounds.lo[i], bounds.hi[i]);
    }
  }

  /** Bounds on the states at a time within the step. It leaves the images of the centre and the frame there. */
  statesAt(time: Instant, out: IntervalColumn): void {
    const { degree, direct, enclosure } = this;
    const a = divDown(subDown(time.lo, this.start.hi), this.unit);
    const b = divUp(subUp(time.hi, this.start.lo), this.unit);
    this.central.solution.enclose(degree, a, b, this.centreImage);
    this.variation.enclose(a, b, this.frameImage);
    this.set.spread(this.centreImage, this.frameImage, out);
    this.whole.solution.enclose(degree, a, b, direct);
    for (let i = 0; i < this.count; i++) {
      // A form that overflowed may hold NaN, and says nothing.
      if (!(out.hi[i] - out.lo[i] < Infinity)) [out.lo[i], out.hi[i]] = [-Infinity, Infinity];
      if (!(direct.hi[i] - direct.lo[i] < Infinity)) [direct.lo[i], direct.hi[i]] = [-Infinity, Infinity];
      out.lo[i] = Math.max(out.lo[i], direct.lo[i], enclosure.lo[i]);
      out.hi[i] = Math.min(out.hi[i], direct.hi[i], enclosure.hi[i]);
    }
  }
}

// One step of a piece: the workspace that the two methods share, and what follows once one has proved it.

import { type Model, restrict } from "@tightbound/expr-compiler/internal";
import {
  addDown,
  addUp,
  div,
  type Interval,
  interval,
  mulDown,
  mulUp,
  sub,
  subDown,
  subUp,
} from "@tightbound/interval";
import { type IntervalColumn, widenDown, widenUp } from "@tightbound/interval/internal";
import { middleOf, radiusAbout } from "../doubleton.ts";
import { magnitude, newColumn, Polynomials, sumBound } from "../polynomials.ts";
import type { Space } from "../space.ts";
import { type Instant, LEAST_ERROR, type Refusal } from "../step.ts";
import { Deviation } from "./deviation.ts";
import { InputResponse } from "./input-response.ts";
import { Path } from "./path.ts";
import { type Piece, sharpen, strip } from "./piece.ts";
import { Slopes } from "./slopes.ts";

export const TOO_LONG: Refusal = { cause: "inaccurate", shrink: 0.5 };
export const OVERFLOW: Refusal = { cause: "overflow", shrink: 0.25 };

/** A margin is this many times the deviation that is expected, and at first also this share of the set's width. */
const MARGIN_FACTOR = 1.15;
const MARGIN_SHARE = 0.004;
const MARGIN_TRIES = 5;

/**
 * A method guesses margins, and bounds the deviation of the solutions from the path for as long as they stay within
 * those. If that bound is below the margins, no solution can reach them, and so none can leave or cease to exist.
 * Then for all u, all inputs and all t = start + unit·s with s from 0 to `reach`, the states lie in `enclosure`, and as
 * near to the path as `deviation` says.
 */
export class ModelStep {
  readonly space: Space;
  readonly count: number;
  readonly path: Path;
  readonly deviation: Deviation;
  /** By the states, with the inputs at their midpoints, and by the inputs, over their ranges. */
  readonly slopes: Slopes;
  readonly gains: Slopes | undefined;
  readonly inputs: InputResponse | undefined;
  readonly margins: Float64Array;
  /** The coefficients of the path about any s of the step, with the margins added to the values. */
  readonly swept: Polynomials;
  readonly enclosure: IntervalColumn;
  /** The path at the end is these polynomials, within `stripped`. */
  readonly ends: Model[];
  readonly stripped: Float64Array;
  /** At least the size of each state's derivative by s. */
  readonly speeds: Float64Array;
  piece!: Piece;
  start = 0;
  /** The piece's values, with the inputs at their midpoints. */
  nominal: readonly Interval[] = [];
  /** A power of two, which is negative in a backward run. */
  unit = 1;
  reach = 0;
  times: Instant = { lo: 0, hi: 0 };
  /** By how much the s of the step's end may fall short of `reach`. */
  private shortfall = 0;

  constructor(space: Space, order: number) {
    const { field, count, inputs, values } = space.problem;
    const names = inputs.map((at) => field.variables[1 + at]);
    const radii = inputs.map((at) => values[at]).map(({ lo, hi }) => radiusAbout(middleOf(lo, hi), lo, hi));
    this.space = space;
    this.count = count;
    this.path = new Path(space, order);
    this.slopes = new Slopes(field, count, field.variables.slice(1, 1 + count), order);
    this.gains = inputs.length > 0 ? new Slopes(field, count, names, order) : undefined;
    this.inputs = this.gains && new InputResponse(count, radii, this.gains.matrix);
    this.deviation = new Deviation(count, order, this.inputs);
    this.margins = new Float64Array(count);
    this.swept = new Polynomials(count, order);
    this.enclosure = newColumn(count);
    this.ends = Array.from({ length: count }, () => space.arithmetic.take());
    this.speeds = new Float64Array(count);
    this.stripped = new Float64Array(count);
  }

  /** The piece's time must be a double. False unless the field is proved to have a value where its path begins. */
  begin(piece: Piece): boolean {
    const { inputs } = this.space.problem;
    this.piece = piece;
    this.start = piece.time.lo;
    this.nominal = piece.part.values.map((value, at) =>
      inputs.includes(at) ? interval(middleOf(value.lo, value.hi)) : value,
    );
    return this.path.start(piece);
  }

  aimAt(end: Instant): void {
    const { start } = this;
    const { lo, hi } = this.positionOf(end);
    this.reach = hi;
    this.shortfall = subUp(hi, lo);
    this.times =
      this.unit > 0
        ? { lo: start, hi: addUp(start, mulUp(this.unit, hi)) }
        : { lo: addDown(start, mulDown(this.unit, hi)), hi: start };
  }

  /** About how wide a state is in the step, and how large. Estimates. */
  widthOf(state: number): number {
    const { lo, hi, stride } = this.path.ranges;
    let width = 0;
    for (let at = state * stride + this.path.degree; at >= state * stride; at--)
      width = width * this.reach + (hi[at] - lo[at]);
    return width + 2 * this.piece.radius(state);
  }

  sizeOf(state: number): number {
    const { ranges, degree } = this.path;
    let size = 0;
    for (let k = degree; k >= 0; k--) size = size * this.reach + magnitude(ranges, state * ranges.stride + k);
    return size;
  }

  /**
   * Tries `bound` with growing margins, until the deviation that it finds is below them. Lean margins start from the
   * present deviation, and so keep clear of a kink or an edge for as long as any can.
   */
  prove(isLean: boolean, bound: () => Refusal | undefined): Refusal | undefined {
    const { margins, piece, count } = this;
    const { first, last } = this.deviation;
    for (let i = 0; i < count; i++) {
      const expected = isLean ? piece.radius(i) : Math.max(piece.radius(i), piece.strayed[i]);
      margins[i] = MARGIN_FACTOR * expected + (isLean ? 0 : MARGIN_SHARE * this.widthOf(i)) + LEAST_ERROR;
    }
    for (let tries = 0; tries < MARGIN_TRIES; tries++) {
      const refusal = bound();
      if (refusal !== undefined) return refusal;
      if (margins.every((margin, i) => Math.max(first[i], last[i]) < margin)) return undefined;
      for (let i = 0; i < count; i++)
        margins[i] = Math.max(margins[i], (MARGIN_FACTOR + tries / 4) * Math.max(first[i], last[i]));
    }
    return TOO_LONG;
  }

  /** Finds `swept` and the enclosure, by Horner's scheme over [0, reach]. False if they overflow. */
  sweep(): boolean {
    const { path, reach, margins, enclosure } = this;
    const { lo, hi, stride } = this.swept;
    lo.set(path.ranges.lo);
    hi.set(path.ranges.hi);
    for (let i = 0, first = 0; i < this.count; i++, first += stride) {
      for (let done = first; done < first + path.degree; done++) {
        for (let at = first + path.degree - 1; at >= done; at--) {
          if (lo[at + 1] < 0) lo[at] = widenDown(lo[at] + widenDown(reach * lo[at + 1]));
          if (hi[at + 1] > 0) hi[at] = widenUp(hi[at] + widenUp(reach * hi[at + 1]));
        }
      }
      enclosure.lo[i] = lo[first] = subDown(lo[first], margins[i]);
      enclosure.hi[i] = hi[first] = addUp(hi[first], margins[i]);
      if (!(hi[first] - lo[first] < Infinity)) return false;
    }
    return true;
  }

  /** Evaluates the field and its slopes over the enclosure, and tells whether all have a property. */
  survey(property: "isDefined" | "isSmooth"): boolean {
    const { slopes, gains, swept, times } = this;
    slopes.start(swept, times, this.nominal);
    gains?.start(swept, times, this.piece.part.values);
    for (let i = 0; i < this.count; i++)
      this.speeds[i] = mulUp(Math.abs(this.unit), (gains ?? slopes).sizeOf(i, 0));
    return slopes.series[property]() && (gains?.series[property]() ?? true);
  }

  /** Starts the deviation's forcing from bounds on the coefficients of a defect in s, which become those in θ. */
  setForcing(degree: number, defectOf: (state: number, k: number) => number): void {
    const { count, reach } = this;
    const { forcing } = this.deviation;
    forcing.fill(0);
    for (let k = 0, power = reach; k <= degree; k++, power *= reach)
      for (let i = 0; i < count; i++) forcing[k * count + i] = defectOf(i, k) * power;
  }

  /** After the proof: finds `ends`, without the terms that are `negligible`. False if they overflow. */
  evaluateEnd(negligible: Float64Array): boolean {
    for (const [i, end] of this.ends.entries()) {
      this.path.evaluate(i, this.reach, this.reach, end);
      this.stripped[i] = strip(this.space, end, negligible[i]);
    }
    return this.stripped.every((radius) => radius < Infinity);
  }

  /** Moves the piece to the end. `share` is how sharp the ranges must be. */
  moveOn(end: Instant, share?: number): void {
    const { piece, deviation, enclosure, stripped, space } = this;
    for (const [i, model] of this.ends.entries()) {
      const slip = mulUp(this.shortfall, this.speeds[i]);
      deviation.fresh[i] = sumBound(deviation.fresh[i] + stripped[i] + slip);
      piece.strayed[i] = Math.max(deviation.first[i], deviation.last[i]);
      sharpen(space, model, share);
      space.arithmetic.copy(piece.polynomials[i], model);
    }
    deviation.moveOn(piece);
    piece.bounds.lo.set(enclosure.lo);
    piece.bounds.hi.set(enclosure.hi);
    piece.narrowBounds();
    piece.time = end;
  }

  /** Models of the states at all these times, which lie within the proved step. */
  writeStates(time: Instant, states: readonly Model[]): void {
    const { first, last } = this.deviation;
    const { lo, hi } = this.positionOf(time);
    const [a, b] = [Math.max(lo, 0), Math.min(hi, this.reach)];
    for (const [i, model] of states.entries()) {
      const s = last[i] > first[i] ? b : a;
      const radius = sumBound(((this.reach - s) / this.reach) * first[i] + (s / this.reach) * last[i]);
      this.path.evaluate(i, a, b, model);
      this.space.arithmetic.addInterval(model, -radius, radius);
      restrict(model, this.enclosure.lo[i], this.enclosure.hi[i]);
    }
  }

  private positionOf({ lo, hi }: Instant): Interval {
    return div(sub(interval(lo, hi), this.start), this.unit);
  }
}

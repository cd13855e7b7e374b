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
import { BoxField } from "../box-field.ts";
import { middleOf, radiusAbout } from "../doubleton.ts";
import { magnitude, newColumn, Polynomials, sumBound } from "../polynomials.ts";
import type { Space } from "../space.ts";
import { type Instant, LEAST_ERROR, type Refusal } from "../step.ts";
import type { Basis } from "./basis.ts";
import { Deviation } from "./deviation.ts";
import { InputResponse } from "./input-response.ts";
import { Path } from "./path.ts";
import { type Piece, sharpen, strip } from "./piece.ts";
import { Slopes } from "./slopes.ts";

export const TOO_LONG: Refusal = { cause: "inaccurate", shrink: 0.5 };
export const OVERFLOW: Refusal = { cause: "overflow", shrink: 0.25 };

/** A margin exceeds the deviation that was last found by this share, which triples with each try. */
const MARGIN_SHARE = 0.02;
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
  readonly field: BoxField;
  /** By the states, and by the inputs. */
  readonly slopes: Slopes;
  readonly gains: Slopes | undefined;
  readonly inputs: InputResponse | undefined;
  readonly margins: Float64Array;
  /** The coefficients of the path about any s of the step. */
  readonly swept: Polynomials;
  readonly enclosure: IntervalColumn;
  /** The path at the end is these polynomials, within `stripped`. */
  readonly ends: Model[];
  readonly stripped: Float64Array;
  /** Of the inputs, about their midpoints. */
  readonly radii: readonly number[];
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

  constructor(space: Space, basis: Basis, order: number) {
    const { field, count, inputs, values } = space.problem;
    const names = inputs.map((at) => field.variables[1 + at]);
    const radii = inputs.map((at) => values[at]).map(({ lo, hi }) => radiusAbout(middleOf(lo, hi), lo, hi));
    this.space = space;
    this.count = count;
    this.path = new Path(space, order);
    this.field = new BoxField(space.problem);
    this.slopes = new Slopes(field, count, field.variables.slice(1, 1 + count), order);
    this.gains = inputs.length > 0 ? new Slopes(field, count, names, order) : undefined;
    this.inputs = this.gains && new InputResponse(count, radii, this.gains.matrix);
    this.deviation = new Deviation(count, basis, order, this.inputs);
    this.margins = new Float64Array(count);
    this.swept = new Polynomials(count, order);
    this.enclosure = newColumn(count);
    this.ends = Array.from({ length: count }, () => space.arithmetic.take());
    this.radii = radii;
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

  /** Tries `bound` with margins that grow from these, until the deviation that it finds is below them. */
  prove(expected: (state: number) => number, bound: () => Refusal | undefined): Refusal | undefined {
    const { margins, count } = this;
    const { first, last } = this.deviation;
    for (let i = 0; i < count; i++) margins[i] = (1 + MARGIN_SHARE) * expected(i) + LEAST_ERROR;
    for (let tries = 0, share = MARGIN_SHARE; tries < MARGIN_TRIES; tries++, share *= 3) {
      const refusal = bound();
      if (refusal !== undefined) return refusal;
      if (margins.every((margin, i) => Math.max(first[i], last[i]) < margin)) return undefined;
      for (let i = 0; i < count; i++)
        margins[i] = Math.max(margins[i], (1 + 3 * share) * Math.max(first[i], last[i]));
    }
    return TOO_LONG;
  }

  /** Finds `swept`, by Horner's scheme over [0, reach]. */
  sweep(): void {
    const { path, reach } = this;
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
    }
  }

  /** Finds the enclosure, from `swept` and the margins, and evaluates the field over it. False if it overflows. */
  enclose(): boolean {
    const { margins, enclosure, field } = this;
    const { lo, hi, stride } = this.swept;
    for (let i = 0; i < this.count; i++) {
      enclosure.lo[i] = subDown(lo[i * stride], margins[i]);
      enclosure.hi[i] = addUp(hi[i * stride], margins[i]);
      if (!(enclosure.hi[i] - enclosure.lo[i] < Infinity)) return false;
    }
    field.evaluate(enclosure, this.times, this.piece.part.values);
    return true;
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
    return this.stripped.every((radius, i) => radius + this.field.sizeOf(i, 0) < Infinity);
  }

  /** Moves the piece to the end. `share` is how sharp the ranges must be. */
  moveOn(end: Instant, share?: number): void {
    const { piece, deviation, enclosure, stripped, space } = this;
    for (const [i, model] of this.ends.entries()) {
      const slip =
        this.shortfall > 0 ? mulUp(mulUp(this.shortfall, Math.abs(this.unit)), this.field.sizeOf(i, 0)) : 0;
      deviation.fresh[i] = sumBound(deviation.fresh[i] + stripped[i] + slip);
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

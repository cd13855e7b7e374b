// The states that come from one part of the uncertain values, at one time.

import { type Model, rangeOf } from "@tightbound/expr-compiler/internal";
import { addUp, subDown } from "@tightbound/interval";
import { type IntervalColumn, sumAbove } from "@tightbound/interval/internal";
import { boundsOf } from "../polynomials.ts";
import { SliceRecord } from "../slices.ts";
import { type Part, type Space, wholePart } from "../space.ts";
import type { Instant } from "../step.ts";
import type { Basis } from "./basis.ts";
import { Zonotope } from "./zonotope.ts";

/** The range of a polynomial is worked on until each end is within this share of its width. */
const RANGE_SLACK = 0.01;
/** Moving the errors may take about so many products in a step, and moving what the inputs did so many. */
const WORK_ON_ERRORS = 4000;
const WORK_ON_INPUTS = 30_000;
/** But each state gets room for so many generators, since each step adds one. Many states get fewer each. */
const GENERATORS_PER_STATE = 30;
const LEAST_PER_STATE = 4;
const MANY_GENERATORS = 300;

function newZonotope(count: number, basis: Basis, work: number): Zonotope {
  const least = Math.max(Math.min(GENERATORS_PER_STATE * count, MANY_GENERATORS), LEAST_PER_STATE * count);
  return new Zonotope(count, basis, Math.max(work / (count * count * basis.products.length), least));
}

export function newErrors(count: number, basis: Basis): Zonotope {
  return newZonotope(count, basis, WORK_ON_ERRORS);
}

export function newDriven(count: number, basis: Basis): Zonotope {
  return newZonotope(count, basis, WORK_ON_INPUTS * basis.size);
}

/** Leaves a model's polynomial, up to a degree, and returns a bound on the rest. */
export function strip({ arithmetic }: Space, model: Model, negligible = 0): number {
  let { degree, radius } = model;
  if (!(radius < Infinity)) return Infinity;
  for (let dropped = 0; degree > 0 && dropped + model.norms[degree] <= negligible; degree--) {
    dropped += model.norms[degree];
    radius += model.norms[degree];
  }
  arithmetic.finish(model, degree, 0);
  return radius === 0 ? 0 : sumAbove(radius, model.coefficients.length + 32);
}

/** Narrows the bounds of a polynomial to about its range. */
export function sharpen({ arithmetic }: Space, model: Model, share = RANGE_SLACK): void {
  const slack = share * (model.hi - model.lo);
  let curved = 0;
  for (let degree = 2; degree <= model.degree; degree++) curved += model.norms[degree];
  if (curved > slack) ({ lo: model.lo, hi: model.hi } = rangeOf(arithmetic, model, NaN, slack).bounds);
}

/** For each u, and under all inputs, the states are the polynomials at u plus a point of each zonotope. */
export class Piece {
  readonly part: Part;
  readonly polynomials: Model[];
  errors: Zonotope;
  /** What the inputs have done. */
  driven: Zonotope;
  /** They lie in this box too. */
  readonly bounds: IntervalColumn;
  time: Instant;
  record!: SliceRecord;
  /** The rest only steers. The next step's length. */
  length: number;
  /** By state: a recent width. */
  readonly widths: Float64Array;
  /** The errors that were added since the last split, as a share of the set's widths. */
  loss = 0;
  /** How many steps in a row were far shorter than a narrower piece would need. */
  crampedSteps = 0;
  steps = 0;

  private constructor(
    part: Part,
    polynomials: Model[],
    errors: Zonotope,
    driven: Zonotope,
    bounds: IntervalColumn,
    time: Instant,
  ) {
    const count = polynomials.length;
    this.part = part;
    this.polynomials = polynomials;
    this.bounds = bounds;
    this.time = time;
    this.errors = errors;
    this.driven = driven;
    this.length = Infinity;
    this.widths = new Float64Array(count);
  }

  /** The initial set. It has no record yet, since the first time may not be a double. */
  static whole(space: Space, basis: Basis): Piece {
    const { values, count, span } = space.problem;
    const part = wholePart(space.problem);
    const states = values.slice(0, count);
    const polynomials = states.map((_, i) => space.setValue(space.arithmetic.take(), i, part));
    const piece = new Piece(
      part,
      polynomials,
      newErrors(count, basis),
      newDriven(count, basis),
      boundsOf(states),
      span.from,
    );
    piece.errors.addBox(Float64Array.from(polynomials, (model) => strip(space, model)));
    return piece;
  }

  /** It starts from this piece's states, so the split costs no step again. */
  half(space: Space, source: number, side: 1 | -1): Piece {
    const { arithmetic } = space;
    const polynomials = this.polynomials.map((model) => arithmetic.copy(arithmetic.take(), model));
    for (const model of polynomials) arithmetic.shift(model, source, side / 2, 0.5);
    const bounds = { lo: this.bounds.lo.slice(), hi: this.bounds.hi.slice() };
    const [errors, driven] = [this.errors.half(source, side), this.driven.half(source, side)];
    const half = new Piece(
      space.halfOf(this.part, source, side),
      polynomials,
      errors,
      driven,
      bounds,
      this.time,
    );
    half.errors.addBox(Float64Array.from(polynomials, (model) => strip(space, model)));
    for (const model of polynomials) sharpen(space, model);
    half.narrowBounds();
    half.record = new SliceRecord(this.time.lo, bounds);
    half.length = this.length;
    half.steps = this.steps;
    half.widths.set(this.widths);
    return half;
  }

  /** At least the distance of a state from its polynomial. */
  radius(state: number): number {
    return addUp(this.errors.hull[state], this.driven.hull[state]);
  }

  narrowBounds(): void {
    const { lo, hi } = this.bounds;
    for (const [i, polynomial] of this.polynomials.entries()) {
      lo[i] = Math.max(lo[i], subDown(polynomial.lo, this.radius(i)));
      hi[i] = Math.min(hi[i], addUp(polynomial.hi, this.radius(i)));
    }
  }
}

// The polynomial X(u, s) = Σ Xₖ(u)·sᵏ that the solutions of a piece nearly follow, and by how much it misses the
// differential equation. The time is t = start + unit·s, and the inputs stand at their midpoints.

import { type Model, ModelSeries, magnitudeOf, setBounds } from "@tightbound/expr-compiler/internal";
import { divDown, divUp, mulUp } from "@tightbound/interval";
import { middleOf } from "../doubleton.ts";
import { Polynomials } from "../polynomials.ts";
import type { Space } from "../space.ts";
import type { Instant } from "../step.ts";
import { type Piece, strip } from "./piece.ts";

/** The highest terms in u of a coefficient are dropped while they are this share of the step's error. */
const DROPPED_SHARE = 0.05;

export class Path {
  /** In s. */
  degree = 0;
  /** The range of each Xₖ over u. */
  readonly ranges: Polynomials;
  /** In the same layout: at least the size of coefficient k of unit·f(X) − ∂X/∂s. */
  readonly defects: Float64Array;
  private readonly space: Space;
  private readonly count: number;
  private readonly field: ModelSeries;
  /** The field alone, over a region. */
  private readonly plain: ModelSeries;
  private unit = 1;

  constructor(space: Space, maxDegree: number) {
    const { field, count } = space.problem;
    this.space = space;
    this.count = count;
    this.field = new ModelSeries(field, 1 + count, maxDegree, space.operations);
    this.plain = new ModelSeries(field, 1 + count, 0, space.operations);
    this.ranges = new Polynomials(count, maxDegree);
    this.defects = new Float64Array(this.ranges.lo.length);
  }

  /** After `start`: whether the field is smooth where the path begins. */
  get isSmooth(): boolean {
    return this.field.series.isSmooth();
  }

  term(state: number, k: number): Model {
    return this.field.input(1 + state, k);
  }

  /** False unless the field is proved to have a value where the path begins. */
  start(piece: Piece): boolean {
    const { space, field, count } = this;
    const { values, inputs } = space.problem;
    setBounds(field.input(0, 0), piece.time.lo, piece.time.hi);
    for (let i = 0; i < count; i++)
      this.setRange(i, 0, space.arithmetic.copy(this.term(i, 0), piece.polynomials[i]));
    for (let at = count; at < values.length; at++) space.setValue(field.input(1 + at, 0), at, piece.part);
    for (const at of inputs) {
      const middle = middleOf(values[at].lo, values[at].hi);
      setBounds(field.input(1 + at, 0), middle, middle);
    }
    return field.start();
  }

  /**
   * The coefficients up to `degree`, by Xₖ₊₁ ≈ unit·fₖ/(k + 1). False if one is not finite. Later coefficients matter
   * less, so they need a lower degree in u. That depends on the step's `reach` and on the errors that are `allowed`.
   */
  extend(degree: number, unit: number, reach: number, allowed: Float64Array): boolean {
    const { field, count, defects, space } = this;
    const { stride } = this.ranges;
    const { order } = space.arithmetic.monomials;
    const noticeable = allowed.slice();
    this.degree = degree;
    this.unit = unit;
    setBounds(field.input(0, 1), unit, unit);
    defects.fill(0);
    for (let k = 0, kept = order, weight = reach; k < degree; k++, weight *= reach) {
      const errorOf = (i: number): number => (field.output(i, k).radius * Math.abs(unit) * weight) / (k + 1);
      if (k > 0) field.compute(k, kept);
      for (let i = 0; i < count && kept < order; i++) {
        if (errorOf(i) <= noticeable[i]) continue;
        kept++;
        field.compute(k, kept);
        i--;
      }
      kept = 0;
      for (let i = 0; i < count; i++) {
        const term = this.term(i, k + 1);
        noticeable[i] = Math.max(noticeable[i], errorOf(i));
        space.arithmetic.scale(term, field.output(i, k), divDown(unit, k + 1), divUp(unit, k + 1));
        defects[i * stride + k] = mulUp(k + 1, strip(space, term, (DROPPED_SHARE * noticeable[i]) / weight));
        if (!(defects[i * stride + k] < Infinity)) return false;
        this.setRange(i, k + 1, term);
        kept = Math.max(kept, Math.min(term.degree + 1, order));
      }
    }
    return true;
  }

  /** Gives a state of a straight path the constant `bend` as its coefficient 2. */
  setBend(state: number, bend: number): void {
    this.setRange(state, 2, setBounds(this.term(state, 2), bend, bend));
  }

  /** X at every s in [a, b]. */
  evaluate(state: number, a: number, b: number, out: Model): void {
    const { arithmetic } = this.space;
    arithmetic.copy(out, this.term(state, this.degree));
    for (let k = this.degree - 1; k >= 0; k--) {
      arithmetic.scale(out, out, a, b);
      arithmetic.add(out, out, this.term(state, k));
    }
  }

  /**
   * For a straight path: bounds |unit·f(x) − X₁| under all inputs, for s up to `reach` and x within `margins` of X.
   * It needs no continuity. False unless the field is proved to have a value there.
   */
  boundMismatch(
    piece: Piece,
    times: Instant,
    reach: number,
    margins: Float64Array,
    out: Float64Array,
  ): boolean {
    const { space, plain, count } = this;
    const { arithmetic, problem } = space;
    setBounds(plain.input(0, 0), times.lo, times.hi);
    for (let i = 0; i < count; i++) {
      this.evaluate(i, 0, reach, plain.input(1 + i, 0));
      arithmetic.addInterval(plain.input(1 + i, 0), -margins[i], margins[i]);
    }
    for (let at = count; at < problem.values.length; at++)
      space.setValue(plain.input(1 + at, 0), at, piece.part);
    if (!plain.start()) return false;
    const gap = arithmetic.take();
    for (let i = 0; i < count; i++) {
      arithmetic.scale(gap, plain.output(i, 0), this.unit);
      arithmetic.add(gap, gap, this.term(i, 1), -1);
      out[i] = magnitudeOf(gap);
    }
    arithmetic.release(gap);
    return true;
  }

  private setRange(state: number, k: number, { lo, hi }: Model): void {
    const { ranges } = this;
    ranges.lo[state * ranges.stride + k] = lo;
    ranges.hi[state * ranges.stride + k] = hi;
  }
}

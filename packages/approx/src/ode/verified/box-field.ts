// The field over a box, in intervals.

import { createTaylorSeries, type TaylorSeries } from "@tightbound/expr-compiler";
import { addUp, type Interval, mulUp, subDown, subUp } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import type { VerifiedProblem } from "./problem.ts";
import { type Instant, LEAST_ERROR } from "./step.ts";

const START_TRIES = 4;

export class BoxField {
  /** After `evaluate`, it tells what is defined and smooth. */
  readonly series: TaylorSeries;
  private readonly problem: VerifiedProblem;

  constructor(problem: VerifiedProblem) {
    const { field, count, inputs } = problem;
    const constants = field.variables.filter((_, k) => k > count && !inputs.includes(k - 1));
    this.series = createTaylorSeries(field, { order: 2, constants });
    this.problem = problem;
  }

  /** `values` has the parameters at their places among the problem's. */
  evaluate(box: IntervalColumn, times: Instant, values: readonly Interval[]): void {
    const { lo, hi, inputs } = this.series;
    lo[inputs[0]] = times.lo;
    hi[inputs[0]] = times.hi;
    for (let at = 0; at < values.length; at++) {
      lo[inputs[1 + at]] = at < box.lo.length ? box.lo[at] : values[at].lo;
      hi[inputs[1 + at]] = at < box.lo.length ? box.hi[at] : values[at].hi;
    }
    this.series.compute(0);
  }

  /**
   * A start that is no double moves to the double just outside it. No solution can leave a box on the way, if its
   * margins exceed the time between them times the field's size on it. The bounds are widened by those margins.
   * Undefined if none are found.
   */
  leaveStart(bounds: IntervalColumn): { time: Instant; margins: Float64Array } | undefined {
    const { span, values } = this.problem;
    const { from } = span;
    const time = span.direction > 0 ? { lo: from.lo, hi: from.lo } : { lo: from.hi, hi: from.hi };
    let margins = new Float64Array(bounds.lo.length);
    for (let tries = 0; tries < START_TRIES && from.lo < from.hi; tries++) {
      const box = {
        lo: bounds.lo.map((lo, i) => subDown(lo, margins[i])),
        hi: bounds.hi.map((hi, i) => addUp(hi, margins[i])),
      };
      this.evaluate(box, from, values);
      const moves = margins.map((_, i) => mulUp(subUp(from.hi, from.lo), this.sizeOf(i, 0)));
      if (!this.series.isDefined() || !moves.every(Number.isFinite)) return undefined;
      if (moves.every((move, i) => move < margins[i])) {
        bounds.lo.set(box.lo);
        bounds.hi.set(box.hi);
        return { time, margins };
      }
      // A state at rest may be set moving by the others, so the last try gives room to all.
      const shared = tries === START_TRIES - 2 ? Math.max(...moves) : 0;
      margins = moves.map((move) => 2 * move + shared + LEAST_ERROR);
    }
    return from.lo < from.hi ? undefined : { time, margins };
  }

  /** Evaluates with one state confined to [lo, hi]. Returns the least rate of that state times `sign`, or NaN. */
  leastRate(
    box: IntervalColumn,
    state: number,
    { lo, hi }: Instant,
    sign: number,
    times: Instant,
    values: readonly Interval[],
  ): number {
    const { series } = this;
    const kept = [box.lo[state], box.hi[state]];
    [box.lo[state], box.hi[state]] = [lo, hi];
    this.evaluate(box, times, values);
    [box.lo[state], box.hi[state]] = kept;
    if (!series.isDefined(state)) return NaN;
    return sign > 0 ? series.lo[series.outputs[state]] : -series.hi[series.outputs[state]];
  }

  /**
   * Where it is smooth: lets a state or an input move by at most a radius. After `expand`, coefficient 2 is then
   * Lagrange's remainder of the field's tangent, for such a move between any two points of the box.
   */
  setMove(at: number, radius: number): void {
    const { lo, hi, inputs } = this.series;
    lo[inputs[1 + at] + 1] = -radius;
    hi[inputs[1 + at] + 1] = radius;
  }

  expand(): void {
    this.series.compute(1);
    this.series.compute(2);
  }

  /** The greatest width of a rate. At a point of the states, that is what the values and inputs alone cause. */
  get spread(): number {
    const { lo, hi, outputs } = this.series;
    return outputs.reduce((spread, at) => Math.max(spread, hi[at] - lo[at] || 0), 0);
  }

  sizeOf(state: number, k: number): number {
    const { lo, hi, outputs } = this.series;
    return Math.max(-lo[outputs[state] + k], hi[outputs[state] + k]);
  }
}

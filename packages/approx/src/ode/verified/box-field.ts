// The field over a box, in intervals.

import { createTaylorSeries, type TaylorSeries } from "@tightbound/expr-compiler";
import type { Interval } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import type { Instant } from "./step.ts";
import type { VerifiedProblem } from "./problem.ts";

export class BoxField {
  /** After `evaluate`, it tells what is defined and smooth. */
  readonly series: TaylorSeries;
  private readonly count: number;

  constructor({ field, count, inputs }: VerifiedProblem) {
    const constants = field.variables.filter((_, k) => k > count && !inputs.includes(k - 1));
    this.series = createTaylorSeries(field, { order: 2, constants });
    this.count = count;
  }

  /** `values` has the parameters at their places among the problem's. */
  evaluate(box: IntervalColumn, times: Instant, values: readonly Interval[]): void {
    const { lo, hi, inputs } = this.series;
    lo[inputs[0]] = times.lo;
    hi[inputs[0]] = times.hi;
    for (let at = 0; at < values.length; at++) {
      lo[inputs[1 + at]] = at < this.count ? box.lo[at] : values[at].lo;
      hi[inputs[1 + at]] = at < this.count ? box.hi[at] : values[at].hi;
    }
    this.series.compute(0);
  }

  /** The same with one state confined to [lo, hi]. Returns the least rate of that state times `sign`, or NaN. */
  leastRate(box: IntervalColumn, state: number, { lo, hi }: Instant, sign: number, times: Instant, values: readonly Interval[]): number {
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

  sizeOf(state: number, k: number): number {
    const { lo, hi, outputs } = this.series;
    return Math.max(-lo[outputs[state] + k], hi[outputs[state] + k]);
  }
}

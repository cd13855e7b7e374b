// The field and its derivatives along a path, in intervals.

import {
  concatenate,
  createTaylorSeries,
  type Formula,
  jacobian,
  type TaylorSeries,
} from "@tightbound/expr-compiler";
import type { Interval } from "@tightbound/interval";
import { gamma } from "@tightbound/interval/internal";
import { type BallMatrix, newBallMatrix } from "../doubleton.ts";
import { type Polynomials, sumBound } from "../polynomials.ts";
import type { Instant } from "../step.ts";

/** The entries of the series are those of the field, and then of its Jacobian by some variables. */
export class Slopes {
  readonly series: TaylorSeries;
  readonly columns: number;
  /** The Jacobian times the step, as a polynomial in θ = s/reach. Coefficient k of entry e is at k·entries + e. */
  readonly matrix: BallMatrix;
  private readonly count: number;

  constructor(field: Formula<string[]>, count: number, varied: readonly string[], order: number) {
    this.count = count;
    this.columns = varied.length;
    this.series = createTaylorSeries(concatenate([field, jacobian(field, varied)]), {
      order,
      constants: field.variables.slice(1 + count),
    });
    this.matrix = newBallMatrix(count * varied.length * (order + 1));
  }

  /** Evaluates at coefficient 0 of a path. `values` has the parameters at their places among the problem's. */
  start(path: Polynomials, times: Instant, values: readonly Interval[]): void {
    const { lo, hi, inputs } = this.series;
    lo[inputs[0]] = times.lo;
    hi[inputs[0]] = times.hi;
    for (let at = 0; at < values.length; at++) {
      lo[inputs[1 + at]] = at < this.count ? path.lo[at * path.stride] : values[at].lo;
      hi[inputs[1 + at]] = at < this.count ? path.hi[at * path.stride] : values[at].hi;
    }
    this.series.compute(0);
  }

  /** After `start`, where all is smooth: the coefficients up to `degree`. */
  extend(path: Polynomials, degree: number, unit: number): void {
    const { lo, hi, inputs } = this.series;
    lo[inputs[0] + 1] = hi[inputs[0] + 1] = unit;
    for (let k = 1; k <= degree; k++) {
      for (let i = 0; i < this.count; i++) {
        lo[inputs[1 + i] + k] = path.lo[i * path.stride + k];
        hi[inputs[1 + i] + k] = path.hi[i * path.stride + k];
      }
      this.series.compute(k);
    }
  }

  /** The size of coefficient k of an entry of the series. */
  sizeOf(entry: number, k: number): number {
    const { lo, hi, outputs } = this.series;
    return Math.max(-lo[outputs[entry] + k], hi[outputs[entry] + k]);
  }

  /**
   * Stores the coefficients from `first` to `last` in the matrix, times unit·reachᵏ⁺¹. False if one is not finite.
   * The unit is a power of two and the reach is about 1, so the rest are k + 2 roundings.
   */
  store(first: number, last: number, unit: number, reach: number): boolean {
    const { lo, hi, outputs } = this.series;
    const { mid, rad } = this.matrix;
    const entries = this.count * this.columns;
    for (let k = 0, power = reach; k <= last; k++, power *= reach) {
      for (let entry = 0, to = k * entries; entry < entries && k >= first; entry++, to++) {
        const lower = lo[outputs[this.count + entry] + k];
        const upper = hi[outputs[this.count + entry] + k];
        const middle = lower / 2 + upper / 2;
        const radius = Math.max(middle - lower, upper - middle) * Math.abs(unit) * power;
        mid[to] = middle * unit * power;
        rad[to] = lower === 0 && upper === 0 ? 0 : sumBound(radius + gamma(k + 2) * Math.abs(mid[to]));
        if (!(rad[to] < Infinity)) return false;
      }
    }
    return true;
  }
}

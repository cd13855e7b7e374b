import { addDown, addUp, type Interval } from "@tightbound/interval";
import { type IntervalColumn, sumAbove, widenDown, widenUp } from "@tightbound/interval/internal";

export function newColumn(length: number): IntervalColumn {
  return { lo: new Float64Array(length), hi: new Float64Array(length) };
}

export function boundsOf(values: readonly Interval[]): IntervalColumn {
  return { lo: Float64Array.from(values, ({ lo }) => lo), hi: Float64Array.from(values, ({ hi }) => hi) };
}

export function magnitude({ lo, hi }: IntervalColumn, at: number): number {
  return Math.max(-lo[at], hi[at]);
}

/** `sumAbove` for the sums of a step. It has at most 200 values, so no term passes through more than 4,000 roundings. */
export function sumBound(sum: number): number {
  return sumAbove(sum, 4000);
}

/** One polynomial for each state, with interval coefficients. Coefficient k of state i is at i·stride + k. */
export class Polynomials implements IntervalColumn {
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly count: number;
  readonly stride: number;

  constructor(count: number, maxDegree: number) {
    this.count = count;
    this.stride = maxDegree + 1;
    this.lo = new Float64Array(count * this.stride);
    this.hi = new Float64Array(count * this.stride);
  }

  setCoefficient(k: number, { lo, hi }: IntervalColumn): void {
    for (let i = 0; i < this.count; i++) {
      this.lo[i * this.stride + k] = lo[i];
      this.hi[i * this.stride + k] = hi[i];
    }
  }

  getCoefficient(k: number, { lo, hi }: IntervalColumn): void {
    for (let i = 0; i < this.count; i++) {
      lo[i] = this.lo[i * this.stride + k];
      hi[i] = this.hi[i * this.stride + k];
    }
  }

  /**
   * Encloses the terms up to `degree`, at least 1, for every s in [a, b], by Horner's rule. An overflow leaves a
   * bound infinite or NaN. Only the last sum, which decides the width, is rounded tightly.
   */
  enclose(degree: number, a: number, b: number, out: IntervalColumn): void {
    const { lo, hi, stride } = this;
    for (let i = 0, first = 0; i < this.count; i++, first += stride) {
      let lower = lo[first + degree];
      let upper = hi[first + degree];
      for (let at = first + degree - 1; at >= first; at--) {
        if (lower === 0 && upper === 0) {
          lower = lo[at];
          upper = hi[at];
          continue;
        }
        const least = widenDown(Math.min(lower * a, lower * b, upper * a, upper * b));
        const most = widenUp(Math.max(lower * a, lower * b, upper * a, upper * b));
        lower = at > first ? widenDown(least + lo[at]) : addDown(least, lo[at]);
        upper = at > first ? widenUp(most + hi[at]) : addUp(most, hi[at]);
      }
      out.lo[i] = lower;
      out.hi[i] = upper;
    }
  }
}

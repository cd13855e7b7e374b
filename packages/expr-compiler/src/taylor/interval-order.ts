// One order of every row, over intervals. Each recurrence is built up in the place of its result.
//
// Bounds are widened by a priori error terms, which is several times faster than rounding each step tightly.
// An exact zero stays one, so polynomials end and no subnormal slows the loop.

import { gamma, UNDERFLOW_MARGIN, widenDown, widenUp } from "@tightbound/interval/internal";
import { Recurrence } from "../operations/series.ts";
import { STEP_WORDS } from "./survey.ts";

export class IntervalOrder {
  private readonly lo: Float64Array;
  private readonly hi: Float64Array;
  private readonly stride: number;
  /** A spare place after the last row. */
  private readonly spare: number;

  constructor(lo: Float64Array, hi: Float64Array, stride: number) {
    this.lo = lo;
    this.hi = hi;
    this.stride = stride;
    this.spare = lo.length - 1;
  }

  compute(plan: Int32Array, length: number, k: number): void {
    const { lo, hi } = this;
    for (let at = 0; at < length; at += STEP_WORDS) {
      const u = plan[at + 1];
      const p = plan[at + 2];
      const q = plan[at + 3];
      const to = u + k;
      switch (plan[at]) {
        case Recurrence.Add:
          this.setRounded(to, lo[p + k] + lo[q + k], hi[p + k] + hi[q + k], 0);
          break;
        case Recurrence.Sub:
          this.subtract(to, p + k, q + k);
          break;
        case Recurrence.Neg:
          lo[to] = -hi[p + k];
          hi[to] = -lo[p + k];
          break;
        case Recurrence.Mul:
          this.convolve(to, p, q + k, 0, k, 1, 0);
          break;
        case Recurrence.Sqr:
          this.convolveWithItself(to, p, 0, k);
          break;
        case Recurrence.Div:
          this.convolve(to, q, to, 1, k, 1, 0);
          this.subtract(to, p + k, to);
          this.divide(to, to, q);
          break;
        case Recurrence.Sqrt:
          this.convolveWithItself(to, u, 1, k);
          this.subtract(to, p + k, to);
          this.divide(to, to, u);
          this.divideByCount(to, 2);
          break;
        case Recurrence.Times:
          this.convolve(to, p, q + k, 1, k, 0, 1);
          this.divideByCount(to, k);
          break;
        case Recurrence.Over:
          this.convolve(to, u, q + k, 1, k - 1, 0, 1);
          this.divideByCount(to, k);
          this.subtract(to, p + k, to);
          this.divide(to, to, q);
          break;
        case Recurrence.Power:
          this.power(u, p, q, k);
          break;
        case Recurrence.Compose:
          this.compose(u, p, q, k);
          break;
        case Recurrence.Copy:
        case Recurrence.Hull:
          lo[to] = Math.min(lo[p + k], lo[q + k]);
          hi[to] = Math.max(hi[p + k], hi[q + k]);
          break;
        case Recurrence.Scale:
          this.convolve(to, p + k, q, 0, 0, 1, 0);
          break;
        case Recurrence.Shrink:
          this.divide(to, p + k, q);
          break;
        case Recurrence.Zero:
          lo[to] = 0;
          hi[to] = 0;
          break;
        default:
          lo[to] = -Infinity;
          hi[to] = Infinity;
      }
    }
  }

  /** An overflow or an unbounded operand, which shows as a bound that is not finite, gives [−∞, ∞]. */
  private set(to: number, lower: number, upper: number): void {
    const isBounded = upper - lower < Infinity;
    this.lo[to] = isBounded ? lower : -Infinity;
    this.hi[to] = isBounded ? upper : Infinity;
  }

  /** For bounds that were rounded once. A subnormal sum is exact, and `floor` covers a subnormal quotient. */
  private setRounded(to: number, lower: number, upper: number, floor: number): void {
    this.set(to, widenDown(lower, floor), widenUp(upper, floor));
  }

  private subtract(to: number, p: number, q: number): void {
    this.setRounded(to, this.lo[p] - this.hi[q], this.hi[p] - this.lo[q], 0);
  }

  /** The divisor must be clear of 0. */
  private divide(to: number, p: number, q: number): void {
    const { lo, hi } = this;
    const a = lo[p];
    const b = hi[p];
    const lower = Math.min(a / lo[q], a / hi[q], b / lo[q], b / hi[q]);
    const upper = Math.max(a / lo[q], a / hi[q], b / lo[q], b / hi[q]);
    this.setRounded(to, lower, upper, a === 0 && b === 0 ? 0 : UNDERFLOW_MARGIN);
  }

  private divideByCount(to: number, count: number): void {
    const { lo, hi } = this;
    if (count > 1 && (lo[to] !== 0 || hi[to] !== 0))
      this.setRounded(to, lo[to] / count, hi[to] / count, UNDERFLOW_MARGIN);
  }

  /**
   * Σ (weight + slope·j)·c[p + j]·c[q − j] for j from `first` to `last`, with weights that are integers from 0.
   *
   * Rounding is monotonic, so the least rounded product is the rounded least product. Each of the n terms is
   * rounded at most n + 1 times, and the final widening once, each time by at most ε times the sum of magnitudes.
   * The margin covers underflow in up to 1,001 products of weight up to 1,000,000.
   */
  private convolve(
    to: number,
    p: number,
    q: number,
    first: number,
    last: number,
    weight: number,
    slope: number,
  ): void {
    const { lo, hi } = this;
    let lower = 0;
    let upper = 0;
    let size = 0;
    let terms = 0;
    for (let j = first; j <= last; j++) {
      const a = lo[p + j];
      const b = hi[p + j];
      const c = lo[q - j];
      const d = hi[q - j];
      if ((a === 0 && b === 0) || (c === 0 && d === 0)) continue;
      const factor = weight + slope * j;
      const least = factor * Math.min(a * c, a * d, b * c, b * d);
      const most = factor * Math.max(a * c, a * d, b * c, b * d);
      lower += least;
      upper += most;
      size += Math.max(most, -least);
      terms++;
    }
    const error = terms === 0 ? 0 : gamma(terms + 2) * size + UNDERFLOW_MARGIN;
    this.set(to, lower - error, upper + error);
  }

  /** Σ c[p + j]·c[p + k − j] for j from `first` to k − `first`, in which each product but the middle comes twice. */
  private convolveWithItself(to: number, p: number, first: number, k: number): void {
    const { lo, hi, spare } = this;
    this.convolve(to, p, p + k, first, (k - 1) >> 1, 2, 0);
    if (k % 2 === 1) return;
    this.convolve(spare, p, p + k, k >> 1, k >> 1, 1, 0);
    this.setRounded(to, lo[to] + Math.max(lo[spare], 0), hi[to] + hi[spare], 0);
  }

  /** Diagonal k of the table of a composition, whose row 0 is u. */
  private compose(u: number, p: number, table: number, k: number): void {
    for (let j = k - 1; j >= 0; j--) {
      const to = (j === 0 ? u : table + j * this.stride) + k - j;
      this.convolve(to, p, table + (j + 1) * this.stride + k - j, 1, k - j, 0, j + 1);
      this.divideByCount(to, k - j);
    }
  }

  /** k·p₀·uₖ = Σ (q·j − (k − j))·pⱼ·uₖ₋ⱼ, for j from 1 to k. */
  private power(u: number, p: number, q: number, k: number): void {
    const to = u + k;
    this.convolve(to, p, to, 1, k, 0, 1);
    this.convolve(to, to, q, 0, 0, 1, 0);
    this.convolve(this.spare, p, to, 1, k - 1, k, -1);
    this.subtract(to, to, this.spare);
    this.divide(to, to, p);
    this.divideByCount(to, k);
  }
}

import { addDown, addUp, ENTIRE, type Interval, interval } from "@tightbound/interval";
import { gamma, productAbove, sumError } from "@tightbound/interval/internal";

/**
 * A sum of intervals that loses next to nothing to rounding. The errors of the additions are found exactly and
 * summed apart. Each is at most u times a partial sum, so for n terms their own sum errs by at most γₙ² times the size.
 */
export class Sum {
  /** The sum of the terms' magnitudes, in floating point. */
  size = 0;
  #lo = 0;
  #hi = 0;
  #loError = 0;
  #hiError = 0;
  #count = 0;

  add(lo: number, hi: number): void {
    const lower = this.#lo + lo;
    const upper = this.#hi + hi;
    this.#loError += sumError(this.#lo, lo, lower);
    this.#hiError += sumError(this.#hi, hi, upper);
    this.#lo = lower;
    this.#hi = upper;
    this.size += Math.max(hi, -lo);
    this.#count++;
  }

  /** `slack` is added on both sides. An overflow gives [−∞, ∞]. */
  bounds(slack = 0): Interval {
    const share = gamma(this.#count + 1);
    const margin = addUp(slack, this.#count < 3 ? 0 : productAbove(share * share, this.size));
    const lo = addDown(this.#lo, addDown(this.#loError, -margin));
    const hi = addUp(this.#hi, addUp(this.#hiError, margin));
    return hi - lo < Infinity ? interval(lo, hi) : ENTIRE;
  }
}

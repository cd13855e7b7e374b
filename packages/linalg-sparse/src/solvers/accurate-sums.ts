import { MACHINE_EPSILON, SPLITTER, sumAbove } from "@tightbound/interval/internal";

/**
 * A vector of sums of products in about twice the working precision, with a running bound on their errors.
 *
 * Dekker's product gives a·x = p + e, to within 5η if it underflows (Ogita, Rump and Oishi, 2005), and TwoSum gives
 * high − p = s + q exactly. So only t = q − e and low + t are rounded, each by at most u times its computed size.
 * `slack` adds up those sizes. Overflow anywhere leaves ∞ or NaN in it.
 */
export class AccurateSums {
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  private readonly slack: Float64Array;

  constructor(size: number) {
    this.high = new Float64Array(size);
    this.low = new Float64Array(size);
    this.slack = new Float64Array(size);
  }

  /** Starts sum i afresh from first + second. */
  set(i: number, first: number, second = 0): void {
    this.high[i] = first;
    this.low[i] = second;
    this.slack[i] = 0;
  }

  /** Subtracts `values[k]`·x from sum `indices[k]`, for k from `from` to `to` − 1. */
  subtract(indices: Int32Array, values: Float64Array, from: number, to: number, x: number): void {
    const { high, low, slack } = this;
    const xHigh = SPLITTER * x - (SPLITTER * x - x);
    const xLow = x - xHigh;
    for (let k = from; k < to; k++) {
      const i = indices[k];
      const a = values[k];
      const aHigh = SPLITTER * a - (SPLITTER * a - a);
      const aLow = a - aHigh;
      const p = a * x;
      const e = aLow * xLow - (p - aHigh * xHigh - aLow * xHigh - aHigh * xLow);
      const s = high[i] - p;
      const taken = s - high[i];
      const t = high[i] - (s - taken) - (p + taken) - e;
      high[i] = s;
      low[i] += t;
      slack[i] += Math.abs(t) + Math.abs(low[i]);
    }
  }

  /** Sum i, rounded. */
  value(i: number): number {
    return this.high[i] + this.low[i];
  }

  /** At least the size of the exact sum i. */
  sizeAbove(i: number): number {
    return sumAbove(Math.abs(this.value(i)) + MACHINE_EPSILON * this.slack[i]);
  }
}

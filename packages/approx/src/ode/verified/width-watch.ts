import type { IntervalColumn } from "@tightbound/interval/internal";
import { type Step, UNNOTICED_WIDTH } from "./step.ts";

/** Bounds are useless when they are this many times as wide as anything that the solutions are known to do. */
const USELESS_WIDTH = 8;

/** Tells the true spread of the solutions from overestimation. It steers the run, and no proof rests on it. */
export class WidthWatch {
  /** For each source, the most that it has added to the states. */
  readonly influence: Float64Array;
  /** For each state, the part of its last width that the sources do not explain. */
  readonly excess: Float64Array;
  /** The largest state seen, leaving errors aside. */
  size: number;
  /** The sum of the widths that the field itself has given, as x′ = [−1, 1] does. */
  private drift = 0;
  private width = 0;

  constructor({ set }: Step, { lo, hi }: IntervalColumn) {
    this.size = Math.max(...lo.map(Math.abs), ...hi.map(Math.abs));
    this.influence = new Float64Array(set.sources);
    this.excess = new Float64Array(set.count);
  }

  /** Takes in the end of a step, just after `statesAt`. */
  observe({ set, centreImage, frameImage }: Step, { lo, hi }: IntervalColumn): void {
    let drift = 0;
    this.width = 0;
    for (let i = 0; i < set.count; i++) {
      let reach = 0;
      for (let j = 0; j < set.sources; j++) {
        const share = Math.abs(frameImage.mid[i * set.columns + j]) * set.radii[j];
        this.influence[j] = Math.max(this.influence[j], share);
        reach += share;
      }
      this.excess[i] = hi[i] - lo[i] - 2 * reach;
      this.width = Math.max(this.width, hi[i] - lo[i]);
      this.size = Math.max(this.size, Math.abs(centreImage.lo[i]) + reach - this.excess[i]);
      drift = Math.max(drift, centreImage.hi[i] - centreImage.lo[i]);
    }
    this.drift += drift;
  }

  isTooWide(maxWidth: number | undefined): boolean {
    return this.width > (maxWidth ?? USELESS_WIDTH * (this.size + this.drift) + UNNOTICED_WIDTH);
  }
}

import type { IntervalColumn } from "@tightbound/interval/internal";
import { type Step, UNNOTICED_WIDTH } from "./step.ts";

/** Bounds are useless when they are this many times as wide as anything that the solutions are known to do. */
const USELESS_WIDTH = 8;
/** They are loose if their overestimation is more than this share of their width, */
const LOOSE_SHARE = 0.1;
/** and more than this share of the solution's size, which rounding may explain. */
const ROUNDING_SHARE = 1e-8;

/** Tells the true spread of the solutions from overestimation. It steers the run, and no proof rests on it. */
export class WidthWatch {
  /** Whether the sources have ever left much of a state's greatest width unexplained, and now of its last. */
  wasLoose = false;
  isLoose = false;
  /** The largest state seen, leaving errors aside. */
  size: number;
  /** The sum of the widths that the field itself has given, as x′ = [−1, 1] does. */
  private drift = 0;
  private width = 0;
  private readonly greatestWidths: Float64Array;

  constructor({ set }: Step, { lo, hi }: IntervalColumn) {
    this.size = Math.max(...lo.map(Math.abs), ...hi.map(Math.abs));
    this.greatestWidths = new Float64Array(set.count);
  }

  /** Takes in the end of a step, just after `statesAt`. */
  observe({ set, centreImage, frameImage }: Step, { lo, hi }: IntervalColumn): void {
    let drift = 0;
    this.width = 0;
    this.isLoose = false;
    for (let i = 0; i < set.count; i++) {
      let reach = 0;
      for (let j = 0; j < set.sources; j++)
        reach += Math.abs(frameImage.mid[i * set.columns + j]) * set.radii[j];
      const width = hi[i] - lo[i];
      const excess = width - 2 * reach;
      this.width = Math.max(this.width, width);
      this.size = Math.max(this.size, Math.abs(centreImage.lo[i]) + reach - excess);
      this.greatestWidths[i] = Math.max(this.greatestWidths[i], width);
      if (excess > ROUNDING_SHARE * this.size) {
        this.isLoose ||= excess > LOOSE_SHARE * width;
        this.wasLoose ||= excess > LOOSE_SHARE * this.greatestWidths[i];
      }
      drift = Math.max(drift, centreImage.hi[i] - centreImage.lo[i]);
    }
    this.drift += drift;
  }

  isTooWide(maxWidth: number | undefined): boolean {
    return this.width > (maxWidth ?? USELESS_WIDTH * (this.size + this.drift) + UNNOTICED_WIDTH);
  }
}

// A step by Taylor's theorem, where the field is smooth.

import type { IntervalColumn } from "@tightbound/interval/internal";
import { magnitude, newColumn } from "./polynomials.ts";
import { LEAST_ERROR, type Refusal, type Step, UNNOTICED_WIDTH } from "./step.ts";

/** An error of this share of a state's width is never noticed. */
const WIDTH_SHARE = 1e-11;
/** Over a wide set, the higher terms of the variation may add this share of the width that its first term adds, */
const HIGHER_TERMS_SHARE = 0.12;
/** and this share of the set's own width. */
const SET_SHARE = 1e-6;
const SAFETY = 0.92;

export class TaylorStep {
  /** After an accepted step: by what factor the next may be longer. */
  growth = 1;
  private readonly step: Step;
  private readonly order: number;
  private readonly tolerance: number;
  private readonly allowed: Float64Array;
  private readonly excesses: Float64Array;
  private readonly last: IntervalColumn;

  constructor(step: Step, order: number, tolerance: number) {
    this.step = step;
    this.order = order;
    this.tolerance = tolerance;
    this.allowed = new Float64Array(step.count);
    this.excesses = new Float64Array(order);
    this.last = newColumn(step.count);
  }

  /** Does what is the same for every length of step. It must be repeated if the unit changes or another method ran. */
  prepare(): Refusal | undefined {
    const { step, order } = this;
    const { whole, central, variation, start, unit, set } = step;
    whole.start(step.box, start.lo, start.hi);
    if (!whole.series.isSmooth()) return { cause: "not-smooth", shrink: 1 };
    central.start({ lo: set.centre, hi: set.centre }, start.lo, start.hi);
    const isBounded =
      whole.extend(order - 1, unit) &&
      central.extend(order - 1, unit) &&
      variation.expand(whole.series, order - 1, unit);
    if (!isBounded) return { cause: "overflow", shrink: 1 / 64 };
    for (let k = 1; k < order; k++) this.excesses[k] = variation.excess(k);
    return undefined;
  }

  /**
   * Proves the step that was aimed at (the high-order enclosure of Corliss and Rihm).
   *
   * The enclosure is the range of the Taylor polynomial, widened by twice the allowed error. While a solution stays
   * in it, the remainder is at most the allowed error. So the solution is never at its edge, and can neither leave
   * it nor cease to exist.
   *
   * Far from a narrow pulse the field underflows, and the series of that doubt alone would keep the steps tiny. So
   * while the run `isSlow`, a state that is zero but for underflow may err by its own width.
   */
  attempt(isSlow: boolean): Refusal | undefined {
    const { step, order, allowed, last } = this;
    const { whole, central, remainder, enclosure, box, reach } = step;
    if (this.overestimates(reach)) return { cause: "inaccurate", shrink: 0.7 };
    whole.solution.enclose(order - 1, step.least, step.most, enclosure);
    for (let i = 0; i < step.count; i++) {
      const width = box.hi[i] - box.lo[i];
      const isUnderflow = isSlow && box.lo[i] <= 0 && box.hi[i] >= 0 && width < UNNOTICED_WIDTH;
      allowed[i] =
        this.tolerance * magnitude(enclosure, i) + (isUnderflow ? 1 : WIDTH_SHARE) * width + LEAST_ERROR;
      if (!step.pad(i, 2 * allowed[i])) return { cause: "overflow", shrink: 0.25 };
    }
    remainder.start(enclosure, step.earliest, step.latest);
    if (!remainder.series.isSmooth()) return { cause: "not-smooth", shrink: 0.5 };
    if (!remainder.extend(order, step.unit)) return { cause: "overflow", shrink: 0.25 };
    remainder.solution.getCoefficient(order, last);
    // The factor 2 in the margin covers the rounding of these products many times over.
    let worst = 0;
    for (let i = 0; i < step.count; i++) {
      let error = magnitude(last, i);
      for (let k = 0; k < order; k++) error *= reach;
      worst = Math.max(worst, error / allowed[i]);
    }
    // The remainder grows faster than the power of the length, as the enclosure grows too.
    // Engines differ in the last bits of a power. Without those bits, they all take the same steps.
    const change = SAFETY * Math.fround(worst ** (-1 / (1.3 * order)));
    if (!(worst <= 1)) return { cause: "inaccurate", shrink: Math.max(change, 0.25) };
    whole.solution.setCoefficient(order, last);
    central.solution.setCoefficient(order, last);
    step.degree = order;
    this.growth = Math.min(change, 4);
    return undefined;
  }

  /** Whether a step of this length would lose much more to interval arithmetic than several short ones. */
  private overestimates(reach: number): boolean {
    const { excesses, step } = this;
    let higher = 0;
    for (let k = this.order - 1; k >= 2; k--) higher = (higher + excesses[k]) * reach;
    return (higher - HIGHER_TERMS_SHARE * excesses[1]) * reach > SET_SHARE * step.width + LEAST_ERROR;
  }
}

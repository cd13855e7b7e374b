// A step of first order, across a kink or a jump of the field. It needs only that the field is defined and bounded.

import type { IntervalColumn } from "@tightbound/interval/internal";
import { magnitude, newColumn } from "./polynomials.ts";
import { LEAST_ERROR, type Refusal, type Step } from "./step.ts";

/** Where the field has slopes, the centre's error may be this share of the set's width, */
const CENTRE_SHARE = 1e-6;
/** and the length times the Lipschitz constant may be this. */
const MAX_STRETCH = 1 / 64;
/** Across a jump, where the set must grow, it may grow by this share. */
const JUMP_SHARE = 0.05;
/** The width that intervals in the formula give to the rate is no error of the step. It may grow by this factor. */
const OWN_WIDTH_FACTOR = 1.1;
const ENCLOSURE_TRIES = 4;
/** Where f is not Lipschitz, as √x at 0, the enclosure grows from nothing by a power at each try. The last resort waits. */
const PATIENT_TRIES = 200;
/** The field's own width is sampled at this share of the step. A jump in time is likely at an end, and not here. */
const SAMPLED_SHARE = 0.381966;
const TOO_LONG: Refusal = { cause: "inaccurate", shrink: 0.5 };

export class RoughStep {
  private readonly step: Step;
  private readonly range: IntervalColumn;
  private readonly rate: IntervalColumn;
  /** The rate at the centre and at one time alone. */
  private readonly ownRate: IntervalColumn;

  constructor(step: Step) {
    this.step = step;
    this.range = newColumn(step.count);
    this.rate = newColumn(step.count);
    this.ownRate = newColumn(step.count);
  }

  /** Proves the step that was aimed at, if its relative error is within the tolerance, which may be infinite. */
  attempt(tolerance: number): Refusal | undefined {
    const { step, rate, ownRate } = this;
    const { central, whole, remainder, enclosure } = step;
    const refusal = this.findEnclosure(tolerance < Infinity ? ENCLOSURE_TRIES : PATIENT_TRIES);
    if (refusal !== undefined) return refusal;
    const stretch = this.boundSlopes();
    if (stretch > MAX_STRETCH && stretch < Infinity && tolerance < Infinity) return TOO_LONG;
    const isLipschitz = stretch <= MAX_STRETCH && this.followCentre();
    if (!isLipschitz) {
      step.variation.hold();
      remainder.solution.getCoefficient(1, rate);
    }
    const noticeable = (isLipschitz ? CENTRE_SHARE : JUMP_SHARE) * step.width + LEAST_ERROR;
    for (let i = 0; i < step.count; i++) {
      const ownWidth = isLipschitz ? OWN_WIDTH_FACTOR * (ownRate.hi[i] - ownRate.lo[i]) : 0;
      const error = step.reach * (rate.hi[i] - rate.lo[i] - ownWidth);
      if (error > tolerance * magnitude(enclosure, i) + noticeable) return TOO_LONG;
    }
    central.solution.setCoefficient(0, { lo: step.set.centre, hi: step.set.centre });
    central.solution.setCoefficient(1, rate);
    remainder.solution.getCoefficient(1, rate);
    whole.solution.setCoefficient(0, step.box);
    whole.solution.setCoefficient(1, rate);
    step.degree = 1;
    return undefined;
  }

  /**
   * Finds E with box + [0, h]·f(E) in its interior. No solution can then reach the edge of E within the step.
   * This holds for Filippov's solutions too, whose velocities lie in the convex hull of nearby values of f.
   */
  private findEnclosure(maxTries: number): Refusal | undefined {
    const { step, range } = this;
    const { enclosure, remainder, box } = step;
    enclosure.lo.set(box.lo);
    enclosure.hi.set(box.hi);
    for (let tries = 0; tries <= maxTries; tries++) {
      remainder.start(enclosure, step.earliest, step.latest);
      if (!remainder.isFieldDefined()) return { cause: "undefined", shrink: 0.5 };
      if (!remainder.extend(1, step.unit)) return { cause: "overflow", shrink: 0.25 };
      remainder.solution.setCoefficient(0, box);
      remainder.solution.enclose(1, step.least, step.most, range);
      if (range.lo.every((lo, i) => lo > enclosure.lo[i] && range.hi[i] < enclosure.hi[i])) return undefined;
      // Each side gets room for its own movement only: more would feed back where f is steep, as √x is at 0.
      for (let i = 0; i < step.count; i++) {
        enclosure.lo[i] = range.lo[i] - (box.lo[i] - range.lo[i]) / 4;
        enclosure.hi[i] = range.hi[i] + (range.hi[i] - box.hi[i]) / 4;
      }
      // A state at rest may be set moving by the others, so the last try gives room to all.
      const margin = (tries === ENCLOSURE_TRIES - 1 ? step.motion / 4 : 0) + LEAST_ERROR;
      for (let i = 0; i < step.count; i++)
        if (!step.pad(i, margin)) return { cause: "overflow", shrink: 0.25 };
    }
    return TOO_LONG;
  }

  /** Sets up the mean-value form. Returns the length times the Lipschitz constant, which a jump makes infinite. */
  private boundSlopes(): number {
    const { whole, variation, enclosure, earliest, latest, reach, unit } = this.step;
    whole.start(enclosure, earliest, latest);
    return whole.series.isDefined() ? variation.bound(whole.series, reach * unit, unit) : Infinity;
  }

  /** Finds the rate of the centre alone. */
  private followCentre(): boolean {
    const { step, range, rate } = this;
    const { central, remainder, earliest, latest, set, unit } = step;
    const time = earliest + SAMPLED_SHARE * (latest - earliest);
    central.start({ lo: set.centre, hi: set.centre }, time, time);
    if (!central.extend(1, unit)) return false;
    central.solution.getCoefficient(1, this.ownRate);
    remainder.solution.getCoefficient(1, rate);
    // Each pass narrows the centre's path, which starts as wide as the movement of the whole set.
    for (let pass = 0; pass < 2; pass++) {
      central.solution.setCoefficient(0, { lo: set.centre, hi: set.centre });
      central.solution.setCoefficient(1, rate);
      central.solution.enclose(1, step.least, step.most, range);
      central.start(range, earliest, latest);
      if (!central.isFieldDefined() || !central.extend(1, unit)) return false;
      central.solution.getCoefficient(1, rate);
    }
    return true;
  }
}

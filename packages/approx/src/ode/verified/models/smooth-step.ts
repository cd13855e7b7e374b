// A step along a Taylor polynomial in time, where the field is smooth.

import { addUp, type Interval, mulUp, subDown } from "@tightbound/interval";
import { Polynomials } from "../polynomials.ts";
import { LEAST_ERROR, type Refusal } from "../step.ts";
import type { Slopes } from "./slopes.ts";
import { type ModelStep, OVERFLOW, TOO_LONG } from "./step.ts";

/** The step times the size of the Jacobian. In a longer step, the deviation's bounds lose much to intervals. */
const MAX_STRETCH = 0.8;
/** The remainder in time may be this share of the error that the degree in u causes anyway. */
const DEFECT_SHARE = 0.1;
/** What a step wastes of the inputs' effect may be this share of it. */
const WASTE_SHARE = 0.003;
const SAFETY = 0.9;

export class SmoothStep {
  /** After an accepted step: by what factor the next may be longer. */
  growth = 1;
  /** By state: the error that would not be noticed. */
  readonly allowed: Float64Array;
  private readonly step: ModelStep;
  private readonly order: number;
  private readonly widthShare: number;
  private readonly sizeShare: number;
  /** The path's coefficients, with the margins added to the values. */
  private readonly widened: Polynomials;
  private readonly remainders: Float64Array;

  /** A step may err by a share of each state's width, and by a share of its size. */
  constructor(step: ModelStep, order: number, widthShare: number, sizeShare: number) {
    this.step = step;
    this.order = order;
    this.widthShare = widthShare;
    this.sizeShare = sizeShare;
    this.allowed = new Float64Array(step.count);
    this.remainders = new Float64Array(step.count);
    this.widened = new Polynomials(step.count, order);
  }

  /** Finds the path. It serves for shorter steps too, until the unit changes or another method runs. */
  prepare(): Refusal | undefined {
    const { step, allowed } = this;
    if (!step.path.isSmooth) return { cause: "not-smooth", shrink: 1 };
    step.path.degree = 0;
    this.findAllowed();
    const isBounded = step.path.extend(this.order, step.unit, step.reach, allowed);
    return isBounded ? undefined : { cause: "overflow", shrink: 1 / 64 };
  }

  /** Proves the step that was aimed at. If it `mayWaste`, it is not kept short for the sake of the inputs. */
  attempt(mayWaste: boolean): Refusal | undefined {
    const { step } = this;
    this.findAllowed();
    let refusal = step.prove(false, () => this.bound());
    if (refusal?.cause === "not-smooth") refusal = step.prove(true, () => this.bound());
    if (refusal !== undefined || step.inputs === undefined) return refusal;
    const { waste, chord } = step.inputs;
    const { stretch } = step.deviation.response;
    let worst = 0;
    for (let i = 0; i < step.count; i++)
      worst = Math.max(
        worst,
        waste[i] / (WASTE_SHARE * (chord[i] + stretch * step.widthOf(i)) + this.allowed[i]),
      );
    this.growth = Math.min(this.growth, Math.max(SAFETY / Math.sqrt(worst), mayWaste ? 1 : 0));
    return worst <= 1 || mayWaste ? undefined : { cause: "inaccurate", shrink: Math.max(this.growth, 0.25) };
  }

  private findAllowed(): void {
    const { step } = this;
    for (let i = 0; i < step.count; i++)
      this.allowed[i] = this.widthShare * step.widthOf(i) + this.sizeShare * step.sizeOf(i) + LEAST_ERROR;
  }

  /**
   * At a fixed offset within the margins, the field and its slopes along the path are their Taylor polynomials in s, with
   * a last coefficient from somewhere in the step. That of the field is the only defect that the path has not bounded.
   */
  private bound(): Refusal | undefined {
    const { step, order, remainders } = this;
    const { slopes, gains, deviation, path, unit } = step;
    if (!step.sweep()) return OVERFLOW;
    if (!step.survey("isSmooth")) return { cause: "not-smooth", shrink: 0.5 };
    slopes.extend(step.swept, order, unit);
    for (let i = 0; i < step.count; i++) remainders[i] = mulUp(Math.abs(unit), slopes.sizeOf(i, order));
    step.setForcing(order, (i, k) => (k < order ? path.defects[i * path.ranges.stride + k] : remainders[i]));
    const excess = this.excessOfRemainder();
    if (!(excess < Infinity)) return OVERFLOW;
    // Engines differ in the last bits of a power. Without those bits, they all take the same steps.
    this.growth = Math.min(SAFETY * Math.fround(excess ** (-1 / (1.3 * order))), 4);
    if (excess > 1) return { cause: "inaccurate", shrink: Math.max(this.growth, 0.25) };

    gains?.extend(step.swept, order, unit);
    this.widen();
    const isBounded =
      this.expand(slopes, step.nominal) &&
      (gains === undefined || this.expand(gains, step.piece.part.values));
    if (!isBounded) return OVERFLOW;
    deviation.response.setMatrix(slopes.matrix, order);
    const { stretch } = deviation.response;
    this.growth = Math.min(this.growth, (SAFETY * MAX_STRETCH) / stretch);
    if (stretch > MAX_STRETCH) return { cause: "inaccurate", shrink: Math.max(this.growth, 0.25) };
    return deviation.bound(step.piece, slopes.matrix, order) ? undefined : TOO_LONG;
  }

  /** How many times too large the remainder in time is. */
  private excessOfRemainder(): number {
    const { count, deviation } = this.step;
    let worst = 0;
    for (let i = 0; i < count; i++) {
      const error = deviation.forcing[this.order * count + i] / (this.order + 1);
      worst = Math.max(worst, error / (this.allowed[i] + DEFECT_SHARE * deviation.forcing[i]));
    }
    return worst;
  }

  private widen(): void {
    const { lo, hi, stride } = this.widened;
    const { path, margins } = this.step;
    lo.set(path.ranges.lo);
    hi.set(path.ranges.hi);
    for (const [i, margin] of margins.entries()) {
      lo[i * stride] = subDown(lo[i * stride], margin);
      hi[i * stride] = addUp(hi[i * stride], margin);
    }
  }

  /** Stores the last coefficient, which the series has from the whole step, and then the others from its start. */
  private expand(slopes: Slopes, values: readonly Interval[]): boolean {
    const { order, widened } = this;
    const { unit, reach, start } = this.step;
    if (!slopes.store(order, order, unit, reach)) return false;
    slopes.start(widened, { lo: start, hi: start }, values);
    slopes.extend(widened, order - 1, unit);
    return slopes.store(0, order - 1, unit, reach);
  }
}

// A step along a Taylor polynomial in time, where the field is smooth.

import { magnitudeOf } from "@tightbound/expr-compiler/internal";
import { mulUp } from "@tightbound/interval";
import { LEAST_ERROR, type Refusal } from "../step.ts";
import type { Slopes } from "./slopes.ts";
import { type ModelStep, OVERFLOW, TOO_LONG } from "./step.ts";
import { VaryingSlopes } from "./varying-slopes.ts";

/** The step times the size of the Jacobian. In a longer step, the deviation's bounds lose much to intervals. */
const MAX_STRETCH = 0.8;
/** The remainder in time may be this share of the error that the degree in u causes anyway. */
const DEFECT_SHARE = 0.1;
/** What a step wastes of the inputs' effect may be this share of it. */
const WASTE_SHARE = 0.0007;
/** A step is cramped if the path's own coefficients, and the stretch, would allow one this many times as long. */
const CRAMPED = 5;
const SAFETY = 0.9;
const NOT_SMOOTH: Refusal = { cause: "not-smooth", shrink: 0.5 };

export class SmoothStep {
  /** After an accepted step: by what factor the next may be longer. */
  growth = 1;
  /** After an accepted step: whether intervals alone kept it short, since they overestimate the remainder so much. */
  isCramped = false;
  /** By state: the error that would not be noticed. */
  readonly allowed: Float64Array;
  private readonly step: ModelStep;
  private readonly order: number;
  private readonly widthShare: number;
  private readonly sizeShare: number;
  private readonly varying: VaryingSlopes | undefined;
  private readonly remainders: Float64Array;

  /** A step may err by a share of each state's width, and by a share of its size. */
  constructor(step: ModelStep, order: number, errorDegree: number, widthShare: number, sizeShare: number) {
    this.step = step;
    this.order = order;
    this.widthShare = widthShare;
    this.sizeShare = sizeShare;
    this.allowed = new Float64Array(step.count);
    this.remainders = new Float64Array(step.count);
    this.varying = errorDegree > 0 ? new VaryingSlopes(step, errorDegree, order) : undefined;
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
    const { first, last } = step.deviation;
    const refusal =
      this.boundTangent() ??
      step.prove(
        (i) => Math.max(first[i], last[i]),
        () => this.boundRest(),
      );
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
   * The field and its slopes along the path are their Taylor polynomials in s, with a last coefficient from somewhere
   * in the step. That of the field is the only defect that the path has not bounded.
   */
  private boundTangent(): Refusal | undefined {
    const { step, order, remainders } = this;
    const { slopes, gains, deviation, path, unit } = step;
    step.sweep();
    for (const each of gains ? [slopes, gains] : [slopes]) {
      each.start(step.swept, step.times, step.nominal);
      if (!each.series.isSmooth()) return NOT_SMOOTH;
    }
    slopes.extend(step.swept, order, unit);
    for (let i = 0; i < step.count; i++) remainders[i] = mulUp(Math.abs(unit), slopes.sizeOf(i, order));
    step.setForcing(order, (i, k) => (k < order ? path.defects[i * path.ranges.stride + k] : remainders[i]));
    const excess = this.excessOfRemainder();
    if (!(excess < Infinity)) return OVERFLOW;
    // Engines differ in the last bits of a power. Without those bits, they all take the same steps.
    this.growth = Math.min(SAFETY * Math.fround(excess ** (-1 / (1.3 * order))), 4);
    if (excess > 1) return { cause: "inaccurate", shrink: Math.max(this.growth, 0.25) };

    const isLimiting = this.growth < 2;
    gains?.extend(step.swept, order, unit);
    if (!this.expand(slopes) || (gains && !this.expand(gains))) return OVERFLOW;
    deviation.response.setMatrix(slopes.matrix, order);
    const { stretch } = deviation.response;
    this.growth = Math.min(this.growth, (SAFETY * MAX_STRETCH) / stretch);
    if (stretch > MAX_STRETCH) return { cause: "inaccurate", shrink: Math.max(this.growth, 0.25) };
    deviation.transition.load(slopes.matrix, order);
    this.varying?.refine();
    if (!deviation.bound(step.piece, slopes.matrix, order)) return TOO_LONG;
    this.isCramped = isLimiting && CRAMPED * deviation.response.stretch < MAX_STRETCH && this.hasRoom();
    return undefined;
  }

  /** Off the path and the inputs' midpoints, the field leaves its tangent by a term of second order. */
  private boundRest(): Refusal | undefined {
    const { step, remainders } = this;
    const { field, count } = step;
    if (!step.enclose()) return OVERFLOW;
    if (!field.series.isSmooth()) return NOT_SMOOTH;
    for (let i = 0; i < count; i++) field.setMove(i, step.margins[i]);
    for (const [k, at] of step.space.problem.inputs.entries()) field.setMove(at, step.radii[k]);
    field.expand();
    for (let i = 0; i < count; i++) remainders[i] = field.sizeOf(i, 2) * Math.abs(step.unit) * step.reach;
    return step.deviation.boundWith(remainders) ? undefined : OVERFLOW;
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

  private hasRoom(): boolean {
    const { path, reach } = this.step;
    const weight = Math.fround((CRAMPED * reach) ** this.order);
    return this.allowed.every((error, i) => magnitudeOf(path.term(i, this.order)) * weight < error);
  }

  /** Stores the last coefficient, which the series has from the whole step, and then the others from its start. */
  private expand(slopes: Slopes): boolean {
    const { order } = this;
    const { unit, reach, start, path, nominal } = this.step;
    if (!slopes.store(order, order, unit, reach)) return false;
    slopes.start(path.ranges, { lo: start, hi: start }, nominal);
    slopes.extend(path.ranges, order - 1, unit);
    return slopes.store(0, order - 1, unit, reach);
  }
}

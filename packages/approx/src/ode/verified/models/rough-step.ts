// A step across a kink or a jump of the field. Its path is straight, or bent by a constant.

import { add, ENTIRE, type Interval, interval, mag, mul, numsToInterval, sub } from "@tightbound/interval";
import { middleOf } from "../doubleton.ts";
import { LEAST_ERROR, type Refusal } from "../step.ts";
import { Slopes } from "./slopes.ts";
import { type ModelStep, OVERFLOW, TOO_LONG } from "./step.ts";

/** The error that is due to the step's length may be this share of what the kink or the jump causes anyway, */
const OWN_SHARE = 0.25;
/** and this share of the state's size. */
const SIZE_SHARE = 1e-8;
/** The step times the Lipschitz constant. The slopes' change in time counts as their width. */
const MAX_STRETCH = 1 / 8;
/** Across a jump, a step may widen the set by this share. */
const JUMP_SHARE = 0.05;
const UNDEFINED: Refusal = { cause: "undefined", shrink: 0.5 };

export class RoughStep {
  /** Whether the last attempt found no bounded slopes to use, as at a jump. */
  wasByValues = false;
  private readonly step: ModelStep;
  private readonly widthShare: number;
  private readonly allowed: Float64Array;
  private readonly own: Float64Array;
  private readonly mismatch: Float64Array;
  private readonly bends: Float64Array;
  /** By the time. */
  private readonly drifts: Slopes;

  /** A step may err by a share of each state's width. */
  constructor(step: ModelStep, widthShare: number) {
    const { field, count } = step.space.problem;
    this.step = step;
    this.widthShare = widthShare;
    this.allowed = new Float64Array(count);
    this.own = new Float64Array(count);
    this.mismatch = new Float64Array(count);
    this.bends = new Float64Array(count);
    this.drifts = new Slopes(field, count, field.variables.slice(0, 1), 0);
  }

  /** Proves the step that was aimed at, if it is accurate enough or `isForced`. */
  attempt(isForced: boolean): Refusal | undefined {
    const { step, allowed } = this;
    if (!step.path.extend(1, step.unit, step.reach, allowed.fill(0))) return OVERFLOW;
    for (let i = 0; i < step.count; i++)
      allowed[i] = isForced
        ? Infinity
        : this.widthShare * step.widthOf(i) + SIZE_SHARE * step.sizeOf(i) + LEAST_ERROR;
    this.bends.fill(0);
    const refusal = step.prove(
      (i) => step.piece.radius(i),
      () => this.boundBySlopes(),
    );
    this.wasByValues = refusal !== undefined;
    if (refusal === undefined) return undefined;
    if (refusal.cause === "inaccurate" && !isForced) return refusal;
    step.path.degree = 1;
    return step.prove(
      (i) => step.piece.radius(i),
      () => this.boundByValues(),
    );
  }

  /**
   * Where the field has bounded slopes J, it changes along the path at a rate in unit·(J·∂X/∂s + unit·∂f/∂t). The path
   * is bent to follow the middle of that, as found for the straight path, and the rest is a defect that grows with s.
   * Off the path the mean-value theorem serves, first in the states at the inputs' midpoints, and then in the inputs.
   */
  private boundBySlopes(): Refusal | undefined {
    const { step, bends, mismatch, allowed } = this;
    const { path, slopes, gains, deviation, unit, reach, count } = step;
    for (const isStraight of path.degree === 1 ? [true, false] : [false]) {
      step.sweep();
      if (!step.enclose()) return OVERFLOW;
      step.swept.setCoefficient(0, step.enclosure);
      for (const each of gains ? [slopes, this.drifts, gains] : [slopes, this.drifts]) {
        each.start(step.swept, step.times, each === gains ? step.piece.part.values : step.nominal);
        if (!each.series.isDefined()) return UNDEFINED;
      }
      for (let i = 0; i < count; i++) {
        const change = this.changeOf(i);
        if (!(mag(change) < Infinity)) return OVERFLOW;
        if (isStraight) bends[i] = middleOf(change.lo, change.hi) / 2;
        mismatch[i] = mag(sub(change, mul(2, bends[i])));
        if ((mismatch[i] * reach * reach) / 2 > allowed[i] + OWN_SHARE * this.defectOf(i) * reach)
          return TOO_LONG;
      }
      for (const [i, bend] of bends.entries()) path.setBend(i, bend);
      path.degree = 2;
    }
    if (!slopes.store(0, 0, unit, reach) || gains?.store(0, 0, unit, reach) === false) return OVERFLOW;
    deviation.response.setMatrix(slopes.matrix, 0);
    if (deviation.response.stretch > MAX_STRETCH) return TOO_LONG;
    deviation.transition.load(slopes.matrix, 0);
    step.setForcing(1, (i, k) => (k === 0 ? this.defectOf(i) : mismatch[i]));
    return deviation.bound(step.piece, slopes.matrix, 0) ? undefined : TOO_LONG;
  }

  private defectOf(state: number): number {
    const { defects, ranges } = this.step.path;
    return defects[state * ranges.stride];
  }

  private changeOf(state: number): Interval {
    const { slopes, swept, unit, count } = this.step;
    const entry = ({ series: { lo, hi, outputs } }: Slopes, at: number): Interval =>
      hi[outputs[at]] - lo[outputs[at]] < Infinity ? interval(lo[outputs[at]], hi[outputs[at]]) : ENTIRE;
    let sum = mul(unit, entry(this.drifts, count + state));
    for (let j = 0; j < count; j++) {
      const rate = numsToInterval(swept.lo[j * swept.stride + 1], swept.hi[j * swept.stride + 1]);
      sum = add(sum, mul(entry(slopes, count + state * count + j), rate));
    }
    return mul(unit, sum);
  }

  /**
   * Otherwise all that the field does within the margins, under any input, counts as defect. That holds for Filippov's
   * solutions too, whose velocities lie in the convex hull of nearby values.
   */
  private boundByValues(): Refusal | undefined {
    const { step, own, mismatch, allowed } = this;
    const { path, slopes, gains, deviation, piece, reach, start } = step;
    step.sweep();
    if (!step.enclose()) return OVERFLOW;
    if (!path.boundMismatch(piece, step.times, reach, step.margins, mismatch)) return UNDEFINED;
    if (!mismatch.every((size) => size < Infinity)) return OVERFLOW;
    const radii = mismatch.map((_, i) => piece.radius(i));
    if (!path.boundMismatch(piece, { lo: start, hi: start }, 0, radii, own)) return UNDEFINED;
    for (let i = 0; i < step.count; i++) {
      const isAccurate = (mismatch[i] - (1 + OWN_SHARE) * own[i]) * reach <= allowed[i];
      const isShort = (mismatch[i] - own[i]) * reach <= JUMP_SHARE * step.widthOf(i) + allowed[i];
      if (!isAccurate || !isShort) return TOO_LONG;
    }
    for (const { matrix } of gains ? [slopes, gains] : [slopes]) {
      matrix.mid.fill(0);
      matrix.rad.fill(0);
    }
    deviation.transition.load(slopes.matrix, 0);
    step.setForcing(0, (i) => mismatch[i]);
    return deviation.bound(piece, slopes.matrix, 0) ? undefined : OVERFLOW;
  }
}

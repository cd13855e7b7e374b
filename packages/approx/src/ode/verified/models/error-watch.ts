import type { Model } from "@tightbound/expr-compiler/internal";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { BoxField } from "../box-field.ts";
import type { VerifiedProblem } from "../problem.ts";
import { UNNOTICED_WIDTH } from "../step.ts";
import type { Piece } from "./piece.ts";
import type { ModelStep } from "./step.ts";

/** Errors below this share of the largest value that a state has had do not count. */
const SIZE_SHARE = 1e-7;
/** Errors are useless when they are this many times as large as anything that the solutions are known to do. */
const USELESS_ERROR = 4;
/** Both halves inherit all errors. So once those are this share of the width, a split comes too late. */
const SPOILT_SHARE = 0.25;
/** A width that passes through 0, as that of a turning segment does, is remembered with this factor for each step. */
const WIDTH_MEMORY = 0.8;

/** Weighs the errors of the pieces against the true spread of the solutions. It steers the run, and no proof rests on it. */
export class ErrorWatch {
  /** By state: the width by which the errors of the piece in hand are judged. */
  readonly scales: Float64Array;
  /** By state: the largest value seen, leaving errors aside. */
  private readonly peaks: Float64Array;
  /** The sum of the errors that the field itself has given, as one with a jump does. */
  private drift = 0;

  /** For what inputs add to that. */
  private readonly field: BoxField | undefined;

  constructor(problem: VerifiedProblem) {
    const { count, inputs } = problem;
    this.field = inputs.length > 0 ? new BoxField(problem) : undefined;
    this.scales = new Float64Array(count);
    this.peaks = new Float64Array(count);
  }

  get size(): number {
    return Math.max(...this.peaks);
  }

  /** Takes in where a piece stands. */
  observe({ polynomials, driven, widths }: Piece): void {
    for (const [i, { lo, hi }] of polynomials.entries()) {
      widths[i] = Math.max(hi - lo + 2 * driven.hull[i], WIDTH_MEMORY * widths[i]);
      this.peaks[i] = Math.max(this.peaks[i], Math.max(-lo, hi) + driven.hull[i]);
    }
  }

  /** Finds the scales: the widths of the whole set, unless its pieces seem far apart because their times differ. */
  weigh(piece: Piece, models: readonly Model[], open: readonly Piece[]): void {
    for (const [i, { lo, hi }] of models.entries()) {
      let [least, most] = [Infinity, -Infinity];
      for (const { polynomials } of open) {
        least = Math.min(least, polynomials[i].lo);
        most = Math.max(most, polynomials[i].hi);
      }
      const own = Math.max(piece.widths[i], hi - lo);
      const floor = SIZE_SHARE * Math.max(this.peaks[i], -lo, hi) + UNNOTICED_WIDTH;
      this.scales[i] = Math.max(own, Math.min(most - least, own * open.length)) + floor;
    }
  }

  /** A proved step's errors that a split would lessen, as shares of the scales: the path's defect, and all. */
  lossOf(step: ModelStep, pieces: number): { defect: number; all: number } {
    const { path, deviation, reach, inputs, piece, times } = step;
    let [defect, all, drift] = [0, 0, 0];
    for (let i = 0; i < this.scales.length; i++) {
      const scale = this.scales[i] + (inputs ? deviation.last[i] : 0);
      let own = 0;
      for (let k = path.degree - 1; k >= 0; k--)
        own = (own + path.defects[i * path.ranges.stride + k] / (k + 1)) * reach;
      drift = Math.max(drift, own);
      defect = Math.max(defect, own / scale);
      all = Math.max(all, (inputs ? own : deviation.fresh[i]) / scale);
    }
    if (this.field !== undefined) {
      const centre = Float64Array.from(piece.polynomials, ({ coefficients }) => coefficients[0]);
      this.field.evaluate({ lo: centre, hi: centre }, { lo: step.start, hi: step.start }, piece.part.values);
      drift += (times.hi - times.lo) * this.field.spread;
    }
    this.drift += drift / pieces;
    return { defect, all };
  }

  isSpoilt({ errors }: Piece): boolean {
    return this.scales.some((scale, i) => errors.hull[i] > SPOILT_SHARE * scale);
  }

  isUseless({ errors }: Piece): boolean {
    return Math.max(...errors.hull) > USELESS_ERROR * (this.size + this.drift) + UNNOTICED_WIDTH;
  }

  /** Whether errors make up more than a share of the box around the pieces that have ended. */
  isLoose(pieces: readonly Piece[], { lo, hi }: IntervalColumn, share: number): boolean {
    return this.peaks.some((peak, i) => {
      const least = Math.min(...pieces.map(({ polynomials, driven }) => polynomials[i].lo - driven.hull[i]));
      const most = Math.max(...pieces.map(({ polynomials, driven }) => polynomials[i].hi + driven.hull[i]));
      const excess = Math.max(least - lo[i], 0) + Math.max(hi[i] - most, 0);
      return excess > share * (hi[i] - lo[i]) + SIZE_SHARE * peak;
    });
  }
}

// One preconditioned equation of the interval Newton operator, solved for its own unknown.

import {
  gamma,
  radiusAbout,
  spend,
  sumAbove,
  UNDERFLOW_MARGIN,
  widenChainUp,
} from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import type { Linearisation } from "./linearisation.ts";
import type { ApproximateInverse } from "./preconditioner.ts";

function widenChainDown(x: number): number {
  return -widenChainUp(-x);
}

/** Works on C·J·(x − c) = −C·f(c), where C is an approximate inverse. */
export class GaussSeidel {
  /** Bounds on the offset that `isolate` found. */
  readonly step: Float64Array = new Float64Array(2);
  private readonly jacobian: Linearisation;
  private readonly centre: FlatBox;
  private readonly residuals: Float64Array;
  // By column, in midpoint-radius form: X − c, and one row of C·J.
  private readonly offsets: Float64Array;
  private readonly offsetRadii: Float64Array;
  private readonly slopes: Float64Array;
  private readonly slopeRadii: Float64Array;
  /** More than the roundings in any sum of products here: each has at most 2n + 2 terms. */
  private readonly roundings: number;

  /** The caller keeps J, c and f(c) up to date. */
  constructor(jacobian: Linearisation, centre: FlatBox, residuals: Float64Array) {
    const size = jacobian.axes.length;
    this.jacobian = jacobian;
    this.centre = centre;
    this.residuals = residuals;
    this.offsets = new Float64Array(size);
    this.offsetRadii = new Float64Array(size);
    this.slopes = new Float64Array(size);
    this.slopeRadii = new Float64Array(size);
    this.roundings = 4 * size + 16;
  }

  /** Whether the slope of this column is not 0, in the equation that was isolated last. */
  excludesZero(column: number): boolean {
    return Math.abs(this.slopes[column]) > this.slopeRadii[column];
  }

  /** Whether it strictly dominates that equation, with the radii of the offsets as weights. */
  dominates(own: number): boolean {
    const { slopes, slopeRadii, offsetRadii } = this;
    let rest = 0;
    for (let j = 0; j < slopes.length; j++)
      rest += (slopeRadii[j] + (j === own ? 0 : Math.abs(slopes[j]))) * offsetRadii[j];
    return sumAbove(rest, this.roundings) < widenChainDown(Math.abs(slopes[own]) * offsetRadii[own]);
  }

  setOffset(column: number, box: FlatBox): void {
    const at = 2 * this.jacobian.axes[column];
    const lo = box[at] - this.centre[at];
    const hi = box[at + 1] - this.centre[at];
    this.offsets[column] = 0.5 * lo + 0.5 * hi;
    this.offsetRadii[column] = radiusAbout(this.offsets[column], lo, hi) + gamma(8) * Math.max(-lo, hi);
  }

  /**
   * Solves one preconditioned equation for its pivot's offset, into `step`. Overflow leaves the whole line.
   * Returns whether the pivot outweighs the other columns.
   *
   * A computed sum of products is within `rounding` times the sum of their sizes of the exact one, plus what
   * underflow loses. Each radius takes that in, and is then raised by the same share for its own rounding.
   */
  isolate(inverse: ApproximateInverse, pivot: number): boolean {
    const { slopes, slopeRadii, offsets, offsetRadii, residuals, roundings } = this;
    const rounding = gamma(roundings);
    const { rank, rows, weights } = inverse;
    const first = inverse.weigh(pivot);
    const { starts, columns, centres, radii } = this.jacobian;
    const size = slopes.length;
    spend(size + columns.length);
    for (let j = 0; j < size; j++) slopes[j] = slopeRadii[j] = 0;
    let sum = 0;
    let radius = 0;
    for (let k = 0; k < rank; k++) {
      const weight = weights[first + k];
      if (weight === 0) continue;
      const row = rows[k];
      const magnitude = Math.abs(weight);
      const residual = 0.5 * residuals[2 * row] + 0.5 * residuals[2 * row + 1];
      const spread = radiusAbout(residual, residuals[2 * row], residuals[2 * row + 1]);
      sum -= weight * residual;
      radius += magnitude * padded(spread, residual, rounding);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
        slopes[columns[entry]] += weight * centres[entry];
        slopeRadii[columns[entry]] += magnitude * padded(radii[entry], centres[entry], rounding);
      }
    }

    const own = inverse.columns[pivot];
    let interference = 0;
    for (let j = 0; j < size; j++) {
      slopeRadii[j] = sumAbove(slopeRadii[j], roundings);
      if (j === own) continue;
      const reach = Math.abs(offsets[j]) + offsetRadii[j];
      sum -= slopes[j] * offsets[j];
      interference +=
        Math.abs(slopes[j]) * padded(offsetRadii[j], offsets[j], rounding) + slopeRadii[j] * reach;
    }
    radius = sumAbove(radius + interference, roundings);
    this.divide(widenChainDown(sum - radius), widenChainUp(sum + radius), own);
    return interference <= (Math.abs(slopes[own]) - 1.5 * slopeRadii[own]) * offsetRadii[own];
  }

  /**
   * Bounds the offsets t in a column for which slope·t lies in [lo, hi] for some slope. The preconditioner has
   * brought the slopes near 1 unless they are wide, so the case where all are negative is left out.
   */
  private divide(lo: number, hi: number, column: number): void {
    const { step } = this;
    const leastSlope = widenChainDown(this.slopes[column] - this.slopeRadii[column]);
    const greatestSlope = widenChainUp(this.slopes[column] + this.slopeRadii[column]);
    step[0] = -Infinity;
    step[1] = Infinity;
    const isUsable = hi - lo < Infinity && greatestSlope > 0 && greatestSlope < Infinity;
    if (!isUsable) return;

    if (leastSlope > 0) {
      // All slopes are positive: ordinary division, in which the least slope takes a bound furthest from 0.
      step[0] = widenChainDown(lo / (lo < 0 ? leastSlope : greatestSlope));
      step[1] = widenChainUp(hi / (hi > 0 ? leastSlope : greatestSlope));
      return;
    }
    // The slopes hold 0. If the product may be 0 too, any offset will do. Otherwise the positive slopes give one
    // half-line, and the negative ones another, which goes if no offset in the box makes a product that large.
    const steepestFall = -leastSlope;
    if (lo > 0) {
      const reachBelow = Math.max(widenChainUp(this.offsetRadii[column] - this.offsets[column]), 0);
      if (widenChainUp(steepestFall * reachBelow) < lo) step[0] = widenChainDown(lo / greatestSlope);
    } else if (hi < 0) {
      const reachAbove = Math.max(widenChainUp(this.offsetRadii[column] + this.offsets[column]), 0);
      if (widenChainUp(steepestFall * reachAbove) < -hi) step[1] = widenChainUp(hi / greatestSlope);
    }
  }
}

/** A radius, plus the share of its centre that rounding may cost, even where that share underflows. */
function padded(radius: number, centre: number, rounding: number): number {
  return radius + rounding * Math.abs(centre) + UNDERFLOW_MARGIN;
}

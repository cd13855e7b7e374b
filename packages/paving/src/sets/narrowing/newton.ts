// The preconditioned interval Newton operator of Hansen and Sengupta.
//
// Let J hold all slopes of f on the box X, and let c be in X. For any matrix C, a zero x in X solves
// C·A·(x − c) = −C·f(c) for some A in J, and a Gauss-Seidel sweep bounds it. If the sweep maps X strictly into
// itself, X holds exactly one zero (Neumaier, Interval Methods for Systems of Equations, section 5.1).

import type { Formula, Narrower } from "@tightbound/expr-compiler";
import { addDown, addUp } from "@tightbound/interval";
import {
  gamma,
  MACHINE_EPSILON,
  NEAR_UNDERFLOW,
  radiusAbout,
  sumAbove,
  UNDERFLOW_MARGIN,
  widenChainUp,
} from "@tightbound/interval/internal";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf, copyBox } from "../../boxes/sides.ts";
import { Linearisation, type Sharpener } from "./linearisation.ts";
import { Preconditioner } from "./preconditioner.ts";

/** Encloses all outputs of the formula on a box. */
export type Evaluation = Pick<Narrower, "enclose">;

/** A region is widened at most this many times, by ever more multiples of this share of its width. */
const MAX_INFLATIONS = 8;
const INFLATION = 0.1;
/** It gains a few ulps and this much too, so that a box of one point, even at 0, gets an inside. */
const LEAST_MARGIN = 1e20 * NEAR_UNDERFLOW;
const MARGIN_ULPS = 16;

function widenChainDown(x: number): number {
  return -widenChainUp(-x);
}

export class Newton {
  readonly jacobian: Linearisation;
  /** Whether, by the last sweep, the box looked small enough for `prove` to succeed. */
  isPromising = false;
  readonly values: Evaluation;
  private readonly preconditioner: Preconditioner;
  private readonly centre: FlatBox;
  private readonly image: FlatBox;
  private readonly residuals: Float64Array;
  // By column, in midpoint-radius form: X − c, and one row of C·J.
  private readonly offsets: Float64Array;
  private readonly offsetRadii: Float64Array;
  private readonly slopes: Float64Array;
  private readonly slopeRadii: Float64Array;
  /** More than the roundings in any sum of products here: each has at most 2n + 2 terms. */
  private readonly roundings: number;
  /** Bounds on the offset that `isolate` found. */
  private readonly step = new Float64Array(2);

  /** `axes` are the unknowns. The other variables are parameters, and their sides are never changed. */
  constructor(
    formula: Formula<readonly string[]>,
    values: Narrower,
    axes: readonly number[],
    sharpen?: Sharpener,
  ) {
    const size = axes.length;
    this.jacobian = new Linearisation(formula, values.outputCount, axes, sharpen);
    this.values = sharpen?.(formula, values) ?? values;
    this.preconditioner = new Preconditioner(size);
    this.centre = new Float64Array(2 * values.variableCount);
    this.image = new Float64Array(2 * values.variableCount);
    this.residuals = new Float64Array(2 * values.outputCount);
    this.offsets = new Float64Array(size);
    this.offsetRadii = new Float64Array(size);
    this.slopes = new Float64Array(size);
    this.slopeRadii = new Float64Array(size);
    this.roundings = 4 * size + 16;
  }

  /** The rows that the last sweep solved. With more rows than unknowns, they are a choice of them. */
  get solvedRows(): Int32Array {
    return this.preconditioner.rows.subarray(0, this.preconditioner.rank);
  }

  /** One sweep, which keeps every common zero of the rows. False if there is none. */
  contract(box: FlatBox, rows: readonly number[], values: Evaluation = this.values): boolean {
    this.isPromising = false;
    if (!this.prepare(box, rows, values)) return true;
    const { rank, columns } = this.preconditioner;
    let isPromising = rank === this.offsets.length;
    for (let pivot = 0; pivot < rank; pivot++) {
      isPromising = this.isolate(pivot) && isPromising;
      const at = 2 * this.jacobian.axes[columns[pivot]];
      const lo = addDown(this.centre[at], this.step[0]);
      const hi = addUp(this.centre[at], this.step[1]);
      if (lo > box[at]) box[at] = lo;
      if (hi < box[at + 1]) box[at + 1] = hi;
      if (box[at] > box[at + 1]) return false;
      this.setOffset(columns[pivot], box);
    }
    this.isPromising = isPromising;
    return true;
  }

  /**
   * Looks for a `region` around the box in which `solvedRows` have exactly one zero, for each value of the
   * parameters and of the unknowns without a pivot. If it finds one, it replaces the box by bounds on that zero,
   * which may lie outside the box as it was. As many rows are solved as there are rows or unknowns.
   */
  prove(box: FlatBox, rows: readonly number[], region: FlatBox): boolean {
    const { image, preconditioner, jacobian } = this;
    const wanted = Math.min(rows.length, jacobian.axes.length);
    copyBox(box, image);
    if (!this.prepare(box, rows, this.values)) return false;
    for (let round = 0; round < MAX_INFLATIONS && preconditioner.rank === wanted; round++) {
      copyBox(box, region);
      for (let pivot = 0; pivot < wanted; pivot++) {
        const at = 2 * jacobian.axes[preconditioner.columns[pivot]];
        const lo = Math.min(box[at], image[at]);
        const hi = Math.max(box[at + 1], image[at + 1]);
        const margin =
          INFLATION * (1 + round) * (hi - lo) +
          MARGIN_ULPS * MACHINE_EPSILON * Math.max(-lo, hi) +
          LEAST_MARGIN;
        region[at] = lo - margin;
        region[at + 1] = hi + margin;
      }
      if (!this.prepare(region, rows, this.values) || preconditioner.rank < wanted) return false;
      if (!this.mapsInside(region)) continue;
      copyBox(image, box);
      return true;
    }
    return false;
  }

  /**
   * Whether the rows, as many as there are unknowns, take no value twice in the box. That holds if C·J is strictly
   * diagonally dominant with the radii as weights, since every matrix of slopes is then regular.
   */
  isRegular(box: FlatBox, rows: readonly number[]): boolean {
    const { slopes, slopeRadii, offsetRadii, preconditioner } = this;
    if (!this.prepare(box, rows, this.values) || preconditioner.rank < slopes.length) return false;
    for (let pivot = 0; pivot < slopes.length; pivot++) {
      this.isolate(pivot);
      const own = preconditioner.columns[pivot];
      let rest = 0;
      for (let j = 0; j < slopes.length; j++)
        rest += (slopeRadii[j] + (j === own ? 0 : Math.abs(slopes[j]))) * offsetRadii[j];
      if (!(sumAbove(rest, this.roundings) < widenChainDown(Math.abs(slopes[own]) * offsetRadii[own])))
        return false;
    }
    return true;
  }

  /** Sweeps into `image`, without cutting it down to the region. */
  private mapsInside(region: FlatBox): boolean {
    const { image, preconditioner } = this;
    copyBox(region, image);
    let isInside = true;
    for (let pivot = 0; pivot < preconditioner.rank; pivot++) {
      const column = preconditioner.columns[pivot];
      const at = 2 * this.jacobian.axes[column];
      this.isolate(pivot);
      // An unbounded step says nothing, and a pivot that may be zero proves nothing.
      const isRegular = Math.abs(this.slopes[column]) > this.slopeRadii[column];
      image[at] = isRegular ? addDown(this.centre[at], this.step[0]) : -Infinity;
      image[at + 1] = isRegular ? addUp(this.centre[at], this.step[1]) : Infinity;
      if (region[at] < image[at] && image[at + 1] < region[at + 1]) this.setOffset(column, image);
      else isInside = false;
    }
    return isInside;
  }

  /** Linearises about the centre. False if an unknown is unbounded or no row is usable. */
  private prepare(box: FlatBox, rows: readonly number[], values: Evaluation): boolean {
    const { centre, jacobian } = this;
    jacobian.update(box);
    copyBox(box, centre);
    for (let column = 0; column < jacobian.axes.length; column++) {
      const at = 2 * jacobian.axes[column];
      if (!(box[at + 1] - box[at] < Infinity)) return false;
      centre[at] = centre[at + 1] = centreOf(box[at], box[at + 1]);
      this.setOffset(column, box);
    }
    this.preconditioner.update(jacobian, rows);
    if (this.preconditioner.rank === 0) return false;
    values.enclose(centre, this.residuals);
    return true;
  }

  private setOffset(column: number, box: FlatBox): void {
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
  private isolate(pivot: number): boolean {
    const { slopes, slopeRadii, offsets, offsetRadii, residuals, roundings } = this;
    const rounding = gamma(roundings);
    const { rank, rows, weights } = this.preconditioner;
    const { starts, columns, centres, radii } = this.jacobian;
    const size = slopes.length;
    for (let j = 0; j < size; j++) slopes[j] = slopeRadii[j] = 0;
    let sum = 0;
    let radius = 0;
    for (let k = 0; k < rank; k++) {
      const weight = weights[pivot * size + k];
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

    const own = this.preconditioner.columns[pivot];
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

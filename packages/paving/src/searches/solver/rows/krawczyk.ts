// Krawczyk's operator on many small boxes at once.
//
// Let J hold all slopes of f on the box X, let c be in X and let r bound |X − c|. For any matrix C, let E bound
// |I − C·J|, and let K = c − C·f(c) ± E·r. Then K holds every zero in X. If E·r < r, all matrices in J are regular, so
// X holds at most one zero. If K lies strictly inside X, it holds exactly one (Neumaier, Interval Methods for Systems of
// Equations, theorem 5.1.8). As f and J are enclosed over a row's cells, this holds for each value in those.

import {
  gamma,
  radiusAbout,
  sumAbove,
  UNDERFLOW_MARGIN,
  widenDown,
  widenUp,
} from "@tightbound/interval/internal";
import { type Cells, type LaneFormulas, Lanes, MAX_LANES, planes } from "./lanes.ts";
import { invert } from "./small-inverse.ts";

/** What is proved of a lane's box. They combine with `|`. */
export const Fact = {
  /** It holds no solution. */
  empty: 1,
  /** The equations have at most one zero in it. */
  regular: 2,
  /** They have exactly one, which is in the image. */
  root: 4,
  /** All relations are defined in it, and the inequalities hold. */
  allowed: 8,
  /** The slopes vary so little that the image is hardly wider than the set of zeros. */
  sharp: 16,
} as const;

/** An image is sharp if E·r is at most this share of r. */
const SHARP = 0.05;

/**
 * x over the divisor for its sign, rounded once: one term is exactly 0, and the other has x itself, or overflows away
 * from 0. The signs of residuals are random, so a branch would be mispredicted half the time.
 */
function quotient(x: number, ifPositive: number, ifNegative: number): number {
  return (0.5 * (x + Math.abs(x))) / ifPositive + (0.5 * (x - Math.abs(x))) / ifNegative;
}

/** At most c − v/s, for every v up to `high` and every s from `least` > 0 to `greatest`. Each rounding is widened. */
export function newtonBelow(centre: number, high: number, least: number, greatest: number): number {
  return widenDown(centre - widenUp(quotient(high, least, greatest)), 0);
}

/** The mirror image of `newtonBelow`. */
export function newtonAbove(centre: number, low: number, least: number, greatest: number): number {
  return widenUp(centre - widenDown(quotient(low, greatest, least)), 0);
}

export class Krawczyk {
  /** The caller sets these: by unknown, a point of each lane's box. */
  readonly centres: readonly Float64Array[];
  readonly facts: Uint8Array = new Uint8Array(MAX_LANES);
  /** K, or NaN where it is not known. */
  readonly image: Lanes;
  readonly #formulas: LaneFormulas;
  readonly #equations: readonly number[];
  /** By relation: the least and the greatest value at a solution. */
  readonly #wanted: Float64Array;
  readonly #matrix: Float64Array;
  readonly #inverse: Float64Array;
  // For one lane: J and f(c) in midpoint-radius form, and r.
  readonly #slopes: Float64Array;
  readonly #slopeRadii: Float64Array;
  readonly #values: Float64Array;
  readonly #valueRadii: Float64Array;
  readonly #reaches: Float64Array;

  constructor(formulas: LaneFormulas, equations: readonly number[], wanted: Float64Array) {
    const size = equations.length;
    this.#formulas = formulas;
    this.#equations = equations;
    this.#wanted = wanted;
    this.centres = planes(size);
    this.image = new Lanes(size, MAX_LANES);
    [this.#matrix, this.#inverse, this.#slopes, this.#slopeRadii] = planes(4, size * size);
    [this.#values, this.#valueRadii, this.#reaches] = planes(3, size);
  }

  /** Sets `facts` and `image` for each lane. */
  examine(cells: Cells, lanes: Lanes, tight: boolean): void {
    this.#formulas.encloseBoxes(cells, lanes);
    this.#formulas.encloseCentres(cells, lanes, this.centres, tight);
    this.facts.fill(Fact.allowed, 0, lanes.count);
    for (let relation = 0; relation < this.#formulas.ranges.length; relation++)
      this.#compare(relation, lanes.count);
    if (this.centres.length === 1) this.#divide(lanes);
    else for (let lane = 0; lane < lanes.count; lane++) this.facts[lane] |= this.#map(lanes, lane);
  }

  /** A range that meets the wanted values and leaves out 0 satisfies an inequality of any kind. */
  #compare(relation: number, count: number): void {
    const { facts } = this;
    const { lo, hi, defined } = this.#formulas.ranges[relation];
    const [least, greatest] = this.#wanted.subarray(2 * relation);
    const isEquation = this.#equations.includes(relation);
    for (let lane = 0; lane < count; lane++) {
      if (!(hi[lane] >= least && lo[lane] <= greatest)) facts[lane] |= Fact.empty;
      const holds = defined[lane] === 1 && (isEquation || lo[lane] > 0 || hi[lane] < 0);
      if (!holds) facts[lane] &= ~Fact.allowed;
    }
  }

  /**
   * In one unknown, Newton's c − f(c)/J has the same properties and is narrower, and J may be unbounded. Where J holds
   * 0, there is no zero if |f(c)| exceeds |J|·r. Each bound takes one rounding, which `widenUp` or `widenDown` covers.
   */
  #divide({ count, lo: [lo], hi: [hi] }: Lanes): void {
    const { facts } = this;
    const [centres, imageLo, imageHi] = [this.centres[0], this.image.lo[0], this.image.hi[0]];
    const [slope, residual] = [this.#formulas.slopes[0], this.#formulas.residuals[0]];
    for (let lane = 0; lane < count; lane++) {
      imageLo[lane] = imageHi[lane] = NaN;
      if (slope.defined[lane] === 0 || residual.defined[lane] === 0) continue;
      const centre = centres[lane];
      // With both signs turned, a falling function rises.
      const falls = slope.hi[lane] < 0;
      const least = falls ? -slope.hi[lane] : slope.lo[lane];
      const greatest = falls ? -slope.lo[lane] : slope.hi[lane];
      const low = falls ? -residual.hi[lane] : residual.lo[lane];
      const high = falls ? -residual.lo[lane] : residual.hi[lane];
      if (!(least > 0)) {
        const change = widenUp(Math.max(-least, greatest) * radiusAbout(centre, lo[lane], hi[lane]));
        if (Math.max(low, -high) > change) facts[lane] |= Fact.empty;
        continue;
      }
      const first = newtonBelow(centre, high, least, greatest);
      const last = newtonAbove(centre, low, least, greatest);
      imageLo[lane] = first;
      imageHi[lane] = last;
      let found: number = Fact.regular;
      if (last < lo[lane] || first > hi[lane]) found |= Fact.empty;
      if (lo[lane] < first && last < hi[lane]) found |= Fact.root;
      if (greatest - least <= 2 * SHARP * least) found |= Fact.sharp;
      facts[lane] |= found;
    }
  }

  /**
   * Reads a lane. A computed sum of products is within γ times the sum of their sizes of the exact one, so each radius
   * takes in that share of its centre, even where the share underflows. False if the hypotheses do not hold.
   */
  #load({ lo, hi }: Lanes, lane: number, rounding: number): boolean {
    const { slopes, residuals } = this.#formulas;
    for (let k = 0; k < slopes.length; k++) {
      if (slopes[k].defined[lane] === 0) return false;
      const centre = 0.5 * slopes[k].lo[lane] + 0.5 * slopes[k].hi[lane];
      const radius = radiusAbout(centre, slopes[k].lo[lane], slopes[k].hi[lane]);
      this.#matrix[k] = this.#slopes[k] = centre;
      this.#slopeRadii[k] = radius + rounding * Math.abs(centre) + UNDERFLOW_MARGIN;
    }
    for (let i = 0; i < residuals.length; i++) {
      if (residuals[i].defined[lane] === 0) return false;
      const centre = 0.5 * residuals[i].lo[lane] + 0.5 * residuals[i].hi[lane];
      const radius = radiusAbout(centre, residuals[i].lo[lane], residuals[i].hi[lane]);
      this.#values[i] = centre;
      this.#valueRadii[i] = radius + rounding * Math.abs(centre) + UNDERFLOW_MARGIN;
      this.#reaches[i] = radiusAbout(this.centres[i][lane], lo[i][lane], hi[i][lane]);
    }
    return true;
  }

  /** Any overflow makes a radius infinite or NaN, and then no comparison proves anything. */
  #map(lanes: Lanes, lane: number): number {
    const { image, centres } = this;
    const size = centres.length;
    // More than the roundings that any term passes through.
    const roundings = 2 * size + 8;
    const rounding = gamma(roundings);
    if (!this.#load(lanes, lane, rounding)) {
      for (let i = 0; i < size; i++) image.lo[i][lane] = image.hi[i][lane] = NaN;
      return 0;
    }
    const [inverse, slopes, slopeRadii, reaches] = [
      this.#inverse,
      this.#slopes,
      this.#slopeRadii,
      this.#reaches,
    ];
    invert(this.#matrix, inverse, size);
    let found: number = Fact.regular | Fact.root | Fact.sharp;
    for (let i = 0; i < size; i++) {
      let step = 0;
      let doubt = 0;
      let spread = 0;
      for (let j = 0; j < size; j++) {
        step -= inverse[i * size + j] * this.#values[j];
        doubt += Math.abs(inverse[i * size + j]) * this.#valueRadii[j];
        let product = 0;
        let radius = 0;
        for (let k = 0; k < size; k++) {
          product += inverse[i * size + k] * slopes[k * size + j];
          radius += Math.abs(inverse[i * size + k]) * slopeRadii[k * size + j];
        }
        spread += (Math.abs((i === j ? 1 : 0) - product) + radius + UNDERFLOW_MARGIN) * reaches[j];
      }
      spread = sumAbove(spread, roundings);
      const radius = sumAbove(doubt + spread, roundings);
      const first = widenDown(centres[i][lane] + widenDown(step - radius, 0), 0);
      const last = widenUp(centres[i][lane] + widenUp(step + radius, 0), 0);
      image.lo[i][lane] = first;
      image.hi[i][lane] = last;
      if (last < lanes.lo[i][lane] || first > lanes.hi[i][lane]) found |= Fact.empty;
      if (!(spread < reaches[i])) found &= ~Fact.regular;
      if (!(spread <= SHARP * reaches[i])) found &= ~Fact.sharp;
      if (!(lanes.lo[i][lane] < first && last < lanes.hi[i][lane])) found &= ~Fact.root;
    }
    return found;
  }
}

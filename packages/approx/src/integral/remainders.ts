// How many Gauss-Legendre nodes a cell needs along each axis, and the error that is then proved.
//
// The error of a product of rules is at most the volume times the sum, over the axes, of the greatest error in a mean
// value along that axis. So each axis is judged alone, with the other variables as real intervals.

import { createTaylorSeries, type TaylorSeries } from "@tightbound/expr-compiler";
import type { Survey } from "@tightbound/expr-compiler/internal";
import { interval, LimitError, mid } from "@tightbound/interval";
import { widenChainUp as up } from "@tightbound/interval/internal";
import type { Cell, Cells } from "./cells.ts";

/** With this many nodes, the mean value along an axis errs by at most factor·base^(−2·nodes). */
export interface Remainder {
  readonly nodes: number;
  readonly factor: number;
  readonly base: number;
}

/** The sums ρ of the half-axes of the ellipses that are tried, for a side from −1 to 1. */
const ELLIPSES: readonly number[] = [1.5, 2, 3, 4, 6, 10, 20, 64, 512, 65_536];
const FIRST_ELLIPSE = 3;
/** A larger ellipse is not worth its cost once a rule is this short. */
const FEW_NODES = 6;
/** A Taylor series is given up if its terms, after so many, shrink too slowly. */
const LEAST_TRIED_NODES = 3;

export class Remainders {
  readonly #cells: Cells;
  /** The rules to choose from, in ascending order. All are even. */
  readonly #sizes: readonly number[];
  readonly #taylorSizes: readonly number[];
  readonly #series: (TaylorSeries | null)[] = [];

  constructor(cells: Cells, sizes: readonly number[], mostByTaylor: number) {
    this.#cells = cells;
    this.#sizes = sizes;
    this.#taylorSizes = sizes.filter((size) => size <= mostByTaylor);
  }

  /** For a mean error of 2^logTarget along each axis of a regular cell. If that fails, the mask of the axes at fault. */
  choose(cell: Cell, logTarget: number): Remainder[] | number {
    const remainders: Remainder[] = [];
    let failures = 0;
    for (let axis = 0; axis < cell.sides.length; axis++) {
      const remainder = this.#along(cell.survey, axis, logTarget);
      if (remainder === undefined) failures |= 1 << axis;
      else remainders.push(remainder);
    }
    if (failures === 0) return remainders;
    return (failures & (failures - 1)) === 0
      ? failures
      : this.#culprits(cell, failures, logTarget) || failures;
  }

  /** The axes that fail even on a line through the middle. At x = 0, `x^y` fails along both, but only x is to blame. */
  #culprits({ sides, survey }: Cell, failures: number, logTarget: number): number {
    let culprits = 0;
    for (const axis of sides.keys()) {
      if ((failures & (1 << axis)) === 0) continue;
      const line = sides.map((_, k) => (k === axis ? survey.ranges[k] : interval(mid(survey.ranges[k]))));
      if (this.#along(this.#cells.survey(line), axis, logTarget) === undefined) culprits |= 1 << axis;
    }
    return culprits;
  }

  #along(survey: Survey, axis: number, logTarget: number): Remainder | undefined {
    if (!this.#cells.integrand.dependsOn(axis)) return { nodes: 1, factor: 0, base: 1 };
    return this.#byEllipse(survey, axis, logTarget) ?? this.#byTaylor(survey, axis, logTarget);
  }

  /**
   * Let f be analytic, and within M of a constant, in the ellipse with foci ±1 whose half-axes add up to ρ. Its
   * Chebyshev coefficient k is then at most 2M·ρ⁻ᵏ. A rule of n ≥ 2 nodes is exact on those that are odd or below 2n,
   * and on any other errs by at most 16/15 in the mean. In all that is (32/15)·M·ρ⁻²ⁿ/(1 − ρ⁻²).
   */
  #byEllipse(survey: Survey, axis: number, logTarget: number): Remainder | undefined {
    const { integrand, work } = this.#cells;
    const { lo, hi } = survey.ranges[axis];
    const half = up((hi - lo) / 2);
    const most = this.#sizes[this.#sizes.length - 1];
    let [fewest, factor, base] = [Infinity, 0, 0];
    const improves = (rho: number): boolean => {
      work.spend(2 * integrand.work.box);
      // The ellipse of any side within [lo, hi] lies in this rectangle.
      const beyond = up((half * (rho - 1) * (rho - 1)) / (2 * rho));
      const im = up((half * (rho * rho - 1)) / (2 * rho));
      const radius = integrand.radiusOn(survey, axis, -up(beyond - lo), up(hi + beyond), im);
      const bound = up((32 * rho * rho * radius) / (15 * (rho * rho - 1)));
      const needed = (Math.log2(bound) - logTarget) / (2 * Math.log2(rho));
      if (!(needed < fewest)) return false;
      [fewest, factor, base] = [needed, bound, rho];
      return true;
    };
    let k = FIRST_ELLIPSE;
    if (improves(ELLIPSES[k])) {
      while (fewest > FEW_NODES && k + 1 < ELLIPSES.length && improves(ELLIPSES[k + 1])) k++;
    }
    if (k === FIRST_ELLIPSE && fewest > most / 2) {
      // No ellipse gives a bound below the spread of the real values.
      const logSpread = Math.log2(survey.range.hi - survey.range.lo) - logTarget;
      while (
        k > 0 &&
        logSpread < 2 * most * Math.log2(ELLIPSES[k - 1]) &&
        (improves(ELLIPSES[k - 1]) || fewest === Infinity)
      )
        k--;
    }
    const nodes = this.#sizes.find((size) => size >= fewest);
    return nodes === undefined ? undefined : { nodes, factor, base };
  }

  /**
   * If c bounds Taylor coefficient 2n on [−1, 1], the mean errs by at most c·4ⁿ/((2n + 1)·C(2n, n)²). That is below
   * 2c/4ⁿ, since C(2n, n) ≥ 4ⁿ/√(4n).
   */
  #byTaylor(survey: Survey, axis: number, logTarget: number): Remainder | undefined {
    const { integrand, work } = this.#cells;
    const series = integrand.canContinue(axis) ? null : this.#seriesAlong(axis);
    if (series === null) return undefined;
    const { lo, hi, inputs, outputs } = series;
    for (const [k, input] of inputs.entries())
      [lo[input], hi[input]] = [survey.ranges[k].lo, survey.ranges[k].hi];
    const side = survey.ranges[axis];
    lo[inputs[axis] + 1] = hi[inputs[axis] + 1] = up((side.hi - side.lo) / 2);
    series.compute(0);
    if (!series.isSmooth()) return undefined;
    const most = series.order / 2;
    let last = Infinity;
    for (let nodes = 1; nodes <= most; nodes++) {
      work.spend(2 * integrand.work.box);
      series.compute(2 * nodes - 1);
      series.compute(2 * nodes);
      const factor = 2 * Math.max(-lo[outputs[0] + 2 * nodes], hi[outputs[0] + 2 * nodes]);
      const logError = Math.log2(factor) - 2 * nodes;
      if (logError <= logTarget && this.#taylorSizes.includes(nodes)) return { nodes, factor, base: 2 };
      const isHopeless =
        nodes >= LEAST_TRIED_NODES && logError + 2 * (logError - last) * (most - nodes) > logTarget;
      if (isHopeless || !(factor < Infinity)) break;
      last = logError;
    }
    return undefined;
  }

  /** Null if the formula is too long for one. */
  #seriesAlong(axis: number): TaylorSeries | null {
    if (this.#series[axis] === undefined) {
      const { formula } = this.#cells.integrand;
      const order = 2 * this.#taylorSizes[this.#taylorSizes.length - 1];
      try {
        this.#series[axis] = createTaylorSeries(formula, {
          order,
          constants: formula.variables.toSpliced(axis, 1),
        });
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        this.#series[axis] = null;
      }
    }
    return this.#series[axis];
  }
}

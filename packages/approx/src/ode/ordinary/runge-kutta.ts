// What explicit Runge-Kutta methods share: the stages of a step.

import type { Obstacle } from "../stops.ts";
import { type PointProblem, Stepper } from "./stepper.ts";

/** Butcher's tableau without its first row. The last row gives the result, whose slope starts the next step. */
export interface Tableau {
  readonly nodes: readonly number[];
  readonly rows: readonly (readonly number[])[];
  /** What each row is divided by, if anything. Whole weights sum exactly, where 1/6 + 1/3 + 1/3 + 1/6 does not. */
  readonly divisors?: readonly number[];
}

export abstract class RungeKutta extends Stepper {
  protected readonly slopes: Float64Array[];
  /** The result of the last `tryStep`. */
  protected readonly trial: Float64Array;
  private readonly tableau: Tableau;

  constructor(problem: PointProblem, tableau: Tableau) {
    super(problem);
    this.tableau = tableau;
    this.trial = problem.initial.slice();
    this.slopes = [this.slope, ...tableau.rows.map(() => new Float64Array(this.slope.length))];
  }

  /** Computes every stage of a step to `end`, or says why one is not finite. */
  protected tryStep(end: number): Obstacle | undefined {
    const { time, slopes, trial } = this;
    const { nodes, rows, divisors } = this.tableau;
    const state = this.output.last;
    const length = end - time;
    for (let stage = 0; stage < rows.length; stage++) {
      this.combine(rows[stage], trial);
      const divisor = divisors?.[stage] ?? 1;
      for (let i = 0; i < trial.length; i++) {
        trial[i] = state[i] + length * (trial[i] / divisor);
        if (!Number.isFinite(trial[i])) return "blow-up";
      }
      const slope = slopes[stage + 1];
      this.problem.field(nodes[stage] === 1 ? end : time + nodes[stage] * length, trial, slope);
      for (let i = 0; i < slope.length; i++)
        if (!Number.isFinite(slope[i])) return Number.isNaN(slope[i]) ? "undefined" : "blow-up";
    }
    return undefined;
  }

  /** The weighted sum of the first slopes. */
  protected combine(weights: readonly number[], out: Float64Array): void {
    for (let i = 0; i < out.length; i++) {
      let sum = 0;
      for (let stage = 0; stage < weights.length; stage++) sum += weights[stage] * this.slopes[stage][i];
      out[i] = sum;
    }
  }

  protected accept(end: number, bulge?: Float64Array): void {
    const { slopes, output } = this;
    const lastSlope = slopes[slopes.length - 1];
    output.add(end, this.trial, slopes[0], lastSlope, bulge);
    slopes[0].set(lastSlope);
    this.arrive(end);
  }
}

// What explicit Runge-Kutta methods share: the stages of a step, and the record of a run.

import type { Search } from "@tightbound/paving/internal";
import { MAX_STORED_VALUES, type Obstacle } from "../stops.ts";
import type { IntegrationProgress } from "../types.ts";
import { DenseOutput } from "./dense-output.ts";

/** Writes the derivatives of the states. */
export type Field = (time: number, state: Float64Array, out: Float64Array) => void;

export interface PointProblem {
  readonly field: Field;
  readonly initial: Float64Array;
  readonly from: number;
  readonly to: number;
}

/** Butcher's tableau without its first row. The last row gives the result, whose slope starts the next step. */
export interface Tableau {
  readonly nodes: readonly number[];
  readonly rows: readonly (readonly number[])[];
  /** What each row is divided by, if anything. Whole weights sum exactly, where 1/6 + 1/3 + 1/3 + 1/6 does not. */
  readonly divisors?: readonly number[];
}

export abstract class RungeKutta implements Search<IntegrationProgress> {
  done = false;
  obstacle: Obstacle | undefined;
  time: number;
  readonly output: DenseOutput;
  protected readonly problem: PointProblem;
  protected readonly slopes: Float64Array[];
  /** The result of the last `tryStep`. */
  protected readonly trial: Float64Array;
  private readonly tableau: Tableau;

  constructor(problem: PointProblem, tableau: Tableau) {
    const { field, initial, from } = problem;
    this.problem = problem;
    this.tableau = tableau;
    this.time = from;
    this.output = new DenseOutput(from, initial);
    this.trial = initial.slice();
    this.slopes = Array.from({ length: tableau.rows.length + 1 }, () => new Float64Array(initial.length));
    field(from, initial, this.slopes[0]);
    if (!this.slopes[0].every(Number.isFinite)) this.stop("undefined");
  }

  abstract step(): void;

  get steps(): number {
    return this.output.times.length - 1;
  }

  progress(): IntegrationProgress {
    const { from, to } = this.problem;
    return { time: this.time, fraction: (this.time - from) / (to - from) };
  }

  protected stop(obstacle: Obstacle): void {
    this.done = true;
    this.obstacle = obstacle;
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
    this.time = end;
    this.done = end === this.problem.to;
    if (!this.done && output.times.length * this.trial.length > MAX_STORED_VALUES) this.stop("max-steps");
  }
}

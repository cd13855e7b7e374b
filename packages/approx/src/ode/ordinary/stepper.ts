// What all ordinary methods share: the problem, and the record of a run.

import { MACHINE_EPSILON, NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { Search } from "@tightbound/paving/internal";
import { MAX_STORED_VALUES, type Obstacle } from "../stops.ts";
import type { Field, IntegrationProgress } from "../types.ts";
import { DenseOutput } from "./dense-output.ts";

export interface PointProblem {
  readonly field: Field;
  readonly initial: Float64Array;
  readonly from: number;
  readonly to: number;
}

export interface Accuracy {
  readonly tolerance: number;
  readonly absoluteTolerance: number;
  readonly longestStep: number;
}

/** As a share of the span. One that is too short costs a few more. One that is too long may pass over an event unseen. */
export const FIRST_STEP = 1e-6;

export abstract class Stepper implements Search<IntegrationProgress> {
  done = false;
  obstacle: Obstacle | undefined;
  time: number;
  readonly output: DenseOutput;
  readonly problem: PointProblem;
  /** The field at the time reached. */
  protected readonly slope: Float64Array;

  constructor(problem: PointProblem) {
    const { field, initial, from } = problem;
    this.problem = problem;
    this.time = from;
    this.output = new DenseOutput(from, initial);
    this.slope = new Float64Array(initial.length);
    field(from, initial, this.slope);
    if (!this.slope.every(Number.isFinite)) this.stop("undefined");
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

  /** No adaptive step is shorter. */
  protected get shortestStep(): number {
    return Math.max(4 * MACHINE_EPSILON * Math.abs(this.time), NEAR_UNDERFLOW);
  }

  protected endAfter(length: number): number {
    const { time } = this;
    const { to } = this.problem;
    return time < to ? Math.min(time + length, to) : Math.max(time - length, to);
  }

  /** After a step has been added to the output. */
  protected arrive(end: number): void {
    const { times, last } = this.output;
    this.time = end;
    this.done = end === this.problem.to;
    if (!this.done && times.length * last.length > MAX_STORED_VALUES) this.stop("max-steps");
  }
}

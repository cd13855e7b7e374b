// Radau IIA of order 5: collocation at three points of the step. It is L-stable, so accuracy alone limits its steps.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import type { Obstacle } from "../stops.ts";
import type { Field } from "../types.ts";
import { EnvelopeLu } from "./envelope-lu.ts";
import { type Accuracy, FIRST_STEP, type PointProblem, Stepper } from "./stepper.ts";

const STAGES = 3;
const MAX_ITERATIONS = 7;
/** Newton's method stops when its error is this share of what the step is allowed. */
const NEWTON_SHARE = 0.001;
/** The Jacobian is kept for as long as the iteration contracts at least this fast. */
const QUICK_CONTRACTION = 1e-3;
/** A step that could grow by less than this keeps its length, and so its factors. */
const IDLE_GROWTH = 1.3;
/** Lengths that differ by less than this share, as rounding makes them, share their factors. */
const SAME_LENGTH = 1e-3;
const SAFETY = 0.9;
const LEAST_CHANGE = 0.2;
const MOST_CHANGE = 8;

export class Radau extends Stepper {
  private readonly nodes: readonly number[];
  /** Butcher's matrix. */
  private readonly weights: readonly (readonly number[])[];
  /** The stages' weights in the difference from a method of order 3, and the real eigenvalue of the inverse matrix. */
  private readonly errorWeights: readonly number[];
  private readonly eigenvalue = 3 + Math.cbrt(9) - Math.cbrt(3);
  private readonly accuracy: Accuracy;
  private readonly exactJacobian: Field | undefined;
  private readonly jacobian: Float64Array;
  private jacobianTime = NaN;
  /** The factors of I − h·J⊗A for the stages and of γ·I − h·J for the error, and their h. */
  private readonly stageMatrix: EnvelopeLu;
  private readonly errorMatrix: EnvelopeLu;
  private factoredLength = NaN;
  /** By state and stage, which keeps a band narrow: how far the stage lies from the start of the step. */
  private readonly increments: Float64Array;
  /** By stage: the field there. */
  private readonly rates: Float64Array[];
  private readonly trial: Float64Array;
  private contraction = 1;
  private length: number;

  /** Without a Jacobian, or where that is not finite, it takes differences of the field. */
  constructor(problem: PointProblem, accuracy: Accuracy, jacobian: Field | undefined) {
    super(problem);
    const count = problem.initial.length;
    const root = Math.sqrt(6);
    this.nodes = [(4 - root) / 10, (4 + root) / 10, 1];
    this.weights = [
      [(88 - 7 * root) / 360, (296 - 169 * root) / 1800, (-2 + 3 * root) / 225],
      [(296 + 169 * root) / 1800, (88 + 7 * root) / 360, (-2 - 3 * root) / 225],
      [(16 - root) / 36, (16 + root) / 36, 1 / 9],
    ];
    this.errorWeights = [(-13 - 7 * root) / 3, (-13 + 7 * root) / 3, -1 / 3];
    this.accuracy = accuracy;
    this.exactJacobian = jacobian;
    this.jacobian = new Float64Array(count * count);
    this.stageMatrix = new EnvelopeLu(STAGES * count);
    this.errorMatrix = new EnvelopeLu(count);
    this.increments = new Float64Array(STAGES * count);
    this.rates = this.nodes.map(() => new Float64Array(count));
    this.trial = new Float64Array(count);
    this.length = FIRST_STEP * Math.abs(problem.to - problem.from);
  }

  step(): void {
    const { time, shortestStep } = this;
    for (let isRetry = false; ; isRetry = true) {
      if ((isRetry || this.contraction > QUICK_CONTRACTION) && this.jacobianTime !== time)
        this.findJacobian();
      const length = Math.max(Math.min(this.length, this.accuracy.longestStep), shortestStep);
      const end = this.endAfter(length);
      const obstacle = this.solveStages(end);
      const error =
        obstacle === undefined ? this.relativeError(end - time, isRetry || this.steps === 0) : Infinity;
      const change = Math.min(Math.max(SAFETY * error ** (-1 / 4), LEAST_CHANGE), isRetry ? 1 : MOST_CHANGE);
      this.length = Math.abs(end - time) * (change >= 1 && change < IDLE_GROWTH ? 1 : change);
      if (error <= 1) {
        this.accept(end);
        return;
      }
      if (length <= shortestStep) {
        this.stop(obstacle ?? "blow-up");
        return;
      }
    }
  }

  private findJacobian(): void {
    const { time, jacobian, trial, slope } = this;
    const state = this.output.last;
    const count = state.length;
    this.jacobianTime = time;
    this.factoredLength = NaN;
    this.exactJacobian?.(time, state, jacobian);
    if (this.exactJacobian && jacobian.every(Number.isFinite)) return;
    const [moved] = this.rates;
    for (let j = 0; j < count; j++) {
      trial.set(state);
      trial[j] += Math.sqrt(MACHINE_EPSILON) * Math.max(Math.abs(state[j]), this.accuracy.absoluteTolerance);
      this.problem.field(time, trial, moved);
      for (let i = 0; i < count; i++) {
        const quotient = (moved[i] - slope[i]) / (trial[j] - state[j]);
        jacobian[i * count + j] = Number.isFinite(quotient) ? quotient : 0;
      }
    }
  }

  private factor(length: number): void {
    const { jacobian, weights, stageMatrix, errorMatrix } = this;
    if (Math.abs(this.factoredLength / length - 1) < SAME_LENGTH) return;
    const count = this.trial.length;
    stageMatrix.reset(1);
    errorMatrix.reset(this.eigenvalue);
    for (let at = 0; at < jacobian.length; at++) {
      if (jacobian[at] === 0) continue;
      const [i, j, entry] = [Math.floor(at / count), at % count, -length * jacobian[at]];
      errorMatrix.add(i, j, entry);
      for (const [stage, row] of weights.entries())
        for (const [other, weight] of row.entries())
          stageMatrix.add(STAGES * i + stage, STAGES * j + other, weight * entry);
    }
    stageMatrix.factor();
    errorMatrix.factor();
    this.factoredLength = length;
  }

  /** Solves Z = h·(I⊗A)·F(x + Z) by Newton's method with a fixed Jacobian, from the last step's cubic. */
  private solveStages(end: number): Obstacle | undefined {
    const { time, increments, rates, trial, nodes, weights, output, steps } = this;
    const count = trial.length;
    const length = end - time;
    const ratio = length / (time - output.times[steps - 1]);
    for (let at = 0; at < increments.length; at++) {
      const [theta, i] = [1 + ratio * nodes[at % STAGES], Math.floor(at / STAGES)];
      increments[at] = steps > 0 ? output.valueIn(steps - 1, theta, i) - output.last[i] : 0;
    }
    this.factor(length);
    const target = Math.max(NEWTON_SHARE, (10 * MACHINE_EPSILON) / this.accuracy.tolerance);
    for (let iteration = 0, last = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      for (const [stage, node] of nodes.entries()) {
        for (let i = 0; i < count; i++) trial[i] = output.last[i] + increments[STAGES * i + stage];
        this.problem.field(node === 1 ? end : time + node * length, trial, rates[stage]);
        if (!rates[stage].every(Number.isFinite))
          return rates[stage].some(Number.isNaN) ? "undefined" : "blow-up";
      }
      const residual = increments.map((increment, at) => {
        const [[a, b, c], i] = [weights[at % STAGES], Math.floor(at / STAGES)];
        return length * (a * rates[0][i] + b * rates[1][i] + c * rates[2][i]) - increment;
      });
      const correction = this.stageMatrix.solve(residual);
      for (let at = 0; at < increments.length; at++) increments[at] += correction[at];
      const size = this.relativeSize(correction);
      const contraction = size / last;
      if (iteration > 0) this.contraction = contraction;
      if (size <= target || (iteration > 0 && size * contraction <= target * (1 - contraction)))
        return undefined;
      if (!(contraction < 1)) break;
      last = size;
    }
    return "blow-up";
  }

  /** The largest entry, over the error that its state is allowed. */
  private relativeSize(vector: Float64Array): number {
    const { tolerance, absoluteTolerance } = this.accuracy;
    const { last } = this.output;
    let worst = 0;
    for (let at = 0; at < vector.length; at++) {
      const i = Math.floor((at * last.length) / vector.length);
      const size = Math.max(Math.abs(last[i]), Math.abs(last[i] + this.increments[STAGES * i + 2]));
      worst = Math.max(worst, Math.abs(vector[at]) / (absoluteTolerance + tolerance * size));
    }
    return Number.isNaN(worst) ? Infinity : worst;
  }

  /**
   * The difference from the method of order 3, filtered by (γ·I − h·J)⁻¹ so that stiff modes do not inflate it. Off the
   * slow solution, as at the start, they need a second pass (Hairer and Wanner).
   */
  private relativeError(length: number, mayRefine: boolean): number {
    const { increments, trial, time } = this;
    const count = trial.length;
    const [a, b, c] = this.errorWeights;
    const estimate = (slope: Float64Array): Float64Array =>
      this.errorMatrix.solve(
        slope.map(
          (rate, i) =>
            length * rate +
            a * increments[STAGES * i] +
            b * increments[STAGES * i + 1] +
            c * increments[STAGES * i + 2],
        ),
      );
    let error = estimate(this.slope);
    if (mayRefine && this.relativeSize(error) > 1) {
      for (let i = 0; i < count; i++) trial[i] = this.output.last[i] + error[i];
      this.problem.field(time, trial, this.rates[0]);
      error = estimate(this.rates[0]);
    }
    return this.relativeSize(error);
  }

  /** The dense output is the cubic through the stages, given by its slopes at both ends. */
  private accept(end: number): void {
    const { increments, trial, output } = this;
    const [first, last] = this.rates;
    const [c1, c2] = this.nodes;
    const count = trial.length;
    const length = end - this.time;
    for (let i = 0; i < count; i++) {
      // The cubic is θ·q(θ), and q has these divided differences at the nodes.
      const [q1, q2, q3] = [
        increments[STAGES * i] / c1,
        increments[STAGES * i + 1] / c2,
        increments[STAGES * i + 2],
      ];
      const [early, late] = [(q2 - q1) / (c2 - c1), (q3 - q2) / (1 - c2)];
      const bend = (late - early) / (1 - c1);
      first[i] = (q1 - c1 * (early - c2 * bend)) / length;
      last[i] = (q3 + late + (1 - c2) * bend) / length;
      trial[i] = output.last[i] + q3;
    }
    output.add(end, trial, first, last);
    this.problem.field(end, trial, this.slope);
    this.arrive(end);
  }
}

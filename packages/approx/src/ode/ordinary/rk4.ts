import { MACHINE_EPSILON, refuse } from "@tightbound/interval/internal";
import { RungeKutta } from "./runge-kutta.ts";
import type { PointProblem } from "./stepper.ts";

/** A last step shorter than this share of the others comes from rounding, and joins the one before. */
const SLIVER = 1e-9;

/** The classical method of order 4, with a fixed step. */
export class Rk4 extends RungeKutta {
  private readonly length: number;
  private readonly count: number;

  constructor(problem: PointProblem, length: number) {
    super(problem, {
      nodes: [1 / 2, 1 / 2, 1, 1],
      rows: [[1], [0, 1], [0, 0, 1], [1, 2, 2, 1]],
      divisors: [2, 2, 1, 6],
    });
    const { from, to } = problem;
    const shortest = 4 * MACHINE_EPSILON * Math.max(Math.abs(from), Math.abs(to));
    if (length < shortest) refuse("step", `at least ${shortest}, to tell the times apart`, length);
    this.length = from < to ? length : -length;
    this.count = Math.ceil((Math.abs(to - from) - shortest) / length - SLIVER);
  }

  step(): void {
    const { from, to } = this.problem;
    const number = this.steps + 1;
    const end = number >= this.count ? to : from + number * this.length;
    const obstacle = this.tryStep(end);
    if (obstacle === undefined) this.accept(end);
    else this.stop(obstacle);
  }
}

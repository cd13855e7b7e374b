import { RungeKutta, type Tableau } from "./runge-kutta.ts";
import { type Accuracy, FIRST_STEP, type PointProblem } from "./stepper.ts";

function tableau(): Tableau {
  return {
    nodes: [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
    rows: [
      [1 / 5],
      [3 / 40, 9 / 40],
      [44 / 45, -56 / 15, 32 / 9],
      [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
      [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
      [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
    ],
  };
}

const SAFETY = 0.9;
const LEAST_CHANGE = 0.2;
const MOST_CHANGE = 5;

/** The pair of orders 5 and 4 by Dormand and Prince, with Shampine's interpolant of order 4. */
export class DormandPrince extends RungeKutta {
  /** The weights of order 5 less those of order 4. */
  private readonly errorWeights = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
  private readonly bulgeWeights = [
    -12715105075 / 11282082432,
    0,
    87487479700 / 32700410799,
    -10690763975 / 1880347072,
    701980252875 / 199316789632,
    -1453857185 / 822651844,
    69997945 / 29380423,
  ];
  private readonly accuracy: Accuracy;
  private readonly sums: Float64Array;
  private length: number;

  constructor(problem: PointProblem, accuracy: Accuracy) {
    super(problem, tableau());
    this.accuracy = accuracy;
    this.sums = new Float64Array(problem.initial.length);
    this.length = FIRST_STEP * Math.abs(problem.to - problem.from);
  }

  step(): void {
    const { time, shortestStep: shortest } = this;
    for (let mostChange = MOST_CHANGE; ; mostChange = 1) {
      const length = Math.max(Math.min(this.length, this.accuracy.longestStep), shortest);
      const end = this.endAfter(length);
      const obstacle = this.tryStep(end);
      const error = obstacle === undefined ? this.relativeError(Math.abs(end - time)) : Infinity;
      const change = Math.min(SAFETY * error ** (-1 / 5), mostChange);
      this.length = Math.abs(end - time) * Math.max(change, LEAST_CHANGE);
      if (error <= 1) {
        this.combine(this.bulgeWeights, this.sums);
        this.accept(end, this.sums);
        return;
      }
      if (length <= shortest) {
        this.stop(obstacle ?? "blow-up");
        return;
      }
    }
  }

  /** The largest estimated error of a state, over what is allowed. */
  private relativeError(length: number): number {
    const { tolerance, absoluteTolerance } = this.accuracy;
    const { sums, trial } = this;
    this.combine(this.errorWeights, sums);
    let worst = 0;
    for (let i = 0; i < sums.length; i++) {
      const size = Math.max(Math.abs(this.output.last[i]), Math.abs(trial[i]));
      worst = Math.max(worst, (length * Math.abs(sums[i])) / (absoluteTolerance + tolerance * size));
    }
    return Number.isNaN(worst) ? Infinity : worst;
  }
}

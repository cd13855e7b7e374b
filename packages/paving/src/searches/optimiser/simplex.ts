// Proved bounds from a linear programme that is solved in floating point.
//
// For any weights y ≥ 0 on the constraints a·v + b ≤ 0, a feasible v has c·v ≥ c·v + Σ y·(a·v + b), and the least
// of that over the cube is easy to bound (Neumaier and Shcherbina, 2004). The simplex method only proposes y.

import { gamma, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";

const LEAST_PIVOT = 1e-10;
const VIOLATION = 1e-11;

/** Linear constraints on the unit cube, with coefficients of at most 1 in size. */
export class Simplex {
  constraintCount = 0;
  private readonly n: number;
  /** Each row has n coefficients and then a constant. */
  private readonly width: number;
  private readonly constraints: Float64Array;
  /**
   * Quantities that must not be negative, as affine functions of n of them, which are 0 at the current vertex.
   * The rows are each v, each 1 − v, the cost of the first phase, and the slack of each constraint.
   */
  private readonly table: Float64Array;
  private readonly firstSlack: number;
  /** The row that each column stands for. */
  private readonly columnRows: Int32Array;
  /** By row: 1 once it was 0 at a feasible vertex, so that it has no better bound. */
  private readonly hasTouched: Uint8Array;
  private readonly reduced: Float64Array;

  constructor(n: number, maxConstraints: number) {
    this.n = n;
    this.width = n + 1;
    this.firstSlack = 2 * n + 1;
    this.constraints = new Float64Array(maxConstraints * this.width);
    this.table = new Float64Array((this.firstSlack + maxConstraints) * this.width);
    this.columnRows = new Int32Array(n);
    this.hasTouched = new Uint8Array(2 * n);
    this.reduced = new Float64Array(n);
  }

  /** Adds a·v + b ≤ 0, given as a and then b. */
  add(row: Float64Array): void {
    this.constraints.set(row, this.constraintCount++ * this.width);
  }

  /** Moves to a feasible vertex where the last variable is low. False if there is proved to be no feasible point. */
  start(): boolean {
    const { n, width, table, firstSlack } = this;
    const cost = 2 * n;
    table.fill(0, 0, firstSlack * width);
    for (let j = 0; j < n; j++) {
      table[j * width + j] = 1;
      table[(n + j) * width + j] = -1;
      table[(n + j) * width + n] = 1;
      // Small unequal costs keep the dual method from cycling.
      table[cost * width + j] = j === n - 1 ? 1 : 1e-7 * (1 + j / n);
      this.columnRows[j] = j;
    }
    for (let k = 0; k < this.constraintCount * width; k++)
      table[firstSlack * width + k] = -this.constraints[k];
    this.hasTouched.fill(0);

    for (let left = this.maxPivots; left > 0; left--) {
      const row = this.mostViolated();
      if (row < 0) break;
      let column = -1;
      let least = Infinity;
      for (let j = 0; j < n; j++) {
        const entry = table[row * width + j];
        if (entry <= LEAST_PIVOT || table[cost * width + j] / entry >= least) continue;
        least = table[cost * width + j] / entry;
        column = j;
      }
      if (column < 0) return !(this.certify(row, -1, -1) > 0);
      this.pivot(row, column);
    }
    return true;
  }

  /** After `start`: a proved lower bound on v, or with `fromAbove` on 1 − v. Above 1 there is no feasible point. */
  margin(axis: number, fromAbove: boolean): number {
    const { n, width, table, hasTouched } = this;
    const goal = fromAbove ? n + axis : axis;
    for (let left = this.maxPivots; left > 0; left--) {
      for (let row = 0; row < 2 * n; row++) if (table[row * width + n] <= VIOLATION) hasTouched[row] = 1;
      if (hasTouched[goal] === 1) return 0;
      let column = 0;
      for (let j = 1; j < n; j++) if (table[goal * width + j] < table[goal * width + column]) column = j;
      const row = table[goal * width + column] < -LEAST_PIVOT ? this.firstBlocking(column) : -1;
      if (row < 0) break;
      this.pivot(row, column);
    }
    // Overflow in the table gives NaN.
    return Math.max(this.certify(goal, 1, goal), 0) || 0;
  }

  private get rowCount(): number {
    return this.firstSlack + this.constraintCount;
  }

  private get maxPivots(): number {
    return 2 * this.rowCount;
  }

  private mostViolated(): number {
    const { n, width, table, rowCount } = this;
    let worst = -1;
    let least = -VIOLATION;
    for (let row = 0; row < rowCount; row++) {
      if (row === 2 * n || !(table[row * width + n] < least)) continue;
      least = table[row * width + n];
      worst = row;
    }
    return worst;
  }

  private firstBlocking(column: number): number {
    const { n, width, table, rowCount } = this;
    let first = -1;
    let least = Infinity;
    for (let row = 0; row < rowCount; row++) {
      const entry = table[row * width + column];
      if (row === 2 * n || !(entry < -LEAST_PIVOT)) continue;
      // The allowance favours large pivots among ties.
      const distance = (Math.max(table[row * width + n], 0) + VIOLATION) / -entry;
      if (distance >= least) continue;
      least = distance;
      first = row;
    }
    return first;
  }

  private pivot(row: number, column: number): void {
    const { width, table, rowCount } = this;
    const source = row * width;
    const inverse = 1 / table[source + column];
    for (let at = 0; at < rowCount * width; at += width) {
      if (at === source || table[at + column] === 0) continue;
      const factor = table[at + column] * inverse;
      for (let j = 0; j < width; j++) table[at + j] -= factor * table[source + j];
      table[at + column] = factor;
    }
    for (let j = 0; j < width; j++) table[source + j] = j === column ? 1 : 0;
    this.columnRows[column] = row;
  }

  /**
   * A proved lower bound on the row `goal`, or on 0 if that is −1, with weights read from `row` times `sign`.
   * No term passes through more than 2n + 4 roundings, and `size` bounds the sum of their sizes.
   */
  private certify(row: number, sign: number, goal: number): number {
    const { n, width, table, constraints, reduced, firstSlack } = this;
    reduced.fill(0);
    if (goal >= 0) reduced[goal % n] = goal < n ? 1 : -1;
    let bound = goal >= n ? 1 : 0;
    let size = goal >= 0 ? 2 : 0;
    for (let column = goal >= 0 ? 0 : -1; column < n; column++) {
      const constraint = (column < 0 ? row : this.columnRows[column]) - firstSlack;
      const weight = column < 0 ? 1 : sign * table[row * width + column];
      if (constraint < 0 || !(weight > 0)) continue;
      for (let j = 0; j <= n; j++) {
        const term = weight * constraints[constraint * width + j];
        if (j < n) reduced[j] += term;
        else bound += term;
        size += Math.abs(term);
      }
    }
    for (let j = 0; j < n; j++) bound += Math.min(reduced[j], 0);
    return bound - (gamma(4 * n + 16) * size + UNDERFLOW_MARGIN);
  }
}

// Quadratic models in floating point. They choose points and factors, and prove nothing.

import { MACHINE_EPSILON, spend } from "@tightbound/interval/internal";
import { MAX_SECOND_ORDER } from "./curvature.ts";

/** The share by which the diagonal is raised, so that a singular matrix still has a factor. */
const DAMPING = 450 * MACHINE_EPSILON;
const OVERSHOOT = 45 * MACHINE_EPSILON;

const MAX_ROUNDS = 8;

/**
 * Overwrites the lower triangle of a symmetric n×n matrix by L, where L·Lᵀ is the matrix plus a diagonal.
 * That diagonal is about 0 if the matrix is semidefinite; otherwise it keeps the entries of L moderate.
 */
export function factorise(a: Float64Array, n: number): void {
  for (let k = 0; k < n; k++) {
    let pivot = Math.max(a[k * n + k], 0);
    for (let i = k + 1; i < n; i++) {
      const size = Math.abs(a[i * n + k]);
      if (size > 0)
        pivot = Math.max(pivot, size * (size / (a[i * n + i] > 1e-12 * size ? a[i * n + i] : size)));
    }
    spend((n - k) * (n - k));
    const root = Math.sqrt(pivot);
    a[k * n + k] = root;
    for (let i = k + 1; i < n; i++) {
      const factor = root > 0 ? a[i * n + k] / root : 0;
      a[i * n + k] = factor;
      if (factor !== 0) for (let j = k + 1; j <= i; j++) a[i * n + j] -= factor * a[j * n + k];
    }
  }
}

/** Solves L·Lᵀ·x = b in place, with 0 for each unknown whose pivot is 0. */
export function solveFactorised(l: Float64Array, n: number, x: Float64Array): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) x[i] -= l[i * n + j] * x[j];
    x[i] = l[i * n + i] > 0 ? x[i] / l[i * n + i] : 0;
  }
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) x[i] -= l[j * n + i] * x[j];
    x[i] = l[i * n + i] > 0 ? x[i] / l[i * n + i] : 0;
  }
}

/** g·d + ½·dᵀ·A·d, for d in a box around 0. A need not be definite. */
export class QuadraticModel {
  readonly matrix: Float64Array;
  /** `descend` moves it along, so that it is then the gradient at `step`. */
  readonly gradient: Float64Array;
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly step: Float64Array;
  private readonly n: number;
  private readonly free: Int32Array;
  private readonly factor: Float64Array;
  private readonly direction: Float64Array;
  private gain = 0;

  constructor(n: number) {
    const most = Math.min(n, MAX_SECOND_ORDER);
    this.n = n;
    this.matrix = new Float64Array(n * n);
    this.gradient = new Float64Array(n);
    this.lo = new Float64Array(n);
    this.hi = new Float64Array(n);
    this.step = new Float64Array(n);
    this.free = new Int32Array(n);
    this.factor = new Float64Array(most * most);
    this.direction = new Float64Array(n);
  }

  /** Finds a low point by turns of coordinate descent, which picks the bounds, and Newton steps. Returns the gain. */
  descend(): number {
    this.step.fill(0);
    this.gain = 0;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const before = this.gain;
      this.newtonStep();
      this.sweep();
      if (!(this.gain - before > 1e-9 * this.gain)) break;
    }
    return this.gain;
  }

  private move(axis: number, distance: number): void {
    const { n, matrix, gradient, step } = this;
    const target = Math.min(Math.max(step[axis] + distance, this.lo[axis]), this.hi[axis]);
    const moved = target - step[axis];
    if (moved === 0 || !Number.isFinite(moved)) return;
    this.gain -= moved * (gradient[axis] + 0.5 * moved * matrix[axis * n + axis]);
    step[axis] = target;
    spend(n);
    for (let j = 0; j < n; j++) gradient[j] += moved * matrix[axis * n + j];
  }

  private sweep(): void {
    for (let axis = 0; axis < this.n; axis++) {
      const curvature = this.matrix[axis * this.n + axis];
      const slope = this.gradient[axis];
      if (curvature > 0) this.move(axis, -slope / curvature);
      else if (slope !== 0 || curvature < 0) this.move(axis, slope > 0 ? -Infinity : Infinity);
    }
  }

  private newtonStep(): void {
    const { n, matrix, gradient, step, lo, hi, free, factor, direction } = this;
    let count = 0;
    for (let axis = 0; axis < n; axis++)
      if (lo[axis] < step[axis] && step[axis] < hi[axis]) free[count++] = axis;
    if (count === 0 || count > MAX_SECOND_ORDER) return;
    for (let i = 0; i < count; i++) {
      direction[i] = -gradient[free[i]];
      for (let j = 0; j <= i; j++) factor[i * count + j] = matrix[free[i] * n + free[j]];
      factor[i * count + i] *= 1 + DAMPING;
    }
    factorise(factor, count);
    solveFactorised(factor, count, direction);

    let slope = 0;
    let curvature = 0;
    let length = Infinity;
    for (let i = 0; i < count; i++) {
      const axis = free[i];
      slope += gradient[axis] * direction[i];
      for (let j = 0; j < count; j++) curvature += direction[i] * matrix[axis * n + free[j]] * direction[j];
      // A hair beyond the bound, so that `move` lands on it.
      const room = (1 + OVERSHOOT) * ((direction[i] > 0 ? hi[axis] : lo[axis]) - step[axis]);
      if (direction[i] !== 0) length = Math.min(length, room / direction[i]);
    }
    if (curvature > 0) length = Math.min(length, -slope / curvature);
    if (slope < 0 && length < Infinity)
      for (let i = 0; i < count; i++) this.move(free[i], length * direction[i]);
  }
}

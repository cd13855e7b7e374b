// Newton's method in floating point, on many boxes at once. It only guesses where to attempt a proof.

import { cutOf } from "../branching.ts";
import {
  type Cells,
  centreStrays,
  type LaneFormulas,
  type Lanes,
  MAX_LANES,
  numberLanes,
  planes,
} from "./lanes.ts";
import { invert } from "./small-inverse.ts";

/** After a step of this relative size, the next would be lost in the rounding. */
const CONVERGED = 1e-8;
/** Enough to bisect to the root where Newton's steps are of no use. */
const MAX_STEPS = { one: 80, several: 12 };
/** A step that is not this much shorter than the last is replaced by a bisection. */
const SLOW = 0.9;

/** Sets a point for each lane, by unknown. It may lie anywhere, or be NaN. */
export type Starts = (lanes: Lanes, points: readonly Float64Array[]) => void;

export class Guesses {
  /** By unknown: a point of each lane's box. */
  readonly points: readonly Float64Array[];
  /** In one unknown, the caller sets this to 1 where the function rises and to −1 where it falls. */
  readonly directions: Int8Array = new Int8Array(MAX_LANES);
  readonly #formulas: LaneFormulas;
  // For the lanes that have not converged: their places, rows and points.
  readonly #active = new Int32Array(MAX_LANES);
  readonly #rows = new Int32Array(MAX_LANES);
  readonly #moving: readonly Float64Array[];
  /** By lane, in one unknown: the nearest points seen on either side of the root, and the last step. */
  readonly #history = planes(3);
  readonly #matrix: Float64Array;
  readonly #inverse: Float64Array;

  constructor(formulas: LaneFormulas, size: number) {
    this.#formulas = formulas;
    this.points = planes(size);
    this.#moving = planes(size);
    [this.#matrix, this.#inverse] = planes(2, size * size);
  }

  /** `starts` may set `points`, and is heeded where they lie in the box. */
  find(cells: Cells, lanes: Lanes, starts?: Starts): void {
    const { points } = this;
    const [active, rows, moving] = [this.#active, this.#rows, this.#moving];
    let { count } = lanes;
    numberLanes(active, count);
    rows.set(lanes.rows.subarray(0, count));
    starts?.(lanes, points);
    for (const [j, plane] of points.entries()) {
      if (!starts) plane.fill(NaN, 0, count);
      centreStrays(plane, lanes.lo[j], lanes.hi[j], count);
      moving[j].set(plane.subarray(0, count));
    }
    for (const [k, plane] of this.#history.entries()) plane.fill(k === 0 ? -Infinity : Infinity, 0, count);
    const isOne = points.length === 1;
    for (let step = 0; count > 0 && step < MAX_STEPS[isOne ? "one" : "several"]; step++) {
      this.#formulas.evaluate(cells, rows, count, moving);
      count = isOne ? this.#stepInBrackets(lanes, count) : this.#step(lanes, count);
    }
  }

  /** Returns how many lanes go on. */
  #stepInBrackets({ lo: [lo], hi: [hi] }: Lanes, count: number): number {
    const [active, rows, moving, points] = [this.#active, this.#rows, this.#moving[0], this.points[0]];
    const [values, derivatives] = [this.#formulas.values[0], this.#formulas.derivatives[0]];
    const [below, above, lastSteps] = this.#history;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const lane = active[k];
      const x = moving[k];
      const step = values[k] / derivatives[k];
      const length = Math.abs(step);
      let next = x - step;
      if (next < lo[lane]) next = lo[lane];
      if (next > hi[lane]) next = hi[lane];
      if (length <= CONVERGED * Math.abs(x) && Math.abs(derivatives[k]) < Infinity) {
        points[lane] = next;
        continue;
      }
      if (values[k] * this.directions[lane] > 0) above[lane] = x;
      else below[lane] = x;
      if (!(below[lane] < next && next < above[lane] && length < SLOW * lastSteps[lane]))
        next = cutOf(Math.max(below[lane], lo[lane]), Math.min(above[lane], hi[lane]));
      if (next === x) continue;
      lastSteps[lane] = Math.abs(next - x);
      points[lane] = moving[kept] = next;
      active[kept] = lane;
      rows[kept++] = rows[k];
    }
    return kept;
  }

  #step({ lo, hi }: Lanes, count: number): number {
    const { points } = this;
    const [active, rows, moving, inverse] = [this.#active, this.#rows, this.#moving, this.#inverse];
    const { values, derivatives } = this.#formulas;
    const size = points.length;
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const lane = active[k];
      for (let entry = 0; entry < size * size; entry++) this.#matrix[entry] = derivatives[entry][k];
      invert(this.#matrix, inverse, size);
      let isMoving = false;
      for (let i = 0; i < size; i++) {
        let step = 0;
        for (let j = 0; j < size; j++) step += inverse[i * size + j] * values[j][k];
        const x = points[i][lane];
        const next = Number.isNaN(step) ? x : Math.min(Math.max(x - step, lo[i][lane]), hi[i][lane]);
        isMoving ||= Math.abs(next - x) > CONVERGED * Math.abs(x);
        points[i][lane] = moving[i][kept] = next;
      }
      if (!isMoving) continue;
      active[kept] = lane;
      rows[kept++] = rows[k];
    }
    return kept;
  }
}

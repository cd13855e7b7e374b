// The sides of a box that hold only integers.

import type { Narrower } from "@tightbound/expr-compiler";
import type { FlatBox } from "../../boxes/box.ts";

/** From here on, not every integer is a double. */
export const LAST_EXACT_INTEGER = 9_007_199_254_740_992;
/** Bounds that creep by 1 in each round, as in a < b < a, are left to the splitting. */
const MAX_ROUNDS = 12;

// What rounding did, unless it changed just one axis.
const UNCHANGED = -1;
const SEVERAL = -2;
const EMPTY = -3;

export class IntegerAxes {
  readonly axes: readonly number[];
  readonly #isInteger: Uint8Array;

  constructor(axes: readonly number[], dimension: number) {
    this.axes = axes;
    this.#isInteger = new Uint8Array(dimension);
    for (const axis of axes) this.#isInteger[axis] = 1;
  }

  has(axis: number): boolean {
    return this.#isInteger[axis] === 1;
  }

  /** Whether each of their sides is one integer. */
  areFixed(box: FlatBox): boolean {
    for (const axis of this.axes)
      if (box[2 * axis] !== box[2 * axis + 1] || !Number.isInteger(box[2 * axis])) return false;
    return true;
  }

  /** Moves their bounds in to integers. False if a side holds none. */
  round(box: FlatBox): boolean {
    return this.#round(box) !== EMPTY;
  }

  /** `Narrower.propagate` and rounding in turn, while that gains. It leaves the box rounded. */
  propagate(narrower: Narrower, box: FlatBox, wanted: Float64Array, changedAxis?: number): boolean {
    if (!this.round(box)) return false;
    for (let round = 0, start = changedAxis; round < MAX_ROUNDS; round++) {
      if (!narrower.propagate(box, wanted, undefined, start)) return false;
      const changed = this.#round(box);
      if (changed === EMPTY || changed === UNCHANGED) return changed === UNCHANGED;
      start = changed === SEVERAL ? undefined : changed;
    }
    return true;
  }

  /**
   * Makes two copies of a rounded box its lower and upper part, cut near x. Along an integer axis they share no
   * value, unless the integer after the cut is no double.
   */
  cut(lower: FlatBox, upper: FlatBox, axis: number, x: number): void {
    const at = 2 * axis;
    const isExact = this.has(axis) && x >= -LAST_EXACT_INTEGER && x < LAST_EXACT_INTEGER;
    const last = isExact ? Math.min(Math.floor(x), upper[at + 1] - 1) + 0 : x;
    lower[at + 1] = last;
    upper[at] = isExact ? last + 1 : x;
  }

  #round(box: FlatBox): number {
    let changed = UNCHANGED;
    for (const axis of this.axes) {
      const lo = Math.ceil(box[2 * axis]) + 0;
      const hi = Math.floor(box[2 * axis + 1]) + 0;
      if (lo > hi) return EMPTY;
      if (lo === box[2 * axis] && hi === box[2 * axis + 1]) continue;
      box[2 * axis] = lo;
      box[2 * axis + 1] = hi;
      changed = changed === UNCHANGED ? axis : SEVERAL;
    }
    return changed;
  }
}

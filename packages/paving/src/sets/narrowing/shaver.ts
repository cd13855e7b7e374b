// Shaving with constructive disjunction (3BCID: Trombettoni and Chabert, 2007), applied to as many variables as
// pays (after ACID: Neveu, Trombettoni and Araya, 2015).

import { type FlatBox, growHull } from "../../boxes/box.ts";
import { copyBox, lossOf } from "../../boxes/sides.ts";

/** Shrinks a box in place, or returns false if it holds no point. `axis` is the side that has just been cut. */
export type Narrowing = (box: FlatBox, axis: number) => boolean;

/** Of each cycle of calls, the first few try more variables and measure what they bring. */
const CYCLE = 500;
const LEARNING_CALLS = 25;
/** The mean share of the sides that shaving a variable must remove to be worth it. */
const WORTHWHILE_GAIN = 0.005;

export class Shaver {
  private readonly dimension: number;
  private readonly narrow: Narrowing;
  private readonly slices: number;
  private readonly slice: FlatBox;
  private readonly hull: FlatBox;
  private readonly before: FlatBox;
  private calls = 0;
  /** How many variables a call shaves, and the sum of the useful counts seen while learning. */
  private count: number;
  private usefulTotal = 0;

  constructor(dimension: number, narrow: Narrowing, slices = 10) {
    this.dimension = dimension;
    this.narrow = narrow;
    this.slices = slices;
    this.slice = new Float64Array(2 * dimension);
    this.hull = new Float64Array(2 * dimension);
    this.before = new Float64Array(2 * dimension);
    this.count = Math.min(dimension, 25);
  }

  /** Shaves the first variables of `order`, which lists the most promising first. False if no point is left. */
  shaveAdaptively(box: FlatBox, order: ArrayLike<number>, isOverdue?: () => boolean): boolean {
    const phase = this.calls++ % CYCLE;
    if (phase === LEARNING_CALLS) {
      this.count = Math.round(this.usefulTotal / LEARNING_CALLS);
      this.usefulTotal = 0;
    }
    const isLearning = phase < LEARNING_CALLS;
    const count = isLearning ? Math.min(Math.max(2, 2 * this.count), 5 * this.dimension) : this.count;
    let useful = 0;
    let isAlive = true;
    for (let k = 0; k < count && isAlive && !isOverdue?.(); k++) {
      if (isLearning) copyBox(box, this.before);
      isAlive = this.shave(box, order[k % order.length]);
      if (isLearning && (!isAlive || this.gain(box) > WORTHWHILE_GAIN)) useful = k + 1;
    }
    this.usefulTotal += useful;
    return isAlive;
  }

  /**
   * Refutes slices from both ends of one side. The box becomes the hull of what is left of the first slices that
   * resist, and of the part between them. An unbounded side is left alone.
   */
  shave(box: FlatBox, axis: number): boolean {
    const { slices, slice, hull } = this;
    const width = box[2 * axis + 1] - box[2 * axis];
    if (!(width > 0 && width < Infinity)) return true;
    let first = 0;
    while (!this.survives(box, axis, first, first + 1)) if (++first === slices) return false;
    copyBox(slice, hull);
    let last = slices - 1;
    while (last > first && !this.survives(box, axis, last, last + 1)) last--;
    if (last > first) growHull(hull, slice);
    if (last > first + 1 && this.survives(box, axis, first + 1, last)) growHull(hull, slice);
    copyBox(hull, box);
    return true;
  }

  /** Narrows the part of the box between two cuts, into `slice`. */
  private survives(box: FlatBox, axis: number, from: number, to: number): boolean {
    const { slice } = this;
    copyBox(box, slice);
    slice[2 * axis] = this.cut(box, axis, from);
    slice[2 * axis + 1] = this.cut(box, axis, to);
    return this.narrow(slice, axis);
  }

  /** The cuts never fall, and run from one bound exactly to the other, so the slices cover the side. */
  private cut(box: FlatBox, axis: number, index: number): number {
    const lo = box[2 * axis];
    const hi = box[2 * axis + 1];
    return index === this.slices ? hi : Math.min(lo + (hi - lo) * (index / this.slices), hi);
  }

  private gain(box: FlatBox): number {
    let total = 0;
    for (let axis = 0; axis < this.dimension; axis++) total += lossOf(this.before, box, axis);
    return total / this.dimension;
  }
}

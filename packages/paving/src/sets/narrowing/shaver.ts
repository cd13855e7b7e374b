// Shaving with constructive disjunction (3BCID: Trombettoni and Chabert, 2007), applied to as many variables as
// pays (after ACID: Neveu, Trombettoni and Araya, 2015).

import type { FlatBox } from "../../boxes/box.ts";
import { copyBox, evenCut, lossOf } from "../../boxes/sides.ts";

/**
 * Shrinks a box in place, or returns false if it holds no point. `axis` is the side that has just been cut.
 * `reached` is as for a narrower's `propagate`.
 */
export type Narrowing = (box: FlatBox, axis: number, reached?: number[]) => boolean;

/** Of each cycle of calls, the first few try more variables and measure what they bring. */
const CYCLE = 500;
const LEARNING_CALLS = 25;
/** The mean share of the sides that shaving a variable must remove to be worth it, and the same when it is frugal. */
const WORTHWHILE_GAIN = 0.005;
const FRUGAL_GAIN = 0.02;
/** Up to here, copying whole boxes is as quick as noting the sides that have changed. */
const MAX_SMALL_DIMENSION = 64;
/** When a side loses this share, it and its neighbours are shaved next, until they are narrow enough for Newton's method. */
const FOLLOWED_LOSS = 0.1;
const SETTLED_LOSS = 0.999;
/** A shave that reaches more than this share of the sides makes no wave, and is too dear to repeat freely. */
const LOCAL_SHARE = 0.5;
const FOLLOW_UPS_PER_VARIABLE = 20;

export class Shaver {
  /** For use beside a stronger method: it asks more of each shave, and tries fewer while it learns. */
  isFrugal = false;
  private readonly dimension: number;
  private readonly narrow: Narrowing;
  private readonly slices: number;
  private readonly slice: FlatBox;
  private readonly hull: FlatBox;
  /** The sides that the first slice to resist has changed. On all others, the hull is the whole side. */
  private hullAxes: readonly number[];
  private readonly reached: number[] | undefined;
  /** The sum of the shares that sides have lost. */
  private gain = 0;
  /** The box as the call found it, and the shaves that the call may still spend on following gains. */
  private readonly start: FlatBox;
  private followUps = 0;
  private calls = 0;
  /** How many variables a call shaves, and the sum of the useful counts seen while learning. */
  private count: number;
  private usefulTotal = 0;

  /** With `tellsReach`, `narrow` fills in `reached`. */
  constructor(dimension: number, narrow: Narrowing, slices = 10, tellsReach = false) {
    this.dimension = dimension;
    this.narrow = narrow;
    this.slices = slices;
    this.slice = new Float64Array(2 * dimension);
    this.hull = new Float64Array(2 * dimension);
    this.hullAxes = Array.from({ length: dimension }, (_, axis) => axis);
    this.start = new Float64Array(2 * dimension);
    this.reached = tellsReach && dimension > MAX_SMALL_DIMENSION ? [] : undefined;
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
    // The last cycle's count is the first guess, and weighs as much as one call.
    const guess = this.isFrugal ? (this.count + this.usefulTotal) / (1 + phase) : this.count;
    const trial = Math.max(2, Math.ceil(2 * Math.min(guess, this.count)));
    const count = isLearning ? Math.min(trial, 5 * this.dimension) : this.count;
    const worthwhile = this.isFrugal ? FRUGAL_GAIN : WORTHWHILE_GAIN;
    let useful = 0;
    let isAlive = true;
    copyBox(box, this.slice);
    if (this.reached !== undefined) copyBox(box, this.start);
    this.followUps = FOLLOW_UPS_PER_VARIABLE * this.dimension;
    for (let k = 0; k < count && isAlive && !isOverdue?.(); k++) {
      this.gain = 0;
      isAlive = this.shaveOnwards(box, order[k % order.length], isOverdue);
      if (isLearning && (!isAlive || this.gain / this.dimension > worthwhile)) useful = k + 1;
    }
    this.usefulTotal += useful;
    return isAlive;
  }

  /**
   * Refutes slices from both ends of one side. The box becomes the hull of what is left of the first slices that
   * resist, and of the part between them. An unbounded side is left alone.
   */
  shave(box: FlatBox, axis: number): boolean {
    copyBox(box, this.slice);
    return this.shaveSide(box, axis);
  }

  /**
   * In a large system a gain spreads like a wave, from each variable to its neighbours. This follows it, where the
   * order of promise would cross the whole system for each step that the wave takes.
   */
  private shaveOnwards(box: FlatBox, first: number, isOverdue?: () => boolean): boolean {
    if (this.reached === undefined) return this.shaveSide(box, first);
    const waiting = new Set<number>();
    if (!this.shaveSide(box, first, waiting)) return false;
    for (const axis of waiting) {
      if (this.followUps-- <= 0 || isOverdue?.()) break;
      waiting.delete(axis);
      if (!this.shaveSide(box, axis, waiting)) return false;
    }
    return true;
  }

  /** `slice` equals the box before and after. */
  private shaveSide(box: FlatBox, axis: number, waiting?: Set<number>): boolean {
    const { slices, slice, hull } = this;
    const width = box[2 * axis + 1] - box[2 * axis];
    if (!(width > 0 && width < Infinity)) return true;
    let first = 0;
    while (!this.survives(box, axis, first, first + 1, true)) if (++first === slices) return false;
    let last = slices - 1;
    while (last > first && !this.survives(box, axis, last, last + 1, false)) last--;
    if (last > first + 1) this.survives(box, axis, first + 1, last, false);
    let hasGained = false;
    for (const each of this.hullAxes) {
      const loss = lossOf(box, hull, each);
      this.gain += loss;
      hasGained ||= waiting !== undefined && loss > FOLLOWED_LOSS && !this.isSettled(box, each);
      box[2 * each] = slice[2 * each] = hull[2 * each];
      box[2 * each + 1] = slice[2 * each + 1] = hull[2 * each + 1];
    }
    if (hasGained && this.hullAxes.length <= LOCAL_SHARE * this.dimension)
      for (const each of this.hullAxes) if (!this.isSettled(box, each)) waiting?.add(each);
    return true;
  }

  private isSettled(box: FlatBox, axis: number): boolean {
    return lossOf(this.start, box, axis) > SETTLED_LOSS;
  }

  /** Narrows the part of the box between two cuts. What is left of it starts the hull, or joins it. */
  private survives(box: FlatBox, axis: number, from: number, to: number, isFirst: boolean): boolean {
    const { slice, hull, reached } = this;
    slice[2 * axis] = evenCut(box, axis, from, this.slices);
    slice[2 * axis + 1] = evenCut(box, axis, to, this.slices);
    const isAlive = this.narrow(slice, axis, reached);
    if (isAlive && isFirst) {
      if (reached !== undefined) this.hullAxes = reached.slice();
      copySides(slice, hull, reached);
    } else if (isAlive) {
      for (const each of this.hullAxes) {
        hull[2 * each] = Math.min(hull[2 * each], slice[2 * each]);
        hull[2 * each + 1] = Math.max(hull[2 * each + 1], slice[2 * each + 1]);
      }
    }
    copySides(box, slice, reached);
    return isAlive;
  }
}

/** Without `axes`, all of them. */
function copySides(from: FlatBox, to: FlatBox, axes: readonly number[] | undefined): void {
  if (axes === undefined) copyBox(from, to);
  else
    for (const axis of axes) {
      to[2 * axis] = from[2 * axis];
      to[2 * axis + 1] = from[2 * axis + 1];
    }
}

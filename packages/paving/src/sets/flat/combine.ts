// Set operations on flat contractors. `size` is the number of bounds in their boxes.

import { type FlatBox, growHull } from "../../boxes/box.ts";
import { copyBox, greatestLoss, isInside, meet } from "../../boxes/sides.ts";
import type { FlatContractor } from "./scope.ts";

/** A side that creeps towards a limit, or along a half-line, could keep a fixpoint going almost for ever. */
const MAX_ROUNDS = 1000;

export function clearHull(hull: FlatBox): void {
  for (let k = 0; k < hull.length; k++) hull[k] = k & 1 ? -Infinity : Infinity;
}

export function allOf(parts: readonly FlatContractor[]): FlatContractor {
  if (parts.length === 1) return parts[0];
  return (box) => {
    for (let k = 0; k < parts.length; k++) if (!parts[k](box)) return false;
    return true;
  };
}

export function anyOf(size: number, parts: readonly FlatContractor[]): FlatContractor {
  if (parts.length === 1) return parts[0];
  const [trial, hull] = [new Float64Array(size), new Float64Array(size)];
  return (box) => {
    let isKept = false;
    clearHull(hull);
    for (let k = 0; k < parts.length; k++) {
      copyBox(box, trial);
      if (!parts[k](trial)) continue;
      isKept = true;
      growHull(hull, trial);
      if (isInside(box, hull)) return true;
    }
    copyBox(hull, box);
    return isKept;
  };
}

/** Keeps the points that lie in at least `needed` of the sets. */
export function atLeast(size: number, parts: readonly FlatContractor[], needed: number): FlatContractor {
  if (needed <= 0) return allOf([]);
  if (needed > parts.length) return anyOf(size, []);
  if (needed === parts.length) return allOf(parts);
  if (needed === 1) return anyOf(size, parts);
  const kept = parts.map(() => new Float64Array(size));
  const vote = new Vote(kept, needed);
  return (box) => {
    let count = 0;
    let untouched = 0;
    for (let k = 0; k < parts.length; k++) {
      copyBox(box, kept[count]);
      if (parts[k](kept[count]) && isInside(box, kept[count++]) && ++untouched === needed) return true;
      if (count + parts.length - 1 - k < needed) return false;
    }
    return vote.narrow(box, count);
  };
}

/**
 * Bounds the points that enough boxes hold. Their exact hull is NP-hard in the dimension, so this takes one
 * axis at a time, and starts again whenever the result leaves a box out.
 */
class Vote {
  readonly #boxes: FlatBox[];
  readonly #needed: number;
  readonly #starts: Float64Array;
  readonly #ends: Float64Array;

  constructor(boxes: FlatBox[], needed: number) {
    this.#boxes = boxes;
    this.#needed = needed;
    this.#starts = new Float64Array(boxes.length);
    this.#ends = new Float64Array(boxes.length);
  }

  /** Only the first `voters` boxes count. They lie in `box`. */
  narrow(box: FlatBox, voters: number): boolean {
    for (let count = voters, before = -1; count !== before; count = this.#dropDisjoint(box, count)) {
      before = count;
      for (let lo = 0; lo < box.length; lo += 2) if (!this.#narrowSide(box, lo, count)) return false;
    }
    return true;
  }

  #narrowSide(box: FlatBox, lo: number, count: number): boolean {
    const starts = this.#starts;
    const ends = this.#ends;
    for (let k = 0; k < starts.length; k++) {
      starts[k] = k < count ? this.#boxes[k][lo] : Infinity;
      ends[k] = k < count ? this.#boxes[k][lo + 1] : Infinity;
    }
    starts.sort();
    ends.sort();
    // A point lies in `needed` closed sides exactly when, for some k, k + `needed` of them have started and
    // at most k have ended before it.
    let first = Infinity;
    let last = -Infinity;
    for (let k = 0; k + this.#needed <= count; k++) {
      const start = starts[k + this.#needed - 1];
      if (start > ends[k]) continue;
      first = Math.min(first, start);
      last = ends[k];
    }
    box[lo] = Math.max(box[lo], first);
    box[lo + 1] = Math.min(box[lo + 1], last);
    return box[lo] <= box[lo + 1];
  }

  /** Moves the boxes that meet `box` to the front, and counts them. */
  #dropDisjoint(box: FlatBox, count: number): number {
    const boxes = this.#boxes;
    let meeting = 0;
    for (let k = 0; k < count; k++) {
      const other = boxes[k];
      if (!meet(box, other)) continue;
      boxes[k] = boxes[meeting];
      boxes[meeting++] = other;
    }
    return meeting;
  }
}

/** Repeats a contractor while some side loses more than `ratio` of its width. */
export function repeated(size: number, contract: FlatContractor, ratio: number): FlatContractor {
  const before = new Float64Array(size);
  return (box) => {
    for (let round = 0, isShrinking = true; isShrinking && round < MAX_ROUNDS; round++) {
      copyBox(box, before);
      if (!contract(box)) return false;
      isShrinking = greatestLoss(before, box) > ratio;
    }
    return true;
  };
}

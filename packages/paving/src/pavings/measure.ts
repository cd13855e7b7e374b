import {
  addDown,
  addUp,
  type Interval,
  interval,
  mulDown,
  mulUp,
  subDown,
  subUp,
} from "@tightbound/interval";
import { emptyHulls, type FlatBox, growHull } from "../boxes/box.ts";
import { INNER, OUTER } from "./labelled-tree.ts";

/** How many boxes there are of each kind. */
export interface BoxCounts {
  readonly inner: number;
  readonly boundary: number;
  readonly outer: number;
}

/** Counts, hull and volume of some leaves. Labels fail only on faces, which have no volume. */
export class Measure {
  readonly counts = { inner: 0, boundary: 0, outer: 0 };
  /** Of the inner and boundary boxes. */
  readonly hull: Float64Array;
  #least = 0;
  #most = 0;

  constructor(dimension: number) {
    this.hull = emptyHulls(dimension);
  }

  add(label: number, box: FlatBox): void {
    if (label === OUTER) {
      this.counts.outer++;
      return;
    }
    if (label === INNER) this.counts.inner++;
    else this.counts.boundary++;
    growHull(this.hull, box);
    let least = label === INNER ? 1 : 0;
    let most = 1;
    for (let k = 0; k < box.length; k += 2) {
      // A flat box has no volume, even if it is unbounded.
      if (box[k] === box[k + 1]) return;
      // The lower bound stays finite, so it never meets 0 × ∞ and is a valid bound of an interval.
      if (least > 0) least = mulDown(least, Math.min(subDown(box[k + 1], box[k]), Number.MAX_VALUE));
      most = mulUp(most, subUp(box[k + 1], box[k]));
    }
    this.#least = addDown(this.#least, least);
    this.#most = addUp(this.#most, most);
  }

  get volume(): Interval {
    return interval(this.#least, this.#most);
  }
}

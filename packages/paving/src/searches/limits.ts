// Limits cost as much as some hundred plain steps of a search, so they are called on only while they help.

import type { Narrower } from "@tightbound/expr-compiler";
import { FAR } from "@tightbound/expr-compiler/internal";
import { type Interval, interval } from "@tightbound/interval";
import type { FlatBox } from "../boxes/box.ts";

const LEAST_REST = 4;
const MAX_REST = 4096;

/** A rest that doubles after each failure, and shrinks to a quarter after each success. */
export class Pacing {
  readonly #longest: number;
  #rest = 0;
  #left: number;

  constructor(firstRest: number, longestRest: number = MAX_REST) {
    this.#longest = longestRest;
    this.#left = firstRest;
  }

  /** Counts one opportunity. */
  isDue(): boolean {
    return this.#left-- <= 0;
  }

  /** Returns its argument. */
  record(isSuccess: boolean): boolean {
    this.#rest = isSuccess ? this.#rest >> 2 : Math.min(2 * this.#rest + LEAST_REST, this.#longest);
    this.#left = this.#rest;
    return isSuccess;
  }
}

export function intervalsOf(box: FlatBox): Interval[] {
  return Array.from({ length: box.length / 2 }, (_, axis) => interval(box[2 * axis], box[2 * axis + 1]));
}

export function reachesFar(box: FlatBox): boolean {
  return box.some((bound) => Math.abs(bound) >= FAR);
}

/** Whether one of the first `rowCount` rows may be undefined, or may jump, somewhere in the box. */
export function mayBeSingular(rows: Narrower, rowCount: number, box: FlatBox): boolean {
  const range = new Float64Array(2);
  for (let row = 0; row < rowCount; row++) if (rows.encloseOne(row, box, range) !== 0) return true;
  return false;
}

/** Whether each value can lie where it is wanted. */
export function mayBeWanted(values: readonly Interval[], wanted: Float64Array): boolean {
  return values.every(
    ({ lo, hi }, row) => Math.max(lo, wanted[2 * row]) <= Math.min(hi, wanted[2 * row + 1]),
  );
}

// The points of one leaf, packed row by row. Siblings share their parent's memory, so a whole tree holds one
// copy of the data.

import { grown } from "../../boxes/box-tree.ts";
import type { Cut } from "./frame.ts";

/** Moves the rows below the cut to the front, and returns where they end. No branch depends on the data. */
export function partition(rows: Float64Array, dimension: number, { axis, at }: Cut): number {
  let boundary = 0;
  for (let row = 0; row < rows.length; row += dimension) {
    const isBelow = Number(rows[row + axis] < at);
    for (let k = 0; k < dimension; k++) {
      const moved = rows[row + k];
      rows[row + k] = rows[boundary + k];
      rows[boundary + k] = moved;
    }
    boundary += isBelow * dimension;
  }
  return boundary;
}

export class Bucket {
  readonly #dimension: number;
  /** Its own to write in, past `#length` too. */
  #store: Float64Array;
  #length: number;
  // Both scans resume where they stopped, so that asking after every insertion stays linear.
  #tiedUpTo = 0;
  #countedUpTo = 0;
  #below = 0;

  constructor(dimension: number, rows: Float64Array = new Float64Array(0)) {
    this.#dimension = dimension;
    this.#store = rows;
    this.#length = rows.length;
  }

  get rows(): Float64Array {
    return this.#store.subarray(0, this.#length);
  }

  /** An empty bucket takes the array over. */
  append(rows: Float64Array): void {
    const length = this.#length + rows.length;
    if (this.#length === 0) this.#store = rows;
    else {
      if (length > this.#store.length) this.#store = grown(this.#store, Math.max(length, 2 * this.#length));
      this.#store.set(rows, this.#length);
    }
    this.#length = length;
  }

  /** How many points the leaf's own cut sends left. */
  countBelow({ axis, at }: Cut): number {
    const store = this.#store;
    let below = 0;
    for (let k = this.#countedUpTo + axis; k < this.#length; k += this.#dimension)
      below += Number(store[k] < at);
    this.#countedUpTo = this.#length;
    this.#below += below;
    return this.#below;
  }

  /** Whether no two points differ. */
  isTied(): boolean {
    const store = this.#store;
    let k = Math.max(this.#tiedUpTo, this.#dimension);
    while (k < this.#length && store[k] === store[k - this.#dimension]) k++;
    this.#tiedUpTo = k;
    return k >= this.#length;
  }

  /** The two sides of a cut. This bucket must not be used again. */
  divide(cut: Cut): [Bucket, Bucket] {
    const { rows } = this;
    const end = partition(rows, this.#dimension, cut);
    return [
      new Bucket(this.#dimension, rows.subarray(0, end)),
      new Bucket(this.#dimension, rows.subarray(end)),
    ];
  }

  /** The points of all the parts, which must not be used again. Neighbours in memory are joined without a copy. */
  static join(dimension: number, parts: readonly Bucket[]): Bucket {
    const pieces = parts.map(({ rows }) => rows).filter(({ length }) => length > 0);
    if (pieces.length === 0) return new Bucket(dimension);
    const { buffer, byteOffset } = pieces[0];
    let length = 0;
    let isContiguous = true;
    for (const piece of pieces) {
      isContiguous &&= piece.buffer === buffer && piece.byteOffset === byteOffset + 8 * length;
      length += piece.length;
    }
    return new Bucket(
      dimension,
      isContiguous ? new Float64Array(buffer, byteOffset, length) : packed(pieces),
    );
  }
}

/** A copy of the pieces, end to end. */
export function packed(pieces: readonly Float64Array[]): Float64Array {
  const rows = new Float64Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let end = 0;
  for (const piece of pieces) {
    rows.set(piece, end);
    end += piece.length;
  }
  return rows;
}

// Boxes and bounds as one run of doubles, so that no bit depends on printing or parsing.

import type { FlatBox } from "../boxes/box.ts";
import { grown } from "../boxes/box-tree.ts";
import { FORMAT_VERSION } from "../searches/format-version.ts";
import { JobError } from "./errors.ts";

export class NumberWriter {
  #values = new Float64Array(256);
  #length = 0;

  number(value: number): void {
    if (this.#length === this.#values.length) this.#values = grown(this.#values, 2 * this.#length);
    this.#values[this.#length++] = value;
  }

  box(box: FlatBox): void {
    for (let k = 0; k < box.length; k++) this.number(box[k]);
  }

  list<T>(items: readonly T[], write: (item: T) => void): void {
    this.number(items.length);
    for (const item of items) write(item);
  }

  finish(): Float64Array {
    return this.#values.subarray(0, this.#length);
  }
}

/** Reads what a `NumberWriter` wrote, and throws a `JobError` at anything else. */
export class NumberReader {
  /** Of the format in which they were written. */
  readonly version: number;
  readonly #values: Float64Array;
  #at = 0;

  constructor(values: Float64Array, version: number = FORMAT_VERSION) {
    this.version = version;
    this.#values = values;
  }

  number(least = -Infinity, most = Infinity): number {
    const value = this.#values[this.#at++];
    if (value >= least && value <= most) return value;
    return this.refuse(`a number in [${least}, ${most}], got ${value ?? "the end"}`);
  }

  integer(least: number, most: number): number {
    const value = this.number(least, most);
    return Number.isInteger(value) ? value : this.refuse(`an integer, got ${value}`);
  }

  /** A box with as many bounds as `like`. */
  box(like: FlatBox, out: FlatBox = new Float64Array(like.length)): FlatBox {
    for (let k = 0; k < like.length; k += 2) {
      out[k] = this.number(-Infinity, Number.MAX_VALUE);
      out[k + 1] = this.number(Math.max(out[k], -Number.MAX_VALUE));
    }
    return out;
  }

  /** The length of a list, which cannot exceed the numbers that are left. */
  count(): number {
    return this.integer(0, this.#values.length - this.#at);
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.count() }, read);
  }

  end(): void {
    if (this.#at !== this.#values.length) this.refuse("the end, got more");
  }

  refuse(expected: string): never {
    throw new JobError(`at number ${this.#at}: expected ${expected}`);
  }
}

import type { FlatBox } from "./box.ts";

/** Boxes of one size, each with a number, in a ring that grows by doubling. */
export class BoxQueue {
  length = 0;
  /** Each record is the bounds and then the number. */
  #records: Float64Array;
  #head = 0;
  readonly #size: number;

  constructor(size: number) {
    this.#size = size;
    this.#records = new Float64Array(16 * (size + 1));
  }

  clear(): void {
    this.length = 0;
  }

  push(box: FlatBox, tag = 0): void {
    const size = this.#size;
    if (this.length * (size + 1) === this.#records.length) this.#grow();
    const records = this.#records;
    const at = this.#offsetOf(this.length++);
    for (let k = 0; k < size; k++) records[at + k] = box[k];
    records[at + size] = tag;
  }

  /** Moves the oldest box to `out`, and returns its number. */
  shift(out: FlatBox): number {
    const at = this.#head;
    this.#head = this.#offsetOf(1);
    this.length--;
    for (let k = 0; k < this.#size; k++) out[k] = this.#records[at + k];
    return this.#records[at + this.#size];
  }

  #offsetOf(index: number): number {
    const at = this.#head + index * (this.#size + 1);
    return at < this.#records.length ? at : at - this.#records.length;
  }

  #grow(): void {
    const full = this.#records;
    this.#records = new Float64Array(2 * full.length);
    this.#records.set(full.subarray(this.#head));
    this.#records.set(full.subarray(0, this.#head), full.length - this.#head);
    this.#head = 0;
  }
}

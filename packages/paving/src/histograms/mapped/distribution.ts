// A real function that is nowhere negative, as a probability distribution over its leaves.

import { InvalidArgumentError, nextDown } from "@tightbound/interval";
import type { Random } from "@tightbound/interval/internal";
import { leavesOf, nameOf } from "../tree/shape.ts";
import { compare, over, times, toDouble, volumeOf, type Wide } from "../wide.ts";
import type { Pieces } from "./algebra.ts";
import { integral } from "./operations.ts";

/** Heights within this share of each other differ only by the rounding of their cuts, and count as equal. */
const TIE = 1e-12;

export class Distribution {
  readonly #f: Pieces<Wide>;
  /** The leaves above zero, highest first, and the probability up to and including each. */
  readonly #order: number[];
  readonly #cumulative: Float64Array;
  /** By leaf: the probability of all leaves that are at least as high. */
  readonly coverage: Float64Array;

  constructor(f: Pieces<Wide>) {
    const { tree, values } = f;
    const leaves = leavesOf(tree);
    const bad = leaves.find((leaf) => !(values[leaf].digits >= 0 && values[leaf].digits < Infinity));
    if (bad !== undefined)
      throw new InvalidArgumentError(
        `expected a density, got ${toDouble(values[bad])} on ${nameOf(tree, bad)}`,
      );
    const total = integral(f);
    if (total.digits === 0) throw new InvalidArgumentError("expected a density, got 0 everywhere");
    const order = leaves
      .filter((leaf) => values[leaf].digits > 0)
      .sort((a, b) => compare(values[b], values[a]));
    let sum = 0;
    const sums = Float64Array.from(order, (leaf) => {
      sum += toDouble(over(times(values[leaf], volumeOf(tree.boxOf(leaf))), total));
      return sum;
    });
    this.#f = f;
    this.#order = order;
    this.#cumulative = sums.map((part) => part / sum);
    this.coverage = new Float64Array(tree.capacity).fill(1);
    for (let k = order.length - 2; k >= 0; k--) {
      const isTie = toDouble(over(values[order[k + 1]], values[order[k]])) > 1 - TIE;
      this.coverage[order[k]] = isTie ? this.coverage[order[k + 1]] : this.#cumulative[k];
    }
  }

  /** The fewest of the highest leaves that hold this probability. */
  region(probability: number): number[] {
    if (probability === 0 || probability === 1) return probability === 0 ? [] : this.#order;
    return this.#order.slice(0, this.#search(nextDown(probability)) + 1);
  }

  /** One column for each variable. */
  sample(count: number, random: Random): Float64Array[] {
    const { tree, frame } = this.#f;
    const columns = frame.variables.map(() => new Float64Array(count));
    const box = new Float64Array(frame.root.length);
    for (let row = 0; row < count; row++) {
      tree.boxOf(this.#order[this.#search(random())], box);
      for (let axis = 0; axis < columns.length; axis++) {
        const [lo, hi, share] = [box[2 * axis], box[2 * axis + 1], random()];
        // The upper face belongs to the next leaf.
        columns[axis][row] = Math.max(lo, Math.min(lo * (1 - share) + hi * share, nextDown(hi)));
      }
    }
    return columns;
  }

  /** The first place whose cumulative probability is above p, for p < 1. */
  #search(p: number): number {
    let [low, high] = [0, this.#order.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#cumulative[middle] > p) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

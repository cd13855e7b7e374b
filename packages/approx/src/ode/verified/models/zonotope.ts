// Errors as a sum of segments. A linear map moves each segment exactly, so nothing is wrapped until some are merged.

import { sumAbove } from "@tightbound/interval/internal";

/** Merging a generator that is this near to an axis, in units of the hull, loses nothing that could be noticed. */
const NEGLIGIBLE = 1e-6;

/** The points Σ vⱼ·gⱼ with every |vⱼ| ≤ 1. */
export class Zonotope {
  /** By state: at least the greatest size of a point. */
  readonly hull: Float64Array;
  private readonly count: number;
  private readonly capacity: number;
  /** One generator after another. */
  private generators = new Float64Array(0);
  private length = 0;
  private nextReduction = 0;

  /** It holds about `capacity` generators at most. */
  constructor(count: number, capacity: number) {
    this.count = count;
    this.capacity = capacity;
    this.hull = new Float64Array(count);
  }

  copy(): Zonotope {
    const copy = new Zonotope(this.count, this.capacity);
    copy.hull.set(this.hull);
    copy.generators = this.generators.slice(0, this.length * this.count);
    copy.length = this.length;
    return copy;
  }

  /** Becomes matrix·other. Each coordinate of each generator takes `count` roundings, which the caller allows for. */
  setImage(matrix: Float64Array, other: Zonotope): void {
    const { count, hull } = this;
    this.length = 0;
    this.reserve(other.length);
    this.length = other.length;
    this.nextReduction = other.nextReduction;
    const from = other.generators;
    const to = this.generators;
    hull.fill(0);
    for (let first = 0, end = other.length * count; first < end; first += count) {
      for (let i = 0; i < count; i++) {
        let sum = 0;
        for (let j = 0; j < count; j++) sum += matrix[i * count + j] * from[first + j];
        to[first + i] = sum;
        hull[i] += Math.abs(sum);
      }
    }
    if (other.length > 0) for (let i = 0; i < count; i++) hull[i] = sumAbove(hull[i], other.length);
  }

  add(generator: Float64Array): void {
    this.reserve(1);
    this.generators.set(generator, this.count * this.length++);
    for (let i = 0; i < this.count; i++) this.hull[i] = sumAbove(this.hull[i] + Math.abs(generator[i]), 1);
  }

  addBox(radii: Float64Array): void {
    for (let i = 0; i < this.count; i++)
      if (radii[i] > 0) this.hull[i] = sumAbove(this.hull[i] + radii[i], 1);
    this.appendBox(radii);
  }

  /** Now and then puts a box around the generators that lose least by it (Girard's rule). The hull stays true. */
  reduce(): void {
    const { count, length, generators, hull } = this;
    if (length < this.nextReduction) return;
    const losses = new Float64Array(length);
    for (let j = 0; j < length; j++) {
      let largest = 0;
      for (let i = 0; i < count; i++) {
        const share = Math.abs(generators[j * count + i]) / hull[i] || 0;
        losses[j] += share;
        largest = Math.max(largest, share);
      }
      losses[j] -= largest;
    }
    const surplus = length - Math.floor(0.75 * this.capacity);
    const limit = Math.max(NEGLIGIBLE, surplus > 0 ? losses.toSorted()[surplus] : 0);
    const box = new Float64Array(count);
    this.length = 0;
    for (let j = 0; j < length; j++) {
      if (losses[j] > limit) generators.copyWithin(count * this.length++, j * count, (j + 1) * count);
      else for (let i = 0; i < count; i++) box[i] += Math.abs(generators[j * count + i]);
    }
    this.appendBox(box.map((sum) => (sum > 0 ? sumAbove(sum, length) : 0)));
    // Rounding the box up may take it past the old hull.
    if (length > 0) for (let i = 0; i < count; i++) hull[i] = sumAbove(hull[i], 2 * length + 8);
    this.nextReduction = Math.min(this.capacity, 1.5 * this.length + 4 * count);
  }

  private appendBox(radii: Float64Array): void {
    const { count } = this;
    this.reserve(count);
    for (let i = 0; i < count; i++) {
      if (!(radii[i] > 0)) continue;
      const first = count * this.length++;
      this.generators.fill(0, first, first + count)[first + i] = radii[i];
    }
  }

  private reserve(more: number): void {
    const needed = (this.length + more) * this.count;
    if (needed <= this.generators.length) return;
    const grown = new Float64Array(2 * needed);
    grown.set(this.generators);
    this.generators = grown;
  }
}

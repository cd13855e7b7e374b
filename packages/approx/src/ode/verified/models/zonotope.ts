// Errors as a sum of segments, each a polynomial in the uncertain values u. A linear map moves each segment exactly, so
// nothing is wrapped until some are merged, and each solution's errors turn with that solution, not with the whole set.

import { gamma, sumAbove } from "@tightbound/interval/internal";
import type { Basis } from "./basis.ts";

/** Merging a generator that is this near to an axis, in units of the hull, loses nothing that could be noticed. */
const NEGLIGIBLE = 1e-6;
/** When it is full, this share of the generators stays. */
const KEPT_SHARE = 0.8;

/** For each u, the points Σ vⱼ·gⱼ(u) with every |vⱼ| ≤ 1. */
export class Zonotope {
  /** By state: at least the sum of the sizes of all coefficients, and so the size of any point. */
  readonly hull: Float64Array;
  /** The same for the terms of degree d alone, from d·count on. */
  readonly norms: Float64Array;
  private readonly count: number;
  private readonly basis: Basis;
  private readonly capacity: number;
  /** Row i·size + m has monomial m of state i, for one generator after another. */
  private rows = new Float64Array(0);
  private stride = 0;
  private length = 0;
  private nextReduction = 0;

  /** It holds about `capacity` generators at most. */
  constructor(count: number, basis: Basis, capacity: number) {
    this.count = count;
    this.basis = basis;
    this.capacity = capacity;
    this.hull = new Float64Array(count);
    this.norms = new Float64Array(count * (basis.degree + 1));
  }

  /**
   * Becomes matrix·other, without the terms of too high a degree. The caller allows for those, and for count·size
   * roundings in each coefficient.
   */
  setImage(matrix: Float64Array, other: Zonotope): void {
    const { count } = this;
    const { size, partners, products } = this.basis;
    this.resemble(other);
    const { length, stride, rows: to } = this;
    const { rows: from, stride: step } = other;
    for (let entry = 0; entry < count * count && length > 0; entry++) {
      const source = (entry % count) * size;
      const target = Math.floor(entry / count) * size;
      for (let a = 0, pair = 0; a < size; pair += partners[a++]) {
        const factor = matrix[entry * size + a];
        for (let b = 0; b < partners[a] && factor !== 0; b++) {
          const x = (source + b) * step;
          const z = (target + products[pair + b]) * stride;
          for (let j = 0; j < length; j++) to[z + j] += factor * from[x + j];
        }
      }
    }
    this.measure();
  }

  /**
   * The same set with (side + uₖ)/2 in the place of uₖ. A term's weights are exact, and their sizes add up to 1.
   * A coefficient is then a sum of at most degree + 1 products, whose rounding is added as a box.
   */
  half(variable: number, side: 1 | -1): Zonotope {
    const { count, basis, length, rows, stride } = this;
    const image = new Zonotope(count, basis, this.capacity);
    image.resemble(this);
    for (const [from, to, weight] of basis.halving(variable, side)) {
      for (let i = 0; i < count; i++) {
        const x = (i * basis.size + from) * stride;
        const z = (i * basis.size + to) * image.stride;
        for (let j = 0; j < length; j++) image.rows[z + j] += weight * rows[x + j];
      }
    }
    image.measure();
    if (length > 0) image.addBox(this.hull.map((size) => sumAbove(gamma(basis.degree + 2) * size)));
    return image;
  }

  /** Monomial m of state i is at i·size + m. */
  add(generator: Float64Array): void {
    const { count, hull, norms } = this;
    const { size, degrees } = this.basis;
    this.reserve(1);
    for (let row = 0; row < generator.length; row++) {
      const i = Math.floor(row / size);
      const at = degrees[row % size] * count + i;
      this.rows[row * this.stride + this.length] = generator[row];
      hull[i] = sumAbove(hull[i] + Math.abs(generator[row]), 1);
      norms[at] = sumAbove(norms[at] + Math.abs(generator[row]), 1);
    }
    this.length++;
  }

  addBox(radii: Float64Array): void {
    const { count, hull, norms } = this;
    const { size } = this.basis;
    this.reserve(count);
    for (let i = 0; i < count; i++) {
      if (radii[i] === 0) continue;
      for (let row = 0; row < count * size; row++)
        this.rows[row * this.stride + this.length] = row === i * size ? radii[i] : 0;
      this.length++;
      hull[i] = sumAbove(hull[i] + radii[i], 1);
      norms[i] = sumAbove(norms[i] + radii[i], 1);
    }
  }

  /** Now and then puts a box around the generators that lose least by it (Girard's rule). */
  reduce(): void {
    const { count, length, rows, stride, hull } = this;
    const { size } = this.basis;
    if (length < this.nextReduction) return;
    const losses = new Float64Array(length);
    const largest = new Float64Array(length);
    for (let row = 0; row < count * size; row++) {
      const weight = 1 / hull[Math.floor(row / size)];
      for (let j = 0; j < length && weight < Infinity; j++) {
        const share = Math.abs(rows[row * stride + j]) * weight;
        losses[j] += share;
        if (row % size === 0) largest[j] = Math.max(largest[j], share);
      }
    }
    for (let j = 0; j < length; j++) losses[j] -= largest[j];
    const surplus = length - Math.floor(KEPT_SHARE * this.capacity);
    const limit = Math.max(NEGLIGIBLE, surplus > 0 ? losses.toSorted()[surplus] : 0);
    const box = new Float64Array(count);
    for (let row = 0; row < count * size; row++) {
      let merged = 0;
      this.length = 0;
      for (let j = 0, first = row * stride; j < length; j++) {
        if (losses[j] > limit) rows[first + this.length++] = rows[first + j];
        else merged += Math.abs(rows[first + j]);
      }
      box[Math.floor(row / size)] += merged;
    }
    this.measure();
    this.addBox(box.map((sum) => (sum === 0 ? 0 : sumAbove(sum, length + size))));
    this.nextReduction = Math.min(this.capacity, 1.5 * this.length + 4 * count);
  }

  private measure(): void {
    const { count, length, rows, stride, hull, norms } = this;
    const { size, degrees } = this.basis;
    hull.fill(0);
    norms.fill(0);
    if (length === 0) return;
    for (let i = 0; i < count; i++) {
      for (let m = 0; m < size; m++) {
        let sum = 0;
        for (let at = (i * size + m) * stride, end = at + length; at < end; at++) sum += Math.abs(rows[at]);
        norms[degrees[m] * count + i] += sum;
        hull[i] += sum;
      }
      hull[i] = sumAbove(hull[i], length + size);
    }
    for (let at = 0; at < norms.length; at++) norms[at] = sumAbove(norms[at], length + size);
  }

  /** As many generators as the other has, all 0. */
  private resemble({ length, nextReduction }: Zonotope): void {
    this.length = 0;
    this.reserve(length);
    this.length = length;
    this.nextReduction = nextReduction;
    this.rows.fill(0);
  }

  private reserve(more: number): void {
    const { rows, stride, length } = this;
    if (length + more <= stride) return;
    const height = this.count * this.basis.size;
    this.stride = Math.ceil(1.25 * (length + more)) + this.count;
    this.rows = new Float64Array(height * this.stride);
    for (let row = 0; row < height; row++)
      this.rows.set(rows.subarray(row * stride, row * stride + length), row * this.stride);
  }
}

// The polynomial Φ(u, θ) that nearly solves Φ′ = A(u, θ)·Φ from the identity, in floating point, and by how much it
// misses that. A is near the Jacobian along the path. Below, ‖P‖ is the sum of the sizes of P's coefficients in u.

import type { Model } from "@tightbound/expr-compiler/internal";
import { gamma, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import type { BallMatrix } from "../doubleton.ts";
import { sumBound } from "../polynomials.ts";
import type { Basis } from "./basis.ts";
import { addSizes } from "./response.ts";

/** Of Φ in θ. With a stretch of about 1, it then errs by less than a millionth. */
export const TRANSITION_DEGREE = 10;
/** So many coefficients of A in θ depend on u, and as many of Φ after its first. The others hardly count. */
export const VARYING_TERMS = 5;

export class Transition {
  /** In the layout of the slopes: at least the distance of the Jacobian from A. */
  readonly doubts: Float64Array;
  /** Φ at θ = 1. Monomial m of entry e is at e·size + m. */
  readonly atEnd: Float64Array;
  /** From k·count on: Σ ‖Φⱼ‖·|e| over j ≥ k, for the e of `addDefect`. */
  readonly tails: Float64Array;
  private readonly count: number;
  private readonly basis: Basis;
  /** One matrix like `atEnd` for each coefficient in θ. */
  private readonly slopes: Float64Array;
  private readonly terms: Float64Array;
  /** By entry, for the coefficient in hand: the sum of the sizes of the terms of each degree, one matrix for each. */
  private readonly norms: Float64Array;
  /** Vector k·(degree + 2) + d is that of Φₖ's terms from degree d on, times |e|. */
  private readonly images: Float64Array;
  private slopeDegree = 0;

  constructor(count: number, basis: Basis, maxDegree: number) {
    const entries = count * count;
    this.count = count;
    this.basis = basis;
    this.doubts = new Float64Array(entries * (maxDegree + 1));
    this.atEnd = new Float64Array(entries * basis.size);
    this.tails = new Float64Array(count * (TRANSITION_DEGREE + 2));
    this.slopes = new Float64Array(this.atEnd.length * (maxDegree + 1));
    this.terms = new Float64Array(this.atEnd.length * (TRANSITION_DEGREE + 1));
    this.norms = new Float64Array(entries * (basis.degree + 1));
    this.images = new Float64Array(count * (TRANSITION_DEGREE + 1) * (basis.degree + 2));
  }

  /** Takes A as the midpoints of the slopes, up to a degree in θ. */
  load({ mid, rad }: BallMatrix, degree: number): void {
    this.slopeDegree = degree;
    this.slopes.fill(0);
    this.doubts.set(rad);
    for (let at = 0; at < mid.length; at++) this.slopes[at * this.basis.size] = mid[at];
  }

  /** Takes one coefficient of one entry from a model instead, if that is sharper. The ball is made to hold A too. */
  refine({ mid, rad }: BallMatrix, at: number, model: Model, length: number): void {
    if (!(model.radius < rad[at])) return;
    let spread = model.radius;
    for (let m = 0; m < length; m++) {
      this.slopes[at * this.basis.size + m] = model.coefficients[m];
      if (m > 0) spread += Math.abs(model.coefficients[m]);
    }
    this.doubts[at] = model.radius;
    mid[at] = model.coefficients[0];
    rad[at] = sumBound(spread);
  }

  /** Φₖ₊₁ = Σⱼ Aⱼ·Φₖ₋ⱼ/(k + 1). */
  expand(): void {
    const { count, terms, atEnd } = this;
    const { size } = this.basis;
    terms.fill(0);
    atEnd.fill(0);
    for (let i = 0; i < count; i++) terms[(i * count + i) * size] = atEnd[(i * count + i) * size] = 1;
    for (let k = 0; k < TRANSITION_DEGREE; k++) {
      for (let j = 0; j <= Math.min(k, this.slopeDegree); j++) this.addProduct(j, k - j);
      for (let at = 0, to = (k + 1) * atEnd.length; at < atEnd.length; at++, to++) {
        terms[to] /= k + 1;
        atEnd[at] += terms[to];
      }
    }
  }

  /**
   * Adds a bound on |(A·Φ − Φ′)·e| to a forcing, for |e| ≤ sizes. It is the terms of each Aⱼ·Φₖ that were left out, and
   * the rounding of the others, of which at most count·size·10 make up a coefficient.
   */
  addDefect(sizes: Float64Array, forcing: Float64Array): void {
    const { count, tails, images, norms } = this;
    const { degree, size } = this.basis;
    images.fill(0);
    for (let k = TRANSITION_DEGREE; k >= 0; k--) {
      const first = k * (degree + 2);
      for (let d = this.measure(this.terms, k, k <= VARYING_TERMS); d >= 0; d--) {
        images.copyWithin((first + d) * count, (first + d + 1) * count, (first + d + 2) * count);
        addSizes(count, norms, d, sizes, 0, images, first + d);
      }
      for (let i = 0; i < count; i++)
        tails[k * count + i] = tails[(k + 1) * count + i] + images[first * count + i];
    }
    const rounding = tails.slice(0, count).map((tail) => gamma(count * size * TRANSITION_DEGREE + 2) * tail);
    for (let j = 0; j <= this.slopeDegree; j++) {
      for (let d = this.measure(this.slopes, j, j < VARYING_TERMS); d >= 0; d--) {
        addSizes(count, norms, d, rounding, 0, forcing, 0);
        addSizes(count, norms, d, tails, Math.max(TRANSITION_DEGREE - j, 0), forcing, TRANSITION_DEGREE);
        for (let k = 0; j + k < TRANSITION_DEGREE && degree > 0; k++) {
          const lowestLeftOut = Math.max((j + k < VARYING_TERMS ? degree : 0) + 1 - d, 0);
          addSizes(count, norms, d, images, k * (degree + 2) + lowestLeftOut, forcing, j + k);
        }
      }
    }
    const underflow = UNDERFLOW_MARGIN * sizes.reduce((sum, each) => sum + each, 1);
    for (let i = 0; i < count; i++) forcing[i] += underflow;
  }

  /** Adds a bound on the terms of too high a degree in Φ(1)·g, given the norms of g by degree. */
  addTruncation(generators: Float64Array, out: Float64Array): void {
    const { degree } = this.basis;
    for (let d = this.measure(this.atEnd, 0, true); d > 0; d--)
      for (let other = degree + 1 - d; other <= degree; other++)
        addSizes(this.count, this.norms, d, generators, other, out, 0);
  }

  /** Finds the `norms` of one of the matrices, and returns the highest degree that it may have. */
  private measure(matrices: Float64Array, k: number, isVarying: boolean): number {
    const { norms } = this;
    const { size, degrees, degree } = this.basis;
    const entries = this.count * this.count;
    norms.fill(0);
    for (let entry = 0; entry < entries; entry++) {
      for (let m = 0, first = (k * entries + entry) * size; m < (isVarying ? size : 1); m++)
        norms[degrees[m] * entries + entry] += Math.abs(matrices[first + m]);
    }
    return isVarying ? degree : 0;
  }

  /** Adds Aⱼ·Φₖ to the next coefficient of Φ. */
  private addProduct(j: number, k: number): void {
    const { count, slopes, terms } = this;
    const { size, partners, products } = this.basis;
    const entries = count * count;
    const isVarying = j + k < VARYING_TERMS;
    for (let entry = 0; entry < entries; entry++) {
      const inner = entry % count;
      const target = ((j + k + 1) * entries + entry - inner) * size;
      const source = (k * entries + inner * count) * size;
      for (let a = 0, pair = 0; a < (isVarying ? size : 1); pair += partners[a++]) {
        const slope = slopes[(j * entries + entry) * size + a];
        if (slope === 0) continue;
        for (let b = 0, end = isVarying ? partners[a] : 1; b < end; b++) {
          const z = target + products[pair + b];
          for (let at = 0; at < count * size; at += size) terms[z + at] += slope * terms[source + b + at];
        }
      }
    }
  }
}

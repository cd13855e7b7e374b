// The set of states, held so that turning it does not wrap it in ever larger boxes (Lohner's method).

import { addUp, subDown, subUp } from "@tightbound/interval";
import { gamma, type IntervalColumn } from "@tightbound/interval/internal";
import { inverseDefect, triangularise } from "./orthogonal.ts";
import { sumBound } from "./polynomials.ts";

/** A matrix of intervals as midpoints and radii, by rows. */
export interface BallMatrix {
  readonly mid: Float64Array;
  readonly rad: Float64Array;
}

export function newBallMatrix(length: number): BallMatrix {
  return { mid: new Float64Array(length), rad: new Float64Array(length) };
}

/** A double in the interval, near its middle. */
export function middleOf(lo: number, hi: number): number {
  return Math.min(Math.max(lo / 2 + hi / 2, lo), hi);
}

export function radiusAbout(centre: number, lo: number, hi: number): number {
  return Math.max(subUp(centre, lo), subUp(hi, centre));
}

/**
 * The points centre + C·u + Q·v with |(u, v)| ≤ radii, where frame = [C | Q].
 *
 * The sources u are the uncertain initial values and parameters, less their midpoints. They keep their radii, and C
 * follows the flow, so a linear flow moves them without loss. v holds all errors, in a basis Q that turns with them.
 */
export class Doubleton {
  readonly count: number;
  readonly sources: number;
  /** Of the frame: `sources + count`. */
  readonly columns: number;
  readonly centre: Float64Array;
  readonly frame: Float64Array;
  readonly radii: Float64Array;
  private readonly fresh: Float64Array;
  private readonly errors: Float64Array;
  private readonly sorted: Float64Array;
  private readonly transposed: Float64Array;
  private readonly edges: Float64Array;
  private readonly longestFirst: number[];

  constructor(count: number, sourceRadii: readonly number[]) {
    this.count = count;
    this.sources = sourceRadii.length;
    this.columns = this.sources + count;
    this.centre = new Float64Array(count);
    this.frame = new Float64Array(count * this.columns);
    this.radii = new Float64Array(this.columns);
    this.radii.set(sourceRadii);
    this.fresh = new Float64Array(count);
    this.errors = new Float64Array(count);
    this.edges = new Float64Array(count);
    this.sorted = new Float64Array(count * count);
    this.transposed = new Float64Array(count * count);
    this.longestFirst = Array.from({ length: count }, (_, j) => j);
  }

  /** Becomes the box, as an error that owes nothing to the sources. */
  reset({ lo, hi }: IntervalColumn): void {
    this.frame.fill(0);
    for (let i = 0; i < this.count; i++) {
      this.centre[i] = middleOf(lo[i], hi[i]);
      this.frame[i * this.columns + this.sources + i] = 1;
      this.radii[this.sources + i] = radiusAbout(this.centre[i], lo[i], hi[i]);
    }
  }

  /** Just after `reset`: lets a source, which must have the state's radius, stand for the whole width of that state. */
  attribute(state: number, source: number): void {
    this.frame[state * this.columns + source] = 1;
    this.radii[this.sources + state] = 0;
  }

  /** How far the first columns of the frame reach along a state. An estimate. */
  reach(state: number, columns: number): number {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += Math.abs(this.frame[state * this.columns + j]) * this.radii[j];
    return sum;
  }

  /** Widens the image of the centre to a box around centreImage + frameImage·(u, v). */
  spread(centreImage: IntervalColumn, { mid, rad }: BallMatrix, out: IntervalColumn): void {
    const { columns, radii } = this;
    for (let i = 0; i < this.count; i++) {
      let sum = 0;
      for (let j = 0; j < columns; j++)
        sum += (Math.abs(mid[i * columns + j]) + rad[i * columns + j]) * radii[j];
      out.lo[i] = subDown(centreImage.lo[i], sumBound(sum));
      out.hi[i] = addUp(centreImage.hi[i], sumBound(sum));
    }
  }

  /** Becomes a set that holds centreImage + frameImage·(u, v). If that overflows it is false, and needs a `reset`. */
  advance({ lo, hi }: IntervalColumn, frameImage: BallMatrix): boolean {
    const { count, sources, columns, centre, frame, radii, fresh, transposed } = this;
    for (let i = 0; i < count; i++) {
      centre[i] = middleOf(lo[i], hi[i]);
      let error = radiusAbout(centre[i], lo[i], hi[i]);
      for (let j = 0; j < sources; j++) {
        frame[i * columns + j] = frameImage.mid[i * columns + j];
        error += frameImage.rad[i * columns + j] * radii[j];
      }
      fresh[i] = sumBound(error);
    }
    this.chooseBasis(frameImage.mid);
    const largest = this.projectErrors(frameImage);
    const defect = inverseDefect(transposed, count) * largest;
    for (let i = 0; i < count; i++) {
      radii[sources + i] = sumBound(this.errors[i] + defect);
      for (let k = 0; k < count; k++) frame[k * columns + sources + i] = transposed[i * count + k];
    }
    return defect < Infinity;
  }

  /** The first axis follows the longest edge of the errors' image, which is thus not wrapped at all. */
  private chooseBasis(image: Float64Array): void {
    const { count, sources, columns, edges, longestFirst, sorted } = this;
    for (let j = 0; j < count; j++) {
      let squares = 0;
      for (let i = 0; i < count; i++) squares += image[i * columns + sources + j] ** 2;
      edges[j] = Math.sqrt(squares) * this.radii[sources + j];
    }
    longestFirst.sort((first, second) => edges[second] - edges[first] || first - second);
    for (let i = 0; i < count; i++)
      for (let j = 0; j < count; j++) sorted[i * count + j] = image[i * columns + sources + longestFirst[j]];
    triangularise(sorted, count, this.transposed);
  }

  /**
   * Bounds |(Qᵀ·M)·v + Qᵀ·fresh|, where M is the image of the old basis, and returns the largest entry.
   * Qᵀ·M is nearly triangular, and must be multiplied out first.
   */
  private projectErrors({ mid, rad }: BallMatrix): number {
    const { count, sources, columns, radii, transposed } = this;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      let sum = 0;
      for (let j = 0; j < count; j++) {
        let product = 0;
        let error = 0;
        for (let k = 0; k < count; k++) {
          const q = transposed[i * count + k];
          const at = k * columns + sources + j;
          product += q * mid[at];
          error += Math.abs(q) * (rad[at] + gamma(count) * Math.abs(mid[at]));
        }
        sum += sumBound(Math.abs(product) + error) * radii[sources + j];
        sum += Math.abs(transposed[i * count + j]) * this.fresh[j];
      }
      this.errors[i] = sumBound(sum);
      largest = Math.max(largest, this.errors[i]);
    }
    return largest;
  }
}

// What inputs that vary in time add in a step: y(1) = ∫ K(σ)·w(σ) dσ, where K(σ) = Φ(1, σ)·B(σ) and B = B₀ + B₁·σ.
//
// K is its chord (1 − σ)·K(0) + σ·K(1) but for a curvature. For any measurable w with |w| ≤ r, both ∫ (1 − σ)·w and
// ∫ σ·w are at most r/2 in size. So each input adds the generators K(0)·r/2 and K(1)·r/2, and an input that stays at one
// bound reaches their sum: the set is exact up to second order in the step.

import { gamma } from "@tightbound/interval/internal";
import type { BallMatrix } from "../doubleton.ts";
import { sumBound } from "../polynomials.ts";
import { addSizes, type Response } from "./response.ts";
import type { Zonotope } from "./zonotope.ts";

export class InputResponse {
  /** At least Σ |B₀|·r/2, which Φ(1) moves. */
  readonly early: Float64Array;
  /** |y(θ)| ≤ θ·chord. */
  readonly chord: Float64Array;
  /** At least what the generators leave out of y(1). */
  readonly rest: Float64Array;
  /** About what a shorter step would save. */
  readonly waste: Float64Array;
  private readonly count: number;
  private readonly radii: readonly number[];
  /** B, as `Slopes` holds it. */
  private readonly gains: BallMatrix;
  /** |B₀|·r and then |B₁|·r. */
  private readonly sizes: Float64Array;

  constructor(count: number, radii: readonly number[], gains: BallMatrix) {
    this.count = count;
    this.radii = radii;
    this.gains = gains;
    this.early = new Float64Array(count);
    this.chord = new Float64Array(count);
    this.rest = new Float64Array(count);
    this.waste = new Float64Array(count);
    this.sizes = new Float64Array(2 * count);
  }

  /** Also adds the rest of B·w to the forcing. False if a bound is not found. */
  bound(slopes: BallMatrix, degree: number, response: Response, forcing: Float64Array): boolean {
    const { count, radii, sizes, waste } = this;
    const { mid, rad } = this.gains;
    sizes.fill(0);
    waste.fill(0);
    if (degree === 0) mid.fill(0, count * radii.length);
    for (let k = 0, at = 0; k <= degree; k++) {
      for (let i = 0; i < count; i++) {
        for (const radius of radii) {
          const size = Math.abs(mid[at]) * radius;
          forcing[k * count + i] += rad[at++] * radius + (k < 2 ? 0 : size);
          if (k < 2) sizes[k * count + i] += size;
          else waste[i] += size / (k + 1);
        }
      }
    }
    if (!response.solve(sizes, 1)) return false;
    this.chord.set(response.chord);
    for (let i = 0; i < count; i++) this.early[i] = sumBound(sizes[i] / 2);
    return this.boundCurvature(slopes, degree, response);
  }

  /** `transition` is Φ(1). Its rounding is allowed for with that of the errors, and the other roundings in `rest`. */
  addGenerators(transition: Float64Array, size: number, driven: Zonotope): void {
    const { count, radii } = this;
    const { mid } = this.gains;
    const generator = new Float64Array(count * size);
    for (const [input, radius] of radii.entries()) {
      const gain = (i: number, k: number): number =>
        mid[(k * count + i) * radii.length + input] * radius * 0.5;
      generator.fill(0);
      for (let entry = 0; entry < count * count; entry++) {
        const [first, factor] = [Math.floor(entry / count) * size, gain(entry % count, 0)];
        for (let m = 0; m < size; m++) generator[first + m] += transition[entry * size + m] * factor;
      }
      driven.add(generator);
      generator.fill(0);
      for (let i = 0; i < count; i++) generator[i * size] = gain(i, 0) + gain(i, 1);
      driven.add(generator);
    }
  }

  /**
   * K″ = Φ(1, σ)·(A²·B − A′·B − 2·A·B₁), and the chord misses K by ∫ σ·(1 − σ)/2 = 1/12 of the most of that.
   * For a bound c on the bracket, |Φ(1, σ)|·c ≤ exp(|M|)·c, which is c plus |M| times the response to c.
   */
  private boundCurvature({ mid, rad }: BallMatrix, degree: number, response: Response): boolean {
    const slopes = mid.map((value, at) => Math.abs(value) + rad[at]);
    const { count, sizes, rest, waste } = this;
    const whole = sizes.slice(0, count).map((size, i) => size + sizes[count + i]);
    const inner = sizes.slice(count).map((size) => 2 * size);
    for (let k = 0; k <= degree; k++) addSizes(count, slopes, k, whole, 0, inner, 0);
    rest.fill(0);
    for (let k = 0; k <= degree; k++) {
      const factors = inner.map((size, i) => sumBound(size + k * whole[i]));
      addSizes(count, slopes, k, factors, 0, rest, 0);
    }
    if (!response.solve(rest, 0)) return false;
    addSizes(count, response.matrix, 0, response.chord, 0, rest, 0);
    for (let i = 0; i < count; i++) {
      rest[i] = sumBound(rest[i] / 12 + gamma(3) * whole[i]);
      waste[i] += rest[i];
    }
    return true;
  }
}

// How a step moves the frame of the set: the variational equation V′ = (∂f/∂x)·V + ∂f/∂p, from V = frame.

import type { TaylorSeries } from "@tightbound/expr-compiler";
import { gamma, UNDERFLOW_MARGIN } from "@tightbound/interval/internal";
import { type BallMatrix, type Doubleton, newBallMatrix } from "./doubleton.ts";
import { sumBound } from "./polynomials.ts";

/**
 * V as a polynomial in s, with balls as coefficients. The uncertain parameters are the set's first sources.
 *
 * Coefficient k holds D(xₖ)·frame at every point of the box, where xₖ is the solution's coefficient as a function
 * of the initial point and the parameters. So by the mean-value theorem the Taylor polynomial takes
 * centre + frame·w to its value at the centre plus some member of V(s)·w.
 */
export class Variation {
  private readonly set: Doubleton;
  private readonly parameters: number;
  private readonly stride: number;
  /** Coefficient k of entry e, counted by rows, is at e·stride + k, here and in `slopes`. */
  private readonly terms: BallMatrix;
  /** The Jacobian along the solution, by the states and then the parameters. */
  private readonly slopes: BallMatrix;
  /** How many coefficients of each slope count: none for most of a sparse system, one in a linear system. */
  private readonly lengths: Int32Array;
  private degree = 0;

  constructor(set: Doubleton, parameters: number, maxDegree: number) {
    this.set = set;
    this.parameters = parameters;
    this.stride = maxDegree + 1;
    this.terms = newBallMatrix(set.frame.length * this.stride);
    this.lengths = new Int32Array(set.count * (set.count + parameters));
    this.slopes = newBallMatrix(this.lengths.length * this.stride);
  }

  /** V = frame, for a step that treats all it adds as error. */
  hold(): void {
    const { frame } = this.set;
    for (let entry = 0; entry < frame.length; entry++) {
      this.terms.mid[entry * this.stride] = frame[entry];
      this.terms.rad[entry * this.stride] = 0;
    }
    this.degree = 0;
  }

  /** From the series of the field and its Jacobian over the set's box. False if a coefficient is not finite. */
  expand(series: TaylorSeries, degree: number, unit: number): boolean {
    this.hold();
    this.readSlopes(series, degree);
    this.degree = degree;
    for (let k = 0; k < degree; k++) if (!this.integrate(k, unit)) return false;
    return true;
  }

  /**
   * V = frame + s·V₁, from slopes that hold along the whole of a step of at most `length`. It needs no smoothness.
   *
   * The difference of two solutions obeys a linear equation with coefficients among the slopes. With L = ‖∂f/∂x‖∞,
   * a column of its solution V moves by d ≤ length·(L·(‖frame‖∞ + d) + ‖∂f/∂p‖∞). That bounds V, and so V′.
   * Returns length·L. Unless that is at most ½, the result is not to be used.
   */
  bound(series: TaylorSeries, length: number, unit: number): number {
    const { set, terms, stride, parameters } = this;
    const { count, columns } = set;
    this.hold();
    this.readSlopes(series, 1);
    let lipschitz = 0;
    for (let i = 0; i < count; i++) {
      let rowSum = 0;
      for (let j = 0; j < count; j++) rowSum += this.slopeSize(i, j);
      lipschitz = Math.max(lipschitz, sumBound(rowSum));
    }
    for (let j = 0; j < columns; j++) {
      let rate = 0;
      for (let i = 0; i < count; i++) {
        const forcing = j < parameters ? this.slopeSize(i, count + j) : 0;
        rate = Math.max(rate, sumBound(lipschitz * Math.abs(set.frame[i * columns + j]) + forcing));
      }
      for (let i = 0; i < count; i++) terms.rad[(i * columns + j) * stride] = sumBound(2 * length * rate);
    }
    const isBounded = this.integrate(0, unit);
    this.hold();
    this.degree = 1;
    return isBounded ? sumBound(length * lipschitz) : Infinity;
  }

  /** The width that coefficient k adds to the set at s = 1, over all states. An estimate. */
  excess(k: number): number {
    const { columns, radii, frame } = this.set;
    let sum = 0;
    for (let entry = 0; entry < frame.length; entry++)
      sum += this.terms.rad[entry * this.stride + k] * radii[entry % columns];
    return sum;
  }

  /** Encloses V(s) for every s in [a, b], by Horner's rule. Each product and sum errs by u times its size. */
  enclose(a: number, b: number, out: BallMatrix): void {
    const { mid, rad } = this.terms;
    const { stride, degree } = this;
    const doubt = sumBound(b - a);
    const longest = Math.max(-a, b);
    for (let entry = 0, first = 0; entry < out.mid.length; entry++, first += stride) {
      let value = mid[first + degree];
      let radius = rad[first + degree];
      for (let at = first + degree - 1; at >= first; at--) {
        const product = value * a;
        const carried = radius * longest + (a === b ? 0 : Math.abs(value) * doubt) + UNDERFLOW_MARGIN;
        value = product + mid[at];
        radius = carried + rad[at] + gamma(1) * (Math.abs(product) + Math.abs(value));
      }
      out.mid[entry] = value;
      out.rad[entry] = sumBound(radius);
    }
  }

  private slopeSize(row: number, column: number): number {
    const at = (row * (this.set.count + this.parameters) + column) * this.stride;
    return Math.abs(this.slopes.mid[at]) + this.slopes.rad[at];
  }

  private readSlopes({ lo, hi, outputs }: TaylorSeries, length: number): void {
    const { slopes, lengths, stride } = this;
    for (let entry = 0; entry < lengths.length; entry++) {
      const from = outputs[this.set.count + entry];
      lengths[entry] = 0;
      for (let k = 0; k < length; k++) {
        const lower = lo[from + k];
        const upper = hi[from + k];
        const middle = lower === upper ? lower : lower / 2 + upper / 2;
        slopes.mid[entry * stride + k] = middle;
        slopes.rad[entry * stride + k] =
          lower === upper ? 0 : sumBound(Math.max(middle - lower, upper - middle));
        if (lower !== 0 || upper !== 0) lengths[entry] = k + 1;
      }
    }
  }

  /**
   * Vₖ₊₁ = unit/(k + 1)·(Σⱼ Aⱼ·Vₖ₋ⱼ + Pₖ), where A and P are the slopes by states and by parameters.
   *
   * A product of balls is ⟨a·b, |a|·rad b + rad a·(|b| + rad b)⟩. Its midpoint is rounded at most
   * (k + 1) + count + 3 times on the way, each time by u times the sum of magnitudes.
   */
  private integrate(k: number, unit: number): boolean {
    const { stride, parameters, lengths } = this;
    const { count, columns } = this.set;
    const { mid, rad } = this.terms;
    const { mid: slopeMid, rad: slopeRad } = this.slopes;
    const width = count + parameters;
    const factor = unit / (k + 1);
    for (let i = 0; i < count; i++) {
      for (let column = 0; column < columns; column++) {
        const forcing = (i * width + count + column) * stride + k;
        let sum = column < parameters ? slopeMid[forcing] : 0;
        let radius = column < parameters ? slopeRad[forcing] : 0;
        let size = Math.abs(sum);
        for (let l = 0; l < count; l++) {
          const length = Math.min(lengths[i * width + l], k + 1);
          const a = (i * width + l) * stride;
          const b = (l * columns + column) * stride + k;
          let partSum = 0;
          let partRadius = 0;
          for (let j = 0; j < length; j++) {
            const product = slopeMid[a + j] * mid[b - j];
            partSum += product;
            size += Math.abs(product);
            partRadius +=
              Math.abs(slopeMid[a + j]) * rad[b - j] + slopeRad[a + j] * (Math.abs(mid[b - j]) + rad[b - j]);
          }
          sum += partSum;
          radius += partRadius;
        }
        const to = (i * columns + column) * stride + k + 1;
        mid[to] = factor * sum;
        rad[to] = sumBound(factor * sumBound(radius + gamma(k + count + 5) * size));
        if (!(Math.abs(mid[to]) + rad[to] < Infinity)) return false;
      }
    }
    return true;
  }
}

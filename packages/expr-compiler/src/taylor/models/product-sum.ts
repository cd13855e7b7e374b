// Sums of products of Taylor models, which are the inner loop of the recurrences. See arithmetic.ts for the notation.

import { gamma, sumAbove } from "@tightbound/interval/internal";
import { type Model, type ModelArithmetic, magnitudeOf, normOf } from "./arithmetic.ts";

/** Gathers Σ weight·a·b in one model, which is rounded off and bounded only once. */
export class ProductSum {
  readonly #arithmetic: ModelArithmetic;
  #out: Model | undefined;
  #order = 0;
  #degree = 0;
  #terms = 0;
  /** Of the dropped terms and the operands' radii. */
  #radius = 0;
  /** The sizes of the kept products, each times the most that one product adds to one coefficient of its degree. */
  #rounded = 0;

  constructor(arithmetic: ModelArithmetic) {
    this.#arithmetic = arithmetic;
  }

  /** Terms above `order` will go into the radius. `out` must be none of the operands. */
  open(out: Model, order: number): void {
    this.#out = out;
    this.#order = order;
    this.#degree = this.#terms = this.#radius = this.#rounded = 0;
    out.coefficients[0] = 0;
  }

  /** The weight is a whole number, so it magnifies no underflow by much. The errors are those of `multiply`. */
  add(a: Model, b: Model, weight: number): void {
    if ((a.lo === 0 && a.hi === 0) || (b.lo === 0 && b.hi === 0) || weight === 0) return;
    const { ends } = this.#arithmetic.monomials;
    const { coefficients } = this.#out as Model;
    const degree = Math.min(this.#order, a.degree + b.degree);
    if (degree > this.#degree) {
      coefficients.fill(0, ends[this.#degree], ends[degree]);
      this.#degree = degree;
    }
    this.#arithmetic.accumulate(coefficients, a, b, degree, weight);
    let [normA, normB, rounded, dropped] = [0, 0, 0, 0];
    for (let j = 0; j <= b.degree; j++) normB += normOf(b, j);
    for (let i = 0; i <= a.degree; i++) {
      normA += normOf(a, i);
      for (let j = 0; j <= b.degree; j++) {
        const block = normOf(a, i) * normOf(b, j);
        if (i + j > degree) dropped += block;
        else rounded += ends[i + j] * block;
      }
    }
    const carried = Math.min(
      normA * b.radius + a.radius * magnitudeOf(b),
      normB * a.radius + b.radius * magnitudeOf(a),
    );
    this.#rounded += Math.abs(weight) * rounded;
    this.#radius += Math.abs(weight) * (dropped + carried);
    this.#terms++;
  }

  /**
   * A monomial of degree d has at most ends[d] divisors. So with T terms a product passes through at most
   * T·ends[d] + 2 roundings, which is at most (T + 2)·ends[d].
   */
  close(): void {
    const radius = this.#radius + gamma(this.#terms + 2) * this.#rounded;
    this.#arithmetic.finish(this.#out as Model, this.#degree, this.#terms === 0 ? 0 : sumAbove(radius));
  }
}

// The monomials of low degree in which errors depend on the uncertain values. They are numbered as in Taylor models.

import { monomialsOf } from "@tightbound/expr-compiler/internal";

export class Basis {
  /** It may be 0. */
  readonly degree: number;
  readonly size: number;
  /** By monomial. */
  readonly degrees: Uint8Array;
  /** By monomial: how many of the first ones it can be multiplied by, within the degree. */
  readonly partners: Int32Array;
  /** Those products, for one monomial after another. */
  readonly products: Int32Array;
  /** Each monomial as its variables in rising order, with repeats, and the reverse. */
  private readonly factors: number[][] = [[]];
  private readonly numbers = new Map([["", 0]]);

  constructor(variables: number, degree: number) {
    const { ends, parent, lastVariable } = monomialsOf(Math.max(variables, 1), Math.max(degree, 1));
    const { factors } = this;
    this.degree = degree;
    this.size = ends[degree];
    for (let m = 1; m < this.size; m++) {
      factors.push([...factors[parent[m]], lastVariable[m]]);
      this.numbers.set(factors[m].join(), m);
    }
    this.degrees = Uint8Array.from(factors, ({ length }) => length);
    this.partners = Int32Array.from(factors, ({ length }) => ends[degree - length]);
    this.products = Int32Array.from(
      factors.flatMap((a, m) => factors.slice(0, this.partners[m]).map((b) => this.numberOf([...a, ...b]))),
    );
  }

  /** What each monomial becomes with (side + uₖ)/2 in the place of uₖ, by the binomial theorem. */
  halving(variable: number, side: 1 | -1): [from: number, to: number, weight: number][] {
    const terms: [number, number, number][] = [];
    for (const [from, factors] of this.factors.entries()) {
      const kept = factors.filter((k) => k !== variable);
      const exponent = factors.length - kept.length;
      for (let e = 0, binomial = 1; e <= exponent; e++) {
        const sign = (exponent - e) % 2 === 0 ? 1 : side;
        terms.push([from, this.numberOf(kept), (sign * binomial) / (1 << exponent)]);
        kept.push(variable);
        binomial = (binomial * (exponent - e)) / (e + 1);
      }
    }
    return terms;
  }

  private numberOf(factors: readonly number[]): number {
    return this.numbers.get(factors.toSorted((a, b) => a - b).join()) as number;
  }
}

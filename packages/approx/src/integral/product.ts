// An integrand that is a product of one factor for each variable needs only single integrals.

import { ENTIRE, type Interval, isCommonInterval, mul } from "@tightbound/interval";
import type { Steps } from "../stepwise.ts";
import { Cells, type Side } from "./cells.ts";
import { integrandOf } from "./problem.ts";
import { Quadrature } from "./quadrature.ts";
import type { Tolerance } from "./types.ts";

/** Single integrals are cheap, so each is made as narrow as rounding allows. */
const FOR_FACTORS: Tolerance = { absolute: 0, relative: 0 };

export class Product {
  readonly #factors: readonly Quadrature[];

  constructor(factors: readonly Quadrature[]) {
    this.#factors = factors;
  }

  /** Undefined unless there are several variables, and the integrand is such a product. It must have no parameters. */
  static of({ integrand, work }: Cells, sides: readonly Side[]): Product | undefined {
    const formulas = sides.length > 1 ? integrand.factorsAlong([...sides.keys()]).formulas() : undefined;
    const factors = formulas?.map(
      (formula, k) => new Quadrature(new Cells(integrandOf(formula), [], work), [sides[k]], FOR_FACTORS),
    );
    return factors && new Product(factors);
  }

  /** Holds the integral at every moment. */
  get enclosure(): Interval {
    const bounds = this.#factors.map(({ enclosure }) => enclosure);
    const product = bounds.every(isCommonInterval) ? bounds.reduce((a, b) => mul(a, b)) : ENTIRE;
    return isCommonInterval(product) ? product : ENTIRE;
  }

  /** About the integral of |f|. */
  get size(): number {
    return this.#factors.reduce((product, { size }) => product * size, 1);
  }

  /** Infinite bounds prove nothing: a factor may be undefined, or overflow, where the product does not. */
  *run(): Steps<void> {
    for (const factor of this.#factors) if ((yield* factor.run()) !== undefined) return;
  }
}

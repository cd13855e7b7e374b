import { printInstancesAs } from "../inspect.ts";
import { requireSameLength, requireTerms } from "./terms.ts";

/** What follows from `addProduct` in an accumulator whose terms are intervals or complex. */
export abstract class TermSum<Term> {
  constructor() {
    printInstancesAs(this, String);
  }

  /** Throws unless x is a term. */
  protected abstract check(x: Term): void;

  /** Adds x·y. Neither factor is conjugated. */
  abstract addProduct(x: Term | number, y: Term | number): this;

  /** Adds x. */
  add(x: Term): this {
    return this.addProduct(x, 1);
  }

  /** Adds every element, or none if one is refused. */
  addAll(xs: ArrayLike<Term>): this {
    requireTerms(xs, this.check);
    for (let i = 0; i < xs.length; i++) this.add(xs[i]);
    return this;
  }

  /** Adds Σ xᵢ·yᵢ, or nothing if an element is refused. Neither factor is conjugated. */
  addDot(xs: ArrayLike<Term>, ys: ArrayLike<Term>): this {
    requireSameLength(xs, ys);
    requireTerms(xs, this.check);
    requireTerms(ys, this.check);
    for (let i = 0; i < xs.length; i++) this.addProduct(xs[i], ys[i]);
    return this;
  }
}

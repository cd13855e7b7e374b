// Exact sums of complex terms: each part is a real sum of products.

import { neg } from "../core/arithmetic.ts";
import { describeValue, InvalidArgumentError } from "../errors.ts";
import type { Rounding } from "../float/dyadic.ts";
import { INSPECT } from "../inspect.ts";
import { Accumulator, describeSum } from "../sums/accumulator.ts";
import { IntervalAccumulator } from "../sums/interval-accumulator.ts";
import { TermSum } from "../sums/term-sum.ts";
import { type Complex, type ComplexLike, complex, toComplex } from "./complex.ts";
import {
  type ComplexInterval,
  type ComplexIntervalLike,
  complexInterval,
  toComplexInterval,
} from "./rectangle.ts";

/** What the two accumulators do alike, whatever their terms and parts. */
abstract class ComplexSum<
  Term,
  Part extends { merge(other: Part): unknown; clone(): Part; clear(): unknown; toJSON(): unknown },
> extends TermSum<Term> {
  protected abstract readonly re: Part;
  protected abstract readonly im: Part;

  /** Adds all that `other` holds, and leaves `other` as it is. */
  merge(other: ComplexSum<Term, Part>): this {
    // A trial, so that another kind or a sum past the limit is refused before either part has changed.
    this.im.clone().merge(other?.im);
    this.re.merge(other.re);
    this.im.merge(other.im);
    return this;
  }

  /** Starts again from zero. */
  clear(): this {
    this.re.clear();
    this.im.clear();
    return this;
  }

  /** Both parts exactly, to store or to send to another thread. */
  toJSON(): { re: unknown; im: unknown } {
    return { re: this.re.toJSON(), im: this.im.toJSON() };
  }

  /** Adds what `toJSON` wrote. */
  protected addSaved(json: unknown, readPart: (json: unknown) => Part): this {
    if (typeof json !== "object" || json === null || !("re" in json && "im" in json)) {
      throw new InvalidArgumentError(`expected {"re": …, "im": …}, got ${describeValue(json)}`);
    }
    this.re.merge(readPart(json.re));
    this.im.merge(readPart(json.im));
    return this;
  }
}

/** A sum of complex numbers and of their products, kept with no rounding at all. */
export class ComplexAccumulator extends ComplexSum<ComplexLike, Accumulator> {
  protected readonly re = new Accumulator();
  protected readonly im = new Accumulator();

  /** The accumulator that `toJSON` wrote. */
  static fromJSON(json: unknown): ComplexAccumulator {
    return new ComplexAccumulator().addSaved(json, Accumulator.fromJSON);
  }

  protected check(z: ComplexLike): void {
    toComplex(z);
  }

  addProduct(z: ComplexLike, w: ComplexLike): this {
    const { re: a, im: b } = toComplex(z);
    const { re: c, im: d } = toComplex(w);
    this.re.addProduct(a, c).addProduct(-b, d);
    this.im.addProduct(a, d).addProduct(b, c);
    return this;
  }

  /** An independent copy. */
  clone(): ComplexAccumulator {
    return new ComplexAccumulator().merge(this);
  }

  /** The sum, rounded. */
  override toString(): string {
    return `ComplexAccumulator(${this.round()})`;
  }

  /** @internal */
  [INSPECT](): string {
    return `ComplexAccumulator(${describeSum(this.re)} + ${describeSum(this.im)}i)`.replace("+ -", "- ");
  }

  /** The sum, with each part rounded once. */
  round(rounding: Rounding = "nearest"): Complex {
    return complex(this.re.round(rounding), this.im.round(rounding));
  }

  /** The tightest rectangle around the sum. It throws if a term was not finite. */
  enclose(): ComplexInterval {
    return complexInterval(this.re.enclose(), this.im.enclose());
  }
}

/** A sum of complex intervals and of their products whose bounds are kept exactly, and rounded outward once. */
export class ComplexIntervalAccumulator extends ComplexSum<ComplexIntervalLike, IntervalAccumulator> {
  protected readonly re = new IntervalAccumulator();
  protected readonly im = new IntervalAccumulator();

  /** The accumulator that `toJSON` wrote. */
  static fromJSON(json: unknown): ComplexIntervalAccumulator {
    return new ComplexIntervalAccumulator().addSaved(json, IntervalAccumulator.fromJSON);
  }

  protected check(z: ComplexIntervalLike): void {
    toComplexInterval(z);
  }

  addProduct(z: ComplexIntervalLike, w: ComplexIntervalLike): this {
    const { re: a, im: b } = toComplexInterval(z);
    const { re: c, im: d } = toComplexInterval(w);
    this.re.addProduct(a, c).addProduct(neg(b), d);
    this.im.addProduct(a, d).addProduct(b, c);
    return this;
  }

  /** An independent copy. */
  clone(): ComplexIntervalAccumulator {
    return new ComplexIntervalAccumulator().merge(this);
  }

  /** The sum, rounded. */
  override toString(): string {
    return `ComplexIntervalAccumulator(${this.enclose()})`;
  }

  /** The tightest rectangle around the sum; empty if a term was. */
  enclose(): ComplexInterval {
    return complexInterval(this.re.enclose(), this.im.enclose());
  }
}

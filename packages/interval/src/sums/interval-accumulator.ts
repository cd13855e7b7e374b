import { asOperand, EMPTY, type Interval, type IntervalLike, interval } from "../core/interval.ts";
import { greatestCorner } from "../core/product-sum.ts";
import { describeValue, InvalidArgumentError } from "../errors.ts";
import { Accumulator } from "./accumulator.ts";
import { TermSum } from "./term-sum.ts";
import { requireMergeable } from "./terms.ts";

/** Adds the greatest member of [a, b]·[c, d]. 0·∞ is 0. */
function addGreatestProduct(sum: Accumulator, a: number, b: number, c: number, d: number): void {
  const [first, second] = greatestCorner(a, b, c, d);
  if (first !== 0 && second !== 0) sum.addProduct(first, second);
}

/** A sum of intervals and of their products whose two bounds are kept exactly, and rounded outward once. */
export class IntervalAccumulator extends TermSum<IntervalLike> {
  readonly #negatedLower = new Accumulator();
  readonly #upper = new Accumulator();
  #isEmpty = false;

  protected check(x: IntervalLike): void {
    asOperand(x);
  }

  addProduct(x: IntervalLike, y: IntervalLike): this {
    const { lo: a, hi: b } = asOperand(x);
    const { lo: c, hi: d } = asOperand(y);
    if (a > b || c > d) {
      this.#isEmpty = true;
    } else {
      addGreatestProduct(this.#negatedLower, -b, -a, c, d);
      addGreatestProduct(this.#upper, a, b, c, d);
    }
    return this;
  }

  /** Adds all that `other` holds, and leaves `other` as it is. */
  merge(other: IntervalAccumulator): this {
    requireMergeable(other, IntervalAccumulator);
    // A trial, so that a sum past the limit is refused before either bound has changed.
    this.#upper.clone().merge(other.#upper);
    this.#negatedLower.merge(other.#negatedLower);
    this.#upper.merge(other.#upper);
    this.#isEmpty ||= other.#isEmpty;
    return this;
  }

  /** Starts again from zero. */
  clear(): this {
    this.#negatedLower.clear();
    this.#upper.clear();
    this.#isEmpty = false;
    return this;
  }

  /** An independent copy. */
  clone(): IntervalAccumulator {
    return new IntervalAccumulator().merge(this);
  }

  /** The tightest interval around the sum; empty if a term was. */
  enclose(): Interval {
    return this.#isEmpty ? EMPTY : interval(-this.#negatedLower.round("up"), this.#upper.round("up"));
  }

  /** The enclosure of the sum. */
  override toString(): string {
    return `IntervalAccumulator(${this.enclose()})`;
  }

  /** The exact bounds as hexadecimal literals, or null for the empty set. */
  toJSON(): { lo: string; hi: string } | null {
    return this.#isEmpty
      ? null
      : { lo: this.#negatedLower.clone().negate().toJSON(), hi: this.#upper.toJSON() };
  }

  /** The accumulator that `toJSON` wrote. */
  static fromJSON(json: unknown): IntervalAccumulator {
    const sum = new IntervalAccumulator();
    if (json === null) return sum.add(EMPTY);
    if (typeof json !== "object" || !("lo" in json && "hi" in json)) {
      throw new InvalidArgumentError(`expected {"lo": …, "hi": …} or null, got ${describeValue(json)}`);
    }
    sum.#negatedLower.merge(Accumulator.fromJSON(json.lo).negate());
    sum.#upper.merge(Accumulator.fromJSON(json.hi));
    // The width is NaN if a bound is, or if both are the same infinity.
    if (!(sum.#upper.clone().merge(sum.#negatedLower).sign() >= 0)) {
      throw new InvalidArgumentError(
        `the saved bounds ${describeValue(json.lo)} and ${describeValue(json.hi)} make no interval`,
      );
    }
    return sum;
  }
}

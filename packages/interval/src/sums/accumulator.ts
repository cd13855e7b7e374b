import { requireNumber, requireRounding } from "../arguments/checks.ts";
import { reduced } from "../bigfloat/rounded.ts";
import { type Interval, interval } from "../core/interval.ts";
import { describeValue, InvalidArgumentError, LimitError } from "../errors.ts";
import { exponentOf, powerOfTwo } from "../float/bits.ts";
import { generalDecimal, plainBounds } from "../float/decimal-digits.ts";
import { bitLength, type Rounding, roundDyadic } from "../float/dyadic.ts";
import { isModerate, productError } from "../float/error-free.ts";
import { printInstancesAs } from "../inspect.ts";
import { requireMergeable, requireNumbers, requireSameLength } from "./terms.ts";

// A fixed-point register wide enough for any product of two doubles (Kulisch). Limb k is an integer
// of weight 2^(40k − 2280), held in a double, whose 13 spare bits let carries wait.
const LIMB_BITS = 40;
const LIMB_SIZE = 1099511627776;
const LOWEST_EXPONENT = -2280;
const LIMB_COUNT = 112;
/** A term adds at most 2⁴⁰ to a limb, so after this many a limb is still below 2⁵³. */
const TERMS_BETWEEN_CARRIES = 4096;
/** 1.5·2⁵²: adding and then subtracting it rounds a number below 2⁵¹ to an integer. */
const ROUNDER = 6755399441055744;

/** 2^(2280 − 40k) for the limbs that a moderate number can lead in. */
const LIMB_SCALES = /* @__PURE__ */ Float64Array.from({ length: LIMB_COUNT }, (_, k) =>
  powerOfTwo(Math.max(-1022, Math.min(-LOWEST_EXPONENT - LIMB_BITS * k, 1023))),
);

/**
 * Adds (value + error) units of limb k, where 1 ≤ |value| < 2⁴⁰ and error is a product's rounding error, so
 * that the last bit is 2⁻¹⁰⁵ or more. Every step peels off an integer exactly, and three steps down reach 2⁻¹²⁰.
 */
function deposit(limbs: Float64Array, k: number, value: number, error: number): void {
  const whole = value + ROUNDER - ROUNDER;
  const value1 = (value - whole) * LIMB_SIZE;
  const error1 = error * LIMB_SIZE;
  const wholeValue1 = value1 + ROUNDER - ROUNDER;
  const wholeError1 = error1 + ROUNDER - ROUNDER;
  const error2 = (error1 - wholeError1) * LIMB_SIZE;
  const wholeError2 = error2 + ROUNDER - ROUNDER;
  limbs[k] += whole;
  limbs[k - 1] += wholeValue1 + wholeError1;
  limbs[k - 2] += (value1 - wholeValue1) * LIMB_SIZE + wholeError2;
  limbs[k - 3] += (error2 - wholeError2) * LIMB_SIZE;
}

/** Adds a·b if it is far from overflow and underflow, and says whether it did. */
function depositModerateProduct(limbs: Float64Array, a: number, b: number): boolean {
  const product = a * b;
  const error = productError(a, b, product);
  if (!isModerate(product) || Number.isNaN(error)) return false;
  const k = ((exponentOf(product) - LOWEST_EXPONENT) / LIMB_BITS) | 0;
  deposit(limbs, k, product * LIMB_SCALES[k], error * LIMB_SCALES[k]);
  return true;
}

/** Adds the products from `start` on, and returns the index where it stopped: `end`, or an unusual term. */
function depositRun(
  limbs: Float64Array,
  xs: Float64Array,
  ys: Float64Array,
  start: number,
  end: number,
): number {
  let i = start;
  while (i < end && depositModerateProduct(limbs, xs[i], ys[i])) i++;
  return i;
}

/** Adds any product and returns 0, or returns a·b if a factor is infinite or NaN. */
function depositExtremeProduct(limbs: Float64Array, a: number, b: number): number {
  if (a === 0 || b === 0 || !Number.isFinite(a) || !Number.isFinite(b)) return a * b;
  // Multiply the significands, which lie in [1, 2), and keep the exponents aside.
  const [aExponent, bExponent] = [exponentOf(a), exponentOf(b)];
  const [aSignificand, bSignificand] = [a / powerOfTwo(aExponent), b / powerOfTwo(bExponent)];
  const product = aSignificand * bSignificand;
  const position = aExponent + bExponent - LOWEST_EXPONENT;
  const k = Math.floor((position + exponentOf(product)) / LIMB_BITS);
  const scale = powerOfTwo(position - LIMB_BITS * k);
  deposit(limbs, k, product * scale, productError(aSignificand, bSignificand, product) * scale);
  return 0;
}

/**
 * A sum of doubles and of their products, kept with no rounding at all: nothing overflows, underflows or
 * cancels, and the order of the terms does not matter. Infinite and NaN terms act as they do in floating point.
 */
export class Accumulator {
  readonly #limbs = new Float64Array(LIMB_COUNT);
  #termsSinceCarry = 0;
  /** The floating-point sum of the terms that are not finite. */
  #nonFinite = 0;

  constructor() {
    printInstancesAs<Accumulator>(this, (sum) => `Accumulator(${describeSum(sum)})`);
  }

  /** Adds x. */
  add(x: number): this {
    return this.addProduct(x, 1);
  }

  /** Adds a·b. */
  addProduct(a: number, b: number): this {
    requireNumber(a);
    requireNumber(b);
    this.#addTerm(a, b);
    return this;
  }

  #addTerm(a: number, b: number): void {
    if (this.#termsSinceCarry === TERMS_BETWEEN_CARRIES) this.#carry();
    this.#termsSinceCarry++;
    if (!depositModerateProduct(this.#limbs, a, b))
      this.#nonFinite += depositExtremeProduct(this.#limbs, a, b);
  }

  /** Adds every element, or none if one is refused. */
  addAll(xs: ArrayLike<number>): this {
    requireNumbers(xs);
    for (let i = 0; i < xs.length; i++) this.addProduct(xs[i], 1);
    return this;
  }

  /** Adds the dot product of xs and ys. */
  addDot(xs: ArrayLike<number>, ys: ArrayLike<number>): this {
    requireSameLength(xs, ys);
    if (xs instanceof Float64Array && ys instanceof Float64Array) return this.#addRuns(xs, ys);
    requireNumbers(xs);
    requireNumbers(ys);
    for (let i = 0; i < xs.length; i++) this.#addTerm(xs[i], ys[i]);
    return this;
  }

  /** A run's terms are counted only when it ends. So it is for lists that have no getter to throw or to use this sum. */
  #addRuns(xs: Float64Array, ys: Float64Array): this {
    for (let i = 0; i < xs.length; ) {
      const end = Math.min(xs.length, i + TERMS_BETWEEN_CARRIES - this.#termsSinceCarry);
      const reached = depositRun(this.#limbs, xs, ys, i, end);
      this.#termsSinceCarry += reached - i;
      // What stopped the run, a carry that is due or an unusual term, is handled one at a time.
      if (reached < xs.length) this.addProduct(xs[reached], ys[reached]);
      i = reached + 1;
    }
    return this;
  }

  /** Adds all that `other` holds, and leaves `other` as it is. */
  merge(other: Accumulator): this {
    requireMergeable(other, Accumulator);
    this.#carry();
    // Out of reach of any count of terms; only merging a sum into itself again and again gets here.
    if (Math.abs(this.#limbs[LIMB_COUNT - 1] + other.#limbs[LIMB_COUNT - 1]) >= LIMB_SIZE)
      throw new LimitError("an exact sum must stay below 2^2200");
    for (let k = 0; k < LIMB_COUNT; k++) this.#limbs[k] += other.#limbs[k];
    this.#carry();
    this.#nonFinite += other.#nonFinite;
    return this;
  }

  /** Changes the sign of the sum. */
  negate(): this {
    for (let k = 0; k < LIMB_COUNT; k++) this.#limbs[k] = -this.#limbs[k];
    this.#nonFinite = 0 - this.#nonFinite;
    return this;
  }

  /** Starts again from zero. */
  clear(): this {
    this.#limbs.fill(0);
    this.#termsSinceCarry = 0;
    this.#nonFinite = 0;
    return this;
  }

  /** An independent copy. */
  clone(): Accumulator {
    return new Accumulator().merge(this);
  }

  /** The sum, rounded once. */
  round(rounding: Rounding = "nearest"): number {
    requireRounding(rounding);
    return this.#nonFinite === 0 ? roundDyadic(this.exact(), rounding) : this.#nonFinite;
  }

  /** The tightest interval around the sum. It throws if a term was not finite. */
  enclose(): Interval {
    const exact = this.exact();
    return interval(roundDyadic(exact, "down"), roundDyadic(exact, "up"));
  }

  /** The sign of the sum: −1, 0 or 1, even when it would round to zero. */
  sign(): number {
    return this.#nonFinite === 0 ? Math.sign(Number(this.exact().mantissa)) : Math.sign(this.#nonFinite);
  }

  /** The sum as mantissa · 2^exponent, with an odd mantissa or two zeros. It throws if a term was not finite. */
  exact(): { mantissa: bigint; exponent: number } {
    if (this.#nonFinite !== 0)
      throw new InvalidArgumentError(`the sum is ${this.#nonFinite}: a term was not finite`);
    const limbs = this.#limbs;
    let lowest = 0;
    let highest = LIMB_COUNT - 1;
    while (highest >= 0 && limbs[highest] === 0) highest--;
    while (lowest < highest && limbs[lowest] === 0) lowest++;
    let mantissa = 0n;
    for (let k = highest; k >= lowest; k--) mantissa = (mantissa << 40n) + BigInt(limbs[k]);
    return { ...reduced({ mantissa, exponent: LOWEST_EXPONENT + LIMB_BITS * lowest }) };
  }

  /** The sum, rounded to nearest. */
  toString(): string {
    return `Accumulator(${this.round()})`;
  }

  /** The exact sum as a hexadecimal literal, to store or to send to another thread. */
  toJSON(): string {
    if (this.#nonFinite !== 0) return String(this.#nonFinite);
    const { mantissa, exponent } = this.exact();
    return `${mantissa < 0n ? "-" : ""}0x${(mantissa < 0n ? -mantissa : mantissa).toString(16)}p${exponent}`;
  }

  /** The accumulator that `toJSON` wrote. */
  static fromJSON(json: unknown): Accumulator {
    const sum = new Accumulator();
    if (json === "NaN" || json === "Infinity" || json === "-Infinity") return sum.add(Number(json));
    const match = typeof json === "string" ? /^(-?)(0x[\da-f]{1,1200})p(-?\d{1,4})$/.exec(json) : null;
    const position = Number(match?.[3]) - LOWEST_EXPONENT;
    if (!match || position < 0 || position + bitLength(BigInt(match[2])) > LIMB_BITS * LIMB_COUNT) {
      throw new InvalidArgumentError(
        `expected a saved exact sum such as "0x3p-1", got ${describeValue(json)}`,
      );
    }
    let rest = BigInt(match[2]) << BigInt(position);
    for (let k = 0; rest > 0n; k++, rest >>= 40n) sum.#limbs[k] = Number(BigInt.asUintN(LIMB_BITS, rest));
    return match[1] ? sum.negate() : sum;
  }

  /** Brings every limb back to at most 2⁴⁰ in size. */
  #carry(): void {
    const limbs = this.#limbs;
    let carry = 0;
    for (let k = 0; k < LIMB_COUNT - 1; k++) {
      const total = limbs[k] + carry;
      carry = total / LIMB_SIZE + ROUNDER - ROUNDER;
      limbs[k] = total - carry * LIMB_SIZE;
    }
    limbs[LIMB_COUNT - 1] += carry;
    this.#termsSinceCarry = 0;
  }
}

/** For `console.log`: the sum itself if 17 digits hold it, and otherwise bounds on it. */
export function describeSum(sum: Accumulator): string {
  const saved = sum.toJSON();
  if (!saved.includes("x")) return saved;
  const { lo, hi } = sum.enclose();
  const below = generalDecimal(lo, 17, "down");
  return below === generalDecimal(hi, 17, "up") ? below : plainBounds(lo, hi);
}

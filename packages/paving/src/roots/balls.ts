// A polynomial whose coefficients are discs, and its values at any precision.

import { InvalidArgumentError } from "@tightbound/interval";
import { bitLength, gamma, sumAbove } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import type { Rectangle } from "./expand.ts";
import { type IntegerPolynomial, leading } from "./gaussian.ts";
import {
  approximate,
  inUnits,
  logSize,
  modulus,
  type Point,
  plus,
  pointOf,
  ROUNDINGS,
  ratio,
  scaled,
  shifted,
  stretched,
  times,
  type Wide,
  wide,
  ZERO,
} from "./wide.ts";

import type { Work } from "./work.ts";

/** Above this many bits, one evaluation may take too long to go without a pause. */
const LONG_PRECISION = 4096;

/** The exact value lies within `error` of `value`. */
export interface Value {
  readonly value: Wide;
  readonly error: Wide;
}

/** At least the modulus of what x stands for, if x came from this many operations that cancel nothing. */
export function above(x: Wide, operations: number): Wide {
  return stretched(modulus(x), 1 + gamma(ROUNDINGS * (operations + 3)));
}

export class BallPolynomial {
  readonly degree: number;
  /** From the lowest power up. The first is not 0. */
  readonly centres: readonly Point[];
  /** None if the coefficients are exact. */
  readonly radii: readonly Wide[];
  readonly approximations: readonly Wide[];
  /** About log₂ of the size of each centre. */
  readonly logSizes: Float64Array;
  /** Whether every choice of coefficients is real. */
  readonly isReal: boolean;
  /** The radii over 2^exponent, or none if they are too unequal for doubles. */
  readonly #spread: { doubles: Float64Array; exponent: number };

  constructor(centres: readonly Point[], radii: readonly Wide[], isReal: boolean) {
    this.degree = centres.length - 1;
    this.centres = centres;
    this.radii = radii;
    this.approximations = centres.map(approximate);
    this.logSizes = Float64Array.from(this.approximations, logSize);
    this.isReal = isReal;
    const exponent = radii.reduce((most, radius) => Math.max(most, radius.exponent), ZERO.exponent);
    const fits = radii.every((radius) => radius === ZERO || exponent - radius.exponent < 600);
    this.#spread = {
      doubles: Float64Array.from(fits ? radii : [], (radius) =>
        scaled(radius.re, radius.exponent - exponent),
      ),
      exponent,
    };
  }

  /** At least the radius of the leading coefficient over the size of its centre. Below 1, the degree is certain. */
  get leadingSpread(): number {
    if (this.radii.length === 0) return 0;
    return sumAbove(ratio(leading(this.radii), leading(this.approximations)), 2 * ROUNDINGS);
  }

  /** Whether it is real and has only even powers, so that its roots mirror in the imaginary axis too. */
  get isEven(): boolean {
    const isAbsent = (k: number): boolean =>
      this.approximations[k] === ZERO && (this.radii[k] ?? ZERO) === ZERO;
    return this.isReal && this.centres.every((_, k) => k % 2 === 0 || isAbsent(k));
  }

  /**
   * An e such that every root has a modulus below 2ᵉ. Where |z| ≥ 2·|aₖ/aₙ|^(1/(n − k)) for all k, the leading term
   * outweighs the sum of the others. The exponent of a wide real is less than 1 below its logarithm, and one more
   * covers the roundings.
   */
  get rootExponent(): number {
    const least = modulus(stretched(leading(this.approximations), 1 - this.leadingSpread)).exponent;
    let most = -Infinity;
    for (let k = 0; k < this.degree; k++) {
      const { exponent } = plus(modulus(this.approximations[k]), this.radii[k] ?? ZERO);
      most = Math.max(most, Math.ceil((exponent + 2 - least) / (this.degree - k)));
    }
    return most + 1;
  }

  /** At least Σ radiusₖ·|z|ᵏ, which is how far a choice of coefficients moves the value at z. */
  spreadAt(z: Wide): Wide {
    const size = modulus(z);
    const { doubles, exponent } = this.#spread;
    if (doubles.length > 0 && Math.abs(size.exponent) < 1000) {
      // No radius is near underflow, so a sum comes near it only if |z| < 1, and its error then shrinks.
      const radius = scaled(size.re, size.exponent);
      let sum = 0;
      for (let k = doubles.length - 1; k >= 0; k--) sum = sum * radius + doubles[k];
      if (sum > 1e-200 && sum < Infinity) return above(wide(sum, 0, exponent), 4 * doubles.length);
    }
    let total = ZERO;
    for (let k = this.radii.length - 1; k >= 0; k--) total = plus(times(total, size), this.radii[k]);
    return above(total, 4 * this.radii.length);
  }

  /**
   * The polynomial of the centres at z ≠ 0, by Horner's rule in fixed point, and if asked a guess at its derivative.
   *
   * The unit of step k is chosen so that, times |z|ᵏ, it is 2^−precision of the largest term. That choice is a guess.
   * A step cuts a product and a coefficient, each by less than a unit in each part, so it errs by less than 3 units;
   * `units` runs the same rule on those errors.
   */
  *evaluate(z: Point, precision: number, withSlope = false): Work<Value & { point: Point; slope: Point }> {
    const { centres, degree, logSizes } = this;
    const near = approximate(z);
    const [logZ, size] = [logSize(near), above(near, 1)];
    let largest = -Infinity;
    for (let k = 0; k <= degree; k++) largest = Math.max(largest, logSizes[k] + k * logZ);
    const unitAt = (k: number): number => Math.floor(largest - precision - k * logZ);
    let unit = unitAt(degree);
    let { re, im } = inUnits(centres[degree], unit);
    // The derivative's sum has the unit of the step before.
    let [slopeRe, slopeIm, slopeUnit] = [0n, 0n, unit];
    let units = 3;
    for (let k = degree - 1; k >= 0; k--) {
      if (withSlope) {
        const shift = BigInt(unit - slopeUnit - z.exponent);
        const next = ((slopeRe * z.re - slopeIm * z.im) >> shift) + re;
        slopeIm = ((slopeRe * z.im + slopeIm * z.re) >> shift) + im;
        slopeRe = next;
      }
      slopeUnit = unit;
      unit = unitAt(k);
      const shift = BigInt(unit - slopeUnit - z.exponent);
      const centre = centres[k];
      const next = ((re * z.re - im * z.im) >> shift) + shifted(centre.re, centre.exponent - unit);
      im = ((re * z.im + im * z.re) >> shift) + shifted(centre.im, centre.exponent - unit);
      re = next;
      units = scaled(units * size.re, size.exponent + slopeUnit - unit) + 3;
      if (precision > LONG_PRECISION) yield;
    }
    const point = { re, im, exponent: unit };
    const value = approximate(point);
    const error = above(plus(wide(sumAbove(units), 0, unit), stretched(modulus(value), gamma(2))), 3);
    return { value, error, point, slope: { re: slopeRe, im: slopeIm, exponent: slopeUnit } };
  }
}

export function exactBalls(p: IntegerPolynomial): BallPolynomial {
  const centres = p.map(({ re, im }) => ({ re, im, exponent: 0 }));
  return new BallPolynomial(
    centres,
    [],
    p.every(({ im }) => im === 0n),
  );
}

/** A disc around a rectangle. The centre is found on a grid of `bits` below its size, on which the bounds are rounded outward. */
function discOf({ re, im }: Rectangle, bits: number): [centre: Point, radius: Wide] {
  const bounds = [re.lo, re.hi, im.lo, im.hi].map((bound) => {
    if (typeof bound === "object") return bound;
    throw new InvalidArgumentError("a coefficient is unbounded, or too large to be represented");
  });
  const sizes = bounds
    .filter(({ mantissa }) => mantissa !== 0n)
    .map((x) => x.exponent + bitLength(x.mantissa));
  if (sizes.length === 0) return [pointOf(ZERO), ZERO];
  const unit = Math.max(...sizes) - bits;
  const [left, right, bottom, top] = bounds.map(({ mantissa, exponent }, k) =>
    k % 2 === 0 ? shifted(mantissa, exponent - unit) : -shifted(-mantissa, exponent - unit),
  );
  const radius = above(approximate({ re: right - left, im: top - bottom, exponent: unit - 1 }), 1);
  return [{ re: left + right, im: bottom + top, exponent: unit - 1 }, radius];
}

export function enclosedBalls(terms: readonly Rectangle[], bits: number): BallPolynomial {
  const discs = terms.map((term) => discOf(term, bits));
  const [centre, radius] = discs[0];
  // Iterations cannot reach a root at 0 in relative terms. So that centre moves by far less than `above` adds.
  if (centre.re === 0n && centre.im === 0n)
    discs[0] = [{ re: 1n, im: 0n, exponent: radius.exponent - 64 }, above(radius, 1)];
  return new BallPolynomial(
    discs.map((disc) => disc[0]),
    discs.map((disc) => disc[1]),
    terms.every(({ im }) => precise.equal(im, 0)),
  );
}

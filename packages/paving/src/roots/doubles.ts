// The fast path: a polynomial whose coefficients fit into doubles, once they are scaled.

import {
  gamma,
  NEAR_UNDERFLOW,
  powerOfTwo,
  productError,
  sumAbove,
  sumError,
  UNDERFLOW_MARGIN,
  UNIT_ROUNDOFF,
} from "@tightbound/interval/internal";
import type { Correction } from "./aberth.ts";
import { above, type BallPolynomial, type Value } from "./balls.ts";
import { leading } from "./gaussian.ts";
import { approximate, modulus, plus, pointOf, scaled, stretched, subtract, wide, ZERO } from "./wide.ts";

/** The first and last coefficients may lie this many binary places below the largest. */
const MAX_SPREAD = 800;
/** Horner's sums are scaled down by this power of two when they pass it. */
const RESCALING = 300;

export class DoublePolynomial {
  /** The real and imaginary part of each centre over 2^exponent, and what rounding left of them. */
  readonly #heads: Float64Array;
  readonly #tails: Float64Array;
  readonly #sizes: Float64Array;
  readonly #exponent: number;

  static of(p: BallPolynomial): DoublePolynomial | undefined {
    const exponent = p.approximations.reduce((most, a) => Math.max(most, a.exponent), -Infinity);
    const least = Math.min(p.approximations[0].exponent, leading(p.approximations).exponent);
    return exponent - least <= MAX_SPREAD ? new DoublePolynomial(p, exponent) : undefined;
  }

  /** A head errs by less than 3u of its coefficient and the tail by 2u of that error, but for underflow. */
  private constructor({ centres, approximations }: BallPolynomial, exponent: number) {
    this.#exponent = exponent;
    this.#heads = new Float64Array(2 * centres.length);
    this.#tails = new Float64Array(2 * centres.length);
    this.#sizes = new Float64Array(centres.length);
    for (const [k, near] of approximations.entries()) {
      if (near === ZERO) continue;
      const point = pointOf(near);
      const [head, tail] = [approximate(point), approximate(subtract(centres[k], point))];
      this.#heads[2 * k] = scaled(head.re, head.exponent - exponent);
      this.#heads[2 * k + 1] = scaled(head.im, head.exponent - exponent);
      this.#tails[2 * k] = scaled(tail.re, tail.exponent - exponent);
      this.#tails[2 * k + 1] = scaled(tail.im, tail.exponent - exponent);
      this.#sizes[k] = Math.abs(this.#heads[2 * k]) + Math.abs(this.#heads[2 * k + 1]);
    }
  }

  /** Outside the unit circle it evaluates the reversed polynomial q at w = 1/z, and p′/p = w·(n − w·q′/q). */
  readonly correction: Correction = (_, x, y, out) => {
    const [heads, sizes] = [this.#heads, this.#sizes];
    const degree = sizes.length - 1;
    const square = x * x + y * y;
    const isOutside = square > 1;
    const wx = isOutside ? x / square : x;
    const wy = isOutside ? -y / square : y;
    const radius = Math.sqrt(wx * wx + wy * wy);
    const stride = isOutside ? 1 : -1;
    let re = 0;
    let im = 0;
    let slopeRe = 0;
    let slopeIm = 0;
    let size = 0;
    for (let count = 0, k = isOutside ? 0 : degree; count <= degree; count++, k += stride) {
      const nextSlope = slopeRe * wx - slopeIm * wy + re;
      slopeIm = slopeRe * wy + slopeIm * wx + im;
      slopeRe = nextSlope;
      const next = re * wx - im * wy + heads[2 * k];
      im = re * wy + im * wx + heads[2 * k + 1];
      re = next;
      size = size * radius + sizes[k];
    }
    const length = Math.abs(re) + Math.abs(im);
    if (!(length > 4 * UNIT_ROUNDOFF * size)) return false;
    const [unitRe, unitIm] = [re / length, im / length];
    const scale = (unitRe * unitRe + unitIm * unitIm) * length;
    const ratioRe = (slopeRe * unitRe + slopeIm * unitIm) / scale;
    const ratioIm = (slopeIm * unitRe - slopeRe * unitIm) / scale;
    const restRe = degree - (wx * ratioRe - wy * ratioIm);
    const restIm = -(wx * ratioIm + wy * ratioRe);
    out[0] = isOutside ? wx * restRe - wy * restIm : ratioRe;
    out[1] = isOutside ? wx * restIm + wy * restRe : ratioIm;
    return true;
  };

  /**
   * The polynomial of the centres at x + iy, whose size is within 2^±201, by the compensated Horner rule.
   *
   * The sum is s + c. A step finds the four errors of each part of s·z + head exactly, and adds them and the tail to
   * c·z in floating point. With |·| as the sum of the parts' sizes, those errors are at most γ₃·(|s|·|z| + |head|), the
   * tail is at most γ₅·|head|, and each term is rounded at most five times. With the tail's own error, the step errs by
   * less than γ₈·(|c|·|z| + γ₈·(|s|·|z| + |head|)). Each step has its own margin for all that underflows, since later
   * steps magnify it. `error` runs Horner's rule on those bounds.
   */
  evaluate(x: number, y: number): Value {
    const [heads, tails, sizes] = [this.#heads, this.#tails, this.#sizes];
    const radius = sumAbove(Math.sqrt(x * x + y * y), 4);
    const length = Math.abs(x) + Math.abs(y);
    const [rounding, margin, floor] = [gamma(8), UNDERFLOW_MARGIN, NEAR_UNDERFLOW];
    const [ceiling, shrink] = [powerOfTwo(RESCALING), powerOfTwo(-RESCALING)];
    let exponent = this.#exponent;
    let scale = 1;
    let re = 0;
    let im = 0;
    let restRe = 0;
    let restIm = 0;
    let error = 0;
    for (let k = sizes.length - 1; k >= 0; k--) {
      // Without a branch, which the engine would compile again when a large root first takes it.
      const isLarge = Math.abs(re) + Math.abs(im) + error > ceiling;
      const factor = isLarge ? shrink : 1;
      re *= factor;
      im *= factor;
      restRe *= factor;
      restIm *= factor;
      error = error * factor + floor;
      scale *= factor;
      exponent += isLarge ? RESCALING : 0;
      const size = Math.abs(re) + Math.abs(im);
      const rest = Math.abs(restRe) + Math.abs(restIm);
      error =
        error * radius +
        (rounding * (rest * length + rounding * (size * length + sizes[k] * scale)) + margin);
      const headRe = heads[2 * k] * scale;
      const headIm = heads[2 * k + 1] * scale;
      const reX = re * x;
      const imY = im * y;
      const reY = re * y;
      const imX = im * x;
      const productRe = reX - imY;
      const productIm = reY + imX;
      const nextRe = productRe + headRe;
      const nextIm = productIm + headIm;
      const lostRe =
        productError(re, x, reX) -
        productError(im, y, imY) +
        (sumError(reX, -imY, productRe) + sumError(productRe, headRe, nextRe));
      const lostIm =
        productError(re, y, reY) +
        productError(im, x, imX) +
        (sumError(reY, imX, productIm) + sumError(productIm, headIm, nextIm));
      const nextRest = restRe * x - restIm * y + (lostRe + tails[2 * k] * scale);
      restIm = restRe * y + restIm * x + (lostIm + tails[2 * k + 1] * scale);
      restRe = nextRest;
      re = nextRe;
      im = nextIm;
    }
    const value = wide(re + restRe, im + restIm, exponent);
    return {
      value,
      error: above(plus(wide(sumAbove(error), 0, exponent), stretched(modulus(value), gamma(2))), 3),
    };
  }
}

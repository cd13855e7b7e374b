// Complex numbers with the precision of doubles and no limit of range, and exact ones.
//
// Each operation on wide numbers errs by less than `ROUNDINGS` roundings of the modulus of its result, and a sum by
// as much of the moduli of its terms. A real number is one whose imaginary part is 0.

import { bitLength, exponentOf, powerOfTwo } from "@tightbound/interval/internal";

/** (re + i·im)·2^exponent, where the larger part has a size in [1, 2), or both are 0. */
export interface Wide {
  readonly re: number;
  readonly im: number;
  readonly exponent: number;
}

/** Exactly (re + i·im)·2^exponent. */
export interface Point {
  readonly re: bigint;
  readonly im: bigint;
  readonly exponent: number;
}

/** A product errs by √5·u, and a quotient is a product, a sum of squares and a division. */
export const ROUNDINGS = 8;
/** Its exponent is below that of any other number. */
export const ZERO: Wide = { re: 0, im: 0, exponent: -1e15 };
export const ONE: Wide = { re: 1, im: 0, exponent: 0 };

/** x·2ⁿ, which is exact unless it overflows or underflows. */
export function scaled(x: number, n: number): number {
  if (Math.abs(n) <= 1000) return x * powerOfTwo(n);
  const third = Math.trunc(Math.max(-1000, Math.min(n / 3, 1000)));
  return Math.abs(n) > 2900
    ? x * powerOfTwo(third) * powerOfTwo(third) * powerOfTwo(third)
    : scaled(x * powerOfTwo(third), n - third);
}

/** The parts must be finite. */
export function wide(re: number, im = 0, exponent = 0): Wide {
  const size = Math.max(Math.abs(re), Math.abs(im));
  if (size === 0) return ZERO;
  if (size >= 1 && size < 2) return { re, im, exponent };
  const shift = exponentOf(size);
  return { re: scaled(re, -shift), im: scaled(im, -shift), exponent: exponent + shift };
}

export function plus(a: Wide, b: Wide): Wide {
  if (a.exponent < b.exponent) return plus(b, a);
  const factor = scaled(1, b.exponent - a.exponent);
  return wide(a.re + factor * b.re, a.im + factor * b.im, a.exponent);
}

export function minus(a: Wide, b: Wide): Wide {
  return plus(a, stretched(b, -1));
}

export function times(a: Wide, b: Wide): Wide {
  return wide(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re, a.exponent + b.exponent);
}

export function conjugated(z: Wide): Wide {
  return z === ZERO ? z : { re: z.re, im: -z.im, exponent: z.exponent };
}

export function stretched({ re, im, exponent }: Wide, factor: number): Wide {
  return wide(re * factor, im * factor, exponent);
}

/** b must not be 0. */
export function over(a: Wide, b: Wide): Wide {
  const square = b.re * b.re + b.im * b.im;
  return wide(
    (a.re * b.re + a.im * b.im) / square,
    (a.im * b.re - a.re * b.im) / square,
    a.exponent - b.exponent,
  );
}

export function modulus(z: Wide): Wide {
  return z.im === 0 && z.re >= 0 ? z : wide(Math.sqrt(z.re * z.re + z.im * z.im), 0, z.exponent);
}

/** |a| / |b| as a double, which may overflow or underflow. It is ∞ if b is 0. */
export function ratio(a: Wide, b: Wide): number {
  if (b === ZERO) return Infinity;
  return scaled(
    Math.sqrt((a.re * a.re + a.im * a.im) / (b.re * b.re + b.im * b.im)),
    a.exponent - b.exponent,
  );
}

/** About log₂|x|, for guesses alone. */
export function logSize({ re, im, exponent }: Wide): number {
  return exponent + Math.log2(re * re + im * im) / 2;
}

/** n·2^shift, rounded down. */
export function shifted(n: bigint, shift: number): bigint {
  return n === 0n || shift === 0 ? n : shift > 0 ? n << BigInt(shift) : n >> BigInt(-shift);
}

/** The point with each part rounded down to a multiple of 2^exponent. */
export function inUnits(z: Point, exponent: number): Point {
  return { re: shifted(z.re, z.exponent - exponent), im: shifted(z.im, z.exponent - exponent), exponent };
}

/** It errs by less than 2u of the modulus: one rounding, for a long number after a cut below the 64th bit. */
export function approximate(z: Point): Wide {
  const x = Number(z.re);
  const y = Number(z.im);
  if (Number.isFinite(x) && Number.isFinite(y)) return wide(x, y, z.exponent);
  const excess = Math.max(bitLength(z.re), bitLength(z.im)) - 64;
  const { re, im, exponent } = inUnits(z, z.exponent + excess);
  return wide(Number(re), Number(im), exponent);
}

/** A point very near x whose parts have 53 bits, so that `approximate` gives it back exactly. */
export function pointOf(x: Wide): Point {
  const whole = (part: number): bigint => BigInt(Math.round(scaled(part, 62)));
  return { re: whole(x.re), im: whole(x.im), exponent: x === ZERO ? 0 : x.exponent - 62 };
}

/** a − b in units of 2^exponent. It is exact by default. */
export function subtract(a: Point, b: Point, exponent: number = Math.min(a.exponent, b.exponent)): Point {
  const [first, second] = [inUnits(a, exponent), inUnits(b, exponent)];
  return { re: first.re - second.re, im: first.im - second.im, exponent };
}

// Greatest common divisors from images modulo primes, and the square-free decomposition.

import { gcd } from "@tightbound/expr-compiler/internal";
import {
  conjugate,
  derivative,
  difference,
  type Gaussian,
  type IntegerPolynomial,
  leading,
  normalised,
  quotient,
} from "./gaussian.ts";
import type { Work } from "./work.ts";

/** Below 2²⁶, so that a product of residues plus a residue is exact in doubles. */
const FIRST_CANDIDATE = 67_108_861;

/** The residues modulo a prime of the form 4k + 1, among which −1 has a square root. */
class Field {
  readonly prime: number;

  constructor(prime: number) {
    this.prime = prime;
  }

  /** For a whole x of size below 2⁵² + 2²⁶. Its quotient is below 2²⁸, so rounding cannot carry it to a whole number. */
  reduce(x: number): number {
    return x - Math.floor(x / this.prime) * this.prime;
  }

  power(base: number, exponent: number): number {
    if (exponent === 0) return 1;
    const half = this.power(this.reduce(base * base), exponent >> 1);
    return exponent & 1 ? this.reduce(half * base) : half;
  }

  inverse(x: number): number {
    return this.power(x, this.prime - 2);
  }

  residue(n: bigint): number {
    return n === 0n ? 0 : this.reduce(Number(n % BigInt(this.prime)));
  }

  rootOfMinusOne(): number {
    for (let base = 2; ; base++) {
      const root = this.power(base, (this.prime - 1) / 4);
      if (this.reduce(root * root) === this.prime - 1) return root;
    }
  }

  /** The image in which i is `unit`. */
  image(p: IntegerPolynomial, unit: number): Float64Array {
    return Float64Array.from(p, ({ re, im }) => this.reduce(this.residue(re) + unit * this.residue(im)));
  }

  /** Euclid's algorithm, which overwrites its operands. The result has the leading coefficient `scale`. */
  *gcd(first: Float64Array, second: Float64Array, scale: number): Work<Float64Array> {
    let [a, b] = [first, second];
    while (b.length > 0) {
      const inverse = this.inverse(b[b.length - 1]);
      let length = a.length;
      while (length >= b.length) {
        this.#subtract(a, b, length - b.length, this.reduce(a[length - 1] * inverse));
        while (length > 0 && a[length - 1] === 0) length--;
      }
      [a, b] = [b, a.subarray(0, length)];
      if (length % 64 === 0) yield;
    }
    const factor = this.reduce(scale * this.inverse(a[a.length - 1]));
    return a.map((x) => this.reduce(x * factor));
  }

  #subtract(a: Float64Array, b: Float64Array, offset: number, factor: number): void {
    for (let k = 0; k < b.length; k++) a[offset + k] = this.reduce(a[offset + k] - factor * b[k]);
  }
}

function* fields(): Generator<Field, never> {
  for (let candidate = FIRST_CANDIDATE; ; candidate -= 4) {
    let divisor = 3;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor += 2;
    if (divisor * divisor > candidate) yield new Field(candidate);
  }
}

/** The real and imaginary parts of the image of the gcd, or undefined if the two images of i disagree on its degree. */
function* imageOfGcd(
  field: Field,
  a: IntegerPolynomial,
  b: IntegerPolynomial,
  scale: bigint,
): Work<[re: Float64Array, im: Float64Array] | undefined> {
  const withUnit = (unit: number): Work<Float64Array> =>
    field.gcd(field.image(a, unit), field.image(b, unit), field.residue(scale));
  const unit = field.rootOfMinusOne();
  const first = yield* withUnit(unit);
  const isComplex = first.length > 1 && [...a, ...b].some(({ im }) => im !== 0n);
  const second = isComplex ? yield* withUnit(field.prime - unit) : first;
  if (first.length !== second.length) return undefined;
  const [half, halfOverUnit] = [field.inverse(2), field.inverse(field.reduce(2 * unit))];
  return [
    first.map((x, k) => field.reduce(field.reduce(x + second[k]) * half)),
    first.map((x, k) => field.reduce((x - second[k]) * halfOverUnit)),
  ];
}

/** A normalised greatest common divisor, and the operands divided by it and multiplied by one constant. */
type Split = [common: IntegerPolynomial, first: IntegerPolynomial, second: IntegerPolynomial];

/**
 * Modulo a prime that divides neither leading coefficient, the gcd has at least the true degree. So a constant image
 * proves that there is no common factor, and a polynomial of an image's degree that divides both is the gcd.
 * Images of the least degree met are joined by the Chinese remainder theorem until they no longer change.
 */
export function* splitCommon(first: IntegerPolynomial, second: IntegerPolynomial): Work<Split> {
  const a = normalised(first);
  if (second.length === 0) return [a, [leading(first)], second];
  const b = normalised(second);
  const scale = gcd(leading(a).re, leading(b).re);
  let known: Gaussian[] = [];
  let modulus = 1n;
  for (const primes = fields(); ; ) {
    const field = primes.next().value;
    if (field.residue(leading(a).re) === 0 || field.residue(leading(b).re) === 0) continue;
    const image = yield* imageOfGcd(field, a, b, scale);
    if (image === undefined || (modulus > 1n && image[0].length > known.length)) continue;
    const [re, im] = image;
    if (re.length === 1) return [[{ re: 1n, im: 0n }], first, second];
    if (re.length !== known.length) [known, modulus] = [Array.from(re, () => ({ re: 0n, im: 0n })), 1n];
    const inverse = field.inverse(field.residue(modulus));
    let hasChanged = false;
    const lift = (x: bigint, residue: number): bigint => {
      const digit = field.reduce((residue - field.residue(x)) * inverse);
      hasChanged ||= digit !== 0;
      return x + modulus * BigInt(2 * digit > field.prime ? digit - field.prime : digit);
    };
    known = known.map((c, k) => ({ re: lift(c.re, re[k]), im: lift(c.im, im[k]) }));
    modulus *= BigInt(field.prime);
    if (hasChanged) continue;
    const common = normalised(known);
    const firstRest = yield* quotient(first, common);
    const secondRest = firstRest && (yield* quotient(second, common));
    if (firstRest && secondRest) return [common, firstRest, secondRest];
  }
}

/** Yun's algorithm: polynomials without multiple or common roots, each with the multiplicity of its roots in p. */
export function* squareFreeParts(p: IntegerPolynomial): Work<[IntegerPolynomial, number][]> {
  if (p.length === 2) return [[p, 1]];
  const parts: [IntegerPolynomial, number][] = [];
  let [, rest, slope] = yield* splitCommon(p, derivative(p));
  if (rest.length === p.length) return [[p, 1]];
  for (let multiplicity = 1; rest.length > 1; multiplicity++) {
    let part: IntegerPolynomial;
    [part, rest, slope] = yield* splitCommon(rest, difference(slope, derivative(rest)));
    if (part.length > 1) parts.push([part, multiplicity]);
  }
  return parts;
}

/** A normalised polynomial as at most two factors: a real one, and one that has no real root. */
export function* splitReal(p: IntegerPolynomial): Work<IntegerPolynomial[]> {
  if (p.every(({ im }) => im === 0n)) return [p];
  const [real, rest] = yield* splitCommon(p, p.map(conjugate));
  return [real, normalised(rest)].filter((factor) => factor.length > 1);
}

// Polynomials whose coefficients are Gaussian integers, from the lowest power up.

import { gcd } from "@tightbound/expr-compiler/internal";
import type { Ring } from "./dense.ts";
import { type Point, shifted } from "./wide.ts";
import type { Work } from "./work.ts";

export interface Gaussian {
  readonly re: bigint;
  readonly im: bigint;
}

/** Its last coefficient is not 0. The zero polynomial has none. */
export type IntegerPolynomial = readonly Gaussian[];

export const GAUSSIANS: Ring<Gaussian> = {
  zero: { re: 0n, im: 0n },
  isZero: ({ re, im }) => re === 0n && im === 0n,
  isOne: ({ re, im }) => re === 1n && im === 0n,
  add: (a, b) => ({ re: a.re + b.re, im: a.im + b.im }),
  mul: (a, b) =>
    a.im === 0n
      ? { re: a.re * b.re, im: a.re * b.im }
      : { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re },
};

export function conjugate({ re, im }: Gaussian): Gaussian {
  return { re, im: -im };
}

export function multiple(p: IntegerPolynomial, factor: bigint): IntegerPolynomial {
  return factor === 1n ? p : p.map(({ re, im }) => ({ re: re * factor, im: im * factor }));
}

export function leading<C>(p: readonly C[]): C {
  return p[p.length - 1];
}

/** The multiple of p whose leading coefficient is positive, and whose parts have no common factor. */
export function normalised(p: IntegerPolynomial): IntegerPolynomial {
  const turn = conjugate(leading(p));
  const turned = turn.im === 0n ? p : p.map((a) => GAUSSIANS.mul(turn, a));
  let content = 0n;
  for (let k = p.length - 1; k >= 0 && content !== 1n; k--)
    content = gcd(turned[k].im, gcd(turned[k].re, content));
  if (leading(turned).re < 0n) content = -content;
  return content === 1n ? turned : turned.map(({ re, im }) => ({ re: re / content, im: im / content }));
}

export function derivative(p: IntegerPolynomial): IntegerPolynomial {
  return p.slice(1).map(({ re, im }, k) => ({ re: re * BigInt(k + 1), im: im * BigInt(k + 1) }));
}

export function difference(a: IntegerPolynomial, b: IntegerPolynomial): IntegerPolynomial {
  const { zero, isZero } = GAUSSIANS;
  const terms = Array.from({ length: Math.max(a.length, b.length) }, (_, k) => {
    const [first, second] = [a[k] ?? zero, b[k] ?? zero];
    return { re: first.re - second.re, im: first.im - second.im };
  });
  while (terms.length > 0 && isZero(leading(terms))) terms.pop();
  return terms;
}

/**
 * c·p / divisor, where c is the leading coefficient of the normalised divisor; undefined if that leaves a remainder.
 * The divisor's content divides c, so by Gauss's lemma a quotient without remainder has whole coefficients.
 */
export function* quotient(
  p: IntegerPolynomial,
  divisor: IntegerPolynomial,
): Work<IntegerPolynomial | undefined> {
  const degree = divisor.length - 1;
  const c = divisor[degree].re;
  const rest = [...multiple(p, c)];
  const result: Gaussian[] = [];
  for (let k = p.length - 1; k >= degree; k--) {
    const { re, im } = rest[k];
    if (re % c !== 0n || im % c !== 0n) return undefined;
    result.push({ re: re / c, im: im / c });
    const opposite = { re: -re / c, im: -im / c };
    if (GAUSSIANS.isZero(opposite)) continue;
    for (let j = 0; j < degree; j++)
      rest[k - degree + j] = GAUSSIANS.add(rest[k - degree + j], GAUSSIANS.mul(opposite, divisor[j]));
    yield;
  }
  return rest.slice(0, degree).every(GAUSSIANS.isZero) ? result.reverse() : undefined;
}

/**
 * Whether p(z) is exactly 0. With z = m/d, the values of Horner's rule at a root are the coefficients of
 * p / (x − z), which are whole by Gauss's lemma. So the first that is not ends the test, and none grows long.
 */
export function vanishesAt(p: IntegerPolynomial, z: Point): boolean {
  let value = leading(p);
  for (let k = p.length - 2; k >= 0; k--) {
    const product = GAUSSIANS.mul(z, value);
    const [re, im] = [shifted(product.re, z.exponent), shifted(product.im, z.exponent)];
    if (shifted(re, -z.exponent) !== product.re || shifted(im, -z.exponent) !== product.im) return false;
    value = GAUSSIANS.add({ re, im }, p[k]);
  }
  return GAUSSIANS.isZero(value);
}

// Exact expressions, which prove that leading terms cancel: sums of rational multiples of products of atoms.

import { add, div, type Interval, interval, mul, nextDown, nextUp, pown } from "@tightbound/interval";
import { type Fraction, lowestTerms, magnitude, negated as opposite, sizeOf } from "../precise/rational.ts";

/** A value that is not taken apart, such as π, a variable or `sqrt(a)`. Equal keys mean equal values. */
export interface Atom {
  readonly key: string;
  readonly range: Interval;
  /** Of a square root of a fraction. */
  readonly square?: Fraction;
  /** Of an exponential. */
  readonly logarithm?: Form;
}

/** Atoms in the order of their keys, each with an exponent that is not 0. */
export type Powers = readonly (readonly [atom: Atom, exponent: number])[];

export interface Product {
  /** In lowest terms. */
  readonly factor: Fraction;
  readonly powers: Powers;
}

/** No two products have the same powers, and no factor is 0. So the sum 0 is the empty list. */
export type Form = readonly Product[];

/** Larger forms are given up, which costs tightness only. Their fractions stay within the range of doubles. */
const MAX_PRODUCTS = 40;
const MAX_BITS = 1000n;
const MAX_EXPONENT = 1000;
/** Multiplying two sums out costs the product of their bits. This allows 12 short terms in each. */
const MAX_BIT_PAIRS = 2_500_000;

/** In lowest terms. The denominator must not be 0. */
export function ratio(numerator: bigint, denominator = 1n): Fraction {
  return denominator < 0n ? ratio(-numerator, -denominator) : lowestTerms({ numerator, denominator });
}

function times(a: Fraction, b: Fraction): Fraction {
  return ratio(a.numerator * b.numerator, a.denominator * b.denominator);
}

function plus(a: Fraction, b: Fraction): Fraction {
  return ratio(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator);
}

export function inverse({ numerator, denominator }: Fraction): Fraction {
  return ratio(denominator, numerator);
}

function isModest({ factor: { numerator, denominator }, powers }: Product): boolean {
  return (
    (magnitude(numerator) | denominator) >> MAX_BITS === 0n &&
    powers.every(([, exponent]) => Math.abs(exponent) <= MAX_EXPONENT)
  );
}

function keyOfPowers(powers: Powers): string {
  return powers.map(([{ key }, exponent]) => `${key}^${exponent}`).join("*");
}

/** The sum of the products, or undefined if it is too large. */
export function sumOf(products: readonly Product[]): Form | undefined {
  const byPowers = new Map<string, Product>();
  for (const product of products) {
    const key = keyOfPowers(product.powers);
    const alike = byPowers.get(key);
    const factor = alike ? plus(alike.factor, product.factor) : product.factor;
    if (factor.numerator === 0n) byPowers.delete(key);
    else byPowers.set(key, { factor, powers: product.powers });
  }
  const sum = [...byPowers.values()];
  return sum.length <= MAX_PRODUCTS && sum.every(isModest) ? sum : undefined;
}

export function constantForm(value: Fraction | undefined): Form | undefined {
  return value && sumOf([{ factor: lowestTerms(value), powers: [] }]);
}

export function atomForm(atom: Atom): Form {
  return [{ factor: ratio(1n), powers: [[atom, 1]] }];
}

export function negated(form: Form): Form {
  return form.map(({ factor, powers }) => ({ factor: opposite(factor), powers }));
}

export function productOf(first: Product, second: Product): Product {
  let factor = times(first.factor, second.factor);
  const powers: [Atom, number][] = [];
  const all = [...first.powers, ...second.powers].sort(([a], [b]) => (a.key < b.key ? -1 : +(a.key > b.key)));
  for (const [atom, exponent] of all) {
    const last = powers.at(-1);
    if (last?.[0].key === atom.key) last[1] += exponent;
    else powers.push([atom, exponent]);
  }
  for (const power of powers) {
    const { square } = power[0];
    for (; square && power[1] > 1; power[1] -= 2) factor = times(factor, square);
    for (; square && power[1] < 0; power[1] += 2) factor = times(factor, inverse(square));
  }
  return { factor, powers: powers.filter(([, exponent]) => exponent !== 0) };
}

function bitsOf(form: Form): number {
  return form.reduce((bits, { factor }) => bits + sizeOf(factor), 0);
}

export function multiplied(first: Form, second: Form): Form | undefined {
  const areSums = first.length > 1 && second.length > 1;
  if (areSums && bitsOf(first) * bitsOf(second) > MAX_BIT_PAIRS) return undefined;
  return sumOf(first.flatMap((a) => second.map((b) => productOf(a, b))));
}

export function reciprocalOf({ factor, powers }: Product): Product {
  return {
    factor: inverse(factor),
    powers: powers.map(([atom, exponent]) => [atom, -exponent]),
  };
}

/** The fraction that the form is, if it has no atom. */
export function ratioOf(form: Form): Fraction | undefined {
  if (form.length === 0) return ratio(0n);
  return form.length === 1 && form[0].powers.length === 0 ? form[0].factor : undefined;
}

/** The same text for equal forms, and for no others. */
export function keyOf(form: Form): string {
  return form
    .map(({ factor, powers }) => `${factor.numerator}/${factor.denominator}*${keyOfPowers(powers)}`)
    .sort()
    .join("+");
}

function encloseInteger(n: bigint): Interval {
  const nearest = Number(n);
  return BigInt(nearest) === n ? interval(nearest) : interval(nextDown(nearest), nextUp(nearest));
}

export function rangeOf(form: Form): Interval {
  let sum = interval(0);
  for (const { factor, powers } of form) {
    let product = div(encloseInteger(factor.numerator), encloseInteger(factor.denominator));
    for (const [{ range }, exponent] of powers) product = mul(product, pown(range, exponent));
    sum = add(sum, product);
  }
  return sum;
}

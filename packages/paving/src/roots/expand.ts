// Runs the steps that build a polynomial. A product is multiplied out only when it is added to something, since its
// factors are easier to solve, and show multiplicities that no precision could.

import { gcd, type PolynomialStep } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError, LimitError } from "@tightbound/interval";
import { bitLength } from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import { type Dense, denseProduct, denseSum, type Ring, trimmed } from "./dense.ts";
import { conjugate, GAUSSIANS, type Gaussian, multiple } from "./gaussian.ts";
import type { Work } from "./work.ts";

/** Of one exact coefficient, and of all those of a polynomial. */
const MAX_COEFFICIENT_BITS = 500_000;
const MAX_POLYNOMIAL_BITS = 500_000_000;

export interface Rectangle {
  readonly re: precise.PreciseInterval;
  readonly im: precise.PreciseInterval;
}

interface Exact extends Dense<Gaussian> {
  readonly denominator: bigint;
}

export type Polynomial = Exact | Dense<Rectangle>;

/** Factors and their exponents. */
export type Product = ReadonlyMap<Polynomial, number>;

const X: Exact = { low: 1, terms: [{ re: 1n, im: 0n }], denominator: 1n };

export function isExact(p: Polynomial): p is Exact {
  return "denominator" in p;
}

function constant(re: bigint, im = 0n, denominator = 1n): Exact {
  return { low: 0, terms: re === 0n && im === 0n ? [] : [{ re, im }], denominator };
}

function isPoint({ lo, hi }: precise.PreciseInterval, value: bigint): boolean {
  return lo === hi && typeof lo === "object" && lo.mantissa === value && (value === 0n || lo.exponent === 0);
}

function rectangles(bits: number): Ring<Rectangle> {
  const zero = precise.interval(0);
  const isReal = ({ im }: Rectangle): boolean => isPoint(im, 0n);
  return {
    zero: { re: zero, im: zero },
    isZero: (a) => isPoint(a.re, 0n) && isReal(a),
    isOne: (a) => isPoint(a.re, 1n) && isReal(a),
    add: (a, b) => ({
      re: precise.add(a.re, b.re, bits),
      im: isReal(a) ? b.im : precise.add(a.im, b.im, bits),
    }),
    mul: (a, b) =>
      isReal(a) && isReal(b)
        ? { re: precise.mul(a.re, b.re, bits), im: zero }
        : {
            re: precise.fma(a.re, b.re, precise.neg(precise.mul(a.im, b.im, bits)), bits),
            im: precise.fma(a.re, b.im, precise.mul(a.im, b.re, bits), bits),
          },
  };
}

function longestPart({ terms, denominator }: Exact): number {
  let union = denominator;
  for (const { re, im } of terms) union |= (re < 0n ? -re : re) | (im < 0n ? -im : im);
  return bitLength(union);
}

function requireSize(bits: number, length: number): void {
  if (bits <= MAX_COEFFICIENT_BITS && bits * length <= MAX_POLYNOMIAL_BITS) return;
  throw new LimitError(
    `exact coefficients may have at most ${MAX_COEFFICIENT_BITS} bits each, and ${MAX_POLYNOMIAL_BITS} together`,
  );
}

class Algebra {
  readonly #bits: number;
  readonly #ring: Ring<Rectangle>;

  constructor(bits: number) {
    this.#bits = bits;
    this.#ring = rectangles(bits);
  }

  number(number: Extract<PolynomialStep, { kind: "constant" }>["number"]): Polynomial {
    if (number.exact) return constant(number.exact.numerator, 0n, number.exact.denominator);
    return trimmed(this.#ring, 0, [{ re: number.value, im: this.#ring.zero.im }]);
  }

  sum(a: Polynomial, b: Polynomial): Polynomial {
    if (!isExact(a) || !isExact(b)) return denseSum(this.#ring, this.#enclosed(a), this.#enclosed(b));
    const common = a.denominator === b.denominator ? a.denominator : gcd(a.denominator, b.denominator);
    const [left, right] = [b.denominator / common, a.denominator / common];
    const denominator = a.denominator * left;
    if (left !== 1n) requireSize(bitLength(denominator), a.terms.length + b.terms.length);
    const { low, terms } = denseSum(
      GAUSSIANS,
      { low: a.low, terms: multiple(a.terms, left) },
      { low: b.low, terms: multiple(b.terms, right) },
    );
    return { low, terms, denominator };
  }

  reciprocal(p: Polynomial): Polynomial {
    if (p.terms.length === 0)
      throw new InvalidArgumentError("the polynomial divides by a constant that is 0");
    if (isExact(p)) {
      const [{ re, im }] = p.terms;
      if (im === 0n) return constant(re < 0n ? -p.denominator : p.denominator, 0n, re < 0n ? -re : re);
      const [top] = multiple([conjugate(p.terms[0])], p.denominator);
      return constant(top.re, top.im, re * re + im * im);
    }
    const [{ re, im }] = p.terms;
    const bits = this.#bits;
    if (isPoint(im, 0n) && !precise.isMember(0, re))
      return { low: 0, terms: [{ re: precise.recip(re, bits), im }] };
    const square = precise.add(precise.sqr(re, bits), precise.sqr(im, bits), bits);
    if (precise.isMember(0, square))
      throw new InvalidArgumentError("the polynomial divides by a constant that may be 0");
    return {
      low: 0,
      terms: [{ re: precise.div(re, square, bits), im: precise.div(precise.neg(im), square, bits) }],
    };
  }

  *multiplyOut(product: Product): Work<Polynomial> {
    let total: Polynomial | undefined;
    for (const [factor, exponent] of product) {
      const power = exponent === 1 ? factor : yield* this.#power(factor, exponent);
      total = total ? yield* this.#product(total, power) : power;
    }
    return total ?? constant(1n);
  }

  *#power(p: Polynomial, exponent: number): Work<Polynomial> {
    if (exponent === 1) return p;
    if (isExact(p)) requireSize((longestPart(p) - 1) * exponent, (p.terms.length - 1) * exponent + 1);
    // A short factor is cheaper taken again and again than squared, as only one operand is then long.
    if (p.terms.length > 1) {
      let total = p;
      for (let k = 1; k < exponent; k++) total = yield* this.#product(total, p);
      return total;
    }
    const half = yield* this.#power(p, Math.floor(exponent / 2));
    const square = yield* this.#product(half, half);
    return exponent % 2 === 0 ? square : yield* this.#product(square, p);
  }

  *#product(a: Polynomial, b: Polynomial): Work<Polynomial> {
    if (!isExact(a) || !isExact(b))
      return yield* denseProduct(this.#ring, this.#enclosed(a), this.#enclosed(b));
    const { low, terms } = yield* denseProduct(GAUSSIANS, a, b);
    const result = { low, terms, denominator: a.denominator * b.denominator };
    if (terms !== a.terms || b.denominator !== 1n) requireSize(longestPart(result), terms.length);
    return result;
  }

  #enclosed(p: Polynomial): Dense<Rectangle> {
    if (!isExact(p)) return p;
    const part = (n: bigint): precise.PreciseInterval =>
      n === 0n ? this.#ring.zero.re : precise.div(n, p.denominator, this.#bits);
    return { low: p.low, terms: p.terms.map(({ re, im }) => ({ re: part(re), im: part(im) })) };
  }
}

/** A value of a step. Most are single polynomials, which need no map. */
type Value = Polynomial | Product;

function isSingle(value: Value): value is Polynomial {
  return !(value instanceof Map);
}

function factorsOf(value: Value): Product {
  return isSingle(value) ? new Map<Polynomial, number>().set(value, 1) : value;
}

function isPowerOfX(value: Value): value is Exact {
  return (
    isSingle(value) &&
    isExact(value) &&
    value.terms.length === 1 &&
    value.denominator === 1n &&
    GAUSSIANS.isOne(value.terms[0])
  );
}

function productOf(a: Value, b: Value): Value {
  if (isPowerOfX(b) && isSingle(a) && isExact(a))
    return { low: a.low + b.low, terms: a.terms, denominator: a.denominator };
  const product = new Map(factorsOf(a));
  for (const [factor, exponent] of factorsOf(b))
    product.set(factor, checked((product.get(factor) ?? 0) + exponent));
  return product;
}

function powerOf(a: Value, exponent: number): Value {
  if (isPowerOfX(a)) return { low: a.low * exponent, terms: a.terms, denominator: 1n };
  return new Map(
    exponent === 0 ? [] : Array.from(factorsOf(a), ([factor, n]) => [factor, checked(n * exponent)]),
  );
}

function negationOf(a: Value): Value {
  if (!isSingle(a) || !isExact(a)) return productOf(a, constant(-1n));
  return { low: a.low, terms: multiple(a.terms, -1n), denominator: a.denominator };
}

function checked(exponent: number): number {
  if (Number.isSafeInteger(exponent)) return exponent;
  throw new LimitError("the exponent of a constant may be at most 2^53");
}

/** For each step the last that uses it, or 0 if the result does not need it. */
function lastUses(steps: readonly PolynomialStep[], result: number): Int32Array {
  const lastUse = new Int32Array(steps.length);
  lastUse[result] = steps.length;
  for (let index = result; index >= 0; index--) {
    const step = steps[index];
    if (lastUse[index] === 0) continue;
    if ("a" in step) lastUse[step.a] ||= index;
    if ("b" in step) lastUse[step.b] ||= index;
  }
  return lastUse;
}

/** The result of a step, in which what is not exact has bounds of this many bits. */
export function* expand(steps: readonly PolynomialStep[], result: number, bits: number): Work<Product> {
  const algebra = new Algebra(bits);
  const lastUse = lastUses(steps, result);
  const values = new Array<Value | undefined>(steps.length).fill(undefined);
  for (let index = 0; index <= result; index++) {
    const step = steps[index];
    if (lastUse[index] === 0) continue;
    if (!("a" in step)) {
      values[index] =
        step.kind === "constant"
          ? algebra.number(step.number)
          : step.kind === "variable"
            ? X
            : constant(0n, 1n);
      continue;
    }
    const other = "b" in step ? step.b : step.a;
    const a = values[step.a] as Value;
    const b = values[other] as Value;
    if (step.kind === "sum") {
      values[index] = algebra.sum(
        isSingle(a) ? a : yield* algebra.multiplyOut(a),
        isSingle(b) ? b : yield* algebra.multiplyOut(b),
      );
    } else if (step.kind === "reciprocal")
      values[index] = algebra.reciprocal(yield* algebra.multiplyOut(factorsOf(a)));
    else if (step.kind === "power") values[index] = powerOf(a, step.exponent);
    else values[index] = step.kind === "product" ? productOf(a, b) : negationOf(a);
    if (step.kind === "sum" || !isSingle(values[index] as Value)) yield;
    if (lastUse[step.a] === index) values[step.a] = undefined;
    if (lastUse[other] === index) values[other] = undefined;
  }
  return factorsOf(values[result] as Value);
}

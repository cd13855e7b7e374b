// Polynomials with exact coefficients. Their symbols are numbers, which stand for variables or for other parts of a formula.

import { type Fraction, fractionText, lowestTerms } from "../precise/rational.ts";

/** The coefficient of each monomial, in lowest terms and never 0. A monomial is its symbols in order, joined by "*". */
export type Polynomial = ReadonlyMap<string, Fraction>;

export const ZERO: Fraction = { numerator: 0n, denominator: 1n };
export const ONE: Fraction = { numerator: 1n, denominator: 1n };
export const MINUS_ONE: Fraction = { numerator: -1n, denominator: 1n };

/** With repeats, in ascending order. */
export function symbolsOf(monomial: string): number[] {
  return monomial === "" ? [] : monomial.split("*").map(Number);
}

export function monomialOf(symbols: readonly number[]): string {
  return symbols.toSorted((a, b) => a - b).join("*");
}

export function symbolPolynomial(symbol: number): Polynomial {
  return new Map([[`${symbol}`, ONE]]);
}

export function constantPolynomial(value: Fraction): Polynomial {
  return new Map(value.numerator === 0n ? [] : [["", lowestTerms(value)]]);
}

/** Undefined unless it is a constant. */
export function constantOf(polynomial: Polynomial): Fraction | undefined {
  return polynomial.size === 0 ? ZERO : polynomial.size === 1 ? polynomial.get("") : undefined;
}

/** Adds factor·monomial·addend to the total. */
export function addMultiple(
  total: Map<string, Fraction>,
  addend: Polynomial,
  factor: Fraction,
  monomial = "",
): Map<string, Fraction> {
  const symbols = symbolsOf(monomial);
  for (const [own, coefficient] of addend) {
    const key = monomial === "" ? own : monomialOf([...symbols, ...symbolsOf(own)]);
    const before = total.get(key) ?? ZERO;
    const below = coefficient.denominator * factor.denominator;
    const numerator =
      before.numerator * below + coefficient.numerator * factor.numerator * before.denominator;
    const denominator = below * before.denominator;
    if (numerator === 0n) total.delete(key);
    else
      total.set(
        key,
        denominator === 1n ? { numerator, denominator } : lowestTerms({ numerator, denominator }),
      );
  }
  return total;
}

export function multiplied(first: Polynomial, second: Polynomial): Map<string, Fraction> {
  const total = new Map<string, Fraction>();
  for (const [monomial, coefficient] of first) addMultiple(total, second, coefficient, monomial);
  return total;
}

/** Equal polynomials have equal texts. */
export function polynomialKey(polynomial: Polynomial): string {
  return Array.from(polynomial, ([monomial, coefficient]) => `${monomial}:${fractionText(coefficient)}`)
    .sort()
    .join();
}

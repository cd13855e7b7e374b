// The operations on fractions. They stand apart from the definitions, so that a bundle that only encloses lacks them.

import { Op } from "../operations/opcodes.ts";
import {
  decimalOf,
  type Exact,
  excess,
  type Fraction,
  floor,
  fraction,
  integerOf,
  MAX_NUMERATOR_BITS,
  magnitude,
  negated,
  power,
  product,
  quotient,
  rationalPower,
  sizeOf,
  sum,
} from "./rational.ts";

/** The factorial of this is about the last within the limit of size. */
const MAX_FACTORS = 5900n;
const MAX_LOGARITHM_DENOMINATOR = 64;
const ONE: Fraction = { numerator: 1n, denominator: 1n };
const HALF: Fraction = { numerator: 1n, denominator: 2n };

/** first·(first − step)·…, with `count` factors. */
function fallingProduct(first: bigint, step: bigint, count: bigint): bigint {
  if (count <= 1n) return count === 1n ? first : 1n;
  const half = count / 2n;
  return fallingProduct(first, step, half) * fallingProduct(first - half * step, step, count - half);
}

function factorial(n: bigint | undefined): Exact {
  return n !== undefined && n >= 0n && n <= MAX_FACTORS ? fraction(fallingProduct(n, 1n, n)) : undefined;
}

function gamma(x: Exact): Exact {
  const n = x && integerOf(x);
  return n === undefined ? undefined : factorial(n - 1n);
}

function binomial(top: Fraction, k: bigint | undefined): Exact {
  if (k === undefined || k < 0n) return undefined;
  const n = integerOf(top);
  const count = n !== undefined && n >= 0n && n - k < k ? n - k : k;
  if (count < 0n) return fraction(0n);
  if (count > MAX_FACTORS || Number(count) * sizeOf(top) > 16 * MAX_NUMERATOR_BITS) return undefined;
  const arrangements = fallingProduct(count, 1n, count);
  if (n !== undefined) return fraction(fallingProduct(n, 1n, count) / arrangements);
  const { numerator, denominator } = top;
  return fraction(fallingProduct(numerator, denominator, count), denominator ** count * arrangements);
}

function beta(a: Fraction, b: Fraction): Exact {
  const [first, second, both] = [a, b, sum(a, b)].map(gamma);
  const top = first && second && product(first, second);
  return top && both && quotient(top, both);
}

function root(x: Fraction, degree: Fraction): Exact {
  const exponent = quotient(ONE, degree);
  if (exponent === undefined || x.numerator >= 0n) return exponent && rationalPower(x, exponent);
  const opposite = (integerOf(degree) ?? 0n) % 2n === 0n ? undefined : rationalPower(negated(x), exponent);
  return opposite && negated(opposite);
}

function hypot(a: Fraction, b: Fraction): Exact {
  const [first, second] = [product(a, a), product(b, b)];
  const square = first && second && sum(first, second);
  return square && rationalPower(square, HALF);
}

function log10(x: Fraction): Exact {
  const decimal = decimalOf(x);
  return decimal?.sign === "" && decimal.digits === "1" ? fraction(BigInt(decimal.exponent)) : undefined;
}

/** The logarithm of x to a base, if `guess` is near it and it is a fraction with a small denominator. */
export function logarithm(x: Fraction, base: Fraction, guess: number): Exact {
  if (excess(base, ONE) === 0n) return undefined;
  for (let denominator = 1; denominator <= MAX_LOGARITHM_DENOMINATOR; denominator++) {
    const numerator = Math.round(guess * denominator);
    if (!(Math.abs(guess * denominator - numerator) < 1e-9)) continue;
    const exponent = { numerator: BigInt(numerator), denominator: BigInt(denominator) };
    const reached = rationalPower(base, exponent);
    return reached && excess(reached, x) === 0n ? exponent : undefined;
  }
  return undefined;
}

function truncated({ numerator, denominator }: Fraction): bigint {
  return numerator / denominator;
}

function remainder(a: Fraction, b: Fraction, toInteger: (x: Fraction) => bigint): Exact {
  const ratio = quotient(a, b);
  const multiple = ratio && fraction(-toInteger(ratio) * b.numerator, b.denominator);
  return multiple && sum(a, multiple);
}

/** Halves go away from zero. */
function rounded({ numerator, denominator }: Fraction): bigint {
  return (2n * numerator + (numerator < 0n ? -denominator : denominator)) / (2n * denominator);
}

/** The value of an operation, where it has one that is found to be a fraction. With one operand, b repeats a. */
export function operate(op: number, a: Fraction, b: Fraction): Exact {
  switch (op) {
    case Op.Add:
      return sum(a, b);
    case Op.Sub:
      return sum(a, negated(b));
    case Op.Mul:
    case Op.Sqr:
      return product(a, b);
    case Op.Div:
      return quotient(a, b);
    case Op.Neg:
      return negated(a);
    case Op.Abs:
      return fraction(magnitude(a.numerator), a.denominator);
    case Op.Pown:
    case Op.Pow: {
      const n = integerOf(b);
      if (n !== undefined) return power(a, n);
      return a.numerator < 0n ? undefined : rationalPower(a, b);
    }
    case Op.Sqrt:
      return a.numerator < 0n ? undefined : rationalPower(a, HALF);
    case Op.Root:
      return root(a, b);
    case Op.Hypot:
      return hypot(a, b);
    case Op.Log10:
      return log10(a);
    case Op.Factorial:
      return factorial(integerOf(a));
    case Op.Gamma:
      return gamma(a);
    case Op.Beta:
      return beta(a, b);
    case Op.Binomial:
      return binomial(a, integerOf(b));
    case Op.Min:
      return excess(a, b) < 0n ? a : b;
    case Op.Max:
      return excess(a, b) < 0n ? b : a;
    case Op.Hull:
      return excess(a, b) === 0n ? a : undefined;
    case Op.Sign:
      return fraction(BigInt(a.numerator > 0n) - BigInt(a.numerator < 0n));
    case Op.Floor:
      return fraction(floor(a));
    case Op.Ceil:
      return fraction(-floor(negated(a)));
    case Op.Trunc:
      return fraction(truncated(a));
    case Op.Round:
      return fraction(rounded(a));
    case Op.Rem:
      return remainder(a, b, truncated);
    case Op.Mod:
      return remainder(a, b, floor);
    case Op.Less:
      return fraction(BigInt(excess(a, b) < 0n));
    case Op.LessEqual:
      return fraction(BigInt(excess(a, b) <= 0n));
    case Op.Equal:
      return fraction(BigInt(excess(a, b) === 0n));
    case Op.NotEqual:
      return fraction(BigInt(excess(a, b) !== 0n));
    default:
      return undefined;
  }
}

// Exact values of the rational parts of a formula. It decides 0.1 <= 0.1, which no precision can, and it is quick.

import { toPrecise } from "@tightbound/interval/precise";
import { programOf } from "../formula/compile.ts";
import { type Semantics, walk } from "../interpreter/walk.ts";
import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS } from "../tape/tape.ts";
import type { FormulaInput, Source } from "../types.ts";

/** Not in lowest terms. The denominator is positive. */
export interface Fraction {
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Undefined where the value is not known to be a fraction. */
type Exact = Fraction | undefined;

const MAX_BITS = 4096n;
const MAX_EXPONENT = 400;
const DECIMAL = /^([-+]?\d*)\.?(\d*)(?:e([-+]?\d+))?$/i;

function fraction(numerator: bigint, denominator = 1n): Exact {
  if (denominator <= 0n) return denominator === 0n ? undefined : fraction(-numerator, -denominator);
  const isSmall =
    denominator >> MAX_BITS === 0n && (numerator < 0n ? -numerator : numerator) >> MAX_BITS === 0n;
  return isSmall ? { numerator, denominator } : undefined;
}

function scaled(mantissa: bigint, radix: bigint, exponent: number): Exact {
  const power = radix ** BigInt(Math.abs(exponent));
  return exponent < 0 ? fraction(mantissa, power) : fraction(mantissa * power);
}

function fractionOf(value: number | string): Exact {
  if (typeof value === "number") {
    const bound = Number.isFinite(value) ? toPrecise(value).lo : value;
    return typeof bound === "number" ? undefined : scaled(bound.mantissa, 2n, bound.exponent);
  }
  const [, whole = "", decimals = "", exponent = 0] = DECIMAL.exec(value) ?? [];
  const shift = Number(exponent) - decimals.length;
  const isUsable =
    /\d/.test(whole + decimals) && Math.abs(shift) <= MAX_EXPONENT && whole.length <= MAX_EXPONENT;
  return isUsable ? scaled(BigInt(whole + decimals), 10n, shift) : undefined;
}

/** The numerator of a − b. */
function excess(a: Fraction, b: Fraction): bigint {
  return a.numerator * b.denominator - b.numerator * a.denominator;
}

function floor({ numerator, denominator }: Fraction): bigint {
  return numerator / denominator - (numerator % denominator < 0n ? 1n : 0n);
}

function operate(op: number, a: Fraction, b: Fraction): Exact {
  switch (op) {
    case Op.Add:
      return fraction(
        a.numerator * b.denominator + b.numerator * a.denominator,
        a.denominator * b.denominator,
      );
    case Op.Sub:
      return fraction(excess(a, b), a.denominator * b.denominator);
    case Op.Mul:
    case Op.Sqr:
      return fraction(a.numerator * b.numerator, a.denominator * b.denominator);
    case Op.Div:
      return fraction(a.numerator * b.denominator, a.denominator * b.numerator);
    case Op.Neg:
      return fraction(-a.numerator, a.denominator);
    case Op.Abs:
      return a.numerator < 0n ? fraction(-a.numerator, a.denominator) : a;
    case Op.Pown: {
      const n = b.numerator / b.denominator;
      if (Math.abs(Number(n)) > MAX_EXPONENT) return undefined;
      return n < 0n
        ? fraction(a.denominator ** -n, a.numerator ** -n)
        : fraction(a.numerator ** n, a.denominator ** n);
    }
    case Op.Min:
      return excess(a, b) < 0n ? a : b;
    case Op.Max:
      return excess(a, b) < 0n ? b : a;
    case Op.Floor:
      return fraction(floor(a));
    case Op.Ceil:
      return fraction(-floor({ numerator: -a.numerator, denominator: a.denominator }));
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

/**
 * A function from doubles or decimal text, in the order of `variables`, to the exact value of each entry, by rows.
 * An entry is undefined if it has no value, passes 4,096 bits, or needs more than arithmetic, integer powers,
 * `abs`, `min`, `max`, `floor`, `ceil`, comparisons and logic.
 */
export function createFractionEvaluator(
  formula: FormulaInput<Source>,
): (values: readonly (number | string)[]) => Exact[] {
  const { tape } = programOf(formula);
  const { lo, hi, text } = tape.constants;
  // A constant may be a result, which the caller must not be able to change for the next call.
  const constants = text.map((literal, k) => Object.freeze(fractionOf(lo[k] === hi[k] ? lo[k] : literal)));
  const semantics: Semantics<Exact> = {
    constant: (index) => constants[index],
    decide: (condition) => (condition === undefined ? "unknown" : condition.numerator !== 0n),
    step(instruction: number, operands: readonly Exact[]): Exact {
      const op = tape.code[instruction * INSTRUCTION_WORDS];
      const a = operands[0];
      if (op === Op.Select) return a && operands[a.numerator === 0n ? 2 : 1];
      const b = operands.at(-1);
      return a && b && operate(op, a, b);
    },
  };
  return (values) => walk(tape, semantics, values.map(fractionOf));
}

// Exact values of the rational parts of a formula. It decides 0.1 <= 0.1, which no precision can, and it is quick.

import { programOf } from "../formula/compile.ts";
import { type Semantics, walk } from "../interpreter/walk.ts";
import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS } from "../tape/tape.ts";
import type { FormulaInput, Source } from "../types.ts";
import { operate } from "./exact-rules.ts";
import { type Exact, fractionOf } from "./rational.ts";

/**
 * A function from doubles or decimal text, in the order of `variables`, to the exact value of each entry, by rows.
 * An entry is undefined if it has no value, grows too long, or has a step whose value is no fraction.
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
  return (values) =>
    walk(
      tape,
      semantics,
      values.map((value) => fractionOf(value)),
    );
}

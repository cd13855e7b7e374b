// A formula as a program that needs no library. It is made of fixed words and numbers alone.

import { InvalidArgumentError } from "@tightbound/interval";
import { kindOf } from "../errors.ts";
import { programOf } from "../formula/compile.ts";
import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS } from "../tape/tape.ts";
import type { FormulaInput } from "../types.ts";

/** What C and JavaScript's `Math` both have under one name. */
const SHARED =
  "Sqrt Exp Expm1 Log Log2 Log10 Log1p Sin Cos Tan Asin Acos Atan Sinh Cosh Tanh Asinh Acosh Atanh Floor Ceil Trunc";

/** By opcode. A and B are the operands, and `@` marks a function of the language's library. */
function templates(isC: boolean): Map<number, string> {
  const remainder = isC ? "fmod(A, B)" : "A % B";
  const parity = isC ? "fmod(fabs(B), 2.0)" : "Math.abs(B) % 2.0";
  const abs = isC ? "fabs" : "Math.abs";
  const equals = isC ? "==" : "===";
  const byName: Partial<Record<keyof typeof Op, string>> = {
    ...Object.fromEntries(SHARED.split(" ").map((name) => [name, `@${name.toLowerCase()}(A)`])),
    Add: "A + B",
    Sub: "A - B",
    Mul: "A * B",
    Div: "A / B",
    Neg: "-A",
    Abs: `${abs}(A)`,
    Sqr: "A * A",
    Pown: "@pow(A, B)",
    Pow: "@pow(A, B)",
    Root: `A < 0.0 && ${parity} ${equals} 1.0 ? -@pow(-A, 1.0 / B) : @pow(A, 1.0 / B)`,
    Hypot: "@hypot(A, B)",
    Sigmoid: "1.0 / (1.0 + @exp(-A))",
    Cot: "1.0 / @tan(A)",
    Atan2: "@atan2(A + 0.0, B + 0.0)",
    Coth: "1.0 / @tanh(A)",
    Acoth: `(A < 0.0 ? -0.5 : 0.5) * @log1p(2.0 / (${abs}(A) - 1.0))`,
    // The last alternative hands on a NaN, which C's fmin and fmax would drop.
    Min: "A < B ? A : B <= A ? B : A + B",
    Max: "A > B ? A : B >= A ? B : A + B",
    Sign: "A > 0.0 ? 1.0 : A < 0.0 ? -1.0 : A",
    Round: "A < 0.0 ? -@round(-A) : @round(A)",
    Rem: remainder,
    Mod: `(B < 0.0 ? ${remainder} > 0.0 : ${remainder} < 0.0) ? ${remainder} + B : ${remainder}`,
    Less: "A < B ? 1.0 : 0.0",
    LessEqual: "A <= B ? 1.0 : 0.0",
    Equal: `A ${equals} B ? 1.0 : 0.0`,
    NotEqual: `A ${equals} B ? 0.0 : 1.0`,
    Select: `A ${equals} 1.0 ? B : C`,
    Hull: "A / 2.0 + B / 2.0",
  };
  return new Map(
    Object.entries(byName).map(([name, text]) => [
      Op[name as keyof typeof Op],
      text.replaceAll("@", isC ? "" : "Math."),
    ]),
  );
}

/** With a point, since in C digits alone are an integer. */
function literal(value: number, isC: boolean): string {
  const size = Math.abs(value);
  const text = isC && size === Infinity ? "INFINITY" : String(size).replace(/^\d+$/, "$&.0");
  return value < 0 ? `(-${text})` : text;
}

/**
 * Source text that defines `model(x0, x1, …)`, with the formula's variables in order. Like `toFunction`, it
 * works in ordinary floating point, with no regard for the domain.
 *
 * @throws {InvalidArgumentError} if the formula has a factorial or a registered function.
 */
export function toSourceCode(formula: FormulaInput, language: "javascript" | "c"): string {
  const { code, constants, outputs, variableCount, registerCount } = programOf(formula).tape;
  if (language !== "javascript" && language !== "c")
    throw new InvalidArgumentError(`language must be "javascript" or "c", got ${kindOf(language)}`);
  if (outputs.length !== 1) throw new InvalidArgumentError(`expected one formula, got ${outputs.length}`);
  const isC = language === "c";
  const spellings = templates(isC);
  const read = (operand: number): string =>
    operand < 0
      ? literal(constants.nearest[~operand], isC)
      : `${operand < variableCount ? "x" : "r"}${operand}`;
  const names = Array.from({ length: registerCount }, (_, register) => read(register));
  const body =
    registerCount > variableCount
      ? [`${isC ? "double" : "let"} ${names.slice(variableCount).join(", ")};`]
      : [];
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS) {
    const [op, target, ...operands] = code.subarray(at, at + INSTRUCTION_WORDS);
    if (op === Op.SkipIfFalse || op === Op.SkipIfTrue) continue;
    const template = spellings.get(op);
    if (template === undefined)
      throw new InvalidArgumentError(
        "a formula with a factorial or a registered function cannot be written as code",
      );
    body.push(
      `${read(target)} = ${template.replace(/\b[ABC]\b/g, (slot) => read(operands["ABC".indexOf(slot)]))};`,
    );
  }
  const parameters = names
    .slice(0, variableCount)
    .map((name) => (isC ? `double ${name}` : name))
    .join(", ");
  const head = isC
    ? `#include <math.h>\n\ndouble model(${parameters || "void"})`
    : `export function model(${parameters})`;
  return `${head} {\n  ${[...body, `return ${read(outputs[0])};`].join("\n  ")}\n}\n`;
}

// A formula as a program that needs no library. It is made of fixed words and numbers alone.

import { InvalidArgumentError } from "@tightbound/interval";
import { requireChoice } from "@tightbound/interval/internal";
import { programOf } from "../formula/compile.ts";
import type { Code, Definition } from "../operations/definition.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { INSTRUCTION_WORDS } from "../tape/tape.ts";
import type { FormulaInput } from "../types.ts";

function codeOf(op: number): NonNullable<Code> {
  if (op === Op.Select) return "A === 1.0 ? B : C";
  const definition: Definition | undefined = OPERATIONS[op]?.definition;
  if (definition?.code) return definition.code;
  const culprit =
    definition === undefined
      ? "a registered function or a long sum"
      : `\`${definition.names?.split(" ")[0]}\``;
  throw new InvalidArgumentError(`a formula with ${culprit} cannot be written as code`);
}

/** An operation's `code` in JavaScript or C, with the text of each operand put in. */
function fillTemplate(code: NonNullable<Code>, isC: boolean, operand: (position: number) => string): string {
  const template = typeof code === "string" ? code : code[isC ? 1 : 0];
  const native = isC
    ? template.replaceAll("===", "==").replaceAll("@abs", "fabs").replaceAll("@", "")
    : template.replaceAll("@", "Math.");
  return native.replace(/\b[ABC]\b/g, (slot) => operand("ABC".indexOf(slot)));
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
 * @throws {InvalidArgumentError} if the formula has a registered function, or one such as the factorial that
 * the language lacks.
 */
export function toSourceCode(formula: FormulaInput, language: "javascript" | "c"): string {
  const { code, constants, outputs, variableCount, registerCount } = programOf(formula).tape;
  requireChoice("language", language, ["javascript", "c"]);
  if (outputs.length !== 1) throw new InvalidArgumentError(`expected one formula, got ${outputs.length}`);
  const isC = language === "c";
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
    body.push(`${read(target)} = ${fillTemplate(codeOf(op), isC, (position) => read(operands[position]))};`);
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

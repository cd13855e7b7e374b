// A tape as JavaScript. The source is made of fixed words and numbers alone, so no text of the user's can reach it.

import { callPoint, pointRunner } from "../interpreter/points.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { deepestCall } from "../tape/deepest-call.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";

/**
 * V8 does not optimise a function much longer than this, and the interpreter is then faster. Split into short
 * functions, the code is slower than the interpreter until each is optimised, which few loops run long enough to repay.
 */
const MAX_STATEMENTS = 4000;

/** Deeper branches run unguarded, so that the engine's parser does not overflow. */
const MAX_NESTING = 64;

type Rule = (...operands: number[]) => number;

/** Returns a number, or with `asArray` an array of all the outputs. */
export type PlainFunction = (...values: number[]) => number | number[];

/** The tape as a function in ordinary floating point: generated where that is allowed and pays, else interpreted. */
export function plainFunction(tape: Tape, asArray: boolean): PlainFunction {
  const size = tape.instructionCount + tape.variableCount + tape.outputs.length + tape.callOperands.length;
  if (size <= MAX_STATEMENTS && deepestCall(tape) <= MAX_NESTING) {
    const { source, rules } = generateSource(tape, asArray);
    try {
      return new Function("rules", source)(rules);
    } catch (error) {
      // A Content Security Policy refuses with an EvalError, and Trusted Types or a sandbox with a TypeError.
      if (!(error instanceof EvalError || error instanceof TypeError)) throw error;
    }
  }
  return interpretedFunction(tape, asArray);
}

export function interpretedFunction(tape: Tape, asArray: boolean): PlainFunction {
  const run = pointRunner(tape, "float");
  const outputs = new Float64Array(tape.outputs.length);
  return (...values) => {
    run(values, outputs);
    return asArray ? Array.from(outputs) : outputs[0];
  };
}

/** `String` would lose the sign of −0. */
function literal(value: number): string {
  return Object.is(value, -0) ? "(-0)" : `(${value})`;
}

/** The body of a function of `rules` that returns the plain function. */
export function generateSource(tape: Tape, asArray: boolean): { source: string; rules: Rule[] } {
  const { code, callOperands } = tape;
  const rules: Rule[] = [];
  const userRules = tape.functions.map(
    ({ point }): Rule =>
      (...values) =>
        callPoint(point, values),
  );
  const read = (operand: number): string =>
    operand >= 0 ? `r${operand}` : literal(tape.constants.nearest[~operand]);
  const call = (rule: Rule, operands: Int32Array): string => {
    if (!rules.includes(rule)) rules.push(rule);
    return `f${rules.indexOf(rule)}(${Array.from(operands, read).join(", ")})`;
  };
  const expression = (at: number): string => {
    const [op, , a, b, c] = code.subarray(at, at + INSTRUCTION_WORDS);
    if (op === Op.Select) return `${read(a)} === 1 ? ${read(b)} : ${read(c)}`;
    if (op === Op.Call) return call(userRules[a], callOperands.subarray(b, b + c));
    const { definition, float, arity } = OPERATIONS[op];
    return definition.inline?.(read(a), read(b)) ?? call(float, code.subarray(at + 2, at + 2 + arity));
  };

  const registers = Array.from({ length: tape.registerCount }, (_, register) => read(register));
  const parameters = registers.slice(0, tape.variableCount);
  const body = registers.map((name, k) =>
    k < tape.variableCount ? `${name} = +${name};` : `let ${name} = 0;`,
  );
  const branchEnds: number[] = [];
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS) {
    const op = code[at];
    if (op !== Op.SkipIfFalse && op !== Op.SkipIfTrue)
      body.push(`${read(code[at + 1])} = ${expression(at)};`);
    else if (branchEnds.length < MAX_NESTING) {
      body.push(`if (${read(code[at + 2])} === ${op === Op.SkipIfFalse ? 1 : 0}) {`);
      branchEnds.push(at + code[at + 3] * INSTRUCTION_WORDS);
    }
    // A branch ends with an operation of its own, so no two end together.
    if (branchEnds.at(-1) === at) {
      body.push("}");
      branchEnds.pop();
    }
  }
  const results = Array.from(tape.outputs, read).join(", ");
  const source = [
    '"use strict";',
    ...rules.map((_, k) => `const f${k} = rules[${k}];`),
    `return function formula(${parameters.join(", ")}) {`,
    ...body,
    `return ${asArray ? `[${results}]` : results};`,
    "};",
  ].join("\n");
  return { source, rules };
}

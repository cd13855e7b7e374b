import type { Truth } from "@tightbound/interval";
import { Op } from "../operations/opcodes.ts";
import { arityOf } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";

/** A way to read a tape, in which a register holds a T: an interval, say, or a value with its derivatives. */
export interface Semantics<T> {
  constant(index: number): T;
  /** The result of any instruction but a skip. `operands` is reused, and an untaken branch in it is stale. */
  step(instruction: number, operands: readonly T[]): T;
  /** Whether a condition is 1, is 0, or is neither for certain. */
  decide(condition: T): Truth;
}

/** Runs the tape on one value for each variable, and returns the outputs. */
export function walk<T>(tape: Tape, semantics: Semantics<T>, inputs: readonly T[]): T[] {
  const { code, instructionCount, callOperands } = tape;
  const registers = new Array<T>(tape.registerCount);
  for (let k = 0; k < inputs.length; k++) registers[k] = inputs[k];
  const read = (operand: number): T => (operand >= 0 ? registers[operand] : semantics.constant(~operand));
  const operandsByCount: T[][] = [];

  for (let instruction = 0; instruction < instructionCount; instruction++) {
    const at = instruction * INSTRUCTION_WORDS;
    const op = code[at];
    if (op === Op.SkipIfFalse || op === Op.SkipIfTrue) {
      if (semantics.decide(read(code[at + 2])) === (op === Op.SkipIfTrue)) instruction += code[at + 3];
      continue;
    }
    const count = op === Op.Call ? code[at + 4] : arityOf(op);
    operandsByCount[count] ??= new Array<T>(count);
    const operands = operandsByCount[count];
    for (let k = 0; k < count; k++) {
      operands[k] = read(op === Op.Call ? callOperands[code[at + 3] + k] : code[at + 2 + k]);
    }
    registers[code[at + 1]] = semantics.step(instruction, operands);
  }
  const outputs: T[] = [];
  for (const operand of tape.outputs) outputs.push(read(operand));
  return outputs;
}

// Undoes a tape's reuse of registers, so that instructions can be merged and their slots assigned afresh.

import { numsToInterval } from "@tightbound/interval";
import { IntList } from "../graph/int-list.ts";
import { encloseLane, evaluateLane } from "../interpreter/lane.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { arityOf } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";

/** A value is a constant ~k, a variable, or `variableCount` + the index of the instruction that computes it. */
export class Dataflow {
  readonly tape: Tape;
  /** The tape's constants, then the results of instructions on constants alone. */
  readonly constants: { nearest: number[]; lo: number[]; hi: number[] };
  readonly outputs: Int32Array;
  /** For each value that is not a constant, how many operands and outputs it is. */
  readonly uses: Int32Array;
  private readonly operands = new IntList();
  private readonly starts: Int32Array;

  constructor(tape: Tape) {
    const { code, variableCount, instructionCount } = tape;
    const { nearest, lo, hi } = tape.constants;
    this.tape = tape;
    this.constants = { nearest: Array.from(nearest), lo: Array.from(lo), hi: Array.from(hi) };
    this.uses = new Int32Array(variableCount + instructionCount);
    this.starts = new Int32Array(instructionCount + 1);
    const held = new Int32Array(tape.registerCount).map((_, register) => register);
    const resolve = (operand: number): number => (operand < 0 ? operand : held[operand]);

    for (let instruction = 0; instruction < instructionCount; instruction++) {
      const at = instruction * INSTRUCTION_WORDS;
      const op = code[at];
      if (op !== Op.SkipIfFalse && op !== Op.SkipIfTrue) {
        const [list, first, count] =
          op === Op.Call ? [tape.callOperands, code[at + 3], code[at + 4]] : [code, at + 2, arityOf(op)];
        for (let k = 0; k < count; k++) this.operands.push(resolve(list[first + k]));
        held[code[at + 1]] = this.fold(instruction) ?? variableCount + instruction;
      }
      this.starts[instruction + 1] = this.operands.length;
    }
    this.outputs = tape.outputs.map(resolve);
    for (const value of this.outputs) if (value >= 0) this.uses[value]++;
    for (let k = 0; k < this.operands.length; k++)
      if (this.operands.items[k] >= 0) this.uses[this.operands.items[k]]++;
  }

  op(instruction: number): number {
    return this.tape.code[instruction * INSTRUCTION_WORDS];
  }

  operandCount(instruction: number): number {
    return this.starts[instruction + 1] - this.starts[instruction];
  }

  /** Past the last operand, the last is repeated. */
  operand(instruction: number, position: number): number {
    return this.operands.items[
      Math.min(this.starts[instruction] + position, this.starts[instruction + 1] - 1)
    ];
  }

  /** The constant that the newest instruction comes to, if it has one that is in no doubt. */
  private fold(instruction: number): number | undefined {
    const { operands, tape } = this;
    const start = this.starts[instruction];
    if (this.op(instruction) === Op.Call) return undefined;
    for (let k = start; k < operands.length; k++) if (operands.items[k] >= 0) return undefined;
    const { nearest, lo, hi } = this.constants;
    const indices = Array.from(operands.items.subarray(start, operands.length), (operand) => ~operand);
    const { value, doubt } = encloseLane(
      tape,
      instruction,
      indices.map((k) => numsToInterval(lo[k], hi[k])),
    );
    if (doubt !== Doubt.None) return undefined;
    nearest.push(
      evaluateLane(
        tape,
        instruction,
        indices.map((k) => nearest[k]),
      ),
    );
    lo.push(value.lo);
    hi.push(value.hi);
    return ~(nearest.length - 1);
  }
}

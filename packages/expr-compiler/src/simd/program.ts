// The steps that the block interpreter runs. assembly/blocks/program.ts reads them.

import { IntList } from "../graph/int-list.ts";
import type { Dataflow } from "./dataflow.ts";

/** The words of a step. It has four operands, each a slot or a constant ~k; spare ones repeat the last. */
export const Field = { Op: 0, Variant: 1, Target: 2, Operands: 3, Instruction: 7 } as const;
export const STEP_WORDS = 8;

/** Steps that are no operation of the tape. No opcode is negative. */
export const Extra = {
  /** Fetches a block of the variable in `Instruction`. */
  Load: -1,
  /** Delivers a block of the output in `Instruction`. */
  Store: -2,
  /** left ± right, with two operands for each term. The variant is left + 8·right + 64·subtracts. */
  Sum: -3,
} as const;

/** The variant of an operation on boxes. `Multiple` is the quick product of assembly/intervals/multiples.ts. */
export const Rounding = { Quick: 0, Tight: 1, Multiple: 2 } as const;

/** `Scaled` is a constant times a slot. */
export const Term = { None: 0, Slot: 1, Constant: 2, Scaled: 3, Product: 4 } as const;

const UNASSIGNED = -1;

/** Writes steps, and gives each value a slot from its first need to its last use. A slot holds a block of rows. */
export class Program {
  readonly flow: Dataflow;
  readonly words = new IntList();
  /** A call's variant is where its operands start in this list. */
  readonly callOperands = new IntList();
  slotCount = 0;
  private readonly slots: Int32Array;
  private readonly usesLeft: Int32Array;
  private readonly freeSlots = new IntList();

  constructor(flow: Dataflow) {
    this.flow = flow;
    this.slots = new Int32Array(flow.uses.length).fill(UNASSIGNED);
    this.usesLeft = flow.uses.slice();
  }

  /** Computes an instruction's value from `operands`, and uses up `consumed`. The target is never an operand. */
  compute(
    instruction: number,
    op: number,
    variant: number,
    operands: readonly number[],
    consumed = operands,
  ): void {
    const places = operands.map(this.place, this);
    this.write(op, variant, this.assign(this.flow.tape.variableCount + instruction), places, instruction);
    for (const value of consumed) this.consume(value);
  }

  call(instruction: number, op: number, operands: readonly number[]): void {
    const start = this.callOperands.length;
    for (const value of operands) this.callOperands.push(this.place(value));
    this.compute(instruction, op, start, [], operands);
  }

  storeOutputs(): void {
    for (const [output, value] of this.flow.outputs.entries()) {
      this.write(Extra.Store, 0, 0, [this.place(value)], output);
      this.consume(value);
    }
  }

  private place(value: number): number {
    if (value < 0) return value;
    if (this.slots[value] === UNASSIGNED) this.write(Extra.Load, 0, this.assign(value), [], value);
    return this.slots[value];
  }

  /** The slot freed last is likeliest to be in the cache. */
  private assign(value: number): number {
    this.slots[value] = this.freeSlots.length > 0 ? this.freeSlots.pop() : this.slotCount++;
    return this.slots[value];
  }

  private consume(value: number): void {
    if (value >= 0 && --this.usesLeft[value] === 0) this.freeSlots.push(this.slots[value]);
  }

  private write(
    op: number,
    variant: number,
    target: number,
    places: readonly number[],
    instruction: number,
  ): void {
    const { words } = this;
    words.push(op);
    words.push(variant);
    words.push(target);
    for (let k = 0; k < 4; k++) words.push(places[k] ?? places.at(-1) ?? target);
    words.push(instruction);
  }
}

// From a tape's instructions to steps. Skips are dropped: a block runs both branches of a choice.

import { Op } from "../operations/opcodes.ts";
import type { Dataflow } from "./dataflow.ts";
import { Extra, Program, Rounding, Term } from "./program.ts";
import { tightValues } from "./tightness.ts";

/** A constant factor within this of 1 makes a `Multiple`. */
const MAX_FACTOR = 1e100;

/** Which instructions become steps of the kind `Extra.Sum`, and the variants of the others. */
interface Merging {
  isSum(instruction: number): boolean;
  isProduct(instruction: number): boolean;
  variant(instruction: number): number;
}

/** One side of a sum. `operands` are its two in the step, and `consumed` are those that the tape counts. */
interface Side {
  readonly kind: number;
  readonly operands: readonly number[];
  readonly consumed: readonly number[];
}

/** A constant factor or summand comes first. */
function operandsOf(flow: Dataflow, instruction: number): number[] {
  const operands: number[] = [];
  for (let k = 0; k < flow.operandCount(instruction); k++) operands.push(flow.operand(instruction, k));
  const op = flow.op(instruction);
  return (op === Op.Add || op === Op.Mul) && operands[1] < 0 ? operands.reverse() : operands;
}

function lower(flow: Dataflow, emit: (program: Program, instruction: number) => void): Program {
  const program = new Program(flow);
  const { variableCount, instructionCount } = flow.tape;
  for (let instruction = 0; instruction < instructionCount; instruction++) {
    if (flow.uses[variableCount + instruction] === 0) continue;
    if (flow.op(instruction) === Op.Call) program.call(instruction, Op.Call, operandsOf(flow, instruction));
    else emit(program, instruction);
  }
  program.storeOutputs();
  return program;
}

/** The `Rounding` of each value. With `tight`, all round tightly. */
function roundings(flow: Dataflow, tight: boolean): Uint8Array {
  if (tight) return new Uint8Array(flow.uses.length).fill(Rounding.Tight);
  const rounding = tightValues(flow);
  const { variableCount, instructionCount } = flow.tape;
  const { lo, hi } = flow.constants;
  for (let instruction = 0; instruction < instructionCount; instruction++) {
    if (flow.op(instruction) !== Op.Mul || rounding[variableCount + instruction] === Rounding.Tight) continue;
    const [factor, other] = operandsOf(flow, instruction);
    if (factor >= 0 || other < 0) continue;
    const [least, greatest] = hi[~factor] < 0 ? [-hi[~factor], -lo[~factor]] : [lo[~factor], hi[~factor]];
    if (least > 1 / MAX_FACTOR && greatest < MAX_FACTOR)
      rounding[variableCount + instruction] = Rounding.Multiple;
  }
  return rounding;
}

export function lowerForBoxes(flow: Dataflow, tight: boolean): Program {
  const rounding = roundings(flow, tight);
  return lower(flow, (program, instruction) => {
    const variant = rounding[flow.tape.variableCount + instruction];
    program.compute(instruction, flow.op(instruction), variant, operandsOf(flow, instruction));
  });
}

function isSum(flow: Dataflow, instruction: number): boolean {
  return flow.op(instruction) === Op.Add || flow.op(instruction) === Op.Sub;
}

function isProduct(flow: Dataflow, instruction: number): boolean {
  const op = flow.op(instruction);
  return (
    (op === Op.Mul || op === Op.Sqr) &&
    Math.max(flow.operand(instruction, 0), flow.operand(instruction, 1)) >= 0
  );
}

function productSide(flow: Dataflow, instruction: number): Side {
  const consumed = operandsOf(flow, instruction);
  return {
    kind: consumed[0] < 0 ? Term.Scaled : Term.Product,
    operands: [consumed[0], consumed[1] ?? consumed[0]],
    consumed,
  };
}

/** 1 for each value that is a product and serves only one sum, which can then work it out on the way. */
function mergedProducts(flow: Dataflow, merging: Merging): Uint8Array {
  const { variableCount, instructionCount } = flow.tape;
  const isMerged = new Uint8Array(variableCount + instructionCount);
  for (let instruction = 0; instruction < instructionCount; instruction++) {
    for (let k = 0; k < 2 && merging.isSum(instruction); k++) {
      const value = flow.operand(instruction, k);
      if (value >= variableCount && flow.uses[value] === 1 && merging.isProduct(value - variableCount))
        isMerged[value] = 1;
    }
  }
  return isMerged;
}

function lowerWithSums(flow: Dataflow, merging: Merging): Program {
  const { variableCount } = flow.tape;
  const isMerged = mergedProducts(flow, merging);
  const side = (value: number): Side =>
    value >= 0 && isMerged[value]
      ? productSide(flow, value - variableCount)
      : { kind: value < 0 ? Term.Constant : Term.Slot, operands: [value, value], consumed: [value] };

  return lower(flow, (program, instruction) => {
    if (isMerged[variableCount + instruction]) return;
    const op = flow.op(instruction);
    if (merging.isSum(instruction)) {
      const left = side(flow.operand(instruction, 0));
      const right = side(flow.operand(instruction, 1));
      const variant = left.kind + 8 * right.kind + (op === Op.Sub ? 64 : 0);
      program.compute(
        instruction,
        Extra.Sum,
        variant,
        [...left.operands, ...right.operands],
        [...left.consumed, ...right.consumed],
      );
    } else if (merging.isProduct(instruction)) {
      const { kind, operands, consumed } = productSide(flow, instruction);
      program.compute(instruction, Extra.Sum, kind, operands, consumed);
    } else {
      program.compute(instruction, op, merging.variant(instruction), operandsOf(flow, instruction));
    }
  });
}

export function lowerForPoints(flow: Dataflow): Program {
  return lowerWithSums(flow, {
    isSum: (instruction) => isSum(flow, instruction),
    isProduct: (instruction) => isProduct(flow, instruction),
    variant: () => 0,
  });
}

/** For the machine of assembly/planes. */
export function lowerForOrdinaryBoxes(flow: Dataflow, tight: boolean): Program {
  const rounding = roundings(flow, tight).subarray(flow.tape.variableCount);
  return lowerWithSums(flow, {
    isSum: (instruction) => isSum(flow, instruction) && rounding[instruction] === Rounding.Quick,
    isProduct: (instruction) => rounding[instruction] === Rounding.Multiple,
    variant: (instruction) => rounding[instruction],
  });
}

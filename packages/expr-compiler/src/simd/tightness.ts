// Which instructions must round tightly. An ulp to spare is harmless until it reaches a jump or the edge of a
// domain: there it turns `x + 1 >= 2` at x = 1 into "unknown", and `sqrt(x - 1)` into "may be undefined".

import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import type { Dataflow } from "./dataflow.ts";

function isTested(flow: Dataflow, instruction: number, position: number): boolean {
  const op = flow.op(instruction);
  if (op === Op.Call) return true;
  if (op === Op.Select) return false;
  if (op === Op.Div) return position === 1;
  if (op === Op.Pown) return flow.constants.lo[~flow.operand(instruction, 1)] < 0;
  return OPERATIONS[op].domain !== undefined || OPERATIONS[op].jumps !== undefined;
}

/** 1 for each value that feeds such a test, however indirectly. */
export function tightValues(flow: Dataflow): Uint8Array {
  const { variableCount, instructionCount } = flow.tape;
  const isTight = new Uint8Array(variableCount + instructionCount);
  for (let instruction = instructionCount - 1; instruction >= 0; instruction--) {
    for (let position = 0; position < flow.operandCount(instruction); position++) {
      const value = flow.operand(instruction, position);
      if (value >= 0 && (isTight[variableCount + instruction] || isTested(flow, instruction, position)))
        isTight[value] = 1;
    }
  }
  return isTight;
}

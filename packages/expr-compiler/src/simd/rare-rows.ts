// The scalar rules, for the rows that a kernel declines and for users' functions.

import { numsToInterval } from "@tightbound/interval";
import { encloseLane, evaluateLane } from "../interpreter/lane.ts";
import { Op } from "../operations/opcodes.ts";
import type { Frame } from "./frame.ts";
import type { SharedMemory } from "./memory.ts";
import { Field } from "./program.ts";

interface Row {
  readonly instruction: number;
  /** Addresses of the row's own entries. */
  readonly target: number;
  readonly operands: readonly number[];
}

function locate({ words }: SharedMemory, frame: Frame, step: number, row: number): Row {
  const at = step / 4;
  const { flow, callOperands } = frame.program;
  const instruction = words[at + Field.Instruction];
  const inRow = (address: number): number =>
    address < frame.firstSlot ? address : address + 8 * frame.width * row;
  const isCall = words[at + Field.Op] === Op.Call;
  const operands: number[] = [];
  for (let k = 0; k < flow.operandCount(instruction); k++) {
    operands.push(
      inRow(
        isCall
          ? frame.address(callOperands.items[words[at + Field.Variant] + k])
          : words[at + Field.Operands + k],
      ),
    );
  }
  return { instruction, target: inRow(words[at + Field.Target]), operands };
}

export function redoPoint(memory: SharedMemory, frame: Frame, step: number, row: number): void {
  const { instruction, target, operands } = locate(memory, frame, step, row);
  const value = evaluateLane(
    frame.program.flow.tape,
    instruction,
    operands.map((address) => memory.doubles[address / 8]),
  );
  memory.doubles[target / 8] = value;
}

/** It keeps the doubts up to date whether or not they are wanted. */
export function redoBox(memory: SharedMemory, frame: Frame, step: number, row: number): void {
  const { instruction, target, operands } = locate(memory, frame, step, row);
  const box = operands.map((address) =>
    numsToInterval(0 - memory.doubles[address / 8], memory.doubles[address / 8 + 1]),
  );
  const { value, doubt } = encloseLane(frame.program.flow.tape, instruction, box);
  const { doubles, bytes } = memory;
  const isEmpty = value.lo > value.hi;
  doubles[target / 8] = isEmpty ? NaN : -value.lo;
  doubles[target / 8 + 1] = isEmpty ? NaN : value.hi;
  bytes[frame.doubts + target / 16] = operands.reduce(
    (all, address) => all | bytes[frame.doubts + address / 16],
    doubt,
  );
}

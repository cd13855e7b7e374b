import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS, type Tape } from "./tape.ts";

/** The most instructions that run for one point, which takes only one branch of each `Select`. */
export function longestRun({ code, instructionCount, nodes }: Tape): number {
  // The longest run from each instruction to the end. A branch's own share is a difference of two entries.
  const remaining = new Int32Array(instructionCount + 1);
  const afterBranch = (skip: number): number => skip + 1 + code[skip * INSTRUCTION_WORDS + 3];
  for (let instruction = instructionCount - 1; instruction >= 0; instruction--) {
    remaining[instruction] = remaining[instruction + 1] + 1;
    if (code[instruction * INSTRUCTION_WORDS] !== Op.SkipIfFalse) continue;
    const other = afterBranch(instruction);
    if (code[other * INSTRUCTION_WORDS] !== Op.SkipIfTrue || nodes[other] !== nodes[instruction]) continue;
    const whenTrue = remaining[instruction + 1] - remaining[other];
    const whenFalse = remaining[other + 1] - remaining[afterBranch(other)];
    remaining[instruction] -= Math.min(whenTrue, whenFalse);
  }
  return remaining[0];
}

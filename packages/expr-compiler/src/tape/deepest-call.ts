import { Op } from "../operations/opcodes.ts";
import { INSTRUCTION_WORDS, type Tape } from "./tape.ts";

/**
 * The most branches around a call of a user's function, or 0 if there is no call. A back end must guard that many:
 * the function may rely on their conditions, and throw or never end without them.
 */
export function deepestCall({ code, instructionCount }: Tape): number {
  const branchEnds: number[] = [];
  let deepest = 0;
  for (let instruction = 0; instruction < instructionCount; instruction++) {
    const at = instruction * INSTRUCTION_WORDS;
    if (code[at] === Op.Call) deepest = Math.max(deepest, branchEnds.length);
    if (code[at] === Op.SkipIfFalse || code[at] === Op.SkipIfTrue)
      branchEnds.push(instruction + code[at + 3]);
    while (branchEnds.at(-1) === instruction) branchEnds.pop();
  }
  return deepest;
}

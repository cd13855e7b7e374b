// One instruction on one row, for a batch back end that has no kernel for the operation or for these operands.

import { type Interval, type IntervalLike, toInterval } from "@tightbound/interval";
import { Doubt } from "../operations/opcodes.ts";
import type { Tape } from "../tape/tape.ts";
import { doubleSemantics } from "./intervals.ts";

export { evaluateLane } from "./points.ts";

/** The enclosure, and the doubt that this instruction adds. That of the operands is the caller's to add. */
export function encloseLane(
  tape: Tape,
  instruction: number,
  operands: readonly IntervalLike[],
): { value: Interval; doubt: number } {
  const semantics = doubleSemantics(tape);
  const inputs = operands.map((operand, position) => semantics.input(toInterval(operand), position));
  const { value, fault } = semantics.step(instruction, inputs);
  return { value, doubt: fault?.doubt ?? Doubt.None };
}

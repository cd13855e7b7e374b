// The reference back end for points.

import { Doubt, Op } from "../operations/opcodes.ts";
import { floatValue, OPERATIONS, pointValue } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import type { Traced } from "./fault.ts";
import { walk } from "./walk.ts";

/** "strict" gives NaN outside an operation's domain, as the opcodes say; "float" is ordinary floating point. */
export type PointMode = "strict" | "float";

/** Reads one value for each variable and writes one for each output. */
export type PointRunner = (inputs: ArrayLike<number>, outputs: Float64Array | number[]) => void;

/** The strict value of one instruction, given its operands or a call's arguments. */
export function evaluateLane(tape: Tape, instruction: number, operands: ArrayLike<number>): number {
  const at = instruction * INSTRUCTION_WORDS;
  const op = tape.code[at];
  if (op === Op.Select) return choose(operands[0], operands[1], operands[2]);
  if (op === Op.Call) return call(tape, at, (position) => operands[position]);
  const { arity } = OPERATIONS[op];
  return pointValue(OPERATIONS[op], operands[0], operands[arity > 1 ? 1 : 0], operands[arity > 2 ? 2 : 0]);
}

function choose(condition: number, whenTrue: number, whenFalse: number): number {
  return condition === 1 ? whenTrue : condition === 0 ? whenFalse : NaN;
}

function call(tape: Tape, at: number, argument: (position: number) => number): number {
  const values: number[] = [];
  for (let position = 0; position < tape.code[at + 4]; position++) values.push(argument(position));
  return callPoint(tape.functions[tape.code[at + 2]].point, values);
}

/** A user's point rule, which is never given NaN. */
export function callPoint(point: (...values: number[]) => number, values: readonly number[]): number {
  return values.some(Number.isNaN) ? NaN : Number(point(...values));
}

/** An interpreter that allocates nothing for a run. */
export function pointRunner(tape: Tape, mode: PointMode): PointRunner {
  const { variableCount, outputs: results } = tape;
  // The constants lie in reverse below the registers, so that any operand is at `base + operand`.
  const base = tape.constants.nearest.length;
  const createSlots = (): Float64Array => {
    const slots = new Float64Array(base + tape.registerCount);
    slots.set(tape.constants.nearest.toReversed());
    return slots;
  };
  let idle: Float64Array | undefined;
  return (inputs, outputs) => {
    // A user's function may evaluate this very formula, and then finds no idle slots.
    const slots = idle ?? createSlots();
    idle = undefined;
    for (let k = 0; k < variableCount; k++) slots[base + k] = inputs[k];
    run(tape, slots, base, mode === "strict");
    for (let k = 0; k < results.length; k++) outputs[k] = slots[base + results[k]];
    idle = slots;
  };
}

function run(tape: Tape, slots: Float64Array, base: number, isStrict: boolean): void {
  const { code } = tape;
  for (let at = 0; at < code.length; at += INSTRUCTION_WORDS) {
    const op = code[at];
    const target = base + code[at + 1];
    if (op === Op.Call) {
      slots[target] = callOnSlots(tape, at, slots, base);
      continue;
    }
    const a = slots[base + code[at + 2]];
    if (op === Op.Mul) slots[target] = a * slots[base + code[at + 3]];
    else if (op === Op.Add) slots[target] = a + slots[base + code[at + 3]];
    else if (op === Op.Sub) slots[target] = a - slots[base + code[at + 3]];
    else if (op === Op.Select)
      slots[target] = choose(a, slots[base + code[at + 3]], slots[base + code[at + 4]]);
    else if (op === Op.SkipIfFalse || op === Op.SkipIfTrue) {
      if (a === (op === Op.SkipIfTrue ? 1 : 0)) at += code[at + 3] * INSTRUCTION_WORDS;
    } else {
      const operation = OPERATIONS[op];
      const b = operation.arity > 1 ? slots[base + code[at + 3]] : a;
      const c = operation.arity > 2 ? slots[base + code[at + 4]] : a;
      slots[target] = isStrict ? pointValue(operation, a, b, c) : floatValue(operation, a, b, c);
    }
  }
}

function callOnSlots(tape: Tape, at: number, slots: Float64Array, base: number): number {
  return call(tape, at, (position) => slots[base + tape.callOperands[tape.code[at + 3] + position]]);
}

/** A slower strict run, which tells where each NaN among the outputs arose. */
export function tracePoint(tape: Tape, point: readonly number[]): Traced<number>[] {
  const traced = (value: number, node: number, operands: readonly number[]): Traced<number> => ({
    value,
    fault: Number.isNaN(value) ? { doubt: Doubt.Undefined, node, operands, isCertain: true } : undefined,
  });
  const decide = ({ value }: Traced<number>): boolean | "unknown" =>
    Number.isNaN(value) ? "unknown" : value === 1;
  const step = (instruction: number, operands: readonly Traced<number>[]): Traced<number> => {
    if (tape.code[instruction * INSTRUCTION_WORDS] === Op.Select) {
      return operands[0].fault ? operands[0] : operands[decide(operands[0]) ? 1 : 2];
    }
    const values = operands.map(({ value }) => value);
    return (
      operands.find(({ fault }) => fault) ??
      traced(evaluateLane(tape, instruction, values), tape.nodes[instruction], values)
    );
  };
  const constant = (index: number): Traced<number> => ({
    value: tape.constants.nearest[index],
    fault: undefined,
  });
  const inputs = point.map((value, variable) => traced(value, ~variable, []));
  return walk(tape, { constant, step, decide }, inputs);
}

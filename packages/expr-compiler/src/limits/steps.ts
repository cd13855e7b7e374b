// A tape with a place of its own for every value, so that bounds on each can be kept and improved.

import { EMPTY, ENTIRE, type Interval, interval, isEmpty, mag } from "@tightbound/interval";
import { Leaf, type NamedFunction } from "../graph/graph.ts";
import { encloseCall } from "../interpreter/intervals.ts";
import { walk } from "../interpreter/walk.ts";
import { loopOf } from "../loops/loop.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { OPERATIONS, ownDoubt } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import { Coefficient, literal, named, ONE, operate, PI } from "./coefficient.ts";

/** A step is enclosed hundreds of times, and at points outside the box. So a sum of more operations is left unknown. */
export const MAX_LOOP_WORK = 50_000;

export interface Step {
  /** An opcode, or a `Leaf`. */
  readonly op: number;
  /** Earlier steps. */
  readonly operands: readonly number[];
  readonly constant?: Coefficient;
  readonly callee?: NamedFunction;
}

/** The first steps are the variables. Both branches of every choice are there, and none is skipped. */
export interface Steps {
  readonly steps: readonly Step[];
  readonly outputs: readonly number[];
  readonly variableCount: number;
}

function constantOf({ constants: { lo, hi, text } }: Tape, index: number, isReused: boolean): Coefficient {
  const range = interval(lo[index], hi[index]);
  if (text[index] === "pi" || text[index] === "e") return text[index] === "pi" ? PI : operate(Op.Exp, ONE);
  const number = literal(text[index]);
  if (number !== undefined) return number.within(range);
  return isReused ? new Coefficient(range) : named(`constant ${index}`, range);
}

/** With `isReused`, an interval constant is another unknown at each use of the steps. */
export function stepsOf(tape: Tape, isReused = false): Steps {
  const { code, variableCount, functions } = tape;
  const steps: Step[] = Array.from({ length: variableCount }, () => ({ op: Leaf.Variable, operands: [] }));
  const constants: number[] = [];
  const append = (step: Step): number => steps.push(step) - 1;
  const outputs = walk<number>(
    tape,
    {
      constant: (index) =>
        (constants[index] ??= append({
          op: Leaf.Constant,
          operands: [],
          constant: constantOf(tape, index, isReused),
        })),
      decide: () => "unknown",
      step(instruction, operands) {
        const [op, , a] = code.subarray(instruction * INSTRUCTION_WORDS);
        return append({ op, operands: [...operands], callee: op === Op.Call ? functions[a] : undefined });
      },
    },
    [...steps.keys()],
  );
  return { steps, outputs, variableCount };
}

/** A loop refuses limits beyond the safe integers, even if it has no term. */
function isAffordable(callee: NamedFunction, box: readonly Interval[]): boolean {
  const loop = loopOf(callee);
  if (loop === undefined) return true;
  return (
    box.slice(0, 2).every((limit) => mag(limit) <= Number.MAX_SAFE_INTEGER) && loop.work(box) <= MAX_LOOP_WORK
  );
}

/** Plain bounds on a step that is no variable, given those of its operands, and the doubt that it adds. */
export function encloseStep({ op, constant, callee }: Step, box: readonly Interval[]): [Interval, number] {
  if (constant !== undefined) return [constant.range, Doubt.None];
  const m = doubleArithmetic();
  const [a, b = a, c = a] = box;
  if (op === Op.Select)
    return [isEmpty(a) ? a : m.convexHull(a.hi > 0 ? b : EMPTY, a.lo < 1 ? c : EMPTY), Doubt.None];
  if (box.some(isEmpty)) return [EMPTY, Doubt.None];
  if (callee !== undefined)
    return isAffordable(callee, box) ? encloseCall(callee, box) : [ENTIRE, Doubt.Undefined];
  const range = OPERATIONS[op].range(m, a, b, c);
  return [range, ownDoubt(OPERATIONS[op], m, a, b, c, range)];
}

/** The steps that a step is computed from, and itself, in order. */
export function coneOf(steps: readonly Step[], last: number): number[] {
  const cone = new Set([last]);
  for (const index of cone) for (const operand of steps[index].operands) cone.add(operand);
  return [...cone].sort((a, b) => a - b);
}

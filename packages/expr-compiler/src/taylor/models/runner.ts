// A tape on Taylor models. Each register has a model of its own, which every run writes anew.

import { type Interval, LimitError, type Truth } from "@tightbound/interval";
import { requireIntervalRules } from "../../interpreter/intervals.ts";
import { type Semantics, walk } from "../../interpreter/walk.ts";
import { fold } from "../../loops/fold.ts";
import { type Loop, loopOf, requireWork } from "../../loops/loop.ts";
import { Doubt, Op } from "../../operations/opcodes.ts";
import { OPERATIONS } from "../../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../../tape/tape.ts";
import { type Model, restrict, setBounds } from "./arithmetic.ts";
import { boundsOf, differenceOf, hull } from "./kinks.ts";
import { constantModel, isComparison, type ModelOperations } from "./operations.ts";

const MAX_COEFFICIENTS = 100_000_000;
const MAX_LOOP_OPERATIONS = 2_000_000;

/** The sign to assume of the difference between an undecided comparison's operands, if any. */
export type Assumption = (instruction: number, difference: Interval) => number | undefined;

export class ModelRunner implements Semantics<Model> {
  readonly #tape: Tape;
  readonly #operations: ModelOperations;
  readonly #constants: Model[] = [];
  readonly #registers: Model[] = [];
  #assume: Assumption | undefined;

  constructor(tape: Tape, operations: ModelOperations) {
    requireIntervalRules(tape);
    const size = (tape.registerCount - tape.variableCount) * operations.arithmetic.monomials.size;
    if (size > MAX_COEFFICIENTS)
      throw new LimitError(
        `the Taylor models of a formula may hold ${MAX_COEFFICIENTS} coefficients, and these need ${size}`,
      );
    this.#tape = tape;
    this.#operations = operations;
  }

  /** The outputs, until the next run. Under an assumption they hold only at the points where it does. */
  run(inputs: readonly Model[], assume?: Assumption): Model[] {
    this.#assume = assume;
    return walk(this.#tape, this, inputs);
  }

  constant(index: number): Model {
    const { lo, hi } = this.#tape.constants;
    this.#constants[index] ??= constantModel({ lo: lo[index], hi: hi[index] });
    return this.#constants[index];
  }

  decide({ lo, hi }: Model): Truth {
    return lo === hi ? lo !== 0 : "unknown";
  }

  step(instruction: number, operands: readonly Model[]): Model {
    const operations = this.#operations;
    const { code, functions } = this.#tape;
    const at = instruction * INSTRUCTION_WORDS;
    const op = code[at];
    this.#registers[code[at + 1]] ??= operations.arithmetic.take();
    const out = this.#registers[code[at + 1]];
    if (op === Op.Select) return this.#select(out, operands);
    if (op === Op.Call) {
      const loop = loopOf(functions[code[at + 2]]);
      return loop
        ? this.#loop(out, loop, operands)
        : operations.apply(out, functions[code[at + 2]], operands);
    }
    operations.apply(out, op, operands);
    if (this.#assume !== undefined && isComparison(op) && out.lo < out.hi) {
      const sign = this.#assume(instruction, differenceOf(operations.arithmetic, operands[0], operands[1]));
      if (sign !== undefined) setBounds(out, OPERATIONS[op].float(sign, 0), OPERATIONS[op].float(sign, 0));
    }
    return out;
  }

  #select(out: Model, [condition, whenTrue, whenFalse]: readonly Model[]): Model {
    const { arithmetic } = this.#operations;
    if (condition.lo > condition.hi) return arithmetic.copy(out, condition);
    const truth = this.decide(condition);
    const a = truth === false ? whenFalse : whenTrue;
    const b = truth === true ? whenTrue : whenFalse;
    if (a === b || b.lo > b.hi) arithmetic.copy(out, a);
    else if (a.lo > a.hi) arithmetic.copy(out, b);
    else {
      hull(arithmetic, out, a, b);
      restrict(out, Math.min(a.lo, b.lo), Math.max(a.hi, b.hi));
    }
    out.doubt = condition.doubt | a.doubt | b.doubt;
    return out;
  }

  /** The terms of a long sum or product one by one, if its limits are known and it moves. */
  #loop(out: Model, loop: Loop, operands: readonly Model[]): Model {
    const operations = this.#operations;
    const { arithmetic } = operations;
    const [first, last, ...captured] = operands;
    const isKnown = [first, last].every(({ lo, hi }) => lo === hi && Number.isSafeInteger(lo));
    const moves = isKnown && first.lo <= last.lo && captured.some(({ degree }) => degree > 0);
    const work = moves ? loop.work(operands.map(boundsOf)) : 0;
    // Who has set a limit on the work takes the loop's plain bounds instead of an error.
    if (operations.workLimit === Infinity) requireWork(work, MAX_LOOP_OPERATIONS);
    const { lo, hi, doubt } = operations.apply(out, loop.callee, operands);
    if (!moves || lo >= hi || operations.isSpent || work > MAX_LOOP_OPERATIONS) return out;

    const terms = new ModelRunner(loop.tape, operations);
    // Only the derivative of a product reads a part twice.
    const isReadOnce = loop.tape.outputs.length === 1;
    const combine = (op: number) => (a: Model, b: Model) => {
      const result = operations.apply(arithmetic.take(), op, [a, b]);
      if (isReadOnce) for (const used of [a, b]) arithmetic.release(used);
      return result;
    };
    const term = (k: number): Model[] =>
      terms
        .run([constantModel({ lo: k, hi: k }), ...captured])
        .map((part) => arithmetic.copy(arithmetic.take(), part));
    const ring = { add: combine(Op.Add), mul: combine(Op.Mul) };
    arithmetic.copy(out, fold(ring, loop.isProduct, first.lo, last.lo, term).at(-1) as Model);
    restrict(out, lo, hi);
    out.doubt = out.lo > out.hi ? Doubt.Undefined : Math.min(doubt, out.doubt | first.doubt | last.doubt);
    return out;
  }
}

// The reference back end for boxes, at any precision.

import { type Interval, InvalidArgumentError, type Truth, toInterval } from "@tightbound/interval";
import type { NamedFunction } from "../graph/graph.ts";
import type { Arithmetic } from "../operations/arithmetic.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { OPERATIONS, ownDoubt } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import type { UserFunction } from "../types.ts";
import type { Fault, Traced } from "./fault.ts";
import { type Semantics, walk } from "./walk.ts";

/** The graver fault, or the first of two equals. */
function graver<I>(first: Fault<I> | undefined, second: Fault<I> | undefined): Fault<I> | undefined {
  return (second?.doubt ?? Doubt.None) > (first?.doubt ?? Doubt.None) ? second : first;
}

function holds(claim: UserFunction["defined"], box: readonly Interval[]): boolean {
  return (typeof claim === "function" ? claim(...box) : claim) === true;
}

function noIntervalRule({ name }: NamedFunction): InvalidArgumentError {
  return new InvalidArgumentError(`the function ${name} has no interval rule, which enclosures need`);
}

/** Fails for every box alike, and not only for those that reach the call. */
export function requireIntervalRules(tape: Tape): void {
  for (const callee of tape.functions) if (callee.interval === undefined) throw noIntervalRule(callee);
}

/** As for a user's function, a loop without `defined` is proved defined only where it is proved continuous. */
function judgeLoop<I>({ defined }: NamedFunction, [value, doubt]: [I, number]): [value: I, doubt: number] {
  return [value, defined === undefined && doubt !== Doubt.None ? Doubt.Undefined : doubt];
}

/** Encloses a long sum or product in other intervals than doubles. */
export type LoopEnclosure<I> = (callee: NamedFunction, box: readonly I[]) => [value: I, doubt: number];

/** A user's interval rule, on a box with no empty side. */
export function encloseCall(
  callee: NamedFunction,
  box: readonly Interval[],
): [value: Interval, doubt: number] {
  if (callee.loop !== undefined) return judgeLoop(callee, callee.loop.enclose(box));
  if (callee.interval === undefined) throw noIntervalRule(callee);
  const value = toInterval(callee.interval(...box));
  if (value.lo > value.hi || !holds(callee.defined ?? callee.continuous, box))
    return [value, Doubt.Undefined];
  return [value, holds(callee.continuous, box) ? Doubt.None : Doubt.Discontinuous];
}

/** Encloses a tape's values in one kind of interval, and tracks what is not proved about them. */
export class IntervalSemantics<I> implements Semantics<Traced<I>> {
  private readonly tape: Tape;
  private readonly m: Arithmetic<I>;
  private readonly encloseConstant: (index: number) => I;
  private readonly encloseLoop: LoopEnclosure<I> | undefined;

  constructor(
    tape: Tape,
    m: Arithmetic<I>,
    encloseConstant: (index: number) => I,
    encloseLoop?: LoopEnclosure<I>,
  ) {
    this.encloseLoop = encloseLoop;
    this.tape = tape;
    this.m = m;
    this.encloseConstant = encloseConstant;
  }

  /** The outputs over a box. */
  enclose(box: readonly I[]): Traced<I>[] {
    requireIntervalRules(this.tape);
    return walk(this.tape, this, box.map(this.input, this));
  }

  input(value: I, variable: number): Traced<I> {
    if (!this.m.isEmpty(value)) return { value, fault: undefined };
    return { value, fault: { doubt: Doubt.Undefined, node: ~variable, operands: [], isCertain: true } };
  }

  constant(index: number): Traced<I> {
    return { value: this.encloseConstant(index), fault: undefined };
  }

  decide({ value }: Traced<I>): Truth {
    return this.m.isSingleton(value) ? this.m.disjoint(value, this.m.zero) : "unknown";
  }

  step(instruction: number, operands: readonly Traced<I>[]): Traced<I> {
    const { m, tape } = this;
    const op = tape.code[instruction * INSTRUCTION_WORDS];
    if (op === Op.Select) return this.select(operands[0], operands[1], operands[2]);
    let inherited: Fault<I> | undefined;
    for (const operand of operands) {
      if (operand.fault === undefined) continue;
      if (m.isEmpty(operand.value)) return operand;
      inherited = graver(inherited, operand.fault);
    }

    let value: I;
    let doubt: number;
    if (op === Op.Call) {
      [value, doubt] = this.call(tape.functions[tape.code[instruction * INSTRUCTION_WORDS + 2]], operands);
    } else {
      const operation = OPERATIONS[op];
      const a = operands[0].value;
      const b = operation.arity > 1 ? operands[1].value : a;
      const c = operation.arity > 2 ? operands[2].value : a;
      value = operation.range(m, a, b, c);
      doubt = ownDoubt(operation, m, a, b, c, value);
    }
    if (doubt === Doubt.None) return { value, fault: inherited };

    const isCertain = m.isEmpty(value);
    const node = tape.nodes[instruction];
    const own = { doubt, node, operands: operands.map((operand) => operand.value), isCertain };
    return { value, fault: isCertain ? own : graver(inherited, own) };
  }

  private select(condition: Traced<I>, whenTrue: Traced<I>, whenFalse: Traced<I>): Traced<I> {
    if (this.m.isEmpty(condition.value)) return condition;
    const truth = this.decide(condition);
    const first = truth === false ? whenFalse : whenTrue;
    const second = truth === true ? whenTrue : whenFalse;
    const value = this.m.convexHull(first.value, second.value);
    // An undecided condition has touched a jump, and carries that doubt already.
    const fault = graver(first.fault, second.fault);
    return { value, fault: this.m.isEmpty(value) ? fault : graver(condition.fault, fault) };
  }

  /** A user's rule works in doubles, whatever the precision around it. */
  private call(callee: NamedFunction, operands: readonly Traced<I>[]): [value: I, doubt: number] {
    const box = operands.map(({ value }) => value);
    if (callee.loop && this.encloseLoop) return judgeLoop(callee, this.encloseLoop(callee, box));
    const [{ lo, hi }, doubt] = encloseCall(callee, box.map(this.m.toDoubles));
    return [lo > hi ? this.m.empty : this.m.of(lo, hi), doubt];
  }
}

export function doubleSemantics(tape: Tape): IntervalSemantics<Interval> {
  const m = doubleArithmetic();
  const { lo, hi } = tape.constants;
  return new IntervalSemantics(tape, m, (index) => m.of(lo[index], hi[index]));
}

// One pass over a tape at one precision. A value stays a fraction for as long as the operations and the size
// allow, and is an interval from there on. An interval that is a single number becomes a fraction again.

import type { Truth } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import type { NamedFunction } from "../graph/graph.ts";
import type { Fault, Traced } from "../interpreter/fault.ts";
import { IntervalSemantics, requireIntervalRules } from "../interpreter/intervals.ts";
import { type Semantics, walk } from "../interpreter/walk.ts";
import { fold } from "../loops/fold.ts";
import { type Loop, loopOf } from "../loops/loop.ts";
import type { Arithmetic } from "../operations/arithmetic.ts";
import { LAST_MULTIPLIED } from "../operations/definitions/factorial.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";
import { preciseArithmetic } from "./arithmetic.ts";
import { logarithm, operate } from "./exact-rules.ts";
import { type Exact, type Fraction, fractionOf, integerOf, sizeOf } from "./rational.ts";
import { Budget, fractionWork, intervalWork } from "./work.ts";

type Precise = precise.PreciseInterval;

export interface Mixed extends Traced<Precise> {
  /** The value, wherever there is one. */
  readonly exact?: Exact;
  /** The positive fraction whose natural logarithm the value is. A quotient of two such may be a fraction. */
  readonly logarithmOf?: Exact;
}

export type ArithmeticLimit = "overflow" | "underflow" | "factorial" | "angle";

/** The most operations in a sum or a product. Each costs about a hundred of those in doubles. */
const MAX_LOOP_WORK = 30_000_000;

/** Only a bound that has overflowed or underflowed has an exponent this far from 0, whatever its length. */
const EXTREME_EXPONENT = 2 ** 30 - precise.MAX_PRECISION - 1;
const MAX_ANGLE_EXPONENT = 2 ** 20;
const CIRCULAR: readonly number[] = [Op.Sin, Op.Cos, Op.Tan, Op.Cot];

/** A fraction, which is enclosed only if an interval operation asks. Integers stay points, as domains need. */
class Known implements Mixed {
  readonly exact: Fraction;
  readonly fault: Fault<Precise> | undefined;
  readonly #precision: number;
  #value: Precise | undefined;

  constructor(exact: Fraction, precision: number, fault?: Fault<Precise>) {
    this.exact = exact;
    this.fault = fault;
    this.#precision = precision;
  }

  get value(): Precise {
    if (this.#value === undefined) {
      const { numerator, denominator } = this.exact;
      const whole = integerOf(this.exact);
      this.#value =
        whole === undefined ? precise.div(numerator, denominator, this.#precision) : precise.toPrecise(whole);
    }
    return this.#value;
  }
}

/** 0 for an infinite bound. */
function exponentOf(x: precise.PreciseNumber): number {
  return typeof x === "number" ? 0 : x.exponent;
}

function limitMet(op: number, operand: Precise, { lo, hi }: Precise): ArithmeticLimit | undefined {
  const [first, last] = [exponentOf(lo), exponentOf(hi)];
  if (Math.max(first, last) >= EXTREME_EXPONENT && (lo === -Infinity || hi === Infinity)) return "overflow";
  if (Math.min(first, last) <= -(2 ** 30)) return "underflow";
  if (op === Op.Factorial && precise.strictPrecedes(LAST_MULTIPLIED, operand)) return "factorial";
  const isFar =
    CIRCULAR.includes(op) && exponentOf(precise.mag(precise.roundOutward(operand, 2))) >= MAX_ANGLE_EXPONENT;
  return isFar ? "angle" : undefined;
}

function exactLogarithm({ logarithmOf: x }: Mixed, { logarithmOf: base }: Mixed, quotient: Precise): Exact {
  return x && base && logarithm(x, base, precise.toNumber(quotient.lo));
}

export class Run {
  readonly precision: number;
  readonly m: Arithmetic<Precise>;
  readonly budget: Budget;
  /** The first that an operation met. */
  limit: ArithmeticLimit | undefined;
  #fractionWork: number;

  /** Once fractions have taken `fractionWork`, the run goes on without them. Once `budget` is spent, it throws. */
  constructor(precision: number, fractionWork: number, budget: Budget = new Budget(Infinity)) {
    this.precision = precision;
    this.m = preciseArithmetic(precision);
    this.budget = budget;
    this.#fractionWork = fractionWork;
  }

  enclose(tape: Tape, inputs: readonly Mixed[]): Mixed[] {
    return new MixedSemantics(tape, this).enclose(inputs);
  }

  of(value: Precise, fault?: Fault<Precise>): Mixed {
    const isPoint = this.#fractionWork > 0 && precise.isSingleton(value);
    return { value, fault, exact: isPoint ? fractionOf(value.lo) : undefined };
  }

  literal(text: string): Mixed {
    const exact = this.#fractionWork > 0 ? fractionOf(text) : undefined;
    return exact ? new Known(exact, this.precision) : this.of(precise.parseInterval(text, this.precision));
  }

  operate(op: number, a: Exact, b: Exact): Exact {
    if (a === undefined || b === undefined || this.#fractionWork <= 0) return undefined;
    const result = operate(op, a, b);
    const work = fractionWork(op, sizeOf(a), sizeOf(b), result && sizeOf(result));
    this.#fractionWork -= work;
    this.budget.spend(1);
    return result;
  }
}

export class MixedSemantics implements Semantics<Mixed> {
  readonly #tape: Tape;
  readonly #run: Run;
  readonly #intervals: IntervalSemantics<Precise>;
  readonly #constants: Mixed[] = [];
  /** The operands of the instruction at work and, if that is a loop, its exact value. */
  #operands: readonly Mixed[] = [];
  #total: Exact;

  constructor(tape: Tape, run: Run) {
    requireIntervalRules(tape);
    this.#tape = tape;
    this.#run = run;
    this.#intervals = new IntervalSemantics(
      tape,
      run.m,
      (index) => this.constant(index).value,
      (callee, box) => this.#loop(callee, box),
    );
  }

  enclose(inputs: readonly Mixed[]): Mixed[] {
    this.#run.budget.require(this.#tape.instructionCount);
    // An input is a number, and any jump on the way to it is none of this tape's.
    const plain = (input: Mixed, variable: number): Mixed =>
      input.exact
        ? new Known(input.exact, this.#run.precision)
        : this.#intervals.input(input.value, variable);
    return walk(this.#tape, this, inputs.map(plain));
  }

  constant(index: number): Mixed {
    this.#constants[index] ??= this.#readConstant(index);
    return this.#constants[index];
  }

  decide(condition: Mixed): Truth {
    return this.#intervals.decide(condition);
  }

  step(instruction: number, operands: readonly Mixed[]): Mixed {
    const run = this.#run;
    const op = this.#tape.code[instruction * INSTRUCTION_WORDS];
    let exact: Exact;
    if (op === Op.Select) {
      const truth = this.decide(operands[0]);
      exact = truth === "unknown" ? undefined : operands[truth ? 1 : 2].exact;
    } else if (op !== Op.Call && operands.length < 3) {
      const [a, b = a] = operands;
      exact = run.operate(op, a.exact, b.exact);
      // An operation that gave a fraction is defined, so only a jump could raise a doubt.
      if (exact && !a.fault && !b.fault && !OPERATIONS[op].jumps) return new Known(exact, run.precision);
    }
    run.budget.spend(intervalWork(op, run.precision, operands[0]?.value));
    this.#operands = operands;
    this.#total = undefined;
    const { value, fault } = this.#intervals.step(instruction, operands);
    exact ??= this.#total;
    if (op === Op.Div && !fault) exact ??= exactLogarithm(operands[0], operands[1], value);
    if (exact && !precise.isEmpty(value)) return new Known(exact, run.precision, fault);
    if (operands.length > 0) run.limit ??= limitMet(op, operands[0].value, value);
    const result = run.of(value, fault);
    return op === Op.Log && !fault ? { ...result, logarithmOf: operands[0].exact } : result;
  }

  #readConstant(index: number): Mixed {
    const run = this.#run;
    const { text, lo, hi } = this.#tape.constants;
    // A double is exact even at a lower precision, which the exponent of `Pown` relies on.
    if (lo[index] === hi[index]) return run.of(precise.toPrecise(lo[index]));
    if (text[index] === "pi") return run.of(precise.pi(run.precision));
    return text[index] === "e" ? run.of(precise.e(run.precision)) : run.literal(text[index]);
  }

  #loop(callee: NamedFunction, box: readonly Precise[]): [value: Precise, doubt: number] {
    const run = this.#run;
    const { m, precision } = run;
    const loop = loopOf(callee) as Loop;
    const captured = this.#operands.slice(2);
    const combine = (op: number) => (a: Mixed, b: Mixed) => {
      const exact = run.operate(op, a.exact, b.exact);
      if (exact) return new Known(exact, precision);
      run.budget.spend(intervalWork(op, precision));
      return run.of(OPERATIONS[op].range(m, a.value, b.value, b.value));
    };
    run.budget.require(loop.work(box.map(m.toDoubles)));
    return loop.encloseWith(m, box, MAX_LOOP_WORK, (from, to) => {
      const semantics = new MixedSemantics(loop.tape, run);
      let doubt: number = Doubt.None;
      const parts = fold<Mixed>(
        { add: combine(Op.Add), mul: combine(Op.Mul) },
        loop.isProduct,
        from,
        to,
        (k) => {
          const term = semantics.enclose([run.of(m.of(k)), ...captured]);
          for (const { fault } of term) doubt |= fault?.doubt ?? Doubt.None;
          return term;
        },
      );
      const total = parts[parts.length - 1];
      this.#total = total.exact;
      return [total.value, doubt];
    });
  }
}

// A tape as the ring operations that build a polynomial. Its constant parts are evaluated on the way.

import type { Truth } from "@tightbound/interval";
import * as precise from "@tightbound/interval/precise";
import { explain, quote } from "../formula/causes.ts";
import type { Program } from "../formula/program.ts";
import { type Semantics, walk } from "../interpreter/walk.ts";
import { fold } from "../loops/fold.ts";
import { type Loop, loopOf } from "../loops/loop.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { integerOf } from "../precise/rational.ts";
import { type Mixed, MixedSemantics, type Run } from "../precise/run.ts";
import { INSTRUCTION_WORDS, type Tape } from "../tape/tape.ts";

export const MAX_DEGREE = 10_000;
const MAX_STEPS = 500_000;

/** Operands are the indices of earlier steps. Only a step without the variable is inverted. */
export type PolynomialStep =
  | { readonly kind: "variable" | "imaginary" }
  | { readonly kind: "constant"; readonly number: Pick<Mixed, "exact" | "value"> }
  | { readonly kind: "sum" | "product"; readonly a: number; readonly b: number }
  | { readonly kind: "negation" | "reciprocal"; readonly a: number }
  | { readonly kind: "power"; readonly a: number; readonly exponent: number };

/** The result of a step, with a bound on its degree. */
interface Term {
  readonly step: number;
  readonly degree: number;
}

/** Why a part is no polynomial. It is a value, since a branch that is not taken may have one. */
export interface Refusal {
  readonly why: string;
  readonly node?: number;
  /** More precision may lift it. */
  readonly isDoubt?: boolean;
  readonly isLimit?: boolean;
}

export type Part = Mixed | Term | Refusal;

export function isRefusal(part: Part): part is Refusal {
  return "why" in part;
}

function isTerm(part: Part): part is Term {
  return "step" in part;
}

function isNumber(part: Part): part is Mixed {
  return !isRefusal(part) && !isTerm(part);
}

function wholeValue(part: Part): number | undefined {
  const whole = isNumber(part) && part.exact && !isUndefined(part) ? integerOf(part.exact) : undefined;
  return whole === undefined ? undefined : Number(whole);
}

function isUndefined({ fault }: Mixed): boolean {
  return fault?.doubt === Doubt.Undefined;
}

export class StepWriter {
  readonly steps: PolynomialStep[] = [{ kind: "variable" }, { kind: "imaginary" }];
  readonly variable: Term = { step: 0, degree: 1 };
  readonly imaginary: Term = { step: 1, degree: 0 };
  readonly run: Run;

  constructor(run: Run) {
    this.run = run;
  }

  term(part: Part): Term | Refusal {
    return isNumber(part) ? this.#write({ kind: "constant", number: part }, 0) : part;
  }

  combine(kind: "sum" | "product", first: Part, second: Part): Term | Refusal {
    const [a, b] = [this.term(first), this.term(second)];
    if (isRefusal(a)) return a;
    if (isRefusal(b)) return b;
    const degree = kind === "sum" ? Math.max(a.degree, b.degree) : a.degree + b.degree;
    return this.#write({ kind, a: a.step, b: b.step }, degree);
  }

  unary(kind: "negation" | "reciprocal", part: Part): Term | Refusal {
    if (kind === "reciprocal" && isNumber(part) && precise.isMember(0, part.value))
      return part.exact ? { why: "divides by zero" } : { why: "may divide by zero", isDoubt: true };
    const a = this.term(part);
    if (isRefusal(a)) return a;
    if (kind === "reciprocal" && a.degree > 0) return { why: "is no polynomial: it divides by the variable" };
    return this.#write({ kind, a: a.step }, a.degree);
  }

  power(base: Part, exponent: number): Term | Refusal {
    const a = exponent < 0 ? this.unary("reciprocal", base) : this.term(base);
    if (isRefusal(a)) return a;
    if (!Number.isSafeInteger(exponent)) return { why: "has an exponent beyond 2^53", isLimit: true };
    return this.#write(
      { kind: "power", a: a.step, exponent: Math.abs(exponent) },
      a.degree * Math.abs(exponent),
    );
  }

  /** The first output of a program. A refusal then says all, the part of the text included. */
  read(program: Program, inputs: readonly Part[]): Part {
    const [result] = walk(program.tape, new PartSemantics(program.tape, this, program), inputs);
    const checked = defined(result, program);
    if (!isRefusal(checked) || checked.node === undefined || checked.node < 0) return checked;
    return { ...checked, why: `\`${quote(program, checked.node)}\` ${checked.why}` };
  }

  #write(step: PolynomialStep, degree: number): Term | Refusal {
    if (degree > MAX_DEGREE) return { why: `has a degree above the limit of ${MAX_DEGREE}`, isLimit: true };
    if (this.steps.length >= MAX_STEPS)
      return { why: `passes the limit of ${MAX_STEPS} operations on polynomials`, isLimit: true };
    return { step: this.steps.push(step) - 1, degree };
  }
}

/** Refuses a number that may have no value. Within a sum or a product there is no program to name its place. */
function defined(part: Part, program: Program | undefined): Part {
  if (!isNumber(part) || part.fault === undefined || !isUndefined(part)) return part;
  const isDoubt = !part.fault.isCertain;
  if (program === undefined) return { why: "has a term that is not proved to have a value", isDoubt };
  return { why: explain(program, part.fault, precise.toInterval).message, node: -1, isDoubt };
}

class PartSemantics implements Semantics<Part> {
  readonly #tape: Tape;
  readonly #writer: StepWriter;
  readonly #numbers: MixedSemantics;
  readonly #program: Program | undefined;

  constructor(tape: Tape, writer: StepWriter, program?: Program) {
    this.#tape = tape;
    this.#writer = writer;
    this.#numbers = new MixedSemantics(tape, writer.run);
    this.#program = program;
  }

  constant(index: number): Part {
    return this.#numbers.constant(index);
  }

  decide(condition: Part): Truth {
    return isNumber(condition) ? this.#numbers.decide(condition) : "unknown";
  }

  step(instruction: number, operands: readonly Part[]): Part {
    const at = instruction * INSTRUCTION_WORDS;
    const op = this.#tape.code[at];
    const truth = op === Op.Select ? this.decide(defined(operands[0], this.#program)) : "unknown";
    if (truth !== "unknown") return operands[truth ? 1 : 2];
    // The branch that an undefined condition has skipped is stale, so that condition comes first.
    const checked = (op === Op.Select ? operands.slice(0, 1) : operands).map((part) =>
      defined(part, this.#program),
    );
    const refusal = checked.find(isRefusal);
    if (refusal) return refusal;
    if (operands.every(isNumber)) return this.#numbers.step(instruction, operands);
    const loop = op === Op.Call ? loopOf(this.#tape.functions[this.#tape.code[at + 2]]) : undefined;
    const result = loop ? this.#loop(loop, operands) : this.#operate(op, operands);
    return isRefusal(result) ? { ...result, node: this.#tape.nodes[instruction] } : result;
  }

  #operate(op: number, operands: readonly Part[]): Part {
    const writer = this.#writer;
    const [a, b] = operands;
    switch (op) {
      case Op.Add:
        return writer.combine("sum", a, b);
      case Op.Sub:
        return writer.combine("sum", a, writer.unary("negation", b));
      case Op.Mul:
        return writer.combine("product", a, b);
      case Op.Div:
        return writer.combine("product", a, writer.unary("reciprocal", b));
      case Op.Neg:
        return writer.unary("negation", a);
      case Op.Sqr:
        return writer.power(a, 2);
      case Op.Pown:
      case Op.Pow: {
        const exponent = wholeValue(b);
        if (exponent !== undefined) return writer.power(a, exponent);
        return { why: "is no polynomial: its exponent is not a fixed whole number" };
      }
      case Op.Select:
        return { why: "has a condition that is not decided", isDoubt: true };
      default:
        return operands.some((part) => isTerm(part) && part.degree > 0)
          ? { why: "is no polynomial" }
          : { why: "has a complex argument, which only + - * / and whole powers take" };
    }
  }

  #loop({ tape, isProduct, term }: Loop, [first, last, ...captured]: readonly Part[]): Part {
    const writer = this.#writer;
    const { run } = writer;
    const [from, to] = [wholeValue(first), wholeValue(last)];
    if (from === undefined || to === undefined || !Number.isSafeInteger(from) || !Number.isSafeInteger(to))
      return { why: "needs fixed whole numbers as its limits" };
    if (from > to) return run.of(run.m.of(isProduct && term.roots.length === 1 ? 1 : 0));
    run.budget.spend((to - from + 1) * (tape.instructionCount + 1));
    const semantics = new PartSemantics(tape, writer);
    const parts = fold<Part>(
      { add: (a, b) => writer.combine("sum", a, b), mul: (a, b) => writer.combine("product", a, b) },
      isProduct,
      from,
      to,
      (k) =>
        walk(tape, semantics, [run.of(run.m.of(k)), ...captured]).map((part) => defined(part, undefined)),
    );
    return parts[parts.length - 1];
  }
}

// Work is counted and not timed, so that an answer is the same on every machine. A unit is about a microsecond.

import { type PreciseInterval, toInterval } from "@tightbound/interval/precise";
import { LAST_MULTIPLIED } from "../operations/definitions/factorial.ts";
import { Op } from "../operations/opcodes.ts";

/** What a run throws when it has no more work to spend. */
export class OutOfWork extends Error {}

export class Budget {
  spent = 0;
  readonly #most: number;

  constructor(most: number) {
    this.#most = most;
  }

  /** Gives up at once on what cannot be finished. */
  require(work: number): void {
    if (this.spent + work > this.#most) throw new OutOfWork();
  }

  spend(work: number): void {
    this.require(work);
    this.spent += work;
  }
}

// The work of an operation on intervals of 128 bits.
const ALGEBRAIC = 4;
const ELEMENTARY = 100;
const SPECIAL = 2500;

const ALGEBRAIC_NAMES = `Add Sub Mul Div Neg Abs Sqr Sqrt Hypot Min Max Hull Pown Sign Floor Ceil Trunc Round Less
  LessEqual Equal NotEqual Rem Mod Select Call`;
const ELEMENTARY_NAMES = /^(?:A?(?:sin|cos|tan|cot)h?|Atan2|Sech|Csch|Exp|Expm1|Log.*|Pow|Root|Sigmoid)$/i;

let weights: number[] | undefined;

function listWeights(): number[] {
  const algebraic = ALGEBRAIC_NAMES.split(/\s+/);
  const list: number[] = [];
  for (const [name, op] of Object.entries(Op))
    list[op] = algebraic.includes(name) ? ALGEBRAIC : ELEMENTARY_NAMES.test(name) ? ELEMENTARY : SPECIAL;
  return list;
}

export function intervalWork(op: number, precision: number, operand?: PreciseInterval): number {
  weights ??= listWeights();
  const product = 1 + (precision / 2048) ** 2;
  if (op === Op.Factorial && operand)
    return ALGEBRAIC * product * Math.max(1, Math.min(toInterval(operand).hi, LAST_MULTIPLIED));
  // A series has terms in proportion to the bits.
  return weights[op] * product * (weights[op] === ALGEBRAIC ? 1 : precision / 128);
}

/** By the bits of the operands and of the result, if there is one. Finding common factors takes the most. */
export function fractionWork(op: number, first: number, second: number, result = first): number {
  const shorter = Math.min(first, second, 8192);
  const isRoot = op === Op.Sqrt || op === Op.Root || op === Op.Pow || op === Op.Hypot;
  return 1 + (shorter / 200) ** 2 + (isRoot ? 10 + (first / 400) ** 2 : 0) + result / 200;
}

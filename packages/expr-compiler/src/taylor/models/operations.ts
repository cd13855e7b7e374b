// Every operation on Taylor models. Its interval rule gives the bounds and the doubt, so neither is ever worse than
// in interval arithmetic. Its polynomial comes from arithmetic, from a kink's chord or from its Taylor rule.

import { type Interval, isEmpty, recip } from "@tightbound/interval";
import { encloseCall } from "../../interpreter/intervals.ts";
import { doubleArithmetic } from "../../operations/doubles.ts";
import { Doubt, Op } from "../../operations/opcodes.ts";
import { OPERATIONS, ownDoubt } from "../../operations/table.ts";
import { Model, ModelArithmetic, restrict, setBounds } from "./arithmetic.ts";
import { costOf, Expansions, type Operator } from "./expansion.ts";
import { boundsOf, differenceOf, extreme, hull } from "./kinks.ts";
import type { Monomials } from "./monomials.ts";
import { rangeOf } from "./range.ts";

const LARGEST_EXPONENT = 2 ** 31 - 1;
/** What an interval rule costs, in products of coefficients. */
const WORK_OF_A_RULE = 300;

export function isComparison(op: Operator): op is number {
  return op === Op.Less || op === Op.LessEqual || op === Op.Equal || op === Op.NotEqual;
}

export function constantModel({ lo, hi }: Pick<Interval, "lo" | "hi">): Model {
  const model = setBounds(new Model(1), lo, hi);
  if (lo > hi) model.doubt = Doubt.Undefined;
  return model;
}

function enclose(operator: Operator, ranges: readonly Interval[]): [value: Interval, doubt: number] {
  if (typeof operator !== "number") return encloseCall(operator, ranges);
  const m = doubleArithmetic();
  const [a, b = a, c = a] = ranges;
  const value = OPERATIONS[operator].range(m, a, b, c);
  return [value, ownDoubt(OPERATIONS[operator], m, a, b, c, value)];
}

export class ModelOperations {
  readonly arithmetic: ModelArithmetic;
  /** Once the arithmetic has done this much work, results have bounds and no polynomial. */
  workLimit = Infinity;
  readonly #expansions: Expansions;

  constructor(monomials: Monomials) {
    this.arithmetic = new ModelArithmetic(monomials);
    this.#expansions = new Expansions(this.arithmetic);
  }

  get isSpent(): boolean {
    return this.arithmetic.work > this.workLimit;
  }

  /** Any operator but those that steer a run. `out` is none of the operands. */
  apply(out: Model, operator: Operator, operands: readonly Model[]): Model {
    this.arithmetic.work += costOf(operator) * WORK_OF_A_RULE;
    let inherited: number = Doubt.None;
    for (const { doubt } of operands) inherited |= doubt;
    const ranges = isComparison(operator)
      ? [differenceOf(this.arithmetic, operands[0], operands[1]), doubleArithmetic().zero]
      : operands.map(boundsOf);
    const own = ranges.some(isEmpty) ? undefined : this.#evaluate(out, operator, operands, ranges);
    if (own === undefined) setBounds(out, Infinity, -Infinity);
    out.doubt = out.lo > out.hi ? Doubt.Undefined : inherited | (own ?? 0);
    return out;
  }

  /** Returns the operator's own doubt. */
  #evaluate(
    out: Model,
    operator: Operator,
    operands: readonly Model[],
    ranges: Interval[],
  ): number | undefined {
    let [value, doubt] = enclose(operator, ranges);
    if (doubt !== Doubt.None && !isComparison(operator) && operands.some(({ degree }) => degree > 1)) {
      // The pole, jump or edge may lie only in the excess of the operands' quick bounds.
      for (const [k, operand] of operands.entries()) ranges[k] = rangeOf(this.arithmetic, operand).bounds;
      if (ranges.some(isEmpty)) return undefined;
      [value, doubt] = enclose(operator, ranges);
    }
    const moves = value.lo < value.hi && !isComparison(operator) && operands.some(({ degree }) => degree > 0);
    if (moves && !this.isSpent && this.#polynomial(out, operator, operands, ranges))
      restrict(out, value.lo, value.hi);
    else setBounds(out, value.lo, value.hi);
    return doubt;
  }

  /** False if it has none to offer. */
  #polynomial(
    out: Model,
    operator: Operator,
    operands: readonly Model[],
    ranges: readonly Interval[],
  ): boolean {
    const { arithmetic } = this;
    const [a, b = a] = operands;
    switch (operator) {
      case Op.Add:
      case Op.Sub:
        arithmetic.add(out, a, b, operator === Op.Add ? 1 : -1);
        return true;
      case Op.Neg:
        arithmetic.scale(out, a, -1);
        return true;
      case Op.Mul:
      case Op.Sqr:
        if (a.degree === 0) arithmetic.scale(out, b, a.lo, a.hi);
        else if (b.degree === 0) arithmetic.scale(out, a, b.lo, b.hi);
        else arithmetic.multiply(out, a, b);
        return true;
      case Op.Div:
        if (a.degree === 0) break;
        if (b.degree > 0) this.#chain(out, Op.Mul, [Op.Div, constantModel(doubleArithmetic().one), b], a);
        else arithmetic.scale(out, a, recip(ranges[1]).lo, recip(ranges[1]).hi);
        return true;
      case Op.Pown:
      case Op.Pow:
        if (b.lo === b.hi && Number.isInteger(b.lo) && b.lo > 0 && b.lo <= LARGEST_EXPONENT) {
          this.#power(out, a, b.lo);
          return true;
        }
        if (b.degree === 0 || !(a.lo > 0)) break;
        return this.#exponential(out, a, b);
      case Op.Abs:
        this.#chain(out, Op.Max, [Op.Neg, a], a);
        return true;
      case Op.Min:
      case Op.Max:
        extreme(arithmetic, out, a, b, operator === Op.Max ? 1 : -1);
        return true;
      case Op.Hull:
        hull(arithmetic, out, a, b);
        return true;
    }
    if (typeof operator !== "number" && operator.loop !== undefined) return false;
    return this.#expansions.apply(out, operator, operands, ranges);
  }

  /** outer(inner(…operands), …others). */
  #chain(out: Model, outer: number, [inner, ...operands]: [number, ...Model[]], ...others: Model[]): void {
    const first = this.apply(this.arithmetic.take(), inner, operands);
    this.apply(out, outer, [first, ...others]);
    this.arithmetic.release(first);
  }

  #power(out: Model, a: Model, n: number): void {
    if (n === 1) this.arithmetic.copy(out, a);
    else if (n % 2 === 1) this.#chain(out, Op.Mul, [Op.Pown, a, constantModel({ lo: n - 1, hi: n - 1 })], a);
    else this.#chain(out, Op.Sqr, [Op.Pown, a, constantModel({ lo: n / 2, hi: n / 2 })]);
  }

  /** exp(b·log a), whose two remainders in one variable are sharper than one in two. */
  #exponential(out: Model, a: Model, b: Model): true {
    const exponent = this.arithmetic.take();
    this.#chain(exponent, Op.Mul, [Op.Log, a], b);
    this.apply(out, Op.Exp, [exponent]);
    this.arithmetic.release(exponent);
    return true;
  }
}

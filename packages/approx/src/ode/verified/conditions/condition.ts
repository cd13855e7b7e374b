// A condition on the states, as relations g ⋄ 0 joined by "and" and "or", with the rates of each g along the solutions.

import {
  type Condition,
  type Constraints,
  compile,
  compose,
  concatenate,
  createFractionEvaluator,
  createNarrower,
  derivative,
  encloseEnds,
  entry,
  type Formula,
  type Narrower,
  substitute,
  type ValueOrRange,
} from "@tightbound/expr-compiler";
import { type Interval, interval, TightboundError, wid } from "@tightbound/interval";
import { namesUsedBy } from "../../equations.ts";
import type { VerifiedProblem } from "../problem.ts";

/** The signs that a relation's g may have are a sum of these. `UNDEFINED` is that it may have no value. */
export const NEGATIVE = 1;
export const ZERO = 2;
export const POSITIVE = 4;
export const UNDEFINED = 15;

const SIGNS_OF = { "<": 1, "=": 2, "<=": 3, ">": 4, "!=": 5, ">=": 6 };
const ANY_SIGN = 7;

/** Derivatives of g by the time are taken up to this order. */
const MAX_ORDER = 2;

export function signsOf({ lo, hi }: Interval): number {
  return (lo < 0 ? NEGATIVE : 0) | (lo <= 0 && hi >= 0 ? ZERO : 0) | (hi > 0 ? POSITIVE : 0);
}

function flattened(sides: readonly Interval[]): Float64Array {
  return Float64Array.from(sides.flatMap(({ lo, hi }) => [lo, hi]));
}

function negated(condition: Condition): Condition {
  if (typeof condition === "number") return condition;
  return "all" in condition ? { any: condition.all.map(negated) } : { all: condition.any.map(negated) };
}

/** `given` has the first time and the values, as the user wrote them. */
export class StateCondition {
  readonly problem: VerifiedProblem;
  /** By relation: the signs that satisfy it. */
  readonly accepted: readonly number[];
  /** By relation: whether it mentions an input, which may jump at any time. */
  readonly hasInput: readonly boolean[];
  private readonly logic: Condition;
  private readonly narrower: Narrower;
  /** By relation and order, as far as they have been asked for. */
  private readonly rates: (Formula | undefined)[][];
  private readonly exactValues: Record<string, string> = {};
  private readonly atFirstTime = new Map<Formula, Formula>();

  constructor(
    { formula, relations, conditions }: Constraints,
    isNegated: boolean,
    problem: VerifiedProblem,
    given: readonly ValueOrRange[],
  ) {
    this.problem = problem;
    this.accepted = relations.map(({ operator }) => SIGNS_OF[operator] ^ (isNegated ? ANY_SIGN : 0));
    this.logic = isNegated ? negated({ all: conditions }) : { all: conditions };
    this.narrower = createNarrower(formula);
    this.rates = relations.map((_, relation) => [entry(formula, relation)]);
    this.hasInput = this.rates.map(([g]) => this.mentionsInput(g as Formula));
    for (const [at, value] of given.entries()) {
      // Brackets and ± mean in a value what they do not in a formula.
      if (typeof value === "string" && !/[[?±]|\+\/?-/.test(value) && encloseEnds(value).isPoint)
        this.exactValues[problem.field.variables[at]] = value;
    }
  }

  /** True or false if that is so for all of these signs. */
  truth(signs: readonly number[]): boolean | undefined {
    const judge = (part: Condition): boolean | undefined => {
      if (typeof part === "number") {
        const satisfying = signs[part] & this.accepted[part];
        return satisfying === 0 ? false : satisfying === signs[part] || undefined;
      }
      const isAny = "any" in part;
      const truths = (isAny ? part.any : part.all).map(judge);
      return truths.includes(isAny) ? isAny : truths.includes(undefined) ? undefined : !isAny;
    };
    return signs.includes(UNDEFINED) ? undefined : judge(this.logic);
  }

  /** A derivative of g along the solutions, if it has a formula. The orders must be asked for in turn. */
  rate(relation: number, order: number): Formula | undefined {
    const rates = this.rates[relation];
    if (order === rates.length && order <= MAX_ORDER)
      rates.push(this.alongField(rates[order - 1] as Formula));
    return rates[order];
  }

  /** The signs of a rate at the first time. Text stays exact, so that x − 0.1 is 0 for the value 0.1. */
  signsAtStart(rate: Formula, values: readonly Interval[]): number {
    const { field, span } = this.problem;
    let formula = this.atFirstTime.get(rate);
    if (formula === undefined) {
      const known = Object.entries(this.exactValues).filter(([name]) => rate.variables.includes(name));
      formula = substitute(rate, Object.fromEntries(known));
      this.atFirstTime.set(rate, formula);
    }
    const all = [span.from, ...values];
    const sideOf = (name: string): Interval => all[field.variables.indexOf(name)];
    const { enclosure, defined } = formula.inspect(
      Object.fromEntries(formula.variables.map((name) => [name, sideOf(name)])),
    );
    const signs = defined ? signsOf(enclosure) : UNDEFINED;
    if (signs === ZERO || !(signs & ZERO) || namesUsedBy(formula).some((name) => wid(sideOf(name)) > 0))
      return signs;
    const [exact] = createFractionEvaluator(formula)(formula.variables.map((name) => sideOf(name).lo));
    return exact === undefined ? signs : signsOf(interval(Math.sign(Number(exact.numerator))));
  }

  truthAtStart(values: readonly Interval[]): boolean | undefined {
    return this.truth(this.rates.map(([g]) => this.signsAtStart(g as Formula, values)));
  }

  /** Over a box of the time and the values. */
  truthOn(sides: readonly Interval[]): boolean | undefined {
    const ranges = new Float64Array(2 * this.accepted.length);
    if (this.narrower.enclose(flattened(sides), ranges) > 1) return undefined;
    return this.truth(this.accepted.map((_, k) => signsOf(interval(ranges[2 * k], ranges[2 * k + 1]))));
  }

  /**
   * Narrows the time and values to where the condition holds with ≤ for <, and so on. That is so at the first time of a
   * solution if each g is continuous. The g of `zero`, if any, is 0 there. Undefined if nothing is left.
   */
  narrow(sides: readonly Interval[], zero?: number): Interval[] | undefined {
    const { narrower, accepted } = this;
    const keep = (part: Condition, box: Float64Array): boolean => {
      if (typeof part === "number") {
        const [lo, hi] = [
          accepted[part] & NEGATIVE ? -Infinity : 0,
          accepted[part] & POSITIVE ? Infinity : 0,
        ];
        return narrower.narrow(part, box, lo, hi);
      }
      if ("all" in part) return part.all.every((each) => keep(each, box));
      const left = part.any.map(() => box.slice()).filter((copy, k) => keep(part.any[k], copy));
      for (const [k, copy] of left.entries())
        box.set(k === 0 ? copy : box.map((end, at) => (at % 2 ? Math.max : Math.min)(end, copy[at])));
      return left.length > 0;
    };
    const known = sides.slice(0, narrower.variableCount);
    const box = flattened(known);
    if ((zero !== undefined && !narrower.narrow(zero, box, 0, 0)) || !keep(this.logic, box)) return undefined;
    return known.map((_, k) => interval(box[2 * k], box[2 * k + 1]));
  }

  private mentionsInput(formula: Formula): boolean {
    const { field, inputs } = this.problem;
    return namesUsedBy(formula).some((name) => inputs.includes(field.variables.indexOf(name) - 1));
  }

  /**
   * The derivative of g(t + ε, x + ε·f) at ε = 0. Unlike ∂g/∂t + ∇g·f, it lets the inner terms of |h| cancel before the
   * sign multiplies them. An input has no derivative, and nor has every function of a user's.
   */
  private alongField(g: Formula): Formula | undefined {
    const { field, count } = this.problem;
    const used = namesUsedBy(g).map((name) => field.variables.indexOf(name));
    if (this.mentionsInput(g)) return undefined;
    const moving = used.filter((at) => at <= count);
    if (moving.length === 0) return compile("0");
    let epsilon = "epsilon";
    while (field.variables.includes(epsilon)) epsilon += "_";
    const shifts = moving.map((at) => {
      const name = field.variables[at];
      const parts = [compile(name, { variables: [name] }), epsilon, at > 0 ? entry(field, at - 1) : "1"];
      return [name, compose("place + lapse*speed", concatenate(parts))];
    });
    try {
      return substitute(derivative(substitute(g, Object.fromEntries(shifts)), epsilon), { [epsilon]: 0 });
    } catch (error) {
      if (error instanceof TightboundError) return undefined;
      throw error;
    }
  }
}

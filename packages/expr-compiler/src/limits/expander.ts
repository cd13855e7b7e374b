// The back end itself: it runs steps on expansions in t, for t in one neighbourhood of 0.

import { div, ENTIRE, type Interval, intersection, interval, isEmpty, log, sqrt } from "@tightbound/interval";
import { Doubt, Op } from "../operations/opcodes.ts";
import { Coefficient, exactly, minus, ONE, operate, over, ZERO } from "./coefficient.ts";
import { identityOf } from "./identities.ts";
import { encloseStep, type Step, type Steps } from "./steps.ts";
import { ORDER, taylorPolynomial } from "./taylor-rule.ts";
import {
  collected,
  dominance,
  LOGARITHM,
  MINUS_ONE,
  type Monomial,
  Neighbourhood,
  powerOfT,
  quotient,
  raised,
  scaled,
  type Term,
  UNIT,
} from "./terms.ts";

/** A value is the sum of its terms, and lies in its range, at every point where it is defined. */
export interface Expansion {
  readonly terms: readonly Term[];
  readonly range: Interval;
  /** Whether it is proved to be defined at every point. */
  readonly isDefined: boolean;
}

/** Identities may call themselves, as Γ(a) = Γ(a + 1)/a does. */
const MAX_NESTING = 4;
/** Towers of exponentials are given up at this many terms, since comparing them takes exponential time. */
const MAX_EXPONENT_SIZE = 12;
const MAX_MULTIPLIED_POWER = 8;
/** Above the greatest value 2/e of log(L)/√L. */
const MOST_LOG_OVER_ROOT = 0.74;

export function constant(coefficient: Coefficient, isDefined = true): Expansion {
  const terms = coefficient.is(0) ? [] : [{ coefficient, monomial: UNIT }];
  return { terms, range: coefficient.range, isDefined };
}

function isUnit({ monomial }: Term): boolean {
  return monomial === UNIT || dominance(monomial, UNIT) === 0;
}

function isLarge({ monomial }: Term): boolean {
  return dominance(monomial, UNIT) > 0;
}

/** The coefficient that it is, if it has no other term. */
export function constantIn({ terms }: Expansion): Coefficient | undefined {
  return terms.length === 0
    ? ZERO
    : terms.length === 1 && isUnit(terms[0])
      ? terms[0].coefficient
      : undefined;
}

function splitConstant(terms: readonly Term[]): [constant: Coefficient, rest: Term[]] {
  const unit = terms.find(isUnit);
  return [unit?.coefficient ?? ZERO, terms.filter((term) => term !== unit)];
}

function sizeOf(terms: readonly Term[]): number {
  return terms.reduce((size, { monomial }) => size + 1 + 2 * sizeOf(monomial.exponent), 0);
}

export class Expander {
  readonly #near: Neighbourhood;
  #nesting = 0;

  /** Constants need no t. */
  constructor(t: Interval = interval(0.5)) {
    this.#near = new Neighbourhood(t);
  }

  /** Given that the sum is defined, and lies within `bounds`. */
  sum(terms: Term[], bounds: Interval = ENTIRE): Expansion {
    const kept = this.#near.truncated(collected(terms), ORDER);
    return { terms: kept, range: intersection(this.#near.sum(kept), bounds), isDefined: true };
  }

  /** Bounds on a value divided by a monomial. */
  ratio({ terms, range }: Expansion, divisor: Monomial): Interval {
    const divided = terms.map(({ coefficient, monomial }) => ({
      coefficient,
      monomial: quotient(monomial, divisor),
    }));
    const plain = div(range, this.#near.monomial(divisor));
    return isEmpty(range) ? range : intersection(this.#near.sum(divided), isEmpty(plain) ? ENTIRE : plain);
  }

  /** The values of all steps, of which `given` has the variables' and any others. `known` has bounds on each. */
  run({ steps }: Steps, given: readonly (Expansion | undefined)[], known?: readonly Interval[]): Expansion[] {
    const values: Expansion[] = [];
    for (const [index, step] of steps.entries()) {
      const operands = step.operands.map((operand) => values[operand]);
      const value = given[index] ?? this.#step(step, operands);
      const range = known ? intersection(value.range, known[index]) : value.range;
      const coefficient = constantIn(value);
      values.push(coefficient ? constant(coefficient.within(range), value.isDefined) : { ...value, range });
    }
    return values;
  }

  #step(step: Step, operands: readonly Expansion[]): Expansion {
    // A remainder in an identity is another unknown at each use.
    if (step.constant)
      return constant(step.constant.form ? step.constant : new Coefficient(step.constant.range));
    const { op } = step;
    const [a] = operands;
    if (op === Op.Select && a.range.lo === a.range.hi) {
      const taken = operands[a.range.lo === 0 ? 2 : 1];
      return { ...taken, isDefined: taken.isDefined && a.isDefined };
    }
    const ranges = operands.map(({ range }) => range);
    const [plain, doubt] = encloseStep(step, ranges);
    const isOpaque = op === Op.Select || op === Op.Call || op === Op.Hull || isEmpty(plain);
    const value = isOpaque ? undefined : this.#operate(op, operands);
    const { terms, range } = value ?? constant(new Coefficient(plain));
    const isInDomain = doubt !== Doubt.Undefined || this.#isInDomain(op, operands, value);
    const isDefined = isInDomain && operands.every((operand) => operand.isDefined);
    return { terms, range: intersection(range, plain), isDefined };
  }

  /** Some domains depend on a sign alone, which the leading term may prove where bounds touch 0. */
  #isInDomain(op: number, operands: readonly Expansion[], value: Expansion | undefined): boolean {
    const position = op === Op.Div ? 1 : 0;
    const bySign = [Op.Div, Op.Pown, Op.Pow, Op.Root, Op.Sqrt, Op.Log] as number[];
    // The others are in their domain where their identity is.
    if (!bySign.includes(op)) return value?.isDefined === true;
    const ranges = operands.map(
      (operand, k) => (k === position ? this.#factored(operand)[1] : operand).range,
    );
    return !ranges.some(isEmpty) && encloseStep({ op, operands: [] }, ranges)[1] !== Doubt.Undefined;
  }

  /** Undefined if nothing is known beyond the plain bounds. Only an identity's result may say that it is defined. */
  #operate(op: number, operands: readonly Expansion[]): Expansion | undefined {
    const coefficients = operands.map(constantIn);
    if (!coefficients.includes(undefined)) {
      const value = constant(operate(op, ...(coefficients as [Coefficient])), false);
      // The cosine of an exact multiple of π may be exactly 0, which bounds on the tangent cannot show.
      const mayBePole = (op === Op.Tan || op === Op.Cot) && value.range.hi === Infinity;
      return (mayBePole && this.#byIdentity(op, operands)) || value;
    }
    const [a, b] = operands;
    switch (op) {
      case Op.Add:
        return this.sum([...a.terms, ...b.terms]);
      case Op.Sub:
        return this.#difference(a, b);
      case Op.Neg:
        return this.sum(scaled(a.terms, MINUS_ONE));
      case Op.Mul:
      case Op.Sqr:
        return this.sum(this.#product(a.terms, (b ?? a).terms));
      case Op.Div:
        return this.sum(this.#product(a.terms, this.#power(Op.Pow, b, MINUS_ONE, MINUS_ONE).terms));
      case Op.Sqrt:
        return this.#power(op, a, exactly(0.5));
      case Op.Abs:
        return this.#magnitude(a);
      case Op.Pow:
      case Op.Pown:
        return coefficients[1]
          ? this.#power(Op.Pow, a, coefficients[1], coefficients[1])
          : this.#varyingPower(a, b);
      case Op.Root:
        return coefficients[1] && this.#power(op, a, over(ONE, coefficients[1]), coefficients[1]);
      case Op.Exp:
        return this.#exponential(a);
      case Op.Log:
        return this.#logarithm(a);
      case Op.Sign:
        return constant(operate(op, this.#signOf(a)));
      case Op.Less:
      case Op.LessEqual:
      case Op.Equal:
      case Op.NotEqual:
        return constant(operate(op, this.#signOf(this.#difference(a, b)), ZERO));
      case Op.Min:
      case Op.Max: {
        const { lo, hi } = this.#signOf(this.#difference(a, b)).range;
        if (lo >= 0 || hi <= 0) return lo >= 0 === (op === Op.Max) ? a : b;
        return this.#byIdentity(op, operands);
      }
      default:
        return this.#smooth(op, operands) ?? this.#byIdentity(op, operands);
    }
  }

  #difference(a: Expansion, b: Expansion): Expansion {
    return this.sum([...a.terms, ...scaled(b.terms, MINUS_ONE)]);
  }

  #product(first: readonly Term[], second: readonly Term[]): Term[] {
    const products = first.flatMap(({ coefficient, monomial }) => scaled(second, coefficient, monomial));
    return this.#near.truncated(collected(products), ORDER);
  }

  /** The leading monomial m, and the value divided by it. That has the value's sign, since m is positive. */
  #factored(a: Expansion): [Monomial, Expansion] {
    const leading = a.terms[0]?.monomial ?? UNIT;
    const terms = a.terms.map(({ coefficient, monomial }) => ({
      coefficient,
      monomial: quotient(monomial, leading),
    }));
    return [leading, { terms, range: this.ratio(a, leading), isDefined: a.isDefined }];
  }

  /** A number of the same sign. */
  #signOf(a: Expansion): Coefficient {
    return new Coefficient(this.#factored(a)[1].range);
  }

  #magnitude(a: Expansion): Expansion {
    const [leading, rest] = this.#factored(a);
    if (rest.range.lo >= 0 || rest.range.hi <= 0)
      return rest.range.lo >= 0 ? a : this.sum(scaled(a.terms, MINUS_ONE));
    return this.sum(scaled(this.#function(Op.Abs, [rest]).terms, ONE, leading));
  }

  /** Taylor's theorem, if one operand varies and stays bounded, and the operation is smooth on its way. */
  #smooth(op: number, operands: readonly Expansion[]): Expansion | undefined {
    const centre = operands.map(constantIn);
    const position = centre.indexOf(undefined);
    if (position < 0) return constant(operate(op, ...(centre as [Coefficient])), false);
    const { terms, range } = operands[position];
    if (position !== centre.lastIndexOf(undefined) || terms.some(isLarge) || isEmpty(range)) return undefined;
    const [start, change] = splitConstant(terms);
    const polynomial = taylorPolynomial(
      op,
      centre.with(position, start.sharpened()) as Coefficient[],
      position,
      range,
    );
    if (polynomial === undefined) return undefined;
    let sum: Term[] = [];
    for (const coefficient of polynomial.toReversed())
      sum = [...constant(coefficient).terms, ...this.#product(sum, change)];
    return { ...this.sum(sum), isDefined: false };
  }

  /** An operation by Taylor's theorem if that applies, and otherwise by its plain bounds. */
  #function(op: number, operands: readonly Expansion[]): Expansion {
    const ranges = operands.map(({ range }) => range);
    return (
      this.#smooth(op, operands) ?? constant(new Coefficient(encloseStep({ op, operands: [] }, ranges)[0]))
    );
  }

  /** op(m·r, y) = mᵉˣᵖᵒⁿᵉⁿᵗ·op(r, y), and both sides have the same domain. */
  #power(op: number, a: Expansion, exponent: Coefficient, y?: Coefficient): Expansion {
    const n = exponent.range.lo;
    if (op === Op.Pow && exponent.is(Math.round(n)) && n >= 1 && n <= MAX_MULTIPLIED_POWER) {
      let terms = [...a.terms];
      for (let k = 1; k < n; k++) terms = this.#product(terms, a.terms);
      return this.sum(terms);
    }
    const [leading, rest] = this.#factored(a);
    const { terms } = this.#function(op, y ? [rest, constant(y)] : [rest]);
    return this.sum(scaled(terms, ONE, raised(leading, exponent.sharpened())));
  }

  /** aᵇ = aᶜ·exp((b − c)·log a) for a > 0. The constant term c stays apart, so that 2¹ is exactly 2. */
  #varyingPower(a: Expansion, b: Expansion): Expansion | undefined {
    if (!(this.#signOf(a).range.lo > 0)) return undefined;
    const [start, change] = splitConstant(b.terms);
    const growth = this.#exponential(this.sum(this.#product(change, this.#logarithm(a).terms)));
    return growth && this.sum(this.#product(this.#power(Op.Pow, a, start, start).terms, growth.terms));
  }

  /** The large terms become a monomial, in which exp(c·L) is t⁻ᶜ. */
  #exponential(a: Expansion): Expansion | undefined {
    const large = a.terms.filter(isLarge);
    if (large.length === 0) return this.#function(Op.Exp, [a]);
    if (sizeOf(large) > MAX_EXPONENT_SIZE) return undefined;
    const logarithmic = large.find(({ monomial }) => dominance(monomial, LOGARITHM) === 0);
    const growth: Monomial = {
      power: minus(ZERO, logarithmic?.coefficient ?? ZERO),
      logPower: ZERO,
      exponent: large.filter((term) => term !== logarithmic),
    };
    const rest = this.#function(Op.Exp, [this.sum(a.terms.filter((term) => !large.includes(term)))]);
    return this.sum(scaled(rest.terms, ONE, growth));
  }

  /** log(tᵖ·Lᑫ·exp(s)·r) = −p·L + q·log L + s + log r. No term is log L, so it counts as a multiple of √L. */
  #logarithm(a: Expansion): Expansion {
    const [{ power, logPower, exponent }, rest] = this.#factored(a);
    const terms = [...exponent, { coefficient: minus(ZERO, power), monomial: LOGARITHM }];
    if (!logPower.is(0)) {
      const { logarithm } = this.#near;
      const share = intersection(
        div(log(logarithm), sqrt(logarithm)),
        interval(-Infinity, MOST_LOG_OVER_ROOT),
      );
      terms.push(...scaled(constant(new Coefficient(share)).terms, logPower, powerOfT(0, 0.5)));
    }
    return this.sum([...terms, ...this.#function(Op.Log, [rest]).terms]);
  }

  #byIdentity(op: number, [a, b = a]: readonly Expansion[]): Expansion | undefined {
    const identity = this.#nesting < MAX_NESTING ? identityOf(op, a.terms.some(isLarge)) : undefined;
    if (identity === undefined) return undefined;
    this.#nesting++;
    const values: Expansion[] = [a, b];
    // A branch that is not taken may call the identity again, so values are worked out on demand.
    const valueAt = (index: number): Expansion => {
      if (values[index] !== undefined) return values[index];
      const step = identity.steps[index];
      const condition = step.op === Op.Select ? valueAt(step.operands[0]) : undefined;
      const untaken = condition && condition.range.lo === condition.range.hi ? 1 + condition.range.lo : -1;
      values[index] = this.#step(
        step,
        step.operands.map((operand, k) => (k === untaken ? a : valueAt(operand))),
      );
      return values[index];
    };
    const value = valueAt(identity.outputs[0]);
    this.#nesting--;
    return value;
  }
}

// The numbers in an expansion. Each stands for one real value at each point of a box, and has bounds on it.
// So two values with the same bounds must never share an object.
//
// Most also know an exact form. It is worked out only when the bounds leave open whether a sum is 0, so nothing is
// ever dropped for being small. Bounds and forms both speak of the points at which the value is defined.

import { PI as BOUNDS_OF_PI, type Interval, intersection, interval } from "@tightbound/interval";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { type Fraction, fractionOf, integerOf, magnitude, rationalPower } from "../precise/rational.ts";
import {
  atomForm,
  constantForm,
  type Form,
  inverse,
  keyOf,
  multiplied,
  negated,
  rangeOf,
  ratio,
  ratioOf,
  reciprocalOf,
  sumOf,
} from "./exact-form.ts";

/** Forms are found by recursion, and their keys nest. */
const MAX_DEPTH = 200;
const MAX_KEY_LENGTH = 2000;
const MAX_EXPANDED_POWER = 32;
const NO_FORM = Infinity;

export class Coefficient {
  readonly range: Interval;
  /** Of the operations behind its form. */
  readonly depth: number;
  #find: (() => Form | undefined) | undefined;
  #form: Form | undefined;

  /** Without `find` it is known by its bounds alone, as a remainder is. */
  constructor(range: Interval, find?: () => Form | undefined, depth = 0) {
    const isDouble = range.lo === range.hi;
    this.range = range;
    this.depth = isDouble ? 0 : find === undefined || depth > MAX_DEPTH ? NO_FORM : depth;
    if (isDouble) this.#find = () => constantForm(fractionOf(range.lo));
    else if (this.depth !== NO_FORM) this.#find = find;
  }

  get form(): Form | undefined {
    if (this.#find !== undefined) this.#form = this.#find();
    this.#find = undefined;
    return this.#form;
  }

  /** Whether it is proved to be exactly this double. */
  is(value: number): boolean {
    return this.range.lo === value && this.range.hi === value;
  }

  /** The same value, given other bounds on it. */
  within(bounds: Interval): Coefficient {
    const { range } = this;
    if (bounds.lo <= range.lo && range.hi <= bounds.hi) return this;
    return new Coefficient(intersection(range, bounds), () => this.form, this.depth + 1);
  }

  /** With the bounds of its form, in which terms have cancelled. */
  sharpened(): Coefficient {
    const form = this.range.lo < this.range.hi ? this.form : undefined;
    return form === undefined ? this : this.within(rangeOf(form));
  }
}

export function exactly(value: number): Coefficient {
  return new Coefficient(interval(value));
}

/** A value that the key names. */
export function named(key: string, range: Interval): Coefficient {
  return new Coefficient(range, () => atomForm({ key, range }));
}

/** The number that a literal says, if it is one of modest length. */
export function literal(text: string): Coefficient | undefined {
  const form = constantForm(fractionOf(text));
  return form && new Coefficient(rangeOf(form), () => form);
}

export const ZERO: Coefficient = /* @__PURE__ */ exactly(0);
export const ONE: Coefficient = /* @__PURE__ */ exactly(1);
export const PI: Coefficient = /* @__PURE__ */ named("pi", BOUNDS_OF_PI);

/** The exponent to which the operation raises its first operand, if that is a known fraction. */
function exponentOf(op: number, second: Form | undefined): Fraction | undefined {
  if (op === Op.Sqrt) return ratio(1n, 2n);
  const number = second && ratioOf(second);
  if (op === Op.Root) return number?.numerator ? inverse(number) : undefined;
  return op === Op.Pow ? number : undefined;
}

/** The forms of the values at which limits are often taken: sin(k·π/6) if it is a fraction, log(exp(a)), atan(±1) and exact roots. */
function knownValue(op: number, [a, b]: readonly Form[]): Form | undefined {
  const number = ratioOf(a);
  if (number !== undefined) {
    if (op === Op.Atan && magnitude(number.numerator) === number.denominator)
      return multiplied(PI.form as Form, [{ factor: ratio(number.numerator, 4n), powers: [] }]);
    const exponent = number.numerator > 0n ? exponentOf(op, b) : undefined;
    const isModest = exponent !== undefined && magnitude(exponent.numerator) <= MAX_EXPANDED_POWER;
    return isModest ? constantForm(rationalPower(number, exponent)) : undefined;
  }
  const [{ factor, powers }] = a;
  if (a.length > 1 || powers.length > 1 || powers[0][1] !== 1) return undefined;
  const [[atom]] = powers;
  if (op === Op.Log) return integerOf(factor) === 1n ? atom.logarithm : undefined;
  const sixths = atom.key === "pi" ? integerOf(ratio(6n * factor.numerator, factor.denominator)) : undefined;
  if (sixths === undefined || (op !== Op.Sin && op !== Op.Cos)) return undefined;
  const angle = Number((sixths % 12n) + (op === Op.Cos ? 15n : 12n)) % 12;
  const halves = [0n, 1n, undefined, 2n, undefined, 1n][angle % 6];
  return halves === undefined ? undefined : constantForm(ratio(angle < 6 ? halves : -halves, 2n));
}

/** The value of an operation as a new atom. */
function functionForm(op: number, operands: readonly Form[], range: Interval): Form | undefined {
  const key = `${op}(${operands.map(keyOf).join()})`;
  if (key.length > MAX_KEY_LENGTH) return undefined;
  const number = op === Op.Sqrt ? ratioOf(operands[0]) : undefined;
  const square = number && number.numerator > 0n ? number : undefined;
  return atomForm({ key, range, square, logarithm: op === Op.Exp ? operands[0] : undefined });
}

function powerForm(base: Coefficient, form: Form, exponent: number): Form | undefined {
  let factor: Form | undefined = form;
  if (exponent < 0 && form.length === 1) factor = [reciprocalOf(form[0])];
  else if (exponent < 0) factor = functionForm(Op.Div, [form], doubleArithmetic().pown(base.range, -1));
  let power = ONE.form;
  for (let k = Math.abs(exponent); k > 0; k--) power = power && factor && multiplied(power, factor);
  return power;
}

function formOf(
  op: number,
  a: Coefficient,
  b: Coefficient,
  c: Coefficient,
  range: Interval,
): Form | undefined {
  const [x, y, z] = [a.form, b.form, c.form];
  if (x === undefined || y === undefined || z === undefined) return undefined;
  if (op === Op.Add || op === Op.Sub) return sumOf([...x, ...(op === Op.Add ? y : negated(y))]);
  if (op === Op.Neg) return negated(x);
  if (op === Op.Mul || op === Op.Sqr) return multiplied(x, y);
  if (op === Op.Div) {
    const reciprocal = powerForm(b, y, -1);
    return reciprocal && multiplied(x, reciprocal);
  }
  if (op === Op.Abs && (a.range.lo >= 0 || a.range.hi <= 0)) return a.range.lo >= 0 ? x : negated(x);
  const n = b.range.lo;
  if ((op === Op.Pow || op === Op.Pown) && b.is(Math.round(n)) && Math.abs(n) <= MAX_EXPANDED_POWER)
    return powerForm(a, x, n);
  const operands = [x, y, z].slice(0, OPERATIONS[op].arity);
  return knownValue(op, operands) ?? functionForm(op, operands, range);
}

function isArithmetic(op: number): boolean {
  return op === Op.Add || op === Op.Sub || op === Op.Mul || op === Op.Div || op === Op.Neg || op === Op.Sqr;
}

/** Any operation of the table. Operands that it does not have repeat a. */
export function operate(op: number, a: Coefficient, b: Coefficient = a, c: Coefficient = a): Coefficient {
  const [x, y, z] = isArithmetic(op) ? [a, b, c] : [a.sharpened(), b.sharpened(), c.sharpened()];
  const m = doubleArithmetic();
  if (m.isEmpty(x.range) || m.isEmpty(y.range) || m.isEmpty(z.range)) return new Coefficient(m.empty);
  const range = OPERATIONS[op].range(m, x.range, y.range, z.range);
  // Each `Hull` is an unknown of its own.
  if (op === Op.Hull) return new Coefficient(range);
  const depth = Math.max(x.depth, y.depth, z.depth) + 1;
  const result = new Coefficient(range, () => formOf(op, x, y, z, range), depth);
  const mayCancel = (range.lo <= 0 && range.hi >= 0) || range.hi - range.lo === Infinity;
  return mayCancel || !isArithmetic(op) ? result.sharpened() : result;
}

export function plus(a: Coefficient, b: Coefficient): Coefficient {
  return a.is(0) ? b : b.is(0) ? a : operate(Op.Add, a, b);
}

export function minus(a: Coefficient, b: Coefficient): Coefficient {
  return a === b ? ZERO : b.is(0) ? a : operate(Op.Sub, a, b);
}

export function times(a: Coefficient, b: Coefficient): Coefficient {
  if (a.is(0) || b.is(0)) return ZERO;
  return a.is(1) ? b : b.is(1) ? a : operate(Op.Mul, a, b);
}

export function over(a: Coefficient, b: Coefficient): Coefficient {
  return b.is(1) ? a : operate(Op.Div, a, b);
}

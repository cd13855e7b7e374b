// The numbers in an expansion. Each stands for one real value at each point of a box, and has bounds on it.
// So two values with the same bounds must never share an object.
//
// Most also know an exact form. It is worked out only when the bounds leave open whether a sum is 0, so nothing is
// ever dropped for being small. Bounds and forms both speak of the points at which the value is defined.

import { PI as BOUNDS_OF_PI, type Interval, intersection, interval } from "@tightbound/interval";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import {
  atomForm,
  constantForm,
  type Form,
  keyOf,
  multiplied,
  negated,
  type Ratio,
  rangeOf,
  ratio,
  ratioOf,
  ratioOfDouble,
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
    if (isDouble) this.#find = () => constantForm(ratioOfDouble(range.lo));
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

export function fraction(value: Ratio): Coefficient | undefined {
  const form = constantForm(value);
  return form && new Coefficient(rangeOf(form), () => form);
}

export const ZERO: Coefficient = /* @__PURE__ */ exactly(0);
export const ONE: Coefficient = /* @__PURE__ */ exactly(1);
export const PI: Coefficient = /* @__PURE__ */ named("pi", BOUNDS_OF_PI);

/** A power of a positive fraction, if it is a fraction. */
function exactPower(base: Ratio, [n, degree]: Ratio): Ratio | undefined {
  const size = n < 0n ? -n : n;
  if (base[0] <= 0n || size > MAX_EXPANDED_POWER || degree > MAX_EXPANDED_POWER) return undefined;
  const [p, q] = base.map((part) => BigInt(Math.round(Number(part) ** (1 / Number(degree)))));
  if (p ** degree !== base[0] || q ** degree !== base[1]) return undefined;
  return n < 0n ? [q ** size, p ** size] : [p ** size, q ** size];
}

/** The form of any other operation than arithmetic: an atom, but for the values at which limits are often taken. */
function functionForm(op: number, operands: readonly Form[], range: Interval): Form | undefined {
  const [a] = operands;
  const number = ratioOf(a);
  const lone = a.length === 1 && a[0].powers.length === 1 && a[0].powers[0][1] === 1 ? a[0] : undefined;
  const atom = lone?.powers[0][0];
  if (lone && atom?.key === "pi" && lone.factor[1] <= 2n && (op === Op.Sin || op === Op.Cos)) {
    const quarterTurns = (2n * lone.factor[0]) / lone.factor[1] + (op === Op.Cos ? 1n : 0n);
    return constantForm([[0n, 1n, 0n, -1n][Number(quarterTurns & 3n)], 1n]);
  }
  if (op === Op.Log && atom?.logarithm && lone?.factor[0] === lone?.factor[1]) return atom.logarithm;
  if (op === Op.Atan && number?.[1] === 1n && number[0] * number[0] === 1n)
    return multiplied(PI.form as Form, [{ factor: ratio(number[0], 4n), powers: [] }]);
  const [n, m] = (operands.length === 2 && ratioOf(operands[1])) || [];
  const exponent: Ratio | undefined =
    op === Op.Sqrt
      ? [1n, 2n]
      : n && m && op === Op.Pow
        ? [n, m]
        : n && m && op === Op.Root
          ? ratio(m, n)
          : undefined;
  const power = number && exponent && exactPower(number, exponent);
  if (power) return constantForm(power);
  const key = `${op}(${operands.map(keyOf).join()})`;
  if (key.length > MAX_KEY_LENGTH) return undefined;
  const square = op === Op.Sqrt && number && number[0] > 0n ? number : undefined;
  return atomForm({ key, range, square, logarithm: op === Op.Exp ? a : undefined });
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
  return functionForm(op, [x, y, z].slice(0, OPERATIONS[op].arity), range);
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

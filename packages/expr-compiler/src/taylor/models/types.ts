import type { Interval, Warning } from "@tightbound/interval";
import type { FormulaInput, ValueOrRange } from "../../types.ts";

/** Options of `taylorModel`. */
export interface TaylorModelOptions {
  /** The highest degree, from 1 to 32. Order 1 is affine arithmetic. Default: that of the models given, or else 5. */
  readonly order?: number;
}

/** A model, or a constant: a number, exact text or an interval. */
export type TaylorOperand = TaylorModel | ValueOrRange;

/** One term of a model's polynomial, in the scaled variables (x − centre)/scale. */
export interface TaylorTerm {
  readonly coefficient: number;
  /** One for each variable. */
  readonly exponents: readonly number[];
}

/** A variable of a model. Its scaled form, (x − centre)/scale, lies in [−1, 1]. */
export interface TaylorVariable {
  readonly name: string;
  readonly range: Interval;
  readonly centre: number;
  readonly scale: number;
}

/**
 * A function on a box, as a polynomial and a remainder. Wherever the function has a value, that lies in the
 * polynomial's exact value plus the remainder. Models are immutable. Two combine if their variables and orders agree.
 */
export interface TaylorModel {
  readonly variables: readonly TaylorVariable[];
  readonly order: number;
  /** It is centred on 0, and holds all rounding errors too. */
  readonly remainder: Interval;
  /** Whether the function is proved to have a value on the whole box. */
  readonly defined: boolean;
  /** Whether it is proved defined, and no jump touches the box. */
  readonly continuous: boolean;
  readonly warnings: readonly Warning[];
  /** The terms that are not 0, by rising degree. */
  terms(): TaylorTerm[];
  /** Bounds on the values over the box, or where the variables that are named have these values within it. */
  enclose(values?: Readonly<Record<string, ValueOrRange>>): Interval;
  add(other: TaylorOperand): TaylorModel;
  sub(other: TaylorOperand): TaylorModel;
  mul(other: TaylorOperand): TaylorModel;
  div(other: TaylorOperand): TaylorModel;
  neg(): TaylorModel;
  /** A function of this model: a name such as `"sin"`, or a formula in one variable such as `"exp(-u^2)"`. */
  apply(formula: FormulaInput): TaylorModel;
  /**
   * Puts models or constants in the place of variables. Each must be proved to stay in its variable's range.
   * Models of another box must replace all that the constants do not.
   */
  substitute(values: Readonly<Record<string, TaylorOperand>>): TaylorModel;
  /** The integral by a variable, from a value in its range, or by default from the lower end. */
  integrate(variable: string, from?: ValueOrRange): TaylorModel;
}

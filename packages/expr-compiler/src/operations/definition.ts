// All that is known of one operation. The rules for any precision and for narrowing are handed their libraries,
// and do not import them, so that a bundle that only evaluates leaves those out.

import type { Interval } from "@tightbound/interval";
import type { PreciseInterval } from "@tightbound/interval/precise";
import type { Arithmetic, PreciseLibrary } from "./arithmetic.ts";
import type { Op, STEERING } from "./opcodes.ts";
import type { TaylorRule } from "./series.ts";
import type { Rule } from "./terms.ts";

/** Where an operation has a value. */
export interface Domain {
  /** As a formula in the parameters. */
  readonly condition: string;
  /** What it would have to do outside, as in "… may divide by zero". It starts with a regular verb. */
  readonly complaint: string;
  /** The one operand that a message should show. Default: all. */
  readonly culprit?: number;
  readonly hasPoint: (a: number, b: number, c: number) => boolean;
  /** Whether the whole box is proved to be inside. `range` is what the interval rule gave. */
  readonly hasBox: <I>(m: Arithmetic<I>, a: I, b: I, c: I, range: I) => boolean;
}

/** Where an operation has a value but is not continuous. */
export interface Jumps {
  /** As a formula in the parameters. */
  readonly condition: string;
  /** Whether one may touch the box. */
  readonly touch: <I>(m: Arithmetic<I>, a: I, b: I, c: I) => boolean;
  /** A condition that is 0 on the jumps, and that has no jump elsewhere. */
  readonly isOff: Rule;
}

/** An interval rule that serves every precision. */
export type Range = <I>(m: Arithmetic<I>, a: I, b: I, c: I) => I;

/** Bounds on the values in the domain: by one rule for every precision, or by the library's function for each. */
type Enclosure =
  | { readonly range: Range }
  | {
      readonly range?: undefined;
      readonly interval: (a: Interval, b: Interval, c: Interval) => Interval;
      readonly precise: (
        p: PreciseLibrary,
        bits: number,
        a: PreciseInterval,
        b: PreciseInterval,
        c: PreciseInterval,
      ) => PreciseInterval;
    };

export type ReverseLibrary = typeof import("@tightbound/interval/reverse") &
  Pick<typeof import("@tightbound/interval/internal"), "narrowOperands">;

/**
 * Parts of the operands that keep every point at which the operation has a value in z. If there is no such point,
 * any may be empty. Those left off the end stay as they are.
 */
export type ReverseRule = (
  rev: ReverseLibrary,
  z: Interval,
  a: Interval,
  b: Interval,
  c: Interval,
) => Interval[];

/** One T for each operand. */
type Each<Arity, T> = Arity extends 1 ? readonly [T] : Arity extends 2 ? readonly [T, T] : readonly [T, T, T];

interface Operands<Arity> {
  readonly parameters: Each<Arity, string>;
  /** Arguments in the domain and clear of jumps and kinks, at which the tests compare every rule with mpmath. */
  readonly samples: readonly [Each<Arity, number>, ...Each<Arity, number>[]];
  /**
   * The derivative by each operand, away from jumps. At a kink it holds the slopes of all sides.
   * "zero" is for a function that is constant between its jumps.
   */
  readonly partials: Each<Arity, Rule> | "zero";
}

/** The names to call it by, in lower case and the usual one first, or the operator that `syntax` has for it. */
type Spelling =
  | { readonly names: string; readonly symbol?: string }
  | { readonly names?: undefined; readonly symbol: string };

/**
 * The expression for `toSourceCode`, or one for JavaScript and one for C, or null if they have none.
 * A, B and C are the operands, and `@` marks a function of the language's library. C gets `==` and `fabs` for
 * `===` and `@abs`.
 */
export type Code = string | readonly [javascript: string, c: string] | null;

interface Rules {
  /** A few words for an editor. */
  readonly meaning: string;
  /** A call may have more arguments, which are taken in from the left. */
  readonly isVariadic?: true;
  /** The parameters that the domain confines to integers. */
  readonly integers?: readonly string[];
  /** Swapping the two operands changes no bit of the result. */
  readonly isCommutative?: true;
  /** Its values are 0 and 1. */
  readonly isBoolean?: true;
  readonly domain: Domain | "all";
  readonly jumps: Jumps | "none";
  /** Ordinary floating point, with no regard for the domain. */
  readonly float: (...operands: number[]) => number;
  readonly code: Code;
  /** `float` as a JavaScript expression, for `toFunction`. Default: a call of `float`. */
  readonly inline?: (a: string, b: string) => string;
  readonly reverse: ReverseRule;
  readonly taylor: TaylorRule;
}

/** Operands that an operation does not have repeat a, and no rule is given an empty one. */
export type Definition = Spelling & (Operands<1> | Operands<2> | Operands<3>) & Enclosure & Rules;

export type OperationName = Exclude<keyof typeof Op, (typeof STEERING)[number]>;

/** A key that is no opcode yet is a type error, until `npm run generate` has numbered it. */
export type Family = Partial<Record<OperationName, Definition>>;

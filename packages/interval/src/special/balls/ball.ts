// The arithmetic in which each special function is written once, for every precision.
//
// Every operation returns a ball that holds the exact result for all members of its operands, so a formula needs no
// analysis of rounding: only what it truncates needs a bound. What cancels is won back by a run with more bits.

import type { Enclosure } from "../../bigfloat/enclosure.ts";
import type { Ball as Register } from "../../elementary/kernels/ball.ts";
import type { Dyadic } from "../../float/dyadic.ts";

export type { Register };

/** Exactly this double or binary fraction. */
export type Exact = number | Dyadic;

/** Thrown where a ball is too wide to go on, as in a division by one that holds 0. More bits may help. */
export const UNSETTLED = "unsettled";

/** Thrown when a run has used up its operations, so that no loop over balls can hang. */
export const EXHAUSTED = "exhausted";

/** A fast path that works in place. It writes f(x) to `out`, or returns false if it does not cover x. */
export type Quick = (out: Register, x: number) => boolean;

/** A bounded set of reals. A number as an operand is exactly that double. */
export interface Ball {
  add(y: Ball | number): Ball;
  sub(y: Ball | number): Ball;
  mul(y: Ball | number): Ball;
  div(y: Ball | number): Ball;
  neg(): Ball;
  /** x·2ⁿ. */
  scale(n: number): Ball;
  sqrt(): Ball;
  exp(): Ball;
  log(): Ball;
  logp1(): Ball;
  sin(): Ball;
  cos(): Ball;
  /** x ± |error|. */
  widen(error: Ball): Ball;
  /** One number that is at least |x| throughout. */
  magnitude(): Ball;
  /** One number in or next to the ball. */
  mid(): Ball;
  /** Whether every member is positive. */
  isPositive(): boolean;
  /** A double at or below every member. */
  below(): number;
  /** A double at or above every member. */
  above(): number;
  /** A double near the ball. It serves to choose a method, and proves nothing. */
  guess(): number;
  /** About log₂ of the magnitude, for the same purpose. It is −∞ only for exactly 0. */
  size(): number;
  /** The value by a fast path, if this is one double and the precision is that of the path. */
  via(quick: Quick): Ball | undefined;
}

/** A real number, as a way to enclose it to any number of bits. */
export type Constant = (bits: number) => Enclosure;

/** The balls of one precision. */
export interface Balls {
  /** A series may stop when its rest is this many bits below its sum. */
  readonly bits: number;
  of(x: Exact): Ball;
  pi(): Ball;
  constant(value: Constant): Ball;
}

/** A function at a point. Arguments that it does not have repeat a. */
export type Formula = (m: Balls, a: Ball, b: Ball, c: Ball) => Ball;

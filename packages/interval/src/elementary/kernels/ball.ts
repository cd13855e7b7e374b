// Double-double arithmetic with a running error bound: every operation returns a ball that holds the
// exact result for all members of its operands, so a formula built from them needs no proof of its own.
//
// Throughout the kernels u = 2⁻⁵³, and an operation with the rounded result z errs by at most u|z|.
// Callers keep every head at 0 or between 2⁻²⁵⁰ and 2²⁵⁰ in size, so the error-free steps are exact.
// Radii are rounded to nearest and take a head for its whole centre, and small terms may underflow:
// `settle` allows for all three.
// Each operation writes to `out`, which may be an operand, and returns it.

import { productError, sumError } from "../../float/error-free.ts";
import { UNIT_ROUNDOFF as U } from "../../float/rounding-bounds.ts";

/** The reals within `radius` of head + tail, where head is that sum rounded to nearest. */
export class Ball {
  // `declare` keeps the fields from starting as undefined, so that the engine stores them as doubles.
  declare head: number;
  declare tail: number;
  declare radius: number;

  constructor(head: number, tail: number) {
    this.head = head;
    this.tail = tail;
    this.radius = U * Math.abs(tail);
  }
}

/** A constant whose tail is correctly rounded or, without arguments, a register to work in. */
export function ball(head = NaN, tail = NaN): Ball {
  return new Ball(head, tail);
}

/** Exactly x. */
export function exact(out: Ball, x: number): Ball {
  out.head = x;
  out.tail = 0;
  out.radius = 0;
  return out;
}

/** The reals within `radius` of a + b. */
export function around(out: Ball, a: number, b: number, radius: number): Ball {
  const head = a + b;
  out.head = head;
  out.tail = sumError(a, b, head);
  out.radius = radius;
  return out;
}

/** Entry `index` of a table. */
export function lookUp(out: Ball, table: readonly number[], index: number): Ball {
  const tail = table[2 * index + 1];
  out.head = table[2 * index];
  out.tail = tail;
  out.radius = U * Math.abs(tail);
  return out;
}

/** a·factor, where factor is plus or minus a power of two. */
export function scale(out: Ball, a: Ball, factor: number): Ball {
  out.head = a.head * factor;
  out.tail = a.tail * factor;
  out.radius = a.radius * Math.abs(factor);
  return out;
}

/** a + b, or a − b when `sign` is −1. Only `tails` and `tail` are rounded. */
export function add(out: Ball, a: Ball, b: Ball, sign = 1): Ball {
  const addend = sign * b.head;
  const head = a.head + addend;
  const tails = a.tail + sign * b.tail;
  const tail = sumError(a.head, addend, head) + tails;
  return around(out, head, tail, a.radius + b.radius + U * (Math.abs(tails) + Math.abs(tail)));
}

/** a − b. */
export function subtract(out: Ball, a: Ball, b: Ball): Ball {
  return add(out, a, b, -1);
}

/**
 * a·b. Each cross term is rounded once alone and once in their sum, and the product of the tails,
 * which is left out, is at most u times either: 3u of their sizes covers all three.
 */
export function multiply(out: Ball, a: Ball, b: Ball): Ball {
  const head = a.head * b.head;
  const left = a.head * b.tail;
  const right = a.tail * b.head;
  const tail = productError(a.head, b.head, head) + (left + right);
  const inherited = Math.abs(a.head) * b.radius + (Math.abs(b.head) + b.radius) * a.radius;
  return around(out, head, tail, inherited + U * (3 * (Math.abs(left) + Math.abs(right)) + Math.abs(tail)));
}

/**
 * a/b = head + (a − head·b)/b. The remainder of the heads is exact, `residual` is within `doubt` of
 * a − head·b, and dividing it by b's head instead of b errs by |tail|·spread/|b|.
 * The radius is not finite if b holds zero.
 */
export function divide(out: Ball, a: Ball, b: Ball): Ball {
  const head = a.head / b.head;
  const product = head * b.head;
  const remainder = a.head - product - productError(head, b.head, product) + a.tail;
  const cross = head * b.tail;
  const residual = remainder - cross;
  const tail = residual / b.head;
  const rounding = U * (Math.abs(remainder) + Math.abs(cross) + Math.abs(residual));
  const doubt = a.radius + Math.abs(head) * b.radius + rounding;
  const spread = Math.abs(b.tail) + b.radius;
  const least = Math.max(Math.abs(b.head) - 2 * spread, 0);
  return around(out, head, tail, (doubt + Math.abs(tail) * spread) / least + U * Math.abs(tail));
}

/**
 * √a, for a positive head. With a = head² + d, √a = head + (d − (√a − head)²)/(2·head),
 * where |√a − head| ≤ |d|/head and `residual` is within `doubt` of d.
 */
export function squareRoot(out: Ball, a: Ball): Ball {
  const head = Math.sqrt(a.head);
  const square = head * head;
  const residual = a.head - square - productError(head, head, square) + a.tail;
  const tail = residual / (2 * head);
  const doubt = a.radius + U * Math.abs(residual);
  const step = (Math.abs(residual) + doubt) / head;
  return around(out, head, tail, (doubt + step * step) / (2 * head) + U * Math.abs(tail));
}

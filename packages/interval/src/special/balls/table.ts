// A fast path from Taylor polynomials at the multiples of 1/64. Each is made from balls when it is first needed.

import { around } from "../../elementary/kernels/ball.ts";
import { nearestInteger } from "../../elementary/kernels/nearest-integer.ts";
import { productError, sumError } from "../../float/error-free.ts";
import { UNIT_ROUNDOFF as U } from "../../float/rounding-bounds.ts";
import type { Ball, Balls, Quick, Register } from "./ball.ts";
import { apart } from "./double-double.ts";

export const DEGREE = 11;

export interface Expansion {
  /** The Taylor coefficients of f at the centre, up to `DEGREE`. */
  readonly coefficients: readonly Ball[];
  /** At least |f(z) − f(centre)| for complex z within ½ of the centre, where f must be analytic. */
  readonly variation: Ball;
}

/** After the heads of the coefficients come the tails of the first two, and the error as a quadratic in |d|. */
const TAILS = 12;
const ERRORS = 14;

/**
 * The node for f(centre + d) = c₀ + c₁d + d²·Q(d), with |d| ≤ 2⁻⁷.
 *
 * By Cauchy's estimate, the terms left out are under variation·(2|d|)¹²·64/63 < variation·d²·2⁻⁵⁷. In Horner's rule
 * and the two products after it, the term of degree k is rounded at most 2k − 1 times.
 */
function nodeOf({ coefficients, variation }: Expansion): Float64Array {
  const node = new Float64Array(ERRORS + 3);
  let quadratic = variation.scale(-57);
  for (const [k, coefficient] of coefficients.entries()) {
    node[k] = coefficient.guess();
    const rest = coefficient.sub(node[k]);
    if (k < 2) {
      node[TAILS + k] = rest.guess();
      node[ERRORS + k] = rest
        .sub(node[TAILS + k])
        .magnitude()
        .above();
    } else {
      const error = rest.magnitude().add(2 * k * U * Math.abs(node[k]));
      quadratic = quadratic.add(error.scale(14 - 7 * k));
    }
  }
  node[ERRORS + 2] = quadratic.above();
  return node;
}

/**
 * A function that writes f(x + shift) to a register, for a small integer shift and an x that is 0 or from 10⁻⁴⁵ to
 * 10⁶ in size. It keeps a node for each 1/64 that it is asked about, so callers confine x to a modest range.
 *
 * d is exact, and so are c₀ + c₁d as `head` and the two errors beside it. The other five operations are rounded.
 */
export function taylorTable(
  expand: (m: Balls, centre: Ball) => Expansion,
): (out: Register, x: number, shift?: number) => Register {
  const nodes = new Map<number, Float64Array>();
  const make = (index: number): Float64Array => {
    const node = apart((m) => nodeOf(expand(m, m.of(index / 64))));
    nodes.set(index, node);
    return node;
  };
  return (out, x, shift = 0) => {
    const steps = nearestInteger(x * 64);
    const index = (steps + 64 * shift) | 0;
    const node = nodes.get(index) ?? make(index);
    const d = x - steps / 64;
    let q = node[11];
    for (let k = 10; k > 1; k--) q = q * d + node[k];
    const linear = node[1] * d;
    const head = node[0] + linear;
    const errors = sumError(node[0], linear, head) + productError(node[1], d, linear);
    const cross = node[TAILS + 1] * d;
    const tails = node[TAILS] + cross;
    const low = errors + tails;
    const tail = low + q * d * d;
    const rounding = Math.abs(errors) + Math.abs(cross) + Math.abs(tails) + Math.abs(low) + Math.abs(tail);
    const distance = Math.abs(d);
    const known = node[ERRORS] + distance * (node[ERRORS + 1] + distance * node[ERRORS + 2]);
    return around(out, head, tail, known + U * rounding);
  };
}

/** A table as the fast path for least ≤ |x| < 64. Next to a zero, where its error counts, it gives way to the series. */
export function tabled(expand: (m: Balls, centre: Ball) => Expansion, least = 1): Quick {
  const table = taylorTable(expand);
  return (out, x) =>
    Math.abs(x) >= least && Math.abs(x) < 64 && table(out, x).radius < 0.25 * U * Math.abs(out.head);
}

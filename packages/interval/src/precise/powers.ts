import { requireInteger } from "../arguments/checks.ts";
import type { Enclosure, Kernel } from "../bigfloat/enclosure.ts";
import * as powers from "../bigfloat/powers.ts";
import { ONE, ZERO } from "../bigfloat/rounded.ts";
import { InvalidArgumentError } from "../errors.ts";
import { type Bound, boundSign, compareBounds } from "./bound.ts";
import { type Branch, type End, endsOf, hullOf, image, type Value } from "./image.ts";
import { asOperand, between, EMPTY, type PreciseInterval, type PreciseLike } from "./interval.ts";
import { abs } from "./piecewise.ts";
import { intersection } from "./sets.ts";

function requireOrder(operation: string, n: number): void {
  requireInteger(`${operation}: n`, n, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
}

/** The branches of a power or root of order n: for x ≥ 0 and, if n is odd, its mirror image. */
function branchesOf(n: number): Branch[] {
  const origin = (side: number): End => ({ at: 0, limit: n > 0 ? undefined : side * Infinity });
  const far = (side: number): End => ({ at: side * Infinity, limit: n > 0 ? side * Infinity : 0 });
  const positive: Branch = [origin(1), far(1)];
  return n % 2 === 0 ? [positive] : [[far(-1), origin(-1)], positive];
}

/** xⁿ for an integer n. x⁰ is 1 even at zero; a negative n leaves zero out. */
export function pown(x: PreciseLike, n: number, precision: number): PreciseInterval {
  requireOrder("pown", n);
  if (n === 0) return hullOf(asOperand(x) === EMPTY ? [] : [1], precision);
  const kernel: Kernel = (base, bits) => powers.pown(base, n, bits);
  return image(kernel, n % 2 === 0 ? abs(x) : x, precision, ...branchesOf(n));
}

/** The real n-th root for an integer n other than 0. An even n leaves out x < 0, and a negative n leaves out zero. */
export function rootn(x: PreciseLike, n: number, precision: number): PreciseInterval {
  requireOrder("rootn", n);
  if (n === 0) throw new InvalidArgumentError("rootn: n must be an integer other than 0, got 0");
  return image((radicand, bits) => powers.rootn(radicand, n, bits), x, precision, ...branchesOf(n));
}

/** The real cube root. */
export function cbrt(x: PreciseLike, precision: number): PreciseInterval {
  return rootn(x, 3, precision);
}

/** xʸ, or its limit at a corner with x = 0 or at infinity, which follows the sign of y·log x. */
function cornerPower(x: Bound, y: Bound): Value {
  if (typeof x !== "number" && typeof y !== "number" && boundSign(x) > 0) {
    return (bits: number): Enclosure => powers.pow(x, y, bits);
  }
  return [0, 1, Infinity][1 + compareBounds(x, ONE) * boundSign(y)];
}

/** xʸ over x > 0, and x = 0 with y > 0. For negative bases, see `pown` and `rootn`. */
export function pow(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  const [base, exponent] = [intersection(x, between(ZERO, Infinity)), asOperand(y)];
  if (boundSign(base.hi) === 0) return hullOf(boundSign(exponent.hi) > 0 ? [0] : [], precision);
  // The power is monotone in each argument while the other is fixed, so it is extreme at corners.
  return hullOf(
    endsOf(base).flatMap((a) => endsOf(exponent).map((b) => cornerPower(a, b))),
    precision,
  );
}

/** √(x² + y²). */
export function hypot(x: PreciseLike, y: PreciseLike, precision: number): PreciseInterval {
  const [run, rise] = [abs(x), abs(y)];
  const length = (a: Bound, b: Bound): Value =>
    typeof a === "number" || typeof b === "number"
      ? Infinity
      : (bits: number): Enclosure => powers.hypot(a, b, bits);
  const isEmpty = run === EMPTY || rise === EMPTY;
  return hullOf(isEmpty ? [] : [length(run.lo, rise.lo), length(run.hi, rise.hi)], precision);
}

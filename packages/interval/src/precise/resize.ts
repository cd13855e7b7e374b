// Widening and cutting intervals.

import { requireRatio } from "../arguments/checks.ts";
import { dyadic, roundedSum } from "../bigfloat/rounded.ts";
import { InvalidArgumentError } from "../errors.ts";
import type { Dyadic } from "../float/dyadic.ts";
import { add, fma, sub } from "./arithmetic.ts";
import {
  type Bound,
  boundSign,
  compareBounds,
  fit,
  greater,
  lesser,
  MAX_EXPONENT,
  MAX_PRECISION,
  negateBound,
} from "./bound.ts";
import { asOperand, between, type PreciseInterval, type PreciseLike } from "./interval.ts";
import { mid } from "./measures.ts";
import { type PreciseNumber, publish, toBound } from "./number.ts";

/** x + [−radius, radius]. */
export function inflate(x: PreciseLike, radius: PreciseNumber | bigint, precision: number): PreciseInterval {
  const reach = toBound(radius);
  if (!(boundSign(reach) >= 0)) {
    throw new InvalidArgumentError(`inflate: the radius must be zero or more, got ${publish(reach)}`);
  }
  return add(x, between(negateBound(reach), reach), precision);
}

/** Whether `mid(x, precision)` lies strictly between the bounds, so that `bisect` gives two smaller intervals. */
export function isBisectable(x: PreciseLike, precision: number): boolean {
  const { lo, hi } = asOperand(x);
  const cut = mid(x, precision);
  return typeof cut !== "number" && compareBounds(lo, cut) < 0 && compareBounds(cut, hi) < 0;
}

/** The nearest number of this precision beyond x. The step is below the last bit that any bound can have. */
function neighbour(x: Dyadic, precision: number, direction: "down" | "up"): Bound {
  const step = dyadic(direction === "up" ? 1n : -1n, -MAX_EXPONENT - MAX_PRECISION - 1);
  return fit(roundedSum(x, step, precision, direction), precision, direction);
}

/** A number of this precision strictly inside a bisectable x, about `ratio` of the way up. */
function cutAt(x: PreciseInterval, ratio: number, precision: number): Bound {
  const { lo, hi } = x;
  if (ratio === 0.5 || typeof lo === "number" || typeof hi === "number") return mid(x, precision);
  const wanted = fma(sub(hi, lo, precision).lo, ratio, lo, precision).lo;
  return lesser(greater(wanted, neighbour(lo, precision, "up")), neighbour(hi, precision, "down"));
}

/**
 * Two smaller intervals that share one point of this precision and make up x; the first has about `ratio` of
 * its width. Without a ratio, or if x is unbounded, the point is `mid(x, precision)`.
 *
 * @throws {InvalidArgumentError} unless `isBisectable(x, precision)` and 0 < ratio < 1.
 */
export function bisect(
  x: PreciseLike,
  ...settings: [precision: number] | [ratio: number, precision: number]
): [PreciseInterval, PreciseInterval] {
  const [ratio, precision] = settings.length !== 2 ? [0.5, settings[0]] : settings;
  const whole = asOperand(x);
  requireRatio(ratio);
  if (!isBisectable(whole, precision)) {
    throw new InvalidArgumentError(`bisect: no number of ${precision} bits lies strictly inside ${whole}`);
  }
  const cut = cutAt(whole, ratio, precision);
  return [between(whole.lo, cut), between(cut, whole.hi)];
}

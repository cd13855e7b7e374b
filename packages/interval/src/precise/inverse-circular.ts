import { pi } from "../bigfloat/constants.ts";
import { type Enclosure, mul, scale, whole } from "../bigfloat/enclosure.ts";
import * as inverse from "../bigfloat/inverse-circular.ts";
import { dyadic, ZERO } from "../bigfloat/rounded.ts";
import type { Dyadic } from "../float/dyadic.ts";
import { type Bound, boundSign } from "./bound.ts";
import { endsOf, hullOf, image, type Real } from "./image.ts";
import { asOperand, type PreciseInterval, type PreciseLike } from "./interval.ts";

/** n·π/2. */
function rightAngles(n: number): Real {
  return (bits: number): Enclosure => mul(whole(n), scale(pi(bits), -1), bits);
}

/** The inverse of sin, over |x| ≤ 1. */
export function asin(x: PreciseLike, precision: number): PreciseInterval {
  return image(inverse.asin, x, precision, [{ at: -1 }, { at: 1 }]);
}

/** The inverse of cos, over |x| ≤ 1. */
export function acos(x: PreciseLike, precision: number): PreciseInterval {
  return image(inverse.acos, x, precision, [{ at: -1 }, { at: 1 }]);
}

/** The inverse of tan. */
export function atan(x: PreciseLike, precision: number): PreciseInterval {
  return image(inverse.atan, x, precision, [
    { at: -Infinity, limit: rightAngles(-1) },
    { at: Infinity, limit: rightAngles(1) },
  ]);
}

/** atan2(1, x): the inverse of cot with values between 0 and π. */
export function acot(x: PreciseLike, precision: number): PreciseInterval {
  return image(inverse.acot, x, precision, [
    { at: -Infinity, limit: rightAngles(2) },
    { at: Infinity, limit: 0 },
  ]);
}

/** The angle of a corner of a box, or its limit if the corner is at infinity. The origin has none. */
function cornerAngle(y: Bound, x: Bound): Real[] {
  if (boundSign(x) === 0 && boundSign(y) === 0) return [];
  if (x === -Infinity && typeof y !== "number" && boundSign(y) < 0) return [rightAngles(-2)];
  const isFar = typeof x === "number" || typeof y === "number";
  const direction = (a: Bound): Dyadic =>
    typeof a === "number" ? dyadic(BigInt(Math.sign(a))) : isFar ? ZERO : a;
  return [(bits: number): Enclosure => inverse.atan2(direction(y), direction(x), bits)];
}

/** The angle of (x, y) in (−π, π], over all points but the origin. */
export function atan2(y: PreciseLike, x: PreciseLike, precision: number): PreciseInterval {
  const [rise, run] = [asOperand(y), asOperand(x)];
  const crossesCut = boundSign(run.lo) < 0 && boundSign(rise.lo) < 0 && boundSign(rise.hi) >= 0;
  if (crossesCut) return hullOf([rightAngles(-2), rightAngles(2)], precision);
  // Off the cut the angle is monotone along each edge, so it is extreme at corners.
  return hullOf(
    endsOf(rise).flatMap((b) => endsOf(run).flatMap((a) => cornerAngle(b, a))),
    precision,
  );
}

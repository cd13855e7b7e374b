import * as circular from "../bigfloat/circular.ts";
import type { Enclosure, Kernel } from "../bigfloat/enclosure.ts";
import { negate, roundedSum, signOf, sizeOf } from "../bigfloat/rounded.ts";
import type { Dyadic } from "../float/dyadic.ts";
import { endsOf, hullOf, type Value } from "./image.ts";
import { asOperand, EMPTY, type PreciseInterval, type PreciseLike } from "./interval.ts";

/** Reducing an argument of 2ⁿ takes n bits of π. From n = this on, the whole range is returned instead. */
const MAX_REDUCED_SIZE = 0x10_0000;

const POLE = "pole";

/** A function's values at 0, π/2, π and 3π/2, between which it is monotone. It changes sign across a pole. */
type Landmarks = readonly (number | typeof POLE)[];

function extremeValues(kernel: Kernel, landmarks: Landmarks, x: PreciseInterval): Value[] {
  if (x === EMPTY) return [];
  const { lo, hi } = x;
  const wholeRange = landmarks.includes(POLE) ? [-Infinity, Infinity] : [-1, 1];
  if (typeof lo === "number" || typeof hi === "number") return wholeRange;
  const isOverPeriod = sizeOf(roundedSum(hi, negate(lo), 8, "down")) > 3;
  if (isOverPeriod || Math.max(sizeOf(lo), sizeOf(hi)) > MAX_REDUCED_SIZE) return wholeRange;

  const values: Value[] = [];
  if (lo !== hi) {
    // Zero is the only landmark that can be a bound, and the bounds are dealt with below.
    const last = signOf(hi) === 0 ? -1n : circular.quadrant(hi);
    for (let k = circular.quadrant(lo) + 1n; k <= last; k++) {
      const landmark = landmarks[Number(k & 3n)];
      if (landmark === POLE) return wholeRange;
      values.push(landmark);
    }
  }
  for (const end of endsOf(x) as Dyadic[]) {
    if (signOf(end) !== 0 || landmarks[0] !== POLE)
      values.push((bits: number): Enclosure => kernel(end, bits));
    else if (lo !== hi) values.push(end === lo ? Infinity : -Infinity);
  }
  return values;
}

function periodicImage(
  kernel: Kernel,
  landmarks: Landmarks,
  x: PreciseLike,
  precision: number,
): PreciseInterval {
  return hullOf(extremeValues(kernel, landmarks, asOperand(x)), precision);
}

/** The sine. */
export function sin(x: PreciseLike, precision: number): PreciseInterval {
  return periodicImage(circular.sin, [0, 1, 0, -1], x, precision);
}

/** The cosine. */
export function cos(x: PreciseLike, precision: number): PreciseInterval {
  return periodicImage(circular.cos, [1, 0, -1, 0], x, precision);
}

/** The tangent; the whole line across a pole. */
export function tan(x: PreciseLike, precision: number): PreciseInterval {
  return periodicImage(circular.tan, [0, POLE, 0, POLE], x, precision);
}

/** 1 / tan x; the whole line across a pole. */
export function cot(x: PreciseLike, precision: number): PreciseInterval {
  return periodicImage(circular.cot, [POLE, 0, POLE, 0], x, precision);
}

/** 1 / cos x; the whole line across a pole. */
export function sec(x: PreciseLike, precision: number): PreciseInterval {
  return periodicImage(circular.sec, [1, POLE, -1, POLE], x, precision);
}

/** 1 / sin x; the whole line across a pole. */
export function csc(x: PreciseLike, precision: number): PreciseInterval {
  return periodicImage(circular.csc, [POLE, 1, POLE, -1], x, precision);
}

// Reverse circular functions. The least solution at or above a double is that double or the next crossing of a
// bound of c. The distance to the crossing comes from the phase, which the forward functions give at any
// magnitude, so no multiple of π is ever formed. The greatest solution is the same problem in a mirror.

import { add, neg, sub } from "../core/arithmetic.ts";
import { HALF_PI } from "../core/half-pi.ts";
import {
  asOperand,
  bounds,
  EMPTY,
  type Interval,
  type IntervalLike,
  numsToInterval,
} from "../core/interval.ts";
import { isEmpty } from "../core/relations.ts";
import { intersection } from "../core/sets.ts";
import { PI } from "../elementary/kernels/constants.ts";
import { asin, atan, atan2, cos, cot, csc, sec, sin, tan } from "../index.ts";
import { mulRevToPair } from "./arithmetic.ts";
import { preimage, side, unaryReverse } from "./pieces.ts";
import { tighten } from "./tighten.ts";

type PointFunction = (t: number) => Interval;

/** The sine of t plus a constant, and its derivative. */
interface Wave {
  readonly value: PointFunction;
  readonly slope: PointFunction;
}

/** Where the wave next rises to `level`, from a start at which it is below. */
function nextRise({ value, slope }: Wave, start: number, level: number): number {
  const height = value(start);
  const rate = slope(start);
  // The phase is taken in [−3π/2, π/2], where a wave below the level is short of asin(level) by under a period.
  const phase = rate.lo < 0 ? sub(neg(PI), atan2(height, neg(rate))) : atan2(height, rate);
  const crossing = add(start, sub(asin(level), phase));
  // A double inside is within rounding error of the crossing, so if the wave falls there, a peak or trough is between.
  return tighten(crossing, (t) => (slope(t).lo < 0 ? Math.sign(value(t).lo) : side(value(t), level))).lo;
}

/** The least t ≥ start at which the wave is in c ⊆ [−1, 1], rounded down. */
function firstOnWave(wave: Wave, start: number, c: Interval): number {
  const position = start === -Infinity ? 0 : side(wave.value(start), c.lo, c.hi);
  if (position === 0) return start;
  if (position < 0) return nextRise(wave, start, c.lo);
  return nextRise({ value: (t) => neg(wave.value(t)), slope: (t) => neg(wave.slope(t)) }, start, -c.hi);
}

function waveRev(wave: Wave, c: IntervalLike, x: IntervalLike): Interval {
  const levels = intersection(c, bounds(-1, 1));
  const { lo, hi } = asOperand(x);
  if (isEmpty(levels) || lo > hi) return EMPTY;
  const mirrored: Wave = { value: (t) => wave.value(-t), slope: (t) => neg(wave.slope(-t)) };
  const hull = numsToInterval(firstOnWave(wave, lo, levels), -firstOnWave(mirrored, -hi, levels));
  return preimage(wave.value, levels, x, [hull]);
}

/** The hull of the members of x whose sine is in c. */
export const sinRev = /* @__PURE__ */ unaryReverse((c, x) => waveRev({ value: sin, slope: cos }, c, x));

/** The hull of the members of x whose cosine is in c. */
export const cosRev = /* @__PURE__ */ unaryReverse((c, x) =>
  waveRev({ value: cos, slope: (t) => neg(sin(t)) }, c, x),
);

/** The hull of the members of x whose secant is in c. */
export const secRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(
    sec,
    c,
    x,
    mulRevToPair(c, 1).map((cosines) => cosRev(cosines, x)),
  ),
);

/** The hull of the members of x whose cosecant is in c. */
export const cscRev = /* @__PURE__ */ unaryReverse((c, x) =>
  preimage(
    csc,
    c,
    x,
    mulRevToPair(c, 1).map((sines) => sinRev(sines, x)),
  ),
);

/** The least t ≥ start at which `rising`, which is tan or −cot, is in c; rounded down. */
function firstOnBranches(rising: PointFunction, start: number, c: Interval): number {
  if (start === -Infinity) return start;
  const value = rising(start);
  const isPole = isEmpty(value);
  const position = isPole ? -Number(c.lo > -Infinity) : side(value, c.lo, c.hi);
  if (position === 0) return start;
  const entry = c.lo === -Infinity ? neg(HALF_PI) : atan(c.lo);
  const distance = sub(entry, isPole ? neg(HALF_PI) : atan(value));
  const crossing = add(start, position < 0 ? distance : add(distance, PI));
  return tighten(crossing, (t) => {
    // t is within rounding error of the crossing, so a value of the wrong sign puts a pole between them.
    const here = rising(t);
    if (isEmpty(here)) return c.lo === -Infinity ? 0 : Math.sign(c.lo);
    if (c.lo > 1 && here.hi < 0) return 1;
    return c.lo < -1 && here.lo > 0 ? -1 : side(here, c.lo);
  }).lo;
}

function branchesRev(rising: PointFunction, c: Interval, x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  if (isEmpty(c) || lo > hi) return EMPTY;
  const hull = numsToInterval(firstOnBranches(rising, lo, c), -firstOnBranches(rising, -hi, neg(c)));
  return preimage(rising, c, x, [hull]);
}

/** The hull of the members of x whose tangent is in c. */
export const tanRev = /* @__PURE__ */ unaryReverse((c, x) => branchesRev(tan, asOperand(c), x));

/** The hull of the members of x whose cotangent is in c. */
export const cotRev = /* @__PURE__ */ unaryReverse((c, x) => branchesRev((t) => neg(cot(t)), neg(c), x));

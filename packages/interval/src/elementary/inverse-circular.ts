// The tightest enclosures of the inverse circular functions, in radians.

import { neg } from "../core/arithmetic.ts";
import { asOperand, bounds, EMPTY, type Interval, type IntervalLike } from "../core/interval.ts";
import { PI } from "./kernels/constants.ts";
import { decreasing, increasing } from "./monotonic.ts";
import { acosAt, acotAt, asinAt, atan2At, atanAt } from "./point/inverse-circular.ts";

/** The arc sine, in [−π/2, π/2], over the members of x in [−1, 1]. */
export function asin(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(asinAt, Math.max(lo, -1), Math.min(hi, 1));
}

/** The arc cosine, in [0, π], over the members of x in [−1, 1]. */
export function acos(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return decreasing(acosAt, Math.max(lo, -1), Math.min(hi, 1));
}

/** The arc tangent, in (−π/2, π/2). */
export function atan(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return increasing(atanAt, lo, hi);
}

/** The arc cotangent atan2(1, x), which is continuous and lies in (0, π). */
export function acot(x: IntervalLike): Interval {
  const { lo, hi } = asOperand(x);
  return decreasing(acotAt, lo, hi);
}

/** The angle in (−π, π] of the points (x, y) other than the origin. It jumps across the negative x axis. */
export function atan2(y: IntervalLike, x: IntervalLike): Interval {
  const { lo: bottom, hi: top } = asOperand(y);
  const { lo: left, hi: right } = asOperand(x);
  if (bottom > top || left > right) return EMPTY;
  if (bottom >= 0) return upperAngles(bottom, top, left, right);
  if (top >= 0 && left < 0) return bounds(-PI.hi, PI.hi);
  if (top <= 0) return neg(upperAngles(-top, -bottom, left, right));
  return bounds(-atan2At(-bottom, left).hi, atan2At(top, left).hi);
}

/** For a box with bottom ≥ 0. The angle falls as x grows; as y grows, it moves toward π/2. */
function upperAngles(bottom: number, top: number, left: number, right: number): Interval {
  if (top > 0) {
    return bounds(atan2At(right > 0 ? bottom : top, right).lo, atan2At(left < 0 ? bottom : top, left).hi);
  }
  return left === 0 && right === 0 ? EMPTY : bounds(right > 0 ? 0 : PI.lo, left < 0 ? PI.hi : 0);
}

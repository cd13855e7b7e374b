// The common cases of the common operations, on a couple. (a, b) is the first operand's (−lo, hi), and (c, d) the second's.
// Each rule ends in `put`. The rows in which it gives NaN are left to `intervalRule`.

import { widenModerate } from "../intervals/pair";
import { quickSmallPower } from "../intervals/power";
import { addUp, signedSqrtUp } from "../intervals/rounding";
import { EXP_ERROR, exp } from "../math/exponential";
import { LOG_ERROR, log } from "../math/logarithm";
import { isClearOfTurns, quadrant, SIN_ERROR, turnedSinOfEnd } from "../math/trigonometric";
import { Op } from "../opcodes";
import { add, all, choose, greater, lesser, magnitude, mul, negated, onlyIf, splat, TINY } from "../vector";
import { areFinite, put } from "./layout";
import { putTightly } from "./tight";

/** Among others, the lanes that `unlessNearlyExact` picks. */
// @inline
function mayBeExact(x: v128): v128 {
  return i64x2.eq(v128.and(i64x2.add(x, i64x2.splat(32)), i64x2.splat(0xfff80)), i64x2.splat(0));
}

/** Widened bounds, in the rows that `hold`. */
// @inline
function putWidened(to: usize, down: v128, up: v128, hold: v128, tight: bool): v128 {
  const kept = tight ? v128.andnot(hold, v128.or(mayBeExact(down), mayBeExact(up))) : hold;
  return put(to, down, onlyIf(kept, up));
}

/** From the values at the two ends of a function that rises, and that stays below `HUGE` in size. */
// @inline
export function putRising(to: usize, least: v128, greatest: v128, error: f64, hold: v128, tight: bool): v128 {
  const isClearOfZero = f64x2.gt(lesser(magnitude(least), magnitude(greatest)), splat(TINY));
  const down = widenModerate(negated(least), error);
  return putWidened(to, down, widenModerate(greatest, error), v128.and(hold, isClearOfZero), tight);
}

/** As `turnedSinInterval`. The ends of a narrow box nearly always share a quadrant. */
// @inline
function sine(to: usize, a: v128, b: v128, turns: i32, tight: bool): v128 {
  const low = negated(a);
  const first = turnedSinOfEnd(low, i64x2.splat(turns));
  const last = turnedSinOfEnd(b, i64x2.splat(turns));
  const least = lesser(first, last);
  const greatest = greater(last, first);
  let down = lesser(widenModerate(negated(least), SIN_ERROR), splat(1));
  let up = lesser(widenModerate(greatest, SIN_ERROR), splat(1));
  const start = quadrant(low);
  const end = quadrant(b);
  if (!all(f64x2.eq(start, end))) {
    down = choose(passes(start, end, turns - 3), splat(1), down);
    up = choose(passes(start, end, turns - 1), splat(1), up);
  }
  return putWidened(to, down, up, isClearOfTurns(low, b), tight);
}

/** Whether a quadrant that is a multiple of 4 once `offset` is added begins after `start`, and by `end`. */
// @inline
function passes(start: v128, end: v128, offset: i32): v128 {
  const here = f64x2.floor(mul(add(start, splat(offset)), splat(0.25)));
  return f64x2.ne(here, f64x2.floor(mul(add(end, splat(offset)), splat(0.25))));
}

// @inline
export function coupleRule(op: Op, to: usize, a: v128, b: v128, c: v128, d: v128, tight: bool): v128 {
  const always = i64x2.splat(-1);
  const inner = lesser(lesser(b, a), splat(0));
  const outer = greater(a, b);
  switch (op) {
    case Op.Add:
      return put(to, addUp(a, c), addUp(b, d));
    case Op.Sub:
      return put(to, addUp(a, d), addUp(b, c));
    case Op.Mul:
      return putTightly(to, a, b, c, d, false);
    case Op.Sqr:
      return putTightly(to, a, b, a, b, false);
    case Op.Div:
      return putTightly(to, a, b, c, d, true);
    case Op.Neg:
      return put(to, b, a);
    case Op.Abs:
      return put(to, inner, outer);
    case Op.Min:
      return put(to, greater(a, c), onlyIf(areFinite(add(a, b), add(c, d)), lesser(b, d)));
    case Op.Max:
      return put(to, lesser(a, c), onlyIf(areFinite(add(a, b), add(c, d)), greater(b, d)));
    case Op.Sqrt:
      return put(to, signedSqrtUp(negated(a), splat(-0.0)), signedSqrtUp(b, splat(0)));
    case Op.Pown:
      return all(f64x2.eq(d, splat(3)))
        ? put(to, quickSmallPower(a, false), quickSmallPower(b, false))
        : put(to, quickSmallPower(inner, true), quickSmallPower(outer, true));
    case Op.Exp:
      return putRising(to, exp(negated(a)), exp(b), EXP_ERROR, always, tight);
    case Op.Log:
      return putRising(to, log(negated(a)), log(b), LOG_ERROR, always, tight);
    case Op.Sin:
      return sine(to, a, b, 0, tight);
    default:
      return sine(to, a, b, 1, tight);
  }
}

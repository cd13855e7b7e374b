// The common case of `powIntervals`. One row's chain of dependent operations is longer than the processor looks ahead,
// so the work is cut into short passes, in which it overlaps several rows.

import { MAX_SLOT_BYTES, offsetMask, operandOf, targetOf, variantOf } from "../blocks/program";
import { exponentOfPower, exponentTail, POWER_ERROR, powerFrom } from "../math/power";
import { choose, isNegative, isPositive, lesser, negated, onlyIf, splat } from "../vector";
import { areFinite, COUPLE_BYTES } from "./layout";
import { putRising } from "./rules";

const SECONDS = memory.data(i32(MAX_SLOT_BYTES), 64);

/** Puts the bases of the least and the greatest power in the target, and their exponents in `SECONDS`. False if no row has any. */
function pickCorners(step: usize, bytes: usize, firstSlot: usize): bool {
  const target = targetOf(step);
  const x = operandOf(step, 0);
  const y = operandOf(step, 1);
  const xMask = offsetMask(x, firstSlot);
  const yMask = offsetMask(y, firstSlot);
  let held = splat(0);
  for (let at: usize = 0; at < bytes; at += COUPLE_BYTES) {
    const a = v128.load(x + (at & xMask));
    const b = v128.load(x + (at & xMask), 16);
    const c = v128.load(y + (at & yMask));
    const d = v128.load(y + (at & yMask), 16);
    const isOneInteger = v128.and(f64x2.eq(negated(c), d), f64x2.eq(f64x2.floor(d), d));
    const hasSigns = v128.and(isNegative(a), isNegative(lesser(c, d)));
    const hold = v128.andnot(v128.and(hasSigns, areFinite(c, d)), isOneInteger);
    const forLeast = choose(isPositive(c), b, negated(a));
    const forGreatest = choose(isPositive(c), negated(a), b);
    v128.store(target + at, onlyIf(hold, forLeast));
    v128.store(target + at, forGreatest, 16);
    v128.store(SECONDS + at, choose(f64x2.gt(forLeast, splat(1)), negated(c), d));
    v128.store(SECONDS + at, choose(f64x2.gt(forGreatest, splat(1)), d, negated(c)), 16);
    held = v128.or(held, hold);
  }
  return v128.any_true(held);
}

function takeLogarithms(target: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    v128.store(target + at, exponentOfPower(v128.load(target + at), v128.load(SECONDS + at)));
    v128.store(SECONDS + at, exponentTail);
  }
}

function takeExponentials(target: usize, bytes: usize, tight: bool): bool {
  let missing = splat(0);
  for (let at: usize = 0; at < bytes; at += COUPLE_BYTES) {
    const least = powerFrom(v128.load(target + at), v128.load(SECONDS + at));
    const greatest = powerFrom(v128.load(target + at, 16), v128.load(SECONDS + at, 16));
    missing = v128.or(missing, putRising(target + at, least, greatest, POWER_ERROR, i64x2.splat(-1), tight));
  }
  return v128.any_true(missing);
}

/** Whether any row is left. */
export function applyPower(step: usize, bytes: usize, firstSlot: usize): bool {
  if (!pickCorners(step, bytes, firstSlot)) return true;
  takeLogarithms(targetOf(step), (bytes + 16) & -COUPLE_BYTES);
  return takeExponentials(targetOf(step), bytes, variantOf(step) !== 0);
}

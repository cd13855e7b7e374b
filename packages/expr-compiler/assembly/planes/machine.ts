// Runs a program over ordinary boxes, two rows at a time. layout.ts states what every step promises.

import {
  addressAt,
  Extra,
  offsetMask,
  operandOf,
  opOf,
  STEP_BYTES,
  targetOf,
  variantOf,
} from "../blocks/program";
import { anyRule, isWidened, unlessNearlyExact } from "../interval-rules";
import { hasOwnDoubt, ownDoubt } from "../intervals/doubt";
import { Op } from "../opcodes";
import { add, all, choose, isZero, negated, onlyIf, splat, sub, unless } from "../vector";
import { areFinite, COUPLE_BYTES } from "./layout";
import { applyAnyRule, Outcome } from "./loops";
import { runProduct, runSquare } from "./products";
import { runSum } from "./sums";

/** One row as an interval. */
// @inline
function rowAt(address: usize): v128 {
  return v128.load64_lane(address, v128.load64_zero(address), 1, 16);
}

/** Applies `intervalRule` to every row, or to those that the rule for couples left. */
function applyToRows(step: usize, rows: usize, firstSlot: usize, wantsDoubts: bool, onlyLeft: bool): void {
  const op = opOf(step);
  const tight = variantOf(step) !== 0;
  const mayMissExact = tight && isWidened(op);
  const mayDoubt = wantsDoubts && hasOwnDoubt(op);
  const target = targetOf(step);
  const a = operandOf(step, 0);
  const b = operandOf(step, 1);
  const aMask = offsetMask(a, firstSlot);
  const bMask = offsetMask(b, firstSlot);
  for (let row: usize = 0; row < rows; row++) {
    const at = (row << 4) - ((row & 1) << 3);
    if (onlyLeft && !Number.isNaN(load<f64>(target + at) + load<f64>(target + at, 16))) continue;
    const x = rowAt(a + (at & aMask));
    const y = rowAt(b + (at & bMask));
    let result = splat(NaN);
    if (all(areFinite(x, y))) {
      result = anyRule(op, x, y, tight);
      if (mayMissExact) result = unlessNearlyExact(result);
      if (mayDoubt && ownDoubt(op, x, y, result)) result = splat(NaN);
    }
    v128.store64_lane(target + at, result, 0);
    v128.store64_lane(target + at, result, 1, 16);
  }
}

/** Gives up the rows in which the condition is not settled. */
function select(step: usize, bytes: usize, firstSlot: usize): void {
  for (let at: usize = 0; at < bytes; at += COUPLE_BYTES) {
    const test = addressAt(step, 0, at, firstSlot);
    const first = addressAt(step, 1, at, firstSlot);
    const second = addressAt(step, 2, at, firstSlot);
    const isSettled = isZero(add(v128.load(test), v128.load(test, 16)));
    const isFalse = isZero(v128.load(test));
    v128.store(targetOf(step) + at, choose(isFalse, v128.load(second), v128.load(first)));
    v128.store(
      targetOf(step) + at,
      onlyIf(isSettled, choose(isFalse, v128.load(second, 16), v128.load(first, 16))),
      16,
    );
  }
}

function loadCouples(target: usize, lows: usize, highs: usize, rows: usize): void {
  let at: usize = 0;
  do {
    const lo = v128.load(lows + at);
    const hi = v128.load(highs + at);
    v128.store(target + 2 * at, negated(lo));
    v128.store(target + 2 * at, unless(f64x2.lt(hi, lo), hi), 16);
    at += 16;
  } while (at < 8 * rows);
}

/** Sets the byte at `marks` of each row that is not ordinary, and tells whether there may be one. A zero bound becomes +0. */
function storeCouples(
  lows: usize,
  highs: usize,
  source: usize,
  mask: usize,
  rows: usize,
  marks: usize,
): bool {
  let finite = i64x2.splat(-1);
  let at: usize = 0;
  do {
    const down = v128.load(source + ((2 * at) & mask));
    const up = v128.load(source + ((2 * at) & mask), 16);
    v128.store(lows + at, sub(splat(0), down));
    v128.store(highs + at, add(up, splat(0)));
    finite = v128.and(finite, areFinite(down, up));
    at += 16;
  } while (at < 8 * rows);
  if (all(finite)) return false;
  for (let row: usize = 0; row < rows; row++)
    if (!Number.isFinite(load<f64>(highs + 8 * row) - load<f64>(lows + 8 * row))) store<u8>(marks + row, 1);
  return true;
}

function compute(step: usize, rows: usize, firstSlot: usize, wantsDoubts: bool): void {
  const op = opOf(step);
  const bytes = rows << 4;
  const isQuick = variantOf(step) === 0;
  const hasSlots = operandOf(step, 0) >= firstSlot && operandOf(step, 1) >= firstSlot;
  if (op === Extra.Sum) runSum(step, bytes);
  else if (op === Op.Select) select(step, bytes, firstSlot);
  else if (op === Op.Mul && isQuick && hasSlots) runProduct(step, bytes);
  else if (op === Op.Sqr && isQuick && hasSlots) runSquare(step, bytes);
  else {
    const outcome = applyAnyRule(step, bytes, firstSlot);
    if (outcome !== Outcome.Done)
      applyToRows(step, rows, firstSlot, wantsDoubts, outcome === Outcome.RowsLeft);
  }
}

/** As `enclose`. It marks the rows that are not ordinary in the bytes at `marks`, and is false if there is none. */
export function encloseOrdinary(
  program: usize,
  end: usize,
  firstSlot: usize,
  blockRows: usize,
  rows: usize,
  marks: usize,
  wantsDoubts: bool,
): bool {
  let hasMarks = false;
  for (let start: usize = 0; start < rows; start += blockRows) {
    const count = min(blockRows, rows - start);
    for (let step = program; step < end; step += STEP_BYTES) {
      const a = operandOf(step, 0);
      const b = operandOf(step, 1) + 8 * start;
      if (opOf(step) === Extra.Load) loadCouples(targetOf(step), a + 8 * start, b, count);
      else if (opOf(step) !== Extra.Store) compute(step, count, firstSlot, wantsDoubts);
      else if (
        storeCouples(b, operandOf(step, 2) + 8 * start, a, offsetMask(a, firstSlot), count, marks + start)
      )
        hasMarks = true;
    }
  }
  return hasMarks;
}

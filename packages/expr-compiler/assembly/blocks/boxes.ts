// Runs a program over boxes, one row to a vector.

import { missesDomain } from "../domains";
import { anyRule, intervalRule, isWidened, unlessNearlyExact } from "../interval-rules";
import { lower, upper } from "../intervals/pair";
import { selectIntervals } from "../intervals/steps";
import { Op, UNDEFINED } from "../opcodes";
import { isMissing, some, splat } from "../vector";
import { storeDoubts, trackDoubts } from "./doubts";
import {
  Extra,
  offsetMask,
  operandAt,
  operandOf,
  opOf,
  Rounding,
  redoRow,
  STEP_BYTES,
  targetOf,
  variantOf,
} from "./program";
import { applyMultiple, tryQuickArithmetic } from "./quick-arithmetic";
import { loadIntervals, storeIntervals } from "./transfer";

/** Applies the step's rule to a block, and tells whether any lane came out NaN. */
// @inline
function applyRule(op: Op, step: usize, rows: usize, firstSlot: usize, isInlined: bool = true): bool {
  const tight = variantOf(step) !== 0;
  const mayMissExact = tight && isWidened(op);
  const target = targetOf(step);
  const a = operandOf(step, 0);
  const b = operandOf(step, 1);
  const aMask = offsetMask(a, firstSlot);
  const bMask = offsetMask(b, firstSlot);
  let missing = splat(0);
  let at: usize = 0;
  do {
    const x = v128.load(a + (at & aMask));
    const y = v128.load(b + (at & bMask));
    let result = isInlined ? intervalRule(op, x, y, tight) : anyRule(op, x, y, tight);
    if (mayMissExact) result = unlessNearlyExact(result);
    v128.store(target + at, result);
    missing = v128.or(missing, isMissing(result));
    at += 16;
  } while (at < 16 * rows);
  return v128.any_true(missing);
}

// The commonest operations get a loop of their own, with the rule inlined and its constants hoisted.
// Each must be a function, or the optimiser folds the loops back into one.

function applyAdd(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Add, step, rows, firstSlot);
}

function applySub(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Sub, step, rows, firstSlot);
}

function applyMul(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Mul, step, rows, firstSlot);
}

function applyDiv(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Div, step, rows, firstSlot);
}

function applySin(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Sin, step, rows, firstSlot);
}

function applyCos(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Cos, step, rows, firstSlot);
}

function applyPow(step: usize, rows: usize, firstSlot: usize): bool {
  return applyRule(Op.Pow, step, rows, firstSlot);
}

function applyAnyRule(step: usize, rows: usize, firstSlot: usize): bool {
  const op = opOf(step);
  if (op === Op.Add) return applyAdd(step, rows, firstSlot);
  if (op === Op.Sub) return applySub(step, rows, firstSlot);
  if (op === Op.Mul) return applyMul(step, rows, firstSlot);
  if (op === Op.Div) return applyDiv(step, rows, firstSlot);
  if (op === Op.Sin) return applySin(step, rows, firstSlot);
  if (op === Op.Cos) return applyCos(step, rows, firstSlot);
  if (op === Op.Pow) return applyPow(step, rows, firstSlot);
  return applyRule(op, step, rows, firstSlot, false);
}

function redoRareRows(step: usize, rows: usize, firstSlot: usize, doubts: usize): void {
  for (let at: usize = 0; at < 16 * rows; at += 16) {
    const target = targetOf(step) + at;
    if (!some(isMissing(v128.load(target)))) continue;
    const x = operandAt(step, 0, at, firstSlot);
    const y = operandAt(step, 1, at, firstSlot);
    if (missesDomain(opOf(step), lower(x), upper(x), lower(y), upper(y))) {
      v128.store(target, splat(NaN));
      if (doubts) store<u8>(doubts + (target >> 4), UNDEFINED);
    } else {
      redoRow(step, at >> 4);
    }
  }
}

function select(step: usize, rows: usize, firstSlot: usize): void {
  for (let at: usize = 0; at < 16 * rows; at += 16) {
    const condition = operandAt(step, 0, at, firstSlot);
    v128.store(
      targetOf(step) + at,
      selectIntervals(condition, operandAt(step, 1, at, firstSlot), operandAt(step, 2, at, firstSlot)),
    );
  }
}

function runStep(step: usize, start: usize, rows: usize, firstSlot: usize, doubts: usize): void {
  const op = opOf(step);
  const a = operandOf(step, 0);
  const b = operandOf(step, 1);
  if (op === Extra.Store) {
    storeIntervals(b + 8 * start, operandOf(step, 2) + 8 * start, a, offsetMask(a, firstSlot), rows);
    if (doubts) storeDoubts(step, start, rows, firstSlot, doubts);
    return;
  }
  if (op === Op.Call) {
    for (let row: usize = 0; row < rows; row++) redoRow(step, row);
    return;
  }
  let hasRareRows = false;
  if (op === Extra.Load) loadIntervals(targetOf(step), a + 8 * start, b + 8 * start, rows);
  else if (op === Op.Select) select(step, rows, firstSlot);
  else if (op === Op.Mul && variantOf(step) === Rounding.Multiple) hasRareRows = applyMultiple(step, rows);
  else if (variantOf(step) || !tryQuickArithmetic(step, 16 * rows, firstSlot))
    hasRareRows = applyAnyRule(step, rows, firstSlot);
  if (doubts) trackDoubts(step, rows, firstSlot, doubts);
  if (hasRareRows) redoRareRows(step, rows, firstSlot, doubts);
}

/** As `evaluate`. `doubts` is 0 if they are not wanted. */
export function enclose(
  program: usize,
  end: usize,
  firstSlot: usize,
  blockRows: usize,
  rows: usize,
  doubts: usize,
): void {
  for (let start: usize = 0; start < rows; start += blockRows) {
    for (let step = program; step < end; step += STEP_BYTES)
      runStep(step, start, min(blockRows, rows - start), firstSlot, doubts);
  }
}

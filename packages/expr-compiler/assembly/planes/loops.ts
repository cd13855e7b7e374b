// The loops of the rules for couples.

import { offsetMask, operandOf, opOf, targetOf, variantOf } from "../blocks/program";
import { Op } from "../opcodes";
import { splat } from "../vector";
import { COUPLE_BYTES } from "./layout";
import { applyPower } from "./power";
import { coupleRule } from "./rules";

export enum Outcome {
  Done,
  RowsLeft,
  NoRule,
}

// @inline
function applyRule(op: Op, step: usize, bytes: usize, firstSlot: usize): Outcome {
  const tight = variantOf(step) !== 0;
  const target = targetOf(step);
  const x = operandOf(step, 0);
  const y = operandOf(step, 1);
  const xMask = offsetMask(x, firstSlot);
  const yMask = offsetMask(y, firstSlot);
  let missing = splat(0);
  let at: usize = 0;
  do {
    const a = x + (at & xMask);
    const c = y + (at & yMask);
    const left = coupleRule(
      op,
      target + at,
      v128.load(a),
      v128.load(a, 16),
      v128.load(c),
      v128.load(c, 16),
      tight,
    );
    missing = v128.or(missing, left);
    at += COUPLE_BYTES;
  } while (at < bytes);
  return v128.any_true(missing) ? Outcome.RowsLeft : Outcome.Done;
}

// Each rule gets a loop of its own. Each must be a function, or the optimiser folds the loops back into one.

function applyAdd(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Add, step, bytes, firstSlot);
}

function applySub(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Sub, step, bytes, firstSlot);
}

function applyMul(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Mul, step, bytes, firstSlot);
}

function applySqr(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Sqr, step, bytes, firstSlot);
}

function applyDiv(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Div, step, bytes, firstSlot);
}

function applyNeg(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Neg, step, bytes, firstSlot);
}

function applyAbs(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Abs, step, bytes, firstSlot);
}

function applyMin(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Min, step, bytes, firstSlot);
}

function applyMax(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Max, step, bytes, firstSlot);
}

function applySqrt(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Sqrt, step, bytes, firstSlot);
}

function applyPown(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Pown, step, bytes, firstSlot);
}

function applyExp(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Exp, step, bytes, firstSlot);
}

function applyLog(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Log, step, bytes, firstSlot);
}

function applySin(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Sin, step, bytes, firstSlot);
}

function applyCos(step: usize, bytes: usize, firstSlot: usize): Outcome {
  return applyRule(Op.Cos, step, bytes, firstSlot);
}

export function applyAnyRule(step: usize, bytes: usize, firstSlot: usize): Outcome {
  const op = opOf(step);
  const tight = variantOf(step) !== 0;
  const exponent = load<f64>(operandOf(step, 1), 16);
  if (op === Op.Add && tight) return applyAdd(step, bytes, firstSlot);
  if (op === Op.Sub && tight) return applySub(step, bytes, firstSlot);
  if (op === Op.Mul && tight) return applyMul(step, bytes, firstSlot);
  if (op === Op.Sqr && tight) return applySqr(step, bytes, firstSlot);
  if (op === Op.Div) return applyDiv(step, bytes, firstSlot);
  if (op === Op.Neg) return applyNeg(step, bytes, firstSlot);
  if (op === Op.Abs) return applyAbs(step, bytes, firstSlot);
  if (op === Op.Min) return applyMin(step, bytes, firstSlot);
  if (op === Op.Max) return applyMax(step, bytes, firstSlot);
  if (op === Op.Sqrt) return applySqrt(step, bytes, firstSlot);
  if (op === Op.Pown && !tight && (exponent === 3 || exponent === 4))
    return applyPown(step, bytes, firstSlot);
  if (op === Op.Exp) return applyExp(step, bytes, firstSlot);
  if (op === Op.Log) return applyLog(step, bytes, firstSlot);
  if (op === Op.Sin) return applySin(step, bytes, firstSlot);
  if (op === Op.Cos) return applyCos(step, bytes, firstSlot);
  if (op === Op.Pow) return applyPower(step, bytes, firstSlot) ? Outcome.RowsLeft : Outcome.Done;
  return Outcome.NoRule;
}

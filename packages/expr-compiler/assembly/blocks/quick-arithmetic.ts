// Unrolled, branch-free loops for the interval arithmetic that need not be tight. Where they succeed,
// they give the very bounds that `intervalRule` gives, so a row does not depend on how its block fares.

import { isSmall, mulIntervals, nearestProduct, nearestSquare } from "../intervals/arithmetic";
import { greaterFactor, isWhole, lesserFactor, multipleAbove } from "../intervals/multiples";
import { sizes, upper } from "../intervals/pair";
import { addAbove, stepUp } from "../intervals/rounding";
import { Op } from "../opcodes";
import { all, isMissing, isZero, magnitude, some, splat, swap } from "../vector";
import { operandOf, opOf, targetOf } from "./program";

// The forms are types, so that the compiler makes one loop for each.
class Sum {}
class Difference {}
class ConstantPlus {}
class ConstantMinus {}
class Product {}
class Square {}

// @inline
function sumRow<Form>(a: usize, y: v128, k: v128): v128 {
  if (idof<Form>() === idof<Sum>()) return addAbove(v128.load(a), y);
  if (idof<Form>() === idof<Difference>()) return addAbove(v128.load(a), swap(y));
  return addAbove(k, idof<Form>() === idof<ConstantPlus>() ? y : swap(y));
}

function sums<Form>(start: usize, left: usize, right: usize, k: v128, bytes: usize): bool {
  let target = start;
  let a = left;
  let b = right;
  do {
    v128.store(target, sumRow<Form>(a, v128.load(b), k));
    v128.store(target, sumRow<Form>(a + 16, v128.load(b, 16), k), 16);
    v128.store(target, sumRow<Form>(a + 32, v128.load(b, 32), k), 32);
    v128.store(target, sumRow<Form>(a + 48, v128.load(b, 48), k), 48);
    target += 64;
    a += 64;
    b += 64;
  } while (target < start + bytes);
  return true;
}

/** Returns a mask of the lanes that are right: their step upward took effect, or they are the square of 0. */
// @inline
function storeAbove<Form>(target: usize, a: usize, y: v128): v128 {
  const rounded = idof<Form>() === idof<Square>() ? nearestSquare(y) : nearestProduct(v128.load(a), y);
  const result = stepUp(rounded);
  v128.store(target, result);
  const hasStepped = f64x2.gt(result, rounded);
  return idof<Form>() === idof<Square>() ? v128.or(hasStepped, isZero(sizes(y))) : hasStepped;
}

function products<Form>(start: usize, left: usize, right: usize, bytes: usize): bool {
  let target = start;
  let a = left;
  let b = right;
  do {
    const first = storeAbove<Form>(target, a, v128.load(b));
    const second = storeAbove<Form>(target + 16, a + 16, v128.load(b, 16));
    const third = storeAbove<Form>(target + 32, a + 32, v128.load(b, 32));
    const fourth = storeAbove<Form>(target + 48, a + 48, v128.load(b, 48));
    if (!all(v128.and(v128.and(first, second), v128.and(third, fourth)))) return false;
    target += 64;
    a += 64;
    b += 64;
  } while (target < start + bytes);
  return true;
}

/** False if the step is not of this kind, or some row needs the full rule. A constant summand comes first. */
export function tryQuickArithmetic(step: usize, bytes: usize, firstSlot: usize): bool {
  const op = opOf(step);
  const target = targetOf(step);
  const a = operandOf(step, 0);
  const b = operandOf(step, 1);
  const k = v128.load(a);
  if (b < firstSlot) {
    const negated = swap(v128.load(b));
    return op === Op.Sub && a >= firstSlot && sums<ConstantPlus>(target, b, a, negated, bytes);
  }
  if (a >= firstSlot) {
    if (op === Op.Add) return sums<Sum>(target, a, b, k, bytes);
    if (op === Op.Sub) return sums<Difference>(target, a, b, k, bytes);
    if (op === Op.Mul) return products<Product>(target, a, b, bytes);
    return op === Op.Sqr && products<Square>(target, a, b, bytes);
  }
  if (op === Op.Add) return sums<ConstantPlus>(target, a, b, k, bytes);
  return op === Op.Sub && sums<ConstantMinus>(target, a, b, k, bytes);
}

/** Runs a step whose rounding is `Multiple`, and tells whether any row is empty or rare. */
export function applyMultiple(step: usize, rows: usize): bool {
  const factor = v128.load(operandOf(step, 0));
  const k = greaterFactor(factor);
  const l = lesserFactor(factor);
  const mindsUnderflow = !isWhole(factor);
  const isNegated = upper(factor) < 0;
  const target = targetOf(step);
  const source = operandOf(step, 1);
  let missing = splat(0);
  for (let at: usize = 0; at < 16 * rows; at += 16) {
    const x = v128.load(source + at);
    let result = multipleAbove(isNegated ? swap(x) : x, k, l);
    if (some(f64x2.eq(magnitude(result), splat(Infinity))) || (mindsUnderflow && some(isSmall(x))))
      result = mulIntervals(factor, x, false);
    v128.store(target + at, result);
    missing = v128.or(missing, isMissing(result));
  }
  return some(missing);
}

// target = left ± right, where a term is a slot, a constant, or a constant multiple of a slot. Both bounds round upward,
// so they are treated alike, and to negate a term is to read its two vectors in the other order.

import { GROUP_BYTES, operandOf, Term, targetOf, variantOf } from "../blocks/program";
import { greaterFactor, isWhole, lesserFactor, multipleAbove } from "../intervals/multiples";
import { stepUp } from "../intervals/rounding";
import { add } from "../vector";
import { dropSmallRows, hasSmallBound } from "./layout";

// The kinds of term are types, so that the compiler makes one branch-free loop for each combination.
class None {}
class Slot {}
class Constant {}
class Scaled {}

/** `own` is a constant's vector for this bound. */
// @inline
function term<Kind>(address: usize, own: v128, k: v128, l: v128): v128 {
  if (idof<Kind>() === idof<Slot>()) return v128.load(address);
  return idof<Kind>() === idof<Scaled>() ? multipleAbove(v128.load(address), k, l) : own;
}

/** A sum that overflows to −∞ steps to NaN. */
// @inline
function total<Right>(left: v128, right: v128): v128 {
  return idof<Right>() === idof<None>() ? left : stepUp(add(left, right));
}

/** A constant as one interval. */
// @inline
function constantAt(address: usize): v128 {
  return v128.load64_lane(address + 16, v128.load(address), 1);
}

/** Where a term's first vector is: 16 bytes on if the term's slot or constant is negated. */
// @inline
function startOf<Kind>(factor: usize, operand: usize, isSubtracted: bool): usize {
  const isNegative = idof<Kind>() === idof<Scaled>() && load<f64>(factor, 16) < 0;
  return isNegative === isSubtracted ? operand : operand + 16;
}

function sumLoop<Left, Right>(step: usize, bytes: usize): void {
  let to = targetOf(step);
  const end = to + bytes;
  let a = startOf<Left>(operandOf(step, 0), operandOf(step, 1), false);
  let c = startOf<Right>(operandOf(step, 2), operandOf(step, 3), variantOf(step) >> 6 !== 0);
  let b = a ^ 16;
  let d = c ^ 16;
  const isLeftScaled = idof<Left>() === idof<Scaled>();
  const isRightScaled = idof<Right>() === idof<Scaled>();
  const k = isLeftScaled ? greaterFactor(constantAt(operandOf(step, 0))) : v128.load(a);
  const l = isLeftScaled ? lesserFactor(constantAt(operandOf(step, 0))) : v128.load(b);
  const m = isRightScaled ? greaterFactor(constantAt(operandOf(step, 2))) : v128.load(c);
  const n = isRightScaled ? lesserFactor(constantAt(operandOf(step, 2))) : v128.load(d);
  do {
    v128.store(to, total<Right>(term<Left>(a, k, k, l), term<Right>(c, m, m, n)));
    v128.store(to, total<Right>(term<Left>(b, l, k, l), term<Right>(d, n, m, n)), 16);
    v128.store(to, total<Right>(term<Left>(a + 32, k, k, l), term<Right>(c + 32, m, m, n)), 32);
    v128.store(to, total<Right>(term<Left>(b + 32, l, k, l), term<Right>(d + 32, n, m, n)), 48);
    v128.store(to, total<Right>(term<Left>(a + 64, k, k, l), term<Right>(c + 64, m, m, n)), 64);
    v128.store(to, total<Right>(term<Left>(b + 64, l, k, l), term<Right>(d + 64, n, m, n)), 80);
    v128.store(to, total<Right>(term<Left>(a + 96, k, k, l), term<Right>(c + 96, m, m, n)), 96);
    v128.store(to, total<Right>(term<Left>(b + 96, l, k, l), term<Right>(d + 96, n, m, n)), 112);
    to += GROUP_BYTES;
    a += GROUP_BYTES;
    b += GROUP_BYTES;
    c += GROUP_BYTES;
    d += GROUP_BYTES;
  } while (to < end);
}

function withLeft<Left>(step: usize, bytes: usize): void {
  const right = (variantOf(step) >> 3) & 7;
  if (right === Term.Slot) sumLoop<Left, Slot>(step, bytes);
  else if (right === Term.Constant) sumLoop<Left, Constant>(step, bytes);
  else if (right === Term.Scaled) sumLoop<Left, Scaled>(step, bytes);
  else sumLoop<Left, None>(step, bytes);
}

// @inline
function guardMultiple(factor: usize, slot: usize, bytes: usize): void {
  if (!isWhole(constantAt(factor)) && hasSmallBound(slot, bytes)) dropSmallRows(slot, slot, bytes);
}

export function runSum(step: usize, bytes: usize): void {
  const left = variantOf(step) & 7;
  if (left === Term.Scaled) guardMultiple(operandOf(step, 0), operandOf(step, 1), bytes);
  if (((variantOf(step) >> 3) & 7) === Term.Scaled)
    guardMultiple(operandOf(step, 2), operandOf(step, 3), bytes);
  if (left === Term.Slot) withLeft<Slot>(step, bytes);
  else if (left === Term.Constant) withLeft<Constant>(step, bytes);
  else withLeft<Scaled>(step, bytes);
}

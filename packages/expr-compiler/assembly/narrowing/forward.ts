// The forward sweep over one box. It follows `ScalarMachine.forward`.

import { anyRule } from "../interval-rules";
import { mulIntervals, mulSizes, nearestProduct } from "../intervals/arithmetic";
import { ownDoubt } from "../intervals/doubt";
import { hull, isEmpty, lower, pair, sizes, upper } from "../intervals/pair";
import { addUp, stepUp } from "../intervals/rounding";
import { Op, UNDEFINED } from "../opcodes";
import { add, choose, isPositive, lesser, magnitude, splat, swap } from "../vector";
import {
  BRANCHES,
  doubtOf,
  flagsOf,
  forwardStep,
  operandOf,
  opOf,
  RECORD_BYTES,
  SHARED,
  setDoubt,
  setPending,
  setPrevious,
  TIGHT,
  targetOf,
} from "./image";
import { isVoid } from "./preimages";

function tightProduct(x: v128, y: v128): v128 {
  return mulIntervals(x, y, true);
}

/** Wide boxes often give products near underflow. A margin of 10⁻³⁰⁵ covers those without the scalar rule. */
// @inline
function quickProduct(x: v128, y: v128): v128 {
  const product = mulIntervals(x, y, false);
  return isEmpty(product) ? add(stepUp(nearestProduct(x, y)), splat(1e-305)) : product;
}

/**
 * The kernels decline results near underflow. A wide x loses nothing of note by moving its bounds outward from
 * the arguments that give those. It is NaN where that does not apply.
 */
function clearOfUnderflow(op: Op, x: v128, y: v128): v128 {
  const width = upper(x) - lower(x);
  if (op === Op.Exp && width > 1 && lower(x) < -620)
    return anyRule(op, pair(-Infinity, max(upper(x), -620)), y, false);
  if (!(width > 1e-30 && (op === Op.Sqr || (op === Op.Pown && upper(y) > 0)))) return splat(NaN);
  const isTiny = f64x2.lt(magnitude(x), splat(1e-60));
  return anyRule(op, choose(isTiny, v128.and(isPositive(x), splat(1e-60)), x), y, false);
}

function select(base: usize, step: usize): void {
  const test = operandOf(base, step, 0);
  const condition = v128.load(test);
  const first = operandOf(base, step, upper(condition) < 1 ? 2 : 1);
  const second = operandOf(base, step, lower(condition) > 0 ? 1 : 2);
  const x = v128.load(first);
  const y = v128.load(second);
  const target = targetOf(base, step);
  v128.store(target, isEmpty(condition) ? condition : isEmpty(x) ? y : isEmpty(y) ? x : hull(x, y));
  setDoubt(target, doubtOf(test) | doubtOf(first) | doubtOf(second));
  setPending(target, 0);
}

export function forward(base: usize, start: usize, end: usize, recalls: bool): void {
  const recalled = recalls ? SHARED : 0;
  let latest = base + start - RECORD_BYTES;
  for (let step = base + start; step < base + end; step += RECORD_BYTES) {
    const previous = latest;
    latest = step;
    const op = opOf(step);
    const flags = flagsOf(step);
    const target = targetOf(base, step);
    const a = operandOf(base, step, 0);
    const b = operandOf(base, step, 1);
    const x = v128.load(a);
    const y = v128.load(b);
    let doubt = doubtOf(a) | doubtOf(b);
    let z: v128;
    if (op === Op.Add) z = addUp(x, y);
    else if (op === Op.Mul) z = flags & TIGHT ? tightProduct(x, y) : quickProduct(x, y);
    else if (op === Op.Sub) z = addUp(x, swap(y));
    else if (op === Op.Sqr) z = mulSizes(sizes(x), sizes(x), (flags & TIGHT) !== 0);
    else if (flags & BRANCHES) {
      setPrevious(step, previous);
      if (op === Op.Select) select(base, step);
      else if (op === Op.SkipIfTrue ? lower(x) > 0 : upper(x) < 1) step = target - RECORD_BYTES;
      continue;
    } else {
      z = anyRule(op, x, y, (flags & TIGHT) !== 0);
      doubt |= ownDoubt(op, x, y, z);
    }

    const known = v128.load(target);
    if (doubt === UNDEFINED && (isEmpty(x) || isEmpty(y))) z = splat(NaN);
    else if (isEmpty(z)) {
      if (!(flags & TIGHT)) z = clearOfUnderflow(op, x, y);
      if (isEmpty(z)) {
        forwardStep(step - base);
        z = v128.load(target);
        doubt = doubtOf(target);
      }
    }
    let pending = 0;
    if (flags & recalled) {
      pending = i64x2.bitmask(f64x2.lt(known, z));
      z = lesser(z, known);
      if (isVoid(z)) {
        z = splat(NaN);
        doubt = UNDEFINED;
      }
    }
    v128.store(target, z);
    setDoubt(target, doubt);
    setPending(target, pending);
  }
}

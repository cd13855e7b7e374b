// The backward sweep over one box. It follows `ScalarMachine.revise`.

import { anyRule } from "../interval-rules";
import { mulIntervals } from "../intervals/arithmetic";
import { isEmpty, pair, upper } from "../intervals/pair";
import { addUp } from "../intervals/rounding";
import { Op, UNDEFINED } from "../opcodes";
import { lesser, splat, swap } from "../vector";
import { argumentOfErf } from "./error-function";
import { forward } from "./forward";
import {
  BRANCHES,
  backwardStep,
  doubtOf,
  FIXED_A,
  FIXED_B,
  flagsOf,
  operandOf,
  opOf,
  pendingOf,
  previousOf,
  RECORD_BYTES,
  setPending,
  targetOf,
} from "./image";
import { factor, isVoid, onWave, squareRoot, withinEither } from "./preimages";

/** Confines a value that is certain to be used, and is no constant. A NaN in the range confines nothing. */
// @inline
function restrict(slot: usize, range: v128): bool {
  const old = v128.load(slot);
  const narrowed = lesser(old, range);
  v128.store(slot, narrowed);
  setPending(slot, pendingOf(slot) | i64x2.bitmask(f64x2.lt(range, old)) | i32(doubtOf(slot) === UNDEFINED));
  return !isVoid(narrowed);
}

/** The operation that undoes a one-to-one operation, or −1. */
function inverseOf(op: Op): i32 {
  switch (op) {
    case Op.Sqrt:
      return Op.Sqr;
    case Op.Exp:
      return Op.Log;
    case Op.Log:
      return Op.Exp;
    case Op.Expm1:
      return Op.Log1p;
    case Op.Log1p:
      return Op.Expm1;
    case Op.Asin:
      return Op.Sin;
    case Op.Acos:
      return Op.Cos;
    case Op.Atan:
      return Op.Tan;
    case Op.Sinh:
      return Op.Asinh;
    case Op.Asinh:
      return Op.Sinh;
    case Op.Tanh:
      return Op.Atanh;
    case Op.Atanh:
      return Op.Tanh;
    case Op.Acosh:
      return Op.Cosh;
    default:
      return -1;
  }
}

// @inline
function withEitherSign(x: v128, size: v128): v128 {
  return isEmpty(size) ? size : withinEither(x, size, swap(size));
}

/** Bounds on the x with op(x, y) in z, for the operations that have only x to narrow. NaN for all others. */
function argumentOf(op: Op, x: v128, y: v128, z: v128): v128 {
  if (op === Op.Neg) return swap(z);
  if (op === Op.Abs) return withEitherSign(x, z);
  if (op === Op.Sin || op === Op.Cos)
    return onWave(x, anyRule(Op.Asin, z, z, false), op === Op.Sin ? 0 : 0.5);
  if (op === Op.Pown && upper(y) > 0) {
    const root = anyRule(Op.Root, z, y, false);
    return i32(upper(y)) & 1 ? root : withEitherSign(x, root);
  }
  if (op === Op.Erf || op === Op.Erfc || op === Op.Normcdf) return argumentOfErf(op, z);
  const inverse = inverseOf(op);
  return inverse < 0 ? splat(NaN) : anyRule(inverse, z, z, false);
}

/** Narrows both operands of a sum, difference, product or quotient. */
// @inline
function reverseArithmetic(op: Op, flags: i32, a: usize, b: usize, z: v128): bool {
  const y = v128.load(b);
  if (!(flags & FIXED_A)) {
    let range: v128;
    if (op === Op.Add) range = addUp(z, swap(y));
    else if (op === Op.Mul) range = factor(v128.load(a), y, z);
    else if (op === Op.Sub) range = addUp(z, y);
    else range = mulIntervals(z, y, false);
    if (!restrict(a, range)) return false;
  }
  if (flags & FIXED_B) return true;
  const x = v128.load(a);
  let range: v128;
  if (op === Op.Add) range = addUp(z, swap(x));
  else if (op === Op.Sub) range = addUp(x, swap(z));
  else range = factor(y, op === Op.Mul ? x : z, op === Op.Mul ? z : x);
  return restrict(b, range);
}

/** The output is no constant. */
export function revise(
  base: usize,
  start: usize,
  end: usize,
  output: usize,
  lo: f64,
  hi: f64,
  recalls: bool,
): bool {
  forward(base, start, end, recalls);
  if (!restrict(base + output, pair(lo, hi))) return false;
  for (let next = base + end - RECORD_BYTES; next >= base + start; ) {
    const step = next;
    const op = opOf(step);
    next = step - RECORD_BYTES;
    const flags = flagsOf(step);
    if (flags & BRANCHES) {
      next = previousOf(step);
      if (op !== Op.Select) continue;
    }
    const target = targetOf(base, step);
    if (!pendingOf(target)) continue;
    const a = operandOf(base, step, 0);
    const b = operandOf(base, step, 1);
    const z = v128.load(target);
    if (op === Op.Add || op === Op.Mul || op === Op.Sub || op === Op.Div) {
      if (!reverseArithmetic(op, flags, a, b, z)) return false;
      continue;
    }
    const x = v128.load(a);
    const range = op === Op.Sqr ? withEitherSign(x, squareRoot(z)) : argumentOf(op, x, v128.load(b), z);
    if (!(isEmpty(range) || flags & FIXED_A ? backwardStep(step - base) : restrict(a, range))) return false;
  }
  return true;
}

// Quick products and squares of slots: the nearest corner, and a step upward.

import { GROUP_BYTES, operandOf, targetOf } from "../blocks/program";
import { stepUp, stepUpFromSize } from "../intervals/rounding";
import { greater, lesser, magnitude, mul, negated, splat } from "../vector";
import { dropSmallRows, mayBeSmall } from "./layout";

// The forms are types, so that the compiler makes one loop for each.
class Product {}
class Square {}

/** Each operand's bounds come first in some comparison, so a NaN among them shows. Returns the results' least size. */
// @inline
function storeProduct(to: usize, x: usize, y: usize): v128 {
  const lows = mul(v128.load(x), v128.load(y));
  const highs = mul(v128.load(x, 16), v128.load(y, 16));
  const lowHigh = mul(v128.load(x), v128.load(y, 16));
  const highLow = mul(v128.load(x, 16), v128.load(y));
  const down = greater(negated(lesser(highs, lows)), greater(lowHigh, highLow));
  const up = greater(greater(lows, highs), negated(lesser(lowHigh, highLow)));
  v128.store(to, stepUp(down));
  v128.store(to, stepUp(up), 16);
  return lesser(magnitude(down), magnitude(up));
}

// @inline
function storeSquare(to: usize, x: usize): v128 {
  const down = v128.load(x);
  const up = v128.load(x, 16);
  const inner = lesser(lesser(up, down), splat(0));
  const outer = greater(down, up);
  const least = mul(inner, inner);
  const greatest = mul(outer, outer);
  v128.store(to, stepUpFromSize(least, true));
  v128.store(to, stepUpFromSize(greatest, false), 16);
  return least;
}

// @inline
function storeCouple<Form>(to: usize, x: usize, y: usize): v128 {
  return idof<Form>() === idof<Square>() ? storeSquare(to, x) : storeProduct(to, x, y);
}

/** Whether a result is so small that its step may have been lost. */
function productLoop<Form>(step: usize, bytes: usize): bool {
  let to = targetOf(step);
  let x = operandOf(step, 0);
  let y = operandOf(step, 1);
  const end = to + bytes;
  let least = splat(1);
  do {
    least = lesser(least, storeCouple<Form>(to, x, y));
    least = lesser(least, storeCouple<Form>(to + 32, x + 32, y + 32));
    least = lesser(least, storeCouple<Form>(to + 64, x + 64, y + 64));
    least = lesser(least, storeCouple<Form>(to + 96, x + 96, y + 96));
    to += GROUP_BYTES;
    x += GROUP_BYTES;
    y += GROUP_BYTES;
  } while (to < end);
  return mayBeSmall(least);
}

// @inline
function run<Form>(step: usize, bytes: usize): void {
  if (!productLoop<Form>(step, bytes)) return;
  dropSmallRows(targetOf(step), operandOf(step, 0), bytes);
  if (idof<Form>() === idof<Product>()) dropSmallRows(targetOf(step), operandOf(step, 1), bytes);
}

export function runProduct(step: usize, bytes: usize): void {
  run<Product>(step, bytes);
}

export function runSquare(step: usize, bytes: usize): void {
  run<Square>(step, bytes);
}

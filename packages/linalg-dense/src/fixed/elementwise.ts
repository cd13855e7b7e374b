// Element-wise operations in floating point. With `out`, which may be an operand, they allocate nothing.

import { refuse } from "@tightbound/interval/internal";
import type { Plain } from "../storage/lists.ts";
import {
  type Fixed,
  type FixedMatrix,
  type FixedVector,
  type PlainFixed,
  requireAlike,
  toFixed,
} from "./arrays.ts";
import { addMultiple, multiple, products, quotients } from "./loops.ts";

/** An array like the operand `A | Plain<P>`. */
type Same<A extends Fixed, P> = [P] extends [never] ? A : [P] extends [number] ? FixedVector : FixedMatrix;

function target(operation: string, a: Fixed, b: Fixed, out: Fixed | undefined): Fixed {
  requireAlike(operation, a, b);
  if (out === undefined) return a.clone();
  requireAlike(operation, a, out);
  return out;
}

function requireFactor(operation: string, factor: number): void {
  if (typeof factor !== "number") refuse(`${operation}: the factor`, "a number", factor);
}

/** a + b. */
export function add<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  b: NoInfer<Same<A, P>> | PlainFixed,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const y = (b as Fixed).data === undefined ? toFixed(b as Fixed) : (b as Fixed);
  const result = target("add", x, y, out);
  addMultiple(result.data, x.data, 1, y.data);
  return result as never;
}

/** a − b. */
export function sub<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  b: NoInfer<Same<A, P>> | PlainFixed,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const y = (b as Fixed).data === undefined ? toFixed(b as Fixed) : (b as Fixed);
  const result = target("sub", x, y, out);
  addMultiple(result.data, x.data, -1, y.data);
  return result as never;
}

/** a + factor·b. */
export function addScaled<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  factor: number,
  b: NoInfer<Same<A, P>> | PlainFixed,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const y = (b as Fixed).data === undefined ? toFixed(b as Fixed) : (b as Fixed);
  requireFactor("addScaled", factor);
  const result = target("addScaled", x, y, out);
  addMultiple(result.data, x.data, factor, y.data);
  return result as never;
}

/** The element-wise product. */
export function mul<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  b: NoInfer<Same<A, P>> | PlainFixed,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const y = (b as Fixed).data === undefined ? toFixed(b as Fixed) : (b as Fixed);
  const result = target("mul", x, y, out);
  products(result.data, x.data, y.data);
  return result as never;
}

/** The element-wise quotient. */
export function div<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  b: NoInfer<Same<A, P>> | PlainFixed,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const y = (b as Fixed).data === undefined ? toFixed(b as Fixed) : (b as Fixed);
  const result = target("div", x, y, out);
  quotients(result.data, x.data, y.data);
  return result as never;
}

/** factor·a. */
export function scale<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  factor: number,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  requireFactor("scale", factor);
  const result = target("scale", x, x, out);
  multiple(result.data, factor, x.data);
  return result as never;
}

/** −a. */
export function neg<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  out?: NoInfer<Same<A, P>>,
): Same<A, P> {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const result = target("neg", x, x, out);
  multiple(result.data, -1, x.data);
  return result as never;
}

/** Whether the elements are equal. NaN equals nothing. */
export function equal<A extends Fixed = Fixed, P extends number | Plain<number> = never>(
  a: A | Plain<P>,
  b: NoInfer<Same<A, P>> | PlainFixed,
): boolean {
  const x = (a as Fixed).data === undefined ? toFixed(a as Fixed) : (a as Fixed);
  const y = (b as Fixed).data === undefined ? toFixed(b as Fixed) : (b as Fixed);
  requireAlike("equal", x, y);
  for (let i = 0; i < x.data.length; i++) if (x.data[i] !== y.data[i]) return false;
  return true;
}

// Element-wise operations in floating point. With `out`, which may be an operand, they allocate nothing.

import { refuse } from "@tightbound/interval/internal";
import { type Fixed, requireAlike } from "./arrays.ts";
import { addMultiple, multiple, products, quotients } from "./loops.ts";

function target<A extends Fixed>(operation: string, a: A, b: A, out: A | undefined): A {
  requireAlike(operation, a, b);
  if (out === undefined) return a.clone() as A;
  requireAlike(operation, a, out);
  return out;
}

function requireFactor(operation: string, factor: number): void {
  if (typeof factor !== "number") refuse(`${operation}: the factor`, "a number", factor);
}

/** a + b. */
export function add<A extends Fixed>(a: A, b: NoInfer<A>, out?: NoInfer<A>): A {
  const result = target("add", a, b, out);
  addMultiple(result.data, a.data, 1, b.data);
  return result;
}

/** a − b. */
export function sub<A extends Fixed>(a: A, b: NoInfer<A>, out?: NoInfer<A>): A {
  const result = target("sub", a, b, out);
  addMultiple(result.data, a.data, -1, b.data);
  return result;
}

/** a + factor·b. */
export function addScaled<A extends Fixed>(a: A, factor: number, b: NoInfer<A>, out?: NoInfer<A>): A {
  requireFactor("addScaled", factor);
  const result = target("addScaled", a, b, out);
  addMultiple(result.data, a.data, factor, b.data);
  return result;
}

/** The element-wise product. */
export function mul<A extends Fixed>(a: A, b: NoInfer<A>, out?: NoInfer<A>): A {
  const result = target("mul", a, b, out);
  products(result.data, a.data, b.data);
  return result;
}

/** The element-wise quotient. */
export function div<A extends Fixed>(a: A, b: NoInfer<A>, out?: NoInfer<A>): A {
  const result = target("div", a, b, out);
  quotients(result.data, a.data, b.data);
  return result;
}

/** factor·a. */
export function scale<A extends Fixed>(a: A, factor: number, out?: NoInfer<A>): A {
  requireFactor("scale", factor);
  const result = target("scale", a, a, out);
  multiple(result.data, factor, a.data);
  return result;
}

/** −a. */
export function neg<A extends Fixed>(a: A, out?: NoInfer<A>): A {
  const result = target("neg", a, a, out);
  multiple(result.data, -1, a.data);
  return result;
}

/** Whether the elements are equal. NaN equals nothing. */
export function equal<A extends Fixed>(a: A, b: NoInfer<A>): boolean {
  requireAlike("equal", a, b);
  for (let i = 0; i < a.data.length; i++) if (a.data[i] !== b.data[i]) return false;
  return true;
}

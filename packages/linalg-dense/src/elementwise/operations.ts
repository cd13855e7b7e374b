// Element-wise operations. Either operand of a binary one may be a single entry. Kinds may differ: the
// result has the narrowest kind that holds both. `out` has the result's shape and kind, and may overlap an operand.

import type { Form } from "../arrays/dense.ts";
import {
  type Combined,
  type DenseLike,
  type ElementIn,
  type EntryOf,
  type FormIn,
  type OperandLike,
  type Partner,
  type Same,
  toEntry,
} from "../arrays/input.ts";
import type { Shaped } from "../arrays/results.ts";
import type { EntryLike, RealOf, Scalar } from "../elements/kinds.ts";
import type { Item } from "../storage/lists.ts";
import { applyBinary, applyUnary } from "./apply.ts";

type Reals<T extends Scalar, F extends Form, P> = Shaped<RealOf<ElementIn<P, T>>, FormIn<P, F>>;

/** a + b. */
export function add<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Combined<A | B>>,
): Combined<A | B> {
  return applyBinary("add", a, b, out) as Combined<A | B>;
}

/** a − b. */
export function sub<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Combined<A | B>>,
): Combined<A | B> {
  return applyBinary("sub", a, b, out) as Combined<A | B>;
}

/** The element-wise product. For the matrix product, see `matmul`. */
export function mul<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Combined<A | B>>,
): Combined<A | B> {
  return applyBinary("mul", a, b, out) as Combined<A | B>;
}

/** The element-wise quotient. */
export function div<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Combined<A | B>>,
): Combined<A | B> {
  return applyBinary("div", a, b, out) as Combined<A | B>;
}

/** The lesser of a and b at each place. Complex elements are refused. */
export function minimum<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Combined<A | B>>,
): Combined<A | B> {
  return applyBinary("minimum", a, b, out) as Combined<A | B>;
}

/** The greater of a and b at each place. Complex elements are refused. */
export function maximum<A extends OperandLike, B extends Partner<A>>(
  a: A,
  b: B,
  out?: NoInfer<Combined<A | B>>,
): Combined<A | B> {
  return applyBinary("maximum", a, b, out) as Combined<A | B>;
}

/** a times one number, interval, range `[lo, hi]` or complex value. */
export function scale<A extends DenseLike, B extends EntryLike>(
  a: A,
  factor: B,
  out?: NoInfer<Combined<A | EntryOf<B>>>,
): Combined<A | EntryOf<B>> {
  return applyBinary("mul", a, toEntry(factor), out) as never;
}

/** −a. */
export function neg<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Same<T, F, P>>,
): Same<T, F, P> {
  return applyUnary("neg", a, out) as never;
}

/** The complex conjugates. */
export function conj<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Same<T, F, P>>,
): Same<T, F, P> {
  return applyUnary("conj", a, out) as never;
}

/** Each bound and each part rounded to an integer toward −∞. */
export function floor<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Same<T, F, P>>,
): Same<T, F, P> {
  return applyUnary("floor", a, out) as never;
}

/** Each bound and each part rounded to an integer toward +∞. */
export function ceil<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Same<T, F, P>>,
): Same<T, F, P> {
  return applyUnary("ceil", a, out) as never;
}

/** Each bound and each part rounded to the nearest integer, halves away from zero. */
export function round<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Same<T, F, P>>,
): Same<T, F, P> {
  return applyUnary("round", a, out) as never;
}

/** The absolute values. */
export function abs<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Reals<T, F, P>>,
): Reals<T, F, P> {
  return applyUnary("abs", a, out) as never;
}

/** The real parts. */
export function real<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Reals<T, F, P>>,
): Reals<T, F, P> {
  return applyUnary("real", a, out) as never;
}

/** The imaginary parts. */
export function imag<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Reals<T, F, P>>,
): Reals<T, F, P> {
  return applyUnary("imag", a, out) as never;
}

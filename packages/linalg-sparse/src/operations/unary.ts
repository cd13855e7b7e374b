// Element-wise functions that take zero to zero, so a sparse result has the places of its operand.
// Each is the dense function of the same name on the stored values. `out` may overlap the operand.

import type { Dense, PointOf, RealOf } from "@tightbound/linalg-dense";
import * as dense from "@tightbound/linalg-dense";
import type { BoxFormIn, Plain, SideIn } from "@tightbound/linalg-dense/internal";
import { type Common, isReadByRows, type Like, sparseResult } from "../arrays/results.ts";
import { type AnyArrayLike, Sparse } from "../arrays/sparse.ts";
import { valuesOf } from "../storage/values.ts";

type Same<A> = Like<A, Common<A>>;
type Reals<A> = Like<A, RealOf<Common<A>>>;
/** In a measure of a box, a plain array is read as the dense package reads it: `[lo, hi]` is a side. */
type AsBox<A> = A extends Plain<infer P> ? Dense<SideIn<P, never>, BoxFormIn<P, never>> : A;
type Points<A> = Like<AsBox<A>, PointOf<Common<AsBox<A>>>>;
type Numbers<A> = Like<AsBox<A>, number>;

function onValues<R>(
  name: string,
  operation: (a: Dense, out?: never) => Dense,
  a: AnyArrayLike,
  out: R | undefined,
): R {
  if (!(a instanceof Sparse)) return operation(a as Dense, out as never) as R;
  const byRows = isReadByRows(a);
  const entries = a.read(byRows);
  return sparseResult(name, entries.withValues(operation(valuesOf(entries))), byRows, a.form, out) as R;
}

/** −a. */
export function neg<A extends AnyArrayLike>(a: A, out?: NoInfer<Same<A>>): Same<A> {
  return onValues("neg", dense.neg, a, out);
}

/** The complex conjugates. */
export function conj<A extends AnyArrayLike>(a: A, out?: NoInfer<Same<A>>): Same<A> {
  return onValues("conj", dense.conj, a, out);
}

/** Each bound and each part rounded to an integer toward −∞. */
export function floor<A extends AnyArrayLike>(a: A, out?: NoInfer<Same<A>>): Same<A> {
  return onValues("floor", dense.floor, a, out);
}

/** Each bound and each part rounded to an integer toward +∞. */
export function ceil<A extends AnyArrayLike>(a: A, out?: NoInfer<Same<A>>): Same<A> {
  return onValues("ceil", dense.ceil, a, out);
}

/** Each bound and each part rounded to the nearest integer, halves away from zero. */
export function round<A extends AnyArrayLike>(a: A, out?: NoInfer<Same<A>>): Same<A> {
  return onValues("round", dense.round, a, out);
}

/** The absolute values. */
export function abs<A extends AnyArrayLike>(a: A, out?: NoInfer<Reals<A>>): Reals<A> {
  return onValues("abs", dense.abs, a, out);
}

/** The real parts. */
export function real<A extends AnyArrayLike>(a: A, out?: NoInfer<Reals<A>>): Reals<A> {
  return onValues("real", dense.real, a, out);
}

/** The imaginary parts. */
export function imag<A extends AnyArrayLike>(a: A, out?: NoInfer<Reals<A>>): Reals<A> {
  return onValues("imag", dense.imag, a, out);
}

/** The lower bounds; for complex elements, the lower left corners. */
export function inf<A extends AnyArrayLike>(a: A, out?: NoInfer<Points<A>>): Points<A> {
  return onValues("inf", dense.inf, a, out);
}

/** The upper bounds; for complex elements, the upper right corners. */
export function sup<A extends AnyArrayLike>(a: A, out?: NoInfer<Points<A>>): Points<A> {
  return onValues("sup", dense.sup, a, out);
}

/** The midpoints. */
export function mid<A extends AnyArrayLike>(a: A, out?: NoInfer<Points<A>>): Points<A> {
  return onValues("mid", dense.mid, a, out);
}

/** The radii about `mid(a)`, rounded up. */
export function rad<A extends AnyArrayLike>(a: A, out?: NoInfer<Points<A>>): Points<A> {
  return onValues("rad", dense.rad, a, out);
}

/** The widths, rounded up. */
export function wid<A extends AnyArrayLike>(a: A, out?: NoInfer<Points<A>>): Points<A> {
  return onValues("wid", dense.wid, a, out);
}

/** The greatest absolute values, rounded up. */
export function mag<A extends AnyArrayLike>(a: A, out?: NoInfer<Numbers<A>>): Numbers<A> {
  return onValues("mag", dense.mag, a, out);
}

/** The least absolute values, rounded down. */
export function mig<A extends AnyArrayLike>(a: A, out?: NoInfer<Numbers<A>>): Numbers<A> {
  return onValues("mig", dense.mig, a, out);
}

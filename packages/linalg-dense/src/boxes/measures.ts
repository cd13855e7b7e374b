// Numbers that describe each element of a box. They are NaN for an empty element.

import type { Interval } from "@tightbound/interval";
import * as intervals from "@tightbound/interval";
import type { Dense, Form } from "../arrays/dense.ts";
import type { DenseLike } from "../arrays/input.ts";
import { resultFor, type Shaped, shaped } from "../arrays/results.ts";
import { isComplexKind, kindWith, type PointOf, type Scalar } from "../elements/kinds.ts";
import { readInterval } from "../elements/planes.ts";
import { applyUnary } from "../elementwise/apply.ts";
import { copyInto, detachedFrom } from "../storage/copy.ts";
import type { Item } from "../storage/lists.ts";
import { forEachRun, type Run } from "../storage/runs.ts";
import { planeOf, withPlanes } from "../storage/strided.ts";
import { enclosing } from "./box.ts";
import { type BoxFormIn, type SideIn, toBox } from "./input.ts";

type Points<T extends Scalar, F extends Form, P> = Shaped<PointOf<SideIn<P, T>>, BoxFormIn<P, F>>;

/** A bound (0 lower, 1 upper) of each part. */
function boundOf(operation: string, a: DenseLike, side: number, out: unknown): Dense {
  a = toBox(operation, a);
  const box = enclosing(a);
  const result = resultFor(operation, a, kindWith(isComplexKind(a.kind), false), out);
  const planes = box.planes.filter((_: unknown, p: number): boolean => p % 2 === side);
  copyInto(result, withPlanes(box, result.kind, planes));
  return result;
}

/** A measure of each part. */
function measured(
  operation: string,
  a: DenseLike,
  measure: (x: Interval) => number,
  out: Dense | undefined,
): Dense {
  a = toBox(operation, a);
  const box = enclosing(a);
  const result = resultFor(operation, a, kindWith(isComplexKind(a.kind), false), out);
  forEachRun([result, detachedFrom(out, box)], (count: number, [to, from]: readonly Run[]): void => {
    for (const [p, z] of to.planes.entries()) {
      for (let n = 0; n < count; n++)
        z[to.start + n * to.step] = measure(readInterval(from.planes, from.start + n * from.step, 2 * p));
    }
  });
  return result;
}

/** A bound (0 lower, 1 upper) on each absolute value. */
function sizeBound(operation: string, a: DenseLike, side: number, out: unknown): Dense {
  a = toBox(operation, a);
  const box = shaped(enclosing(a), a.form, a.memory);
  const result = resultFor(operation, a, "real", out);
  copyInto(result, planeOf(applyUnary("abs", box, undefined), side));
  return result;
}

/** The lower bounds; for complex elements, the lower left corners. */
export function inf<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Points<T, F, P>>,
): Points<T, F, P> {
  return boundOf("inf", a, 0, out) as never;
}

/** The upper bounds; for complex elements, the upper right corners. */
export function sup<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Points<T, F, P>>,
): Points<T, F, P> {
  return boundOf("sup", a, 1, out) as never;
}

/** The midpoints. Each is a finite member, even of an unbounded element. */
export function mid<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Points<T, F, P>>,
): Points<T, F, P> {
  return measured("mid", a, intervals.mid, out) as never;
}

/** The radii about `mid(a)`, rounded up; for complex elements, those of both parts. */
export function rad<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Points<T, F, P>>,
): Points<T, F, P> {
  return measured("rad", a, intervals.rad, out) as never;
}

/** The widths, rounded up; for complex elements, those of both parts. */
export function wid<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  out?: NoInfer<Points<T, F, P>>,
): Points<T, F, P> {
  return measured("wid", a, intervals.wid, out) as never;
}

/** The greatest absolute values, rounded up. */
export function mag<F extends Form = Form, P extends Item = never>(
  a: DenseLike<Scalar, F, P>,
  out?: NoInfer<Shaped<number, BoxFormIn<P, F>>>,
): Shaped<number, BoxFormIn<P, F>> {
  return sizeBound("mag", a, 1, out) as never;
}

/** The least absolute values, rounded down. */
export function mig<F extends Form = Form, P extends Item = never>(
  a: DenseLike<Scalar, F, P>,
  out?: NoInfer<Shaped<number, BoxFormIn<P, F>>>,
): Shaped<number, BoxFormIn<P, F>> {
  return sizeBound("mig", a, 0, out) as never;
}

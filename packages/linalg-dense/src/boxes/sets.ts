// Boxes as sets. Operands may differ in kind, and `out` may overlap them.

import * as intervals from "@tightbound/interval";
import { addUp, EMPTY, type Interval, InvalidArgumentError, subDown } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, type FormIn, toDense } from "../arrays/input.ts";
import { Matrix } from "../arrays/matrix.ts";
import { isDense, resultFor, type Shaped } from "../arrays/results.ts";
import { commonKind, type EnclosureOf, type Promote, type Scalar } from "../elements/kinds.ts";
import { readInterval } from "../elements/planes.ts";
import { commonShape, sourceFor } from "../elementwise/apply.ts";
import { type BinaryName, realBinary } from "../elementwise/real-loops.ts";
import { foldPlane } from "../reductions/folds.ts";
import { requireSameShape } from "../shapes.ts";
import { copyDisjoint, copyInto, safeSource, widened } from "../storage/copy.ts";
import { type Item, isPlain } from "../storage/lists.ts";
import { forEachRun, type Run } from "../storage/runs.ts";
import { repeated, type Strided } from "../storage/strided.ts";
import { hasEmptyElement } from "./box.ts";
import { type BoxFormIn, isListOfBounds, type SideIn, toBox } from "./input.ts";

type Joint<A, B, F extends Form, P, Q> = Shaped<
  EnclosureOf<Promote<SideIn<P, A> | SideIn<Q, B>>>,
  BoxFormIn<P, F>
>;

/** Two boxes of one shape, widened to one kind of interval. */
function paired(operation: string, a: DenseLike, b: DenseLike): [Strided, Strided] {
  a = toBox(operation, a, b);
  b = toBox(operation, b, a);
  requireSameShape(operation, a, b);
  const kind = commonKind(commonKind(a.kind, b.kind), "interval");
  return [widened(a, kind), widened(b, kind)];
}

/** Whether the relation holds between every side of x and the same side of y. */
function everySide(x: Strided, y: Strided, relation: (x: Interval, y: Interval) => boolean): boolean {
  let holds = true;
  forEachRun([x, y], (count: number, [first, second]: readonly Run[]): void => {
    for (let p = 0; p < first.planes.length; p += 2) {
      for (let n = 0; n < count && holds; n++) {
        holds = relation(
          readInterval(first.planes, first.start + n * first.step, p),
          readInterval(second.planes, second.start + n * second.step, p),
        );
      }
    }
  });
  return holds;
}

function meet(x: Interval, y: Interval): boolean {
  return !intervals.disjoint(x, y);
}

/** Whether every member of a is in b. With points for a, this tests membership. */
export function subset<F extends Form>(a: DenseLike<Scalar, F>, b: DenseLike<Scalar, NoInfer<F>>): boolean {
  const [x, y] = paired("subset", a, b);
  return everySide(x, y, intervals.subset) || hasEmptyElement(x);
}

/** Whether every member of a is in the interior of b: strictly inside every finite bound. */
export function interior<F extends Form>(a: DenseLike<Scalar, F>, b: DenseLike<Scalar, NoInfer<F>>): boolean {
  const [x, y] = paired("interior", a, b);
  return everySide(x, y, intervals.interior) || hasEmptyElement(x);
}

/** Whether a and b share no member. */
export function disjoint<F extends Form>(a: DenseLike<Scalar, F>, b: DenseLike<Scalar, NoInfer<F>>): boolean {
  return !everySide(...paired("disjoint", a, b), meet);
}

function combineBounds(result: Strided, x: Strided, y: Strided, lower: BinaryName, upper: BinaryName): void {
  forEachRun(
    [result, safeSource(x, result), safeSource(y, result)],
    (count: number, runs: readonly Run[]): void => {
      for (let p = 0; p < runs[0].planes.length; p++) realBinary(p % 2 === 0 ? lower : upper, count, runs, p);
    },
  );
}

function makeEmpty(box: Strided): void {
  copyDisjoint(box, repeated(EMPTY, box.rows, box.columns));
}

/** The members that a and b share. If there are none, every element of the result is empty. */
export function intersection<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends Form = Form,
  P extends Item = never,
  Q extends Item = never,
>(
  a: DenseLike<A, F, P>,
  b: DenseLike<B, NoInfer<BoxFormIn<P, F>>, Q>,
  out?: NoInfer<Joint<A, B, F, P, Q>>,
): Joint<A, B, F, P, Q> {
  a = toBox("intersection", a, b);
  const [x, y] = paired("intersection", a, b);
  const result = resultFor("intersection", a, x.kind, out);
  if (everySide(x, y, meet)) combineBounds(result, x, y, "maximum", "minimum");
  else makeEmpty(result);
  return result as never;
}

/** The least box that contains a and b. An empty box adds nothing, whatever its other elements are. */
export function convexHull<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  F extends Form = Form,
  P extends Item = never,
  Q extends Item = never,
>(
  a: DenseLike<A, F, P>,
  b: DenseLike<B, NoInfer<BoxFormIn<P, F>>, Q>,
  out?: NoInfer<Joint<A, B, F, P, Q>>,
): Joint<A, B, F, P, Q> {
  a = toBox("convexHull", a, b);
  const [x, y] = paired("convexHull", a, b);
  const result = resultFor("convexHull", a, x.kind, out);
  const [first, second] = [x, y].filter((box: Strided): boolean => !hasEmptyElement(box));
  if (second !== undefined) combineBounds(result, first, second, "minimum", "maximum");
  else if (first !== undefined) copyInto(result, first);
  else makeEmpty(result);
  return result as never;
}

function requireRadius(radius: number | Dense): void {
  let got = describeValue(radius);
  if (isDense(radius)) {
    const least = radius.kind === "real" ? foldPlane("min", radius, 0) : NaN;
    if (least >= 0) return;
    got = radius.kind === "real" ? `an element ${least}` : `${radius.kind} elements`;
  } else if (typeof radius === "number" && radius >= 0) return;
  throw new InvalidArgumentError(`inflate: a radius must be a real number, zero or more, got ${got}`);
}

/** Every bound moved outward by a radius: one for all, or one for each element. On points, it builds a box from midpoints and radii. */
export function inflate<T extends Scalar = Scalar, F extends Form = Form, P extends Item = never>(
  a: DenseLike<T, F, P>,
  radius: number | DenseLike<number, NoInfer<FormIn<P, F>>, Item<number>>,
  out?: NoInfer<Shaped<EnclosureOf<ElementIn<P, T>>, FormIn<P, F>>>,
): Shaped<EnclosureOf<ElementIn<P, T>>, FormIn<P, F>> {
  if (isPlain(radius)) radius = toDense<number, FormIn<P, F>>("inflate", radius, a);
  if (isListOfBounds(a) && a.every((row) => row.length === 2) && !(radius instanceof Matrix)) {
    throw new InvalidArgumentError(
      "inflate: pairs could be the sides of a box or the rows of a matrix; say which with Vector.from or Matrix.from",
    );
  }
  a = toDense<T, F>("inflate", a, radius);
  requireRadius(radius);
  const result = resultFor(
    "inflate",
    commonShape("inflate", [a, radius]),
    commonKind(a.kind, "interval"),
    out,
  );
  const box = sourceFor(result, a, result.kind, result === out);
  const radii = sourceFor(result, radius, "real", result === out);
  forEachRun([result, box, radii], (count: number, [to, from, by]: readonly Run[]): void => {
    for (const [p, z] of to.planes.entries()) {
      const move = p % 2 === 0 ? subDown : addUp;
      for (let n = 0; n < count; n++) {
        z[to.start + n * to.step] = move(
          from.planes[p][from.start + n * from.step],
          by.planes[0][by.start + n * by.step],
        );
      }
    }
  });
  return result as never;
}

import type { Rounding } from "@tightbound/interval";
import type { Orientation } from "../arrays/dense.ts";
import { type Promoted, toVector, type VectorLike } from "../arrays/input.ts";
import type { Matrix } from "../arrays/matrix.ts";
import { resultFor } from "../arrays/results.ts";
import type { Vector } from "../arrays/vector.ts";
import { elementArithmetic } from "../elements/arithmetic.ts";
import {
  commonKind,
  type ElementKind,
  type EntryLike,
  type Promote,
  type Scalar,
} from "../elements/kinds.ts";
import { binaryKernel } from "../elementwise/kernels.ts";
import { ShapeError } from "../errors.ts";
import { detachedFrom, widened } from "../storage/copy.ts";
import { forEachRun, type Run, runOf } from "../storage/runs.ts";
import { type Strided, windowOn } from "../storage/strided.ts";
import { dotOfRuns } from "./dot-loops.ts";

type AnyVector = Vector<Scalar, Orientation>;

/** Two vectors of one length as runs of their common kind. */
function pairedRuns(operation: string, x: AnyVector, y: AnyVector): [ElementKind, Run, Run] {
  if (x.length !== y.length) throw new ShapeError(operation, "the lengths must be the same", x, y);
  const kind = commonKind(x.kind, y.kind);
  return [kind, runOf(widened(x, kind)), runOf(widened(y, kind))];
}

/** Σ xᵢ·yᵢ for vectors that lie either way. Neither is conjugated: the Hermitian product is `dot(conj(x), y)`. */
export function dot<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  P extends EntryLike = never,
  Q extends EntryLike = never,
>(
  x: VectorLike<A, Orientation, P>,
  y: VectorLike<B, Orientation, Q>,
): Promote<Promoted<P, A> | Promoted<Q, B>> {
  x = toVector("dot", x);
  y = toVector("dot", y);
  const [kind, first, second] = pairedRuns("dot", x, y);
  return dotOfRuns(kind, x.length, first, second) as never;
}

/**
 * `dot` with one rounding, at the end. Points give the correctly rounded sum, by default to nearest;
 * if either vector holds intervals, the result is the tightest enclosure.
 */
export function exactDot<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  P extends EntryLike = never,
  Q extends EntryLike = never,
>(
  x: VectorLike<A, Orientation, P>,
  y: VectorLike<B, Orientation, Q>,
  { rounding }: { rounding?: Rounding } = {},
): Promote<Promoted<P, A> | Promoted<Q, B>> {
  x = toVector("exactDot", x);
  y = toVector("exactDot", y);
  const [kind, first, second] = pairedRuns("exactDot", x, y);
  const { read, exactSum } = elementArithmetic(kind);
  const total = exactSum();
  for (let n = 0; n < x.length; n++) {
    total.addProduct(
      read(first.planes, first.start + n * first.step),
      read(second.planes, second.start + n * second.step),
    );
  }
  return total.result(rounding) as never;
}

/** The matrix of all xᵢ·yⱼ, for vectors that lie either way. Neither is conjugated. */
export function outer<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  P extends EntryLike = never,
  Q extends EntryLike = never,
>(
  x: VectorLike<A, Orientation, P>,
  y: VectorLike<B, Orientation, Q>,
  out?: NoInfer<Matrix<Promote<Promoted<P, A> | Promoted<Q, B>>>>,
): Matrix<Promote<Promoted<P, A> | Promoted<Q, B>>> {
  x = toVector("outer", x);
  y = toVector("outer", y);
  const kind = commonKind(x.kind, y.kind);
  const result = resultFor("outer", { rows: x.length, columns: y.length, form: "matrix" }, kind, out);
  const spread = (vector: Strided, isDown: boolean): Strided => {
    const { planes, start, step } = runOf(widened(detachedFrom(out, vector), kind));
    return windowOn({ kind, planes }, start, x.length, y.length, isDown ? step : 0, isDown ? 0 : step);
  };
  forEachRun([result, spread(x, true), spread(y, false)], (count: number, runs: readonly Run[]): void =>
    binaryKernel("mul", kind, count, runs),
  );
  return result as never;
}

/** The cross product of two vectors of length 3. It lies as x does. */
export function cross<
  A extends Scalar = Scalar,
  B extends Scalar = Scalar,
  O extends Orientation = "column",
  P extends EntryLike = never,
  Q extends EntryLike = never,
>(
  x: VectorLike<A, O, P>,
  y: VectorLike<B, Orientation, Q>,
  out?: NoInfer<Vector<Promote<Promoted<P, A> | Promoted<Q, B>>, O>>,
): Vector<Promote<Promoted<P, A> | Promoted<Q, B>>, O> {
  x = toVector("cross", x);
  y = toVector("cross", y);
  const [kind, first, second] = pairedRuns("cross", x, y);
  if (x.length !== 3) throw new ShapeError("cross", "both vectors must have length 3", x, y);
  const result = resultFor("cross", x, kind, out);
  const { read, write, mul, sub } = elementArithmetic(kind);
  const term = (i: number, j: number): Scalar =>
    mul(
      read(first.planes, first.start + i * first.step),
      read(second.planes, second.start + j * second.step),
    );
  const values = [sub(term(1, 2), term(2, 1)), sub(term(2, 0), term(0, 2)), sub(term(0, 1), term(1, 0))];
  const { planes, start, step } = runOf(result);
  for (let n = 0; n < 3; n++) write(planes, start + n * step, values[n]);
  return result as never;
}

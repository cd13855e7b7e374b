// The public iterative solvers. They are floating point: a small residual is no proof of a small error.

import {
  Deadline,
  type Interruption,
  MACHINE_EPSILON,
  type OptionTable,
  requireBetween,
  requireChoice,
  requireInteger,
  type TimeLimits,
  unknownOptions,
} from "@tightbound/interval/internal";
import { type Promote, type Scalar, ShapeError, type Vector } from "@tightbound/linalg-dense";
import type { ElementIn, PointIn, Promoted, Row, Warned } from "@tightbound/linalg-dense/internal";
import type { AnyMatrixLike } from "../arrays/results.ts";
import { type AnyArrayLike, toAnyArray } from "../arrays/sparse.ts";
import { accurateResidual } from "./accurate-residual.ts";
import { type Columns, copyParts, largestSize, type Parts, zeroParts } from "./columns.ts";
import { type Breakdown, type Cycle, conjugateGradientCycle, gmresCycle, lengthOf } from "./krylov.ts";
import {
  asComplex,
  denseResult,
  type Point,
  planeList,
  pointColumns,
  pointSides,
  requireHermitian,
  toSquare,
} from "./operands.ts";
import { type PreconditionerName, preconditionerOf } from "./preconditioners.ts";
import { normalisingShift, scaledColumns, scaledParts } from "./scaling.ts";

/** How far an iteration has come. */
export interface IterationProgress {
  /** Each step takes one product with the matrix. */
  readonly steps: number;
  /** ‖b − a·x‖₂ / ‖b‖₂. */
  readonly residual: number;
}

/** What `conjugateGradient` and `gmres` have in common. */
export interface IterationOptions<T extends Point = Point> extends TimeLimits {
  /** The relative residual to reach. Default: 1e-10. */
  tolerance?: number;
  /** Default: ten times the number of unknowns, and at least 1000. */
  maxSteps?: number;
  /** The first guess. Default: zero. */
  start?: AnyArrayLike<T, "column", T | number>;
  /** Default: "jacobi" for `conjugateGradient`, and "none" for `gmres`. */
  preconditioner?: PreconditionerName;
  /** Called after each step, with the method's own estimate of the residual. */
  onProgress?: (progress: IterationProgress) => void;
}

/** The options of `gmres`. */
export interface GmresOptions<T extends Point = Point> extends IterationOptions<T> {
  /** The steps between restarts, which is also the number of vectors kept. Default: 50. */
  restart?: number;
}

/** Why an iteration stopped short of its tolerance. */
export type IterationStopReason = "max-steps" | "stagnation" | "no-preconditioner" | Breakdown | Interruption;

/** The last x, with a residual that is computed afresh from it. "complete" means that it is within the tolerance. */
export type IterationResult<T extends Scalar> = IterationProgress & { readonly x: Vector<T> } & (
    | { readonly status: "complete" }
    | { readonly status: "stopped"; readonly reason: IterationStopReason }
  );

const OPTIONS: OptionTable<IterationOptions> = {
  tolerance: true,
  maxSteps: true,
  start: true,
  preconditioner: true,
  onProgress: true,
  timeout: true,
  signal: true,
};

const DEFAULT_TOLERANCE = 1e-10;

type Column = AnyArrayLike<Point, "column", Point>;

interface Method {
  readonly name: string;
  readonly preconditioners: readonly PreconditionerName[];
  readonly runCycle: (cycle: Cycle) => Breakdown | undefined;
}

function columnOf(operation: string, size: number, given: Column, name: string): Parts {
  const vector = toAnyArray(operation, given);
  if (vector.form !== "column" || vector.rows !== size) {
    throw new ShapeError(operation, `${name} must be a column of length ${size}`, vector);
  }
  return pointSides(operation, vector, name)[0];
}

/** Runs cycles until the true residual is small enough, which the methods' own recurrences may claim too early. */
function converge(
  { name, preconditioners, runCycle }: Method,
  a: Columns,
  b: Parts,
  x: Parts,
  options: IterationOptions,
): IterationProgress & { reason?: IterationStopReason | undefined } {
  const {
    tolerance = DEFAULT_TOLERANCE,
    maxSteps = Math.max(1000, 10 * a.size),
    preconditioner = preconditioners[0],
  } = options;
  requireBetween(`${name}: the tolerance`, tolerance, 0);
  if (maxSteps !== Infinity) requireInteger(`${name}: maxSteps`, maxSteps, 0, Infinity);
  requireChoice(`${name}: the preconditioner`, preconditioner, preconditioners);
  const deadline = new Deadline(options);
  const scale = lengthOf(b);
  if (scale === 0) {
    for (const plane of planeList(x)) plane.fill(0);
    return { steps: 0, residual: 0 };
  }
  const precondition = preconditionerOf(a, preconditioner);
  let steps = 0;
  const limit = (): IterationStopReason | undefined =>
    deadline.interruption() ?? (steps >= maxSteps ? "max-steps" : undefined);
  const proceed = (length: number): boolean => {
    steps++;
    options.onProgress?.({ steps, residual: length / scale });
    return length / scale > tolerance && length / scale > MACHINE_EPSILON / 16 && !limit();
  };
  let breakdown: Breakdown | undefined;
  let previous = { x: copyParts(x), residual: Infinity };
  for (;;) {
    const vector = accurateResidual(a, x, b);
    const residual = lengthOf(vector) / scale;
    if (residual <= tolerance) return { steps, residual };
    if (!Number.isFinite(residual)) {
      for (const [p, plane] of planeList(x).entries()) plane.set(planeList(previous.x)[p]);
      return { steps, residual: previous.residual, reason: "breakdown" };
    }
    if (!precondition) return { steps, residual, reason: "no-preconditioner" };
    const reason = breakdown ?? limit() ?? (residual >= previous.residual ? "stagnation" : undefined);
    if (reason) return { steps, residual, reason };
    previous = { x: copyParts(x), residual };
    breakdown = runCycle({ a, precondition, x, residual: vector, proceed });
  }
}

function areEqual(x: Parts, y: Parts): boolean {
  return x.re.every((re: number, k: number): boolean => re === y.re[k] && x.im?.[k] === y.im?.[k]);
}

function iterate<T extends Scalar>(
  method: Method,
  a: Columns,
  b: Column,
  options: IterationOptions,
): IterationResult<T> {
  const { size } = a;
  let right = columnOf(method.name, size, b, "the right-hand side");
  let start =
    options.start === undefined
      ? zeroParts(size, false)
      : columnOf(method.name, size, options.start, "the start");
  const isComplex = Boolean(a.im ?? right.im ?? start.im);
  if (isComplex) [right, start] = [asComplex(right), asComplex(start)];
  // One power of two for A and one for b keep sums of squares in range, and change no relative residual.
  const none = new Int32Array(size);
  const matrixShift = normalisingShift(a, new Int32Array(a.re.length));
  const rightShift = normalisingShift(right, none);
  const scaled = scaledColumns(isComplex ? { ...a, ...asComplex(a) } : a, {
    rows: none,
    columns: none.slice().fill(matrixShift),
  });
  const y = scaledParts(start, none, rightShift - matrixShift);
  const side = scaledParts(right, none, rightShift);
  let { steps, residual, reason } = converge(method, scaled, side, y, options);
  const solution = scaledParts(y, none, matrixShift - rightShift);
  const x = denseResult({ form: "column", rows: size, columns: 1 }, isComplex ? "complex" : "real", [
    planeList(solution),
  ]) as Vector<T>;
  if (largestSize(solution) === Infinity)
    return { status: "stopped", reason: "breakdown", x, steps, residual: Infinity };
  // Scaling back may underflow, and the residual must be that of the x which is returned.
  const kept = scaledParts(solution, none, rightShift - matrixShift);
  if (!areEqual(kept, y)) {
    residual = lengthOf(accurateResidual(scaled, kept, side)) / lengthOf(side);
    if (!(residual <= (options.tolerance ?? DEFAULT_TOLERANCE))) reason ??= "breakdown";
  }
  return reason
    ? { status: "stopped", reason, x, steps, residual }
    : { status: "complete", x, steps, residual };
}

/** Solves a symmetric or Hermitian positive definite system by conjugate gradients. */
export function conjugateGradient<
  A extends Point = Point,
  B extends Point = Point,
  P extends Row<Point> = never,
  Q extends Point = never,
>(
  a: AnyMatrixLike<A, P>,
  b: AnyArrayLike<B, "column", Q>,
  options: IterationOptions<NoInfer<PointIn<A, P> | PointIn<B, Q>>> = {},
): IterationResult<Promote<ElementIn<P, A> | Promoted<Q, B>>> & Warned {
  const name = "conjugateGradient";
  const matrix = pointColumns(name, toSquare(name, a));
  requireHermitian(name, matrix);
  const preconditioners = ["jacobi", "incomplete-cholesky", "none"] as const;
  const result = iterate<Promote<ElementIn<P, A> | Promoted<Q, B>>>(
    { name, preconditioners, runCycle: conjugateGradientCycle },
    matrix,
    b,
    options,
  );
  return { ...result, warnings: unknownOptions(options, OPTIONS) };
}

/** Solves any square system by restarted GMRES. */
export function gmres<
  A extends Point = Point,
  B extends Point = Point,
  P extends Row<Point> = never,
  Q extends Point = never,
>(
  a: AnyMatrixLike<A, P>,
  b: AnyArrayLike<B, "column", Q>,
  options: GmresOptions<NoInfer<PointIn<A, P> | PointIn<B, Q>>> = {},
): IterationResult<Promote<ElementIn<P, A> | Promoted<Q, B>>> & Warned {
  const name = "gmres";
  const matrix = pointColumns(name, toSquare(name, a));
  const { restart = 50 } = options;
  if (restart !== Infinity) requireInteger(`${name}: restart`, restart, 1, Infinity);
  if (options.preconditioner === "incomplete-cholesky") requireHermitian(name, matrix);
  const preconditioners = ["none", "jacobi", "incomplete-lu", "incomplete-cholesky"] as const;
  const runCycle = (cycle: Cycle): Breakdown | undefined => gmresCycle(cycle, Math.min(restart, matrix.size));
  const result = iterate<Promote<ElementIn<P, A> | Promoted<Q, B>>>(
    { name, preconditioners, runCycle },
    matrix,
    b,
    options,
  );
  return {
    ...result,
    warnings: unknownOptions(options, { ...OPTIONS, restart: true } satisfies OptionTable<GmresOptions>),
  };
}

import {
  addDown,
  addUp,
  InvalidArgumentError,
  mulDown,
  mulUp,
  numsToInterval,
  sqrtDown,
  sqrtUp,
} from "@tightbound/interval";
import { describeValue, LEAST_EXACT_PRODUCT } from "@tightbound/interval/internal";
import type { Dense, Form } from "../arrays/dense.ts";
import { type DenseLike, type ElementIn, toDense } from "../arrays/input.ts";
import { shaped } from "../arrays/results.ts";
import { isIntervalKind, type RealOf, type Scalar } from "../elements/kinds.ts";
import { applyUnary } from "../elementwise/apply.ts";
import type { Item } from "../storage/lists.ts";
import { forEachRun, type Run } from "../storage/runs.ts";
import { blockOf, partsOf, planeOf, type Strided, transposed } from "../storage/strided.ts";
import { type Fold, foldPlane } from "./folds.ts";

/**
 * For a vector: 1, 2 or Infinity, the usual p-norms. For a matrix: 1 and Infinity, the greatest sum of absolute
 * values in a column and in a row. For both: "frobenius", the 2-norm of all elements, and "max", the largest absolute value.
 */
export type NormKind = number | "frobenius" | "max";

const TWO_TO_600 = 4.149515568880993e180;

/** A power of two that brings `largest` within 2^±480, where squares and sums of 2³² of them are normal numbers. */
function safeScale(largest: number): number {
  if (largest > 1e120) return 1 / TWO_TO_600;
  return largest < 1e-120 ? TWO_TO_600 : 1;
}

function largestOf(planes: Strided[]): number {
  return Math.max(...planes.map((plane: Strided): number => foldPlane("maxAbs", plane, 0)));
}

function forEachValue(planes: Strided[], visit: (value: number) => void): void {
  for (const plane of planes) {
    forEachRun([plane], (count: number, [{ planes, start, step }]: readonly Run[]): void => {
      for (let n = 0; n < count; n++) visit(planes[0][start + n * step]);
    });
  }
}

/** √Σx² over real arrays. If the plain sum is well inside the range of doubles, no square that matters was lost. */
function pointLength(planes: Strided[]): number {
  let total = 0;
  for (const plane of planes) total += foldPlane("sumSquare", plane, 0);
  if (total > LEAST_EXACT_PRODUCT && total < Infinity) return Math.sqrt(total);
  const largest = largestOf(planes);
  if (largest === 0 || !Number.isFinite(largest)) return largest;
  const scale = safeScale(largest);
  total = 0;
  forEachValue(planes, (x: number): void => {
    total += x * scale * (x * scale);
  });
  return Math.sqrt(total) / scale;
}

/** A bound on √Σx² for x ≥ 0. Every step rises with its operands and rounds the same way. */
function lengthBound(planes: Strided[], rounding: "down" | "up"): number {
  const largest = largestOf(planes);
  if (!Number.isFinite(largest)) return largest;
  const [plus, times, root] = rounding === "up" ? [addUp, mulUp, sqrtUp] : [addDown, mulDown, sqrtDown];
  const scale = safeScale(largest);
  let total = 0;
  forEachValue(planes, (x: number): void => {
    const scaled = scale === 1 ? x : times(x, scale);
    total = plus(total, times(scaled, scaled));
  });
  return times(root(total), 1 / scale);
}

function euclideanNorm(a: Dense): Scalar {
  if (!isIntervalKind(a.kind)) return pointLength(partsOf(a));
  const sizes = partsOf(a).map(
    (part: Strided): Strided => applyUnary("abs", shaped(part, a.form, a.memory), undefined),
  );
  const bounds = (plane: number): Strided[] => sizes.map((size: Strided): Strided => planeOf(size, plane));
  return numsToInterval(lengthBound(bounds(0), "down"), lengthBound(bounds(1), "up"));
}

function greatestRowSum(sizes: Strided, plane: number, fold: Fold): number {
  let greatest = 0;
  for (let i = 0; i < sizes.rows; i++) {
    greatest = Math.max(greatest, foldPlane(fold, blockOf(sizes, i, 0, 1, sizes.columns), plane));
  }
  return greatest;
}

/**
 * A norm, by default the Euclidean one of all elements. For points, no intermediate overflows or underflows.
 * For intervals, the result contains the norm of every member, and is empty if an element is.
 */
export function norm<T extends Scalar = Scalar, P extends Item = never>(
  a: DenseLike<T, Form, P>,
  kind: NormKind = "frobenius",
): RealOf<ElementIn<P, T>> {
  a = toDense("norm", a);
  const isMatrix = a.form === "matrix";
  if (kind === "frobenius" || (kind === 2 && !isMatrix)) return euclideanNorm(a) as never;
  if (kind !== 1 && kind !== Infinity && kind !== "max") {
    const hint = kind === 2 ? "; the 2-norm of a matrix is its largest singular value, from svd" : "";
    throw new InvalidArgumentError(
      `norm: expected 1, ${isMatrix ? "" : "2, "}Infinity, "frobenius" or "max", got ${describeValue(kind)}${hint}`,
    );
  }
  const sizes = a.kind === "real" ? a : applyUnary("abs", a, undefined);
  const isLargest = kind === "max" || (kind === Infinity && !isMatrix);
  const lines = kind === 1 && a.form !== "row" ? transposed(sizes) : sizes;
  // These norms rise with each absolute value, so the two bounds are found separately.
  const bound = (plane: number, fold: Fold): number =>
    isLargest ? foldPlane("maxAbs", sizes, plane) : greatestRowSum(lines, plane, fold);
  return (
    isIntervalKind(a.kind) ? numsToInterval(bound(0, "sumDown"), bound(1, "sumUp")) : bound(0, "sumAbs")
  ) as never;
}

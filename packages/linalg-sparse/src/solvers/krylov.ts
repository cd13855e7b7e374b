// One cycle of each Krylov method. A cycle improves x from its residual; iterative.ts checks the result and restarts.

import { MACHINE_EPSILON } from "@tightbound/interval/internal";
import {
  addProduct,
  type Columns,
  copyParts,
  divideAt,
  largestSize,
  type Parts,
  zeroParts,
} from "./columns.ts";
import type { Precondition } from "./preconditioners.ts";

/** Why a method cannot go on. */
export type Breakdown = "not-positive-definite" | "breakdown";

export interface Cycle {
  readonly a: Columns;
  readonly precondition: Precondition;
  readonly x: Parts;
  /** b − A·x, not zero. The cycle may overwrite it. */
  readonly residual: Parts;
  /** Counts a step that left a residual of about this length, and says whether to take another. */
  readonly proceed: (length: number) => boolean;
}

function realDot(x: Float64Array | undefined, y: Float64Array | undefined): number {
  let sum = 0;
  if (x && y) for (let k = 0; k < x.length; k++) sum += x[k] * y[k];
  return sum;
}

/** The real part of xᴴ·y. */
function innerProduct(x: Parts, y: Parts): number {
  return realDot(x.re, y.re) + realDot(x.im, y.im);
}

export function lengthOf(x: Parts): number {
  return Math.sqrt(innerProduct(x, x));
}

function addReal(y: Float64Array | undefined, factor: number, x: Float64Array | undefined): void {
  if (x && y && factor !== 0) for (let k = 0; k < y.length; k++) y[k] += factor * x[k];
}

/** y ← y + (p + q·i)·x. */
function addMultiple(y: Parts, p: number, q: number, x: Parts): void {
  addReal(y.re, p, x.re);
  addReal(y.re, -q, x.im);
  addReal(y.im, p, x.im);
  addReal(y.im, q, x.re);
}

function assign(target: Parts, source: Parts): void {
  target.re.set(source.re);
  if (source.im) target.im?.set(source.im);
}

function multiply(target: Parts, a: Columns, x: Parts): void {
  target.re.fill(0);
  target.im?.fill(0);
  addProduct(target, 1, a, x);
}

/** Preconditioned conjugate gradients (Hestenes and Stiefel, 1952). */
export function conjugateGradientCycle({
  a,
  precondition,
  x,
  residual,
  proceed,
}: Cycle): Breakdown | undefined {
  const image = copyParts(residual);
  let [direction, next] = [copyParts(residual), copyParts(residual)];
  for (let last = Infinity; ; ) {
    assign(next, residual);
    precondition(next);
    const energy = innerProduct(residual, next);
    addMultiple(next, energy / last, 0, direction);
    [direction, next] = [next, direction];
    last = energy;
    multiply(image, a, direction);
    const curvature = innerProduct(direction, image);
    if (energy < 0 || curvature < 0 || (curvature === 0 && energy > 0)) return "not-positive-definite";
    const step = energy / curvature;
    if (!(step > 0 && step < Infinity)) return "breakdown";
    addMultiple(x, step, 0, direction);
    addMultiple(residual, -step, 0, image);
    if (!proceed(lengthOf(residual))) return undefined;
  }
}

/** The unitary [c̄, s; −s, c] with c = p + q·i and a real s. */
interface Rotation {
  readonly p: number;
  readonly q: number;
  readonly s: number;
}

/** A short vector of the least-squares problem, complex even for a real system. */
interface Coefficients {
  readonly re: number[];
  readonly im: number[];
}

function rotate({ re, im }: Coefficients, k: number, { p, q, s }: Rotation): void {
  [re[k], im[k], re[k + 1], im[k + 1]] = [
    p * re[k] + q * im[k] + s * re[k + 1],
    p * im[k] - q * re[k] + s * im[k + 1],
    p * re[k + 1] - q * im[k + 1] - s * re[k],
    p * im[k + 1] + q * re[k + 1] - s * im[k],
  ];
}

/** Takes from w its part in the basis by modified Gram-Schmidt. Returns the coefficients, and then the length left. */
function orthogonalise(w: Parts, basis: Parts[]): Coefficients {
  const column: Coefficients = { re: [], im: [] };
  for (const v of basis) {
    const [p, q] = [innerProduct(v, w), realDot(v.re, w.im) - realDot(v.im, w.re)];
    addMultiple(w, -p, -q, v);
    column.re.push(p);
    column.im.push(q);
  }
  column.re.push(lengthOf(w));
  column.im.push(0);
  return column;
}

/** At most `restart` steps of GMRES (Saad and Schultz, 1986), preconditioned on the right so that it minimises the true residual. */
export function gmresCycle(
  { a, precondition, x, residual, proceed }: Cycle,
  restart: number,
): Breakdown | undefined {
  const basis: Parts[] = [];
  const triangle: Coefficients[] = [];
  const rotations: Rotation[] = [];
  const scratch = copyParts(residual);
  let [w, length] = [residual, lengthOf(residual)];
  const right: Coefficients = { re: [length], im: [0] };
  for (let j = 0; j < restart && length > 0; j++) {
    for (let k = 0; k < a.size; k++) divideAt(w, k, length, 0);
    basis.push(w);
    assign(scratch, w);
    precondition(scratch);
    w = zeroParts(a.size, a.im !== undefined);
    addProduct(w, 1, a, scratch);
    const column = orthogonalise(w, basis);
    length = column.re[j + 1];
    for (const [k, rotation] of rotations.entries()) rotate(column, k, rotation);
    const pivot = Math.hypot(column.re[j], column.im[j], length);
    // A pivot that is all rounding means that the matrix is singular on this space.
    const noise =
      MACHINE_EPSILON * largestSize({ re: Float64Array.from(column.re), im: Float64Array.from(column.im) });
    if (!(pivot > noise && pivot < Infinity)) break;
    rotations.push({ p: column.re[j] / pivot, q: column.im[j] / pivot, s: length / pivot });
    column.re[j] = pivot;
    triangle.push(column);
    right.re.push(0);
    right.im.push(0);
    rotate(right, j, rotations[j]);
    if (!proceed(Math.hypot(right.re[j + 1], right.im[j + 1]))) break;
  }
  if (triangle.length === 0) return "breakdown";
  const correction = zeroParts(a.size, a.im !== undefined);
  for (let j = triangle.length - 1; j >= 0; j--) {
    const { re, im } = triangle[j];
    const [p, q] = [right.re[j] / re[j], right.im[j] / re[j]];
    addMultiple(correction, p, q, basis[j]);
    for (let k = 0; k < j; k++) {
      right.re[k] -= re[k] * p - im[k] * q;
      right.im[k] -= re[k] * q + im[k] * p;
    }
  }
  precondition(correction);
  addMultiple(x, 1, 0, correction);
  return undefined;
}

// Approximate solutions with proved residuals. Every method then bounds the error A⁻¹·(b − A·x̃).

import { Accumulator, addDown, addUp, subDown } from "@tightbound/interval";
import { type IntervalColumn, MACHINE_EPSILON, sumAbove } from "@tightbound/interval/internal";
import { AccurateSums } from "../solvers/accurate-sums.ts";
import { type Columns, type Factor, largestSize } from "../solvers/columns.ts";
import { sizeProduct } from "./sizes.ts";
import type { Centred, CentredMatrix } from "./system.ts";

/** x̃ = head + tail, not rounded, and a bound on |b − A·x̃| for all members of A and b. */
export interface Approximation {
  readonly head: Float64Array;
  readonly tail: Float64Array;
  readonly residual: Float64Array;
}

const MOST_REFINEMENTS = 60;

function subtractProduct(sums: AccurateSums, a: Columns, values: Float64Array, x: Float64Array): void {
  for (let j = 0; j < a.size; j++) sums.subtract(a.indices, values, a.starts[j], a.starts[j + 1], x[j]);
}

/**
 * Refines until the tail is about the head's rounding error, so that the residual of point data is of order u².
 * With centres Ac = mid + offset and bc, every member has
 * |b − A·x̃| ≤ |bc − Ac·head − mid·tail| + radius(b) + radius(A)·|head| + distance(A)·|tail|.
 */
export function approximate(a: CentredMatrix, factor: Factor, b: Centred): Approximation {
  const { size, spread } = a;
  const sums = new AccurateSums(size);
  const [head, tail] = [b.re.slice(), new Float64Array(size)];
  factor.solve({ re: head });
  for (let step = 0, last = Infinity; ; step++) {
    for (let i = 0; i < size; i++) sums.set(i, b.re[i], b.spread?.offset[i]);
    subtractProduct(sums, a, a.re, head);
    if (spread) subtractProduct(sums, a, spread.offset, head);
    for (let i = 0; i < size; i++) tail[i] = sums.value(i);
    factor.solve({ re: tail });
    const change = largestSize({ re: tail });
    const isImproving = change > MACHINE_EPSILON * largestSize({ re: head }) && change < 0.9 * last;
    if (!isImproving || step === MOST_REFINEMENTS) break;
    last = change;
    for (let i = 0; i < size; i++) head[i] += tail[i];
  }
  subtractProduct(sums, a, a.re, tail);
  const residual = new Float64Array(size);
  for (let i = 0; i < size; i++) residual[i] = sums.sizeAbove(i);
  const spreads = spread ? [sizeProduct(a, spread.radius, head), sizeProduct(a, spread.distance, tail)] : [];
  for (const term of b.spread ? [b.spread.radius, ...spreads] : spreads) {
    for (let i = 0; i < size; i++) residual[i] = addUp(residual[i], term[i]);
  }
  return { head, tail, residual };
}

/** x̃ ± error, rounded outward. */
export function enclosureOf({ head, tail }: Approximation, error: Float64Array): IntervalColumn {
  const [lo, hi] = [new Float64Array(head.length), new Float64Array(head.length)];
  for (let i = 0; i < head.length; i++) {
    lo[i] = addDown(head[i], subDown(tail[i], error[i]));
    hi[i] = addUp(head[i], addUp(tail[i], error[i]));
  }
  return { lo, hi };
}

/** Whether the error of some element is more than its rounding. */
export function isLoose({ head }: Approximation, error: Float64Array): boolean {
  return error.some(
    (bound: number, i: number): boolean => bound > sumAbove(MACHINE_EPSILON * Math.abs(head[i])),
  );
}

/** The doubles nearest x̃, with zero where the error allows it, if they solve a point system exactly. `rows` is Aᵀ. */
export function exactSolution(
  rows: Columns,
  b: Float64Array,
  { head, tail }: Approximation,
  error: Float64Array,
): IntervalColumn | undefined {
  const x = new Float64Array(rows.size);
  for (let i = 0; i < x.length; i++) if (Math.abs(head[i] + tail[i]) > error[i]) x[i] = head[i] + tail[i];
  const sum = new Accumulator();
  for (let i = 0; i < x.length; i++) {
    sum.clear();
    sum.add(-b[i]);
    for (let k = rows.starts[i]; k < rows.starts[i + 1]; k++) sum.addProduct(rows.re[k], x[rows.indices[k]]);
    if (sum.sign() !== 0) return undefined;
  }
  return { lo: x, hi: x };
}

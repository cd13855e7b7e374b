// IEEE 1788's reductions: exact, then rounded once.

import { requireOptions } from "../arguments/checks.ts";
import type { Rounding } from "../float/dyadic.ts";
import { Accumulator } from "./accumulator.ts";
import { requireNumbers } from "./terms.ts";

/** How the exact result of a sum or dot product is rounded. */
export interface ReductionOptions {
  /** Default: "nearest". */
  rounding?: Rounding;
}

function roundingOf(options: ReductionOptions): Rounding | undefined {
  requireOptions(options);
  return options.rounding;
}

/** Σ xᵢ, correctly rounded. */
export function sum(xs: ArrayLike<number>, options: ReductionOptions = {}): number {
  return new Accumulator().addAll(xs).round(roundingOf(options));
}

/** Σ xᵢ·yᵢ, correctly rounded. */
export function dot(xs: ArrayLike<number>, ys: ArrayLike<number>, options: ReductionOptions = {}): number {
  return new Accumulator().addDot(xs, ys).round(roundingOf(options));
}

/** Σ |xᵢ|, correctly rounded. */
export function sumAbs(xs: ArrayLike<number>, options: ReductionOptions = {}): number {
  requireNumbers(xs);
  const total = new Accumulator();
  for (let i = 0; i < xs.length; i++) total.addProduct(xs[i], xs[i] < 0 ? -1 : 1);
  return total.round(roundingOf(options));
}

/** Σ xᵢ², correctly rounded. */
export function sumSquare(xs: ArrayLike<number>, options: ReductionOptions = {}): number {
  return dot(xs, xs, options);
}

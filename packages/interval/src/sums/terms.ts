// Checks of a whole list of terms, made before the first is added so that a refusal leaves a sum as it was.

import { requireNumber } from "../arguments/checks.ts";
import { describeValue, InvalidArgumentError, TightboundError } from "../errors.ts";

/** A set or a generator has no length, and would otherwise add up to zero. */
export function requireList(xs: ArrayLike<unknown>): void {
  if (typeof xs !== "object" || !Number.isInteger(xs?.length)) {
    throw new InvalidArgumentError(`expected an array or a typed array of terms, got ${describeValue(xs)}`);
  }
}

export function requireSameLength(xs: ArrayLike<unknown>, ys: ArrayLike<unknown>): void {
  requireList(xs);
  requireList(ys);
  if (xs.length !== ys.length) {
    throw new InvalidArgumentError(`a dot product needs equal lengths, got ${xs.length} and ${ys.length}`);
  }
}

/** Passes every element to `check`, and names the first for which it throws. */
export function requireTerms<Term>(xs: ArrayLike<Term>, check: (term: Term) => unknown): void {
  requireList(xs);
  let index = 0;
  try {
    for (; index < xs.length; index++) check(xs[index]);
  } catch (error) {
    if (!(error instanceof TightboundError)) throw error;
    throw new InvalidArgumentError(`at index ${index}: ${error.message}`);
  }
}

/** `requireTerms` for doubles. The usual cases make no call for each element. */
export function requireNumbers(xs: ArrayLike<number>): void {
  if (xs instanceof Float64Array) return;
  requireList(xs);
  for (let i = 0; i < xs.length; i++) if (typeof xs[i] !== "number") requireTerms(xs, requireNumber);
}

/** A sum that was cloned to another thread arrives as an empty object, and must be sent as JSON instead. */
export function requireMergeable(other: unknown, kind: new () => object): void {
  if (!(other instanceof kind)) {
    throw new InvalidArgumentError(
      `merge: expected an accumulator of the same kind, got ${describeValue(other)}; fromJSON reads a saved one`,
    );
  }
}

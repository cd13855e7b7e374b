import type { SearchOptions, StopReason } from "@tightbound/paving";
import type { PiecewisePolynomial } from "../model/piecewise.ts";
import type { Warned } from "../stepwise.ts";

/** The pieces that are proved so far. */
export interface ApproximationProgress {
  readonly pieces: number;
  /** The share of the range that they cover. */
  readonly fraction: number;
}

/** Options of `approximate`. A step fits one polynomial, or bounds the error on some parts of a piece. */
export interface ApproximationOptions extends SearchOptions<ApproximationProgress> {
  /** The largest absolute error allowed. Text is exact. */
  readonly tolerance: number | string;
  /** From 0 to 40. Where it is not enough, the range is cut into pieces. Default: 24. */
  readonly maxDegree?: number;
  /** Default: 1,000. */
  readonly maxPieces?: number;
}

/** A piecewise polynomial, with a proved bound on its error. */
export interface ProvedPolynomial {
  readonly model: PiecewisePolynomial;
  /** The model as text for `compile`. */
  readonly formula: string;
  /** On the whole range, the exact value of `formula` is at most this far from that of the function. */
  readonly errorBound: number;
  /** Present if the function is not proved to have a value everywhere. The bound holds wherever it has one. */
  readonly caveat?: string;
}

/** Why the tolerance was not reached. */
export interface ApproximationFailure {
  readonly status: "stopped";
  readonly reason: "undefined" | "unbounded" | "jump" | "precision" | "max-pieces" | "unproved" | StopReason;
  readonly message: string;
}

/** With the reason "precision" there is usually a polynomial, whose bound is true but above the tolerance. */
export type Approximation = Warned<ApproximationOutcome>;

export type ApproximationOutcome =
  (ProvedPolynomial & { readonly status: "complete" }) | (Partial<ProvedPolynomial> & ApproximationFailure);

export function failure(reason: ApproximationFailure["reason"], message: string): ApproximationFailure {
  return { status: "stopped", reason, message };
}

import type { ConstraintsInput, UserFunction } from "@tightbound/expr-compiler";
import type { Interval, Warning } from "@tightbound/interval";
import type { Box } from "../../boxes/box.ts";
import type { SearchOptions, StopReason } from "../driver.ts";
import type { IntegerOptions } from "../integers/declaration.ts";

/**
 * Why the bounds on an optimum are wider than the tolerance: a limit of the caller's, or one of these.
 *
 * - `unbounded`: no finite bound was proved on the far side. The objective may have none.
 * - `no-feasible-point`: there may be feasible points, but none was proved.
 * - `precision`: rounding, an interval constant, a jump or points not proved feasible keep the bounds apart.
 * - `memory`: too many boxes were open.
 */
export type OptimumStopReason = StopReason | "unbounded" | "no-feasible-point" | "precision" | "memory";

/** What `minimize` and `maximize` report besides the bounds. All of it is true even if the search was stopped. */
export interface Optimum {
  /** `complete` if the bounds are within the tolerance, or there is proved to be no feasible point. */
  readonly status: "complete" | "stopped";
  readonly reason?: OptimumStopReason;
  /**
   * Proved to hold a feasible point whose value is within the bounds. It is one point unless an equation, a
   * decimal value or a lack of room between the constraints rules that out. There may be equally good points elsewhere.
   */
  readonly box?: Box;
  /** The middle of `box`. */
  readonly point?: Readonly<Record<string, number>>;
  /** Present if equations were relaxed by this much. All of the result then speaks of the relaxed problem. */
  readonly equationTolerance?: number;
  /** About options and ranges that had no effect. */
  readonly warnings: readonly Warning[];
}

/** The result of `minimize`. */
export interface Minimum extends Optimum {
  /** Holds the infimum, for each value of the interval constants. Empty if no point is feasible. */
  readonly minimum: Interval;
}

/** The result of `maximize`. */
export interface Maximum extends Optimum {
  /** Holds the supremum, for each value of the interval constants. Empty if no point is feasible. */
  readonly maximum: Interval;
}

/** The result of `encloseRange`. */
export interface Range {
  readonly status: "complete" | "stopped";
  readonly reason?: OptimumStopReason;
  /** Holds every value. If complete, each bound is within the tolerance of a value that is taken. */
  readonly range: Interval;
  /** Whether the formula is proved to have a value all over the domain, whatever the constraints. */
  readonly defined: boolean;
  /** Whether it is proved to have no jump there either. */
  readonly continuous: boolean;
  readonly lowest: Minimum;
  readonly highest: Maximum;
  /** About options and ranges that had no effect. */
  readonly warnings: readonly Warning[];
}

/** What is known so far. */
export interface OptimumProgress {
  /** On the optimum, or for `encloseRange` on all values. */
  readonly bounds: Interval;
  /** The boxes that wait. */
  readonly open: number;
}

/**
 * Options of `minimize`, `maximize` and `encloseRange`. The search ends when either tolerance is met.
 * If only one is given, the other is 0. By default both are 1e-8, and `tolerance` is scaled down for an objective
 * that is plainly smaller than 1 all over the domain.
 */
export interface OptimumOptions extends SearchOptions<OptimumProgress>, IntegerOptions {
  /** Constraints, as for `solve`. Equations must hold exactly, unless there is an `equationTolerance`. */
  readonly subjectTo?: ConstraintsInput;
  /** Lets the two sides of each equation differ by this much, which changes the problem. Decimal text is exact. */
  readonly equationTolerance?: number | string;
  /** The greatest width of the bounds on the optimum. */
  readonly tolerance?: number;
  /** The same, as a share of the optimum's size. */
  readonly relativeTolerance?: number;
  /** Further functions, as for `compile`. Without `partials`, the search is much slower. */
  readonly functions?: Readonly<Record<string, UserFunction>>;
}

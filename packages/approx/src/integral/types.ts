import type { Formula, UserFunction, ValueOrRange } from "@tightbound/expr-compiler";
import type { Interval, Warning } from "@tightbound/interval";
import type { PreciseInterval } from "@tightbound/interval/precise";
import type { SearchOptions, StopReason } from "@tightbound/paving";

/** A double, which may be infinite; "inf" or "-inf"; or an exact formula in parameters and other variables. */
export type IntegralLimit = number | string | Formula;

/** The first limit and the second, as a pair or as text such as "[0, pi]". They may be in descending order. */
export type IntegralRange = readonly [from: IntegralLimit, to: IntegralLimit] | string | Interval;

/**
 * Why the bounds are infinite, or wider than the tolerance: a limit of the caller's, or one of these.
 *
 * - `divergent`: it is proved to diverge at some point, or at infinity.
 * - `undefined`: the formula is proved to have no value on a part of the range.
 * - `unbounded`: no finite bound was proved. It may diverge, or be undefined somewhere.
 * - `precision`: rounding, or an interval, keeps the bounds from closing in further.
 * - `memory`: the cells would take more than about half a gigabyte.
 */
export type IntegralStopReason =
  StopReason | "memory" | "divergent" | "undefined" | "unbounded" | "precision";

export interface IntegralProgress {
  /** The bounds so far. */
  readonly enclosure: Interval;
}

/**
 * Options of `integrate`. It ends when either tolerance is met, and if only one is given the other is 0. With neither,
 * it aims at a relative width of 1e-14 for one variable and 1e-12 for more, as far as rounding allows.
 * A step is about a millisecond of work, and `maxSteps` is 10,000 unless `digits` or a `timeout` is given.
 */
export interface IntegralOptions extends SearchOptions<IntegralProgress> {
  /** The greatest width of the bounds, beyond the spread that intervals among the parameters cause. */
  readonly tolerance?: number;
  /** The same, as a share of the integral's size. If the bounds hold 0, it is a share of the integral of |f|. */
  readonly relativeTolerance?: number;
  /** Values of the other names. The bounds hold for every choice within those that are intervals. */
  readonly parameters?: Readonly<Record<string, ValueOrRange>>;
  /** Find this many significant digits, from 1 to 10,000, in place of meeting a tolerance. */
  readonly digits?: number;
  /** Further functions, as for `compile`. Without `partials` that are formulas, the bounds close in slowly. */
  readonly functions?: Readonly<Record<string, UserFunction>>;
}

/** Bounds in higher precision. */
export interface IntegralDigits {
  readonly enclosure: PreciseInterval;
  /** In decimal, rounded outward to five digits more than were asked for. */
  readonly lo: string;
  readonly hi: string;
  /** The integral, correctly rounded, if that is known. */
  readonly value?: string;
}

/** What `integrate` proved. The bounds are true even if it stopped. */
export interface Integral {
  readonly status: "complete" | "stopped";
  /** If it is finite, the integral exists and lies in it. Otherwise it is [−∞, ∞]. */
  readonly enclosure: Interval;
  /** Present if it stopped, with a message of one line. */
  readonly reason?: IntegralStopReason;
  readonly message?: string;
  /** Present with the option `digits`, if the bounds are finite. */
  readonly digits?: IntegralDigits;
  /** The variables of integration, outermost first. */
  readonly variables: readonly string[];
  readonly warnings: readonly Warning[];
}

/** Why a part of the work fell short. */
export interface Shortfall {
  readonly reason: IntegralStopReason;
  readonly message: string;
}

/** The greatest width, and the greatest share of the size. */
export interface Tolerance {
  readonly absolute: number;
  readonly relative: number;
}

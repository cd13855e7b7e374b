import type { CompileOptions, FormulaInput, Value, ValueOrRange } from "@tightbound/expr-compiler";
import type { Warning } from "@tightbound/interval";
import type { OptionTable } from "@tightbound/interval/internal";
import type { SearchOptions, StopReason } from "@tightbound/paving";
import { SEARCH_OPTIONS } from "@tightbound/paving/internal";

/** One equation or several, such as `"x' = -k*x"`, `"x'' = -sin(x)"` or `"dx/dt = t*x"`. */
export type Equations = string | readonly string[];

/** Equations as text, or each right-hand side under its left one, as in `{ "x'": f }`, where it may be compiled. */
export type EquationsLike = Equations | Readonly<Record<string, FormulaInput>>;

/** `Values` in which a range may also be `[lo, hi]`. */
export type ValuesLike = Readonly<Record<string, ValueOrRange>> | ReadonlyMap<string, ValueOrRange>;

/** Initial values and parameters by name. An equation for `x''` needs `x` and `x'`. */
export type Values = Readonly<Record<string, Value>> | ReadonlyMap<string, Value>;

/** Writes the derivatives of the states, or other functions of the time and the states. */
export type Field = (time: number, state: Float64Array, out: Float64Array) => void;

/** How equations are read. */
export interface EquationOptions extends Pick<CompileOptions, "functions"> {
  /** The name of the independent variable. Default: "t". */
  readonly time?: string;
}

/** Text is exact, and may be a constant formula such as "2*pi". */
export interface TimeOptions {
  /** The time of the initial values. Default: 0. */
  readonly from?: number | string;
  /** The last time. If it is before `from`, the integration runs backward. With `until`, it may be infinite. */
  readonly to: number | string;
}

/** How far a run has come. */
export interface IntegrationProgress {
  readonly time: number;
  /** Of the way from the first time to the last. */
  readonly fraction: number;
}

/** What both integrators take. `maxSteps` counts accepted steps. */
export interface IntegrationOptions
  extends TimeOptions,
    EquationOptions,
    SearchOptions<IntegrationProgress> {}

export const INTEGRATION_OPTIONS: OptionTable<IntegrationOptions> = {
  ...SEARCH_OPTIONS,
  from: true,
  to: true,
  time: true,
  functions: true,
};

/**
 * A limit, or:
 * - "blow-up": the steps shrank to the spacing of doubles, or the states overflowed.
 * - "undefined": the right-hand side may have no value just ahead.
 * - "too-wide": the bounds of a verified run grew useless.
 */
export type IntegrationStopReason = StopReason | "blow-up" | "undefined" | "too-wide";

/** How a run ended. */
export interface IntegrationOutcome {
  readonly status: "complete" | "stopped";
  readonly reason?: IntegrationStopReason;
  /** The reason in one line. */
  readonly message?: string;
  /** The time reached. */
  readonly time: number;
  /** Those that were accepted. If a box was cut, those of one part. */
  readonly steps: number;
  /** Parts of the input that had no effect, and advice on a run that was slow or cut short. */
  readonly warnings: readonly Warning[];
}

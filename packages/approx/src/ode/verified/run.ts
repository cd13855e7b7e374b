// From the user's arguments to a search that is ready to run.

import { type Interval, LimitError, type Warning } from "@tightbound/interval";
import {
  type OptionTable,
  refuse,
  requireInteger,
  requirePositive,
  unknownOptions,
} from "@tightbound/interval/internal";
import { convertValues, readSystem } from "../equations.ts";
import {
  type EquationsLike,
  INTEGRATION_OPTIONS,
  type IntegrationOptions,
  type ValuesLike,
} from "../types.ts";
import { encloseBounded, readTimeSpan, type TimeSpan } from "../values.ts";
import { Cover } from "./cover.ts";
import type { FlowSettings } from "./flow.ts";
import { isUncertain } from "./start.ts";

/** Options of `verifiedIntegrate`. `maxSteps` is 100,000 by default. */
export interface VerifiedIntegrateOptions extends IntegrationOptions {
  /** The truncation error of a step, relative to each state. Default: 1e-16. */
  readonly tolerance?: number;
  /** Of the Taylor method, from 4 to 60. Default: 20, and less for a loose tolerance. */
  readonly order?: number;
  /** Stop before a state's bounds are wider than this. Default: when they are several times the solution's size. */
  readonly maxWidth?: number;
  /** No slice of the tube is longer than the whole time divided by this. Default: 1,000, finer in fast motion. */
  readonly slices?: number;
  /** Wide values are cut into up to this many boxes, where that gets further or narrows the result. Default: 16. */
  readonly maxParts?: number;
}

const OPTIONS: OptionTable<VerifiedIntegrateOptions> = {
  ...INTEGRATION_OPTIONS,
  tolerance: true,
  order: true,
  maxWidth: true,
  slices: true,
  maxParts: true,
};

/** A step costs their cube. The rounding bounds allow for sums of this many terms. */
const MAX_VALUES = 200;
const MAX_SLICES = 1_000_000;
const MAX_PARTS = 1024;

function readSettings(options: VerifiedIntegrateOptions): FlowSettings {
  const { tolerance = 1e-16, maxWidth, slices } = options;
  if (requirePositive("tolerance", tolerance) < 1e-20 || tolerance > 0.1)
    refuse("tolerance", "a number from 1e-20 to 0.1", tolerance);
  if (maxWidth !== undefined && maxWidth !== Infinity) requirePositive("maxWidth", maxWidth);
  const { order = Math.max(Math.round(4 - Math.log10(tolerance)), 8) } = options;
  return {
    tolerance,
    maxWidth,
    order: requireInteger("order", order, 4, 60),
    slices: requireInteger("slices", slices ?? 1000, 1, MAX_SLICES),
    followsMotion: slices === undefined,
  };
}

export interface VerifiedRun {
  readonly variables: readonly string[];
  readonly initial: readonly Interval[];
  readonly span: TimeSpan;
  readonly cover: Cover;
  readonly warnings: readonly Warning[];
}

export function startRun(
  equations: EquationsLike,
  given: ValuesLike,
  options: VerifiedIntegrateOptions,
): VerifiedRun {
  const span = readTimeSpan(options);
  const settings = readSettings(options);
  const maxParts = requireInteger("maxParts", options.maxParts ?? 16, 1, MAX_PARTS);
  const system = readSystem(equations, given, options);
  const { states, field } = system;
  const values = convertValues(system, encloseBounded);
  const count = states.length;
  const size = count + values.slice(count).filter(isUncertain).length;
  if (size > MAX_VALUES) {
    throw new LimitError(
      `a verified integration takes at most ${MAX_VALUES} states and uncertain parameters, got ${size}`,
    );
  }
  const cover = new Cover({ field, count, values, span }, settings, maxParts);
  const warnings = [...unknownOptions(options, OPTIONS), ...system.warnings];
  return { variables: states, initial: values.slice(0, count), span, cover, warnings };
}

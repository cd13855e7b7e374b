// From the user's arguments to a search that is ready to run.

import { withUnknownsAsVariables } from "@tightbound/expr-compiler/internal";
import { isCommonInterval, LimitError, type Warning } from "@tightbound/interval";
import {
  Deadline,
  type OptionTable,
  refuse,
  requireArray,
  requireInteger,
  requirePositive,
  unknownOptions,
} from "@tightbound/interval/internal";
import { type ConditionTexts, convertValues, readSystem, type System } from "../equations.ts";
import {
  type EquationsLike,
  INTEGRATION_OPTIONS,
  type IntegrationOptions,
  type ValuesLike,
} from "../types.ts";
import { encloseBounded, readTimeSpan, type TimeSpan } from "../values.ts";
import { Attempts } from "./attempts.ts";
import { Monitor } from "./conditions/monitor.ts";
import type { Observer } from "./observer.ts";
import { type FlowSettings, isUncertain, sourcesOf, type VerifiedProblem } from "./problem.ts";

/** Options of `verifiedIntegrate`. `maxSteps` is 100,000 by default. */
export interface VerifiedIntegrateOptions extends IntegrationOptions, ConditionTexts {
  /** The truncation error of a step, relative to each state. Default: 1e-16. */
  readonly tolerance?: number;
  /** Of the Taylor method, from 4 to 60. Default: 20, and less for a loose tolerance. */
  readonly order?: number;
  /** Stop before a state's bounds are wider than this. Default: when they are several times the solution's size. */
  readonly maxWidth?: number;
  /** No slice of the tube is longer than the whole time divided by this. Default: 1,000, finer in fast motion. */
  readonly slices?: number;
  /** The set is split into up to this many parts, where that gets further or narrows the result. Default: 128. */
  readonly maxParts?: number;
  /** The parameters that may vary in time in any way within their intervals. Any other is one unknown constant. */
  readonly inputs?: readonly string[];
}

const OPTIONS: OptionTable<VerifiedIntegrateOptions> = {
  ...INTEGRATION_OPTIONS,
  tolerance: true,
  order: true,
  maxWidth: true,
  slices: true,
  maxParts: true,
  inputs: true,
  until: true,
  always: true,
};

/** A step costs their cube. The rounding bounds allow for sums of this many terms. */
const MAX_VALUES = 200;
const MAX_SLICES = 1_000_000;
const MAX_PARTS = 1024;
const DEFAULT_PARTS = 128;

function readSettings(options: VerifiedIntegrateOptions): FlowSettings {
  const { tolerance = 1e-16, maxWidth, slices } = options;
  if (requirePositive("tolerance", tolerance) < 1e-20 || tolerance > 0.1)
    refuse("tolerance", "a number from 1e-20 to 0.1", tolerance);
  if (maxWidth !== undefined && maxWidth !== Infinity) requirePositive("maxWidth", maxWidth);
  const { order = Math.max(Math.round(4 - Math.log10(tolerance)), 8) } = options;
  return {
    tolerance,
    maxWidth,
    maxParts: requireInteger("maxParts", options.maxParts ?? DEFAULT_PARTS, 1, MAX_PARTS),
    order: requireInteger("order", order, 4, 60),
    slices: requireInteger("slices", slices ?? 1000, 1, MAX_SLICES),
    followsMotion: slices === undefined,
  };
}

/** Where the inputs stand among the values. */
function readInputs({ field, states }: System, { inputs = [] }: VerifiedIntegrateOptions): number[] {
  requireArray("inputs", inputs);
  const parameters = field.variables.slice(1 + states.length);
  for (const name of inputs)
    if (!parameters.includes(name)) refuse("an input", "the name of a parameter that has a value", name);
  return [...new Set(inputs)].map((name) => states.length + parameters.indexOf(name));
}

function readProblem(system: System, span: TimeSpan, options: VerifiedIntegrateOptions): VerifiedProblem {
  const count = system.states.length;
  const given = convertValues(system, encloseBounded);
  // Even the two doubles around a number are bounds within which an input may vary, but a point is a constant.
  const inputs = readInputs(system, options).filter((at) => given[at].lo < given[at].hi);
  const size = count + given.slice(count).filter(isUncertain).length;
  if (size > MAX_VALUES) {
    throw new LimitError(
      `a verified integration takes at most ${MAX_VALUES} states and uncertain parameters, got ${size}`,
    );
  }
  // An interval in the text is followed like a parameter, if there is room. Otherwise its width counts as error.
  const { formula, unknowns } = withUnknownsAsVariables(system.field);
  const hasRoom = size + unknowns.length <= MAX_VALUES && unknowns.every(isCommonInterval);
  const [field, values] = hasRoom ? [formula, [...given, ...unknowns]] : [system.field, given];
  return { field, count, values, sources: sourcesOf(values, count, inputs), inputs, span };
}

export interface VerifiedRun {
  readonly variables: readonly string[];
  readonly problem: VerifiedProblem;
  readonly settings: FlowSettings;
  /** Undefined if there is no condition. */
  readonly monitor: Monitor | undefined;
  readonly attempts: Attempts;
  readonly warnings: readonly Warning[];
}

/** `observe` makes an observer for each attempt, unless there are conditions to watch. */
export function startRun(
  equations: EquationsLike,
  given: ValuesLike,
  options: VerifiedIntegrateOptions,
  observe?: (problem: VerifiedProblem) => Observer,
): VerifiedRun {
  const span = readTimeSpan(options);
  const settings = readSettings(options);
  const system = readSystem(equations, given, options, options);
  const problem = readProblem(system, span, options);
  const { until, always } = system.conditions;
  const monitor = (until ?? always) && new Monitor(system, problem, options.from ?? 0, new Deadline(options));
  const attempts = new Attempts(problem, settings, monitor ? (): Observer => monitor.observe() : observe);
  const warnings = [...unknownOptions(options, OPTIONS), ...system.warnings];
  return {
    variables: system.states,
    problem,
    settings,
    monitor,
    attempts,
    warnings,
  };
}

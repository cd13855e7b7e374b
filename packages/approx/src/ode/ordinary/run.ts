// From the user's arguments to a Runge-Kutta run that is ready to start.

import type { Warning } from "@tightbound/interval";
import {
  finiteList,
  type OptionTable,
  refuse,
  requireChoice,
  requireInteger,
  requireList,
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
import { pointOf, readTimeSpan } from "../values.ts";
import { DormandPrince } from "./dormand-prince.ts";
import { Rk4 } from "./rk4.ts";
import type { Field, PointProblem, RungeKutta } from "./runge-kutta.ts";

/** The derivatives of the states at a time. It must not keep `state`, which is reused. */
export type RightHandSide = (time: number, state: Float64Array) => ArrayLike<number>;

/** Options of `integrate`. `maxSteps` is 1,000,000 by default for "dopri". */
export interface IntegrateOptions extends IntegrationOptions {
  /** Dormand and Prince's adaptive method, the default, or classical Runge-Kutta with a fixed step. */
  readonly method?: "dopri" | "rk4";
  /** For "rk4" the step, by default a thousandth of the time. For "dopri" the longest step, by default a tenth. */
  readonly step?: number;
  /** For "dopri": the estimated error of a step, relative to each state. Default: 1e-10. */
  readonly tolerance?: number;
  /** For "dopri": the error that is allowed besides, which matters near 0. Default: `tolerance`/100. */
  readonly absoluteTolerance?: number;
  /** The trajectory has every step, and at least this many samples in all. Default: 1,000, and 1 for "rk4". */
  readonly samples?: number;
}

export interface OrdinaryRun {
  /** Undefined for a function, whose states have no names. */
  readonly variables: readonly string[] | undefined;
  readonly stepper: RungeKutta;
  /** The most time between samples. */
  readonly spacing: number;
  readonly maxSteps: number | undefined;
  readonly warnings: readonly Warning[];
}

interface Model {
  readonly variables?: readonly string[];
  readonly field: Field;
  readonly initial: Float64Array;
  readonly warnings?: readonly Warning[];
}

const OPTIONS: OptionTable<IntegrateOptions> = {
  ...INTEGRATION_OPTIONS,
  method: true,
  step: true,
  tolerance: true,
  absoluteTolerance: true,
  samples: true,
};

const MAX_SAMPLES = 10_000_000;
const DEFAULT_MAX_STEPS = 1_000_000;

function modelOfText(equations: EquationsLike, given: ValuesLike, options: IntegrateOptions): Model {
  const system = readSystem(equations, given, options);
  const values = convertValues(system, pointOf);
  const count = system.states.length;
  const evaluate = system.field.toFunction();
  const operands = [0, ...values];
  const field: Field = (time, state, out) => {
    operands[0] = time;
    for (let i = 0; i < count; i++) operands[i + 1] = state[i];
    const rates = evaluate(...operands);
    for (let i = 0; i < count; i++) out[i] = rates[i];
  };
  return {
    variables: system.states,
    field,
    initial: Float64Array.from(values.slice(0, count)),
    warnings: system.warnings,
  };
}

function modelOfFunction(rightHandSide: RightHandSide, given: ArrayLike<number>): Model {
  const initial = finiteList("initial", given);
  if (initial.length === 0) refuse("initial", "at least one number", 0);
  // A copy, so that a function which writes to its argument does no harm.
  const shown = initial.slice();
  const field: Field = (time, state, out) => {
    shown.set(state);
    const rates = rightHandSide(time, shown);
    requireList("the result of the function", rates);
    if (rates.length !== out.length)
      refuse("the length of the function's result", `${out.length}`, rates.length);
    for (let i = 0; i < out.length; i++) out[i] = rates[i];
  };
  return { field, initial };
}

function startStepper(problem: PointProblem, options: IntegrateOptions): RungeKutta {
  const duration = Math.abs(problem.to - problem.from);
  if (options.method === "rk4") {
    for (const name of ["tolerance", "absoluteTolerance"] as const)
      if (options[name] !== undefined) refuse(name, 'left out for "rk4", whose step is fixed', options[name]);
    return new Rk4(problem, requirePositive("step", options.step ?? duration / 1000));
  }
  const { tolerance = 1e-10, absoluteTolerance = tolerance / 100, step = duration / 10 } = options;
  if (requirePositive("tolerance", tolerance) < 1e-15) refuse("tolerance", "at least 1e-15", tolerance);
  return new DormandPrince(problem, {
    tolerance,
    absoluteTolerance: requirePositive("absoluteTolerance", absoluteTolerance),
    longestStep: requirePositive("step", step),
  });
}

export function startRun(
  system: EquationsLike | RightHandSide,
  values: ValuesLike | ArrayLike<number>,
  options: IntegrateOptions,
): OrdinaryRun {
  readTimeSpan(options);
  const [from, to] = [pointOf(options.from ?? 0), pointOf(options.to)];
  const isFixed = requireChoice("method", options.method ?? "dopri", ["dopri", "rk4"]) === "rk4";
  const samples = requireInteger("samples", options.samples ?? (isFixed ? 1 : 1000), 1, MAX_SAMPLES);
  const {
    variables,
    field,
    initial,
    warnings = [],
  } = typeof system === "function"
    ? modelOfFunction(system, values as ArrayLike<number>)
    : modelOfText(system, values as ValuesLike, options);
  return {
    variables,
    stepper: startStepper({ field, initial, from, to }, options),
    spacing: Math.abs(to - from) / samples,
    maxSteps: options.maxSteps ?? (isFixed ? undefined : DEFAULT_MAX_STEPS),
    warnings: [...unknownOptions(options, OPTIONS), ...warnings],
  };
}

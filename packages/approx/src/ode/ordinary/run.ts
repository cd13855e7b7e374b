// From the user's arguments to an ordinary run that is ready to start.

import { sparseJacobian } from "@tightbound/expr-compiler";
import { LimitError, type Warning } from "@tightbound/interval";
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
import { convertValues, pointField, readSystem, type System } from "../equations.ts";
import {
  type EquationsLike,
  type Field,
  INTEGRATION_OPTIONS,
  type IntegrationOptions,
  type ValuesLike,
} from "../types.ts";
import { pointOf, readTimeSpan } from "../values.ts";
import { DormandPrince } from "./dormand-prince.ts";
import { Radau } from "./radau.ts";
import { Rk4 } from "./rk4.ts";
import type { PointProblem, Stepper } from "./stepper.ts";

/** The derivatives of the states at a time. It must not keep `state`, which is reused. */
export type RightHandSide = (time: number, state: Float64Array) => ArrayLike<number>;

/** Options of `integrate`. `maxSteps` is 1,000,000 by default for the adaptive methods. */
export interface IntegrateOptions extends IntegrationOptions {
  /** Dormand and Prince's adaptive method, the default, the implicit Radau IIA for stiff systems, or classical Runge-Kutta. */
  readonly method?: "dopri" | "radau" | "rk4";
  /** For "rk4" the step, by default a thousandth of the time. Otherwise the longest step, by default a tenth. */
  readonly step?: number;
  /** Not for "rk4": the estimated error of a step, relative to each state. Default: 1e-10. */
  readonly tolerance?: number;
  /** Not for "rk4": the error that is allowed besides, which matters near 0. Default: `tolerance`/100. */
  readonly absoluteTolerance?: number;
  /** The trajectory has every step, and at least this many samples in all. Default: 1,000, and 1 for "rk4". */
  readonly samples?: number;
}

export interface OrdinaryRun {
  /** Undefined for a function, whose states have no names. */
  readonly variables: readonly string[] | undefined;
  readonly stepper: Stepper;
  /** The most time between samples. */
  readonly spacing: number;
  readonly maxSteps: number | undefined;
  readonly warnings: readonly Warning[];
}

interface Model {
  readonly variables?: readonly string[];
  readonly field: Field;
  /** Makes the exact Jacobian, by rows. */
  readonly jacobian?: () => Field;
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

/** A step of Radau stores a full matrix of three times this order. */
const MAX_IMPLICIT_STATES = 1000;
const MAX_SAMPLES = 10_000_000;
const DEFAULT_MAX_STEPS = 1_000_000;

function jacobianOf({ field, states: { length: count } }: System, values: readonly number[]): Field {
  const { values: formula, rows, columns } = sparseJacobian(field, field.variables.slice(1, 1 + count));
  const evaluate = pointField(formula, count, values);
  const entries = new Float64Array(columns.length);
  return (time, state, out) => {
    evaluate(time, state, entries);
    out.fill(0);
    for (let at = 0; at < entries.length; at++) out[rows[at] * count + columns[at]] = entries[at];
  };
}

function modelOfText(equations: EquationsLike, given: ValuesLike, options: IntegrateOptions): Model {
  const system = readSystem(equations, given, options);
  const values = convertValues(system, pointOf);
  const count = system.states.length;
  const { field } = system;
  return {
    variables: system.states,
    field: pointField(field, count, values),
    jacobian: () => jacobianOf(system, values),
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

function startStepper(
  problem: PointProblem,
  options: IntegrateOptions,
  makeJacobian: Model["jacobian"],
): Stepper {
  const duration = Math.abs(problem.to - problem.from);
  if (options.method === "rk4") {
    for (const name of ["tolerance", "absoluteTolerance"] as const)
      if (options[name] !== undefined) refuse(name, 'left out for "rk4", whose step is fixed', options[name]);
    return new Rk4(problem, requirePositive("step", options.step ?? duration / 1000));
  }
  const { tolerance = 1e-10, absoluteTolerance = tolerance / 100, step = duration / 10 } = options;
  if (requirePositive("tolerance", tolerance) < 1e-15) refuse("tolerance", "at least 1e-15", tolerance);
  const accuracy = {
    tolerance,
    absoluteTolerance: requirePositive("absoluteTolerance", absoluteTolerance),
    longestStep: requirePositive("step", step),
  };
  if (options.method !== "radau") return new DormandPrince(problem, accuracy);
  const count = problem.initial.length;
  if (count > MAX_IMPLICIT_STATES)
    throw new LimitError(`radau takes at most ${MAX_IMPLICIT_STATES} states, got ${count}`);
  return new Radau(problem, accuracy, makeJacobian?.());
}

export function startRun(
  system: EquationsLike | RightHandSide,
  values: ValuesLike | ArrayLike<number>,
  options: IntegrateOptions,
): OrdinaryRun {
  readTimeSpan(options);
  const [from, to] = [pointOf(options.from ?? 0), pointOf(options.to)];
  const isFixed = requireChoice("method", options.method ?? "dopri", ["dopri", "rk4", "radau"]) === "rk4";
  const samples = requireInteger("samples", options.samples ?? (isFixed ? 1 : 1000), 1, MAX_SAMPLES);
  const {
    variables,
    field,
    jacobian: makeJacobian,
    initial,
    warnings = [],
  } = typeof system === "function"
    ? modelOfFunction(system, values as ArrayLike<number>)
    : modelOfText(system, values as ValuesLike, options);
  return {
    variables,
    stepper: startStepper({ field, initial, from, to }, options, makeJacobian),
    spacing: Math.abs(to - from) / samples,
    maxSteps: options.maxSteps ?? (isFixed ? undefined : DEFAULT_MAX_STEPS),
    warnings: [...unknownOptions(options, OPTIONS), ...warnings],
  };
}

import type { StopReason } from "@tightbound/paving";
import { runSearch, runSearchAsync } from "@tightbound/paving/internal";
import { SampledTrajectory } from "../../trajectory/index.ts";
import { type SampledRun, withStiffness } from "../stiffness.ts";
import { outcomeOf } from "../stops.ts";
import type { EquationsLike, IntegrationOutcome, ValuesLike } from "../types.ts";
import { DormandPrince } from "./dormand-prince.ts";
import { type IntegrateOptions, type OrdinaryRun, type RightHandSide, startRun } from "./run.ts";

/** An approximate solution, with no bound on its error. States are by name for equations, and a list for a function. */
export interface Integration<State = Record<string, number>> extends IntegrationOutcome {
  /** The states, in the order of the equations. Those of a function are x0, x1, …. */
  readonly variables: readonly string[];
  /** The states at `time`. */
  readonly final: State;
  /** Samples of the states, in the order of `variables`. */
  readonly trajectory: SampledTrajectory<"vector">;
  /** The states at any time reached, by the method's dense output. */
  readonly at: (time: number) => State;
}

type AnyIntegration = Integration<Record<string, number> | number[]>;

function conclude(
  { variables, stepper, spacing, warnings }: OrdinaryRun,
  limit: StopReason | undefined,
): AnyIntegration {
  const { output, time, steps } = stepper;
  const at = (when: number): AnyIntegration["final"] => {
    const state = output.at(when);
    return variables ? Object.fromEntries(variables.map((name, i) => [name, state[i]])) : state;
  };
  const { times, columns } = output.sample(spacing);
  const names = variables ?? columns.map((_, i) => `x${i}`);
  const outcome = outcomeOf(stepper.obstacle ?? limit, time, steps, warnings);
  const { field, from, to } = stepper.problem;
  const sample = (): SampledRun => ({
    field,
    times,
    count: columns.length,
    stateAt: (row, state) => columns[state][row],
    direction: Math.sign(to - from),
  });
  return {
    ...(stepper instanceof DormandPrince ? withStiffness(outcome, "use the method radau", sample) : outcome),
    variables: names,
    final: at(time),
    trajectory: SampledTrajectory.fromColumns(times, columns, names),
    at,
  };
}

/**
 * Integrates differential equations in ordinary floating point. It proves nothing; `verifiedIntegrate` does.
 *
 * @example integrate("x'' = -sin(x)", { x: 1, "x'": 0 }, { to: 10 })
 * @example integrate((t, [x, y]) => [y, -x], [1, 0], { to: 10, method: "rk4", step: 0.01 })
 */
export function integrate(
  equations: EquationsLike,
  values: ValuesLike,
  options: IntegrateOptions,
): Integration;
export function integrate(
  rightHandSide: RightHandSide,
  initial: ArrayLike<number>,
  options: IntegrateOptions,
): Integration<number[]>;
export function integrate(
  system: EquationsLike | RightHandSide,
  values: ValuesLike | ArrayLike<number>,
  options: IntegrateOptions,
): AnyIntegration {
  const run = startRun(system, values, options);
  return conclude(run, runSearch(run.stepper, { ...options, maxSteps: run.maxSteps }));
}

/** `integrate`, pausing for the event loop so that an abort gets through. */
export function integrateAsync(
  equations: EquationsLike,
  values: ValuesLike,
  options: IntegrateOptions,
): Promise<Integration>;
export function integrateAsync(
  rightHandSide: RightHandSide,
  initial: ArrayLike<number>,
  options: IntegrateOptions,
): Promise<Integration<number[]>>;
export async function integrateAsync(
  system: EquationsLike | RightHandSide,
  values: ValuesLike | ArrayLike<number>,
  options: IntegrateOptions,
): Promise<AnyIntegration> {
  const run = startRun(system, values, options);
  return conclude(run, await runSearchAsync(run.stepper, { ...options, maxSteps: run.maxSteps }));
}

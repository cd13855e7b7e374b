import { interval } from "@tightbound/interval";
import type { Box, StopReason } from "@tightbound/paving";
import { runSearch, runSearchAsync } from "@tightbound/paving/internal";
import { Tube } from "../../trajectory/index.ts";
import { outcomeOf } from "../stops.ts";
import type { EquationsLike, IntegrationOutcome, ValuesLike } from "../types.ts";
import { pointOf } from "../values.ts";
import { isComplete } from "./attempts.ts";
import { cutAtWidth } from "./join.ts";
import { startRun, type VerifiedIntegrateOptions, type VerifiedRun } from "./run.ts";

/** For every choice of the values, the solution exists up to `time`, and these bounds hold it. */
export interface VerifiedIntegration extends IntegrationOutcome {
  /** The states, in the order of the equations. */
  readonly variables: readonly string[];
  /** The states at `time`. When the run is complete, that is the exact `to`. */
  readonly final: Box;
  /** The states at every time reached, in the order of `variables`. Undefined if no step was proved. */
  readonly tube: Tube<"vector"> | undefined;
}

const DEFAULT_MAX_STEPS = 100_000;

function conclude(
  { variables, initial, attempts, warnings }: VerifiedRun,
  limit: StopReason | undefined,
  { from = 0, to, maxWidth = Infinity }: VerifiedIntegrateOptions,
): VerifiedIntegration {
  const { best } = attempts;
  const { steps } = best;
  const record = best.slices();
  let reason = isComplete(best) ? undefined : (limit ?? best.obstacle);
  if (record !== undefined && cutAtWidth(record, maxWidth)) reason = "too-wide";
  if (record === undefined || record.times.length === 1) {
    const final = Object.fromEntries(variables.map((name, i) => [name, initial[i]]));
    return { ...outcomeOf(reason, pointOf(from), 0, warnings), variables, final, tube: undefined };
  }
  const { times, slices, gates } = record;
  const last = times.length - 1;
  const sides = gates.map(({ lo, hi }) => interval(lo[last], hi[last]));
  return {
    ...outcomeOf(reason, reason === undefined ? pointOf(to) : times[last], steps, warnings),
    variables,
    final: Object.fromEntries(variables.map((name, i) => [name, sides[i]])),
    tube: Tube.fromBounds({ times, slices, gates, names: variables }),
  };
}

/**
 * Encloses the solutions of differential equations, for all initial values and parameters within the given ones.
 * If a solution may blow up, or the bounds grow useless, it stops and gives the time that it reached.
 *
 * @example verifiedIntegrate(["x' = y", "y' = -k*x"], { x: "1±0.01", y: 0, k: "[0.9, 1.1]" }, { to: "2*pi" })
 */
export function verifiedIntegrate(
  equations: EquationsLike,
  values: ValuesLike,
  options: VerifiedIntegrateOptions,
): VerifiedIntegration {
  const run = startRun(equations, values, options);
  const limits = { ...options, maxSteps: options.maxSteps ?? DEFAULT_MAX_STEPS };
  return conclude(run, runSearch(run.attempts, limits), limits);
}

/** `verifiedIntegrate`, pausing for the event loop so that an abort gets through. */
export async function verifiedIntegrateAsync(
  equations: EquationsLike,
  values: ValuesLike,
  options: VerifiedIntegrateOptions,
): Promise<VerifiedIntegration> {
  const run = startRun(equations, values, options);
  const limits = { ...options, maxSteps: options.maxSteps ?? DEFAULT_MAX_STEPS };
  return conclude(run, await runSearchAsync(run.attempts, limits), limits);
}

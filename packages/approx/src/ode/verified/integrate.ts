import type { ValueOrRange } from "@tightbound/expr-compiler";
import { type Interval, interval, mid, type Warning } from "@tightbound/interval";
import type { Box, StopReason } from "@tightbound/paving";
import { runSearch, runSearchAsync } from "@tightbound/paving/internal";
import { Tube } from "../../trajectory/index.ts";
import { pointField } from "../equations.ts";
import { type SampledRun, withStiffness } from "../stiffness.ts";
import { outcomeOf } from "../stops.ts";
import type { EquationsLike, IntegrationOutcome, ValuesLike } from "../types.ts";
import { pointOf } from "../values.ts";
import { type Attempts, isComplete } from "./attempts.ts";
import type { FirstEvent, Invariance } from "./conditions/types.ts";
import { Horizon } from "./horizon.ts";
import { cutAtTime, cutAtWidth, narrowLastGate } from "./join.ts";
import type { VerifiedProblem } from "./problem.ts";
import { startRun, type VerifiedIntegrateOptions, type VerifiedRun } from "./run.ts";
import type { Slices } from "./slices.ts";
import { statesAt } from "./states-at.ts";

/** For every choice of the values, the solution exists up to `time`, and these bounds hold it. */
export interface VerifiedIntegration extends IntegrationOutcome {
  /** The states, in the order of the equations. */
  readonly variables: readonly string[];
  /** The states at `time`. When the run is complete, that is the exact `to`, or each solution's own time of meeting `until` if all do. */
  readonly final: Box;
  /** The states at every time reached, in the order of `variables`. Undefined if no step was proved. */
  readonly tube: Tube<"vector"> | undefined;
  /** Given `until`. The other bounds then hold each solution only until it meets the condition. */
  readonly event?: FirstEvent;
  /** Given `always`. */
  readonly always?: Invariance;
  /** The states at a time reached, or at all the times of an interval. Text is exact. */
  readonly at: (time: ValueOrRange) => Box;
}

const STIFF_ADVICE = "the method radau is quick on such systems, but proves nothing";

const CUT_SHORT: Warning = {
  code: "UNREFINED",
  message:
    "a limit was reached while the bounds were being narrowed; they are true, but may be wider than need be",
};

function sampled({ field, count, values, span }: VerifiedProblem, { times, gates }: Slices): SampledRun {
  const stateAt = (row: number, i: number): number => gates[i].lo[row] / 2 + gates[i].hi[row] / 2;
  return {
    field: pointField(
      field,
      count,
      values.map((value) => mid(value)),
    ),
    times,
    count,
    stateAt,
    direction: span.direction,
  };
}

function conclude(
  { variables, problem, settings, monitor, attempts, warnings }: VerifiedRun,
  limit: StopReason | undefined,
  { from = 0, to, maxWidth = Infinity }: VerifiedIntegrateOptions,
): VerifiedIntegration {
  const { best } = attempts;
  const { direction } = problem.span;
  const boxOf = (sides: readonly Interval[]): Box =>
    Object.fromEntries(variables.map((name, i) => [name, sides[i]]));
  const event = monitor?.event(best.observer);
  let always = monitor?.invariance(best.observer);
  const record = best.slices();
  // A limit is the reason whenever it left something open, though an earlier attempt got to the end.
  let reason = isComplete(best) && !monitor?.isUndecided ? undefined : (limit ?? best.obstacle);
  if (record !== undefined && event === undefined && isComplete(best))
    for (const bounds of attempts.endings) narrowLastGate(record, bounds);
  const ending = event?.met === "all" && isComplete(best) ? event : undefined;
  const lastTime = direction > 0 ? ending?.time?.hi : ending?.time?.lo;
  if (record !== undefined && lastTime !== undefined) cutAtTime(record, lastTime, direction);
  const isCut = record !== undefined && cutAtWidth(record, maxWidth);
  if (isCut) reason = "too-wide";
  const notes = reason === undefined && limit !== undefined ? [...warnings, CUT_SHORT] : warnings;

  let outcome = outcomeOf(reason, pointOf(from), 0, notes);
  let final = boxOf(problem.values);
  let tube: Tube<"vector"> | undefined;
  if (record !== undefined && record.times.length > 1) {
    const { times, slices, gates } = record;
    const last = times.length - 1;
    const time = isCut ? times[last] : (lastTime ?? (reason === undefined ? pointOf(to) : times[last]));
    outcome = withStiffness(outcomeOf(reason, time, best.steps, notes), STIFF_ADVICE, () =>
      sampled(problem, record),
    );
    final = (!isCut && ending?.states) || boxOf(gates.map(({ lo, hi }) => interval(lo[last], hi[last])));
    tube = Tube.fromBounds({ times, slices, gates, names: variables });
  } else if (always?.verdict === "unknown") {
    // Without a step, not even the start has been judged.
    always = { verdict: "unknown", doubt: problem.span.from };
  }
  const result = { ...outcome, variables, final, tube, ...(event && { event }), ...(always && { always }) };
  // It is not enumerable, so that results compare and copy as plain data.
  const at = (time: ValueOrRange): Box => boxOf(statesAt(problem, settings, tube, time));
  return Object.defineProperty(result, "at", { value: at }) as VerifiedIntegration;
}

type Runs = Generator<[Attempts, VerifiedIntegrateOptions], VerifiedIntegration, StopReason | undefined>;

/** Yields each search of a call with its limits, and is told what stopped it. */
function* runsOf(equations: EquationsLike, values: ValuesLike, options: VerifiedIntegrateOptions): Runs {
  const horizon = new Horizon(options);
  function* once(settings: VerifiedIntegrateOptions): Runs {
    const run = startRun(equations, values, settings);
    return conclude(run, yield [run.attempts, horizon.limits], settings);
  }
  let result = yield* once(horizon.options);
  while (horizon.extend(result)) result = yield* once(horizon.options);
  result = horizon.settle(result);
  const { inputs = [] } = options;
  if (result.always?.verdict !== "unknown" || inputs.length === 0 || isInterrupted(result)) return result;

  // A witness so far had to fail under every input. A constant input is an input too, and may be chosen.
  const trial = yield* once({ ...horizon.options, inputs: [] });
  const { always, status, reason, message } = trial;
  if (always?.verdict === "refuted" && inputs.every((name) => Object.hasOwn(always.witness.values, name)))
    return Object.assign(result, { always });
  return isInterrupted(trial) ? Object.assign(result, { status, reason, message }) : result;
}

function isInterrupted({ reason }: IntegrationOutcome): boolean {
  return reason === "timeout" || reason === "aborted";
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
  const runs = runsOf(equations, values, options);
  let next = runs.next();
  while (!next.done) next = runs.next(runSearch(...next.value));
  return next.value;
}

/** `verifiedIntegrate`, pausing for the event loop so that an abort gets through. */
export async function verifiedIntegrateAsync(
  equations: EquationsLike,
  values: ValuesLike,
  options: VerifiedIntegrateOptions,
): Promise<VerifiedIntegration> {
  const runs = runsOf(equations, values, options);
  let next = runs.next();
  while (!next.done) next = runs.next(await runSearchAsync(...next.value));
  return next.value;
}

// Runs the chosen integrator, and puts either kind of result in one shape for the reports.

import {
  type FirstEvent,
  type IntegrationOptions,
  type IntegrationOutcome,
  type IntegrationProgress,
  type Invariance,
  integrateAsync,
  verifiedIntegrateAsync,
} from "@tightbound/approx/ode";
import { encloseEnds } from "@tightbound/expr-compiler";
import { type IntervalColumn, interval } from "@tightbound/interval";
import { exactDecimal } from "@tightbound/interval/internal";
import type { Box } from "@tightbound/paving";
import { listed } from "../errors.ts";
import type { Session } from "../io/session.ts";
import { withSearchLimits } from "../search/limits.ts";
import type { OdeFlags } from "./flags.ts";
import type { OdeProblem } from "./problem.ts";

interface Solution {
  readonly outcome: IntegrationOutcome;
  readonly final: Box;
  readonly event?: FirstEvent;
  readonly always?: Invariance;
  /** In increasing order. */
  readonly times: Float64Array;
  /** Each state's bounds on each slice or, twice over, its value at each time. */
  readonly columns: ReadonlyMap<string, IntervalColumn>;
}

export interface Course extends Solution {
  readonly verified: boolean;
  readonly method: string;
  readonly timeName: string;
  /** The time reached: as the user wrote it, if that is the start or the end. */
  readonly timeText: string;
}

async function enclose(problem: OdeProblem, flags: OdeFlags, options: IntegrationOptions): Promise<Solution> {
  const { tol, order, maxWidth, maxParts, rows, input: inputs } = flags;
  const settings = { ...options, tolerance: tol, order, maxWidth, maxParts, inputs, slices: rows };
  const { variables, final, tube, event, always, at, ...outcome } = await verifiedIntegrateAsync(
    problem.equations,
    problem.values,
    { ...settings, until: problem.until, always: problem.always },
  );
  const none = new Float64Array(0);
  const columns = new Map(
    variables.map((name, i) => [name, tube?.tracks[i].slices ?? { lo: none, hi: none }]),
  );
  return { outcome, final, event, always, times: tube?.times ?? none, columns };
}

async function approximate(
  problem: OdeProblem,
  { method, tol, step, rows }: OdeFlags,
  options: IntegrationOptions,
): Promise<Solution> {
  const { variables, final, trajectory, at, ...outcome } = await integrateAsync(
    problem.equations,
    problem.values,
    {
      ...options,
      method: method === "taylor" ? undefined : method,
      tolerance: tol,
      step,
      samples: rows,
    },
  );
  const columns = new Map(trajectory.columns.map((values, i) => [variables[i], { lo: values, hi: values }]));
  const points = Object.fromEntries(variables.map((name) => [name, interval(final[name])]));
  return { outcome, final: points, times: trajectory.times, columns };
}

function warnOfMidpoints({ values }: OdeProblem, flags: OdeFlags, { messages }: Session): void {
  if (flags.method === "taylor") return;
  const wide = [...values].filter(([, text]) => !encloseEnds(text).isPoint).map(([name]) => name);
  if (wide.length > 0) messages.warn("midpoint", `${flags.method} takes the midpoint of ${listed(wide)}`);
}

export async function followCourse(problem: OdeProblem, flags: OdeFlags, session: Session): Promise<Course> {
  const { method, time, maxSteps } = flags;
  const { from, to } = problem;
  const verified = method === "taylor";
  const solution = await withSearchLimits<IntegrationProgress, Solution>(
    flags,
    session,
    (progress) => ({ label: `${time} = ${progress.time.toPrecision(6)}`, fraction: progress.fraction }),
    (limits) => (verified ? enclose : approximate)(problem, flags, { ...limits, from, to, time, maxSteps }),
  );
  session.messages.pass(solution.outcome);
  warnOfMidpoints(problem, flags, session);
  const { outcome } = solution;
  // The bounds hold at that very double, and may not at its shortest decimal.
  const reached = verified ? exactDecimal(outcome.time) : String(outcome.time);
  const isAtEnd = outcome.status === "complete" && solution.event?.met !== "all";
  const timeText = isAtEnd && typeof to === "string" ? to : solution.times.length > 1 ? reached : from;
  return { ...solution, verified, method, timeName: time, timeText };
}

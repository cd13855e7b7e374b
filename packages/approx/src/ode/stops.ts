// Why a run ends early, in words.

import type { Warning } from "@tightbound/interval";
import type { StopReason } from "@tightbound/paving";
import { describeStop } from "../stepwise.ts";
import type { IntegrationOutcome, IntegrationStopReason } from "./types.ts";

/** What an integrator finds itself. Of the limits, it checks only the one on memory. */
export type Obstacle = Exclude<IntegrationStopReason, Exclude<StopReason, "max-steps">>;

/** A run stops when its times, multiplied by its states, pass this. That keeps it below a gigabyte. */
export const MAX_STORED_VALUES = 10_000_000;

function describeCause(reason: IntegrationStopReason): string {
  switch (reason) {
    case "blow-up":
      return "the solution or its slope may blow up there: it overflows, or needs steps finer than the doubles near that time";
    case "undefined":
      return "the right-hand side may have no value just beyond";
    case "too-wide":
      return "the bounds grew too wide; the solution may blow up, be chaotic, or need a narrower start";
    case "max-steps":
      return `${describeStop(reason)}; the system may be stiff`;
    default:
      return describeStop(reason);
  }
}

export function outcomeOf(
  reason: IntegrationStopReason | undefined,
  time: number,
  steps: number,
  warnings: readonly Warning[],
): IntegrationOutcome {
  if (reason === undefined) return { status: "complete", time, steps, warnings };
  return { status: "stopped", reason, message: describeCause(reason), time, steps, warnings };
}

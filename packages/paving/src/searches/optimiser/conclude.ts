import { neg, subUp, type Warning } from "@tightbound/interval";
import { toBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { StopReason } from "../driver.ts";
import type { Problem } from "./problem.ts";
import { boundsOf } from "./search.ts";
import { lowerBoundOf, type SearchState } from "./state.ts";
import type { Maximum, Minimum, Optimum, OptimumStopReason } from "./types.ts";

function shortfall(
  problem: Problem,
  state: SearchState,
  lower: number,
  stop?: StopReason,
): OptimumStopReason | undefined {
  const { upper, witness, open } = state;
  if (lower === Infinity) return undefined;
  if (lower > -Infinity && upper < Infinity && subUp(upper, lower) <= problem.toleranceAt(upper))
    return undefined;
  if (open.length > 0) return stop ?? "memory";
  if (witness === undefined) return "no-feasible-point";
  return lower === -Infinity ? "unbounded" : "precision";
}

function placeOf({ names, variables }: Problem, { witness }: SearchState): Pick<Optimum, "box" | "point"> {
  if (witness === undefined) return {};
  const sides = toBox(variables, witness);
  return {
    box: Object.fromEntries(names.map((name) => [name, sides[name]])),
    point: Object.fromEntries(names.map((name) => [name, centreOf(sides[name].lo, sides[name].hi)])),
  };
}

/** The answer that a state gives. `stop` is the limit that ended the search, if one did. */
export function concludeMinimum(
  problem: Problem,
  state: SearchState,
  stop: StopReason | undefined,
  warnings: readonly Warning[],
): Minimum {
  const lower = Math.max(lowerBoundOf(state), problem.naturalBound);
  const reason = shortfall(problem, state, lower, stop);
  const found = { minimum: boundsOf(lower, state.upper), ...placeOf(problem, state), warnings };
  return reason === undefined ? { status: "complete", ...found } : { status: "stopped", reason, ...found };
}

/** The same, for a problem whose sign is −1. */
export function concludeMaximum(
  problem: Problem,
  state: SearchState,
  stop: StopReason | undefined,
  warnings: readonly Warning[],
): Maximum {
  const { minimum, ...rest } = concludeMinimum(problem, state, stop, warnings);
  return { ...rest, maximum: neg(minimum) };
}

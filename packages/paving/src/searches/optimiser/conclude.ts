import { ENTIRE, type Interval, neg, nextUp, subUp, type Warning } from "@tightbound/interval";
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

/** Two neighbouring doubles have none between them. The one with fewer digits is then likely the nearer to a decimal. */
function middleOf({ lo, hi }: Interval): number {
  if (nextUp(lo) !== hi) return centreOf(lo, hi);
  return String(lo).length <= String(hi).length ? lo : hi;
}

function placeOf(problem: Problem, { witness }: SearchState): Pick<Optimum, "box" | "point"> {
  if (witness === undefined) return {};
  const { names, variables, unknownCount } = problem;
  const sides = toBox(variables, witness);
  const middle = witness.slice();
  for (const [axis, name] of variables.entries()) {
    // A box that holds a decimal end of a range reaches a rounding beyond it, and the point must not.
    if (axis < unknownCount) problem.place(middle, axis, middleOf(sides[name]));
    else middle[2 * axis] = middleOf(sides[name]);
  }
  return {
    box: Object.fromEntries(names.map((name) => [name, sides[name]])),
    point: Object.fromEntries(names.map((name) => [name, middle[2 * variables.indexOf(name)]])),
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
  const { equationTolerance } = problem;
  const relaxed = equationTolerance === undefined ? {} : { equationTolerance: Number(equationTolerance) };
  const found = { minimum: boundsOf(lower, state.upper), ...placeOf(problem, state), ...relaxed, warnings };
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

/** The answer of a call that was stopped while it compiled. */
export function unknownMinimum(reason: StopReason, warnings: readonly Warning[]): Minimum {
  return { status: "stopped", reason, minimum: ENTIRE, warnings };
}

export function unknownMaximum(reason: StopReason, warnings: readonly Warning[]): Maximum {
  return { status: "stopped", reason, maximum: ENTIRE, warnings };
}

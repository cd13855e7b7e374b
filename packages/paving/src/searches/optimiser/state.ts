// What a search knows, as plain data that can be stored, sent, divided and joined.

import type { FlatBox } from "../../boxes/box.ts";
import type { Problem } from "./problem.ts";

/** A box that waits, with a lower bound on the feasible values in it. */
export interface OpenBox {
  readonly bound: number;
  readonly box: FlatBox;
  /** The value near the box, which breaks ties between bounds. */
  readonly sample?: number;
  readonly depth?: number;
}

/**
 * The infimum is at least the least of `floor`, `upper` and the bounds of the open boxes, and at most `upper`.
 * A job is a state with some of the open boxes; that claim then holds of all the jobs joined.
 */
export interface SearchState {
  readonly open: readonly OpenBox[];
  /** At or below every value that was set aside as not worth searching. */
  readonly floor: number;
  /** The steps taken while the lower bound could not be raised. */
  readonly stalls: number;
  /** These three are the fields of `Incumbent`. */
  readonly upper: number;
  readonly witness?: FlatBox;
  readonly ceiling: number;
}

export function initialState({ outer }: Problem): SearchState {
  return {
    open: [{ bound: -Infinity, box: outer.slice() }],
    floor: Infinity,
    stalls: 0,
    upper: Infinity,
    ceiling: Infinity,
  };
}

export function joinStates(first: SearchState, second: SearchState): SearchState {
  const { upper, witness } = first.witness === undefined || second.upper < first.upper ? second : first;
  return {
    open: [...first.open, ...second.open],
    floor: Math.min(first.floor, second.floor),
    stalls: Math.max(first.stalls, second.stalls),
    upper,
    witness,
    ceiling: Math.min(first.ceiling, second.ceiling),
  };
}

export function lowerBoundOf({ open, floor, upper }: SearchState): number {
  return open.reduce((least, { bound }) => Math.min(least, bound), Math.min(floor, upper));
}

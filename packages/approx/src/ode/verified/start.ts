// The set of initial states, from the enclosures of the user's values.

import { type Interval, isBisectable, mag } from "@tightbound/interval";
import type { IntervalColumn } from "@tightbound/interval/internal";
import { Doubleton, middleOf, radiusAbout } from "./doubleton.ts";

export interface InitialState {
  readonly bounds: IntervalColumn;
  readonly set: Doubleton;
  readonly parameters: IntervalColumn;
  /** The same, with each uncertain one at its midpoint. */
  readonly centralParameters: IntervalColumn;
  /** Which of the values each source of the set is. The uncertain parameters come first. */
  readonly sources: readonly number[];
}

/** A value that is wide only by rounding, as 0.1 is, counts as error and is not worth a column of the frame. */
const ROUNDING_WIDTH = 1e-15;

export function isUncertain(value: Interval): boolean {
  return value.hi - value.lo > ROUNDING_WIDTH * mag(value) && isBisectable(value);
}

function boundsOf(values: readonly Interval[]): IntervalColumn {
  return { lo: Float64Array.from(values, ({ lo }) => lo), hi: Float64Array.from(values, ({ hi }) => hi) };
}

/** The first `count` values are the states, and the rest parameters. */
export function initialState(values: readonly Interval[], count: number): InitialState {
  const uncertain = [...values.keys()].filter((at) => isUncertain(values[at]));
  const sources = [...uncertain.filter((at) => at >= count), ...uncertain.filter((at) => at < count)];
  const middles = values.map(({ lo, hi }) => middleOf(lo, hi));
  const set = new Doubleton(
    count,
    sources.map((at) => radiusAbout(middles[at], values[at].lo, values[at].hi)),
  );
  const bounds = boundsOf(values.slice(0, count));
  const centralParameters = boundsOf(values.slice(count));
  set.reset(bounds);
  for (const [source, at] of sources.entries()) {
    if (at < count) set.attribute(at, source);
    else centralParameters.lo[at - count] = centralParameters.hi[at - count] = middles[at];
  }
  return { bounds, set, parameters: boundsOf(values.slice(count)), centralParameters, sources };
}

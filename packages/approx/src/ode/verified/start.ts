// The linear method's set of initial states, from the enclosures of the user's values.

import type { IntervalColumn } from "@tightbound/interval/internal";
import { Doubleton, middleOf, radiusAbout } from "./doubleton.ts";
import { boundsOf } from "./polynomials.ts";
import type { VerifiedProblem } from "./problem.ts";

export interface InitialState {
  readonly bounds: IntervalColumn;
  readonly set: Doubleton;
  readonly parameters: IntervalColumn;
  /** The same, with each uncertain one at its midpoint. */
  readonly centralParameters: IntervalColumn;
  /** Which of the values each source of the set is. */
  readonly sources: readonly number[];
}

export function initialState({ values, count, sources }: VerifiedProblem): InitialState {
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

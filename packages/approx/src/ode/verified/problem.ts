// A problem in intervals, and which of its values are uncertain.

import type { Formula } from "@tightbound/expr-compiler";
import { type Interval, isBisectable, mag } from "@tightbound/interval";
import type { TimeSpan } from "../values.ts";

export interface VerifiedProblem {
  /** Its variables are the time and then those of the values. */
  readonly field: Formula<string[]>;
  /** The number of states. */
  readonly count: number;
  /** The initial values, then the parameters. */
  readonly values: readonly Interval[];
  /** Which values are uncertain constants. The parameters among them come first. */
  readonly sources: readonly number[];
  /** Which values are inputs, that vary in time. */
  readonly inputs: readonly number[];
  readonly span: TimeSpan;
}

export interface FlowSettings {
  readonly order: number;
  readonly tolerance: number;
  readonly maxWidth: number | undefined;
  readonly maxParts: number;
  readonly slices: number;
  /** Whether a step in which the states move far is cut finer than that. */
  readonly followsMotion: boolean;
}

/** A value that is wide only by rounding, as 0.1 is, counts as error and is not worth following. */
const ROUNDING_WIDTH = 1e-15;

export function isUncertain(value: Interval): boolean {
  return value.hi - value.lo > ROUNDING_WIDTH * mag(value) && isBisectable(value);
}

export function sourcesOf(values: readonly Interval[], count: number, inputs: readonly number[]): number[] {
  const uncertain = [...values.keys()].filter((at) => isUncertain(values[at]) && !inputs.includes(at));
  return [...uncertain.filter((at) => at >= count), ...uncertain.filter((at) => at < count)];
}

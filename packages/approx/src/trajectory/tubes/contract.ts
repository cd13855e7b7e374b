import type { ValueOrRange } from "@tightbound/expr-compiler";
import { EMPTY, type Interval, isEmpty, type Warning } from "@tightbound/interval";
import {
  type OptionTable,
  refuse,
  refuseDescribed,
  requireChoice,
  requireObject,
  unknownOptions,
  withWarnings,
} from "@tightbound/interval/internal";
import type { Warned } from "../../stepwise.ts";
import { arrange, boxOf, type Form, intervalOf, type Nested, requireShape, type ValueOf } from "../layout.ts";
import { mergeTimes, requireWithin } from "../times.ts";
import { type Motion, observe } from "./observation.ts";
import { type Direction, propagate } from "./propagate.ts";
import { constantTrack, copyTrack, refine } from "./track.ts";
import { Tube } from "./tube.ts";

/** Options of the tube contractors. */
export interface ContractOptions {
  /** Default: "both". */
  readonly direction?: Direction;
}

/** At some instant of `time`, the signal lay in `value`. */
export interface Observation {
  readonly time: ValueOrRange;
  readonly value: Nested<ValueOrRange>;
}

/** The tube, the time and the value, each narrowed by the others. All are empty if they contradict each other. */
export interface Observed<F extends Form> {
  readonly tube: Tube<F>;
  readonly time: Interval;
  readonly value: ValueOf<F, Interval>;
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
}

const OPTIONS: OptionTable<ContractOptions> = { direction: true };

function requirePair(x: Tube, v: Tube, direction: Direction): void {
  if (!(x instanceof Tube)) refuse("x", "a tube", x);
  if (!(v instanceof Tube)) refuse("v", "a tube", v);
  requireShape("v", v.shape, x.shape);
  if (v.domain.lo > x.domain.lo || v.domain.hi < x.domain.hi)
    refuseDescribed("the domain of v", `at least ${x.domain}`, String(v.domain));
  requireChoice("direction", direction, ["forward", "backward", "both"]);
}

/** A copy of x to work on, with gates at the times of both tubes and at `extra`. */
function motionOf(x: Tube, v: Tube, extra: readonly Float64Array[]): Motion {
  const times = mergeTimes([x.times, v.times, ...extra], x.domain);
  return {
    times,
    x: x.tracks.map((track) => {
      const refined = refine(x.times, track, times);
      return refined === track ? copyTrack(track) : refined;
    }),
    v: v.tracks.map((track) => refine(v.times, track, times).slices),
  };
}

function propagateAll({ times, x, v }: Motion, direction: Direction): boolean {
  return x.every((track, i) => propagate(times, track, v[i], direction));
}

function tubeOf<F extends Form>(like: Tube<F>, { times, x }: Motion, isLeft: boolean): Tube<F> {
  return new Tube(like, times, isLeft ? x : x.map(() => constantTrack(times, EMPTY)));
}

/**
 * Narrows x to the signals that are integrals of a signal of v, in linear time. The result has the gates of both,
 * is empty throughout if there is no such signal, and with both directions is optimal up to rounding.
 */
export function contractDerivative<F extends Form>(
  x: Tube<F>,
  v: Tube<F>,
  options: ContractOptions = {},
): Warned<Tube<F>> {
  const { direction = "both" } = options;
  requirePair(x, v, direction);
  const motion = motionOf(x, v, []);
  return withWarnings(tubeOf(x, motion, propagateAll(motion, direction)), unknownOptions(options, OPTIONS));
}

/** `contractDerivative` with an observation, whose time lies in the domain. Gates are added at its ends. */
export function contractObservation<F extends Form>(
  x: Tube<F>,
  v: Tube<F>,
  observation: Observation,
  options: ContractOptions = {},
): Observed<F> {
  const { direction = "both" } = options;
  requirePair(x, v, direction);
  requireObject("observation", observation);
  const time = requireWithin("time", intervalOf(observation.time), x.domain);
  const value = boxOf("value", observation.value, x);
  const motion = motionOf(x, v, [Float64Array.from(new Set([time.lo, time.hi]))]);
  const none = { time: EMPTY, value: value.map(() => EMPTY) };
  const seen = propagateAll(motion, direction) ? observe(motion, { time, value }) : none;
  const isLeft = !isEmpty(seen.time) && propagateAll(motion, direction);
  const left = isLeft ? seen : none;
  return {
    tube: tubeOf(x, motion, isLeft),
    time: left.time,
    value: arrange<F, Interval>(x, left.value),
    warnings: unknownOptions(options, OPTIONS),
  };
}

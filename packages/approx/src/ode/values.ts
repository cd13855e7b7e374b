// Initial values, parameters and the two ends of the time.

import { compile, encloseEnds, encloseValue, type ValueOrRange } from "@tightbound/expr-compiler";
import { disjoint, type Interval, InvalidArgumentError, isCommonInterval } from "@tightbound/interval";
import { atPlace, refuse, requireObject } from "@tightbound/interval/internal";
import type { TimeOptions } from "./types.ts";

/** Bounds on the exact first and last time. They are disjoint. */
export interface TimeSpan {
  readonly from: Interval;
  readonly to: Interval;
  readonly direction: 1 | -1;
}

export function encloseBounded(value: ValueOrRange): Interval {
  const enclosure = encloseValue(value);
  if (isCommonInterval(enclosure)) return enclosure;
  throw new InvalidArgumentError(`expected a number or a bounded interval, got ${enclosure}`);
}

/** The nearest double to a number, and the midpoint of an interval. */
export function pointOf(value: ValueOrRange): number {
  encloseBounded(value);
  return typeof value === "number" ? value : compile("value").evaluate({ value });
}

function encloseTime(what: string, time: number | string): Interval {
  const isTime = typeof time === "number" || typeof time === "string";
  if (!isTime || !atPlace(what, () => encloseEnds(time)).isPoint) refuse(what, "one number", time);
  return atPlace(what, () => encloseBounded(time));
}

export function readTimeSpan(options: TimeOptions): TimeSpan {
  requireObject("options", options);
  const from = encloseTime("the first time", options.from ?? 0);
  const to = encloseTime("the last time", options.to);
  if (!disjoint(from, to)) refuse("the last time", "one that differs from the first", options.to);
  if (!Number.isFinite(Math.max(to.hi - from.lo, from.hi - to.lo)))
    refuse("the last time", "one within 1e308 of the first", options.to);
  return { from, to, direction: from.hi < to.lo ? 1 : -1 };
}

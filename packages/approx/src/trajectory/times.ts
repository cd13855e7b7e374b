// Grids of times. Inside the package they are finite and strictly increasing.

import type { ValueOrRange } from "@tightbound/expr-compiler";
import { type Interval, intersection, interval, isEmpty, LimitError } from "@tightbound/interval";
import {
  finiteList,
  refuse,
  refuseDescribed,
  requireFinite,
  requireObject,
  requirePositive,
} from "@tightbound/interval/internal";
import { intervalOf } from "./layout.ts";

/** A list of times, even steps with a last one that may be shorter, or the times of another signal. */
export type Times =
  | ArrayLike<number>
  | { readonly from: number; readonly to: number; readonly step: number }
  | { readonly times: Float64Array };

const MAX_STEPS = 100_000_000;
/** A last step shorter than this share of the others comes from rounding, and is joined to the one before. */
const SLIVER = 1e-6;

function evenTimes(from: number, to: number, step: number): Float64Array {
  requireFinite("from", from);
  if (requireFinite("to", to) < from) refuse("to", `a time from ${from} on`, to);
  const steps = Math.max(Math.ceil((to - from) / requirePositive("step", step) - SLIVER), to > from ? 1 : 0);
  if (steps > MAX_STEPS) throw new LimitError(`step: expected at most ${MAX_STEPS} steps, got ${steps}`);
  const times = new Float64Array(steps + 1);
  // Dividing last gives 0.3 where 3 · 0.1 does not, so that grids whose steps divide each other share their times.
  const span = to - from;
  const isWhole = Math.abs(span / step - steps) < SLIVER && Number.isFinite(span * steps);
  for (let k = 0; k < steps; k++) times[k] = from + (isWhole ? (span * k) / steps : k * step);
  times[steps] = to;
  return steps > 1 && times[steps - 1] >= to ? times.subarray(0, steps).fill(to, steps - 1) : times;
}

/** A checked copy, in the given order, which is strictly increasing or decreasing. */
export function orderedTimes(given: Times, least: number): Float64Array {
  requireObject("times", given);
  const list = (given as { times?: ArrayLike<number> }).times ?? (given as ArrayLike<number>);
  const times =
    "step" in given ? evenTimes(given.from, given.to, given.step) : finiteList("times", list).slice();
  if (times.length < least) refuse("the number of times", `at least ${least}`, times.length);
  const isBackward = times[1] < times[0];
  for (let k = 1; k < times.length; k++) {
    if (isBackward ? times[k] >= times[k - 1] : times[k] <= times[k - 1])
      refuse(`times[${k}]`, `a time ${isBackward ? "before" : "after"} ${times[k - 1]}`, times[k]);
  }
  return times;
}

export function gridOf(given: Times, least: number): Float64Array {
  const times = orderedTimes(given, least);
  return times[1] < times[0] ? times.reverse() : times;
}

/** A grid inside the domain; a number is a step across all of it. */
export function gridWithin(domain: Interval, given: Times | number, least: number): Float64Array {
  const times = gridOf(
    typeof given === "number" ? { from: domain.lo, to: domain.hi, step: given } : given,
    least,
  );
  requireWithin("times", domainOf(times), domain);
  return times;
}

export function domainOf(times: Float64Array): Interval {
  return interval(times[0], times[times.length - 1]);
}

export function requireWithin(what: string, span: Interval, domain: Interval): Interval {
  if (span.lo >= domain.lo && span.hi <= domain.hi && !isEmpty(span)) return span;
  return refuseDescribed(what, `in the domain ${domain}`, String(span.lo === span.hi ? span.lo : span));
}

/** The part of a span that lies in the domain, of which there must be some. */
export function clipTo(what: string, given: ValueOrRange, domain: Interval): Interval {
  const span = intervalOf(given);
  const part = intersection(span, domain);
  return isEmpty(part) ? requireWithin(what, span, domain) : part;
}

export function commonDomain(domains: readonly Interval[]): Interval {
  if (domains.length === 0) refuse("operands", "at least one trajectory or tube", 0);
  const common = domains.reduce((a, b) => intersection(a, b));
  return isEmpty(common)
    ? refuseDescribed("the domains of the operands", "overlapping", domains.join(" and "))
    : common;
}

/** The last index whose time is at most t, or 0. */
export function indexAt(times: Float64Array, t: number): number {
  let low = 0;
  for (let high = times.length; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= t) low = middle;
    else high = middle;
  }
  return low;
}

export function areSameTimes(a: Float64Array, b: Float64Array): boolean {
  if (a === b) return true;
  let k = 0;
  while (k < a.length && a[k] === b[k]) k++;
  return k === a.length && k === b.length;
}

function mergeTwo(a: Float64Array, b: Float64Array): Float64Array {
  if (areSameTimes(a, b)) return a;
  const merged = new Float64Array(a.length + b.length);
  let count = 0;
  for (let i = 0, j = 0; i < a.length || j < b.length; count++) {
    const time = Math.min(i < a.length ? a[i] : Infinity, j < b.length ? b[j] : Infinity);
    merged[count] = time;
    if (a[i] === time) i++;
    if (b[j] === time) j++;
  }
  return merged.subarray(0, count);
}

/** The ends of the span, and every time of the grids between them. */
export function mergeTimes(grids: readonly Float64Array[], { lo, hi }: Interval): Float64Array {
  const all = grids.reduce(mergeTwo);
  if (all[0] === lo && all[all.length - 1] === hi) return all;
  const ended = mergeTwo(all, lo === hi ? Float64Array.of(lo) : Float64Array.of(lo, hi));
  return ended.slice(indexAt(ended, lo), indexAt(ended, hi) + 1);
}

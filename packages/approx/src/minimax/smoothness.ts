// Where a function is not smooth. Kinks become breaks; poles, gaps and jumps end the attempt before it starts.

import { createTaylorSeries, type Formula } from "@tightbound/expr-compiler";
import { Limits } from "@tightbound/expr-compiler/internal";
import { formatInterval, interval, isEmpty, mid, mig, nextDown, nextUp, wid } from "@tightbound/interval";
import type { Steps } from "../stepwise.ts";
import { cutOf, halfWidth, type Span, simplestIn } from "./spans.ts";
import { type ApproximationFailure, failure } from "./types.ts";

/** Relative to the range, a rough spot is located this closely, while that takes under `FINE_BOXES`. */
const RESOLUTION = 1e-13;
const FINE_BOXES = 50_000;
const MAX_BOXES = 1_000_000;
/** Bounds this narrow on both sides of a point are taken for a limit. It decides only whether a proof is tried. */
const SETTLED = 1e-6;

/** The function, and its range rounded both ways. */
export interface Target {
  readonly f: Formula;
  readonly outer: Span;
  readonly inner: Span;
}

export interface Smoothness {
  /** Ascending. */
  readonly kinks: readonly number[];
  /** The most that the function may change between neighbouring doubles at a rough spot, and where. */
  readonly steepest: { readonly change: number; readonly at: number };
  readonly caveat: string | undefined;
}

function causeOn(f: Formula, [lo, hi]: Span): string {
  return (
    f.inspect([interval(lo, hi)]).cause?.message ??
    `its value overflows near ${f.variables[0]} = ${simplestIn([lo, hi])}`
  );
}

/** About the value that the function has just beside a point of the range, if it has a limit there. */
export function valueBeside({ f, outer }: Target, x: number): number {
  const beside = interval(Math.max(nextDown(x), outer[0]), Math.min(nextUp(x), outer[1]));
  const range = new Limits(f).enclose([beside])?.ranges[0];
  return range && wid(range) <= SETTLED * Math.max(1, mig(range)) ? mid(range) : NaN;
}

function undefinedAt(target: Target, x: number): ApproximationFailure | undefined {
  const { f, inner } = target;
  if (x < inner[0] || x > inner[1] || !isEmpty(f.enclose([x])) || !Number.isNaN(valueBeside(target, x)))
    return undefined;
  return failure("undefined", `the function has no value in part of the range: ${causeOn(f, [x, x])}`);
}

export function* surveySmoothness(
  target: Target,
  tolerance: number,
): Steps<Smoothness | ApproximationFailure> {
  const { f, outer, inner } = target;
  const gap = [...inner, 0].map((x) => undefinedAt(target, x)).find(Boolean);
  if (gap) return gap;
  const series = createTaylorSeries(f, { order: 0 });
  const [input, output] = [series.inputs[0], series.outputs[0]];
  const limits = new Limits(f, [interval(...outer)]);
  const spots: [number, number][] = [];
  let steepest = { change: 0, at: outer[0] };
  let caveat: string | undefined;
  const open: Span[] = [outer];
  for (let boxes = 1; open.length > 0; boxes++) {
    const span = open.pop() as Span;
    const [lo, hi] = span;
    if (boxes % 256 === 0) yield;
    if (boxes > MAX_BOXES)
      return failure(
        "unproved",
        `the function has too many places that are not proved smooth: ${causeOn(f, span)}`,
      );
    series.lo[input] = lo;
    series.hi[input] = hi;
    series.compute(0);
    let change = series.hi[output] - series.lo[output];
    if (series.isSmooth() && change < Infinity) continue;
    if (Number.isNaN(series.lo[output])) {
      if (hi < inner[0] || lo > inner[1]) continue;
      return failure("undefined", `the function has no value in part of the range: ${causeOn(f, span)}`);
    }
    const cut = cutOf(span);
    const isLocated = boxes > FINE_BOXES || halfWidth(span) <= RESOLUTION * halfWidth(outer);
    const isBlurred = (isLocated || cut === undefined) && change > tolerance / 4 && boxes <= FINE_BOXES;
    const byLimits = isBlurred ? limits.enclose([interval(lo, hi)]) : undefined;
    const limitChange = byLimits ? wid(byLimits.ranges[0]) : NaN;
    if (limitChange <= tolerance / 4) change = limitChange;
    if (cut !== undefined && !(isLocated && change <= tolerance / 4)) {
      open.push([cut, hi], [lo, cut]);
      continue;
    }
    if (!(change < Infinity))
      return failure("unbounded", `the function has no proved bound: ${causeOn(f, span)}`);
    const { defined, continuous } = f.inspect([interval(lo, hi)]);
    if (defined && !continuous && change > tolerance) {
      const values = formatInterval(interval(series.lo[output], series.hi[output]), { digits: 3 });
      return failure("jump", `${causeOn(f, span)}, with values in ${values}; approximate each side alone`);
    }
    if (!defined && !byLimits?.defined) caveat ??= causeOn(f, span);
    if (change > steepest.change) steepest = { change, at: simplestIn(span) };
    const last = spots.at(-1);
    if (last?.[1] === lo) last[1] = hi;
    else spots.push([lo, hi]);
  }
  const kinks = spots.filter(([lo, hi]) => lo > inner[0] && hi < inner[1]).map(simplestIn);
  return { kinks, steepest, caveat };
}

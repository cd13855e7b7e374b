// The boxes and spans of charts.

import type { Rectangle } from "@tightbound/approx/internal";
import type { IntervalColumn } from "@tightbound/interval";
import { NEAR_UNDERFLOW } from "@tightbound/interval/internal";
import type { Span } from "./answer.ts";

/** No chart shows less, so that its pixels stay clear of underflow. */
export const LEAST_SPAN = 1e10 * NEAR_UNDERFLOW;

export function planesOf(sides: readonly Rectangle["x"][]): IntervalColumn {
  return { lo: Float64Array.from(sides, ({ lo }) => lo), hi: Float64Array.from(sides, ({ hi }) => hi) };
}

export function boxesOf(boxes: readonly Rectangle[]): {
  kind: "boxes";
  x: IntervalColumn;
  y: IntervalColumn;
} {
  return { kind: "boxes", x: planesOf(boxes.map(({ x }) => x)), y: planesOf(boxes.map(({ y }) => y)) };
}

/** Two columns of an export. */
export function boundColumns(name: string, { lo, hi }: IntervalColumn): [string, Float64Array][] {
  return [
    [`${name}_lo`, lo],
    [`${name}_hi`, hi],
  ];
}

/** A span with some width that shows all the finite values, and a margin. */
export function spanAround(...columns: readonly Iterable<number>[]): Span {
  let [lo, hi] = [Infinity, -Infinity];
  for (const column of columns) {
    for (const value of column)
      if (Math.abs(value) <= 1e299) [lo, hi] = [Math.min(lo, value), Math.max(hi, value)];
  }
  if (lo > hi) return [-1, 1];
  const size = Math.max(-lo, hi);
  if (size < LEAST_SPAN) return [-1, 1];
  const margin = hi - lo > 1e-12 * size ? 0.06 * (hi - lo) : size / 2;
  return [lo - margin, hi + margin];
}

/** `count` steps from one end exactly to the other. */
export function evenSteps([lo, hi]: Span, count: number): Float64Array {
  const step = (hi - lo) / count;
  return Float64Array.from({ length: count + 1 }, (_, at) =>
    at === count ? hi : Math.min(lo + step * at, hi),
  );
}

/** How many significant digits tell numbers in the span apart, to one part in 10^`extra` of it. */
export function digitsFor([lo, hi]: Span, extra: number): number {
  return Math.min(17, Math.max(1, Math.ceil(Math.log10(Math.max(-lo, hi) / (hi - lo))) + extra));
}

/** Short, and within a pixel of the span. */
export function spanText(span: Span): string {
  return `[${span.map((end) => Number(end.toPrecision(digitsFor(span, 4)))).join(", ")}]`;
}

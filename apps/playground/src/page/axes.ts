// Where the numbers of a chart fall on its canvas.

import type { AxisOptions } from "@tightbound/paving/figure";
import { dateTicks } from "@tightbound/paving/internal";
import { ticks } from "d3-array";
import type { Span } from "../compute/answer.ts";
import { digitsFor, LEAST_SPAN } from "../compute/geometry.ts";

export interface Viewport {
  readonly x: Span;
  readonly y: Span;
}

/** The plotting area, in CSS pixels. */
export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export function ticksOf(
  span: Span,
  count: number,
  dates?: AxisOptions["dates"],
): { value: number; text: string }[] {
  const days = dates && dateTicks(span, count, dates);
  // The first label carries what the others leave out, such as the day of their hours.
  if (days)
    return days.values.map((value, at) => ({
      value,
      text: `${at === 0 ? days.note : ""} ${days.labels[at]}`.trim(),
    }));
  return ticks(span[0], span[1], count).map((value) => {
    const rounded = Number(value.toPrecision(digitsFor(span, 3)));
    const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-4 && Math.abs(rounded) < 1e7);
    return { value, text: (isPlain ? String(rounded) : rounded.toExponential()).replace(/^-/, "−") };
  });
}

/**
 * The span scaled by `factor` about the place at the share `about` of its width, then moved by `shift` widths.
 * It stays as it is where doubles could no longer resolve or hold it.
 */
export function moved(span: Span, shift: number, factor = 1, about = 0.5): Span {
  const width = span[1] - span[0];
  const lo = span[0] + width * (shift + about * (1 - factor));
  const hi = lo + width * factor;
  const size = Math.max(-lo, hi);
  return size < 1e299 && hi - lo > Math.max(1e-12 * size, LEAST_SPAN) ? [lo, hi] : span;
}

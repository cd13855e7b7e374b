// The graph of a function at the resolution of a chart, and the span of y that shows it.

import { coverGraph, type Graph, type GraphCover } from "@tightbound/approx/internal";
import type { Span } from "./answer.ts";
import { evenSteps, spanAround } from "./geometry.ts";

const COLUMNS = 1000;

export interface Trace extends GraphCover {
  /** A span of y that shows the graph well. */
  readonly span: Span;
}

/** The span of most values, which a pole does not stretch. */
function typicalSpan({ formula, axis, parameters }: Graph, xs: Float64Array): Span {
  const { lo, hi } = formula.encloseMany({ ...parameters, [axis]: xs }, { rows: xs.length });
  const values = Float64Array.from([...lo, ...hi].filter(Number.isFinite)).sort();
  const skipped = Math.floor(0.03 * values.length);
  return spanAround(values.subarray(skipped, values.length - skipped));
}

/** `up` is the span of y that will be shown, if it is fixed. */
export function trace(graph: Graph, across: Span, up?: Span): Trace {
  const edges = evenSteps(across, COLUMNS);
  const [bottom, top] = up ?? typicalSpan(graph, edges);
  // A pixel inside the window, and more the further outside it.
  const slack = (y: number): number => (top - bottom) / 600 + Math.max(0, y - top, bottom - y) / 100;
  const cover = coverGraph(graph, edges, slack);
  const heights = [...cover.sharp, ...cover.loose, ...cover.breaks].flatMap(({ y }) => [y.lo, y.hi]);
  return { ...cover, span: up ?? (heights.every(Number.isFinite) ? spanAround(heights) : [bottom, top]) };
}

// Data, model and residuals as SVG.

import type { TimeScale } from "@tightbound/approx";
import { dateCountOf } from "@tightbound/approx/internal";
import { type AxisOptions, Figure, toSvg } from "@tightbound/paving/figure";

export interface FitPicture {
  readonly title: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** If x stands for dates or times. */
  readonly xScale?: TimeScale;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly residuals: Float64Array;
  /** The model at ascending places. Without it, the model is shown by its values at the data. */
  readonly curve?: (xs: Float64Array) => Float64Array;
  /** Drawn as two lines among the residuals. */
  readonly tolerance?: number;
}

export interface SurfacePicture extends Omit<FitPicture, "curve" | "tolerance"> {
  readonly yScale?: TimeScale;
  readonly zLabel: string;
  readonly z: Float64Array;
  readonly surface: (x: number, y: number) => number;
}

const CURVE_STEPS = 4000;
const SURFACE_STEPS = 120;
const COLORS = { data: "#2b6cb0", model: "#d9480f", guide: "#666666" };
const PAGE = { columns: 1, width: 900, height: 760 };

function dotSize(count: number): number {
  return count <= 100 ? 6 : count <= 2000 ? 3.5 : 2;
}

function evenSteps(values: Float64Array, steps: number): Float64Array {
  const [lo, hi] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return new Float64Array(steps + 1).map((_, at) => Math.min(lo + (hi - lo) * (at / steps), hi));
}

/** Where the ticks are dates, the label does not name the unit of their numbers. */
export function axisOf(label: string, scale: TimeScale | undefined): AxisOptions {
  const dates = scale && dateCountOf(scale);
  return dates ? { label: scale.column ?? "date", dates } : { label };
}

export function fitPlot({
  title,
  xLabel,
  xScale,
  yLabel,
  x,
  y,
  residuals,
  curve,
  tolerance,
}: FitPicture): string {
  const dots = { color: COLORS.data, size: dotSize(x.length) };
  const even = evenSteps(x, CURVE_STEPS);
  const ends = [even[0], even[CURVE_STEPS]];
  const top = new Figure({ x: axisOf(xLabel, xScale), y: { label: yLabel } }).points(x, y, {
    ...dots,
    label: "data",
  });
  if (curve) {
    // With the data's own x among the samples, no corner of the model is cut.
    const xs = new Float64Array(even.length + x.length);
    xs.set(even);
    xs.set(x, even.length);
    top.line(xs.sort(), curve(xs), { label: "model", color: COLORS.model, lineWidth: 1.3 });
  } else {
    const modelled = y.map((value, at) => value - residuals[at]);
    top.points(x, modelled, { label: "model", color: COLORS.model, size: 0.6 * dots.size });
  }
  const bottom = new Figure({ x: axisOf(xLabel, xScale), y: { label: "residual (data − model)" } });
  bottom.line(ends, [0, 0], { color: COLORS.guide, lineWidth: 1 });
  if (tolerance !== undefined) {
    const levels = [tolerance, tolerance, NaN, -tolerance, -tolerance];
    bottom.line([...ends, NaN, ...ends], levels, {
      label: "tolerance",
      color: COLORS.model,
      dash: "dashed",
      lineWidth: 1,
    });
  }
  return toSvg([top, bottom.points(x, residuals, dots)], { ...PAGE, title });
}

/** With a margin, so that the points on the edge of a heat map are whole. */
function paddedAxis(axis: AxisOptions, steps: Float64Array): AxisOptions {
  const margin = 2 * (steps[1] - steps[0]);
  return { ...axis, range: [steps[0] - margin, steps[steps.length - 1] + margin] };
}

/** The model as a heat map with the grid's points on it, above the residuals. */
export function surfacePlot({
  title,
  xLabel,
  yLabel,
  zLabel,
  xScale,
  yScale,
  x,
  y,
  z,
  residuals,
  surface,
}: SurfacePicture): string {
  const [xs, ys] = [evenSteps(x, SURFACE_STEPS), evenSteps(y, SURFACE_STEPS)];
  const cells = new Float64Array(SURFACE_STEPS * SURFACE_STEPS);
  const alongX = (step: number): Float64Array => cells.map((_, at) => xs[(at % SURFACE_STEPS) + step]);
  const alongY = (step: number): Float64Array =>
    cells.map((_, at) => ys[Math.floor(at / SURFACE_STEPS) + step]);
  const boxes = { x: { lo: alongX(0), hi: alongX(1) }, y: { lo: alongY(0), hi: alongY(1) } };
  const values = cells.map((_, at) =>
    surface((boxes.x.lo[at] + boxes.x.hi[at]) / 2, (boxes.y.lo[at] + boxes.y.hi[at]) / 2),
  );
  const size = dotSize(x.length);
  const top = new Figure({
    x: paddedAxis(axisOf(xLabel, xScale), xs),
    y: paddedAxis(axisOf(yLabel, yScale), ys),
    colorBar: { label: zLabel },
  })
    .boxes(boxes, { values })
    .points(x, y, { label: "data", color: COLORS.model, size });
  const bottom = new Figure({ x: { label: zLabel }, y: { label: "residual (data − model)" } });
  return toSvg([top, bottom.points(z, residuals, { color: COLORS.data, size })], { ...PAGE, title });
}

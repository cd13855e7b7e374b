// A histogram as a picture: bars, a heat map, or a triangle of marginals.

import { requireRecord } from "@tightbound/interval/internal";
import { axesOf } from "../boxes/box.ts";
import { histogram as fit } from "../histograms/builders/refine.ts";
import { sortedSample, trimmedRange } from "../histograms/column-profile.ts";
import { dataOf, type Histogram } from "../histograms/histogram.ts";
import type { MappedLeaf, MappedPaving } from "../histograms/mapped/mapped-paving.ts";
import { columnOf } from "../histograms/points.ts";
import { byName } from "../histograms/tree/frame.ts";
import { Figure } from "./figure.ts";
import { toSvg } from "./svg.ts";

/** Options of `plotHistogram`. */
export interface PlotOptions {
  readonly title?: string;
  /** Default: the first 8 that are not constant. */
  readonly variables?: readonly string[];
  /** What to draw in place of the histogram's own heights, such as a posterior mean. */
  readonly density?: MappedPaving;
  /**
   * Smooth each panel afresh from its own columns, if it shows only some. A tree in many dimensions cuts each
   * seldom, so its own marginals are much coarser than the data allow.
   */
  readonly refit?: boolean;
}

type Range = [number, number];

interface Axis {
  readonly name: string;
  readonly values: Float64Array;
  /** Outliers lie beyond it. */
  readonly bulk: Range;
}

const DOTS = { color: "#e6550d", opacity: 0.7 };
const MAX_VARIABLES = 8;
const MAX_DOTS = 1500;
const STAND_INS = 5000;
const HEAT = ["#fbfdff", "#c0d8ee", "#94c4df", "#6baed6", "#4292c6", "#2171b5", "#08519c"];

/** The range without far outliers, which would squeeze all else into a line. */
function bulkOf(values: Float64Array): Range {
  const sorted = sortedSample(values, 1, 0);
  let [floor, ceiling] = [-Infinity, Infinity];
  for (const [share, reach] of [
    [0.02, sorted.length < 50 ? 5 : 1],
    [0.1, 10],
  ]) {
    const [low, high] = trimmedRange(sorted, share);
    if (!(low < high)) continue;
    floor = Math.max(floor, low - reach * (high - low));
    ceiling = Math.min(ceiling, high + reach * (high - low));
  }
  const bulk: Range = [Infinity, -Infinity];
  for (const x of values) {
    if (x < floor || x > ceiling) continue;
    bulk[0] = Math.min(bulk[0], x);
    bulk[1] = Math.max(bulk[1], x);
  }
  return bulk;
}

/** The bulk, and as much of the leaves at its ends as is near it. */
function viewOf({ name, bulk: [low, high] }: Axis, leaves: readonly MappedLeaf[]): Range | undefined {
  let [lo, hi, narrowest] = [low, high, Infinity];
  for (const { box } of leaves) {
    const side = box[name];
    if (side.hi < low || side.lo > high) continue;
    [lo, hi, narrowest] = [
      Math.min(lo, side.lo),
      Math.max(hi, side.hi),
      Math.min(narrowest, side.hi - side.lo),
    ];
  }
  const margin = Math.max(high / 25 - low / 25, narrowest / 2);
  const room = high / 50 - low / 50;
  const from = Math.max(Math.min(lo, low - room), low - margin, -Number.MAX_VALUE);
  const to = Math.min(Math.max(hi, high + room), high + margin, Number.MAX_VALUE);
  return from < to ? [from, to] : undefined;
}

/** The leaves above zero and their heights, as shares of the highest if those are outside the doubles. */
function heightsOf(density: MappedPaving): { leaves: MappedLeaf[]; heights: number[]; label: string } {
  const logAt = ({ box }: MappedLeaf): number => density.logAt(density.variables.map((name) => box[name].lo));
  const leaves = density.leaves().filter((leaf) => logAt(leaf) > -Infinity);
  const top = leaves.reduce((most, leaf) => Math.max(most, logAt(leaf)), -Infinity);
  if (Math.abs(top) < 690) return { leaves, heights: leaves.map(({ value }) => value), label: "density" };
  return { leaves, heights: leaves.map((leaf) => Math.exp(logAt(leaf) - top)), label: "relative density" };
}

function bars(density: MappedPaving, x: Axis, dotSize: number): Figure {
  const { leaves, heights, label } = heightsOf(density);
  const top = heights.reduce((most, height) => Math.max(most, height), 0) || 1;
  const sides = { lo: leaves.map(({ box }) => box[x.name].lo), hi: leaves.map(({ box }) => box[x.name].hi) };
  const figure = new Figure({
    x: { label: x.name, range: viewOf(x, leaves) },
    y: { label, range: [0, 1.05 * top] },
  }).boxes(
    { x: sides, y: { lo: heights.map(() => 0), hi: heights } },
    { color: HEAT[5], fill: "#9ecae1", lineWidth: leaves.length > 150 ? 0.3 : 0.8 },
  );
  return dotSize > 0
    ? figure.points(
        x.values,
        x.values.map(() => top / 60),
        { ...DOTS, size: dotSize },
      )
    : figure;
}

function heatMap(density: MappedPaving, [x, y]: readonly Axis[], dotSize: number): Figure {
  const { leaves, heights, label } = heightsOf(density);
  const sides = ({ name }: Axis): { lo: number[]; hi: number[] } => ({
    lo: leaves.map(({ box }) => box[name].lo),
    hi: leaves.map(({ box }) => box[name].hi),
  });
  // The densest tenth shares the darkest colour, so that one small peak does not wash out the rest.
  const peak = leaves.length > 0 ? density.coverageRegion(0.1).at(-1)?.name : undefined;
  const lowest = heights.reduce((least, height) => Math.min(least, height), Infinity);
  // A flat histogram stays pale, under its dots.
  const top = peak ? Math.max(heights[leaves.findIndex(({ name }) => name === peak)], 3 * lowest) : 1;
  const figure = new Figure({
    x: { label: x.name, range: viewOf(x, leaves) },
    y: { label: y.name, range: viewOf(y, leaves) },
    colorBar: { label, colorMap: HEAT, range: [0, top] },
    grid: false,
  }).boxes({ x: sides(x), y: sides(y) }, { values: heights });
  return dotSize > 0 ? figure.points(x.values, y.values, { ...DOTS, size: dotSize }) : figure;
}

/** The histogram as SVG: bars in one dimension, a heat map in two, and the marginals of each pair above that. */
export function plotHistogram(histogram: Histogram, options: PlotOptions = {}): string {
  const data = dataOf(histogram);
  const { variables, n } = histogram;
  const density = requireRecord("options", options).density ?? histogram.density();
  const rows = data.hasPoints ? data.rows() : undefined;
  // A saved histogram has no points, so a sample from it shows where they were.
  const standIns = rows || n === 0 ? undefined : density.sample(STAND_INS);
  const all = axesOf(variables, options.variables ?? variables).map((axis): Axis => {
    const name = variables[axis];
    const values = standIns?.[name] ?? columnOf(rows ?? new Float64Array(0), variables.length, axis);
    return { name, values, bulk: bulkOf(values) };
  });
  const varying = all.filter(({ bulk }) => bulk[0] < bulk[1]);
  const axes = options.variables ? all : (varying.length > 0 ? varying : all).slice(0, MAX_VARIABLES);

  const dotSize = rows && n <= MAX_DOTS ? (n < 50 ? 5 : 2.5) / (axes.length > 2 ? 1.6 : 1) : 0;
  const panel = (...shown: Axis[]): Figure => {
    const names = shown.map(({ name }) => name);
    const columns = shown.map(({ values }) => values);
    const isRefitted = options.refit && rows && n > 0 && shown.length < variables.length;
    const part = isRefitted
      ? fit(byName(names, columns), { variables: names, countsOnly: true }).density()
      : density.marginal(names);
    return shown.length === 1 ? bars(part, shown[0], dotSize) : heatMap(part, shown, dotSize);
  };
  const isHidden = (row: number): boolean =>
    axes.some(({ values, bulk }) => values[row] < bulk[0] || values[row] > bulk[1]);
  let hidden = 0;
  for (let row = 0; row < axes[0].values.length; row++) hidden += Number(isHidden(row));
  const notes = [`${n} point${n === 1 ? "" : "s"}`];
  if (hidden > 0) notes.push(`${rows ? hidden : "some"} far out of view`);
  if (!options.variables && varying.length > MAX_VARIABLES)
    notes.push(`${axes.length} of ${all.length} variables`);
  const title = [options.title, notes.join(", ")].filter(Boolean).join(": ");
  if (axes.length <= 2) return toSvg(panel(...axes), { title });
  const panels = axes.flatMap((y, row) =>
    axes.map((x, column) => (column > row ? null : column === row ? panel(x) : panel(x, y))),
  );
  return toSvg(panels, { title, columns: axes.length });
}

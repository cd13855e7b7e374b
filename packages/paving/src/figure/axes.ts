// Ticks, their labels and the colour bar, around a plot.

import { dateTicks } from "./date-ticks.ts";
import { type Frame, fittedLabel, INK, label, type Mark, rectangle, textWidth } from "./drawing.ts";
import type { AxisOptions } from "./scene.ts";
import { LEVELS, type Shading } from "./shading.ts";
import { type Range, type Ticks, ticksFor } from "./ticks.ts";
import { scale, type View } from "./view.ts";

export const TICK_SIZE = 11;
export const LABEL_SIZE = 13;
const TICK = 4;
const BAR_GAP = 12;
const BAR_WIDTH = 12;
const RULE = { color: INK, lineWidth: 1 };

function axisTicks(range: Range, wanted: number, axis: AxisOptions | undefined): Ticks {
  return (axis?.dates && dateTicks(range, wanted, axis.dates)) ?? ticksFor(range, wanted);
}

export function verticalTicks(range: Range, height: number, axis?: AxisOptions): Ticks {
  return axisTicks(range, height / 55, axis);
}

export function horizontalTicks(range: Range, width: number, axis?: AxisOptions): Ticks {
  const roomy = axisTicks(range, width / 75, axis);
  const isCrowded = (labelWidth(roomy) + 12) * roomy.values.length > width;
  return isCrowded ? axisTicks(range, width / 150, axis) : roomy;
}

export function labelWidth({ labels }: Ticks): number {
  return Math.max(0, ...labels.map((text) => textWidth(text, TICK_SIZE)));
}

/** The room that ticks and a label take beside a plot. */
export function sideWidth(ticks: Ticks, title: string | undefined): number {
  return TICK + 4 + labelWidth(ticks) + (title ? LABEL_SIZE + 10 : 0);
}

export function colorBarWidth(ticks: Ticks, title: string | undefined): number {
  return BAR_GAP + BAR_WIDTH + sideWidth(ticks, title);
}

/** Ticks to the left (−1) or right (+1) of a frame. */
function drawSide(frame: Frame, side: -1 | 1, ticks: Ticks, y: View["y"], title: string | undefined): Mark[] {
  const edge = side < 0 ? frame.left : frame.left + frame.width;
  const pieces = ticks.values.map((value) => [edge, y(value), edge + side * TICK, y(value)]);
  const marks: Mark[] = [{ kind: "path", paint: RULE, pieces }];
  for (const [k, text] of ticks.labels.entries()) {
    marks.push(
      label(text, edge + side * (TICK + 4), y(ticks.values[k]), TICK_SIZE, side < 0 ? "end" : "start"),
    );
  }
  if (ticks.note) {
    const x = side < 0 ? edge : edge + sideWidth(ticks, title);
    marks.push(label(ticks.note, x, frame.top - 11, TICK_SIZE, side < 0 ? "start" : "end"));
  }
  if (title) {
    const x = edge + side * (sideWidth(ticks, title) - LABEL_SIZE / 2);
    marks.push({
      ...fittedLabel(title, x, frame.top + frame.height / 2, LABEL_SIZE, frame.height + 30),
      isUpward: true,
    });
  }
  return marks;
}

export function drawGrid({ frame, x, y }: View, xTicks: Ticks, yTicks: Ticks): Mark {
  const pieces = [
    ...xTicks.values.map((value) => [x(value), frame.top, x(value), frame.top + frame.height]),
    ...yTicks.values.map((value) => [frame.left, y(value), frame.left + frame.width, y(value)]),
  ];
  return { kind: "path", pieces, paint: { color: "#e8e8e8", lineWidth: 0.8 } };
}

/** The room that ticks, their note and a label take below a plot. */
export function footHeight(ticks: Ticks, title: string | undefined): number {
  return 20 + (ticks.note ? 15 : 0) + (title ? 20 : 0);
}

export function drawAxes(
  view: View,
  xTicks: Ticks,
  yTicks: Ticks,
  titles: readonly (string | undefined)[],
): Mark[] {
  const { frame, x } = view;
  const bottom = frame.top + frame.height;
  const marks: Mark[] = [
    rectangle(frame, RULE),
    {
      kind: "path",
      paint: RULE,
      pieces: xTicks.values.map((value) => [x(value), bottom, x(value), bottom + TICK]),
    },
    ...xTicks.labels.map((text, k) => label(text, x(xTicks.values[k]), bottom + 14, TICK_SIZE)),
    ...drawSide(frame, -1, yTicks, view.y, titles[1]),
  ];
  if (xTicks.note) marks.push(label(xTicks.note, frame.left + frame.width, bottom + 29, TICK_SIZE, "end"));
  if (titles[0]) {
    const y = bottom + footHeight(xTicks, titles[0]) - 7;
    marks.push(fittedLabel(titles[0], frame.left + frame.width / 2, y, LABEL_SIZE, frame.width + 20));
  }
  return marks;
}

export function drawColorBar(
  plot: Frame,
  shading: Shading,
  range: Range,
  ticks: Ticks,
  title: string | undefined,
): Mark[] {
  const bar = { ...plot, left: plot.left + plot.width + BAR_GAP, width: BAR_WIDTH };
  // Each step reaches the top and the next covers most of it, so that no seam shows.
  const steps = Array.from({ length: LEVELS }, (_, k) =>
    rectangle({ ...bar, height: bar.height * (1 - k / LEVELS) }, { fill: shading.colorOf(k + 1) }),
  );
  const y = scale(range, bar.top + bar.height, -bar.height);
  return [...steps, rectangle(bar, RULE), ...drawSide(bar, 1, ticks, y, title)];
}

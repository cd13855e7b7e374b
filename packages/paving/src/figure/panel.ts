// One scene within its cell of the page.

import {
  colorBarWidth,
  drawAxes,
  drawColorBar,
  drawGrid,
  footHeight,
  horizontalTicks,
  labelWidth,
  sideWidth,
  verticalTicks,
} from "./axes.ts";
import { drawBoxes } from "./draw-boxes.ts";
import { drawPath } from "./draw-paths.ts";
import { drawPoints } from "./draw-points.ts";
import { type Frame, fittedLabel, label, type Mark } from "./drawing.ts";
import { drawLegendBox, drawLegendRows, LEGEND_ROW, legendEntries, legendRows } from "./legend.ts";
import type { Scene, Shape } from "./scene.ts";
import { Shading } from "./shading.ts";
import { radiusOf, type Ticks } from "./ticks.ts";
import { axisRange, balanced, type View, valueRange, viewOf } from "./view.ts";

/** The room around a plot. */
export interface Margins {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Panel {
  /** The least that it needs. Neighbours share the largest, so that their plots line up. */
  readonly margins: Margins;
  /** With equal aspect, the plot's width over its height. */
  readonly proportion?: number;
  draw(room: Frame): Mark[];
}

const PADDING = 12;
const TITLE_HEIGHT = 24;
const NO_TICKS: Ticks = { values: [], labels: [], note: "" };

function drawShape(shape: Shape, view: View, shading: Shading): Mark[] {
  if (shape.kind === "boxes") return drawBoxes(shape, view, shading);
  if (shape.kind === "points") return drawPoints(shape, view, shading);
  if (shape.kind !== "text") return drawPath(shape, view);
  const [x, y] = [view.x(shape.at[0]), view.y(shape.at[1])];
  const { color, opacity, size = 12 } = shape.look;
  return Math.abs(x) + Math.abs(y) < 1e6
    ? [{ ...label(shape.text, x, y, size, shape.anchor), color, opacity }]
    : [];
}

/** The largest frame of that proportion in the middle of the room, on whole pixels. */
function fitted(room: Frame, proportion: number | undefined): Frame {
  const width = Math.max(Math.round(Math.min(room.width, room.height * (proportion ?? Infinity))), 8);
  const height = Math.max(Math.round(Math.min(room.height, room.width / (proportion ?? 0))), 8);
  const [left, top] = [room.left + (room.width - width) / 2, room.top + (room.height - height) / 2];
  return { left: Math.round(left), top: Math.round(top), width, height };
}

export function planPanel(scene: Scene, cellWidth: number, cellHeight: number): Panel {
  const { options, shapes, names } = scene;
  const isEqual = options.aspect === "equal";
  const free = [axisRange(scene, 0), axisRange(scene, 1)] as const;
  const [xRange, yRange] = isEqual ? balanced(...free) : free;
  const proportion = isEqual ? radiusOf(xRange) / radiusOf(yRange) : undefined;
  const titles = [options.x?.label ?? names?.[0], options.y?.label ?? names?.[1]];
  const colorRange = valueRange(scene);
  const shading = new Shading(options.colorBar?.colorMap ?? "viridis", colorRange ?? [0, 1]);

  // Ticks decide the margins, so they are chosen for a guess at the plot's size.
  const guess = fitted({ left: 0, top: 0, width: cellWidth - 80, height: cellHeight - 80 }, proportion);
  const xTicks = horizontalTicks(xRange, guess.width, options.x);
  const isStrip = names?.length === 1 && shapes.every(({ kind }) => kind === "boxes");
  const yTicks = isStrip ? NO_TICKS : verticalTicks(yRange, guess.height, options.y);
  const colorTicks =
    colorRange === undefined ? NO_TICKS : verticalTicks(colorRange, guess.height, options.colorBar);
  const entries = legendEntries(scene, cellWidth - 80);
  const { legend = "above" } = options;
  const rows = legend === "above" ? legendRows(entries, Math.max(guess.width, cellWidth / 2)) : [];
  const noteHeight = yTicks.note || colorTicks.note ? 18 : 5;
  const legendHeight = rows.length * LEGEND_ROW + noteHeight;
  const barWidth = colorRange === undefined ? 0 : colorBarWidth(colorTicks, options.colorBar?.label);
  const overhang = labelWidth(xTicks) / 2;
  const margins = {
    left: PADDING + Math.max(sideWidth(yTicks, titles[1]), overhang),
    right: PADDING + Math.max(barWidth, overhang),
    top: PADDING + (options.title ? TITLE_HEIGHT : 0) + legendHeight,
    bottom: PADDING + footHeight(xTicks, titles[0]),
  };

  const draw = (room: Frame): Mark[] => {
    const frame = fitted(room, proportion);
    const view = viewOf(frame, xRange, yRange, options.yDirection === "down");
    const center = frame.left + frame.width / 2;
    const marks: Mark[] = [
      ...(options.grid === false ? [] : [drawGrid(view, xTicks, yTicks)]),
      { kind: "clip", frame, marks: shapes.flatMap((shape) => drawShape(shape, view, shading)) },
      ...drawAxes(view, xTicks, yTicks, titles),
      ...drawLegendRows(rows, center, frame.top - legendHeight),
    ];
    if (legend !== "above" && legend !== "none") marks.push(...drawLegendBox(entries, legend, frame));
    if (colorRange)
      marks.push(...drawColorBar(frame, shading, colorRange, colorTicks, options.colorBar?.label));
    if (options.title) {
      const y = frame.top - legendHeight - TITLE_HEIGHT / 2 - 1;
      marks.push({ ...fittedLabel(options.title, center, y, 14, room.width), isBold: true });
    }
    return marks;
  };
  return { margins, proportion, draw };
}

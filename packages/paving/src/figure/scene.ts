// What a figure holds: shapes in the coordinates of the data. `layout` turns scenes into a drawing on a page,
// and a writer turns that into a file. A new shape is usually a polygon or a line; a new format is a new writer.

import type { Warning } from "@tightbound/interval";
import {
  type OptionTable,
  requireBetween,
  requireChoice,
  requireText,
  unknownOptions,
} from "@tightbound/interval/internal";
import { checkRange } from "./check.ts";
import { type ColorMap, checkColor, stopsOf } from "./color.ts";

/** How a shape looks. Colours are `#rrggbb`, CSS names, `rgb(…)` or `"none"`; lengths are in pixels. */
export interface Style {
  /** Its entry in the legend. */
  readonly label?: string;
  /** Of lines, outlines, points and text. Each shape takes the next colour of a palette by default. */
  readonly color?: string;
  /** Of areas. By default, a light wash of `color`. */
  readonly fill?: string;
  readonly opacity?: number;
  readonly lineWidth?: number;
  readonly dash?: "solid" | "dashed" | "dotted";
  /** The diameter of points, or the height of text. */
  readonly size?: number;
}

/** The label and extent of an axis. */
export interface AxisOptions {
  readonly label?: string;
  /** What is shown. By default, all the finite data. */
  readonly range?: readonly [number, number];
  /**
   * Labels the ticks with dates in UTC. The numbers are days or seconds since 1970, or decimal years.
   * "twelfths" are decimal years in which each month is a twelfth.
   */
  readonly dates?: "years" | "twelfths" | "days" | "seconds";
}

/** The scale by which `values` become colors. */
export interface ColorBarOptions extends AxisOptions {
  /** "viridis" by default. */
  readonly colorMap?: ColorMap;
}

export type Corner = "top-right" | "top-left" | "bottom-right" | "bottom-left";

/** What surrounds the drawing: title, axes, legend and grid. */
export interface FigureOptions {
  readonly title?: string;
  readonly x?: AxisOptions;
  readonly y?: AxisOptions;
  /** Which way y grows: "up" by default, "down" for the rows of a matrix or an image. */
  readonly yDirection?: "up" | "down";
  /** For shapes that are coloured by `values`. */
  readonly colorBar?: ColorBarOptions;
  /** With "equal", a unit is as long on both axes. "free" by default. */
  readonly aspect?: "equal" | "free";
  /** Above the plot by default, where it hides nothing. */
  readonly legend?: "above" | "none" | Corner;
  readonly grid?: boolean;
}

/** A style with its defaults filled in. */
export interface Look extends Style {
  readonly color: string;
  readonly fill: string;
  readonly fillOpacity: number;
  readonly lineWidth: number;
}

export type Anchor = "start" | "middle" | "end";

export interface Boxes {
  readonly kind: "boxes";
  readonly look: Look;
  /** x.lo, x.hi, y.lo, y.hi of each box. */
  readonly bounds: Float64Array;
  readonly values?: Float64Array;
  /** Tiles fill a region, up to the frame. Unless they are backdrop, none is drawn thinner than a pixel. */
  readonly tiles?: "backdrop" | "foreground";
  /** Among the layers of a paving, how many places later it stands in the legend than in the order of drawing. */
  readonly legendShift?: number;
}

export interface Vertices<Kind> {
  readonly kind: Kind;
  readonly look: Look;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly values?: Float64Array;
  /** A line that ends in an arrowhead. */
  readonly isArrow?: boolean;
}

export interface Text {
  readonly kind: "text";
  readonly look: Look;
  readonly at: readonly [number, number];
  readonly text: string;
  readonly anchor: Anchor;
}

/** In a line or polygon, NaN separates pieces. */
export type Shape = Boxes | Vertices<"points"> | Vertices<"line"> | Vertices<"polygon"> | Text;

export interface Scene {
  readonly options: FigureOptions;
  readonly shapes: Shape[];
  /** The variables of the first named shape, which label axes that have no label. */
  names?: readonly string[];
}

export const STYLE_OPTIONS: OptionTable<Style> = {
  label: true,
  color: true,
  fill: true,
  opacity: true,
  lineWidth: true,
  dash: true,
  size: true,
};

const FIGURE_OPTIONS: OptionTable<FigureOptions> = {
  title: true,
  x: true,
  y: true,
  yDirection: true,
  colorBar: true,
  aspect: true,
  legend: true,
  grid: true,
};

const AXIS_OPTIONS: OptionTable<AxisOptions> = { label: true, range: true, dates: true };

export function unknownFigureOptions(options: FigureOptions): readonly Warning[] {
  return [
    ...unknownOptions(options, FIGURE_OPTIONS),
    ...[options.x, options.y].flatMap((axis) => unknownOptions(axis, AXIS_OPTIONS)),
    ...unknownOptions(options.colorBar, { ...AXIS_OPTIONS, colorMap: true }),
  ];
}

export function checkStyle({ label, color, fill, opacity, lineWidth, dash, size }: Style): void {
  if (label !== undefined) requireText("label", label);
  checkColor("color", color);
  checkColor("fill", fill);
  requireBetween("opacity", opacity ?? 1, 0, 1);
  requireBetween("lineWidth", lineWidth ?? 1, 0, 1000);
  requireBetween("size", size ?? 1, 0, 1000);
  if (dash !== undefined) requireChoice("dash", dash, ["solid", "dashed", "dotted"]);
}

function copyAxis(name: string, { label, range, dates }: AxisOptions = {}): AxisOptions {
  if (label !== undefined) requireText(`${name}.label`, label);
  if (dates !== undefined) requireChoice(`${name}.dates`, dates, ["years", "twelfths", "days", "seconds"]);
  return { label, dates, range: range === undefined ? undefined : checkRange(`${name}.range`, range) };
}

export function copyOptions(options: FigureOptions): FigureOptions {
  if (options.title !== undefined) requireText("title", options.title);
  if (options.yDirection !== undefined) requireChoice("yDirection", options.yDirection, ["up", "down"]);
  if (options.aspect !== undefined) requireChoice("aspect", options.aspect, ["equal", "free"]);
  if (options.legend !== undefined)
    requireChoice("legend", options.legend, [
      "above",
      "none",
      "top-right",
      "top-left",
      "bottom-right",
      "bottom-left",
    ]);
  const colorMap = [...stopsOf(options.colorBar?.colorMap ?? "viridis")];
  const colorBar = { ...copyAxis("colorBar", options.colorBar), colorMap };
  return { ...options, x: copyAxis("x", options.x), y: copyAxis("y", options.y), colorBar };
}

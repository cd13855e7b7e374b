import type { Warning } from "@tightbound/interval";
import {
  addWarnings,
  printAs,
  refuse,
  requireBetween,
  requireChoice,
  unknownOptions,
} from "@tightbound/interval/internal";
import { type BoxLike, listNames, readBox } from "../boxes/box.ts";
import type { Shape as GeometricShape } from "../geometry/shapes.ts";
import { Paving } from "../pavings/paving.ts";
import { checkPair, copyColumn } from "./check.ts";
import { SERIES_COLORS } from "./color.ts";
import {
  joined,
  type Outline,
  ringOutlines,
  type Span,
  sectorOutlines,
  traceShapes,
  vehicleOutlines,
} from "./outlines.ts";
import {
  type PavingStyle,
  pavingShapes,
  planeAxes,
  pushShadow,
  sharedNames,
  unknownPavingOptions,
} from "./paving-shapes.ts";
import {
  type Anchor,
  checkStyle,
  copyOptions,
  type FigureOptions,
  type Look,
  type Scene,
  type Shape,
  STYLE_OPTIONS,
  type Style,
  unknownFigureOptions,
} from "./scene.ts";
import { type DrawableTube, readTube, stairs, type TubeStyle } from "./tubes.ts";

/** A style for many things, each of which may be coloured by a value. */
export interface SeriesStyle extends Style {
  /** One for each, shown on the figure's colour bar. NaN leaves one out. */
  readonly values?: ArrayLike<number>;
}

/** How boxes are drawn, and which of their variables. */
export interface BoxStyle extends SeriesStyle {
  /** The one or two variables to show; the first two by default. */
  readonly variables?: readonly string[];
}

/** How text is drawn and aligned. */
export interface TextStyle extends Style {
  /** Which part of the text is at its position; "middle" by default. */
  readonly anchor?: Anchor;
}

/** How a polygon or convex set is drawn, and on which of its axes. */
export interface ShapeStyle extends Style {
  /** The axes, counted from 0, onto which a set is projected; the first ones by default. */
  readonly axes?: readonly number[];
}

/** Many boxes at once. NaN bounds mean empty. */
export interface BoxColumns {
  readonly x: { readonly lo: ArrayLike<number>; readonly hi: ArrayLike<number> };
  readonly y: { readonly lo: ArrayLike<number>; readonly hi: ArrayLike<number> };
}

function flattenColumns({ x, y }: BoxColumns): Float64Array {
  const first = copyColumn("x.lo", x?.lo);
  const rest = Object.entries({ "x.hi": x.hi, "y.lo": y?.lo, "y.hi": y?.hi });
  const columns = [first, ...rest.map(([name, values]) => copyColumn(name, values, first.length))];
  const bounds = new Float64Array(4 * first.length).map((_, k) => columns[k & 3][k >> 2]);
  for (let k = 0; k < bounds.length; k += 2) {
    if (bounds[k] > bounds[k + 1])
      refuse(`box ${k >> 2}`, "given with the lower bound first", [bounds[k], bounds[k + 1]]);
  }
  return bounds;
}

/** One plot with its axes. Each method adds a shape in front of the earlier ones and returns the figure. */
export class Figure {
  /** @internal */
  readonly scene: Scene;
  #colorsUsed = 0;
  #warnings: readonly Warning[];

  constructor(options: FigureOptions = {}) {
    this.scene = { options: copyOptions(options), shapes: [] };
    this.#warnings = unknownFigureOptions(options);
    printAs(this, ({ scene }) => `Figure(${listNames(scene.shapes.map(({ kind }) => kind))})`);
  }

  /** The options and styles that had no effect, in all the calls so far. */
  get warnings(): readonly Warning[] {
    return this.#warnings;
  }

  /** A paving's inner, boundary and outer boxes, projected if it has more than two variables. */
  paving(paving: Paving, style: PavingStyle = {}): this {
    if (!(paving instanceof Paving)) refuse("paving", "a Paving", paving);
    const axes = planeAxes(
      paving.variables,
      style.variables ?? sharedNames(this.scene.names, paving.variables),
    );
    this.scene.shapes.push(...pavingShapes(paving.labelled, axes, style));
    this.scene.names ??= axes.map((axis) => paving.variables[axis]);
    this.#warnings = addWarnings(this.#warnings, unknownPavingOptions(style, STYLE_OPTIONS));
    return this;
  }

  box(box: BoxLike, style: BoxStyle = {}): this {
    return this.boxes([box], style);
  }

  /** Boxes, bars or the cells of a heat map. They may be unbounded, and none is drawn thinner than a pixel. */
  boxes(boxes: Iterable<BoxLike> | BoxColumns, style: BoxStyle = {}): this {
    if (typeof boxes !== "object" || boxes === null) refuse("boxes", "a list of boxes, or columns", boxes);
    const { bounds, names } =
      Symbol.iterator in boxes
        ? this.#flatten(boxes, style)
        : { bounds: flattenColumns(boxes), names: undefined };
    const values = style.values && copyColumn("values", style.values, bounds.length / 4);
    const look = this.#look(values ? { color: "none", ...style } : style, values ? 0.5 : 1, {
      values: true,
      variables: true,
    });
    this.scene.names ??= names;
    return this.#add({ kind: "boxes", look, bounds, values });
  }

  /** Dots. Past 20,000 they are drawn as a fine grid, darker where there are more. */
  points(x: ArrayLike<number>, y: ArrayLike<number>, style: SeriesStyle = {}): this {
    const columns = copyPoints(x, y);
    const values = style.values && copyColumn("values", style.values, x.length);
    return this.#add({ kind: "points", ...columns, values, look: this.#look(style, 0, { values: true }) });
  }

  /** A line through the points, broken wherever a coordinate is not finite. */
  line(x: ArrayLike<number>, y: ArrayLike<number>, style: Style = {}): this {
    return this.#add({ kind: "line", ...copyPoints(x, y), look: this.#look(style, 1.6) });
  }

  /** The area between two lines, which may be infinite. It is broken at NaN. */
  band(x: ArrayLike<number>, lower: ArrayLike<number>, upper: ArrayLike<number>, style: Style = {}): this {
    const along = copyColumn("x", x);
    const [below, above] = [
      copyColumn("lower", lower, along.length),
      copyColumn("upper", upper, along.length),
    ];
    const [xs, ys]: number[][] = [[], []];
    for (let start = 0, end = 0; start < along.length; start = ++end) {
      while (Number.isFinite(along[end]) && !Number.isNaN(below[end]) && !Number.isNaN(above[end])) end++;
      for (let step = 0; step < 2 * (end - start); step++) {
        const isForward = step < end - start;
        const index = isForward ? start + step : 2 * end - start - step - 1;
        xs.push(along[index]);
        ys.push(isForward ? below[index] : above[index]);
      }
      xs.push(NaN);
      ys.push(NaN);
    }
    // The outline keeps a band of no height in sight.
    return this.#add({ kind: "polygon", ...copyPoints(xs, ys), look: this.#look(style, 0.6) });
  }

  /** A tube or a verified integration of `@tightbound/approx`, against time or as a phase portrait. */
  tube(tube: DrawableTube | { readonly tube: DrawableTube | undefined }, style: TubeStyle = {}): this {
    const { times, signals } = readTube(tube, style);
    const { variables, ...look } = style;
    const [x, y] = signals;
    if (y === undefined)
      return this.band(stairs(times).subarray(1, -1), stairs(x.lo), stairs(x.hi), { lineWidth: 1, ...look });
    this.scene.names ??= variables && [...variables];
    return this.boxes({ x, y }, look);
  }

  /** A closed polygon. NaN starts another; one that turns the other way is a hole. */
  polygon(x: ArrayLike<number>, y: ArrayLike<number>, style: Style = {}): this {
    return this.#add({ kind: "polygon", ...copyPoints(x, y), look: this.#look(style, 1.2) });
  }

  /** A circle in the units of the data, so it looks round with `aspect: "equal"`. */
  circle(center: readonly [number, number], radius: number, style: Style = {}): this {
    return this.ring(center, [0, requireBetween("radius", radius, 0, Number.MAX_VALUE)], style);
  }

  /** The area between two circles. */
  ring(center: readonly [number, number], radii: Span, style: Style = {}): this {
    return this.#fill(ringOutlines(center, radii), style);
  }

  /** The part of a ring between two angles, in radians counterclockwise from the x axis. */
  sector(center: readonly [number, number], radii: Span, angles: Span, style: Style = {}): this {
    return this.#fill(sectorOutlines(center, radii, angles), style);
  }

  /** A vehicle seen from above, centred on x and y, with its heading in radians and its length in data units. */
  vehicle(pose: readonly [x: number, y: number, heading: number], length: number, style: Style = {}): this {
    return this.#fill(vehicleOutlines(pose, length), style);
  }

  /** `size` is the length of its head. */
  arrow(from: readonly [number, number], to: readonly [number, number], style: Style = {}): this {
    const [tail, tip] = [checkPair("from", from), checkPair("to", to)];
    const ends = copyPoints([tail[0], tip[0]], [tail[1], tip[1]]);
    return this.#add({ kind: "line", ...ends, isArrow: true, look: this.#look(style, 1.4) });
  }

  /** An ellipsoid, zonotope, parallelepiped, polygon or segment of `/geometry`. */
  shape(shape: GeometricShape, style: ShapeStyle = {}): this {
    return this.shapes([shape], style);
  }

  /** Many in one style. Uncertain vertices are joined at their middles, and drawn as boxes too. */
  shapes(shapes: Iterable<GeometricShape>, style: ShapeStyle = {}): this {
    const { outlines, bounds } = traceShapes(shapes, style.axes);
    const look = this.#look(style, outlines.length > 20 ? 0.6 : 1.2, { axes: true });
    this.#add({ kind: "polygon", ...joined(outlines), look });
    return bounds.length > 0 ? this.#add({ kind: "boxes", bounds, look }) : this;
  }

  /** One line of text at a point of the data. */
  text(at: readonly [number, number], text: string, style: TextStyle = {}): this {
    if (typeof text !== "string") refuse("text", "text", text);
    if (style.anchor !== undefined) requireChoice("anchor", style.anchor, ["start", "middle", "end"]);
    const place = checkPair("at", at);
    const look = this.#look({ ...style, color: style.color ?? "#222222" }, 0, { anchor: true });
    return this.#add({ kind: "text", look, at: place, text, anchor: style.anchor ?? "middle" });
  }

  #fill(outlines: readonly Outline[], style: Style): this {
    return this.#add({ kind: "polygon", ...joined(outlines), look: this.#look(style, 1.2) });
  }

  #add(shape: Shape): this {
    this.scene.shapes.push(shape);
    return this;
  }

  #flatten(boxes: Iterable<BoxLike>, style: BoxStyle): { bounds: Float64Array; names?: readonly string[] } {
    const flat: number[] = [];
    let variables: readonly string[] | undefined;
    let axes: number[] = [];
    let names: string[] | undefined;
    for (const box of boxes) {
      const read = readBox(box, variables);
      if (variables === undefined) {
        variables = read.variables;
        axes = planeAxes(variables, style.variables ?? sharedNames(this.scene.names, variables));
        if (Object.hasOwn(box, variables[0])) names = axes.map((axis) => read.variables[axis]);
      }
      pushShadow(flat, read.bounds, axes);
    }
    return { bounds: Float64Array.from(flat), names };
  }

  /** It takes a colour and notes warnings, so it comes after every check. `own` are the options beyond those of `Style`. */
  #look(style: Style, usualLineWidth: number, own: Readonly<Record<string, true>> = {}): Look {
    checkStyle(style);
    this.#warnings = addWarnings(this.#warnings, unknownOptions(style, { ...STYLE_OPTIONS, ...own }));
    const { label, opacity, dash, size, fill, lineWidth = usualLineWidth } = style;
    const color =
      style.color ??
      (fill === "none" ? undefined : fill) ??
      SERIES_COLORS[this.#colorsUsed++ % SERIES_COLORS.length];
    const fillOpacity = fill === undefined ? 0.25 : 1;
    return { label, opacity, dash, size, color, lineWidth, fill: fill ?? color, fillOpacity };
  }
}

function copyPoints(x: ArrayLike<number>, y: ArrayLike<number>): { x: Float64Array; y: Float64Array } {
  return { x: copyColumn("x", x), y: copyColumn("y", y, x.length) };
}

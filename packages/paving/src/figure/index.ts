export { type ColorMap, colorAt, hsv, rgb } from "./color.ts";
export {
  type BoxColumns,
  type BoxStyle,
  Figure,
  type SeriesStyle,
  type ShapeStyle,
  type TextStyle,
} from "./figure.ts";
export { Figure3D, type SolidPavingStyle, type SolidStyle } from "./figure-3d.ts";
export { toIpe } from "./ipe.ts";
export { type ObjOptions, toObj } from "./obj.ts";
export type { Span } from "./outlines.ts";
export type { PageOptions, Panels } from "./page.ts";
export type { PavingStyle } from "./paving-shapes.ts";
export type { AxisOptions, ColorBarOptions, FigureOptions, Style } from "./scene.ts";
export { toSvg } from "./svg.ts";
export type { DrawableTube, TubeStyle } from "./tubes.ts";

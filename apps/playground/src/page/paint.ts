// A chart on a canvas. Boxes are rounded outward to whole pixels, so the picture covers what they do.

import type { Chart, Layer, Span } from "../compute/answer.ts";
import { type Frame, ticksOf, type Viewport } from "./axes.ts";

type Context = CanvasRenderingContext2D;
type Scale = (value: number) => number;

const FONT_SIZE = 12;
/** Canvases go wrong with coordinates far outside them. */
const FAR = 1e5;

function scaleOf([lo, hi]: Span, start: number, length: number): Scale {
  return (value) => Math.max(-FAR, Math.min(FAR, start + ((value - lo) / (hi - lo)) * length));
}

/** The first device pixel and their number. */
function pixels(a: number, b: number, least: number, ratio: number): [number, number] {
  const spare = Math.max(0, least - 1 / ratio - Math.abs(b - a)) / 2;
  const first = Math.floor((Math.min(a, b) - spare) * ratio);
  return [first, Math.max(1, Math.ceil((Math.max(a, b) + spare) * ratio) - first)];
}

function paintDashes(
  context: Pick<Context, "fillRect"> & { canvas: { height: number } },
  left: number,
  top: number,
  width: number,
  height: number,
  dash: number,
): void {
  const bottom = Math.min(top + height, context.canvas.height);
  for (let y = Math.max(top, 0); y < bottom; y += 2 * dash)
    context.fillRect(left, y, width, Math.min(dash, bottom - y));
}

function paintBoxes(context: Context, layer: Layer & { kind: "boxes" }, toX: Scale, toY: Scale): void {
  const { x, y, ink, shades, thickness = 1, opacity = 1 } = layer;
  const ratio = context.getTransform().a;
  // Overlapping boxes must not darken each other, so a translucent layer is first painted solid on its own sheet.
  const sheet = opacity < 1 ? new OffscreenCanvas(context.canvas.width, context.canvas.height) : undefined;
  const target = sheet?.getContext("2d") ?? context;
  target.fillStyle = context.fillStyle;
  context.resetTransform();
  for (let at = 0; at < x.lo.length; at++) {
    const [left, width] = pixels(toX(x.lo[at]), toX(x.hi[at]), thickness, ratio);
    const [top, height] = pixels(toY(y.lo[at]), toY(y.hi[at]), thickness, ratio);
    if (shades) target.globalAlpha = 0.04 + 0.96 * shades[at];
    const gap = shades && width > 3 && height > 3 ? 2 : 0;
    // A solid line at a pole would look like a part of the graph.
    if (ink === "doubt" && height > 16 * ratio) paintDashes(target, left, top, width, height, 4 * ratio);
    else target.fillRect(left, top, width - gap, height - gap);
  }
  context.globalAlpha = opacity;
  if (sheet) context.drawImage(sheet, 0, 0);
}

function paintLayer(context: Context, layer: Layer, toX: Scale, toY: Scale, paper: string): void {
  if (layer.kind === "boxes") {
    paintBoxes(context, layer, toX, toY);
    return;
  }
  const { kind, x, y, ink } = layer;
  if (kind === "line") {
    context.beginPath();
    for (let at = 0; at < x.length; at++) {
      if (!Number.isFinite(y[at])) continue;
      context[Number.isFinite(y[at - 1]) ? "lineTo" : "moveTo"](toX(x[at]), toY(y[at]));
    }
    // An ordinary plot is a broad, pale stroke, which still shows where a proved one lies on it.
    context.lineWidth = ink === "float" ? 7 : 1.75;
    context.lineJoin = "round";
    context.globalAlpha = ink === "float" ? 0.26 : 1;
    context.stroke();
    return;
  }
  context.strokeStyle = paper;
  context.lineWidth = 1.5;
  for (let at = 0; at < x.length; at++) {
    if (kind === "points" && x.length > 2000) {
      context.fillRect(toX(x[at]) - 0.75, toY(y[at]) - 0.75, 1.5, 1.5);
      continue;
    }
    context.beginPath();
    context.arc(toX(x[at]), toY(y[at]), kind === "marks" ? 5 : 3, 0, 2 * Math.PI);
    context.fill();
    if (kind === "marks") context.stroke();
  }
}

function frameOf(context: Context, chart: Chart, { x, y }: Viewport, width: number, height: number): Frame {
  const labels = ticksOf(y, height / 70).map(({ text }) => context.measureText(text).width);
  const left = Math.ceil(Math.max(20, ...labels)) + 30;
  const frame = { left, top: 8, width: width - left - 12, height: height - 52 };
  const stretch = frame.width / (x[1] - x[0]) / (frame.height / (y[1] - y[0]));
  if (!chart.isMap || stretch > 2 || stretch < 0.5) return frame;
  if (stretch < 1)
    return { ...frame, top: 8 + (frame.height * (1 - stretch)) / 2, height: frame.height * stretch };
  return { ...frame, left: left + (frame.width * (1 - 1 / stretch)) / 2, width: frame.width / stretch };
}

function paintAxes(
  context: Context,
  chart: Chart,
  viewport: Viewport,
  frame: Frame,
  colour: (name: string) => string,
): void {
  const { left, top, width, height } = frame;
  const [toX, toY] = [scaleOf(viewport.x, left, width), scaleOf(viewport.y, top + height, -height)];
  const write = (text: string, x: number, y: number, align: CanvasTextAlign): void => {
    context.fillStyle = colour("muted");
    context.textAlign = align;
    context.fillText(text, x, y);
  };
  context.textBaseline = "middle";
  const widest = Math.max(
    0,
    ...ticksOf(viewport.x, 8, chart.x.dates).map(({ text }) => context.measureText(text).width),
  );
  for (const { value, text } of ticksOf(
    viewport.x,
    Math.max(2, width / (60 + 1.5 * widest)),
    chart.x.dates,
  )) {
    context.fillStyle = colour(value === 0 ? "edge" : "grid");
    context.fillRect(Math.round(toX(value)), top, 1, height);
    write(text, toX(value), top + height + 14, "center");
  }
  let reach = 20;
  for (const { value, text } of ticksOf(viewport.y, context.canvas.clientHeight / 70)) {
    context.fillStyle = colour(value === 0 ? "edge" : "grid");
    context.fillRect(left, Math.round(toY(value)), width, 1);
    write(text, left - 7, toY(value), "right");
    reach = Math.max(reach, context.measureText(text).width);
  }
  context.strokeStyle = colour("line");
  context.strokeRect(
    Math.round(left) - 0.5,
    Math.round(top) - 0.5,
    Math.round(width) + 1,
    Math.round(height) + 1,
  );
  write(chart.x.label, left + width / 2, top + height + 34, "center");
  context.save();
  context.translate(left - reach - 21, top + height / 2);
  context.rotate(-Math.PI / 2);
  write(chart.y.label, 0, 0, "center");
  context.restore();
}

/** A thumbnail has no axes. */
export function paint(
  canvas: HTMLCanvasElement,
  chart: Chart,
  viewport: Viewport,
  isThumbnail: boolean,
): Frame {
  const { clientWidth: width, clientHeight: height } = canvas;
  // Boxes have hard edges, which a coarse screen smooths as it scales a finer canvas down.
  const ratio = Math.max(2, devicePixelRatio);
  canvas.width = Math.max(1, Math.round(width * ratio));
  canvas.height = Math.max(1, Math.round(height * ratio));
  const context = canvas.getContext("2d") as Context;
  const style = getComputedStyle(canvas);
  // The browser resolves light-dark() only in a property that takes a colour.
  const colour = (name: string): string => {
    canvas.style.color = `var(--${name})`;
    return style.color;
  };
  context.scale(ratio, ratio);
  context.font = `${FONT_SIZE}px ${style.fontFamily}`;
  const frame = isThumbnail
    ? { left: 0, top: 0, width, height }
    : frameOf(context, chart, viewport, width, height);
  if (!isThumbnail) paintAxes(context, chart, viewport, frame, colour);
  context.beginPath();
  context.rect(frame.left, frame.top, frame.width, frame.height);
  context.clip();
  const toX = scaleOf(viewport.x, frame.left, frame.width);
  const toY = scaleOf(viewport.y, frame.top + frame.height, -frame.height);
  for (const layer of chart.layers) {
    context.save();
    context.fillStyle = context.strokeStyle = colour(layer.ink);
    paintLayer(context, layer, toX, toY, colour("paper"));
    context.restore();
  }
  return frame;
}

// Panels in a grid on one page.

import { LimitError } from "@tightbound/interval";
import { refuse, requireBetween, requireText } from "@tightbound/interval/internal";
import { type Drawing, fittedLabel, type Mark, rectangle } from "./drawing.ts";
import { Figure } from "./figure.ts";
import { type Margins, type Panel, planPanel } from "./panel.ts";

/** The size and layout of the page that figures are drawn on. */
export interface PageOptions {
  /** Of the whole page, in pixels. By default the page fits its panels. */
  readonly width?: number;
  readonly height?: number;
  /** Panels in a row. By default the grid is about square. */
  readonly columns?: number;
  /** Above all the panels. */
  readonly title?: string;
}

/** One figure, or panels row by row, where `null` leaves a place blank. */
export type Panels = Figure | readonly (Figure | null)[];

const MAX_PANELS = 1024;
const MAX_SIDE = 20_000;
const TITLE_HEIGHT = 34;

function listPanels(figures: Panels): readonly (Figure | null)[] {
  const list: readonly (Figure | null)[] = Array.isArray(figures) ? figures : [figures as Figure];
  if (list.length > MAX_PANELS)
    throw new LimitError(`expected at most ${MAX_PANELS} panels, got ${list.length}`);
  const stray = list.findIndex((figure) => figure !== null && !(figure instanceof Figure));
  if (stray >= 0) refuse(`panel ${stray}`, "a Figure", list[stray]);
  return list.some((figure) => figure !== null) ? list : refuse("panels", "at least one Figure", figures);
}

export function layout(figures: Panels, options: PageOptions): Drawing {
  const list = listPanels(figures);
  const { title, columns = Math.ceil(Math.sqrt(list.length)) } = options;
  if (title !== undefined) requireText("title", title);
  if (!Number.isInteger(requireBetween("columns", columns, 1, MAX_PANELS)))
    refuse("columns", "a whole number", columns);
  for (const side of ["width", "height"] as const) requireBetween(side, options[side] ?? 100, 100, MAX_SIDE);
  const rows = Math.ceil(list.length / columns);
  const head = title ? TITLE_HEIGHT : 0;
  let cellWidth = options.width === undefined ? ([640, 440][columns - 1] ?? 320) : options.width / columns;
  const usualHeight = Math.round(cellWidth * (columns > 1 ? 0.85 : rows > 1 ? 0.5 : 0.72));
  let cellHeight = options.height === undefined ? usualHeight : (options.height - head) / rows;

  const panels = list.map((figure) => figure && planPanel(figure.scene, cellWidth, cellHeight));
  const [only] = panels;
  if (panels.length === 1 && only?.proportion !== undefined && options.height === undefined) {
    // A lone plot of equal aspect gets a page of its own shape.
    const { left, right, top, bottom } = only.margins;
    const plotWidth = Math.min(
      cellWidth - left - right,
      options.width === undefined ? 480 * only.proportion : Infinity,
    );
    cellHeight = plotWidth / only.proportion + top + bottom;
    if (options.width === undefined) cellWidth = Math.max(plotWidth + left + right, 400);
  }

  const [width, height] = [Math.round(columns * cellWidth), Math.round(head + rows * cellHeight)];
  const marks: Mark[] = [rectangle({ left: 0, top: 0, width, height }, { fill: "#ffffff" })];
  if (title) marks.push({ ...fittedLabel(title, width / 2, 22, 16, width - 20), isBold: true });
  const widest = (line: (Panel | null)[], side: keyof Margins): number =>
    Math.max(...line.map((panel) => panel?.margins[side] ?? 0));
  for (const [index, panel] of panels.entries()) {
    if (panel === null) continue;
    const [row, column] = [Math.floor(index / columns), index % columns];
    const inColumn = panels.filter((_, other) => other % columns === column);
    const inRow = panels.slice(row * columns, (row + 1) * columns);
    const [left, top] = [widest(inColumn, "left"), widest(inRow, "top")];
    const room = {
      left: column * cellWidth + left,
      top: head + row * cellHeight + top,
      width: Math.max(cellWidth - left - widest(inColumn, "right"), 8),
      height: Math.max(cellHeight - top - widest(inRow, "bottom"), 8),
    };
    marks.push(...panel.draw(room));
  }
  return { width, height, title: title ?? list[0]?.scene.options.title, marks };
}

// An optimum as text.

import { formatInterval, type Interval, isCommonInterval, isEmpty } from "@tightbound/interval";
import { exactDecimal } from "@tightbound/interval/internal";
import type { Optimum } from "@tightbound/paving";
import { csvCell } from "@tightbound/table/csv";
import { alignedRows } from "../report/columns.ts";
import { boundCells, describeCertainty, intervalText } from "../report/numbers.ts";

export interface Answer extends Optimum {
  readonly goal: "minimum" | "maximum";
  readonly bounds: Interval;
}

export function textReport({
  goal,
  bounds,
  status,
  equationTolerance,
  box = {},
  point = {},
}: Answer): string {
  const relaxed =
    equationTolerance === undefined
      ? undefined
      : `the sides of each equation may differ by ${equationTolerance}`;
  if (isEmpty(bounds))
    return `It is proved that no point is feasible${relaxed ? `, although ${relaxed}` : ""}, so there is no ${goal}.\n`;
  const sides = Object.entries(box);
  const isOnePoint = sides.every(([, { lo, hi }]) => lo === hi);
  const summary = alignedRows([
    [goal, intervalText(bounds)],
    ...(isCommonInterval(bounds) ? [["accuracy", describeCertainty(bounds)]] : []),
    ["status", status],
    ...(relaxed ? [["relaxed", relaxed]] : []),
  ]);
  if (sides.length === 0) return summary;
  // On the border of a constraint, the shortest decimal of a feasible double may not be feasible.
  const isShownExactly = Object.values(point).every((x) => String(x) === exactDecimal(x));
  const place = isShownExactly ? "this point" : "the point of doubles nearest to this one";
  const heading = isOnePoint
    ? `at ${place}, which is proved feasible`
    : "in this box, which is proved to hold a feasible point";
  const rows = sides.map(([name, side]) => [
    `  ${name}`,
    String(point[name]),
    ...(isOnePoint ? [] : [formatInterval(side)]),
  ]);
  return `${summary}The best value found is ${heading}:\n${alignedRows(rows)}`;
}

export function jsonReport({ goal, bounds, status, reason, equationTolerance, point, box }: Answer): string {
  return `${JSON.stringify({ status, reason, [goal]: bounds, equationTolerance, point: point ?? null, box: box ?? null })}\n`;
}

export function csvReport({ goal, bounds, status, equationTolerance, point = {} }: Answer): string {
  const cells = Object.entries(point);
  if (equationTolerance !== undefined) cells.unshift(["equation_tolerance", equationTolerance]);
  const header = ["status", `${goal}_lo`, `${goal}_hi`, ...cells.map(([name]) => csvCell(name))];
  const row = [status, boundCells(bounds.lo, bounds.hi, ","), ...cells.map(([, value]) => value)];
  return `${header.join(",")}\n${row.join(",")}\n`;
}

// `eval --summary`. Sums are exact until they are printed, so neither the batches nor their order change the result.

import {
  Accumulator,
  div,
  formatInterval,
  type Interval,
  intersection,
  interval,
} from "@tightbound/interval";
import { counted } from "../errors.ts";
import { alignedRows } from "../report/columns.ts";
import { intervalText } from "../report/numbers.ts";
import type { ResultPlanes } from "./planes.ts";
import type { RowLayout } from "./row-layout.ts";
import { roundedDouble } from "./value-format.ts";

interface Ends<End> {
  readonly lo: End;
  readonly hi: End;
}

/** Of the rows where one formula has a proved answer. It is plain data. */
export interface Summary {
  readonly count: number;
  /** As `Accumulator.toJSON` writes them. */
  readonly sum: Ends<string>;
  readonly least: Ends<number>;
  readonly greatest: Ends<number>;
}

export const EMPTY_SUMMARY: Summary = {
  count: 0,
  sum: { lo: "0x0p0", hi: "0x0p0" },
  least: { lo: Infinity, hi: Infinity },
  greatest: { lo: -Infinity, hi: -Infinity },
};

function summarisePlane(
  plane: Float64Array,
  defined: Uint8Array,
): { count: number; sum: string; least: number; greatest: number } {
  const sum = new Accumulator();
  let [count, least, greatest] = [0, Infinity, -Infinity];
  for (let at = 0; at < plane.length; at++) {
    if (defined[at] === 0) continue;
    count++;
    sum.add(plane[at]);
    least = Math.min(least, plane[at]);
    greatest = Math.max(greatest, plane[at]);
  }
  return { count, sum: sum.toJSON(), least, greatest };
}

/** The sum, the least and the greatest value all rise with each row, so each lies between those of the two planes. */
export function summarise(result: ResultPlanes): Summary {
  const [lo, hi] = [result.lo, result.hi].map((plane) => summarisePlane(plane, result.defined));
  return {
    count: lo.count,
    sum: { lo: lo.sum, hi: hi.sum },
    least: { lo: lo.least, hi: hi.least },
    greatest: { lo: lo.greatest, hi: hi.greatest },
  };
}

export function mergeSummaries(a: Summary, b: Summary): Summary {
  const both = <End>(x: Ends<End>, y: Ends<End>, merge: (x: End, y: End) => End): Ends<End> => ({
    lo: merge(x.lo, y.lo),
    hi: merge(x.hi, y.hi),
  });
  return {
    count: a.count + b.count,
    sum: both(a.sum, b.sum, (x, y) => Accumulator.fromJSON(x).merge(Accumulator.fromJSON(y)).toJSON()),
    least: both(a.least, b.least, Math.min),
    greatest: both(a.greatest, b.greatest, Math.max),
  };
}

/** Without a row there are none: a sum of 0 would pass for an answer. */
function figuresOf({
  count,
  sum,
  least,
  greatest,
}: Summary): [label: string, bounds: Interval | undefined][] {
  const labels = ["sum", "mean", "least", "greatest"];
  if (count === 0) return labels.map((label) => [label, undefined]);
  const total = interval(
    Accumulator.fromJSON(sum.lo).round("down"),
    Accumulator.fromJSON(sum.hi).round("up"),
  );
  // The mean lies between the extremes, even where the sum overflows.
  const mean = intersection(div(total, count), interval(least.lo, greatest.hi));
  const figures = [total, mean, interval(least.lo, least.hi), interval(greatest.lo, greatest.hi)];
  return labels.map((label, k) => [label, figures[k]]);
}

export function summaryText(
  summaries: readonly Summary[],
  rows: number,
  { results, digits }: RowLayout,
): string {
  const boundsText = (x: Interval): string => (digits ? formatInterval(x, { digits }) : intervalText(x));
  const blocks = summaries.map((summary, part) => {
    const { name } = results[part];
    const { count } = summary;
    const gap = ` of ${rows}; the figures leave out ${counted(rows - count, "row")} without a proved answer`;
    const indent = name === undefined ? "" : "  ";
    const lines = [
      ["count", `${count}${count < rows ? gap : ""}`],
      ...figuresOf(summary).map(([label, x]) => [label, x ? boundsText(x) : "none"]),
    ];
    return (indent && `${name}\n`) + alignedRows(lines.map(([label, text]) => [indent + label, text]));
  });
  return blocks.join("");
}

export function summaryJson(
  summaries: readonly Summary[],
  rows: number,
  { results, digits }: RowLayout,
): string {
  const rounded = ({ lo, hi }: Interval): Interval =>
    interval(roundedDouble(lo, digits, "down"), roundedDouble(hi, digits, "up"));
  const reports = summaries.map((summary) => ({
    count: summary.count,
    unanswered: rows - summary.count,
    ...Object.fromEntries(figuresOf(summary).map(([label, x]) => [label, x ? rounded(x) : null])),
  }));
  const named = { results: Object.fromEntries(results.map(({ name }, part) => [name, reports[part]])) };
  return `${JSON.stringify({ rows, ...(results[0].name === undefined ? reports[0] : named) })}\n`;
}

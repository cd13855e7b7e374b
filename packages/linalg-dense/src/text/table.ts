import {
  type FormatIntervalOptions,
  formatInterval,
  formatNumber,
  InvalidArgumentError,
} from "@tightbound/interval";
import { formatComplexInterval } from "@tightbound/interval/complex";
import { describeValue, requireInteger } from "@tightbound/interval/internal";
import type { EntryLike } from "../elements/kinds.ts";
import { readInterval } from "../elements/planes.ts";
import {
  type Item,
  isNested,
  isPlain,
  type Plain,
  type Row,
  tabulateEntries,
  tabulateRows,
} from "../storage/lists.ts";
import { positionOf, type Strided } from "../storage/strided.ts";

/** How `format` prints. Interval bounds always round outward. */
export interface FormatOptions extends FormatIntervalOptions {
  /** The most rows, and the most columns, to show; "…" stands for the middle ones. Default: 20. May be Infinity. */
  limit?: number;
}

const GAP = -1;

function shownIndices(count: number, limit: number): number[] {
  const head = Math.ceil(limit / 2);
  return Array.from({ length: Math.min(count, limit + 1) }, (_: unknown, k: number): number => {
    if (count <= limit || k < head) return k;
    return k === head ? GAP : count - (limit + 1 - k);
  });
}

/** Unless a layout is asked for, the shortest text that reads back as x. */
function numberText(x: number, options: FormatIntervalOptions): string {
  return (options.notation ?? options.digits ?? options.decimals) === undefined
    ? String(x)
    : formatNumber(x, options);
}

function elementText({ kind, planes }: Strided, at: number, options: FormatIntervalOptions): string {
  if (kind === "real") return numberText(planes[0][at], options);
  if (kind === "complex") {
    const im = planes[1][at];
    return `${numberText(planes[0][at], options)} ${im < 0 ? "-" : "+"} ${numberText(Math.abs(im), options)}i`;
  }
  const re = readInterval(planes, at);
  if (kind === "interval") return formatInterval(re, options);
  return formatComplexInterval({ re, im: readInterval(planes, at, 2) }, options);
}

/** A vector or matrix as text: one line for each row, with aligned columns. */
export function format(a: Strided | Plain<Item>, { limit = 20, ...options }: FormatOptions = {}): string {
  if (isPlain(a)) a = isNested(a) ? tabulateRows(a as Plain<Row>) : tabulateEntries(a as Plain<EntryLike>);
  if (a?.planes === undefined) {
    throw new InvalidArgumentError(`format: expected a vector or a matrix, got ${describeValue(a)}`);
  }
  if (limit !== Infinity) requireInteger("format: the limit", limit, 1, Infinity);
  if (a.rows === 0 || a.columns === 0) return "[]";
  const columns = shownIndices(a.columns, limit);
  const widths = columns.map((): number => 0);
  const lines = shownIndices(a.rows, limit).map((i: number): string[] =>
    columns.map((j: number, k: number): string => {
      const text = i === GAP || j === GAP ? "…" : elementText(a, positionOf(a, i, j), options);
      widths[k] = Math.max(widths[k], text.length);
      return text;
    }),
  );
  const pad = (text: string, k: number): string => text.padStart(widths[k]);
  return lines.map((cells: string[]): string => `[ ${cells.map(pad).join("  ")} ]`).join("\n");
}

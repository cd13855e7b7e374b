// A proved solution as text.

import { type Interval, mid } from "@tightbound/interval";
import type { ComplexInterval } from "@tightbound/interval/complex";
import { csvCell } from "@tightbound/table";
import { alignedRows } from "../report/columns.ts";
import { describeCertainty, intervalText, midpointText, resultCells } from "../report/numbers.ts";
import type { Method } from "./prove.ts";

export interface Solution {
  /** For each unknown, its enclosure under each right-hand side. */
  readonly x: readonly (readonly (Interval | ComplexInterval)[])[];
  readonly unknowns: readonly string[];
  readonly sides: readonly string[];
  readonly method: Method;
}

const METHODS: Record<Method, string> = {
  dense: "an approximate inverse",
  "positive-definite": "sparse Cholesky and a lower bound on the smallest eigenvalue",
  "negative-definite": "sparse Cholesky and an upper bound on the largest eigenvalue",
  "h-matrix": "sparse factors and a dominant diagonal after scaling",
  "singular-value": "sparse LU and a lower bound on the smallest singular value",
  "inverse-rows": "sparse LU and an approximate inverse, one row at a time",
};

/** One entry for each real number of the solution. The side and the part are named only where there are several. */
function entries({ x, unknowns, sides }: Solution): { labels: string[]; enclosure: Interval }[] {
  return sides.flatMap((side, column) =>
    unknowns.flatMap((unknown, row) => {
      const labels = sides.length > 1 ? [side, unknown] : [unknown];
      const entry = x[row][column];
      if (!("re" in entry)) return [{ labels, enclosure: entry }];
      return (["re", "im"] as const).map((part) => ({ labels: [...labels, part], enclosure: entry[part] }));
    }),
  );
}

function labelNames({ x, sides }: Solution): string[] {
  return [...(sides.length > 1 ? ["side"] : []), "unknown", ...("re" in x[0][0] ? ["part"] : [])];
}

export function textReport(solution: Solution): string {
  const rows = entries(solution).map(({ labels, enclosure }) => [
    ...labels,
    midpointText(enclosure),
    intervalText(enclosure),
    describeCertainty(enclosure),
  ]);
  const table = alignedRows([[...labelNames(solution), "value", "bounds", "accuracy"], ...rows]);
  return `${table}\nmethod: ${solution.method} (${METHODS[solution.method]})\n`;
}

export function csvReport(solution: Solution): string {
  const lines = entries(solution).map(({ labels, enclosure }) => {
    const cells = resultCells(mid(enclosure), enclosure);
    return `${labels.map((label) => csvCell(label)).join(",")},${cells}\n`;
  });
  return `${labelNames(solution).join(",")},value,lo,hi\n${lines.join("")}`;
}

export function jsonReport({ x, unknowns, sides, method }: Solution): string {
  return `${JSON.stringify({ verified: true, method, x: sides.length > 1 ? x : x.flat(), unknowns })}\n`;
}

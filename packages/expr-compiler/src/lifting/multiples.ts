// A linear equation times a variable is a linear equation in products (Sherali and Adams, 1999). Where the products
// are columns anyway, it ties them together at the cost of one row.

import type { Terms } from "../composition/weighted-terms.ts";
import type { Graph } from "../graph/graph.ts";
import type { Columns } from "./columns.ts";

/** The share of an equation's products that may be new. */
const MOST_MISSING = 0.25;

/** For each equation, its multiples by the variables with which it has most of its products already. */
export function multiplesOf(graph: Graph, columns: Columns, equations: readonly Terms[]): Terms[][] {
  const partners = new Map<number, number[]>();
  const link = (x: number, y: number): void => {
    if (partners.get(x)?.push(y) === undefined) partners.set(x, [y]);
  };
  for (const [, x, y] of columns.products) {
    link(x, y);
    link(y, x);
  }
  for (const x of partners.keys()) if (columns.hasSquare(x)) link(x, x);

  return equations.map((equation) => {
    const variables = [...equation.keys()].filter((term) => term !== columns.one);
    if (!variables.every((term) => graph.isVariable(term))) return [];
    const counts = new Map<number, number>();
    for (const x of variables) for (const y of partners.get(x) ?? []) counts.set(y, (counts.get(y) ?? 0) + 1);
    return [...counts]
      .filter(([, count]) => count >= (1 - MOST_MISSING) * variables.length)
      .map(([y]) => new Map([...equation].map(([x, weight]) => [columns.times(x, y), weight])));
  });
}
